package verify

import (
	"fmt"
	"slices"
	"strings"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Map judges an onboard map against a line that has no errors: its frame, then
// every field of every record, in whatever order the records come. Each
// expected value is worked out here from the line; no map is compiled. Each
// balise's record is also held against its telegrams, which may be nil.
// name is the file's, for the findings.
func Map(line *schema.Line, name string, data []byte, telegrams []Reading) finding.List {
	var findings finding.List
	if !line.HasMap {
		findings.Add(rule.EmapUnexpected, finding.Place{File: name}, finding.Object{}, text.New(
			"This is an onboard map, but the line has no map_version, so there is nothing to verify it against.",
			"该文件是电子地图，但线路未填写地图版本号（map_version），无法校核。")).Related = []finding.Place{line.At("map_version")}
		return findings
	}
	frame, err := mapOpen(name, data)
	if err != nil {
		findings.Add(rule.EmapLength, finding.Place{File: name}, finding.Object{}, text.Of(err))
		return findings
	}
	v := mapVerifier{mapFrame: frame, line: line, layout: mapReadLayout(line)}
	v.variant()
	v.lineRecord()
	v.sections()
	v.turnbackAreas()
	v.balises()
	v.signals()
	v.bufferStops()
	v.controllers()
	v.safetyStacks()
	v.againstTelegrams(telegrams)
	return v.underConventions()
}

// mapFrame is a decoded file, and the findings on it so far.
type mapFrame struct {
	name     string
	data     []byte
	file     *emap.File
	m        *emap.Map
	findings []mapFinding
	illegal  map[mapFieldKey]bool // fields that are not compared, since their value is already at fault
}

type mapFieldKey struct {
	table  emap.Table
	record int
	field  string
}

// mapFinding is a finding, with what later checks need to know of it.
type mapFinding struct {
	finding.Finding
	table  emap.Table
	record int
	field  string
	excuse mapConvention // under the other value of which it would not arise
}

// mapOpen decodes a file and reports what is wrong with it as a file.
func mapOpen(name string, data []byte) (*mapFrame, error) {
	file, err := emap.Decode(data)
	if err != nil {
		return nil, err
	}
	f := &mapFrame{name: name, data: data, file: file, m: file.Map, illegal: map[mapFieldKey]bool{}}
	rules := [...]*rule.Rule{
		emap.Length: rule.EmapLength, emap.Count: rule.EmapLength, emap.CRC: rule.EmapCRC,
		emap.Range: rule.EmapRange, emap.Filler: rule.EmapRange,
	}
	for _, fault := range file.Faults {
		f.add(rules[fault.Class], fault.Table, fault.Record, fault.Field, fault.Offset, fault.Message)
		if fault.Class != emap.CRC {
			f.illegal[mapFieldKey{fault.Table, fault.Record, mapOuterField(fault.Field)}] = true
		}
	}
	if file.Omitted > 0 {
		f.add(rule.EmapRange, emap.WholeFile, -1, "", -1, text.Format("%d more fields have illegal values.", "另有 %d 个字段取值不合法。", file.Omitted))
	}
	return f, nil
}

// mapOuterField returns "speeds" for "speeds[1].speed_kmh".
func mapOuterField(path string) string {
	if i := strings.IndexAny(path, ".["); i >= 0 {
		return path[:i]
	}
	return path
}

// add reports at a byte of the file. A negative record or offset is left out of the place.
func (f *mapFrame) add(r *rule.Rule, table emap.Table, record int, field string, offset int, message text.Text) *mapFinding {
	var detail []string
	if table != emap.WholeFile {
		detail = append(detail, table.String())
	}
	if record >= 0 && table != emap.LineTable {
		detail = append(detail, fmt.Sprintf("record %d", record+1))
	}
	if field != "" {
		detail = append(detail, field)
	}
	if offset >= 0 {
		detail = append(detail, fmt.Sprintf("byte %d", offset))
	}
	where := finding.Place{File: f.name, Detail: strings.Join(detail, " ")}
	f.findings = append(f.findings, mapFinding{Finding: finding.Finding{Rule: r, Where: where, Message: message}, table: table, record: record, field: field})
	return &f.findings[len(f.findings)-1]
}

// addAt reports at a field of a record.
func (f *mapFrame) addAt(r *rule.Rule, table emap.Table, record int, field string, message text.Text) *mapFinding {
	return f.add(r, table, record, field, f.m.FieldOffset(table, record, field), message)
}

// mapVerifier holds a map against a line.
type mapVerifier struct {
	*mapFrame
	line   *schema.Line
	layout *mapLayout

	// confirmed says that some value is right only as the profile states the convention.
	confirmed [mapConventions]bool
}

// mapConvention is a key of the profile that has two values and changes records.
type mapConvention uint8

const (
	mapNoConvention mapConvention = iota
	mapRules
	mapRounding
	mapConventions
)

// excused reports whether the other value of a convention explains a finding, and contradicts nothing.
func (v *mapVerifier) excused(f *mapFinding) bool {
	return f.excuse != mapNoConvention && !v.confirmed[f.excuse]
}

// hasErrorIn reports whether any of the tables is wrong under every convention.
func (v *mapVerifier) hasErrorIn(tables ...emap.Table) bool {
	return !v.file.Whole || slices.ContainsFunc(v.findings, func(f mapFinding) bool {
		return f.Counts(rule.Error) && !v.excused(&f) && slices.Contains(tables, f.table)
	})
}

func (v *mapVerifier) variant() {
	found, stated := string(v.file.Variant), string(v.line.Profile.MapCRC)
	if found == "" || found == stated {
		return
	}
	f := v.add(rule.EmapConvention, emap.WholeFile, -1, "", -1, text.Format(
		"The map's CRCs are of the %[1]s variant, but the profile has %[2]s. If that is agreed, state map_crc: %[1]s in the profile.",
		"地图的 CRC 采用 %[1]s 算法，而工程约定为 %[2]s。若确已如此约定，请在工程约定中填写 map_crc: %[1]s。", found, stated))
	f.Related = []finding.Place{v.line.Profile.At("map_crc")}
}

// underConventions returns the findings, with one in place of all that another value in the profile explains.
func (v *mapVerifier) underConventions() finding.List {
	var findings finding.List
	var excused [mapConventions]finding.List
	for _, f := range v.findings {
		if !v.excused(&f) {
			findings = append(findings, f.Finding)
		} else {
			excused[f.excuse] = append(excused[f.excuse], f.Finding)
		}
	}
	profile := &v.line.Profile
	v.suggest(&findings, excused[mapRules], "map_rules", mapEither(profile.MapRules2018, "2024", "2018"))
	v.suggest(&findings, excused[mapRounding], "gradient_rounding", mapEither(profile.NearestGradient, "safe", "nearest"))
	return findings
}

func (v *mapVerifier) suggest(findings *finding.List, excused finding.List, key, value string) {
	if len(excused) == 0 {
		return
	}
	f := findings.Add(rule.EmapConvention, excused[0].Where, finding.Object{}, text.Format(
		"Values that differ from the line (%[1]d) are all right under %[2]s: %[3]s. If that is agreed, state it in the profile. The first:",
		"有 %[1]d 处取值与线路数据不符，但在 %[2]s: %[3]s 下均正确。若确已如此约定，请在工程约定中写明。第一处：", len(excused), key, value).Then(excused[0].Message))
	f.Related = []finding.Place{v.line.Profile.At(key)}
	f.Dangerous = slices.ContainsFunc(excused, func(e finding.Finding) bool { return e.Dangerous })
}

func mapEither[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
