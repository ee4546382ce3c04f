package change

import (
	"strings"

	"cbtcdata/internal/printer"
	"cbtcdata/internal/text"
)

// Cases gives a failed JUnit case for each balise, map record and check word that differs,
// and a passed one for the telegrams or the map where nothing does. The input never fails.
func (r *Report) Cases(lang text.Lang) []printer.Case {
	failed := func(class, name string, summary text.Text, entries ...entry) printer.Case {
		return printer.Case{Class: class, Name: name, Failure: &printer.Note{Message: summary.In(lang), Body: indented(lang, 0, entries)}}
	}
	cases := []printer.Case{{Class: "Input", Name: "input", Output: indented(lang, 0, items(r.Input, Row.entry))}}

	telegrams := map[string][]entry{}
	for _, t := range r.Telegrams {
		telegrams[t.State.Balise] = append(telegrams[t.State.Balise], t.entry())
	}
	for _, t := range r.LEUTables {
		telegrams[t.Balise] = append(telegrams[t.Balise], t.entry())
	}
	for _, b := range r.Balises {
		cases = append(cases, failed("Telegrams", b.Name, b.entry().title, telegrams[b.Name]...))
	}
	if len(r.Balises) == 0 {
		cases = append(cases, printer.Case{Class: "Telegrams", Name: "telegrams"})
	}

	for _, record := range r.Map {
		name := strings.Join(strings.Fields(record.Table.En+" "+record.ID+" "+record.Name), " ")
		cases = append(cases, failed("Map", name, record.entry().title, record.entry()))
	}
	for _, word := range r.CheckWords {
		cases = append(cases, failed("Map", "check word "+word.controller(), word.entry().title))
	}
	if len(r.Map)+len(r.CheckWords) == 0 && r.New.Map != "" {
		cases = append(cases, printer.Case{Class: "Map", Name: "map"})
	}
	return cases
}
