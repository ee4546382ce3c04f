package verify

import (
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// balisesByName finds balises by full name and by bare name, in any letter case, since file names often lose theirs.
type balisesByName map[string][]*schema.Balise

func nameBalises(line *schema.Line) balisesByName {
	names := make(balisesByName, len(line.Balises))
	for _, b := range line.Balises {
		for _, name := range slices.Compact([]string{b.Name, bareName(b.Name, b.Area())}) {
			key := strings.ToUpper(name)
			names[key] = append(names[key], b)
		}
	}
	return names
}

func bareName(name, area string) string { return strings.TrimPrefix(name, area+":") }

// checkLabels notes whether a label names a balise, and keeps the first that names only others than the telegram's own.
func (r *received) checkLabels(own *schema.Balise, names func() balisesByName) {
	if label := r.Delivered.Label; label != nil && label.Balise == own.Name {
		r.Labelled = true
	} else if label != nil {
		r.checkLabel([]string{label.Balise}, own, names())
	}
	if beside := r.Delivered.Beside; beside != nil {
		for _, words := range beside.Names {
			r.checkLabel(words, own, names())
		}
	}
}

func (r *received) checkLabel(words []string, own *schema.Balise, names balisesByName) {
	var wrong *wrongLabel
	for _, word := range words {
		switch named := names[strings.ToUpper(word)]; {
		case slices.Contains(named, own):
			r.Labelled = true
			return
		case len(named) > 0 && wrong == nil && !namesEquipmentOf(own, word):
			wrong = &wrongLabel{word, named[0]}
		}
	}
	if wrong != nil && r.wrongLabel == nil {
		r.Labelled, r.wrongLabel = true, wrong
	}
}

// namesEquipmentOf reports whether a word is the name of the balise's LEU or signal, which another balise may share.
func namesEquipmentOf(b *schema.Balise, word string) bool {
	return strings.EqualFold(word, b.LEU) || b.Signal != nil && strings.EqualFold(word, bareName(b.Signal.Name, b.Signal.Area()))
}

// wrongLabel is a word beside a telegram that names another balise.
type wrongLabel struct {
	word   string
	balise *schema.Balise
}

func (c *telegramCheck) checkLabel() {
	if label := c.wrongLabel; label != nil {
		c.add(rule.TelegramLabel, text.Format(
			"The file labels this telegram %s, but its header names %s (NID_BG %d). Programmed by that label, it would be sent from the wrong place.",
			"文件将该报文标注为 %s，而其帧标志指向 %s（NID_BG %d）。若按标注写入，报文将从错误的位置发出。",
			label.word, c.state.Balise.Name, c.says.Balise), label.balise.At("id"))
	}
}

// withLabelsFolded lists the telegrams' findings, with one for a wrong name that a file puts on several telegrams of a balise.
func (c *comparison) withLabelsFolded() (findings finding.List) {
	type slip struct {
		file  string
		label wrongLabel
		own   *schema.Balise
	}
	first, further := map[slip]int{}, map[int]int{}
	for i, v := range c.matches {
		for _, f := range c.findings[i] {
			if f.Rule == rule.TelegramLabel && v.wrongLabel != nil && slices.Equal(f.Related, []finding.Place{v.wrongLabel.balise.At("id")}) {
				s := slip{f.Where.File, *v.wrongLabel, v.state.Balise}
				if at, seen := first[s]; seen {
					findings[at].Related = append(slices.Clip(findings[at].Related), f.Where)
					further[at]++
					continue
				}
				first[s] = len(findings)
			}
			findings = append(findings, f)
		}
	}
	for at, count := range further {
		findings[at].Message = findings[at].Message.Then(text.Format(
			"Further telegrams of this balise with that label: %d.", "该应答器另有 %d 条报文也如此标注。", count))
	}
	return findings
}

// excuseMislabelled keeps a state from being reported missing when a wrongly labelled telegram stands in its place.
func (c *comparison) excuseMislabelled() {
	for _, v := range c.matches {
		if v.wrongLabel == nil || v.sameAs != nil && v.sameAs.wrongLabel != nil {
			continue
		}
		if m := c.byBalise[v.wrongLabel.balise]; m != nil {
			if s, _ := m.closest(v.received); s.Kind == v.kind {
				s.hasTelegram = true
			}
		}
	}
}
