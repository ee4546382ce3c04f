package golden

import (
	"bytes"
	"encoding/csv"
	"maps"
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

const hashesFile = "hashes.csv"

// digest stands for a build that is too large to keep: for each part, a short hash by name.
type digest map[string]map[string]string

// The parts of a digest.
const (
	wholeData = "data"   // the data hash
	file      = "file"   // each data file
	mapTable  = "map"    // each table of the map
	memory    = "memory" // what each balise holds itself
	leuTable  = "leu"    // what its LEU holds for it
)

func short(data []byte) string { return manifest.Hash(data)[:16] }

func digestOf(result *build.Result) digest {
	d := digest{wholeData: {"": result.Manifest.DataHash}, file: {}, mapTable: {}, memory: {}, leuTable: {}}
	for _, f := range dataFiles(result) {
		d[file][f.Name] = short(f.Data)
	}
	for _, t := range result.Data.Telegrams {
		part := d[leuTable]
		if t.Kind == schema.FixedTelegram || t.Kind == schema.BaliseDefault {
			part = d[memory]
		}
		part[t.Balise.Name] = short([]byte(part[t.Balise.Name] + t.State.Text().En + t.User.String() + t.Shaped.String()))
	}
	if data := result.File(manifest.Map); data != nil {
		m := must(emap.Decode(data)).Map
		for table := range emap.WholeFile {
			d[mapTable][table.String()] = short(data[m.Offset(table, 0):m.Offset(table+1, 0)])
		}
	}
	return d
}

func (d digest) csv() []byte {
	rows := [][]string{{"part", "name", "hash"}}
	for _, part := range []string{wholeData, file, mapTable, memory, leuTable} {
		for _, name := range slices.Sorted(maps.Keys(d[part])) {
			rows = append(rows, []string{part, name, d[part][name]})
		}
	}
	var out bytes.Buffer
	must(0, csv.NewWriter(&out).WriteAll(rows))
	return out.Bytes()
}

func parseDigest(data []byte) digest {
	d := digest{wholeData: {}, file: {}, mapTable: {}, memory: {}, leuTable: {}}
	for _, row := range must(csv.NewReader(bytes.NewReader(data)).ReadAll())[1:] {
		d[row[0]][row[1]] = row[2]
	}
	return d
}

// names is those that either digest has in one part.
func (d digest) names(other digest, part string) []string {
	all := maps.Clone(d[part])
	maps.Copy(all, other[part])
	return slices.Sorted(maps.Keys(all))
}

// compare fills in as much of diff's report as hashes can tell: which balises, and which tables of the map.
func (d digest) compare(now digest) *change.Report {
	report := &change.Report{Old: change.Versions{DataHash: d[wholeData][""]}, New: change.Versions{DataHash: now[wholeData][""]}}
	differs := func(part, name string) bool { return d[part][name] != now[part][name] }
	kind := func(part, name string) change.Kind {
		switch {
		case d[part][name] == "":
			return change.Added
		case now[part][name] == "":
			return change.Removed
		}
		return change.Changed
	}
	for _, name := range d.names(now, memory) {
		if b := (change.Balise{Kind: kind(memory, name), Name: name, Memory: differs(memory, name), LEUTable: differs(leuTable, name)}); b.Memory || b.LEUTable {
			report.Balises = append(report.Balises, b)
		}
	}
	for _, name := range d.names(now, mapTable) {
		if differs(mapTable, name) {
			report.Map = append(report.Map, change.Record{Kind: kind(mapTable, name), Table: text.Same(name)})
		}
	}
	return report
}
