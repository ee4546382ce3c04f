package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
)

type draft = *linetest.Draft

func findingsOf(d draft) finding.List {
	line, findings := d.Read()
	return append(findings, compile.Check(line)...)
}

func errorsOf(d draft) finding.List {
	return slices.DeleteFunc(findingsOf(d), func(f finding.Finding) bool { return !f.Counts(rule.Error) })
}

func TestJunctionHasNoFindings(t *testing.T) { linetest.Expect(t, findingsOf(linetest.Junction(t))) }

// slip is one cell of the junction changed, the one finding that it must give, and words from its message.
type slip struct{ table, name, change, want, says string }

var slips = []slip{
	{"sections", "B3", `{"up": "C3"}`, "link-not-returned /sections/4/up", "Did you mean B4?"},
	{"sections", "B3", `{"up": null}`, "link-not-returned /sections/4/up", "Write B4 here"},
	{"sections", "B6", `{"up": "B6"}`, "link-not-returned /sections/7/up", ""},
	{"sections", "B5", `{"up": "B4", "down": "B6"}`, "section-reversed /sections/6/up", ""},
	{"sections", "D2", `{"up": "D1", "down": "D3"}`, "signal-direction /sections/15/up", "swapped"},
	{"sections", "B1", `{"up": "B6"}`, "switch-leg /sections/2/up", "normal leg B2"},
	{"sections", "B2", `{"down": null}`, "switch-leg /sections/3/down", "the toe B1"},
	{"sections", "E1", `{"down": "B3"}`, "switch-leg /sections/17/down", "the toe B4"},
	{"switches", "P05", `{"reverse": "D1"}`, "switch-leg /switches/2/reverse", "Did you mean E1?"},
	{"switches", "P05", `{"normal": "B6"}`, "switch-leg /switches/2/normal", ""},
	{"switches", "P05", `{"toe": "B6"}`, "switch-leg /switches/2/toe", "Write B4"},
	{"switches", "P05", `{"normal": "E1", "reverse": "B5"}`, "switch-leg /switches/2/normal", "Swap"},

	{"routes", "X01-X03", `{"switches": ["P01", "P03"]}`, "route-switch /routes/1/switches", "X01-X03 runs over P01 reverse, but the table has it normal. Write (P01)."},
	{"routes", "X01-X03", `{"switches": ["(P01)"]}`, "route-switch /routes/1/switches", "Add P03"},
	{"routes", "S03-S09", `{"switches": ["P03", "P01"]}`, "route-switch /routes/6/switches", "Write (P01)"},
	{"routes", "S03-S09", `{"switches": ["(P01)"]}`, "route-switch /routes/6/switches", "Add P03"},
	{"routes", "X02-X07", `{"switches": ["P05/P07"]}`, "route-switch /routes/4/switches", "Write (P05/P07)"},
	{"routes", "X02-X05", `{"switches": ["P05", "P01"]}`, "route-switch /routes/3/switches", "write [P01]"},
	{"routes", "X02-X05", `{"switches": ["[P05]"]}`, "route-switch /routes/3/switches", "off the path"},
	{"routes", "X01-X03", `{"sections": ["1DG"]}`, "route-section /routes/1/sections", "G7"},
	{"routes", "X01-X03", `{"sections": ["1DG", "G3"]}`, "route-section /routes/1/sections", "G7, not G3"},
	{"routes", "X01-X03", `{"sections": ["G1", "1DG", "G7"]}`, "route-section /routes/1/sections", "does not run through G1"},
	{"routes", "X01-X03", `{"sections": ["1DG", "<P01>G7"]}`, "route-section /routes/1/sections", "G7"},
	{"routes", "X01-X03", `{"to": "X04"}`, "route-path /routes/1/to", "Write X03"},
	{"routes", "X01-X03", `{"to": "S03"}`, "route-path /routes/1/to", "Write X03"},
	{"routes", "X02-X07", `{"from": "X03"}`, "route-path /routes/4/from", "Write X02"},
	{"signals", "S09", `{"section": "B6"}`, "route-path /routes/6/to", "No route leads"},
	{"signals", "S09", `{"direction": "up"}`, "signal-direction /signals/7/direction", "S03-S09"},
	{"signals", "X01", `{"direction": "down"}`, "signal-direction /signals/0/direction", ""},
	{"signals", "X02", `{"direction": "down"}`, "signal-direction /signals/1/direction", ""},
	{"signals", "X04", `{"direction": "down", "offset_m": 150}`, "signal-direction /signals/3/direction", ""},
	{"signals", "X07", `{"direction": "down"}`, "signal-direction /signals/5/direction", ""},
	{"routes", "X01-X03", `{"switches": ["(P01)", "P03", "[(P03)]"]}`, "switch-conflict /routes/1/switches", ""},
	{"routes", "X01-X03", `{"switches": ["(P01)", "P03", "{(P05)}"]}`, "switch-conflict /routes/1/switches", "O3"},
	{"routes", "X01-X03", `{"overlaps": ["O4"]}`, "overlap-signal /routes/1/overlaps", "X03 has O3"},
	{"routes", "X01-X03", `{"aspect": "green"}`, "aspect-green /routes/1/aspect", ""},
	{"routes", "X01-X04", `{"overlaps": null}`, "overlap-unused /overlaps/3/name", ""},

	{"overlaps", "O4", `{"sections": ["G13"]}`, "overlap-not-joined /overlaps/3/sections", "G15"},
	{"overlaps", "O4", `{"signal": "X03"}`, "overlap-signal /overlaps/3/signal", "Write X04"},
	{"overlaps", "O2N", `{"switches": null}`, "overlap-switch /overlaps/0/switches", "Add P05"},
	{"overlaps", "O2R", `{"switches": ["P05/P07"]}`, "overlap-switch /overlaps/1/switches", "Write (P05/P07)"},
	{"overlaps", "O4", `{"switches": ["P07"]}`, "overlap-switch /overlaps/3/switches", "not on the path"},
	{"overlaps", "O3", `{"length_m": 60.01, "switches": null}`, "overlap-switch /overlaps/2/switches", "Add P07"},
	{"overlaps", "O2N", `{"sections": ["5DG", "G13"]}`, "overlap-section /overlaps/0/sections", "G13"},
	{"overlaps", "O3", `{"length_m": 75.01}`, "overlap-length /overlaps/2/length_m", "75 m"},
	{"buffer_stops", "CD3", `{"section": "D2", "offset_m": 149}`, "overlap-buffer-stop /routes/2/overlaps", "CD3"},

	{"balises", "VB02", `{"signal": null}`, "balise-signal /balises/7/signal", ""},
	{"balises", "FB04", `{"signal": "X05"}`, "balise-signal /balises/3/signal", ""},
	{"balises", "VB01", `{"kind": "fixed"}`, "balise-signal /balises/6/signal", ""},
	{"balises", "IB01", `{"announces": true}`, "balise-announces /balises/5/announces", ""},
	{"balises", "IB01", `{"kind": "primary"}`, "primary-twice /balises/5/signal", ""},
	{"balises", "VB02", `{"signal": "X01"}`, "primary-twice /balises/7/signal", ""},
	{"balises", "VB02", `{"offset_m": 157.01}`, "primary-place /balises/7/offset_m", "0.01 m past X02"},
	{"balises", "VB02", `{"section": "D2", "offset_m": 1}`, "primary-place /balises/7/offset_m", "not on the way"},
	{"balises", "VB02", `{"section": "B1", "offset_m": 1}`, "primary-facing-switch /balises/7/offset_m", "P01"},
	{"balises", "IB01", `{"section": "A2", "offset_m": 171}`, "infill-place /balises/5/offset_m", "past VB01"},
	{"balises", "IB01", `{"section": "A2", "offset_m": 170.25}`, "infill-place /balises/5/offset_m", ""},
	{"balises", "IB01", `{"signal": "X04"}`, "infill-primary /balises/5/signal", ""},
	{"balises", "IB01", `{"signal": "X02"}`, "infill-facing-switch /balises/5/offset_m", "P01"},
	{"balises", "VB02", `{"kind": "fixed", "signal": null}`, "primary-missing /signals/1/name", ""},
	{"custom_packets", "", `{"balise": "FB01"}`, "balise-packet /custom_packets/0/balise", ""},

	// (100/3.6)²/(2 × 0.8) is 482.253 m, and IB01 is 445 m from X01.
	{"profile", "", `{"service_deceleration_mps2": 0.8}`, "infill-braking /balises/5/offset_m", "482.26 m"},
	{"profile", "", `{"max_sections_per_detection": 4}`, "detection-size /sections/2/detection", ""},
	{"profile", "", `{"max_balises_per_leu": 2}`, "leu-capacity /balises/7/leu", ""},
	{"profile", "", `{"max_telegrams_per_balise": 9}`, "leu-capacity /balises/6/name", "10 telegrams"},
	{"profile", "", `{"switches_from": "route"}`, "profile-departs /profile/switches_from", ""},
	{"profile", "", `{"infill_overlap": false}`, "profile-departs /profile/infill_overlap", ""},
	{"profile", "", `{"announced_overlap_bit": "authority"}`, "profile-departs /profile/announced_overlap_bit", ""},

	// A row that cannot be read stops the checks behind it.
	{"sections", "B3", `{"length_m": -1}`, "bad-value /sections/4/length_m", "was not evaluated"},
	{"sections", "B3", `{"up": "B44"}`, "unknown-name /sections/4/up", ""},
	{"sections", "B3", `{"name": "B33"}`, "unknown-name /sections/3/up", "B33"},
	{"switches", "P01", `{"reverse": "C11"}`, "unknown-name /switches/0/reverse", ""},
	{"signals", "X01", `{"offset_m": 201}`, "place-off-section /signals/0/offset_m", ""},
	{"overlaps", "O2N", `{"signal": "X22"}`, "unknown-name /overlaps/0/signal", ""},
}

func TestOneSlipGivesOneFinding(t *testing.T) {
	for _, s := range slips {
		t.Run(s.table+" "+s.name+" "+s.change, func(t *testing.T) {
			findings := findingsOf(linetest.Junction(t).Set(s.table, s.name, s.change))
			linetest.Expect(t, findings, s.want)
			if shown := linetest.Show(findings); !strings.Contains(shown, s.says) {
				t.Errorf("want %q in:\n%s", s.says, shown)
			}
		})
	}
}

func TestSeededFaultsOfSeveralRows(t *testing.T) {
	plain := func() draft { return linetest.Junction(t).WithoutMap() }
	for want, d := range map[string]draft{
		"path-without-route /signals/1/name":           plain().Remove("routes", "X02-X05"),
		"detection-split /sections/19/detection":       plain().Add("sections", `{"name": "Z", "id": 1, "length_m": 5, "detection": "1DG"}`),
		"route-equipment /routes/0/sections":           plain().Set("profile", "", `{"max_emergency_buttons": 1}`).Set("platforms", "", `{"emergency_ids": [1, 2]}`),
		"overlap-buffer-stop /buffer_stops/3/offset_m": plain().Add("buffer_stops", `{"name": "CD4", "id": 1, "section": "A2", "offset_m": 198}`),
		"unknown-name /overlaps/0/switches":            plain().Remove("switches", "P07"),
		"primary-other-signal /balises/7/signal": plain().Set("routes", "X01-X02", `{"itc": false}`).
			Add("signals", `{"name": "X20", "id": 1, "section": "B3", "offset_m": 155, "direction": "up"}`).
			Add("routes", `{"name": "X20-X05", "from": "X20", "to": "X05", "switches": ["P05"], "sections": ["5DG", "G5"]}`,
				`{"name": "X20-X07", "from": "X20", "to": "X07", "switches": ["(P05/P07)"], "sections": ["5DG", "7DG", "G11"]}`).
			Add("balises", `{"name": "VB20", "id": 20, "section": "B3", "offset_m": 150, "kind": "primary", "signal": "X20"}`),
	} {
		findings := findingsOf(d)
		if strings.HasPrefix(want, "unknown-name") {
			// The switch is gone from the layout as well as from the table.
			linetest.Expect(t, findings, want, "link-not-returned /sections/18/up")
		} else {
			linetest.Expect(t, findings, want)
		}
	}
}

func TestIndependentProblemsAreAllReported(t *testing.T) {
	d := linetest.Junction(t).Set("sections", "B3", `{"id": 151453697}`).Set("routes", "X01-X02", `{"switches": ["(P01)"]}`).
		Set("balises", "FB01", `{"section": "nowhere"}`).Set("overlaps", "O3", `{"length_m": 500}`).Set("balises", "VB04", `{"offset_m": 1}`)
	linetest.Expect(t, findingsOf(d), "duplicate-id /sections/4/id", "route-switch /routes/0/switches", "unknown-name /balises/0/section",
		"overlap-length /overlaps/2/length_m", "primary-place /balises/9/offset_m")
}

func TestNotationThatIsOffThePath(t *testing.T) {
	d := linetest.Junction(t).Set("routes", "X02-X05", `{"switches": ["{(P03)}", "P07/P05", "[P01]"], "sections": ["G5", "<(P05/P07)>7DG", "5DG"]}`).
		Set("overlaps", "O3", `{"sections": ["7DG", "G11"]}`).Set("routes", "X01-X03", `{"switches": ["(P01)", "P03", "P07"]}`)
	linetest.Expect(t, findingsOf(d))
}

func TestPacketBitsLimit(t *testing.T) {
	// VB02's longest telegram has 202 (48 bits), 203 with two switches (160) and this packet (40 and its bits).
	withBits := func(bits int) finding.List {
		return findingsOf(linetest.Junction(t).Add("custom_packets",
			fmt.Sprintf(`{"balise": "VB02", "kind": "city", "id": 1, "data": "%s", "bits": %d}`, strings.Repeat("A", 140), bits)))
	}
	linetest.Expect(t, withBits(524))
	linetest.Expect(t, withBits(525), "too-many-bits /custom_packets/2/data")
}

func TestTelegramCountLimit(t *testing.T) {
	// VB02 has one red and two proceed telegrams of its own.
	withRoutes := func(extra int) draft {
		d := linetest.Junction(t).Set("balises", "VB01", `{"announces": false}`)
		for i := range extra {
			d.Add("routes", fmt.Sprintf(`{"name": "R%d", "from": "X02", "to": "X05", "switches": ["P05"], "sections": ["5DG", "G5"]}`, i))
		}
		return d
	}
	linetest.Expect(t, errorsOf(withRoutes(248)))
	linetest.Expect(t, errorsOf(withRoutes(249)), "too-many-telegrams /balises/7/signal")
	linetest.Expect(t, errorsOf(withRoutes(249).Set("profile", "", `{"m_mcount": 255}`)))
}

func TestNoDataFromALineReadWithErrors(t *testing.T) {
	line, _ := linetest.Junction(t).Set("balises", "FB02", `{"id": 1}`).Read()
	if data, _, err := compile.Compile(line); data != nil || err != nil {
		t.Errorf("got data %v, error %v", data != nil, err)
	}
}
