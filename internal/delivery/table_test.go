package delivery

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/xlsx"
	"cbtcdata/verify"
)

func bothForms(t *testing.T) []string {
	both := junction(t, "user")
	for i, shaped := range junction(t, "shaped") {
		both[i] += "+" + shaped
	}
	return both
}

func TestOurCSV(t *testing.T) {
	csv := string(linetest.Expected(t, "telegrams.csv"))
	for name, content := range map[string]string{
		"as written": csv,
		"semicolons": "sep=;\r\n" + strings.NewReplacer(",", ";", "\n", "\r\n").Replace(csv),
		"tabs":       "Telegrams of line 7\n\n" + strings.ReplaceAll(csv, ",", "\t") + "Checked by:\n",
		"padded":     strings.ReplaceAll(csv, ",", " , "),
		"CR only":    strings.ReplaceAll(csv, "\n", "\r"),
	} {
		t.Run(name, func(t *testing.T) {
			file, findings := read(t, content)
			linetest.Expect(t, findings)
			expectHex(t, file, bothForms(t)...)
			for i, r := range linetest.Records(t, []byte(csv)) {
				want := verify.Label{Balise: r["balise"], Kind: r["kind"], Route: r["route"], NextRoute: r["next_route"], Overlap: r["overlap"]}
				if got := file.Telegrams[i].Label; got == nil || *got != want {
					t.Fatalf("row %d is labelled %+v, want %+v", i, got, want)
				}
			}
		})
	}
}

func TestAnotherHeadingGivesNoLabels(t *testing.T) {
	file, _ := read(t, strings.Replace(string(linetest.Expected(t, "telegrams.csv")), "next_route", "onward", 1))
	expectHex(t, file, bothForms(t)...)
	if got := file.Telegrams[0]; got.Label != nil || got.Where.Line != 2 {
		t.Errorf("got %+v", got)
	}
}

const ourHeading = "balise,kind,route,next_route,overlap,user,shaped\n"

func TestGuardedNames(t *testing.T) {
	file, _ := read(t, ourHeading+`'=1+1,proceed,'-A,''@B,'O,`+junction(t, "user")[0]+",\n")
	if got, want := *file.Telegrams[0].Label, (verify.Label{Balise: "=1+1", Kind: "proceed", Route: "-A", NextRoute: "'@B", Overlap: "'O"}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOurRowsHoldTelegrams(t *testing.T) {
	u, s := junction(t, "user")[0], junction(t, "shaped")[0]
	for row, want := range map[string]string{
		"FB01,fixed,,,,,":                 "hex-cell",
		"FB01,fixed,,,,#VALUE!," + s:      "hex-cell",
		"FB01,fixed,,,,9.0007E+207," + s:  "hex-cell",
		"FB01,fixed,,,," + u[1:] + ",":    "hex-length",
		"# FB01,fixed,,,," + u + "," + s:  "hex-unread",
		`"FB01,fixed,,,,` + u[1:] + ",\n": "hex-length",
	} {
		_, findings := read(t, "Title\n"+ourHeading+"FB01,fixed,,,,"+u+",\n"+row)
		if linetest.Expect(t, findings, want); len(findings) == 1 && findings[0].Where.Line != 4 {
			t.Errorf("%.30s: got %s", row, linetest.Show(findings))
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook writes rows into Sheet1, and lets edit do the rest.
func workbook(t *testing.T, rows [][]string, edit func(*excelize.File)) []byte {
	t.Helper()
	f := excelize.NewFile()
	for i, row := range rows {
		must(t, f.SetSheetRow("Sheet1", xlsx.Ref(1, i+1), &row))
	}
	if edit != nil {
		edit(f)
	}
	data, err := xlsx.Save(f)
	must(t, err)
	return data
}

func TestWorkbook(t *testing.T) {
	user, shaped := junction(t, "user"), junction(t, "shaped")
	data := workbook(t, [][]string{
		{"应答器报文表"}, {"序号", "名称", "报文", "空口报文"},
		{"1", "FB01", user[0], shaped[0]},
		{"12", "A1", spaced(user[1])},
		{"3", "FB03", "", cut(shaped[2], 64, "\n")},
		{"4", "FB04", user[3][1:]},
		{"5", "FB05"},
		{"6", "FB06", user[5]},
		{}, {user[6][:104]}, {user[6][104:]},
	}, func(f *excelize.File) {
		must(t, f.SetCellFloat("Sheet1", "C7", 9.0007e207, -1, 64))
		struck, err := f.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
		must(t, err)
		must(t, f.SetCellStyle("Sheet1", "C8", "C8", struck))
		must(t, f.SetCellFormula("Sheet1", "D7", "D3"))
		must(t, f.SetCellFormula("Sheet1", "E7", "A3"))
	})
	file, findings, err := Read("a.xlsx", data)
	must(t, err)
	linetest.Expect(t, findings, "hex-length Sheet1!C6", "hex-cell Sheet1!C7", "hex-cell Sheet1!C8", "hex-cell Sheet1!D7")
	expectHex(t, file, user[0]+"+"+shaped[0], user[1], shaped[2], user[6])
	for i, want := range []string{"C3", "C4", "D5", "A10"} {
		if got := file.Telegrams[i].Where.Cell; got != want {
			t.Errorf("telegram %d is at %s, want %s", i, got, want)
		}
	}
}

func TestOurTableInAWorkbook(t *testing.T) {
	user := junction(t, "user")
	data := workbook(t, [][]string{
		strings.Split(strings.TrimSpace(ourHeading), ","), {"VB01", "red", "", "", "", user[0]}, {"", "leu-default", "", "", "", user[1]},
	}, func(f *excelize.File) { must(t, f.MergeCell("Sheet1", "A2", "A3")) })
	file, _, err := Read("a.xlsx", data)
	must(t, err)
	if got := file.Telegrams[1].Label; got == nil || *got != (verify.Label{Balise: "VB01", Kind: "leu-default"}) {
		t.Errorf("got %+v", got)
	}
}

func TestRecordSheetGivesOnlyWhatWasRead(t *testing.T) {
	user, shaped := junction(t, "user"), junction(t, "shaped")
	rows := [][]string{
		{"记录表"}, {}, {"应答器\nBalise", "预期用户报文\nExpected user bits", "预期空口报文\nExpected shaped bits", "读取报文\nTelegram read"},
		{"FB01", user[0], shaped[0]}, {"FB02", user[1], shaped[1]},
	}
	if _, _, err := Read("record.xlsx", workbook(t, rows, nil)); err == nil || !strings.Contains(err.Error(), "report") {
		t.Errorf("an unfilled record gives %v", err)
	}
	rows[4] = append(rows[4], user[7])
	var csv strings.Builder
	for _, row := range rows {
		csv.WriteString(`"` + strings.Join(row, `","`) + "\"\r\n")
	}
	for _, data := range [][]byte{workbook(t, rows, nil), []byte(csv.String())} {
		file, findings, err := Read("record", data)
		must(t, err)
		linetest.Expect(t, findings, "hex-unread")
		expectHex(t, file, user[7])
	}
}
