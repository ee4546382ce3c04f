package review

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// telegramData is one telegram, delivered or missing.
type telegramData struct {
	Balise   objectID `json:"balise,omitempty"`
	State    textID   `json:"state"` // with the balise's name, it names the telegram in the address
	Verdict  verdict  `json:"verdict,omitempty"`
	Source   textID   `json:"source,omitempty"`
	Inputs   textID   `json:"inputs,omitempty"` // of its LEU, parted by semicolons
	Mask     textID   `json:"mask,omitempty"`
	Hex      string   `json:"hex,omitempty"` // without its fill
	Layout   int      `json:"layout,omitempty"`
	Found    driveID  `json:"found,omitempty"`
	Expected driveID  `json:"expected,omitempty"` // only where it differs from Found
}

// verdict is empty for a telegram that is right.
type verdict string

const (
	wrong   verdict = "wrong"
	missing verdict = "missing"
)

var kindOrder = []schema.TelegramKind{schema.Proceed, schema.Red, schema.FixedTelegram, schema.LEUDefault, schema.BaliseDefault}

func compareStates(a, b schema.State) int {
	if a.Balise == nil || b.Balise == nil {
		return cmp.Compare(baliseName(a), baliseName(b))
	}
	aRoute, aNext, aOverlap := a.Names()
	bRoute, bNext, bOverlap := b.Names()
	return cmp.Or(cmp.Compare(a.Balise.Name, b.Balise.Name), slices.Index(kindOrder, a.Kind)-slices.Index(kindOrder, b.Kind),
		cmp.Compare(aRoute, bRoute), cmp.Compare(aNext, bNext), cmp.Compare(aOverlap, bOverlap))
}

func baliseName(s schema.State) string {
	if s.Balise == nil {
		return ""
	}
	return s.Balise.Name
}

func (g *gatherer) addTelegrams() {
	readings := make([]*verify.Reading, len(g.Readings))
	for i := range readings {
		readings[i] = &g.Readings[i]
	}
	slices.SortStableFunc(readings, func(a, b *verify.Reading) int { return compareStates(a.State, b.State) })
	g.data.Drives, g.data.Layouts, g.data.Meanings = []drive{{}}, [][]field{{}}, map[string]valueMeanings{}
	seen := map[schema.State]int{}
	for i, r := range readings {
		seen[r.State]++
		g.data.Telegrams = append(g.data.Telegrams, g.telegram(r, seen[r.State]))
		if r.Missing {
			g.absent[keyOf(r.Absence)] = i
		} else if _, taken := g.sentFrom[r.Delivered.Where]; !taken {
			g.sentFrom[r.Delivered.Where] = i
		}
		for _, name := range dependencies(r) {
			g.object(name).addTelegram(i)
		}
		g.traceLockings(r)
	}
	g.coverUntraced()
}

// telegram describes the nth reading of its state.
func (g *gatherer) telegram(r *verify.Reading, nth int) telegramData {
	t := telegramData{Found: g.drive(r.Found), Expected: g.drive(r.Expected)}
	if t.Expected == t.Found {
		t.Expected = 0
	}
	state := text.New("unidentified telegram", "无法识别的报文")
	if b := r.State.Balise; b != nil {
		whole := r.State.Text()
		state = text.New(strings.TrimPrefix(whole.En, b.Name+" "), strings.TrimPrefix(whole.Zh, b.Name+" "))
		t.Balise = g.objects[b.Object()]
	}
	if nth > 1 {
		state = text.Format("%s (%d)", "%s (%d)", state, nth)
	}
	t.State = g.text(state)
	switch {
	case r.Missing:
		t.Verdict = missing
	case !r.Right:
		t.Verdict = wrong
	}
	if !r.Missing && (g.NameFiles || !r.Right) {
		t.Source = g.source(r.Delivered.Where)
	}
	if beside := r.Delivered.Beside; beside != nil {
		t.Inputs, t.Mask = g.plain(beside.Inputs), g.plain(beside.Mask)
	}
	if r.Usable {
		t.Hex, t.Layout = withoutFill(r.User.String()), g.layout(telegram.Decode(r.User).Fields)
	}
	return t
}

// withoutFill drops the FF…FC that ends a well-formed telegram. The script puts it back.
func withoutFill(hex string) string {
	if body, ok := strings.CutSuffix(hex, "FC"); ok {
		return body[:1] + strings.TrimRight(body[1:], "F")
	}
	return hex
}

// dependencies lists the objects that a telegram would change with, some of them more than once.
func dependencies(r *verify.Reading) []finding.Object {
	b := r.State.Balise
	if b == nil {
		return nil
	}
	names := []finding.Object{b.Object()}
	if r.Found == nil && r.Expected == nil {
		return names
	}
	if b.Signal != nil {
		names = append(names, b.Signal.Object())
	}
	for _, route := range []*schema.Route{r.State.Route, r.State.NextRoute} {
		if route != nil {
			names = append(names, route.Object(), signalObject(route.To))
		}
	}
	if r.State.Overlap != nil {
		names = append(names, r.State.Overlap.Object())
	}
	for _, d := range slices.Compact([]*verify.Drive{r.Found, r.Expected}) {
		if d == nil {
			continue
		}
		for _, leg := range d.Legs {
			names = append(names, leg.Section.Object(), detection(leg.Section.Detection))
		}
		for _, s := range d.Switches {
			names = append(names, s.Switch.Object())
		}
	}
	return names
}

// addTelegram takes indexes in rising order.
func (o *object) addTelegram(index int) {
	if n := len(o.Telegrams); n > 0 && index <= o.Telegrams[n-2]+o.Telegrams[n-1] {
		o.Telegrams[n-1] = index - o.Telegrams[n-2] + 1
		return
	}
	o.Telegrams = append(o.Telegrams, index, 1)
}

// source says where something stands. The line's own file is not named, so that its page is the same wherever it is kept.
func (g *gatherer) source(place finding.Place) textID {
	var file string
	if g.NameFiles && place.File != g.Line.At("").File {
		file = filepath.ToSlash(place.File) + " "
	}
	if place.Line == 0 {
		return g.plain(strings.TrimSpace(file + place.InFile()))
	}
	return g.text(text.Format("%sline %d%s", "%s第 %d 行%s", file, place.Line, strings.TrimRight(" "+place.InFile(), " ")))
}
