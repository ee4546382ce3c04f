package schema_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

func supplied(t *testing.T, name string) draft {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".json")
	if err != nil {
		t.Fatal(err)
	}
	return linetest.Parse(t, data)
}

func listed[T any](list []T, describe func(T) string) string {
	described := make([]string, len(list))
	for i, item := range list {
		described[i] = describe(item)
	}
	return strings.Join(described, ", ")
}

func TestChainageAsSupplied(t *testing.T) {
	for name, want := range map[string]string{
		"two-prefixes":      "A + 395 m (AK1+395), B + 495 m (BK0+295)",
		"long-kilometre":    "A + 395 m (K1+395), B + 605 m (K1+1005)",
		"track-from-prefix": "A + 395 m (YDK1+395), E + 290 m (YDK1+740), F + 187 m (ZDK1+660)",
	} {
		d := supplied(t, name)
		linetest.Expect(t, checked(d))
		for _, line := range []*schema.Line{d.Line(), linetest.Parse(t, d.Line().CanonicalJSON()).Line()} {
			expectText(t, listed(line.Signals, func(s *schema.Signal) string { return s.Describe() }), want)
		}
	}
}

func TestPrefixesAndOverlongMetresPickASideOfABreak(t *testing.T) {
	returning := func() draft { // AK, then BK, then AK again
		return supplied(t, "two-prefixes").Set("sections", "C", `{"end": "AK3+200"}`).Add("chain_breaks", `{"back": "BK1+500", "ahead": "AK3+000"}`)
	}
	for _, test := range []struct {
		line           draft
		chainage, want string
	}{
		{supplied(t, "two-prefixes"), "BK1+380", "C + 1080 m (BK1+380)"},
		{supplied(t, "two-prefixes"), "AK1+650", "chainage /balises/0/chainage"},
		{supplied(t, "two-prefixes"), "K1+380", "chainage /balises/0/chainage"},
		{returning(), "AK3+100", "C + 1300 m (AK3+100)"},
		{supplied(t, "long-kilometre"), "K1+1015", "C + 5 m (K1+1015)"},
		{supplied(t, "long-kilometre"), "K2+015", "C + 25 m (K2+015)"},
		{supplied(t, "long-kilometre"), "K1+1025", "chainage /balises/0/chainage"},
		{supplied(t, "long-kilometre"), "K0+1380", "chainage /balises/0/chainage"},
		{supplied(t, "long-kilometre"), "ZDK1+380", "A + 380 m (K1+380)"},
		{supplied(t, "two-prefixes"), "ZDK1+380", "chainage-prefix /balises/0/chainage"},
	} {
		line, findings := test.line.Set("balises", "V1", fmt.Sprintf(`{"chainage": %q}`, test.chainage)).Read()
		if strings.Contains(test.want, "/") {
			linetest.Expect(t, findings, test.want)
		} else if linetest.Expect(t, findings); len(findings) == 0 {
			expectText(t, line.Balises[0].Describe(), test.want)
		}
	}
}

func TestChainageThatWouldGiveWrongDistances(t *testing.T) {
	breakOf := func(cells string) draft { return supplied(t, "track-from-prefix").Set("chain_breaks", "", cells) }
	for _, test := range []struct {
		line draft
		want []string
	}{
		{supplied(t, "prefix-of-other-track"), []string{"chainage-prefix /balises/0/chainage"}},
		{supplied(t, "prefix-changes"), []string{"prefix-changes /sections/1/end"}},
		{supplied(t, "prefix-changes").Set("sections", "B", `{"end": "AK2+300"}`).Set("signals", "X3", `{"chainage": "AK2+295"}`), []string{"prefix-changes /sections/1/end"}},
		{supplied(t, "chain-break-off-track"), []string{"chain-break-off-track /chain_breaks/0/back"}},
		{breakOf(`{"back": "ZDK1+610", "ahead": "ZDK1+600"}`), []string{"chainage-prefix /chain_breaks/0/back"}},
		{breakOf(`{"track": null, "kind": "长链", "length_m": 10, "long_m": 10, "short_m": 0}`), nil},
		{breakOf(`{"kind": "short"}`), []string{"chainage /chain_breaks/0/kind"}},
		{breakOf(`{"length_m": 100}`), []string{"chainage /chain_breaks/0/length_m"}},
		{breakOf(`{"short_m": 10}`), []string{"chainage /chain_breaks/0/short_m"}},
	} {
		linetest.Expect(t, checked(test.line), test.want...)
	}
}

func describeRoute(r *schema.Route) string {
	to := "the end"
	if r.To != nil {
		to = r.To.Name
	} else if r.ToBufferStop != nil {
		to = r.ToBufferStop.Name
	}
	return fmt.Sprintf("%s: %s %s to %s", r.Name, r.Kind, r.From.Name, to)
}

func TestRoutesNeedNoNameOrExit(t *testing.T) {
	junction := linetest.Junction(t)
	want := listed(junction.Line().Routes, describeRoute)
	for _, row := range junction.Tables["routes"] {
		delete(row, "name")
		delete(row, "to")
	}
	expectText(t, listed(junction.Line().Routes, describeRoute), want)

	toStop := supplied(t, "route-to-buffer-stop")
	expectText(t, listed(toStop.Line().Routes, describeRoute), "X1-X3: train X1 to X3, X1-X5: train X1 to CD5")
	toStop.Set("routes", "X1-X5", `{"name": null, "to": null}`)
	expectText(t, listed(toStop.Line().Routes, describeRoute), "X1-CD5: train X1 to CD5, X1-X3: train X1 to X3")
	toStop.Remove("buffer_stops", "CD5")
	expectText(t, listed(toStop.Line().Routes, describeRoute), "X1-5G: train X1 to the end, X1-X3: train X1 to X3")
	linetest.Expect(t, checked(toStop))
}

func TestButtonsGiveTheEntrySignalAndTheKind(t *testing.T) {
	for cells, want := range map[string]string{
		`"buttons": ["X1LA", "X5LA"]`:               "X1-X3_2: train X1 to X3",
		`"buttons": ["X1DA", "X3DA"]`:               "X1-X3_2: shunt X1 to X3",
		`"buttons": ["X1A"], "from": "X1"`:          "X1-X3_2: shunt X1 to X3",
		`"buttons": ["X1YA"]`:                       "X1-X3_2: calling_on X1 to X3",
		`"buttons": ["X1LA"], "kind": "引导"`:         "X1-X3_2: calling_on X1 to X3",
		`"buttons": ["X1DA"], "kind": "train"`:      "bad-value /routes/2/kind",
		`"buttons": ["X3LA", "X1LA"], "from": "X1"`: "bad-value /routes/2/buttons",
		`"buttons": ["X1"]`:                         "bad-value /routes/2/buttons",
		`"buttons": ["X1"], "from": "X1"`:           "cell-doubtful /routes/2/buttons",
		`"buttons": ["X1DA X3LA"]`:                  "X1-X3_2: shunt X1 to X3",
		`"buttons": ["X9LA"]`:                       "unknown-name /routes/2/buttons",
		`"itc": false`:                              "missing-key /routes/2/from",
	} {
		line, findings := supplied(t, "no-ids").Add("routes", `{"switches": ["1"], "sections": ["3G", "1DG"], `+cells+`}`).Read()
		if strings.Contains(want, "/") {
			linetest.Expect(t, findings, want)
		} else if second := line.Routes[1]; describeRoute(second) != want || second.ITC != (second.Kind == schema.TrainRoute) {
			t.Errorf("%s gives %s, ITC %t", cells, describeRoute(second), second.ITC)
		}
	}
}

func TestNotationAndAspectsAsDrawn(t *testing.T) {
	route := func(cells string) *schema.Route {
		return linetest.Junction(t).WithoutMap().Set("signals", "X02", `{"name": "XⅡ"}`).Set("balises", "VB02", `{"signal": "XII"}`).
			Remove("overlaps", "O2N", "O2R").Remove("routes", "X02-X05", "X02-X07").
			Set("routes", "X01-X02", `{"to": "XII", "overlaps": null, `+cells+`}`).Line().Routes[1]
	}
	expectText(t, route(`"switches": ["[P05/P07](P03)P01"]`).Entry("switches").Value.En, "[P05/P07], (P03), P01")
	for typed, want := range map[string]string{"U、U": "[double_yellow]", "UU或L": "[green double_yellow]", "HB": "[red_white]", "绿黄 或 b": "[green_yellow white]"} {
		expectText(t, fmt.Sprint(route(fmt.Sprintf(`"aspect": %q`, typed)).Aspect.Each()), want)
	}
}

func TestAdviceKeepsTheMeaning(t *testing.T) {
	for _, test := range []struct {
		line       draft
		says, omit string
	}{
		{supplied(t, "section-name-reversed"), "Did you mean 3-5DG?", "1-7DG"},
		{supplied(t, "no-ids").Set("routes", "X1-X3", `{"to": "X11"}`), "no signal named X11", "mean X1?"},
		{supplied(t, "track-from-prefix").Set("signals", "X5", `{"track": "中线"}`), "右线, 左线", "Did you mean"},
		{supplied(t, "no-ids").Set("signals", "X1", `{"offset_cm": 5}`), "offset_cm", "Did you mean"},
		{supplied(t, "radius-zero").Set("gradients", "A", `{"from_km": 1}`), "from_km", "Did you mean"},
		{supplied(t, "radius-zero").Set("gradients", "A", `{"to_chainge": 1}`), "Did you mean to_chainage?", "to_m"},
	} {
		_, findings := test.line.Read()
		if shown := linetest.Show(findings); len(findings) != 1 || !strings.Contains(shown, test.says) || strings.Contains(shown, test.omit) {
			t.Errorf("want %q and not %q in %s", test.says, test.omit, shown)
		}
	}
}

func TestOnlyTheMapNeedsIDs(t *testing.T) {
	linetest.Expect(t, checked(supplied(t, "no-ids").Set("signals", "X1", `{"id": null}`).Set("signals", "X3", `{"id": null}`)))
	linetest.Expect(t, checked(supplied(t, "no-ids").Set("signals", "X3", `{"id": 1}`)), "duplicate-id /signals/1/id")
	findings := checked(supplied(t, "radius-zero").Set("signals", "X1", `{"id": null}`).Set("signals", "X3", `{"id": null}`))
	linetest.Expect(t, findings, "missing-key /signals/0/id")
	expectText(t, strings.Join(findings[0].Paste, " "), `{"name": "X1", "id": 4}, {"name": "X3", "id": 5}`)
}

func TestProfilesAsSupplied(t *testing.T) {
	linetest.Expect(t, checked(supplied(t, "gradient-1cm-joint")))
	if d := supplied(t, "radius-zero"); len(checked(d)) > 0 || len(d.Line().Curves) > 0 {
		t.Error("a radius of 0 is not straight track")
	}
	for _, test := range []struct{ rows, want string }{
		{`"section": "R1", "from_m": 20, "length_m": 30`, "R1 20-50"},
		{`"section": "R1", "to_m": 50, "length_m": 30`, "R1 20-50"},
		{`"from_chainage": "YK1+290", "length_m": 30`, "R3 90-120"}, // over the short chain
		{`"to_chainage": "YK1+210", "length_m": 30`, "R2 210-230, R3 0-10"},
		{`"track": "F", "from_chainage": 10, "length_m": 30`, "F1 60-90"},
		{`"section": "R1", "to_m": 50; "section": "R1", "from_m": 50.01, "to_m": 60; "section": "R1", "from_m": 60.02`, "R1 0-50, R1 50-60, R1 60.02-220"},
		{`"track": "F", "from_chainage": 10, "to_chainage": 20; "track": "F", "from_chainage": 20.01, "to_chainage": 30`, "F1 70-80, F1 80-90"},
		{`"section": "R2"; "from_chainage": "YK1+200.01", "to_chainage": "YK1+250"`, "R2 0-230, R3 0-50"},
		{`"section": "R1", "from_m": 200, "length_m": 30`, "place-off-section /tunnels/0/length_m"},
		{`"from_chainage": "YK1+390", "length_m": 30`, "place-off-section /tunnels/0/length_m"},
		{`"from_chainage": "YK1+290", "to_chainage": "YK1+340", "length_m": 50`, "length-chainage /tunnels/0/length_m"},
	} {
		d := chainedLine(t)
		for cells := range strings.SplitSeq(test.rows, "; ") {
			d.Add("tunnels", "{"+cells+"}")
		}
		if !strings.Contains(test.want, "/") {
			expectText(t, listed(d.Line().Tunnels, func(z *schema.Zone) string { return describeSpan(z.Span) }), test.want)
			continue
		}
		d.Tables["line"] = linetest.Junction(t).Tables["line"]
		for _, row := range d.Tables["sections"] {
			row["running"] = []byte(`"up"`)
		}
		_, findings := d.Read()
		linetest.Expect(t, findings, test.want)
	}
}

func describeSpan(s schema.Span) string {
	return fmt.Sprintf("%s %s-%s", s.Section.Name, s.From.Metres(), s.To.Metres())
}

func TestDefaultsFillAndTheLowestSpeedHolds(t *testing.T) {
	d := supplied(t, "radius-zero").Set("line", "", `{"default_speed_kmh": 70, "default_permille": -1.5}`).Set("profile", "", `{"speed_overlap": "lowest"}`).
		Remove("speed_limits", "A", "B").Remove("gradients", "F").Add("speed_limits",
		`{"section": "A", "from_m": 50, "to_m": 300, "speed_kmh": 60}`, `{"section": "A", "from_m": 100, "to_m": 150, "speed_kmh": 0}`,
		`{"section": "A", "from_m": 120, "to_m": 350, "speed_kmh": 65}`, `{"section": "A", "from_m": 140, "to_m": 200, "speed_kmh": 40}`)
	findings := checked(d)
	linetest.Expect(t, findings, "default-filled /line/default_speed_kmh", "default-filled /line/default_permille")
	if shown := linetest.Show(findings); !strings.Contains(shown, "70 fills 120 m") || !strings.Contains(shown, "-1.5 fills 200 m") {
		t.Error(shown)
	}
	line := d.Line()
	expectText(t, listed(line.SpeedLimits[:8], func(s *schema.SpeedLimit) string { return fmt.Sprint(describeSpan(s.Span), " at ", s.Speed) }),
		"A 0-50 at 70, A 50-100 at 60, A 100-150 at 0, A 150-200 at 40, A 200-300 at 60, A 300-350 at 65, A 350-400 at 70, B 0-20 at 70")
	expectText(t, line.Gradients[5].Permille.String(), "-1.5")
}
