package change

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/codec/airgap"
	"cbtcdata/schema"
)

// stored is a row of telegrams.csv. The hex is kept as text, so that even a damaged telegram can be compared.
type stored struct {
	State
	user, shaped string
	selection
}

// holding is all the telegrams of one balise.
type holding struct {
	name      string
	telegrams []stored
	leu       string
	wired     bool // the line states its LEU's inputs
}

func holdings(side *Side) []holding {
	leus, wired := map[string]string{}, map[string]bool{}
	if side.line != nil {
		for _, balise := range side.line.Balises {
			leus[balise.Name], wired[balise.Name] = balise.LEU, balise.Inputs != nil
			if balise.LEU != "" && balise.Area() != "" { // LEU names repeat between areas as others do
				leus[balise.Name] = balise.Area() + ":" + balise.LEU
			}
		}
	}
	var list []holding
	index := map[string]int{}
	for _, t := range side.telegrams {
		if _, seen := index[t.Balise]; !seen {
			index[t.Balise] = len(list)
			list = append(list, holding{name: t.Balise, leu: leus[t.Balise], wired: wired[t.Balise]})
		}
		h := &list[index[t.Balise]]
		h.telegrams = append(h.telegrams, t)
	}
	return list
}

// identity is the NID_L and NID_BG that the balise sends, which follow it through a change of name.
func (h *holding) identity() string {
	t, ok := decode(h.telegrams[0].user)
	if !ok {
		return ""
	}
	return number(t.Line) + "/" + number(t.Balise)
}

func (r *Report) compareTelegrams(before, after *Side) {
	pairs := match(holdings(before), holdings(after), func(h *holding) string { return "=" + h.name }, (*holding).identity)
	readers := [2]reader{newReader(before.line), newReader(after.line)}
	var renamed renamedInputs // nil where a side has no LEU tables to compare
	if before.hasLEU && after.hasLEU {
		renamed = renamesIn(r.Input)
	}
	for _, p := range pairs {
		r.compareBalise(p, readers, renamed)
	}
	if before.line != nil && after.line != nil {
		r.LEUs = append(r.LEUs, rewired(pairs)...)
	}
	slices.Sort(r.LEUs)
	r.LEUs = slices.DeleteFunc(slices.Compact(r.LEUs), func(name string) bool { return name == "" })
	slices.SortStableFunc(r.Balises, func(a, b Balise) int { return cmp.Compare(a.Name, b.Name) })
	slices.SortStableFunc(r.LEUTables, func(a, b LEUTable) int { return cmp.Compare(a.Balise, b.Balise) })
	slices.SortStableFunc(r.Telegrams, func(a, b Telegram) int { return compareStates(a.State, b.State) })
}

var kindOrder = []schema.TelegramKind{schema.FixedTelegram, schema.BaliseDefault, schema.LEUDefault, schema.Red, schema.Proceed}

func compareStates(a, b State) int {
	return cmp.Or(cmp.Compare(a.Balise, b.Balise), cmp.Compare(slices.Index(kindOrder, a.Kind), slices.Index(kindOrder, b.Kind)),
		cmp.Compare(a.Route, b.Route), cmp.Compare(a.NextRoute, b.NextRoute), cmp.Compare(a.Overlap, b.Overlap))
}

func (r *Report) compareBalise(p pair[holding], readers [2]reader, renamed renamedInputs) {
	before, after := cmp.Or(p.old, &holding{}), cmp.Or(p.new, &holding{})
	balise := Balise{Kind: p.kind(), Name: p.latest().name, LEU: p.latest().leu}
	matched := match(before.telegrams, after.telegrams, (*stored).setting, (*stored).bits, (*stored).bitsButCounter)
	if renamed != nil {
		if fields := selectionFields(matched, renamed, before.wired || after.wired); fields != nil {
			r.LEUTables, balise.LEUTable = append(r.LEUTables, LEUTable{Balise: balise.Name, LEU: balise.LEU, Fields: fields}), true
		}
	}
	for _, states := range matched {
		t, differs := compareTelegram(states, readers)
		if !differs {
			continue
		}
		t.State.Balise = balise.Name // a telegram that was removed goes with its balise, which may have been renamed
		r.Telegrams = append(r.Telegrams, t)
		switch kind := t.State.Kind; {
		case t.Kind == Renamed:
		case kind == schema.FixedTelegram || kind == schema.BaliseDefault:
			balise.Memory = true
		default:
			balise.LEUTable = true
		}
	}
	if balise.Memory || balise.LEUTable {
		r.Balises = append(r.Balises, balise)
	}
	if balise.LEUTable {
		r.LEUs = append(r.LEUs, cmp.Or(after.leu, before.leu))
	}
}

// rewired returns the LEUs that gained or lost a balise. One that was only renamed did neither.
func rewired(pairs []pair[holding]) []string {
	onBothSides, old := map[string]bool{}, map[string]bool{}
	for _, p := range pairs {
		if p.old != nil {
			old[p.old.leu] = true
		}
	}
	for _, p := range pairs {
		if p.new != nil && old[p.new.leu] {
			onBothSides[p.new.leu] = true
		}
	}
	var leus []string
	for _, p := range pairs {
		if p.kind() != Changed || p.old.leu == p.new.leu || p.old.leu == "" || p.new.leu == "" {
			continue
		}
		if onBothSides[p.old.leu] || onBothSides[p.new.leu] {
			leus = append(leus, p.old.leu, p.new.leu)
		}
	}
	return leus
}

func (s *stored) setting() string {
	return strings.Join([]string{string(s.Kind), s.Route, s.NextRoute, s.Overlap}, "\x00")
}

func (s *stored) bits() string { return string(s.Kind) + " " + s.user + " " + s.shaped }

// bitsButCounter is the user bits without M_MCOUNT, or empty when the shaped bits do not carry them.
func (s *stored) bitsButCounter() string {
	user, err := airgap.ParseUser(s.user)
	if sent, sound := unshape(s.shaped); err != nil || !sound || sent != s.user {
		return ""
	}
	// M_MCOUNT is bits 17 to 24.
	user[2] &= 0x80
	user[3] &= 0x7F
	return string(s.Kind) + " " + user.String()
}

// unshape returns the user hex that shaped hex carries, if it can be read, and whether it has no fault.
func unshape(hex string) (user string, sound bool) {
	shaped, err := airgap.ParseShaped(hex)
	if err != nil {
		return "", false
	}
	bits, faults := airgap.Unshape(shaped)
	if !airgap.Readable(faults) {
		return "", false
	}
	return bits.String(), len(faults) == 0
}

func compareTelegram(p pair[stored], readers [2]reader) (t Telegram, differs bool) {
	t = Telegram{Kind: p.kind(), State: p.latest().State}
	if p.old != nil {
		t.Was = p.old.State
	}
	switch {
	case t.Kind == Added:
		t.Fields = differing(nil, readers[1].authority(p.new.user))
	case t.Kind == Removed:
		t.Fields = differing(readers[0].authority(p.old.user), nil)
	case p.old.user == p.new.user && p.old.shaped == p.new.shaped:
		t.Kind = Renamed
		return t, t.State != t.Was
	default:
		t.Fields, t.Longer = explain(p.old, p.new, readers)
		if content := p.old.bitsButCounter(); p.old.user != p.new.user && content != "" && content == p.new.bitsButCounter() {
			t.Kind = CounterOnly
		}
	}
	return t, true
}
