package cbtcdata

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
)

func deliveredLine(t *testing.T, name string) []byte {
	line, err := os.ReadFile(filepath.Join("testdata", "deliveries", name, "line.json"))
	if err != nil {
		t.Fatal(err)
	}
	return line
}

func deliveredData(name string) Source {
	return Path(filepath.Join("testdata", "deliveries", name, "data"))
}

func errorIDs(findings Findings) []string { return slices.Compact(findings.Errors().IDs()) }

func TestDeliveries(t *testing.T) {
	for name, want := range map[string]struct {
		errors    string
		count     int
		dangerous bool
		says      string // in a finding or in the summary
	}{
		"onward-no-overlap":           {"telegram-convention", 1, false, "announced_overlap: false"},
		"announce-one-branch":         {says: "Not checked: labels of"},
		"two-primaries":               {says: "Not checked: which telegram an LEU picks"},
		"unwired":                     {says: "Not checked: the map"},
		"folder-with-other-file":      {says: "Not checked: files passed over (1)"},
		"state-string":                {says: "state strings"},
		"leu-right":                   {says: "whose inputs are not named"},
		"balise-files-swapped":        {"telegram-label", 2, false, "F1.xml:2"},
		"labels-swapped":              {"telegram-label", 2, false, "vendor.csv:3"},
		"leu-red-and-proceed-swapped": {"leu-unsafe", 1, true, "leu.xml:"},
		"leu-ambiguous":               {"leu-ambiguous", 1, false, "leu.xml:"},
	} {
		t.Run(name, func(t *testing.T) {
			result := mustVerify(t, deliveredLine(t, name), deliveredData(name))
			errors, said := result.Findings.Errors(), linetest.Show(result.Findings)+summaryOf(result.Result)
			if strings.Join(errorIDs(errors), " ") != want.errors || len(errors) != want.count || !strings.Contains(said, want.says) {
				t.Errorf("want %+v, got\n%s", want, said)
			}
			if want.errors != "leu-ambiguous" && want.errors != "telegram-label" && len(errors) > 0 && errors[0].Dangerous != want.dangerous {
				t.Errorf("dangerous is %v", errors[0].Dangerous)
			}
		})
	}
}

func TestTheSuggestedConventionPasses(t *testing.T) {
	line := linetest.Parse(t, deliveredLine(t, "onward-no-overlap"))
	line.Tables["profile"] = append(line.Tables["profile"], linetest.Row{})[:1]
	result := mustVerify(t, line.Set("profile", "", `{"announced_overlap": false}`).JSON(), deliveredData("onward-no-overlap"))
	if result.Findings.HasErrors() {
		t.Error(linetest.Show(result.Findings))
	}
}

func without(files []File, name string) []File {
	return slices.DeleteFunc(slices.Clone(files), func(f File) bool { return f.Name == name })
}

func TestABuildFolderLeavesNothingUnchecked(t *testing.T) {
	files := mustCompile(t, examples.Junction())
	if result := mustVerify(t, examples.Junction(), Folder("out", files)); result.NotChecked != nil || *result.Verified != (Verified{35, 35, 0, 1}) {
		t.Errorf("%+v\n%s", result.Verified, summaryOf(result.Result))
	}
	result := mustVerify(t, examples.Junction(), Folder("out", without(files, "leu.csv")))
	if summary := summaryOf(result.Result); result.Findings.HasErrors() || !strings.Contains(summary, "Not checked: which telegram an LEU picks") {
		t.Errorf("with no leu.csv: %q\n%s", errorIDs(result.Findings), summary)
	}
	if slices.ContainsFunc(result.Rules, func(r *Rule) bool { return r.ID == "leu-missing" }) {
		t.Error("leu-missing is listed as run")
	}
}

func TestTheLEUTableDoesNotStandInForAMissingTelegram(t *testing.T) {
	files := slices.Clone(mustCompile(t, examples.Junction()))
	rows := slices.DeleteFunc(bytes.SplitAfter(files[0].Data, []byte("\n")), func(row []byte) bool { return bytes.HasPrefix(row, []byte("VB03,red")) })
	files[0].Data = bytes.Join(rows, nil)
	if ids := errorIDs(mustVerify(t, examples.Junction(), Folder("out", files)).Findings); !slices.Contains(ids, "telegram-missing") {
		t.Errorf("got %q", ids)
	}
}

func TestAnErrorInOneBaliseDoesNotStopTheOthers(t *testing.T) {
	table := Bytes("telegrams.csv", linetest.Expected(t, "telegrams.csv"))
	line := linetest.Junction(t).Set("balises", "VB02", `{"offset_m": 1520}`)
	result := mustVerify(t, line.JSON(), table)
	if summary := summaryOf(result.Result); !slices.Equal(errorIDs(result.Findings), []string{"place-off-section"}) ||
		result.Verified.Right != result.Verified.Telegrams || !strings.Contains(summary, "NOT accepted") || !strings.Contains(summary, "errors touch (1): VB02") {
		t.Errorf("%s%s", linetest.Show(result.Findings), summary)
	}
	result = mustVerify(t, line.Set("balises", "VB03", `{"edition": 9}`).JSON(), table)
	if ids := errorIDs(result.Findings); !slices.Equal(ids, []string{"place-off-section", "telegram-edition"}) {
		t.Errorf("with a second balise wrong: %q", ids)
	}
}

// BenchmarkDelivery verifies one line's telegrams from the disk: bare in one file, with labels and masks in one file,
// and with those in a file for each balise.
func BenchmarkDelivery(b *testing.B) {
	line := linegen.Metro(linegen.Options{Stations: 32})
	files, dir := mustCompile(b, line), b.TempDir()
	masks, byBalise, all := map[string]string{}, map[string]string{}, ""
	for _, row := range linetest.Records(b, files[1].Data) {
		masks[row["user"]] = "<mask>" + row["mask"] + "</mask>"
	}
	rows := linetest.Records(b, files[0].Data)
	for _, row := range rows {
		byBalise[row["balise"]] += fmt.Sprintf("  <row>%s<bits>%s</bits></row>\n", masks[row["user"]], row["shaped"])
		all += row["shaped"] + "\n"
	}
	var written []File
	together := []byte("<all>\n")
	for name, content := range byBalise {
		element := fmt.Appendf(nil, "<balise name=%q>\n%s</balise>\n", name, content)
		written, together = append(written, File{Name: "folder/" + strings.ReplaceAll(name, ":", "_") + ".xml", Data: element}), append(together, element...)
	}
	written = append(written, File{Name: "all.xml", Data: append(together, "</all>"...)}, File{Name: "all.txt", Data: []byte(all)})
	for _, file := range written {
		path := filepath.Join(dir, file.Name)
		if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, file.Data, 0o666) != nil {
			b.Fatal("cannot write", path)
		}
	}
	for name, count := range map[string]int{"all.txt": 1, "all.xml": 1, "folder": len(byBalise)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if result := mustVerify(b, line, Path(filepath.Join(dir, name))); result.Findings.HasErrors() || result.Verified.Right != len(rows) {
					b.Fatal(linetest.Show(result.Findings))
				}
			}
			b.ReportMetric(float64(count), "files")
			b.ReportMetric(float64(len(rows)), "telegrams")
		})
	}
}
