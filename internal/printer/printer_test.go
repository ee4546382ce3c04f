package printer

import (
	"encoding/xml"
	"strings"
	"testing"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

func sample() finding.List {
	var findings finding.List
	at := func(cell string) finding.Place { return finding.Place{File: "l.xlsx", Sheet: "S", Cell: cell} }
	findings.Add(rule.AspectGreen, at("A2"), finding.Object{}, text.Same("green"))
	findings.Add(rule.RouteSwitch, at("B10"), finding.Object{}, text.Same("</failure>\x1b[2J\nsecond"))
	findings.Add(rule.RouteSwitch, at("C9"), finding.Object{}, text.Same("first"))
	findings.Skip(rule.RoutePath, at("A3"), finding.Object{Table: "routes", Name: "R"})
	return findings
}

func TestTextIsWorstFirstAndThenByRow(t *testing.T) {
	const want = `l.xlsx S!C9: error route-switch: first
l.xlsx S!B10: error route-switch: </failure> [2J second
l.xlsx S!A2: warning aspect-green: green
not evaluated until the errors are mended: route-path (R)
2 errors, 1 warning, 0 notices
`
	if got := (Printer{}).Text(sample()); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestJUnitIsWellFormedAndCountsWarningsOnlyWhenStrict(t *testing.T) {
	for strict, want := range map[bool]int{false: 1, true: 2} {
		var out strings.Builder
		if err := WriteJUnit(&out, "check", Printer{Strict: strict}.Cases(sample(), rule.In(rule.Interlocking))); err != nil {
			t.Fatal(err)
		}
		var file junitFile
		if err := xml.Unmarshal([]byte(out.String()), &file); err != nil {
			t.Fatal(err)
		}
		if file.Failures != want || file.Suite.Skipped != 1 || file.Tests != len(file.Suite.Cases) || file.Tests <= 3 {
			t.Errorf("strict %v: %+v", strict, file.junitCounts)
		}
		if root, _, _ := strings.Cut(out.String(), "<testsuite "); strings.Contains(root, "skipped") {
			t.Errorf("the JUnit schema has no skipped count on the root: %s", root)
		}
	}
}
