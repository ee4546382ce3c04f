package importer_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"cbtcdata/examples"
	"cbtcdata/internal/importer"
	"cbtcdata/internal/input"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

const institute = "../../examples/imports/institute"

func importMapped(t testing.TB, mapping string, sources ...input.Source) *importer.Result {
	return must(importer.Import(sources, input.Bytes("mapping.toml", []byte(mapping)), filepath.Join(t.TempDir(), "line.json"), schema.JSON))
}

func TestTheInstitutesSetGivesTheJunctionsTelegrams(t *testing.T) {
	result := importMapped(t, string(must(os.ReadFile(institute+".toml"))), input.Path(institute))
	shaped := func(table []byte) (all []string) {
		for _, row := range linetest.Records(t, table) {
			all = append(all, row["balise"]+" "+row["route"]+" "+row["shaped"])
		}
		return slices.Sorted(slices.Values(all))
	}
	same(t, "telegrams", shaped(linetest.Expected(t, "telegrams.csv")), shaped(built(t, result).File("telegrams.csv")))
	if tables := linetest.Parse(t, result.Data).Tables; len(tables["tracks"]) != 4 || len(tables["sections"]) != 0 || result.Line.Routes[0].SwitchesDerived {
		t.Error("the line is not a plan with a table of its own")
	}
	same(t, "the rows of gradients and speeds that are not whole", nil, messages(result, rule.MapRowUnused))
}

func TestMistakesInAMappingAreNamedByTheirLine(t *testing.T) {
	const head = "[[sheet]]\nname = \"a\"\ntable = \"signals\"\n[sheet.keys]\n" // four lines
	source := input.Bytes("a.csv", []byte("名称,偏移\nX1,5\n"))
	for mapping, want := range map[string]string{
		head + "name = 名称":                                         "5 mapping This is not TOML",
		head + "name = \"名称\"\nname = \"偏移\"":                      "6 mapping This is not TOML",
		head + `namee = "名称"`:                                      "5 mapping Did you mean name?",
		head + "\n" + `offset_m = { colum = "偏移" }`:                "6 mapping Did you mean column?",
		head + `offset_m = { column = "偏移", unit = "km/h" }`:       "5 mapping is not a unit of offset_m",
		head + `direction = { value = "sideways" }`:                "5 mapping sideways",
		head + `direction = { column = "偏移", codes = "arrows" }`:   "5 mapping no table under [codes]",
		head + `direction = { column = "偏移", codes = { 1 = "x" }}`: "5 mapping direction:",
		head + `name = { column = "名称", value = "X" }`:             "5 mapping cannot go together",
		head + `name = { column = "名称", part = 1 }`:                "5 mapping part goes with split",
		head + `name = "名称#"`:                                      "5 mapping numbered slots",
		head + `id = { column = "名称", look_up = "a" }`:             "5 mapping take must say",
		head + `name = "名字"`:                                       "5 import-source Did you mean 名称?",
		head + `section = { column = "名称", look_up = "b" }`:        "5 import-source no sheet b",
		strings.Replace(head, "signals", "signal", 1) + "id = 1":   "3 mapping Did you mean signals?",
		"heading_rows = 0\n" + head + "id = 1":                     "1 mapping whole number",
		"\nrow_count = 12\n" + head + "id = 1":                     "2 mapping takes the cell",
		"derive = [\"names\"]\n" + head + "id = 1":                 "1 mapping no derivation",
		"[line]\nid = 5000\n" + head + "id = 1":                    "2 mapping from 1 to 1023",
		"\n[sheet]\nname = \"a\"":                                  "2 mapping double brackets",
	} {
		result := importMapped(t, mapping, source)
		line, rest, _ := strings.Cut(want, " ")
		id, words, _ := strings.Cut(rest, " ")
		linetest.Expect(t, result.Findings, id)
		if f := result.Findings[0]; f.Where.String() != "mapping.toml:"+line || !strings.Contains(f.Message.En, words) || result.Data != nil {
			t.Errorf("want %s of\n%s\ngot %s", want, mapping, linetest.Show(result.Findings))
		}
	}
}

func TestAnotherTablesSheetIsNotSuggestedForAMissingOne(t *testing.T) {
	const mapping = "[[sheet]]\nname = \"道岔表\"\ntable = \"switches\"\nkeys = { name = \"名称\" }\n" +
		"[[sheet]]\nname = \"车档表\"\ntable = \"buffer_stops\"\nkeys = { name = \"名称\" }\n"
	result := importMapped(t, mapping, input.Bytes("道岔表.csv", []byte("名称\nP1\n")))
	if shown := linetest.Show(result.Findings); !strings.Contains(shown, "no sheet 车档表") || strings.Contains(shown, "Did you mean") {
		t.Error(shown)
	}
}

func TestTheShippedMappingIsTheOneBuiltIn(t *testing.T) {
	sample := input.Path("testdata/segments.xls")
	drafted := must(importer.Draft([]input.Source{sample}, text.En))
	same(t, "the draft", string(examples.SegmentMapping()), string(drafted))
	same(t, "the line", string(importBytes(t, must(os.ReadFile(sample.Name()))).Data), string(importMapped(t, string(drafted), sample).Data))
}

func TestADraftReadsWhatItIsSureOf(t *testing.T) {
	for _, lang := range []text.Lang{text.En, text.Zh} {
		drafted := string(must(importer.Draft([]input.Source{input.Path(institute)}, lang)))
		for _, want := range []string{
			"name = [\"正线\", \"侧线\", \"存车线\", \"渡线\"]\nheading_rows = 2\ntable = \"gradients\"", "\nto_chainage = \"终点里程\"\ntrack = { from = \"sheet\" }",
			"\nbuttons = \"排列进路按下按钮\"", "\nswitches = \"检查条件/道岔\"", "\n# id = \"编号/线路\"", "\n# ? = \"里程范围/起点\"",
		} {
			if !strings.Contains(drafted, want) {
				t.Errorf("the draft lacks %q:\n%s", want, drafted)
			}
		}
		result := importMapped(t, drafted, input.Path(institute))
		same(t, "the draft's mistakes", nil, append(messages(result, rule.Mapping), messages(result, rule.ImportSource)...))
	}
}

func TestSheetsSavedAsCSVGiveTheSameLine(t *testing.T) {
	source := junction(t)
	want := telegrams(t, importBytes(t, source.bytes()).Data)
	for name, c := range map[string]struct {
		encoding  encoding.Encoding
		separator rune
	}{
		"UTF-8": {unicode.UTF8BOM, ';'}, "GB 18030": {simplifiedchinese.GB18030, ','}, "UTF-16": {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), '\t'},
	} {
		files := []output.File{{Name: "~$线路数据.xlsx", Data: []byte("a lock file")}, {Name: "说明.docx"}}
		for _, grid := range source.grids() {
			grid.Rows = slices.Insert(grid.Rows, 4, []string{" ", ""}) // an empty row that the sheet's count leaves out
			var content bytes.Buffer
			w := csv.NewWriter(&content)
			if w.Comma, w.UseCRLF = c.separator, true; w.WriteAll(grid.Rows) != nil {
				t.Fatal(w.Error())
			}
			files = append(files, output.File{Name: "线路数据-" + grid.Name + ".csv", Data: must(c.encoding.NewEncoder().Bytes(content.Bytes()))})
		}
		result := must(importer.Import([]input.Source{input.Files("tables", files)}, input.Source{}, filepath.Join(t.TempDir(), "line.json"), schema.JSON))
		same(t, name, want, telegrams(t, result.Data))
		if !slices.Contains(messages(result, rule.NotRead), "The file is no workbook or CSV file, and is not read.") {
			t.Errorf("%s: 说明.docx is not accounted for", name)
		}
	}
}

func TestCellsOfACSVFile(t *testing.T) {
	const mapping = `
[[sheet]]
name = "表"
table = "sections"
only = { "类型" = "区段" }
keys = { name = "名称", length_m = "长度", note = "备注" }`
	for content, want := range map[string]string{
		"区段,A,#REF!":                 "cell-error 表!C2",
		"区段,3月5日,5":                  "cell-date 表!B2",
		"区段,A,5,\"a\nb\"\n\n区段,B,五":  "bad-value 表!C4",
		"区段,A,\"1,500\"":             "cell-number 表!C2",
		"区段,A,5\n区断,B,5\n设计：,,复核：\n": "assumption-open 表!A3",
	} {
		result := importMapped(t, mapping, input.Bytes("表.csv", []byte("类型,名称,长度/cm,备注\n"+content)))
		if got := places(result.Findings); !slices.Contains(got, want) {
			t.Errorf("%q gives %q, want %s", content, got, want)
		}
		if result.Line != nil && (len(result.Line.Sections) != 1 || result.Line.Sections[0].Length != 5) {
			t.Errorf("%q gives %s", content, result.Line.CanonicalJSON())
		}
	}
}

func TestAGroupIsFilledDownThroughRowsThatAreNotTaken(t *testing.T) {
	result := importMapped(t, `
[[sheet]]
name = "*站"
table = "sections"
only = { "类型" = "区段" }
keys = { name = "名称", length_m = { value = 5 }, detection = { column = "组", fill_down = true }, area = { from = "sheet" } }`,
		input.Bytes("东站.csv", []byte("组,类型,名称\nG1,区段,A\nG2,计轴,JZ\n,区段,B\n")))
	same(t, "the second section", "东:B 东:G2", result.Line.Sections[1].Name+" "+result.Line.Sections[1].Detection.Name)
}

// FuzzImport changes a mapping and a source. Whatever is written must be a line that reads back.
func FuzzImport(f *testing.F) {
	f.Add("[[sheet]]\nname = \"a\"\ntable = \"sections\"\nkeys = { name = { prefix = \"S\" }, length_m = \"b\", up = { column = \"c\", look_up = \"a\" } }",
		"a,b,c\n1,5,2\n2,6,\n")
	f.Add("derive = \"unique_names\"\n[line]\nid = 3\n[[sheet]]\nfile = \"*\"\ntable = \"routes\"\nheading_rows = [1, 2]\n"+
		"[sheet.keys]\nfrom = { column = \"g/x\", split = \"/\", part = 1 }\nsections = { column = \"s#\", count = \"n\" }", "g,n,s1,s2\nx\nA/B,1,G1,G2\n")
	f.Fuzz(func(t *testing.T, mapping, table string) {
		result, err := importer.Import([]input.Source{input.Bytes("a.csv", []byte(table))}, input.Bytes("m.toml", []byte(mapping)), "absent.json", schema.JSON)
		switch {
		case err != nil: // not text, or not CSV
		case result.Data == nil && !result.Findings.HasErrors():
			t.Error("nothing is written, and no error says why")
		case result.Data != nil:
			if _, findings, err := schema.Read("line.json", result.Data); err != nil || findings.HasErrors() && !result.Findings.HasErrors() {
				t.Errorf("%v %s\n%s", err, linetest.Show(findings), result.Data)
			}
		}
	})
}
