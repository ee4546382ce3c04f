// Package linetest gives tests the junction line, ways to edit it, and its expected outputs.
//
// The files in testdata are model-computed by programs written apart from this one. No flag rewrites them.
package linetest

import (
	"bytes"
	"embed"
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

//go:embed testdata
var expected embed.FS

// OtherProfile is the profile of telegrams-other-profile.csv.
const OtherProfile = `{"red_distance": "overlap_end", "announced_overlap_bit": "authority", "infill_overlap": false, "m_mcount": 255, "q_dir": "both"}`

// Expected returns telegrams.csv, telegrams-other-profile.csv or emap.bin of the junction.
func Expected(t testing.TB, name string) []byte {
	t.Helper()
	data, err := expected.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Records reads a CSV file into one heading-to-value map for each row.
func Records(t testing.TB, data []byte) []map[string]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var records []map[string]string
	for _, row := range rows[1:] {
		record := map[string]string{}
		for i, heading := range rows[0] {
			record[heading] = row[i]
		}
		records = append(records, record)
	}
	return records
}

// Row is one row of a draft: each key's value as JSON.
type Row map[string]json.RawMessage

// Draft is a line in JSON that a test edits. The edits return the draft, so that they chain.
type Draft struct {
	t      testing.TB
	Tables map[string][]Row // line and profile have one row
}

// Junction starts a draft from the junction line.
func Junction(t testing.TB) *Draft { return Parse(t, examples.Junction()) }

// Parse starts a draft from any line in JSON.
func Parse(t testing.TB, data []byte) *Draft {
	t.Helper()
	d := &Draft{t: t, Tables: map[string][]Row{"profile": {{}}}}
	for table, value := range d.row(string(data)) {
		switch table {
		case "format":
		case "line", "profile":
			d.Tables[table] = []Row{d.row(string(value))}
		default:
			var rows []Row
			if err := json.Unmarshal(value, &rows); err != nil {
				t.Fatal(err)
			}
			d.Tables[table] = rows
		}
	}
	return d
}

func (d *Draft) row(object string) Row {
	d.t.Helper()
	var row Row
	if err := json.Unmarshal([]byte(object), &row); err != nil {
		d.t.Fatalf("%s: %v", object, err)
	}
	return row
}

// index finds a row by its name, or else the first on that section; "" is the first row.
func (d *Draft) index(table, name string) int {
	d.t.Helper()
	quoted, _ := json.Marshal(name)
	for i, row := range d.Tables[table] {
		if name == "" || bytes.Equal(row["name"], quoted) || row["name"] == nil && bytes.Equal(row["section"], quoted) {
			return i
		}
	}
	d.t.Fatalf("%s has no row %q", table, name)
	return -1
}

// Set merges a JSON object into one row; null removes a key. For line and profile the name is "".
func (d *Draft) Set(table, name, object string) *Draft {
	d.t.Helper()
	row := d.Tables[table][d.index(table, name)]
	for key, value := range d.row(object) {
		if row[key] = value; string(value) == "null" {
			delete(row, key)
		}
	}
	return d
}

// Add appends rows, each a JSON object.
func (d *Draft) Add(table string, objects ...string) *Draft {
	d.t.Helper()
	for _, object := range objects {
		d.Tables[table] = append(d.Tables[table], d.row(object))
	}
	return d
}

// Remove deletes rows by name.
func (d *Draft) Remove(table string, names ...string) *Draft {
	d.t.Helper()
	for _, name := range names {
		i := d.index(table, name)
		d.Tables[table] = slices.Delete(d.Tables[table], i, i+1)
	}
	return d
}

// WithoutMap takes the map version away, so that added rows need no map values.
func (d *Draft) WithoutMap() *Draft { return d.Set("line", "", `{"map_version": null}`) }

// JSON returns the draft as a file.
func (d *Draft) JSON() []byte {
	d.t.Helper()
	file := Row{"format": []byte("1")}
	for table, rows := range d.Tables {
		if table == "line" || table == "profile" {
			file[table], _ = json.Marshal(rows[0])
		} else if len(rows) > 0 {
			file[table], _ = json.Marshal(rows)
		}
	}
	data, err := json.Marshal(file)
	if err != nil {
		d.t.Fatal(err)
	}
	return data
}

// Read reads the draft as line.json, errors and all.
func (d *Draft) Read() (*schema.Line, finding.List) {
	d.t.Helper()
	line, findings, err := schema.Read("line.json", d.JSON())
	if err != nil {
		d.t.Fatal(err)
	}
	return line, findings
}

// Line reads a draft that must have no reading errors.
func (d *Draft) Line() *schema.Line {
	d.t.Helper()
	line, findings := d.Read()
	if findings.HasErrors() {
		d.t.Fatalf("the line has errors:\n%s", Show(findings))
	}
	return line
}

// Show lists findings for a failing test's message.
func Show(findings finding.List) string {
	var shown strings.Builder
	for _, f := range findings {
		shown.WriteString(f.Where.String() + ": " + f.Rule.ID + ": " + f.Message.En + "\n")
	}
	return shown.String()
}

// Expect fails the test unless the evaluated findings are exactly these, each written "rule-id place-in-file".
// It also fails on a message that is missing or garbled in either language.
func Expect(t testing.TB, findings finding.List, want ...string) {
	t.Helper()
	var got []string
	for _, f := range findings {
		if f.Message.En == "" || f.Message.Zh == f.Message.En || strings.Contains(f.Message.En+f.Message.Zh, "%!") {
			t.Errorf("bad message for %s: %+v", f.Rule.ID, f.Message)
		}
		if !f.Skipped {
			got = append(got, strings.TrimSpace(f.Rule.ID+" "+f.Where.InFile()))
		}
	}
	slices.Sort(got)
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("want findings %q, got:\n%s", want, Show(findings))
	}
}
