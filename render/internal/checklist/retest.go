package checklist

import (
	"slices"
	"strings"

	"cbtcdata/compile"
	"cbtcdata/internal/change"
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// touched is what a change reaches.
type touched struct {
	objects map[finding.Object]bool
	places  map[string]bool // in the line's file; it is all that tells rows without a name apart
}

func stateObject(s change.State) finding.Object {
	return finding.Object{Table: "telegrams", Name: strings.Join([]string{s.Balise, string(s.Kind), s.Route, s.NextRoute, s.Overlap}, "\x00")}
}

func telegramObject(t *compile.Telegram) finding.Object { return stateObject(change.StateOf(t.State)) }

// lostTelegram stands for the telegrams that a balise no longer has.
func lostTelegram(balise string) finding.Object { return finding.Object{Table: "lost", Name: balise} }

// rewired stands for a balise's link to its LEU. On another LEU, the same bits are programmed anew.
func rewired(balise string) finding.Object { return finding.Object{Table: "rewired", Name: balise} }

// remasked stands for the inputs and masks by which an LEU picks a balise's red and proceed telegrams.
func remasked(balise string) finding.Object { return finding.Object{Table: "remasked", Name: balise} }

// lineValue stands for one key of the line's own table.
func lineValue(key string) finding.Object { return finding.Object{Table: "line", Name: key} }

// anyRoute stands for the whole interlocking table: a route that is gone no longer says what it ran over.
var anyRoute = finding.Object{Table: "any route"}

func touchedBy(report *change.Report) touched {
	t := touched{objects: map[finding.Object]bool{wholeMap: len(report.Map) > 0 || report.Old.Map != report.New.Map}, places: map[string]bool{}}
	for _, telegram := range report.Telegrams {
		switch telegram.Kind {
		case change.Renamed:
		case change.Removed:
			t.objects[lostTelegram(telegram.State.Balise)] = true
		default: // one whose counter alone has changed is programmed anew too
			t.objects[stateObject(telegram.State)] = true
		}
	}
	for _, table := range report.LEUTables {
		t.objects[remasked(table.Balise)] = true
	}
	for _, word := range report.CheckWords {
		t.objects[checkWord(word.Kind, word.ID)] = true
	}
	for _, row := range report.Input {
		t.addRow(row)
	}
	return t
}

func (t touched) addRow(row change.Row) {
	if !slices.ContainsFunc(row.Fields, func(f change.Field) bool { return f.Label.En != "note" }) {
		return
	}
	t.objects[finding.Object{Table: row.Table.En, Name: row.Name}] = true
	if row.Kind != change.Removed {
		t.places[row.Where.InFile()] = true
	}
	for _, field := range row.Fields {
		switch {
		case row.Table.En == "line":
			t.objects[lineValue(field.Label.En)] = true
		case row.Table.En == "routes" && slices.Contains([]string{"from", "sections", "kind"}, field.Label.En):
			t.objects[anyRoute] = true
		case row.Table.En == "balises" && (field.Label.En == "leu" || field.Label.En == "port"):
			t.objects[rewired(row.Name)] = true
		case row.Table.En == "balises" && field.Label.En == "uses":
			area, _, scoped := strings.Cut(row.Name, ":")
			if !scoped {
				area = ""
			}
			for _, use := range []string{"stop", "wheel"} {
				if strings.Contains(field.Old.En, use) {
					t.objects[usedBalises(use, area)] = true
				}
			}
		}
	}
}

func (t touched) spares(c *testCase) bool {
	if c.telegram != nil {
		return !t.objects[telegramObject(c.telegram)] && !t.objects[rewired(c.object)] && (c.telegram.Mask == "" || !t.objects[remasked(c.object)])
	}
	return !slices.ContainsFunc(c.touches, func(o finding.Object) bool { return t.objects[o] }) && (c.row == nil || !t.reaches(*c.row))
}

func (t touched) reaches(row schema.Row) bool {
	return t.places[row.At("").InFile()] || t.places[row.AtPlace().InFile()] ||
		slices.ContainsFunc(row.Entries(), func(e schema.Entry) bool { return t.places[row.At(e.Label.En).InFile()] })
}

// keepRetests drops the cases that the change does not touch, and returns the telegram cases that are left.
func (p *plan) keepRetests(telegrams []*testCase) []*testCase {
	t := touchedBy(p.Since)
	for i := range p.matrix {
		row := &p.matrix[i]
		row.cases = slices.DeleteFunc(row.cases, t.spares)
		for j := range row.proofs {
			if proof := &row.proofs[j]; proof.example != nil && t.spares(proof.example) {
				proof.example, proof.values = nil, nil
			}
		}
	}
	for i := range p.walks {
		p.walks[i].cases = slices.DeleteFunc(p.walks[i].cases, t.spares)
	}
	p.walks = slices.DeleteFunc(p.walks, func(w walk) bool { return len(w.cases) == 0 })
	return slices.DeleteFunc(telegrams, t.spares)
}
