package schema

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// InputKind says what turns an input of an LEU on.
type InputKind string

// The kinds of input.
const (
	SignalInput  InputKind = "signal"  // the signal is cleared
	NormalInput  InputKind = "normal"  // the switch is detected normal
	ReverseInput InputKind = "reverse" // the switch is detected reverse
	RouteInput   InputKind = "route"   // the route is set
	OverlapInput InputKind = "overlap" // the overlap is locked
)

// Input is one on/off fact that an LEU can be told. Only the object that its kind needs is set, so inputs compare with ==.
type Input struct {
	Kind    InputKind
	Signal  *Signal
	Switch  *Switch
	Route   *Route
	Overlap *Overlap
}

// Name is the full name of the input's object.
func (i Input) Name() string {
	switch {
	case i.Signal != nil:
		return i.Signal.Name
	case i.Switch != nil:
		return i.Switch.Name
	case i.Route != nil:
		return i.Route.Name
	case i.Overlap != nil:
		return i.Overlap.Name
	}
	return ""
}

// String reads "signal X01".
func (i Input) String() string { return string(i.Kind) + " " + i.Name() }

// Text is String in both languages.
func (i Input) Text() text.Text {
	return text.Format("%s %s", "%s %s", form.LEUInputs.Column("kind").Show(string(i.Kind)), i.Name())
}

// LEUInput is one wired input of an LEU. An LEU is known by its area and its name.
type LEUInput struct {
	Row
	LEU    string // as its balises name it, without the area
	Number int
	Input
}

// leu is what is wired to one LEU.
type leu struct {
	balises []*Balise
	inputs  []*LEUInput
}

func (r *resolver) readLEUs() {
	leus := r.groupByLEU()
	for _, row := range r.sortedRows(form.LEUInputs) {
		unit, input := leus.in(row, "leu"), r.input(row)
		if !row.Broken && !row.Doubtful {
			r.wire(unit, &LEUInput{Row: Row{row}, LEU: unit.balises[0].LEU, Number: number[int](row, "number"), Input: input})
		}
		r.keep(row)
	}
	for _, unit := range leus.sorted() {
		slices.SortFunc(unit.inputs, func(a, b *LEUInput) int { return cmp.Compare(a.Number, b.Number) })
		r.line.LEUInputs = append(r.line.LEUInputs, unit.inputs...)
		ports := map[int]*Balise{}
		for _, b := range unit.balises {
			b.Inputs = unit.inputs
			if first := ports[b.Port]; first != nil && b.Port != 0 {
				f := r.Fail(b.typed, "port", rule.DuplicateID, text.Format("Port %d of %s already drives %s. Give each balise its own.",
					"%[2]s 的端口 %[1]d 已用于 %[3]s，请改用不同的端口。", b.Port, b.LEU, first.Name))
				f.Related = []finding.Place{first.At("port")}
				continue
			}
			ports[b.Port] = b
		}
	}
}

func (r *resolver) groupByLEU() *names[*leu] {
	leus := newNames[*leu](r, form.Balises, text.New("balise with an LEU", "应答器所属LEU"))
	leus.nameless = r.line.incomplete[form.Balises]
	for _, b := range r.line.Balises {
		leus.nameless = leus.nameless || b.typed.Get("leu").Bad || b.typed.Doubtful
		if b.LEU == "" {
			continue
		}
		full := form.Qualify(b.Area(), b.LEU)
		entry := leus.byFull[form.MatchKey(full)]
		if entry == nil {
			entry = &named[*leu]{fullName: full, bareName: b.LEU, value: &leu{}}
			leus.add(entry)
		}
		entry.value.balises = append(entry.value.balises, b)
	}
	return leus
}

func (r *resolver) input(row *form.Row) Input {
	input := Input{Kind: word[InputKind](row, "kind")}
	switch input.Kind {
	case SignalInput:
		input.Signal = r.signals.in(row, "object")
	case NormalInput, ReverseInput:
		input.Switch = r.switches.in(row, "object")
	case RouteInput:
		input.Route = r.routes.in(row, "object")
	case OverlapInput:
		input.Overlap = r.overlaps.in(row, "object")
	}
	return input
}

func (r *resolver) wire(unit *leu, input *LEUInput) {
	for _, first := range unit.inputs {
		if first.Number == input.Number {
			f := r.Fail(input.typed, "number", rule.DuplicateID, text.Format("Input %d of %s is already %s. Give each its own number.",
				"%[2]s 的 %[1]d 号输入已是“%[3]s”，请改用不同的输入号。", input.Number, input.LEU, first.Text()))
			f.Related = []finding.Place{first.At("number")}
			return
		}
	}
	unit.inputs = append(unit.inputs, input)
}
