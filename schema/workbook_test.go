package schema_test

import (
	"bytes"
	"flag"
	"os"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/schema"
)

var updateWorkbook = flag.Bool("update-workbook", false, "write the example workbook again from its JSON")

func TestExampleWorkbookIsTheJunction(t *testing.T) {
	const path = "../examples/lines/junction/line.xlsx"
	if *updateWorkbook {
		template, err := schema.Template(schema.ChineseWorkbook, false)
		if err != nil || os.WriteFile(path, template, 0o666) != nil {
			t.Fatal("cannot write the example", err)
		}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := canonicalOf(t, path, data), canonicalOf(t, "line.json", examples.Junction()); !bytes.Equal(got, want) {
		t.Errorf("the workbook differs from the JSON; run with -update-workbook\n%s", got)
	}
}

func canonicalOf(t testing.TB, name string, data []byte) []byte {
	t.Helper()
	line, findings, err := schema.Read(name, data)
	if err != nil || len(findings) > 0 {
		t.Fatal(name, err, findings)
	}
	return line.CanonicalJSON()
}
