package importer_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/importer"
	"cbtcdata/internal/input"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

func importOver(t *testing.T, source *book, previous []byte, spelling schema.Spelling) (*importer.Result, error) {
	name := filepath.Join(t.TempDir(), map[bool]string{true: "line.json", false: "line.xlsx"}[spelling == schema.JSON])
	if err := os.WriteFile(name, previous, 0o666); err != nil {
		t.Fatal(err)
	}
	return importer.Import([]input.Source{input.Bytes("source.xls", source.bytes())}, input.Source{}, name, spelling)
}

// worked is the junction's import after an engineer has confirmed everything, and added to it.
func worked(t *testing.T) *linetest.Draft {
	d := linetest.Parse(t, importBytes(t, junction(t).bytes()).Data)
	for _, a := range d.Tables["assumptions"] {
		a["confirmed"] = []byte("true")
	}
	return d.Set("line", "", `{"id": 7}`).Set("balises", "VB01", `{"announces": true, "note": "a; b, 50%"}`).Set("overlaps", "X03-O1", `{"length_m": 50}`).
		Add("stop_points", `{"section": "Seg5", "offset_m": 150, "direction": "up", "kind": "service"}`)
}

func messages(result *importer.Result, of *rule.Rule) (all []string) {
	for _, f := range only(result.Findings, of) {
		all = append(all, strings.TrimSpace(f.Where.InFile()+" "+f.Message.En))
	}
	return all
}

func TestTheSameSourceChangesNothing(t *testing.T) {
	previous := worked(t)
	result := must(importOver(t, junction(t), previous.JSON(), schema.JSON))
	same(t, "the line", string(previous.Line().CanonicalJSON()), string(result.Line.CanonicalJSON()))
	same(t, "changes and warnings", nil, append(messages(result, rule.ImportChanged), messages(result, rule.AssumptionOpen)...))
}

func TestARevisionKeepsWhatWasTyped(t *testing.T) {
	source := junction(t).set("应答器表", "VB01", "所处Seg偏移量", "17000").set("应答器表", "FB04", "名称", "FB40")
	source.sheet("应答器表").add("VB05", "16", "14000", "2053", "")
	source.sheet("车档表").rows = source.sheet("车档表").rows[:2]
	result := must(importOver(t, source, worked(t).JSON(), schema.JSON))
	same(t, "changes", []string{
		"应答器表!B8 The source changes FB40 in balises. name: FB04 → FB40.",
		"应答器表!D10 The source changes VB01 in balises. offset_m: 170.25 → 170.",
		"应答器表!A14 The source adds VB05 in balises.",
		"The source no longer has CD3 in buffer_stops.",
	}, messages(result, rule.ImportChanged))
	same(t, "open again", []string{"balises.signal VB05 应答器表!A14", "buffer_stops.direction 车档表!A5, 车档表!A6"}, all(result.Line))
	line := built(t, result).Line
	vb01 := line.Balises[slices.IndexFunc(line.Balises, func(b *schema.Balise) bool { return b.Name == "VB01" })]
	if line.ID != 7 || !vb01.Announces || vb01.Offset != 17000 || vb01.Entry("note").Value.En != "a; b, 50%" || len(line.StopPoints) != 1 || line.Overlaps[2].Length != 5000 {
		t.Errorf("something typed is lost:\n%s", line.CanonicalJSON())
	}
}

func TestWhatWasTypedFollowsARenumberedSegment(t *testing.T) {
	renumbered := asSegmentsHoldIt(linetest.Junction(t)).Line()
	slices.Reverse(renumbered.Sections)
	result := must(importOver(t, segmentBook(renumbered), worked(t).JSON(), schema.JSON))
	if stop := built(t, result).Line.StopPoints[0]; stop.Section.Name != "Seg15" || stop.Section.ID != 151453701 {
		t.Errorf("the stop point is on %s, id %d", stop.Section.Name, stop.Section.ID)
	}
	for _, change := range messages(result, rule.ImportChanged) {
		if !strings.Contains(change, ". name: ") || strings.Contains(change, ";") {
			t.Errorf("besides the names: %s", change)
		}
	}
}

func TestWhatWasTypedDoesNotPassToAnotherSegment(t *testing.T) {
	// Seg17 is the last of its siding. Without it, the two that follow take the indexes 17 and 18.
	shorter := asSegmentsHoldIt(linetest.Junction(t)).WithoutMap().Remove("sections", "D3").Set("sections", "D2", `{"up": null}`).
		Remove("buffer_stops", "CD3").Remove("overlaps", "O4").Set("routes", "X01-X04", `{"overlaps": null}`).Line()
	previous := worked(t).Add("balises", `{"name": "FB99", "id": 99, "section": "Seg17", "offset_m": 1, "kind": "fixed"}`)
	result := must(importOver(t, segmentBook(shorter), previous.JSON(), schema.JSON))
	linetest.Expect(t, result.Findings.Errors(), "unknown-name /balises/9/section")
}

func TestConflictsKeepWhatWasTyped(t *testing.T) {
	previous := worked(t).Set("signals", "X01", `{"offset_m": 190}`).Set("balises", "FB04", `{"accuracy_m": 0.02}`).Remove("balises", "FB01", "FB02").
		Set("balises", "IB01", `{"kind": "fixed", "signal": null}`)
	source := junction(t).set("信号机表", "X01", "所处Seg偏移量", "19600").set("应答器表", "FB02", "所处Seg偏移量", "4200")
	source.sheet("应答器表").rows = slices.Delete(source.sheet("应答器表").rows, 3, 4)
	result := must(importOver(t, source, previous.JSON(), schema.JSON))
	want := []string{
		"FB02 in balises had been deleted from the line, and is back because the source has changed it.",
		"The source no longer has FB04 in balises, so it is removed. This had been typed in it: accuracy_m: (blank) → 0.02.",
		"offset_m of X01 in signals had been changed to 190, and the source has now changed it from 195 to 196. The source's value is taken.",
	}
	// They stay open through the next import too.
	for _, result := range []*importer.Result{result, must(importOver(t, source, result.Data, schema.JSON))} {
		var open, balises []string
		for _, a := range result.Line.OpenAssumptions() {
			open = append(open, a.Statement.En)
		}
		for _, b := range result.Line.Balises[:3] {
			balises = append(balises, b.Name+" "+string(b.Kind))
		}
		same(t, "open", want, open)
		same(t, "balises", []string{"FB02 fixed", "FB03 fixed", "IB01 fixed"}, balises)
		same(t, "X01's offset", 19600, result.Line.Signals[2].Offset)
	}
}

func TestAChangedProposalMustBeConfirmedAgain(t *testing.T) {
	source := junction(t).set("应答器表", "VB03", "所处Seg偏移量", "1000")
	result := must(importOver(t, source, worked(t).JSON(), schema.JSON))
	same(t, "open", []string{"balises.signal VB03 应答器表!F12", "balises.signal VB04 应答器表!F13"}, all(result.Line))
}

func TestSwitchesThatChangeAreDerivedAgain(t *testing.T) {
	previous := worked(t).Set("routes", "X01-X02", `{"switches_derived": false}`).Set("routes", "X02-X05", `{"switches_derived": false}`)
	source := junction(t).set("道岔表", "P05", "联动", none).set("道岔表", "P07", "联动", none)
	routes := must(importOver(t, source, previous.JSON(), schema.JSON)).Line.Routes
	same(t, "derived", "X01-X02 false X02-X05 true", fmt.Sprint(routes[1].Name, " ", routes[1].SwitchesDerived, " ", routes[4].Name, " ", routes[4].SwitchesDerived))
}

func TestAWorkbookKeepsItsOwnSheetsAndColumns(t *testing.T) {
	first := must(importOver(t, junction(t), nil, schema.ChineseWorkbook))
	if again := must(importOver(t, junction(t), first.Data, schema.ChineseWorkbook)); !bytes.Equal(again.Data, first.Data) || again.Copy.Data != nil {
		t.Error("importing the same source again changes the workbook, or copies it")
	}
	file := must(excelize.OpenReader(bytes.NewReader(first.Data)))
	must(file.NewSheet("#会议纪要"))
	for _, cell := range [][3]string{
		{"#会议纪要", "B2", "已与厂家核对"}, {"信号机", "Z1", "现场复测"}, {"信号机", "Z2", "偏差 3 cm"}, {"信号机", "A12", "注：以上里程待复测。"}, {"导入假定", "C2", "是"},
	} {
		if err := file.SetCellStr(cell[0], cell[1], cell[2]); err != nil {
			t.Fatal(err)
		}
	}
	edited := must(file.WriteToBuffer()).Bytes()
	result := must(importOver(t, junction(t), edited, schema.ChineseWorkbook))
	line := built(t, result).Line
	same(t, "the note", "现场复测: 偏差 3 cm", line.Signals[0].Entry("note").Value.En)
	same(t, "the sheet", "已与厂家核对", must(must(excelize.OpenReader(bytes.NewReader(result.Data))).GetCellValue("#会议纪要", "B2")))
	same(t, "confirmed", 1, len(line.Assumptions)-len(line.OpenAssumptions()))
	linetest.Expect(t, only(result.Findings, rule.ImportNotKept), "import-not-kept 信号机!A12")
	if !bytes.Equal(result.Copy.Data, edited) || filepath.Base(result.Copy.Name) != "line.before-import-1.xlsx" {
		t.Errorf("the copy is %q", result.Copy.Name)
	}
}

func TestALineThatCannotBeMergedIsLeftAlone(t *testing.T) {
	if _, err := importOver(t, junction(t), linetest.Junction(t).JSON(), schema.JSON); err == nil || !strings.Contains(err.Error(), "no record of an import") {
		t.Errorf("over a typed line: %v", err)
	}
	for want, previous := range map[string]*linetest.Draft{
		"bad-value /signals/2/offset_m": worked(t).Set("signals", "X01", `{"offset_m": "far"}`),
		"bad-value /imported/0/values":  worked(t).Set("imported", "", `{"values": "colour=red"}`),
	} {
		result := must(importOver(t, junction(t), previous.JSON(), schema.JSON))
		if linetest.Expect(t, result.Findings, want); result.Data != nil {
			t.Errorf("%s: the line is replaced", want)
		}
	}
}
