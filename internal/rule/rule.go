// Package rule is the one catalogue of everything the tool can find. Findings
// point at its entries, and explain, the documents and docs/rules.md list it.
package rule

import (
	"cmp"
	"slices"

	"cbtcdata/internal/text"
)

// Severity says what a finding means for the user.
type Severity uint8

// An error stops all output, a warning can be waived, and a notice only informs.
const (
	Notice Severity = iota
	Warning
	Error
)

// Text names the severity; the English word is the one in JSON output.
func (s Severity) Text() text.Text {
	return [...]text.Text{text.New("notice", "提示"), text.New("warning", "警告"), text.New("error", "错误")}[s]
}

// Stage is the part of the work in which a rule is run.
type Stage uint8

// The stages, in the order they are listed.
const (
	Spelling Stage = iota // of the file, so they can differ between two spellings of one line
	Reading
	Layout
	Interlocking
	Balises
	Map
	Network
	Telegrams
	DeliveredMap
	Changes
	Records
	Recordings
	Survey
	Importing
)

// Text is the heading under which the stage's rules are listed.
func (s Stage) Text() text.Text {
	return [...]text.Text{
		Spelling:     text.New("Reading the file", "读取文件"),
		Reading:      text.New("Rows and names", "各行数据与名称"),
		Layout:       text.New("Layout", "站场布置"),
		Interlocking: text.New("Interlocking table", "联锁表"),
		Balises:      text.New("Balises", "应答器"),
		Map:          text.New("Map data", "电子地图数据"),
		Network:      text.New("Joined lines", "跨线衔接"),
		Telegrams:    text.New("Delivered telegrams", "交付的报文"),
		DeliveredMap: text.New("Delivered map", "交付的电子地图"),
		Changes:      text.New("Build folders and changes", "输出目录与变更"),
		Records:      text.New("Record sheets", "测试记录表"),
		Recordings:   text.New("Recorded train–wayside messages", "车地通信记录"),
		Survey:       text.New("Site survey", "现场测量"),
		Importing:    text.New("Importing", "导入"),
	}[s]
}

// Rule is one thing that is checked.
type Rule struct {
	ID       string // stable: users name it in waivers and scripts
	Severity Severity
	Stage    Stage
	Clause   string    // the clause it rests on; empty when the rule is the tool's own
	Title    text.Text // what holds when the rule passes, in one line
	Detail   text.Text // why it matters and how to mend it
}

var catalogue []*Rule

func define(r Rule) *Rule {
	catalogue = append(catalogue, &r)
	return &r
}

// All returns every rule, by stage and then id.
func All() []*Rule {
	return slices.SortedFunc(slices.Values(catalogue), func(a, b *Rule) int {
		return cmp.Or(cmp.Compare(a.Stage, b.Stage), cmp.Compare(a.ID, b.ID))
	})
}

// In returns the rules of some stages.
func In(stages ...Stage) []*Rule {
	return slices.DeleteFunc(All(), func(r *Rule) bool { return !slices.Contains(stages, r.Stage) })
}

// Find returns the rule with this id, or nil.
func Find(id string) *Rule {
	for _, r := range catalogue {
		if r.ID == id {
			return r
		}
	}
	return nil
}

// IDs returns the id of every rule.
func IDs() []string {
	var ids []string
	for _, r := range All() {
		ids = append(ids, r.ID)
	}
	return ids
}

// Source is the rule's clause, or says that it has none.
func (r *Rule) Source() text.Text {
	if r.Clause == "" {
		return text.New("this tool's own rule", "本工具自定")
	}
	return text.Same(r.Clause)
}
