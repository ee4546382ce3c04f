package schema_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v5"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"cbtcdata/examples"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

type draft = *linetest.Draft

func TestRowFaults(t *testing.T) {
	tests := []struct {
		name string
		seed func(draft)
		want string
		says string
	}{
		{"missing key", func(d draft) { d.Set("signals", "X02", `{"direction": null}`) }, "missing-key /signals/1/direction", "direction is missing"},
		{"missing name", func(d draft) { d.Set("sections", "B3", `{"name": null}`) }, "missing-key /sections/4/name", ""},
		{"missing length", func(d draft) { d.Set("sections", "B3", `{"length_m": null}`) }, "missing-key /sections/4/length_m", ""},
		{"missing offset", func(d draft) { d.Set("balises", "FB01", `{"offset_m": null}`) }, "missing-key /balises/0/offset_m", ""},
		{"missing map key", func(d draft) { d.Set("sections", "A1", `{"running": null}`) }, "missing-key /sections/0/running", "The map needs it"},
		{"missing address", func(d draft) { d.Set("controllers", "DSU1", `{"check_mask_a": null}`) }, "missing-key /controllers/4/check_mask_a", ""},
		{"no sections", func(d draft) { delete(d.Tables, "sections") }, "missing-key /sections", ""},
		{"misspelt key", func(d draft) { d.Set("sections", "A1", `{"length_m": null, "lengt_m": 600}`) }, "unknown-key /sections/0/lengt_m", "Did you mean length_m?"},
		{"misspelt table", func(d draft) { d.Tables["signal"] = d.Tables["signals"]; delete(d.Tables, "signals") }, "unknown-key /signal", "Did you mean signals?"},
		{"out of range", func(d draft) { d.Set("balises", "FB01", `{"id": 16384}`) }, "bad-value /balises/0/id", "1 to 16383"},
		{"fractional id", func(d draft) { d.Set("balises", "FB01", `{"id": 1.5}`) }, "bad-value /balises/0/id", ""},
		{"huge exponent", func(d draft) { d.Set("sections", "A1", `{"length_m": 1e999999999}`) }, "bad-value /sections/0/length_m", ""},
		{"quoted number", func(d draft) { d.Set("sections", "A1", `{"length_m": "600"}`) }, "bad-value /sections/0/length_m", "without quotes"},
		{"list for one value", func(d draft) { d.Set("routes", "", `{"to": ["X02", "X03"]}`) }, "bad-value /routes/0/to", ""},
		{"one value for a list", func(d draft) { d.Set("routes", "", `{"switches": "P01"}`) }, "bad-value /routes/0/switches", "an array"},
		{"forbidden counter", func(d draft) { d.Set("profile", "", `{"m_mcount": 253}`) }, "bad-value /profile/m_mcount", ""},
		{"more bits than data", func(d draft) { d.Set("custom_packets", "", `{"bits": 13}`) }, "bad-value /custom_packets/0/bits", ""},
		{"backward stretch", func(d draft) { d.Set("curves", "", `{"to_m": 50}`) }, "bad-value /curves/0/from_m", ""},
		{"duplicate name", func(d draft) { d.Set("balises", "FB02", `{"name": "FB01"}`) }, "duplicate-name /balises/1/name", ""},
		{"duplicate id", func(d draft) { d.Set("balises", "FB02", `{"id": 1}`) }, "duplicate-id /balises/1/id", "FB01"},
		{"duplicate switch id", func(d draft) { d.Set("switches", "P03", `{"id": 218562561}`) }, "duplicate-id /switches/1/id", ""},
		{"duplicate packet", func(d draft) { d.Add("custom_packets", `{"kind": "city", "id": 23, "data": "0f"}`) }, "duplicate-id /custom_packets/1/id", ""},
		{"same low 16 bits", func(d draft) { d.Set("switches", "P03", `{"id": 65537}`) }, "duplicate-nid-switch /switches/1/id", "NID_SWITCH 1"},
		{"unknown name", func(d draft) { d.Set("routes", "", `{"to": "XO2"}`) }, "unknown-name /routes/0/to", "Did you mean X02?"},
		{"deleted row", func(d draft) { d.Remove("signals", "X01") }, "unknown-name /balises/5/signal", ""},
		{"unknown flank switch", func(d draft) { d.Set("routes", "", `{"switches": ["P01", "[P09]"]}`) }, "unknown-name /routes/0/switches", ""},
		{"unknown condition", func(d draft) { d.Set("routes", "", `{"sections": ["1DG", "G3", "<P09>G7"]}`) }, "unknown-name /routes/0/sections", ""},
		{"off its section", func(d draft) { d.Set("signals", "X02", `{"offset_m": 160.01}`) }, "place-off-section /signals/1/offset_m", "160 m long"},
		{"signal on a tip", func(d draft) { d.Set("signals", "S03", `{"section": "B1", "offset_m": 12}`) }, "place-off-section /signals/6/offset_m", "tip of P01"},
		{"waived error", func(d draft) { d.Add("waivers", `{"rule": "route-switch", "reason": "no"}`) }, "bad-waiver /waivers/0/rule", "only warnings"},
		{"waived nothing", func(d draft) { d.Add("waivers", `{"rule": "aspect-gren", "reason": "no"}`) }, "bad-waiver /waivers/0/rule", "aspect-green"},
		{"partial map row, no map", func(d draft) { d.WithoutMap().Set("platforms", "", `{"doors": null}`) }, "map-row-unused /platforms/0", ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			d := linetest.Junction(t)
			test.seed(d)
			_, findings := d.Read()
			linetest.Expect(t, findings, test.want)
			if shown := linetest.Show(findings); !strings.Contains(shown, test.says) {
				t.Errorf("want %q in %s", test.says, shown)
			}
		})
	}
}

func TestMapKeysAreUnusedWithoutAMap(t *testing.T) {
	d := linetest.Junction(t).WithoutMap().Set("sections", "A1", `{"running": null, "zc": "nobody"}`)
	delete(d.Tables, "controllers")
	line, findings := d.Read()
	linetest.Expect(t, findings)
	if line.HasMap || len(line.Platforms) != 1 {
		t.Errorf("HasMap is %v, with %d platforms", line.HasMap, len(line.Platforms))
	}
}

func TestDuplicateKeys(t *testing.T) {
	for old, want := range map[string]string{`"length_m": 600,`: "duplicate-key /sections/0/length_m", `"format": 1,`: "duplicate-key /format"} {
		_, findings, err := schema.Read("line.json", bytes.Replace(examples.Junction(), []byte(old), []byte(old+old), 1))
		if err != nil {
			t.Fatal(err)
		}
		linetest.Expect(t, findings, want)
	}
}

func TestFilesThatAreNoLine(t *testing.T) {
	for content, says := range map[string]string{
		``: "not a line", `[]`: "not a line", `{"a": 1}`: "not a line", `{"format": 1`: "not valid JSON", `{"format": 1} {}`: "not valid JSON",
		strings.Repeat("[", 2_000_000):                                "limit of 16 levels",
		`{"sections": [` + strings.Repeat("{},", 20_000) + `{}]}`:     "limit of 20000 faults",
		`{"line": ` + strings.Repeat("[", 2_000_000):                  "limit of 16 levels",
		`{"sections": [` + strings.Repeat("{},", 200_001) + `{}]}`:    "limit of 200000 rows",
		`{"routes": [{"switches": [` + strings.Repeat(`"1",`, 20_000): "limit of 10000 entries",
		strings.Repeat(" ", 64<<20) + `{"format": 1, "sections": []}`: "limit of 64 MB",
	} {
		if _, _, err := schema.Read("line.json", []byte(content)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%.30q: got %v, want %q", content, err, says)
		}
	}
}

func TestEncodingsGiveTheSameLine(t *testing.T) {
	want := linetest.Junction(t).Line().CanonicalJSON()
	for name, e := range map[string]encoding.Encoding{
		"BOM": unicode.UTF8BOM, "UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "GB 18030": simplifiedchinese.GB18030,
	} {
		data, err := e.NewEncoder().Bytes(examples.Junction())
		if err != nil {
			t.Fatal(err)
		}
		line, findings, err := schema.Read("line.json", data)
		if err != nil || !bytes.Equal(line.CanonicalJSON(), want) {
			t.Errorf("%s reads differently: %v", name, err)
		}
		if name == "GB 18030" {
			linetest.Expect(t, findings, "encoding-assumed")
		} else {
			linetest.Expect(t, findings)
		}
	}
}

func TestCanonicalFormIsAFixedPoint(t *testing.T) {
	want := linetest.Junction(t).Line().CanonicalJSON()
	respelt := linetest.Junction(t).Set("balises", "VB01", `{"offset_m": 170.2450}`).Set("routes", "X02-X05", `{"itc": true, "overlaps": ["none"]}`)
	rows := respelt.Tables["speed_limits"]
	rows[0], rows[7] = rows[7], rows[0]
	for _, d := range []draft{respelt, linetest.Parse(t, want)} {
		if got := d.Line().CanonicalJSON(); !bytes.Equal(got, want) {
			t.Errorf("the canonical form differs:\n%s", got)
		}
	}
}

// 1.005 is just below 1.005 as a float64, so only decimal arithmetic rounds it up.
func TestDistancesRoundOnceInDecimal(t *testing.T) {
	for typed, want := range map[string]schema.Cm{"1.005": 101, "1.00499": 100, "0.145": 15, "2e1": 2000} {
		if got := linetest.Junction(t).Set("balises", "FB01", `{"offset_m": `+typed+`}`).Line().Balises[0].Offset; got != want {
			t.Errorf("%s m is %d cm, want %d", typed, got, want)
		}
	}
}

const twoAreas = `{"line": {"id": 1, "name": "two", "edition": 1}, "sections": [
	{"area": "A", "name": "1G", "id": 1, "length_m": 100, "up": "B:1G"},
	{"area": "B", "name": "1G", "id": 2, "length_m": 200, "down": "A:1G", "up": "3G"},
	{"area": "B", "name": "3G", "id": 3000000000, "length_m": 300, "down": "1G", "detection": "1G"}]}`

func TestNamesAreScopedByArea(t *testing.T) {
	for row, want := range map[string]string{
		`"area": "A", "section": "1G"`: "A:1G", `"area": "B", "section": "1G"`: "B:1G",
		`"area": "A", "section": "B:1G"`: "B:1G", `"area": "A", "section": "3G"`: "B:3G", `"section": "3G"`: "B:3G",
	} {
		line := linetest.Parse(t, []byte(twoAreas)).Add("balises", `{"name": "F", "id": 1, "kind": "fixed", "offset_m": 1, `+row+`}`).Line()
		if got := line.Balises[0].Section.Name; got != want {
			t.Errorf("%s means %s, want %s", row, got, want)
		}
		if len(line.Detections) != 2 || line.Detections[1].Name != "B:1G" || len(line.Detections[1].Sections) != 2 {
			t.Errorf("detections: %+v", line.Detections)
		}
	}
	_, findings := linetest.Parse(t, []byte(twoAreas)).Add("balises", `{"name": "F", "id": 1, "kind": "fixed", "offset_m": 1, "section": "1G"}`).Read()
	linetest.Expect(t, findings, "ambiguous-name /balises/0/section")
	if !strings.Contains(findings[0].Message.En, "A:1G, B:1G") {
		t.Errorf("the candidates are not listed: %s", findings[0].Message.En)
	}
}

func TestSignalOnABoundaryBelongsToTheRear(t *testing.T) {
	balloon := func() draft {
		return linetest.Parse(t, []byte(twoAreas)).Set("sections", "3G", `{"down": null, "up": "1G"}`)
	}
	for _, test := range []struct {
		d         draft
		typed     string
		want      string
		direction schema.Direction
	}{
		{linetest.Parse(t, []byte(twoAreas)), `"section": "3G", "offset_m": 0, "direction": "up"`, "B:1G + 200 m", schema.Up},
		{linetest.Parse(t, []byte(twoAreas)), `"section": "A:1G", "offset_m": 100, "direction": "down"`, "B:1G + 0 m", schema.Down},
		{linetest.Parse(t, []byte(twoAreas)), `"section": "A:1G", "offset_m": 0, "direction": "up"`, "A:1G + 0 m", schema.Up},
		{balloon(), `"section": "3G", "offset_m": 300, "direction": "down"`, "B:1G + 200 m", schema.Up},
	} {
		signal := test.d.Add("signals", `{"name": "X", "id": 1, `+test.typed+`}`).Line().Signals[0]
		if signal.Describe() != test.want || signal.Direction != test.direction {
			t.Errorf("%s is %s %s, want %s %s", test.typed, signal.Describe(), signal.Direction, test.want, test.direction)
		}
	}
}

var updateSchema = flag.Bool("update-schema", false, "rewrite line.schema.json")

func TestPublishedSchema(t *testing.T) {
	const published = "line.schema.json"
	if *updateSchema {
		if err := os.WriteFile(published, schema.JSONSchema(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if data, err := os.ReadFile(published); err != nil || !bytes.Equal(data, schema.JSONSchema()) {
		t.Fatalf("%s is stale (%v); run go test ./schema -update-schema", published, err)
	}
	compiled, err := jsonschema.Compile(published)
	if err != nil {
		t.Fatal(err)
	}
	if err := compiled.Validate(untyped(t, examples.Junction())); err != nil {
		t.Errorf("the junction is refused: %v", err)
	}
	if compiled.Validate(untyped(t, linetest.Junction(t).Set("signals", "", `{"colour": "red"}`).JSON())) == nil {
		t.Error("an unknown key is accepted")
	}
}

func untyped(t *testing.T, data []byte) (value any) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}
