// Package mapcheck judges an onboard map, by itself or against a line. Each
// expected value is worked out here from the line; no map is compiled.
package mapcheck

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

// Against judges a map against a line, and against the telegrams of its balises.
func Against(line *schema.Line, name string, data []byte, telegrams []Telegram) finding.List {
	var findings finding.List
	if !line.HasMap {
		findings.Add(rule.EmapUnexpected, finding.Place{File: name}, finding.Object{}, text.New(
			"This is an onboard map, but the line has no map_version, so there is nothing to verify it against.",
			"该文件是电子地图，但线路未填写地图版本号（map_version），无法校核。")).Related = []finding.Place{line.At("map_version")}
		return findings
	}
	frame, err := decode(name, data)
	if err != nil {
		findings.Add(rule.EmapLength, finding.Place{File: name}, finding.Object{}, text.Of(err))
		return findings
	}
	v := checker{decodedMap: frame, line: line, layout: readLayout(line)}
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

// decodedMap is a decoded file, and the findings on it so far.
type decodedMap struct {
	name     string
	data     []byte
	file     *emap.File
	m        *emap.Map
	findings []fieldFinding
	illegal  map[fieldKey]bool // fields that are not compared, since their value is already at fault
}

type fieldKey struct {
	table  emap.Table
	record int
	field  string
}

// fieldFinding is a finding, with what later checks need to know of it.
type fieldFinding struct {
	finding.Finding
	table  emap.Table
	record int
	field  string
	excuse profileKey // under the other value of which it would not arise
}

// decode decodes a file and reports what is wrong with it as a file.
func decode(name string, data []byte) (*decodedMap, error) {
	file, err := emap.Decode(data)
	if err != nil {
		return nil, err
	}
	f := &decodedMap{name: name, data: data, file: file, m: file.Map, illegal: map[fieldKey]bool{}}
	rules := [...]*rule.Rule{
		emap.Length: rule.EmapLength, emap.Count: rule.EmapLength, emap.CRC: rule.EmapCRC,
		emap.Range: rule.EmapRange, emap.Filler: rule.EmapRange,
	}
	for _, fault := range file.Faults {
		f.add(rules[fault.Class], fault.Table, fault.Record, fault.Field, fault.Offset, fault.Message)
		if fault.Class != emap.CRC {
			f.illegal[fieldKey{fault.Table, fault.Record, outerField(fault.Field)}] = true
		}
	}
	if file.Omitted > 0 {
		f.add(rule.EmapRange, emap.WholeFile, -1, "", -1, text.Format("%d more fields have illegal values.", "另有 %d 个字段取值不合法。", file.Omitted))
	}
	return f, nil
}

// outerField returns "speeds" for "speeds[1].speed_kmh".
func outerField(path string) string {
	if i := strings.IndexAny(path, ".["); i >= 0 {
		return path[:i]
	}
	return path
}

// add reports at a byte of the file. A negative record or offset is left out of the place.
func (f *decodedMap) add(r *rule.Rule, table emap.Table, record int, field string, offset int, message text.Text) *fieldFinding {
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
	f.findings = append(f.findings, fieldFinding{Finding: finding.Finding{Rule: r, Where: where, Message: message}, table: table, record: record, field: field})
	return &f.findings[len(f.findings)-1]
}

// addAt reports at a field of a record.
func (f *decodedMap) addAt(r *rule.Rule, table emap.Table, record int, field string, message text.Text) *fieldFinding {
	return f.add(r, table, record, field, f.m.FieldOffset(table, record, field), message)
}

// checker holds a map against a line.
type checker struct {
	*decodedMap
	line   *schema.Line
	layout *lineLayout

	// confirmed says that some value is right only as the profile states the convention.
	confirmed [profileKeys]bool
}

// profileKey is a key of the profile that has two values and changes records.
type profileKey uint8

const (
	noKey profileKey = iota
	rulesKey
	roundingKey
	profileKeys
)

// excused reports whether the other value of a convention explains a finding, and contradicts nothing.
func (v *checker) excused(f *fieldFinding) bool {
	return f.excuse != noKey && !v.confirmed[f.excuse]
}

// hasErrorIn reports whether any of the tables is wrong under every convention.
func (v *checker) hasErrorIn(tables ...emap.Table) bool {
	return !v.file.Whole || slices.ContainsFunc(v.findings, func(f fieldFinding) bool {
		return f.Counts(rule.Error) && !v.excused(&f) && slices.Contains(tables, f.table)
	})
}

func (v *checker) variant() {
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
func (v *checker) underConventions() finding.List {
	var findings finding.List
	var excused [profileKeys]finding.List
	for _, f := range v.findings {
		if !v.excused(&f) {
			findings = append(findings, f.Finding)
		} else {
			excused[f.excuse] = append(excused[f.excuse], f.Finding)
		}
	}
	profile := &v.line.Profile
	v.suggest(&findings, excused[rulesKey], "map_rules", either(profile.MapRules2018, "2024", "2018"))
	v.suggest(&findings, excused[roundingKey], "gradient_rounding", either(profile.NearestGradient, "safe", "nearest"))
	return findings
}

func (v *checker) suggest(findings *finding.List, excused finding.List, key, value string) {
	if len(excused) == 0 {
		return
	}
	f := findings.Add(rule.EmapConvention, excused[0].Where, finding.Object{}, text.Format(
		"Values that differ from the line (%[1]d) are all right under %[2]s: %[3]s. If that is agreed, state it in the profile. The first:",
		"有 %[1]d 处取值与线路数据不符，但在 %[2]s: %[3]s 下均正确。若确已如此约定，请在工程约定中写明。第一处：", len(excused), key, value).Then(excused[0].Message))
	f.Related = []finding.Place{v.line.Profile.At(key)}
	f.Dangerous = slices.ContainsFunc(excused, func(e finding.Finding) bool { return e.Dangerous })
}

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
