package change

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/internal/build"
	"cbtcdata/internal/charset"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Side is one version of a line's data: what would be programmed, and the input where that is known.
type Side struct {
	source    string
	line      *schema.Line // nil when a folder has no readable line.json
	telegrams []stored
	emap      []byte
	hasMap    bool
	hasLEU    bool
	hashes    manifest.Hashes // of the bytes that were read, whatever a manifest says
}

// files holds the data files of a build by name.
type files map[string][]byte

func filesOf(result *build.Result) files {
	data := files{}
	for _, file := range result.Files {
		data[file.Name] = file.Data
	}
	return data
}

// FromBuild makes a side of a line that compiled without errors; source is how the report refers to it.
func FromBuild(source string, result *build.Result) (*Side, error) {
	return newSide(source, "", result.Line, filesOf(result))
}

// newSide reads the data files; errors refer to them as in dir.
func newSide(source, dir string, line *schema.Line, data files) (*Side, error) {
	side := &Side{source: source, line: line, hashes: manifest.Hashes{manifest.Telegrams: manifest.Hash(data[manifest.Telegrams])}}
	if side.emap, side.hasMap = data[manifest.Map]; side.hasMap {
		side.hashes[manifest.Map] = manifest.Hash(side.emap)
	}
	err := readRows(filepath.Join(dir, manifest.Telegrams), data[manifest.Telegrams], nil, func(row stored, _ []string) {
		side.telegrams = append(side.telegrams, row)
	})
	if _, side.hasLEU = data[manifest.LEU]; err == nil && side.hasLEU {
		err = addSelections(side.telegrams, filepath.Join(dir, manifest.LEU), data[manifest.LEU])
	}
	return side, err
}

// readRows takes the names, the hex and any further columns that are asked for, but none of the decoded ones.
func readRows(path string, data []byte, further []string, take func(row stored, further []string)) error {
	damaged := func(err error) error {
		return text.Errorf("%s is damaged (%s). Build the folder again.", "%s 已损坏（%s），请重新生成该目录。", path, err)
	}
	decoded, err := charset.DecodeBytes(data)
	if err != nil {
		return damaged(err)
	}
	table := csv.NewReader(bytes.NewReader(decoded))
	table.ReuseRecord = true
	headings, _ := table.Read() // if that fails, the columns are missing
	wanted := append([]string{"balise", "kind", "route", "next_route", "overlap", "user", "shaped"}, further...)
	at, cells := make([]int, len(wanted)), make([]string, len(wanted))
	for i, heading := range wanted {
		if at[i] = slices.Index(headings, heading); at[i] < 0 {
			return damaged(text.Errorf("it has no column %s", "缺少 %s 列", heading))
		}
	}
	for {
		row, err := table.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
			return damaged(text.Errorf("line %d is not a whole row", "第 %d 行不完整", malformed.StartLine))
		}
		if !slices.ContainsFunc(row, func(cell string) bool { return cell != "" }) {
			continue // a spreadsheet leaves rows of commas behind
		}
		for i, column := range at {
			cells[i] = delivery.Name(row[column])
		}
		state := State{Balise: cells[0], Kind: schema.TelegramKind(cells[1]), Route: cells[2], NextRoute: cells[3], Overlap: cells[4]}
		take(stored{State: state, user: strings.ToUpper(cells[5]), shaped: strings.ToUpper(cells[6])}, cells[7:])
	}
}

// Compare says what differs between two sides, and what follows from it.
func Compare(before, after *Side) *Report {
	oldMap, newMap := decodeMap(before), decodeMap(after)
	r := &Report{Old: oldMap.versions(), New: newMap.versions()}
	if before.line != nil && after.line != nil {
		r.Input = compareInput(before.line, after.line)
	}
	for _, side := range []*Side{before, after} {
		if side.line == nil {
			r.Findings.Add(rule.InputUnread, finding.Place{File: side.source}, finding.Object{}, text.New(
				"The folder has no readable line.json, so the input is not compared.", "该目录中没有可读取的 line.json，未比较输入数据。"))
		}
	}
	r.compareTelegrams(before, after)
	r.compareMaps(oldMap, newMap)
	if after.line != nil {
		build.Waive(after.line, r.Findings)
	}
	return r
}

func (m decodedMap) versions() Versions {
	v := Versions{
		Source: m.source, MapVersion: m.version(),
		Telegrams: m.hashes[manifest.Telegrams], Map: m.hashes[manifest.Map], DataHash: m.hashes.DataHash(),
	}
	if m.line != nil {
		v.LineName, v.Edition = m.line.Name, m.line.Edition
	}
	return v
}
