package change

import (
	"cmp"

	"cbtcdata/internal/text"
)

// JSON is the report as diff prints it, without the findings. No list is null.
type JSON struct {
	Compared   bool            `json:"compared"`
	Same       bool            `json:"same"`
	Old        versionsJSON    `json:"old,omitzero"`
	New        versionsJSON    `json:"new,omitzero"`
	Reprogram  []string        `json:"reprogram"`
	Balises    []baliseJSON    `json:"balises"`
	LEUs       []string        `json:"leus"`
	LEUTables  []leuTableJSON  `json:"leu_tables"`
	Input      []rowJSON       `json:"input"`
	Telegrams  []telegramJSON  `json:"telegrams"`
	Counters   []telegramJSON  `json:"counter_only"`
	Renamed    []telegramJSON  `json:"renamed"`
	Map        []recordJSON    `json:"map"`
	CheckWords []checkWordJSON `json:"check_words"`
}

type versionsJSON struct {
	Source     string `json:"source"`
	LineName   string `json:"line,omitempty"`
	Edition    uint16 `json:"edition"`
	MapVersion string `json:"map_version,omitempty"`
	Telegrams  string `json:"telegrams_sha256"`
	Map        string `json:"map_sha256,omitempty"`
	DataHash   string `json:"data_hash"`
}

type baliseJSON struct {
	Kind     Kind   `json:"change"`
	Name     string `json:"balise"`
	Memory   bool   `json:"memory"`
	LEUTable bool   `json:"leu_table"`
	LEU      string `json:"leu,omitempty"`
}

type leuTableJSON struct {
	Balise string      `json:"balise"`
	LEU    string      `json:"leu,omitempty"`
	Fields []fieldJSON `json:"fields"`
}

type fieldJSON struct {
	Field     string `json:"field"`
	Old       string `json:"old,omitempty"`
	New       string `json:"new,omitempty"`
	OldNumber *int64 `json:"old_value,omitempty"`
	NewNumber *int64 `json:"new_value,omitempty"`
}

type rowJSON struct {
	Kind   Kind        `json:"change"`
	Table  string      `json:"table"`
	Name   string      `json:"name,omitempty"`
	Was    string      `json:"was,omitempty"`
	Where  string      `json:"where"`
	Fields []fieldJSON `json:"fields"`
}

type stateJSON struct {
	Balise    string `json:"balise"`
	Kind      string `json:"kind"`
	Route     string `json:"route,omitempty"`
	NextRoute string `json:"next_route,omitempty"`
	Overlap   string `json:"overlap,omitempty"`
}

type telegramJSON struct {
	Change Kind `json:"change"`
	stateJSON
	Was    *stateJSON  `json:"was,omitempty"`
	Longer bool        `json:"longer"`
	Fields []fieldJSON `json:"fields"`
}

type recordJSON struct {
	Kind   Kind        `json:"change"`
	Table  string      `json:"table"`
	ID     string      `json:"id,omitempty"`
	Name   string      `json:"name,omitempty"`
	Fields []fieldJSON `json:"fields"`
}

type checkWordJSON struct {
	Controller string `json:"controller"`
	Kind       string `json:"kind"`
	ID         uint32 `json:"id"`
	Old        uint32 `json:"old"`
	New        uint32 `json:"new"`
}

// JSON returns the report for programs. Its keys and values are in English whatever the language.
// A nil report is that of two sides that were not compared.
func (r *Report) JSON() JSON {
	compared := r != nil
	if !compared {
		r = &Report{}
	}
	j := JSON{
		Compared: compared, Same: compared && r.Same(), Old: versionsJSON(r.Old), New: versionsJSON(r.New), Reprogram: r.Reprogram(),
		Balises:   items(r.Balises, func(b Balise) baliseJSON { return baliseJSON(b) }),
		LEUs:      append([]string{}, r.LEUs...),
		LEUTables: items(r.LEUTables, func(t LEUTable) leuTableJSON { return leuTableJSON{t.Balise, t.LEU, items(t.Fields, Field.json)} }),
		Input: items(r.Input, func(row Row) rowJSON {
			return rowJSON{row.Kind, row.Table.En, row.Name, row.Was, row.Where.String(), items(row.Fields, Field.json)}
		}),
		Telegrams: []telegramJSON{}, Counters: []telegramJSON{}, Renamed: []telegramJSON{},
		Map: items(r.Map, func(m Record) recordJSON {
			return recordJSON{m.Kind, m.Table.En, m.ID, m.Name, items(m.Fields, Field.json)}
		}),
		CheckWords: items(r.CheckWords, func(w CheckWord) checkWordJSON {
			return checkWordJSON{w.Name, string(w.Kind), w.ID, w.Old, w.New}
		}),
	}
	apart := map[Kind]*[]telegramJSON{CounterOnly: &j.Counters, Renamed: &j.Renamed}
	for _, t := range r.Telegrams {
		list := cmp.Or(apart[t.Kind], &j.Telegrams)
		*list = append(*list, t.json())
	}
	return j
}

func (f Field) json() fieldJSON {
	return fieldJSON{f.Label.In(text.En), f.Old.In(text.En), f.New.In(text.En), f.OldNumber, f.NewNumber}
}

func (s State) json() stateJSON {
	return stateJSON{s.Balise, string(s.Kind), s.Route, s.NextRoute, s.Overlap}
}

func (t Telegram) json() telegramJSON {
	j := telegramJSON{Change: t.Kind, stateJSON: t.State.json(), Longer: t.Longer, Fields: items(t.Fields, Field.json)}
	if t.Kind != Added && t.Was != t.State {
		j.Was = new(t.Was.json())
	}
	return j
}
