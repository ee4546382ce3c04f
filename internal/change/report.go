// Package change compares two versions of a line's data, and says what must be
// reprogrammed and retested. It matches by identity, never by row, and judges
// telegrams and maps by their bits alone.
package change

import (
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Report is everything that differs between two sides. Every list is sorted.
type Report struct {
	Old, New   Versions
	Input      []Row
	Telegrams  []Telegram
	Balises    []Balise // exactly those whose bits or LEU tables differ
	LEUTables  []LEUTable
	LEUs       []string // those that hold a telegram that differs, or gained or lost a balise
	Map        []Record
	CheckWords []CheckWord
	Findings   finding.List // version discipline
}

// Versions identifies one side.
type Versions struct {
	Source     string // the line file or the folder, as the user named it
	LineName   string
	Edition    uint16
	MapVersion string // empty without a map
	Telegrams  string // SHA-256 of telegrams.csv, in hex
	Map        string // SHA-256 of emap.bin; empty without a map
	DataHash   string // of the two together, as in the manifest
}

// Kind says what happened to a row, telegram, balise or record.
type Kind string

// The kinds. The words are those of the JSON output.
const (
	Changed     Kind = "changed"
	Added       Kind = "added"
	Removed     Kind = "removed"
	Renamed     Kind = "renamed"      // the same values or bits under another name
	CounterOnly Kind = "counter-only" // a telegram that differs in M_MCOUNT alone
)

// Text names the kind.
func (k Kind) Text() text.Text {
	zh := map[Kind]string{Changed: "修改", Added: "新增", Removed: "删除", Renamed: "更名", CounterOnly: "仅计数器变化"}
	return text.New(string(k), zh[k])
}

// Field is one value that differs. Label.En is its key. Old or New is zero when that side has no value.
type Field struct {
	Label, Old, New      text.Text
	OldNumber, NewNumber *int64 // of a telegram's numeric fields, as sent
}

// Row is a row of the input that differs.
type Row struct {
	Kind   Kind
	Table  text.Text // Table.En is the table's key
	Name   string    // the full name; the place of a row with none; empty for line and profile
	Was    string    // the old name, when that differs
	Fields []Field   // of an added or removed row, all its values
	Where  finding.Place
}

// State names a telegram, as the first five columns of telegrams.csv do.
type State struct {
	Balise                    string
	Kind                      schema.TelegramKind
	Route, NextRoute, Overlap string
}

// StateOf names a state of the model.
func StateOf(s schema.State) State {
	route, nextRoute, overlap := s.Names()
	return State{Balise: s.Balise.Name, Kind: s.Kind, Route: route, NextRoute: nextRoute, Overlap: overlap}
}

// Text describes the state: "VB01 proceed X01-X02 → X02-X05 + O5".
func (s State) Text() text.Text {
	setting := s.Route
	if s.NextRoute != "" {
		setting += " → " + s.NextRoute
	}
	if s.Overlap != "" {
		setting += " + " + s.Overlap
	}
	if setting != "" {
		setting = " " + strings.TrimSpace(setting)
	}
	return text.Format("%s %s%s", "%s %s%s", s.Balise, s.Kind.Text(), setting)
}

// Telegram is a telegram that differs. Only a Renamed one has the same bits as before.
type Telegram struct {
	Kind   Kind
	State  State // as the new side names it, as far as that has it
	Was    State // as the old side names it; zero for an added one
	Fields []Field
	Longer bool // the new authority reaches farther, or clears a signal that was red
}

// Balise is a balise whose telegrams differ.
type Balise struct {
	Kind     Kind // Changed, Added or Removed
	Name     string
	Memory   bool   // its own memory: the fixed telegram, or its default
	LEUTable bool   // the telegrams that its LEU holds for it
	LEU      string // empty when the line names none
}

// Record is a record of the map that differs.
type Record struct {
	Kind   Kind
	Table  text.Text // Table.En is the key of the table in emap.json
	ID     string
	Name   string // of the line's row with this id; may be empty
	Fields []Field
}

// CheckWord is a controller whose check word differs. That alone does not put its record among the Records.
type CheckWord struct {
	Kind     schema.ControllerKind
	ID       uint32
	Name     string
	Old, New uint32
}

// Same reports whether both sides have the same telegram bits, LEU tables and map.
func (r *Report) Same() bool { return len(r.Balises)+len(r.Map)+len(r.CheckWords) == 0 }

// Reprogram returns the names of the balises whose bits differ. It is never nil.
func (r *Report) Reprogram() []string {
	names := make([]string, len(r.Balises))
	for i, balise := range r.Balises {
		names[i] = balise.Name
	}
	return names
}
