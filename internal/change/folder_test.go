package change_test

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/input"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
)

// against compares the junction with a folder of it in which one file is another.
func against(t *testing.T, result *build.Result, name string, data []byte) *change.Report {
	t.Helper()
	dir := written(t, result)
	put(t, dir, name, data)
	return compare(t, sideOf(t, result), opened(t, dir))
}

func rowOf(t *testing.T, table []byte, balise, kind string) map[string]string {
	t.Helper()
	rows := linetest.Records(t, table)
	return rows[slices.IndexFunc(rows, func(row map[string]string) bool { return row["balise"] == balise && row["kind"] == kind })]
}

func TestAFolderIsItsLine(t *testing.T) {
	result := junction(t)
	expectNoChange(t, compare(t, opened(t, written(t, result)), sideOf(t, result)))
}

func TestAnyEditedHexDigitIsADifference(t *testing.T) {
	result := junction(t)
	table := result.File(manifest.Telegrams)
	row := rowOf(t, table, "VB02", "red")
	for _, column := range []string{"user", "shaped"} {
		hex := row[column]
		// Digit 5 of the user bits is in the counter, and the last digits hold the padding.
		for _, at := range []int{0, 5, 40, 150, len(hex) - 1} {
			for _, digit := range []string{"3", "4", "O"} {
				if hex[at:at+1] == digit {
					continue
				}
				r := against(t, result, manifest.Telegrams, replaced(t, table, hex, hex[:at]+digit+hex[at+1:]))
				expect(t, "reprogram", r.Reprogram(), "VB02")
				if changed := r.Telegrams[0]; changed.Kind != change.Changed || changed.Fields[len(changed.Fields)-1].Label.En != column {
					t.Errorf("%s digit %d as %s gives %q", column, at, digit, telegrams(r))
				}
			}
		}
	}
}

func TestShapedBitsAreDecoded(t *testing.T) {
	result := junction(t)
	table := result.File(manifest.Telegrams)
	r := against(t, result, manifest.Telegrams, replaced(t, table, rowOf(t, table, "VB02", "red")["shaped"], rowOf(t, table, "VB02", "proceed")["shaped"]))
	if got := telegrams(r); len(got) != 1 || !strings.Contains(got[0], "VB02 red LONGER") || !strings.Contains(got[0], "d_dis: 8 m → 853 m") {
		t.Errorf("a red telegram that transmits proceed gives %q", got)
	}
	if !strings.Contains(r.Verdict().En, "The input is the same") {
		t.Error(r.Verdict().En)
	}
}

func TestDroppedAndRepeatedRows(t *testing.T) {
	result := junction(t)
	lines := bytes.SplitAfter(result.File(manifest.Telegrams), []byte("\n"))
	r := against(t, result, manifest.Telegrams, bytes.Join(slices.Concat(lines[:2], lines[1:2], lines[3:]), nil))
	expect(t, "telegrams", telegrams(r), "added FB01 fixed", "removed FB02 fixed")
}

func TestWhatIsNotData(t *testing.T) {
	result := junction(t)
	table := result.File(manifest.Telegrams)
	lines := bytes.SplitAfter(table, []byte("\n"))
	slices.Reverse(lines[1:])
	user := rowOf(t, table, "FB01", "fixed")["user"]
	for name, file := range map[string]struct {
		name string
		data []byte
	}{
		"row order":          {manifest.Telegrams, bytes.Join(lines, nil)},
		"line ends and mark": {manifest.Telegrams, append([]byte("\ufeff"), bytes.ReplaceAll(table, []byte("\n"), []byte("\r\n"))...)},
		"an empty row":       {manifest.Telegrams, append(slices.Clone(table), ",,,,,,,,,,,,\n"...)},
		"spaces":             {manifest.Telegrams, replaced(t, table, "FB01,fixed", "FB01 , fixed")},
		"lower case":         {manifest.Telegrams, replaced(t, table, user, strings.ToLower(user))},
		"a decoded column":   {manifest.Telegrams, replaced(t, table, ",2975,", ",2976,")},
		"the manifest":       {manifest.Name, []byte(`{"format": 1, "tool_version": "0.0.1", "files": {}}`)},
		"no manifest at all": {manifest.Name, []byte("?")},
		"a document":         {manifest.Checklist, []byte("?")},
	} {
		t.Run(name, func(t *testing.T) { expectNoChange(t, against(t, result, file.name, file.data)) })
	}
}

func TestAnyEditedMapByteIsADifference(t *testing.T) {
	result := junction(t)
	good := result.File(manifest.Map)
	dir, original := written(t, result), sideOf(t, result)
	for at := range good {
		// Every byte of the line record and of the file's end, and a sample of the rest.
		if at > 40 && at < len(good)-10 && at%211 != 0 {
			continue
		}
		bad := slices.Clone(good)
		bad[at] ^= 0x40
		put(t, dir, manifest.Map, bad)
		if r := compare(t, original, opened(t, dir)); r.Same() || len(r.Balises) > 0 || len(r.Map) == 0 {
			t.Errorf("byte %d gives balises %q and records %q", at, r.Reprogram(), records(r))
		}
	}
	for _, bad := range [][]byte{{}, good[:20], good[:5000], append(slices.Clone(good), 0)} {
		if r := against(t, result, manifest.Map, bad); len(r.Map) != 1 || r.Map[0].Table.En != "file" {
			t.Errorf("a map of %d bytes gives %q", len(bad), records(r))
		}
	}
}

func TestAMapEditedWithItsCRCsMended(t *testing.T) {
	result := junction(t)
	for want, edit := range map[string]func(*emap.Map){
		"changed signals X01; offset_cm: 19500 → 19600": func(m *emap.Map) { m.Signals[0].Offset += 100 },
		"changed file; byte ":                           func(m *emap.Map) { slices.Reverse(m.Signals) },
	} {
		file, err := emap.Decode(result.File(manifest.Map))
		if err != nil {
			t.Fatal(err)
		}
		edit(file.Map)
		data, err := emap.Encode(file.Map, file.Variant)
		if err != nil {
			t.Fatal(err)
		}
		if got := records(against(t, result, manifest.Map, data)); len(got) != 1 || !strings.HasPrefix(got[0], want) {
			t.Errorf("want %q, got %q", want, got)
		}
	}
}

func TestAFolderWithNoLine(t *testing.T) {
	result := junction(t)
	dir := written(t, result)
	remove(t, dir, manifest.Line)
	r := compare(t, opened(t, dir), sideOf(t, result))
	linetest.Expect(t, r.Findings, "input-unread")
	if !r.Same() || len(r.LEUs) > 0 {
		t.Error("the data is not called the same")
	}
}

func TestFoldersThatCannotBeCompared(t *testing.T) {
	result := junction(t)
	table := result.File(manifest.Telegrams)
	for want, spoil := range map[string]func(dir string){
		"is not a build folder":     func(dir string) { remove(t, dir, manifest.Telegrams) },
		"it has no column shaped":   func(dir string) { put(t, dir, manifest.Telegrams, replaced(t, table, ",shaped", ",air")) },
		"line 2 is not a whole row": func(dir string) { put(t, dir, manifest.Telegrams, table[:200]) },
		"Use a newer cbtcdata":      func(dir string) { put(t, dir, manifest.Name, []byte(`{"format": 2, "files": []}`)) },
	} {
		dir := written(t, result)
		spoil(dir)
		if _, err := change.Open(input.Path(dir)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestCheckFolder(t *testing.T) {
	result := junction(t)
	alter := func(name, from, to string) func(string) {
		return func(dir string) { put(t, dir, name, replaced(t, result.File(name), from, to)) }
	}
	rebuild := func(draft *linetest.Draft) func(string) {
		return func(dir string) {
			for _, file := range compiled(t, "line.json", draft.JSON()).Files {
				put(t, dir, file.Name, file.Data)
			}
		}
	}
	for name, c := range map[string]struct {
		spoil func(dir string)
		want  string // the rule, the file, and part of the message
	}{
		"whole":              {func(dir string) { put(t, dir, "notes.txt", nil) }, ""},
		"another tool":       {alter(manifest.Name, `"tool_version": "`, `"tool_version": "x`), ""},
		"no map":             {func(dir string) { remove(t, dir, manifest.Map) }, "folder-missing emap.bin missing"},
		"no manifest":        {func(dir string) { remove(t, dir, manifest.Name) }, "folder-missing manifest.json missing"},
		"a decoded column":   {alter(manifest.Telegrams, ",2975,", ",2976,"), "folder-altered telegrams.csv SHA-256"},
		"the readable map":   {alter(manifest.MapJSON, "17025", "17026"), "folder-altered emap.json SHA-256"},
		"line ends":          {alter(manifest.Line, "\n", "\r\n"), "folder-altered line.json .gitattributes"},
		"a broken manifest":  {alter(manifest.Name, "{", ""), "folder-altered manifest.json damaged"},
		"an edited hash":     {alter(manifest.Name, `"emap.bin": "`, `"emap.bin": "0`), "folder-altered manifest.json damaged"},
		"a path as a name":   {alter(manifest.Name, `"emap.json"`, `"sub/emap.json"`), "folder-altered manifest.json damaged"},
		"a map left behind":  {rebuild(noMap(t)), "folder-altered emap.bin lists"},
		"stale":              {rebuild(linetest.Junction(t).Set("balises", "VB02", `{"offset_m": 150}`)), "folder-stale . stale"},
		"stale only in note": {rebuild(linetest.Junction(t).Set("line", "", `{"note": "x"}`)), "folder-input . stale"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := written(t, result)
			c.spoil(dir)
			findings, err := change.CheckFolder(input.Path(dir), result)
			if err != nil {
				t.Fatal(err)
			}
			want := strings.Fields(c.want)
			linetest.Expect(t, findings, want[:min(1, len(want))]...)
			if len(findings) == 1 && (findings[0].Where.File != filepath.Join(dir, want[1]) || !strings.Contains(findings[0].Message.En, want[2])) {
				t.Errorf("want %s, got %s", c.want, linetest.Show(findings))
			}
		})
	}
}

func TestCheckFolderRefusesANewerFormat(t *testing.T) {
	result := junction(t)
	dir := written(t, result)
	put(t, dir, manifest.Name, replaced(t, result.File(manifest.Name), `"format": 1`, `"format": 2`))
	if _, err := change.CheckFolder(input.Path(dir), result); err == nil || !strings.Contains(err.Error(), "is in format 2") {
		t.Errorf("got %v", err)
	}
}
