package build

import (
	"fmt"
	"strconv"

	"cbtcdata/compile"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/schema"
)

func describe(line *schema.Line, data *compile.Data, files []output.File) *manifest.Manifest {
	m := &manifest.Manifest{
		Tool: "cbtcdata", ToolVersion: manifest.ToolVersion, Format: manifest.Format,
		Line: manifest.LineInfo{ID: line.ID, Name: line.Name}, Telegrams: len(data.Telegrams),
		Profile: manifest.Choices{}, Files: manifest.Hashes{},
		Versions: manifest.Versions{Edition: line.Edition, Editions: []manifest.Edition{}},
	}
	for _, choice := range line.Choices() {
		key, value := choice.Label.En, choice.Value.En
		if isBare := key == "infill_overlap" || key == "announced_overlap" || key == "m_mcount" && line.Profile.MCount != 0; !isBare {
			value = strconv.Quote(value)
		}
		m.Profile[key] = []byte(value)
	}
	for _, file := range files {
		m.Files[file.Name] = manifest.Hash(file.Data)
	}
	m.DataHash = m.Files.DataHash()
	for _, b := range line.Balises {
		m.Versions.Editions = append(m.Versions.Editions, manifest.Edition{Balise: b.Name, Edition: b.Edition})
	}
	if data.Map == nil {
		return m
	}
	m.Versions.MapVersion, m.Versions.MapCRC = line.MapVersion.String(), data.Map.CRC
	for _, word := range data.Map.CheckWords {
		c := word.Controller
		m.Versions.CheckWords = append(m.Versions.CheckWords, manifest.CheckWord{
			Controller: c.Name, Kind: string(c.Kind), ID: c.ID, Value: word.Value, Hex: fmt.Sprintf("0x%08X", word.Value), Given: word.Given,
		})
	}
	return m
}
