package verify

import (
	"reflect"
	"slices"
	"testing"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// onlyWarns says, from the standard, whether a telegram is still legal with one bit changed.
func onlyWarns(kind string, original telegram.Telegram, bit int) bool {
	const firstCountBit = 17
	if shift := bit - firstCountBit; shift >= 0 && shift < 8 && (kind == "red" || kind == "proceed") {
		count := original.MCount ^ 0x80>>shift
		return count != 0 && (count < 252 || count == 255)
	}
	return kind == "balise-default" && bit == bitCILEU
}

// Each changed bit gives exactly one finding. To stay quick, a telegram is
// verified among those of its own balise, on a line that has only the balises
// it needs, unless the bit is in its address.
func TestEveryBitMatters(t *testing.T) {
	const firstAddressBit, lastAddressBit = 25, 48
	line := linetest.Junction(t).Line()
	labels, all := labelledDelivery(t, "telegrams.csv").rows, junctionDelivery(t).rows
	var errors, warnings int
	for i, original := range all {
		label, content := labels[i].Label, telegram.Decode(*original.User).Telegram
		small := *line
		small.Balises = slices.DeleteFunc(slices.Clone(line.Balises), func(b *schema.Balise) bool {
			return b.Name != label.Balise && (label.Balise != "IB01" || b.Name != "VB01")
		})
		var others, neighbours []Delivered
		for j, d := range all {
			if j == i {
				continue
			}
			others = append(others, d)
			if slices.ContainsFunc(small.Balises, func(b *schema.Balise) bool { return b.Name == labels[j].Label.Balise }) {
				neighbours = append(neighbours, d)
			}
		}
		for bit := i % thinning; bit < 830; bit += thinning {
			against, with := &small, neighbours
			if bit >= firstAddressBit && bit <= lastAddressBit {
				against, with = line, others
			}
			findings := Telegrams(against, append(with, Delivered{User: flippedBits(*original.User, bit)}), Options{}).Findings
			want, count := rule.Error, &errors
			if onlyWarns(label.Kind, content, bit) {
				want, count = rule.Warning, &warnings
			}
			if *count++; len(findings) != 1 || findings[0].Rule.Severity != want {
				t.Errorf("%s bit %d: want one %s, got:\n%s", label.words(), bit, want.Text().En, linetest.Show(findings))
			}
		}
		if got := Telegrams(line, others, Options{}).Findings.IDs(); !slices.Equal(got, []string{"telegram-missing"}) {
			t.Errorf("%s dropped: %v", label.words(), got)
		}
	}
	t.Logf("%d changed bits: %d errors, %d warnings; %d dropped telegrams: all errors", errors+warnings, errors, warnings, len(all))
	if thinning == 1 && (errors != 28898 || warnings != 152) {
		t.Error("the counts are not those in the docs")
	}
}

// The table's verdict on a run stands without the expected values: it refuses
// any change to a distance, a switch, or the yellow number of a route run to its end.
func TestTheRunAloneCatchesChanges(t *testing.T) {
	line := linetest.Junction(t).Set("profile", "", linetest.OtherProfile).Line()
	s, c := indexLine(line), conventionsOf(&line.Profile)
	for _, r := range Telegrams(line, labelledDelivery(t, otherProfileFile).rows, Options{}).Readings {
		if r.Expected == nil {
			continue
		}
		o := s.locate(r.State.Balise).origin
		set := layout.Setting{Route: r.State.Route, Onward: r.State.NextRoute, Overlap: r.State.Overlap}
		for _, f := range r.Decoded.Fields {
			yellow := f.Name == "Q_SIGNAL_ASPECT" && set.Route != nil || f.Name == "Q_SIGNAL_ASPECT_PRE" && set.Onward != nil
			if yellow && !o.Drive(r.Decoded.Telegram.Common).AtBufferStop() {
				f.Width-- // the overlap bit is a matter of convention
			} else if !slices.Contains([]string{"D_DIS", "D_DIS_OVERLAP", "NID_SWITCH", "S_SWITCH_STATE"}, f.Name) {
				continue
			}
			for bit := f.First; bit < f.First+f.Width; bit++ {
				if o.Drive(telegram.Decode(*flippedBits(r.User, bit)).Telegram.Common).AllowedBy(set, c.firstListed(o)) {
					t.Errorf("%s is allowed with bit %d of %s changed", stateWords(r), bit, f.Name)
				}
			}
		}
	}
}

// Each fault is one that a compiler might have, made in every telegram that it would touch.
func TestPlantedCompilerFaults(t *testing.T) {
	type plant map[string]func(*telegram.Common)
	aspect := func(a telegram.Aspect) func(*telegram.Common) { return func(c *telegram.Common) { c.Aspect = a } }
	keep := func(n int) func(*telegram.Common) { return func(c *telegram.Common) { c.Switches = c.Switches[:n] } }
	fromInfill := func(c *telegram.Common) {
		const toPrimary = 25000 + 17025
		if c.Distance += toPrimary; c.OverlapDistance > 0 {
			c.OverlapDistance += toPrimary
		}
	}
	long, short := plant{}, plant{}
	for _, d := range labelledDelivery(t, "telegrams.csv").rows {
		if d.Label.Kind == "red" || d.Label.Kind == "proceed" {
			long[d.Where.Detail] = func(c *telegram.Common) { c.Distance++ }
			short[d.Where.Detail] = func(c *telegram.Common) { c.Distance-- }
		}
	}
	for name, edits := range map[string]plant{
		"yellow bits reversed": {"IB01 proceed X01-X03 O3": aspect(9), throughReverse: aspect(9), "VB01 proceed X01-X03 X03-X07": aspect(9)},
		"trailing switches counted": {"VB02 proceed X02-X07": aspect(12), "VB04 proceed S03-S09": aspect(8),
			"VB01 proceed X01-X02 X02-X07": func(c *telegram.Common) { c.AspectPre = 12 }},
		"an overlap's switch left out": {"IB01 proceed X01-X02 O2N": keep(1), "IB01 proceed X01-X02 O2R": keep(1), withOverlap: keep(1), "VB01 proceed X01-X02 O2R": keep(1)},
		"infill measured from itself": {"IB01 red": fromInfill, "IB01 proceed X01-X02 O2N": fromInfill, "IB01 proceed X01-X02 O2R": fromInfill,
			"IB01 proceed X01-X03 O3": fromInfill, "IB01 proceed X01-X04 O4": fromInfill},
		"one centimetre long":  long,
		"one centimetre short": short,
	} {
		t.Run(name, func(t *testing.T) {
			s := junctionDelivery(t)
			var want []string
			for state, edit := range edits {
				s.editCommon(state, edit)
				want = append(want, "telegram-authority "+state)
			}
			result := s.verify()
			linetest.Expect(t, result.Findings, want...)
			for _, r := range result.Readings {
				if stateWords(r) != r.Delivered.Where.Detail {
					t.Errorf("%s is closest to %s", r.Delivered.Where, stateWords(r))
				}
			}
		})
	}
}

// Whatever the bits of one telegram, the verdict is repeatable, and is an error unless they say the same.
func FuzzTelegrams(f *testing.F) {
	line, rows := linetest.Junction(f).Line(), junctionDelivery(f).rows
	for i, d := range rows {
		f.Add(uint8(i), d.User[:40])
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		delivered, i := slices.Clone(rows), int(which)%len(rows)
		user := *rows[i].User
		copy(user[:], data)
		delivered[i].User = &user
		findings := Telegrams(line, delivered, Options{}).Findings
		if !findings.HasErrors() && !sameCommon(telegram.Decode(user).Telegram.Common, telegram.Decode(*rows[i].User).Telegram.Common) {
			t.Errorf("%v passes for %s", user, rows[i].Where)
		}
		if again := Telegrams(line, delivered, Options{}).Findings; !reflect.DeepEqual(findings, again) {
			t.Errorf("two runs differ:\n%s\n%s", linetest.Show(findings), linetest.Show(again))
		}
	})
}
