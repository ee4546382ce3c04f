package verify

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/verify/internal/layout"
)

func TestJunctionVerifiesClean(t *testing.T) {
	for file, profile := range map[string]string{"telegrams.csv": "{}", "telegrams-other-profile.csv": linetest.OtherProfile} {
		line := linetest.Junction(t).Set("profile", "", profile)
		shapedOnly := labelledDelivery(t, file)
		for i := range shapedOnly.rows {
			shapedOnly.rows[i].User = nil
		}
		backwards := labelledDelivery(t, file).bare()
		slices.Reverse(backwards.rows)
		for _, s := range []*delivery{labelledDelivery(t, file), shapedOnly, backwards} {
			result := s.against(line)
			linetest.Expect(t, result.Findings)
			if len(result.Readings) != len(s.rows) {
				t.Fatalf("%d readings of %d telegrams", len(result.Readings), len(s.rows))
			}
			for _, r := range result.Readings {
				if !r.Right || stateWords(r) != r.Delivered.Where.Detail || driveWords(r.Found) != driveWords(r.Expected) {
					t.Errorf("%s read as %s, right %v:\n%s\n%s", r.Delivered.Where, stateWords(r), r.Right, driveWords(r.Found), driveWords(r.Expected))
				}
			}
		}
	}
}

func stateWords(r Reading) string {
	route, next, overlap := r.State.Names()
	return Label{r.State.Balise.Name, string(r.State.Kind), route, next, overlap}.words()
}

func driveWords(d *Drive) string {
	if d == nil {
		return ""
	}
	var words []string
	for _, leg := range d.Legs {
		words = append(words, fmt.Sprintf("%s %s %s-%s", leg.Part, leg.Section.Name, leg.From.Metres(), leg.To.Metres()))
	}
	for _, s := range d.Switches {
		words = append(words, fmt.Sprintf("%s %s facing=%v at %s", s.Switch.Name, s.Position, s.Facing, s.Distance))
	}
	if d.OverlapStart != nil {
		words = append(words, "overlap from "+layout.PlaceText(*d.OverlapStart))
	}
	return strings.Join(append(words, fmt.Sprintf("%s to %s", d.Length, layout.PlaceText(d.End))), ", ")
}

func TestDrives(t *testing.T) {
	s := junctionDelivery(t).
		editCommon("VB02 proceed X02-X05", func(c *telegram.Common) { c.Distance += 300 }).
		editCommon("VB02 proceed X02-X07", func(c *telegram.Common) { c.Switches = nil })
	readings := s.verify().Readings
	for name, want := range map[string]string{
		"VB01 balise-default": "",
		"IB01 red":            "approach A2 170.25-200, 29.75 m to A2 + 200 m",
		"VB01 proceed X01-X03 O3": "approach A2 170.25-200, route B1 0-12, route C1 0-30, route C2 0-35, route C3 0-150, overlap C4 0-50, " +
			"P01 reverse facing=true at 41.75 m, P03 normal facing=true at 71.75 m, overlap from C3 + 150 m, 306.75 m to C4 + 50 m",
		"VB01 proceed X01-X02 X02-X05": "approach A2 170.25-200, route B1 0-12, route B2 0-48, route B3 0-160, onward B4 0-10, onward B5 0-40, onward B6 0-795, " +
			"P01 normal facing=true at 41.75 m, P05 normal facing=true at 259.75 m, 1094.75 m to B6 + 795 m",
		"VB04 proceed S03-S09": "approach C3 25-0, route C2 35-0, route C1 30-0, route B1 12-0, route A2 200-0, route A1 600-0, " +
			"P03 normal facing=false at 60 m, P01 reverse facing=false at 90 m, 902 m to A1 + 0 m",
		"VB02 proceed X02-X05": "approach B3 152-160, route B4 0-10, route B5 0-40, route B6 0-795, P05 normal facing=true at 18 m, 853 m to B6 + 795 m",
		"VB02 proceed X02-X07": "approach B3 152-160, route B4 0-10, 18 m to B4 + 10 m",
	} {
		if got := driveWords(readings[s.index(name)].Found); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

// The first bits of fields, in a telegram with packets 202 and 203 in that order.
const (
	bitLink, bitQDir202, bitLength202, bitUser202  = 49, 58, 60, 73
	bitQDir203, bitAspect, bitCILEU, bitDistance   = 106, 130, 168, 170
	bitFirstSwitchState                            = 238
	withOverlap, throughReverse, announcingTheNext = "VB01 proceed X01-X02 O2N", "VB01 proceed X01-X03 O3", "VB01 proceed X01-X02 X02-X05"
)

func TestSeededFaults(t *testing.T) {
	type tg = telegram.Telegram
	type cm = telegram.Common
	whole := func(change func(*tg)) func(*delivery, string) {
		return func(s *delivery, n string) { s.edit(n, change) }
	}
	common := func(change func(*cm)) func(*delivery, string) {
		return func(s *delivery, n string) { s.editCommon(n, change) }
	}
	flip := func(bits ...int) func(*delivery, string) { return func(s *delivery, n string) { s.flip(n, bits...) } }
	vendor := []telegram.Custom{{ID: 9, Data: []byte{0xAB}, Bits: 8}}

	for _, c := range []struct {
		rule, telegram string
		seed           func(*delivery, string)
		dangerous      bool
		says           string
	}{
		{"telegram-header", "FB01 fixed", flip(bitLink), false, "Q_LINK is 1, expected 0"},
		{"telegram-count", "FB01 fixed", whole(func(t *tg) { t.MCount = 1 }), false, "M_MCOUNT is 1, expected 255"},
		{"telegram-count", "VB01 balise-default", whole(func(t *tg) { t.MCount = 255 }), false, "expected 252"},
		{"telegram-count", "VB01 leu-default", whole(func(t *tg) { t.MCount = 255 }), false, "expected 0"},
		{"telegram-count", "VB01 red", whole(func(t *tg) { t.MCount = 0 }), false, "1 to 251"},
		{"telegram-count", "VB01 red", whole(func(t *tg) { t.MCount = 252 }), false, "1 to 251"},
		{"telegram-count", withOverlap, whole(func(t *tg) { t.MCount = 254 }), false, "1 to 251"},
		{"telegram-numbering", withOverlap, whole(func(t *tg) { t.MCount = 251 }), false, "M_MCOUNT is 251, expected 2"},
		{"telegram-packets", "FB01 fixed", whole(func(t *tg) { t.Custom = vendor }), false, "must not have packet 204"},
		{"telegram-packets", "VB03 leu-default", whole(func(t *tg) { t.Custom = vendor }), false, "must not have packet 204"},
		{"telegram-packets", "VB01 red", flip(bitUser202), false, "NID_XUSER"},
		{"telegram-length", withOverlap, flip(bitLength202 + 12), false, "L_PACKET of packet 202 is 49, expected 48"},
		{"telegram-fill", "VB01 red", flip(700), false, "Bit 700"},
		{"telegram-spare-q-dir", "VB01 red", flip(bitQDir202), false, "packet 202"},
		{"telegram-aspect", withOverlap, flip(bitAspect), false, "reserved bit"},
		{"telegram-aspect", throughReverse, common(func(c *cm) { c.Aspect = 7 }), false, "expected 5 (U1, with overlap)"},
		{"telegram-aspect", withOverlap, common(func(c *cm) { c.AspectPre = 6 }), false, "Q_SIGNAL_ASPECT_PRE is 6"},
		{"telegram-aspect", "VB01 red", common(func(c *cm) { c.AspectPre = 1 }), false, "while the signal is at red"},
		{"telegram-switch-state", withOverlap, flip(bitFirstSwitchState), false, "is 00"},
		{"telegram-distance", withOverlap, common(func(c *cm) { c.OverlapDistance = c.Distance + 1 }), true, "beyond the end of authority"},
		{"telegram-distance", "VB02 red", flip(bitDistance, bitDistance+1, bitDistance+2, bitDistance+3, bitDistance+4), true, "over 160 km"},
		{"telegram-default", "VB01 leu-default", common(func(c *cm) { c.Distance = 2975 }), true, "D_DIS is 2975 (29.75 m), expected 0"},
		{"telegram-default", "VB01 balise-default", common(func(c *cm) { c.Aspect = 2 }), true, "more permissive"},
		{"telegram-default", withOverlap, flip(bitCILEU), false, "C_CI_LEU is 1, expected 0"},
		{"telegram-both-flags", "VB01 balise-default", flip(bitCILEU), false, "ignores"},
		{"telegram-balise", withOverlap, whole(func(t *tg) { t.Balise = 999 }), false, "NID_BG is 999, expected 2049"},
		{"telegram-balise", withOverlap, whole(func(t *tg) { t.Balise = 2051 }), false, "NID_BG is 2051, expected 2049"},
		{"telegram-balise", "FB81 fixed", whole(func(t *tg) { t.Line = 9 }), false, "NID_L is 9, expected 8"},
		{"telegram-edition", "FB04 fixed", whole(func(t *tg) { t.Edition = 258 }), false, "M_EDITION is 258, expected 259"},
		{"telegram-q-dir", "FB01 fixed", whole(func(t *tg) { t.QDir = telegram.QDirBoth }), false, "is both, expected nominal"},
		{"telegram-q-dir", "VB01 red", flip(bitQDir203 + 1), false, "packet 203 is reverse"},
		{"telegram-custom", "VB03 red", whole(func(t *tg) { t.Custom = t.Custom[:1] }), false, "205 with id 23 and 8 bits 0F"},
		{"telegram-custom", "VB01 red", whole(func(t *tg) { t.Custom = vendor }), false, "expected none"},
		{"telegram-authority", "VB01 red", common(func(c *cm) { c.Distance++ }), true, "0.01 m longer"},
		{"telegram-authority", "VB01 red", common(func(c *cm) { c.Distance-- }), false, "D_DIS is 2974 (29.74 m), expected 2975 (29.75 m)"},
		{"telegram-authority", "VB02 red", common(func(c *cm) { c.Aspect = 2 }), true, "Closest to VB02 red"},
		{"telegram-authority", announcingTheNext, common(func(c *cm) { c.Distance += 500 }), true, "buffer stop CD1"},
		{"telegram-authority", withOverlap, common(func(c *cm) { c.AspectPre = 2 }), true, "announced aspect is more permissive"},
		{"telegram-authority", withOverlap, common(func(c *cm) { c.AspectPre = 0 }), false, "expected 1 (red)"},
		{"telegram-authority", withOverlap, common(func(c *cm) { c.OverlapDistance = 0 }), true, "50 m of the overlap as route"},
		{"telegram-authority", withOverlap, common(func(c *cm) { c.OverlapDistance-- }), false, "D_DIS_OVERLAP is 24974"},
		{"telegram-authority", withOverlap, common(func(c *cm) { slices.Reverse(c.Switches) }), false, "[P05 normal, P01 normal], expected [P01 normal, P05 normal]"},
		{"telegram-authority", withOverlap, common(func(c *cm) { c.Switches[0].State = telegram.Reverse }), true, "facing switch P03 is not listed"},
		{"telegram-authority", throughReverse, common(func(c *cm) { c.Aspect = 3 }), true, "aspect is more permissive"},
		{"telegram-authority", "VB02 proceed X02-X05", common(func(c *cm) { c.Aspect = 3 }), true, "aspect is more permissive"},
		{"telegram-authority", "VB02 red", whole(func(t *tg) { t.Common, t.MCount = nil, 255 }), false, "Closest to VB02 red: Packet 203 is missing"},
		{"telegram-authority", "FB01 fixed", whole(func(t *tg) { t.Common = &cm{Aspect: 2, Distance: 100} }), true, "Packet 203 is present"},
	} {
		t.Run(c.rule+" "+c.says, func(t *testing.T) {
			s := junctionDelivery(t)
			c.seed(s, c.telegram)
			result := s.verify()
			linetest.Expect(t, result.Findings, c.rule+" "+c.telegram)
			if t.Failed() {
				return
			}
			f, reading := result.Findings[0], result.Readings[s.index(c.telegram)]
			mentions(t, f, c.says)
			if f.Dangerous != c.dangerous || strings.Contains(f.Message.En, "dangerous") != c.dangerous {
				t.Errorf("Dangerous is %v: %s", f.Dangerous, f.Message.En)
			}
			if stateWords(reading) != c.telegram || reading.Right != (f.Rule.Severity == rule.Warning) || f.Object != reading.State.Balise.Object() {
				t.Errorf("read as %s, right %v, object %v", stateWords(reading), reading.Right, f.Object)
			}
		})
	}
}

func TestAirGapFaults(t *testing.T) {
	damage := func(s *delivery, mask byte, from, to int) *delivery {
		for i := from; i < to; i++ {
			s.row(withOverlap).Shaped[i] ^= mask
		}
		return s
	}
	labelled := func() *delivery { return labelledDelivery(t, "telegrams.csv") }
	linetest.Expect(t, damage(labelled(), 1, 60, 61).verify().Findings, "air-gap "+withOverlap)
	linetest.Expect(t, labelled().flip(withOverlap, bitDistance).verify().Findings, "shaped-user "+withOverlap)

	// With nothing beside them, damaged bits still keep their state from being reported missing.
	s := damage(labelled(), 0xFF, 0, len(airgap.Shaped{}))
	s.row(withOverlap).User, s.row(withOverlap).Label = nil, nil
	findings := s.verify().Findings
	linetest.Expect(t, findings, "air-gap "+withOverlap)
	mentions(t, findings[0], "inverted")
	if decoded, usable, form := Form(*s.row(withOverlap)); usable || decoded.Fields != nil || len(form) != 1 {
		t.Errorf("Form = %v, %v, %v", decoded, usable, form)
	}
	if _, usable, form := Form(Delivered{}); usable || !form.HasErrors() {
		t.Errorf("no bits at all: %v, %v", usable, form)
	}
}

func TestFormNeedsNoLine(t *testing.T) {
	s := junctionDelivery(t).editCommon("VB01 red", func(c *telegram.Common) { c.AspectPre, c.Distance = 2, 77 })
	decoded, usable, findings := Form(*s.row("VB01 red"))
	linetest.Expect(t, findings, "telegram-aspect VB01 red")
	if !usable || decoded.Telegram.Common.Distance != 77 {
		t.Errorf("Form = %+v, %v", decoded.Telegram, usable)
	}
}

func TestCompleteness(t *testing.T) {
	linetest.Expect(t, junctionDelivery(t).copy(withOverlap, "again").copy("FB01 fixed", "and again").verify().Findings)

	s := junctionDelivery(t).drop(withOverlap, "VB04 red", "VB04 balise-default", "VB04 leu-default", "VB04 proceed S03-S09")
	result := s.verify()
	linetest.Expect(t, result.Findings, "telegram-missing /balises/6/name", "telegram-missing /balises/9/name")
	mentions(t, result.Findings[0], "VB01 proceed X01-X02 + O2N")
	mentions(t, result.Findings[1], "All 4 telegrams of VB04")
	if first := result.Readings[len(s.rows)]; len(result.Readings) != 35 || !first.Missing || first.Right || first.Expected.Length != 29975 {
		t.Errorf("%d readings; the first missing one is %+v", len(result.Readings), first)
	}
	linetest.Expect(t, Telegrams(linetest.Junction(t).Line(), s.rows, Options{Partial: true}).Findings)

	unknown := junctionDelivery(t).copy("FB01 fixed", "unknown").edit("unknown", func(t *telegram.Telegram) { t.Balise = 77 }).verify()
	linetest.Expect(t, unknown.Findings, "telegram-balise unknown")
	mentions(t, unknown.Findings[0], "no balise with NID_L 7 and NID_BG 77")

	// A route that is not for ITC has no telegram, so one for it is surplus, and clears a signal that must stay red.
	line := linetest.Junction(t).Set("routes", "S03-S09", `{"itc": false}`)
	findings := junctionDelivery(t).against(line).Findings
	linetest.Expect(t, findings, "telegram-surplus VB04 proceed S03-S09")
	if !findings[0].Dangerous {
		t.Error("not marked dangerous")
	}
}

func TestLabels(t *testing.T) {
	put := func(bitsOf, rowOf string) *delivery {
		s := labelledDelivery(t, "telegrams.csv")
		s.row(rowOf).User, s.row(rowOf).Shaped = s.row(bitsOf).User, s.row(bitsOf).Shaped
		return s
	}
	findings := put(withOverlap, "VB01 red").verify().Findings
	linetest.Expect(t, findings, "telegram-label VB01 red")
	mentions(t, findings[0], "holds the telegram of VB01 proceed X01-X02 + O2N", "dangerous")
	if !findings[0].Dangerous || put("VB01 red", withOverlap).verify().Findings[0].Dangerous {
		t.Error("proceed in the row for red is dangerous, and red in the row for proceed is not")
	}
	linetest.Expect(t, put("FB01 fixed", "FB02 fixed").verify().Findings, "telegram-label FB02 fixed")

	renamed := labelledDelivery(t, "telegrams.csv")
	renamed.row(withOverlap).Label.Route = "an old name"
	linetest.Expect(t, renamed.verify().Findings)
}

func TestPacketsInAnyOrder(t *testing.T) {
	s := junctionDelivery(t)
	d := s.row("VB03 proceed X03-X07")
	var starts []int
	for _, f := range telegram.Decode(*d.User).Fields {
		if f.Name == "NID_PACKET" || f.Name == telegram.Fill {
			starts = append(starts, f.First)
		}
	}
	bit := func(at int) byte { return d.User[at/8] >> (7 - at%8) & 1 }
	var changed []int
	to := starts[0]
	for packet := len(starts) - 2; packet >= 0; packet-- {
		for from := starts[packet]; from < starts[packet+1]; from, to = from+1, to+1 {
			if bit(from) != bit(to) {
				changed = append(changed, to)
			}
		}
	}
	d.User = flippedBits(*d.User, changed...)
	if custom := telegram.Decode(*d.User).Telegram.Custom; len(custom) != 2 || !custom[0].City {
		t.Fatalf("the packets were not reversed: %v", custom)
	}
	linetest.Expect(t, s.verify().Findings)
}

func TestInfillHasItsOwnHeaderAndPackets(t *testing.T) {
	line := linetest.Junction(t).Set("balises", "IB01", `{"q_dir": "reverse", "edition": 9}`).
		Add("custom_packets", `{"kind": "city", "id": 1, "data": "11"}`, `{"balise": "VB01", "kind": "vendor", "id": 2, "data": "22"}`)
	s := junctionDelivery(t).editAll(func(t *telegram.Telegram) {
		if t.Balise == 3073 {
			t.QDir, t.Edition = telegram.QDirReverse, 9
		}
		if t.MCount >= 1 && t.MCount <= 251 {
			t.Custom = append(t.Custom, telegram.Custom{City: true, ID: 1, Data: []byte{0x11}, Bits: 8})
			if t.Balise == 2049 {
				t.Custom = append(t.Custom, telegram.Custom{ID: 2, Data: []byte{0x22}, Bits: 8})
			}
		}
	})
	linetest.Expect(t, s.against(line).Findings)
}

func TestIndependentFaultsAreAllReported(t *testing.T) {
	s := junctionDelivery(t).edit(withOverlap, func(t *telegram.Telegram) { t.Edition++; t.Common.Distance++ }).flip(withOverlap, bitLink).drop("FB02 fixed")
	findings := s.verify().Findings
	linetest.Expect(t, findings, "telegram-header "+withOverlap, "telegram-authority "+withOverlap, "telegram-edition "+withOverlap, "telegram-missing /balises/1/name")
	if got := fmt.Sprint(findings[1].Related); got != "[line.json /routes/0/name line.json /overlaps/0/name line.json /balises/6/offset_m]" {
		t.Errorf("related: %s", got)
	}
}
