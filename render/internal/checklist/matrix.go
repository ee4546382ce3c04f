package checklist

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
)

// matrixRow is a requirement with what the line gives for it.
type matrixRow struct {
	requirement
	proofs []proof
	cases  []*testCase
}

// proof is a claim that the verifier has settled for every telegram it applies to.
type proof struct {
	claim     text.Text
	telegrams int
	example   *testCase // nil when the claim shows no values
	values    []string
	excuse    text.Text // why it is not applicable
}

// picker chooses the matrix's cases from the telegram cases in scope.
type picker struct {
	wording
	area      string // empty for the whole line
	telegrams []*testCase
}

// matrix needs the telegram cases to have their ids, since its own cases cite them.
func (p picker) matrix() []matrixRow {
	var rows []matrixRow
	for _, r := range requirements() {
		row := matrixRow{requirement: r}
		for _, evidence := range r.evidence {
			row.proofs = append(row.proofs, p.proof(evidence))
		}
		for _, site := range r.site {
			row.cases = append(row.cases, p.siteCase(&r, site))
		}
		if !r.papers.IsZero() {
			row.cases = append(row.cases, &testCase{
				identity: []string{papersCase, r.id()}, requirement: r.id(), name: r.subject,
				setup:    text.New("Look it up in the vendor's design documents.", "查阅厂商的设计文件。"),
				expected: []string{p.Stacked(r.papers)},
			})
		}
		rows = append(rows, row)
	}
	return rows
}

// lacking says why a case is not applicable.
func lacking(area string, lacks text.Text) text.Text {
	if area != "" {
		return text.Format("This area has no %s.", "本联锁区没有%s。", lacks)
	}
	return text.Format("This line has no %s.", "本线路没有%s。", lacks)
}

// pick returns the best telegram for a probe, and how many fit it.
func (p picker) pick(probe probe) (best *testCase, fitting int) {
	for _, c := range p.telegrams {
		if !probe.fits(c.telegram) {
			continue
		}
		fitting++
		if best == nil || probe.rank != nil && probe.rank(c.telegram) > probe.rank(best.telegram) {
			best = c
		}
	}
	return best, fitting
}

func (p picker) proof(probe probe) proof {
	example, fitting := p.pick(probe)
	result := proof{claim: probe.name, telegrams: fitting}
	switch {
	case example == nil:
		result.excuse = lacking(p.area, probe.lacks)
	case len(probe.show) > 0:
		result.example, result.values = example, p.values(probe, example)
	}
	return result
}

func (p picker) values(probe probe, cases ...*testCase) []string {
	var lines []string
	for _, c := range cases {
		for _, show := range probe.show {
			if line := show(p.wording, c.telegram); !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

func (p picker) siteCase(r *requirement, probe probe) *testCase {
	// An area's case is on another balise than the whole line's, so it is another case.
	c := &testCase{identity: []string{siteCase, r.id(), probe.key, p.area}, requirement: r.id(), name: probe.name}
	var first, second *testCase
	if probe.pair != nil {
		first, second = probe.pair(p.telegrams)
	} else {
		first, _ = p.pick(probe)
	}
	if first == nil {
		c.excuse = lacking(p.area, probe.lacks)
		return c
	}
	picked := []*testCase{first}
	if second != nil {
		picked = append(picked, second)
	}
	c.object = strings.Join(paper.Strings(picked, p.citation), "\n")
	c.expected = p.values(probe, picked...)
	own := p.setup(first.telegram.State)
	if c.setup = own; probe.setup != nil {
		c.setup = probe.setup(first.telegram, own)
	}
	if strings.HasPrefix(c.setup.En, own.En) {
		c.settings = p.switchSettings(first.telegram.State)
	}
	for _, source := range picked {
		c.remark = cmp.Or(c.remark, source.remark)
		c.touches = append(c.touches, telegramObject(source.telegram), source.telegram.Balise.Object())
	}
	return c
}

// citation names a telegram case: "VB01 X01-X02 + O2N (T-7K3M9QXA)".
func (w wording) citation(c *testCase) string {
	return strings.TrimSpace(c.object+" "+w.setting(c.telegram.State)) + " (" + c.id + ")"
}
