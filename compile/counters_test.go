package compile_test

import (
	"os"
	"strings"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

func caseFile(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/cases/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func caseLine(t *testing.T, name string) draft { return linetest.Parse(t, caseFile(t, name+".json")) }

// expectOne wants exactly one finding, with these words in its message or among its related cells.
func expectOne(t *testing.T, findings finding.List, want string, says ...string) {
	t.Helper()
	linetest.Expect(t, findings, want)
	var shown strings.Builder
	for _, f := range findings {
		if !f.Skipped {
			shown.WriteString(f.Message.En)
			for _, cell := range f.Related {
				shown.WriteString(" " + cell.InFile())
			}
		}
	}
	for _, words := range says {
		if !strings.Contains(shown.String(), words) {
			t.Errorf("want %q in: %s", words, &shown)
		}
	}
}

func TestSignalPastItsCounter(t *testing.T) {
	for _, name := range []string{"signal-past-counter", "signal-past-counter-as-advised"} {
		expectOne(t, findingsOf(caseLine(t, name)), "signal-past-counter /signals/0/offset_m", "0.5 m in rear", "299.5 m past the red signal")
	}
	inside := caseLine(t, "signal-past-counter").Set("signals", "X1", `{"inside_route": true}`)
	linetest.Expect(t, findingsOf(inside))
	expectTelegrams(t, inside, "V1", "// 1 0 2000 0", "X1-X3// 2 0 62000 0")

	outside := caseLine(t, "signal-past-counter-as-advised").Set("signals", "X1", `{"inside_route": false}`)
	expectOne(t, findingsOf(outside), "signal-far-from-counter /signals/0/offset_m", "299.5 m")
	expectTelegrams(t, outside, "V1", "// 1 0 32000 0", "X1-X3// 2 0 62000 0")
}

func TestWhereASignalIsJustPastACounter(t *testing.T) {
	const past, far = "signal-past-counter /signals/0/offset_m", "signal-far-from-counter /signals/0/offset_m"
	line := func() draft { return caseLine(t, "signal-past-counter-as-advised") }
	at := func(offset string) draft { return line().Set("signals", "X1", `{"offset_m": `+offset+`}`) }
	linetest.Expect(t, findingsOf(at("10")), past)
	linetest.Expect(t, findingsOf(at("10.01")), far)
	linetest.Expect(t, findingsOf(at("5.99").Set("sections", "B", `{"length_m": 12}`)), past)
	linetest.Expect(t, findingsOf(at("6").Set("sections", "B", `{"length_m": 12}`)))
	// With no route, its red telegram still overruns it.
	linetest.Expect(t, errorsOf(line().Remove("routes", "X1-X3")))
	if ids := findingsOf(line().Remove("routes", "X1-X3")).IDs(); len(ids) != 2 || ids[1] != "signal-far-from-counter" {
		t.Errorf("got %v", ids)
	}

	// The counter is two track sections back.
	split := line().Set("sections", "A", `{"up": "A2"}`).Set("sections", "B", `{"down": "A2"}`).
		Add("sections", `{"name": "A2", "id": 9, "length_m": 4, "down": "A", "up": "B", "detection": "BG"}`)
	expectOne(t, findingsOf(split), past, "4.5 m past the axle counter between AG and BG")

	exit := at("299").Set("signals", "X3", `{"section": "D", "offset_m": 1}`)
	expectOne(t, findingsOf(exit), "signal-past-counter /signals/1/offset_m", "299 m past")
	down := linetest.Junction(t).Set("signals", "S03", `{"section": "C2", "offset_m": 34}`)
	expectOne(t, findingsOf(down), "signal-past-counter /signals/6/offset_m", "1 m past the axle counter between G7 and 1DG")
}

func TestSignalFarFromItsCounter(t *testing.T) {
	line := func() draft { return caseLine(t, "signal-far-from-counter") }
	expectOne(t, findingsOf(line()), "signal-far-from-counter /signals/1/offset_m", "200 m beyond")
	linetest.Expect(t, findingsOf(line().Set("profile", "", `{"max_signal_to_counter_m": 200}`)))
	linetest.Expect(t, findingsOf(line().Add("buffer_stops", `{"name": "CD", "id": 1, "section": "E", "offset_m": 150}`)))
}

func TestTwoObjectsAtOnePoint(t *testing.T) {
	expectOne(t, findingsOf(caseLine(t, "same-place")), "same-place /balises/1/offset_m", "/balises/0/offset_m")
	junction := func() draft { return linetest.Junction(t).WithoutMap() }
	for _, other := range []string{`{"section": "B1", "offset_m": 12}`, `{"section": "B2", "offset_m": 0}`} {
		atTip := junction().Set("balises", "FB81", `{"section": "C1", "offset_m": 0}`).Set("balises", "FB04", other)
		linetest.Expect(t, findingsOf(atTip), "same-place /balises/4/offset_m")
	}
	atJoint := junction().Set("balises", "FB81", `{"section": "B5", "offset_m": 40}`).Set("balises", "FB04", `{"offset_m": 0}`)
	linetest.Expect(t, findingsOf(atJoint), "same-place /balises/4/offset_m")

	twin := func(direction string) draft {
		return junction().Add("signals", `{"name": "Y", "id": 1, "section": "B6", "offset_m": 790, "direction": "`+direction+`"}`)
	}
	linetest.Expect(t, findingsOf(twin("up")), "same-place /signals/8/offset_m")
	if ids := strings.Join(findingsOf(twin("down")).IDs(), " "); strings.Contains(ids, "same-place") {
		t.Errorf("signals back to back give %s", ids)
	}
}

func TestOnlyTrainRoutesGetTelegrams(t *testing.T) {
	line, _, err := schema.Read("calling-on.xlsx", caseFile(t, "calling-on.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	data, findings, err := compile.Compile(line)
	if err != nil || data == nil {
		t.Fatalf("%v\n%s", err, linetest.Show(findings))
	}
	// The shunt row is all that runs to X5.
	expectOne(t, findings, "path-without-route 信号机!A2", "X1 to X5")
	var routes []string
	for _, made := range data.Telegrams {
		if made.Kind == schema.Proceed {
			routes = append(routes, made.Route.Name)
		}
	}
	if len(routes) != 1 || routes[0] != "X1-X3" {
		t.Errorf("proceed for %q", routes)
	}
}

func TestOtherKindsOfRouteDrawNoFalseFindings(t *testing.T) {
	d := linetest.Junction(t).Add("routes",
		`{"name": "short", "kind": "calling_on", "from": "X01", "to": "X02", "switches": ["P01"], "sections": ["1DG"]}`,
		`{"name": "twin", "kind": "calling_on", "from": "X01", "to": "X02", "switches": ["P01"], "sections": ["1DG", "G3"]}`,
		`{"name": "opposing", "kind": "shunt", "from": "X01", "to": "S03", "switches": ["(P01)", "P03"], "sections": ["1DG"]}`)
	linetest.Expect(t, findingsOf(d))
	if got, want := drafted(t, d), drafted(t, linetest.Junction(t)); len(got) != len(want) {
		t.Errorf("the draft has %q", got)
	}
	expectOne(t, findingsOf(d.Set("routes", "twin", `{"kind": null}`)), "route-same-path /routes/8/name", "X01-X02")
	linetest.Expect(t, findingsOf(d.Set("routes", "twin", `{"itc": false}`)))
}

func TestShuntingOrCallingOnAspectOnATrainRoute(t *testing.T) {
	for aspect, kind := range map[string]string{"B": "shunt", "A": "shunt", "HU": "calling_on", "HB": "calling_on", "U或HU": "calling_on"} {
		d := linetest.Junction(t).Add("routes", `{"name": "R", "from": "X01", "to": "X02", "switches": ["P01"], "sections": ["1DG"], "aspect": "`+aspect+`"}`)
		expectOne(t, findingsOf(d), "route-aspect /routes/7/aspect", "the kind "+kind)
		linetest.Expect(t, findingsOf(d.Set("routes", "R", `{"kind": "`+kind+`"}`)))
	}
}

// Each of these is a slip in the layout, which the plain mend of the table would turn into a longer authority.
func TestAdviceSaysWhatItLengthens(t *testing.T) {
	line := func(x1 string) draft { return caseLine(t, "signal-past-counter").Set("signals", "X1", x1) }
	const right = `{"section": "A", "offset_m": 399}`
	overlap := func(row string) draft {
		return line(right).Add("overlaps", row).Set("routes", "X1-X3", `{"overlaps": ["O"]}`)
	}
	expectOne(t, findingsOf(line(`{"offset_m": 299}`)), "route-section /routes/0/sections",
		"Delete it", "lengthens the authority by 300 m when X1 is at red", "the place of X1", "/signals/0/offset_m")
	expectOne(t, findingsOf(line(right).Set("signals", "X3", `{"section": "D"}`)), "route-section /routes/0/sections",
		"Add it", "lengthens the authority by 300 m", "/signals/1/offset_m")
	expectOne(t, findingsOf(overlap(`{"name": "O", "signal": "X3", "sections": ["DG"], "length_m": 330}`)), "overlap-length /overlaps/0/length_m",
		"lengthens the authority by 30 m", "/sections/3/length_m")
	expectOne(t, findingsOf(overlap(`{"name": "O", "signal": "X3", "sections": ["CG"]}`)), "overlap-not-joined /overlaps/0/sections",
		"by up to 301 m beyond X3", "/signals/1/offset_m")
	expectOne(t, findingsOf(overlap(`{"name": "O", "signal": "X3", "sections": ["CG", "DG"]}`)), "overlap-section /overlaps/0/sections",
		"starts 300 m further on", "/signals/1/offset_m")
	stopped := overlap(`{"name": "O", "signal": "X3", "sections": ["DG"]}`).Add("buffer_stops", `{"name": "CD", "id": 1, "section": "C", "offset_m": 299.5}`)
	expectOne(t, findingsOf(stopped), "overlap-buffer-stop /routes/0/overlaps", "by up to 300.5 m", "/buffer_stops/0/offset_m")
	expectOne(t, findingsOf(line(`{"section": "A", "offset_m": 360}`)), "primary-place /balises/0/offset_m", "by at least 20 m", "/signals/0/offset_m")
}
