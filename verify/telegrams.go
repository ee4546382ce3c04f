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
	readings, items := make([]Reading, len(delivered)), make([]item, len(delivered))
	parallel.For(len(items), func(i int) {
		readings[i].Delivered = delivered[i]
		items[i] = item{Reading: &readings[i], index: i}
		items[i].read()
	})
	s, stated := newSurvey(line), conventionsOf(&line.Profile)
	posts := make([]*post, len(line.Balises))
	parallel.For(len(posts), func(i int) {
		posts[i] = &post{survey: s, balise: line.Balises[i]}
		posts[i].locate()
	})
	strays := deliver(items, posts, stated)
	parallel.For(len(posts), func(i int) { posts[i].driveAll() })

	hearings := hearAll(posts, stated)
	fitting := bestConventions(stated, hearings, opts)
	asStated := s.try(hearings, strays, len(items))
	var findings finding.List
	final := asStated
	if fitting != stated {
		final = s.try(hearAll(posts, fitting), strays, len(items))
		vanished, dangerous := asStated.mendedIn(final, opts)
		findings = append(findings, conventionFinding(line, stated, fitting, vanished, dangerous))
	}
	findings = append(findings, final.report(opts)...)
	findings = append(findings, numberingWarnings(line, final.hearings)...)

	parallel.For(len(items), func(i int) {
		asStated.verdicts[i].record(s, !asStated.findings[i].HasErrors() && !final.findings[i].HasErrors())
	})
	return Result{Findings: findings, Readings: append(readings, asStated.missingReadings()...)}
}

func hearAll(posts []*post, c conventions) []*hearing {
	hearings := make([]*hearing, len(posts))
	parallel.For(len(posts), func(i int) { hearings[i] = posts[i].hear(c) })
	return hearings
}

// trial is the whole delivery, judged under one set of conventions.
type trial struct {
	hearings []*hearing
	verdicts []*verdict     // in the order delivered
	findings []finding.List // of each verdict
}

func (s *survey) try(hearings []*hearing, strays []*item, delivered int) *trial {
	t := &trial{hearings: hearings, verdicts: make([]*verdict, delivered), findings: make([]finding.List, delivered)}
	heardBy := make([]*hearing, delivered)
	parallel.For(len(hearings), func(i int) {
		h := hearings[i]
		h.placeWrong()
		for j := range h.verdicts {
			v := &h.verdicts[j]
			t.verdicts[v.index], heardBy[v.index] = v, h
		}
	})
	for _, it := range strays {
		t.verdicts[it.index] = &verdict{item: it}
	}
	readdress(slices.DeleteFunc(slices.Clone(t.verdicts), func(v *verdict) bool {
		return v.duty != nil && !v.surplus()
	}), hearings)
	parallel.For(delivered, func(i int) { t.findings[i] = s.judge(t.verdicts[i], heardBy[i]) })
	return t
}

// mendedIn counts the errors, missing telegrams included, that vanish in
// another trial, and reports whether a danger is among them.
func (t *trial) mendedIn(other *trial, opts Options) (mended int, dangerous bool) {
	isDangerous := func(f finding.Finding) bool { return f.Dangerous }
	for i, before := range t.findings {
		after := other.findings[i]
		mended += max(0, before.Count(rule.Error)-after.Count(rule.Error))
		dangerous = dangerous || (slices.ContainsFunc(before, isDangerous) && !slices.ContainsFunc(after, isDangerous))
	}
	if !opts.Partial {
		for i, h := range t.hearings {
			mended += max(0, len(h.unclaimed())-len(other.hearings[i].unclaimed()))
		}
	}
	return mended, dangerous
}

// report lists the findings on each telegram in turn, and then those on each balise.
func (t *trial) report(opts Options) finding.List {
	findings := slices.Concat(t.findings...)
	reported := map[schema.Row]bool{}
	for _, h := range t.hearings {
		if !h.noOrigin.IsZero() {
			findings.Add(rule.TelegramUndrivable, h.balise.AtPlace(), h.balise.Object(),
				text.Format("The telegrams of %s cannot be verified: %s.", "无法校验 %s 的报文：%s。", h.balise.Name, h.noOrigin))
		}
		for _, c := range h.stuck {
			if !reported[c.stuckRow] {
				reported[c.stuckRow] = true
				findings.Add(rule.TelegramUndrivable, c.stuckRow.At("name"), h.balise.Object(),
					text.Format("A train from %s cannot follow %s: %s.", "从 %s 出发的列车无法走通 %s：%s。", h.balise.Name, c.stuckRow.Object().Name, c.stuck))
			}
		}
		if !opts.Partial {
			h.reportMissing(&findings)
		}
	}
	return findings
}

// unclaimed returns the states that have no telegram, right or wrong.
func (h *hearing) unclaimed() []*duty {
	var missing []*duty
	for i := range h.duties {
		if !h.duties[i].claimed {
			missing = append(missing, &h.duties[i])
		}
	}
	return missing
}

func (h *hearing) reportMissing(findings *finding.List) {
	missing := h.unclaimed()
	if len(missing) > 1 && len(missing) == len(h.duties) {
		findings.Add(rule.TelegramMissing, h.balise.At("name"), h.balise.Object(),
			text.Format("All %d telegrams of %s are missing.", "%[2]s 的 %[1]d 条报文全部缺失。", len(missing), h.balise.Name))
		return
	}
	for _, d := range missing {
		*findings = append(*findings, *d.absence())
	}
}

func (d *duty) absence() *finding.Finding {
	return &finding.Finding{
		Rule: rule.TelegramMissing, Where: d.Balise.At("name"), Object: d.Balise.Object(), Related: d.rows(),
		Message: text.Format("The telegram for %s is missing.", "缺少报文：%s。", d.Text()),
	}
}

func (t *trial) missingReadings() []Reading {
	var readings []Reading
	for _, h := range t.hearings {
		for _, d := range h.unclaimed() {
			readings = append(readings, Reading{Missing: true, State: d.State, Expected: d.draw(), Absence: d.absence()})
		}
	}
	return readings
}

func (d *duty) draw() *Drive {
	if d.course == nil {
		return nil
	}
	return d.course.draw(d.course.marks)
}

// record completes the telegram's Reading.
func (v *verdict) record(s *survey, right bool) {
	if v.duty == nil {
		return
	}
	v.State, v.Right, v.Expected = v.duty.State, right && v.exact, v.duty.draw()
	if v.trip == nil {
		return
	}
	routes := s.routes[v.trip.origin.signal]
	if v.exact && v.duty.Route != nil {
		routes = []*schema.Route{v.duty.Route}
	}
	v.Found = v.trip.draw(routes)
}
