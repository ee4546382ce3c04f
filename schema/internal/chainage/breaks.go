package chainage

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// ReadBreaks gives each track its chain breaks. The tracks must have been entered.
func (ts *Tracks) ReadBreaks() {
	sheet := ts.faults.Document.Sheet(form.ChainBreaks)
	lost := sheet.Damaged
	for _, row := range form.SortedRows(sheet.Rows) {
		ts.faults.RequireAll(row)
		key := "back"
		if len(ts.byPrefix[row.Get(key).Post().Prefix]) == 0 && !row.Get(key).Bad {
			key = "ahead"
		}
		t := ts.Of(row, key)
		b := Break{Row: row, Back: row.Get("back").Post(), Ahead: row.Get("ahead").Post()}
		if t == nil {
			lost = true
			continue
		}
		if !row.Broken {
			ts.checkJump(b)
		}
		if row.Broken || row.Doubtful {
			t.Doubtful = true
			continue
		}
		t.Breaks, t.changes = append(t.Breaks, b), t.changes || b.changesPrefix()
	}
	for _, t := range ts.All {
		for _, b := range t.Breaks {
			if !t.changes && !ts.checkPrefix(b.Row, "back", t) {
				t.Doubtful = true
			}
		}
		t.order()
		ts.checkOrder(t)
		t.Doubtful = t.Doubtful || lost
	}
	for _, t := range ts.All {
		for _, b := range t.Breaks {
			if !b.Row.Broken {
				ts.own(t, b.Back, b.Ahead)
			}
		}
	}
}

// checkJump compares the kind and length that a row states with its two chainages.
func (ts *Tracks) checkJump(b Break) {
	kind, length := "short", b.Ahead.Cm-b.Back.Cm
	if length < 0 {
		kind, length = "long", -length
	}
	row, wrong := b.Row, ""
	if stated := row.Get("kind").Text; stated != "" && stated != kind {
		wrong = "kind"
	}
	for _, key := range []string{"length_m", "long_m", "short_m"} {
		// Tables with a column for each kind fill the other with 0.
		stated := row.Get(key)
		ofOtherKind := key != "length_m" && key != kind+"_m"
		if stated.Given() && (ofOtherKind && stated.Number != 0 || !ofOtherKind && max(stated.Number-length, length-stated.Number) > Tolerance) {
			wrong = cmp.Or(wrong, key)
		}
	}
	if wrong != "" {
		f := ts.faults.Fail(row, wrong, rule.Chainage, text.Format("From %s to %s is a %s chain of %s m, which is not what this cell says. Mend one of them.",
			"由 %s 到 %s 是%s %s m，与本单元格不符，请改正其一。",
			b.Back, b.Ahead, form.ChainBreaks.Column("kind").Show(kind), form.ChainBreaks.Column("length_m").Spell(length)))
		f.Related = []finding.Place{row.At("back"), row.At("ahead")}
	}
}

// order puts the breaks as a train meets them going toward higher chainage.
func (t *Track) order() {
	slices.SortStableFunc(t.Breaks, func(a, b Break) int { return cmp.Compare(a.Back.Cm, b.Back.Cm) })
	if t.changes {
		if chained := followPrefixes(t.Breaks); len(chained) == len(t.Breaks) {
			t.Breaks = chained
		}
	}
	var shift int64
	for i := range t.Breaks {
		b := &t.Breaks[i]
		b.At = Position(b.Back.Cm + shift)
		shift += b.Back.Cm - b.Ahead.Cm
	}
}

// followPrefixes goes from each break to the lowest that is left of those with the prefix ahead of it, since a new prefix may start again from 0.
func followPrefixes(sorted []Break) []Break {
	waiting, surplus := map[string][]Break{}, map[string]int{}
	for _, b := range sorted {
		waiting[b.Back.Prefix] = append(waiting[b.Back.Prefix], b)
		surplus[b.Back.Prefix]++
		surplus[b.Ahead.Prefix]--
	}
	// A track that comes back to its first prefix starts with the one that it has both before and after all else.
	first := slices.IndexFunc(sorted, func(b Break) bool { return surplus[b.Back.Prefix] > 0 })
	starts := []int{first}
	if first < 0 {
		starts = []int{0, slices.IndexFunc(sorted, func(b Break) bool { return b.Back.Prefix != sorted[0].Back.Prefix })}
	}
	var best []Break
	for _, start := range starts {
		var chained []Break
		taken := map[string]int{}
		for prefix := sorted[start].Back.Prefix; taken[prefix] < len(waiting[prefix]); {
			b := waiting[prefix][taken[prefix]]
			if len(chained) > 0 && b.Back.Cm < chained[len(chained)-1].Ahead.Cm {
				break
			}
			taken[prefix]++
			chained, prefix = append(chained, b), b.Ahead.Prefix
		}
		if len(chained) > len(best) {
			best = chained
		}
	}
	return best
}

func (ts *Tracks) checkOrder(t *Track) {
	for i := 1; i < len(t.Breaks) && !t.Doubtful; i++ {
		before, b := t.Breaks[i-1], t.Breaks[i]
		message := text.New("This chain break repeats another, or lies in its gap.", "该断链与另一处断链重复，或落在其短链范围内。")
		if t.changes && !Akin(before.Ahead.Prefix, b.Back.Prefix) {
			message = text.Format("The chain breaks of %s do not follow on: one leaves the prefix %s, and the next has %s.",
				"%s 的各处断链前后接不上：前一处断链之后的冠号是 %s，而本处之前是 %s。", t.Name, before.Ahead.Prefix, b.Back.Prefix)
		} else if b.Back.Cm >= before.Ahead.Cm && (b.Back.Cm != before.Back.Cm || before.changesPrefix()) {
			continue
		}
		ts.faults.Fail(b.Row, "back", rule.Chainage, message).Related = []finding.Place{before.Row.At("back")}
		t.Doubtful = true
	}
}
