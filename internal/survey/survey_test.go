package survey

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/simplifiedchinese"

	"cbtcdata/internal/xlsx/xlstest"
)

// shown has a line for each row and each finding.
func shown(t *testing.T, name string, data []byte) string {
	t.Helper()
	table, err := Read(name, data)
	if err != nil {
		return err.Error()
	}
	var lines []string
	for _, r := range table.Rows {
		lines = append(lines, fmt.Sprintf("%s|%s|%s|%d|%s", r.Area, r.Name.Text, r.From.Text, r.Distance, r.Chainage.Text))
	}
	for _, f := range table.Findings {
		lines = append(lines, strings.TrimSpace(f.Rule.ID+" "+f.Where.InFile()))
	}
	return fmt.Sprintf("%s; %d blank", strings.Join(lines, ", "), table.Blank)
}

func TestReadingText(t *testing.T) {
	gb, _ := simplifiedchinese.GB18030.NewEncoder().String("名称,实测里程\n应答器甲,K1+005\n")
	const plain = "name,from,distance_m\n"
	for typed, want := range map[string]string{
		plain + "A,B,1.235\nC,D,\nE,F,/\nG,H,１２ cm\n":                        "|A|B|124|, |G|H|12|; 2 blank",
		"某线定测成果\n\n序号;联锁区;名 称;参照物;实测距离（mm）;备注\n1;JZ;A;B;1500;好\n":            "JZ|A|B|150|; 0 blank",
		"名称 name\t实测里程 Chainage/km\nA\t1.5\nB\tK2+003\nname\tchainage\nC\t7": "|A||0|1500, |B||0|K2+003, |C||0|7; 0 blank",
		"name,from,distance_m,chainage\nA,B,,K1+000\n":                       "|A||0|K1+000; 0 blank",
		gb:                               "|应答器甲||0|K1+005, encoding-assumed; 0 blank",
		plain:                            "survey-empty; 0 blank",
		plain + `A,B,"1,234.5"`:          "|A|B|123450|; 0 blank",
		plain + `A,B,"1,234"`:            "survey-value C2; 0 blank",
		plain + "A,B,1.225E+01":          "|A|B|1225|; 0 blank",
		plain + "A,B,-3\n":               "survey-value C2; 0 blank",
		plain + "A,B,\"1,5\"":            "survey-value C2; 0 blank",
		plain + "A,B,1,5":                "survey-value D2; 0 blank",
		plain + "A,B,3 ft\n":             "survey-value C2; 0 blank",
		plain + "A,B,#REF!\n":            "survey-value C2; 0 blank",
		plain + ",B,3\nA,,3\n":           "survey-value A2, survey-value B3; 0 blank",
		"name,from,distance (ft)\nA,B,3": "survey-value C1; 0 blank",
		"name,distance_m\nA,3":           "survey-value B1; 0 blank",
		"name,chainage,实测里程\nA,3,4":      "survey-value C1; 0 blank",
		"name,from,distance_m,chainag\nA,B,3,K1+000": "survey-value D1; 0 blank",
		"名称,里程\nA,K1+000":                            "s.csv is no survey",
	} {
		if got := shown(t, "s.csv", []byte(typed)); !strings.HasPrefix(got, want) {
			t.Errorf("%q\ngot  %s\nwant %s", typed, got, want)
		}
	}
}

func TestReadingWorkbooks(t *testing.T) {
	old := xlstest.Book(xlstest.Sheet{Name: "说明", Rows: [][]string{{"全站仪"}}},
		xlstest.Sheet{Name: "右线", Rows: [][]string{{"名称", "参照物", "实测距离"}, {"3", "B", "2.5"}, {"A", "B", "约 3"}}})
	if got, want := shown(t, "s.xls", old), "|3|B|250|, survey-value 右线!C3, survey-unread; 0 blank"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}

	book := excelize.NewFile()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(book.SetSheetRow("Sheet1", "A1", &[]string{"name", "chainage"}))
	must(book.SetCellStr("Sheet1", "A2", "Down line"))
	must(book.MergeCell("Sheet1", "A2", "B2"))
	for i, style := range []excelize.Style{{CustomNumFmt: new(`"YK"0"+"000.00`)}, {Font: &excelize.Font{Strike: true}}, {NumFmt: 14}} {
		id, err := book.NewStyle(&style)
		must(err)
		cell := fmt.Sprint("B", i+3)
		must(book.SetCellStr("Sheet1", fmt.Sprint("A", i+3), "A"))
		must(book.SetCellFloat("Sheet1", cell, 12005.5, 2, 64))
		must(book.SetCellStyle("Sheet1", cell, cell, id))
	}
	data, err := book.WriteToBuffer()
	must(err)
	if got, want := shown(t, "s.xlsx", data.Bytes()), "|A||0|YK12+5.5, survey-value Sheet1!B4, survey-value Sheet1!B5; 1 blank"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("title\nname,from,distance (cm),chainage,area\nA,B,12.5,K1+000,JZ\n"))
	f.Add([]byte("名称;实测里程（km）\nA;1.5\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := Read("s.csv", data)
		if err != nil {
			return
		}
		for _, r := range table.Rows {
			if r.Name.Text == "" || r.Distance < 0 || r.From.Text == "" && r.Chainage.Text == "" {
				t.Errorf("%+v is no measurement", r)
			}
		}
	})
}
