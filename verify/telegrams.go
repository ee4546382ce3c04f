package verify

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/parallel"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Telegrams judges delivered telegrams against a line that has passed its
// checks: their form, their meaning, their labels and masks, and that every
// state has one. Repeats are accepted. Waivers are left to the caller.
func Telegrams(line *schema.Line, delivered []Delivered, opts Options) Result {
	result := TelegramsDespite(line, nil, delivered, opts)
	parallel.For(len(result.Readings), func(i int) { result.Readings[i].listFields() })
	return result
}

// TelegramsDespite is [Telegrams] for a line whose findings may include errors. It
// judges the balises that those do not touch, and only the form of the others' telegrams.
// Each Reading's Decoded is that of [telegram.Outline].
func TelegramsDespite(line *schema.Line, lineFindings finding.List, delivered []Delivered, opts Options) Result {
	readings, telegrams := readAll(delivered)
	x, stated := indexLine(line), conventionsOf(&line.Profile)
	balises := make([]*baliseData, len(line.Balises))
	parallel.For(len(balises), func(i int) { balises[i] = x.locate(line.Balises[i]) })
	result := Result{Readings: readings}
	if errors := traceErrors(line, lineFindings); errors != nil {
		balises, result.Unjudged = errors.spare(balises, stated)
		x.wiringInDoubt = errors.wiringInDoubt
	} else {
		result.Findings = x.checkMasts()
	}
	unaddressed := deliver(telegrams, balises, stated)
	for _, r := range unaddressed {
		r.Unjudged = len(result.Unjudged) > 0 || line.Incomplete("balises")
	}
	parallel.For(len(balises), func(i int) { balises[i].driveAll() })

	matchings := matchAll(balises, stated)
	fitting := bestConventions(stated, matchings, opts)
	asStated := x.compare(matchings, unaddressed, len(telegrams))
	final := asStated
	if fitting != stated {
		final = x.compare(matchAll(balises, fitting), unaddressed, len(telegrams))
		vanished, dangerous := asStated.mendedIn(final, opts)
		result.Findings = append(result.Findings, conventionFinding(line, stated, fitting, vanished, dangerous))
	}
	final.suggestKinds()
	result.Findings = slices.Concat(result.Findings, final.report(opts), numberingWarnings(line, final.matchings))
	final.checkLEUTables(&result)

	parallel.For(len(matchings), func(i int) { matchings[i].record() })
	for _, r := range unaddressed {
		asStated.matches[r.index].record(x)
	}
	for i, v := range asStated.matches {
		v.Right = v.exact && !v.wrongRow && !asStated.findings[i].HasErrors() && !final.findings[i].HasErrors()
	}
	result.Readings = append(result.Readings, asStated.missingReadings()...)
	return result
}

// checkMasts checks, for each signal inside its route, the boundary at which it was taken to stand.
func (x *lineIndex) checkMasts() (findings finding.List) {
	for _, signal := range x.line.Signals {
		if signal.InsideRoute && !x.layout.AtBoundaryInRearOfMast(signal) {
			findings.Add(rule.TelegramUndrivable, signal.At("inside_route"), signal.Object(), text.Format(
				"%s counts as standing at %s, which is not the first detection boundary in rear of it.",
				"%s 按位于 %s 处理，但该处不是其外方的第一个计轴区段边界。", signal.Name, signal.Describe()))
		}
	}
	return findings
}

func matchAll(balises []*baliseData, c conventions) []*matching {
	matchings := make([]*matching, len(balises))
	parallel.For(len(balises), func(i int) { matchings[i] = balises[i].match(c) })
	return matchings
}

// comparison is the whole delivery, judged under one set of conventions.
type comparison struct {
	matchings []*matching
	byBalise  map[*schema.Balise]*matching
	matches   []*match       // in the order delivered
	findings  []finding.List // of each match
}

func (x *lineIndex) compare(matchings []*matching, unaddressed []*received, delivered int) *comparison {
	c := &comparison{
		matchings: matchings, byBalise: make(map[*schema.Balise]*matching, len(matchings)),
		matches: make([]*match, delivered), findings: make([]finding.List, delivered),
	}
	parallel.For(len(matchings), func(i int) { matchings[i].placeWrong() })
	matchedIn := make([]*matching, delivered)
	for _, m := range matchings {
		c.byBalise[m.balise] = m
		for j := range m.matches {
			v := &m.matches[j]
			c.matches[v.index], matchedIn[v.index] = v, m
		}
	}
	for _, r := range unaddressed {
		c.matches[r.index] = &match{received: r}
	}
	readdress(slices.DeleteFunc(slices.Clone(c.matches), func(v *match) bool {
		return v.Unjudged || v.state != nil && !v.surplus()
	}), matchings)
	c.excuseMislabelled()
	parallel.For(delivered, func(i int) { c.findings[i] = x.judge(c.matches[i], matchedIn[i]) })
	return c
}

// mendedIn counts the errors, missing telegrams included, that vanish in
// another comparison, and reports whether a danger is among them.
func (c *comparison) mendedIn(other *comparison, opts Options) (mended int, dangerous bool) {
	isDangerous := func(f finding.Finding) bool { return f.Dangerous }
	for i, before := range c.findings {
		after := other.findings[i]
		mended += max(0, before.Count(rule.Error)-after.Count(rule.Error))
		dangerous = dangerous || (slices.ContainsFunc(before, isDangerous) && !slices.ContainsFunc(after, isDangerous))
	}
	if !opts.Partial {
		for i, m := range c.matchings {
			mended += max(0, len(m.withoutTelegram())-len(other.matchings[i].withoutTelegram()))
		}
	}
	return mended, dangerous
}

// report lists the findings on each telegram in turn, and then those on each balise.
func (c *comparison) report(opts Options) finding.List {
	findings := c.withLabelsFolded()
	reported := map[schema.Row]bool{}
	for _, m := range c.matchings {
		if !m.noOrigin.IsZero() {
			findings.Add(rule.TelegramUndrivable, m.balise.AtPlace(), m.balise.Object(),
				text.Format("The telegrams of %s cannot be verified: %s.", "无法校验 %s 的报文：%s。", m.balise.Name, m.noOrigin))
		}
		for _, a := range m.stuck {
			if !reported[a.StuckRow] {
				reported[a.StuckRow] = true
				findings.Add(rule.TelegramUndrivable, a.StuckRow.At("name"), m.balise.Object(), text.Format(
					"A train from %s cannot follow %s: %s.", "从 %s 出发的列车无法走通 %s：%s。", m.balise.Name, a.StuckRow.Object().Name, a.Stuck))
			}
		}
		if !opts.Partial {
			m.reportMissing(&findings)
		}
	}
	return findings
}

func (s *state) draw() *Drive {
	if s.authority == nil {
		return nil
	}
	return driveOf(&s.authority.Path, s.authority.Limits)
}

// record puts the states and drives into the Readings. Repeats share their drives.
func (m *matching) record() {
	for i := range m.matches {
		if v := &m.matches[i]; v.sameAs != nil {
			v.State, v.Expected, v.Found = v.sameAs.State, v.sameAs.Expected, v.sameAs.Found
		} else {
			v.record(m.lineIndex)
		}
	}
}

func (v *match) record(x *lineIndex) {
	if v.state == nil {
		return
	}
	v.State, v.Expected = v.state.State, v.state.draw()
	if v.run == nil {
		return
	}
	routes := x.routes[v.state.Balise.Signal]
	if v.exact && v.state.Route != nil {
		routes = []*schema.Route{v.state.Route}
	}
	v.Found = driveOf(&v.run.Path, v.run.Limits(routes))
}
