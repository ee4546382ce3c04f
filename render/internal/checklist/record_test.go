package checklist

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/recordtest"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/record"
)

const lineSheet, headingRow, textFormat = "全线 Whole line", 3, 49

func TestRecordLayout(t *testing.T) {
	issued := must(planOf(t, linetest.Junction(t)).record())
	e := recordtest.Open(issued)
	want := []string{
		"封面 Cover", "签署页 Sign-off", "修订页 Revisions", "测试信息 Details", lineSheet,
		"现场用例 Site", "文件审查 Papers", "数据遍历 Walk-through", "测量 Survey", "需求矩阵 Matrix", record.IndexSheet,
	}
	if got := e.GetSheetList(); !slices.Equal(got, want) {
		t.Fatalf("the sheets are %q", got)
	}
	printed := map[string]string{}
	for _, row := range must(e.GetRows(lineSheet))[headingRow:] {
		printed[row[1]+row[5]+row[6]+row[7]+row[10]] = row[11]
	}
	for _, want := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		if printed[want["balise"]+want["route"]+want["next_route"]+want["overlap"]+want["user"]] != want["shaped"] {
			t.Errorf("no row has %s %s %s", want["balise"], want["kind"], want["route"])
		}
	}
	if choices := must(e.GetDataValidations(lineSheet)); len(choices) != 1 || choices[0].Sqref != "N4:N38" || !strings.Contains(choices[0].Formula1, "OK,NOK,N/A") {
		t.Errorf("the drop-downs are %+v", choices)
	}
	if panes := must(e.GetPanes(lineSheet)); !panes.Freeze || panes.YSplit != headingRow {
		t.Errorf("the panes are %+v", panes)
	}
	if style := must(e.GetStyle(must(e.GetCellStyle(lineSheet, "M4")))); style.NumFmt != textFormat {
		t.Errorf("the cell to paste into has format %d", style.NumFmt)
	}
	if layout := must(e.GetPageLayout(lineSheet)); *layout.Orientation != "landscape" || *layout.FitToWidth != 1 || !*must(e.GetSheetProps(lineSheet)).FitToPage {
		t.Errorf("the page layout is %+v", layout)
	}
	for _, sheet := range must(xlsx.Read(issued)) {
		if sheet.Hidden != (sheet.Name == record.IndexSheet) {
			t.Errorf("%s: hidden is %t", sheet.Name, sheet.Hidden)
		}
	}
}

func TestUntouched(t *testing.T) {
	fresh := must(planOf(t, linetest.Junction(t)).record())
	e := recordtest.Open(fresh)
	e.Set(lineSheet, "N4", "OK")
	if !record.Untouched(fresh) || record.Untouched(e.Bytes()) || record.Untouched(fresh[:len(fresh)/2]) || record.Untouched(nil) {
		t.Error("only the fresh record is untouched")
	}
}
