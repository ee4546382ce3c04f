package plot

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"cbtcdata/internal/linegen"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
)

func TestSheetsHaveEveryNameAndSayWhereTheyContinue(t *testing.T) {
	line, _, err := schema.Read("line.json", linegen.Metro(linegen.Options{Stations: 6}))
	if err != nil {
		t.Fatal(err)
	}
	drawing := schematic.Lay(line)
	// A column of names far taller than a sheet, as a great depot would give.
	for i := range 100 {
		at := schematic.Point{X: drawing.Bounds.Min.X + stepX + 10*i, Y: drawing.Bounds.Max.Y + 25*(i+1)}
		drawing.Shapes = append(drawing.Shapes, schematic.Shape{Form: schematic.Label, Points: []schematic.Point{at}, Text: fmt.Sprintf("<%d>", i), Size: 12, Room: 60})
	}
	drawing.Bounds.Max.Y += 2520
	file, err := Sheets(drawing, paper.English, "the footer", "test")
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(string(file), "/MediaBox [0 0 1190.55 841.89]") {
		t.Error("the sheets are not A3")
	}
	sheets := pdftest.Pages(t, file)
	all := strings.Join(sheets, "")
	for _, s := range drawing.Shapes {
		if s.Form == schematic.Label && !strings.Contains(pdftest.Squeeze(all), pdftest.Squeeze(s.Text)) {
			t.Errorf("no sheet has %q", s.Text)
		}
	}
	for i, sheet := range sheets {
		pdftest.Expect(t, sheet, fmt.Sprintf("Sheet %d / %d", i+1, len(sheets)), "the footer", "continue")
	}
	pdftest.Expect(t, all, "↓ continues in part", "↑ continued from part")
	for _, match := range regexp.MustCompile(`part (\d+), sheet (\d+)`).FindAllStringSubmatch(all, -1) {
		var sheet int
		if _, err := fmt.Sscan(match[2], &sheet); err != nil || !regexp.MustCompile(`Part `+match[1]+`\b`).MatchString(sheets[sheet-1]) {
			t.Errorf("%q leads nowhere", match[0])
		}
	}
}
