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
// checks: their form, their meaning, and that every state has one. Repeats are
// accepted. Waivers are left to the caller.
func Telegrams(line *schema.Line, delivered []Delivered, opts Options) Result {
	readings, telegrams := make([]Reading, len(delivered)), make([]received, len(delivered))
	parallel.For(len(telegrams), func(i int) {
		readings[i].Delivered = delivered[i]
		telegrams[i] = received{Reading: &readings[i], index: i}
		telegrams[i].read()
	})
	x, stated := indexLine(line), conventionsOf(&line.Profile)
	balises := make([]*baliseData, len(line.Balises))
	parallel.For(len(balises), func(i int) { balises[i] = x.locate(line.Balises[i]) })
	unaddressed := deliver(telegrams, balises, stated)
	parallel.For(len(balises), func(i int) { balises[i].driveAll() })

	matchings := matchAll(balises, stated)
	fitting := bestConventions(stated, matchings, opts)
	asStated := x.compare(matchings, unaddressed, len(telegrams))
	var findings finding.List
	final := asStated
	if fitting != stated {
		final = x.compare(matchAll(balises, fitting), unaddressed, len(telegrams))
		vanished, dangerous := asStated.mendedIn(final, opts)
		findings = append(findings, conventionFinding(line, stated, fitting, vanished, dangerous))
	}
	findings = append(findings, final.report(opts)...)
	findings = append(findings, numberingWarnings(line, final.matchings)...)

	parallel.For(len(telegrams), func(i int) {
		asStated.matches[i].record(x, !asStated.findings[i].HasErrors() && !final.findings[i].HasErrors())
	})
	return Result{Findings: findings, Readings: append(readings, asStated.missingReadings()...)}
}

func matchAll(balises []*baliseData, c conventions) []*matching {
	matchings := make([]*matching, len(balises))
	parallel.For(len(balises), func(i int) { matchings[i] = balises[i].match(c) })
	return matchings
}

// comparison is the whole delivery, judged under one set of conventions.
type comparison struct {
	matchings []*matching
	matches   []*match       // in the order delivered
	findings  []finding.List // of each match
}

func (x *lineIndex) compare(matchings []*matching, unaddressed []*received, delivered int) *comparison {
	t := &comparison{matchings: matchings, matches: make([]*match, delivered), findings: make([]finding.List, delivered)}
	matchedIn := make([]*matching, delivered)
	parallel.For(len(matchings), func(i int) {
		m := matchings[i]
		m.placeWrong()
		for j := range m.matches {
			v := &m.matches[j]
			t.matches[v.index], matchedIn[v.index] = v, m
		}
	})
	for _, r := range unaddressed {
		t.matches[r.index] = &match{received: r}
	}
	readdress(slices.DeleteFunc(slices.Clone(t.matches), func(v *match) bool {
		return v.state != nil && !v.surplus()
	}), matchings)
	parallel.For(delivered, func(i int) { t.findings[i] = x.judge(t.matches[i], matchedIn[i]) })
	return t
}

// mendedIn counts the errors, missing telegrams included, that vanish in
// another comparison, and reports whether a danger is among them.
func (t *comparison) mendedIn(other *comparison, opts Options) (mended int, dangerous bool) {
	isDangerous := func(f finding.Finding) bool { return f.Dangerous }
	for i, before := range t.findings {
		after := other.findings[i]
		mended += max(0, before.Count(rule.Error)-after.Count(rule.Error))
		dangerous = dangerous || (slices.ContainsFunc(before, isDangerous) && !slices.ContainsFunc(after, isDangerous))
	}
	if !opts.Partial {
		for i, m := range t.matchings {
			mended += max(0, len(m.withoutTelegram())-len(other.matchings[i].withoutTelegram()))
		}
	}
	return mended, dangerous
}

// report lists the findings on each telegram in turn, and then those on each balise.
func (t *comparison) report(opts Options) finding.List {
	findings := slices.Concat(t.findings...)
	reported := map[schema.Row]bool{}
	for _, m := range t.matchings {
		if !m.noOrigin.IsZero() {
			findings.Add(rule.TelegramUndrivable, m.balise.AtPlace(), m.balise.Object(),
				text.Format("The telegrams of %s cannot be verified: %s.", "无法校验 %s 的报文：%s。", m.balise.Name, m.noOrigin))
		}
		for _, c := range m.stuck {
			if !reported[c.StuckRow] {
				reported[c.StuckRow] = true
				findings.Add(rule.TelegramUndrivable, c.StuckRow.At("name"), m.balise.Object(),
					text.Format("A train from %s cannot follow %s: %s.", "从 %s 出发的列车无法走通 %s：%s。", m.balise.Name, c.StuckRow.Object().Name, c.Stuck))
			}
		}
		if !opts.Partial {
			m.reportMissing(&findings)
		}
	}
	return findings
}

// withoutTelegram returns the states that have no telegram, right or wrong.
func (m *matching) withoutTelegram() []*state {
	var missing []*state
	for i := range m.states {
		if !m.states[i].hasTelegram {
			missing = append(missing, &m.states[i])
		}
	}
	return missing
}

func (m *matching) reportMissing(findings *finding.List) {
	missing := m.withoutTelegram()
	if len(missing) > 1 && len(missing) == len(m.states) {
		findings.Add(rule.TelegramMissing, m.balise.At("name"), m.balise.Object(),
			text.Format("All %d telegrams of %s are missing.", "%[2]s 的 %[1]d 条报文全部缺失。", len(missing), m.balise.Name))
		return
	}
	for _, s := range missing {
		*findings = append(*findings, *s.absence())
	}
}

func (s *state) absence() *finding.Finding {
	return &finding.Finding{
		Rule: rule.TelegramMissing, Where: s.Balise.At("name"), Object: s.Balise.Object(), Related: s.rows(),
		Message: text.Format("The telegram for %s is missing.", "缺少报文：%s。", s.Text()),
	}
}

func (t *comparison) missingReadings() []Reading {
	var readings []Reading
	for _, m := range t.matchings {
		for _, s := range m.withoutTelegram() {
			readings = append(readings, Reading{Missing: true, State: s.State, Expected: s.draw(), Absence: s.absence()})
		}
	}
	return readings
}

func (s *state) draw() *Drive {
	if s.authority == nil {
		return nil
	}
	return driveOf(&s.authority.Path, s.authority.Limits)
}

// record completes the telegram's Reading.
func (v *match) record(x *lineIndex, right bool) {
	if v.state == nil {
		return
	}
	v.State, v.Right, v.Expected = v.state.State, right && v.exact, v.state.draw()
	if v.run == nil {
		return
	}
	routes := x.routes[v.state.Balise.Signal]
	if v.exact && v.state.Route != nil {
		routes = []*schema.Route{v.state.Route}
	}
	v.Found = driveOf(&v.run.Path, v.run.Limits(routes))
}
