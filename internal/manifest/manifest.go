// Package manifest describes a build folder: what made it, and the hash of each data file.
package manifest

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"

	"cbtcdata/internal/text"
)

// Format is the version of the build folder's layout.
const Format = 1

// The files of a build folder.
const (
	Name      = "manifest.json"
	Telegrams = "telegrams.csv"
	LEU       = "leu.csv" // a folder is whole without it
	Line      = "line.json"
	Map       = "emap.bin"
	MapJSON   = "emap.json"

	Checklist    = "checklist.pdf"
	Record       = "record.xlsx"
	Schematic    = "schematic.svg"
	SchematicPDF = "schematic.pdf"
	Findings     = "findings.html" // of a line that was refused; the build beside it is an earlier one
	Review       = "review.html"
	ChangeImpact = "change-impact.pdf"
)

// Documents lists the files that are made for people. They are not data, so the manifest has no hash of them.
var Documents = []string{Checklist, Record, Schematic, SchematicPDF, Review, ChangeImpact}

// Manifest is manifest.json.
type Manifest struct {
	Tool        string   `json:"tool"`
	ToolVersion string   `json:"tool_version"`
	Format      int      `json:"format"`
	Line        LineInfo `json:"line"`
	Profile     Choices  `json:"profile"`
	Telegrams   int      `json:"telegrams"`
	Versions    Versions `json:"versions"`
	// DataHash stands for what is programmed: the SHA-256 of the hex hashes of telegrams.csv and emap.bin, each on a line.
	DataHash string `json:"data_hash"`
	Files    Hashes `json:"files"`
}

// Choices maps each profile key to its value, defaults included, spelt as in a line in JSON.
type Choices map[string]json.RawMessage

// Hashes maps the name of each data file to its SHA-256 in hex.
type Hashes map[string]string

// LineInfo names the line.
type LineInfo struct {
	ID   uint16 `json:"id"`
	Name string `json:"name"`
}

// Versions holds every version that travels with the data.
type Versions struct {
	Edition    uint16      `json:"edition"`
	MapVersion string      `json:"map_version,omitempty"`
	MapCRC     uint32      `json:"map_crc32,omitempty"`
	CheckWords []CheckWord `json:"check_words,omitempty"`
	Editions   []Edition   `json:"balise_editions"`
}

// CheckWord is a controller's map check word.
type CheckWord struct {
	Controller string `json:"controller"`
	Kind       string `json:"kind"`
	ID         uint32 `json:"id"`
	Value      uint32 `json:"value"`
	Hex        string `json:"hex"`
	Given      bool   `json:"given"`
}

// Edition is a balise's M_EDITION.
type Edition struct {
	Balise  string `json:"balise"`
	Edition uint16 `json:"edition"`
}

// Hash returns the SHA-256 of a file in hex.
func Hash(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// DataHash returns the hash that stands for the telegrams and the map together.
func (h Hashes) DataHash() string { return Hash([]byte(h[Telegrams] + "\n" + h[Map] + "\n")) }

// JSON returns the bytes of manifest.json.
func (m *Manifest) JSON() ([]byte, error) {
	encoded, err := json.MarshalIndent(m, "", "  ")
	return append(encoded, '\n'), err
}

// Parse reads manifest.json; name is how errors refer to it.
func Parse(name string, data []byte) (*Manifest, error) {
	var m Manifest
	if err := json.Unmarshal(data, &m); err != nil || m.Format < 1 {
		return nil, text.Errorf("%s is not the manifest of a build. Build the folder again.", "%s 不是有效的输出清单，请重新生成该目录。", name)
	}
	if m.Format > Format {
		return nil, text.Errorf("%s is in format %d, and this cbtcdata reads up to format %d. Use a newer cbtcdata.",
			"%s 的格式版本为 %d，本程序最高支持 %d，请使用新版 cbtcdata。", name, m.Format, Format)
	}
	return &m, nil
}

// IsOurs reports whether a manifest, whole or damaged, names this tool.
func IsOurs(data []byte) bool { return bytes.Contains(data, []byte(`"cbtcdata"`)) }
