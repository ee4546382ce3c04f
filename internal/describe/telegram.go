package describe

import (
	"fmt"
	"strconv"
	"strings"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Telegram is one telegram as decode shows it. Its JSON keys are promised to scripts.
type Telegram struct {
	Where   string              `json:"where"`
	Kind    schema.TelegramKind `json:"kind"`
	MCount  uint8               `json:"m_mcount"`
	Line    uint16              `json:"nid_l"`
	Balise  uint16              `json:"nid_bg"`
	Edition uint16              `json:"m_edition"`
	*Common
	*State
	User   string  `json:"user"`
	Shaped string  `json:"shaped,omitempty"`
	Fields []Field `json:"fields"`

	title string
}

// Common is packet 203.
type Common struct {
	Aspect          telegram.Aspect `json:"aspect"`
	AspectPre       telegram.Aspect `json:"aspect_pre"`
	Distance        telegram.Cm     `json:"d_dis"`
	OverlapDistance telegram.Cm     `json:"d_dis_overlap"`
	Switches        []Switch        `json:"switches"`
}

// Switch is one entry of the switch list.
type Switch struct {
	ID    uint16 `json:"nid_switch"`
	Name  string `json:"name,omitempty"`
	State string `json:"state"`
}

// State is the state of the line that a telegram is for, or is closest to.
type State struct {
	Name        string `json:"balise"`
	Route       string `json:"route,omitempty"`
	NextRoute   string `json:"next_route,omitempty"`
	Overlap     string `json:"overlap,omitempty"`
	MatchesLine bool   `json:"matches_line"`
}

// Field is one run of bits.
type Field struct {
	Name    string  `json:"name"`
	First   int     `json:"first_bit"`
	Bits    string  `json:"bits"`
	Value   *uint32 `json:"value,omitempty"` // nil for bits that are no number
	Meaning string  `json:"meaning"`
}

// Telegrams describes each telegram whose bits can be read, and returns the
// findings that need no line. line may be nil, and otherwise has no errors.
func Telegrams(delivered []verify.Delivered, line *schema.Line, lang text.Lang) ([]Telegram, finding.List) {
	var readings []verify.Reading
	switches := map[uint16]string{}
	if line != nil {
		readings = verify.Telegrams(line, delivered, verify.Options{Partial: true}).Readings
		for _, sw := range line.Switches {
			switches[sw.TelegramID] = sw.Name
		}
	}
	described := make([]Telegram, 0, len(delivered))
	var findings finding.List
	for i, d := range delivered {
		decoded, usable, form := verify.Form(d)
		if findings = append(findings, form...); !usable {
			continue
		}
		g := glossary{lang: lang, switches: switches, decoded: &decoded}
		if line != nil {
			g.reading = &readings[i]
		}
		described = append(described, g.telegram(d))
	}
	return described, findings
}

// userBits are those that [verify.Form] reads.
func userBits(d verify.Delivered) airgap.User {
	if d.Shaped != nil {
		if user, faults := airgap.Unshape(*d.Shaped); airgap.Readable(faults) {
			return user
		}
	}
	return *d.User
}

func (g *glossary) telegram(d verify.Delivered) Telegram {
	sent, user := &g.decoded.Telegram, userBits(d)
	t := Telegram{
		Where: d.Where.String(), Kind: verify.KindOf(*sent), MCount: sent.MCount, Line: sent.Line, Balise: sent.Balise,
		Edition: sent.Edition, User: user.String(), title: g.title().In(g.lang),
	}
	if d.Shaped != nil {
		t.Shaped = d.Shaped.String()
	}
	if c := sent.Common; c != nil {
		t.Common = &Common{Aspect: c.Aspect, AspectPre: c.AspectPre, Distance: c.Distance, OverlapDistance: c.OverlapDistance, Switches: []Switch{}}
		for _, sw := range c.Switches {
			t.Switches = append(t.Switches, Switch{ID: sw.ID, Name: g.switches[sw.ID], State: sw.State.Text().En})
		}
	}
	if balise := g.balise(); balise != nil {
		t.State = &State{Name: balise.Name, MatchesLine: g.reading.Right}
		t.Route, t.NextRoute, t.Overlap = g.reading.State.Names()
	}
	t.Fields = make([]Field, len(g.decoded.Fields))
	for i := range g.decoded.Fields {
		f := &g.decoded.Fields[i]
		t.Fields[i] = Field{Name: f.Name, First: f.First, Bits: bitsOf(&user, f)}
		t.Fields[i].Meaning = g.meaning(i, t.Fields[i].Bits).In(g.lang)
		if isNumber(f) {
			t.Fields[i].Value = &f.Value
		}
	}
	return t
}

func bitsOf(user *airgap.User, f *telegram.Field) string {
	bits := make([]byte, f.Width)
	for i := range bits {
		at := f.First + i
		bits[i] = '0' + user[at/8]>>(7-at%8)&1
	}
	return string(bits)
}

// widestShown is the bits of D_DIS, the widest field that has a number.
const widestShown = 24

// TelegramsText lays telegrams out for people, one table each.
func TelegramsText(telegrams []Telegram, lang text.Lang) string {
	heading := strings.Split(text.New("Position,Field,Bits,Value,Meaning", "位置,字段,二进制,数值,含义").In(lang), ",")
	var out strings.Builder
	for i, t := range telegrams {
		if i > 0 {
			out.WriteByte('\n')
		}
		writeLine(&out, t.Where+": "+t.title)
		rows := [][]string{heading}
		for _, f := range t.Fields {
			position, bits, value := strconv.Itoa(f.First), f.Bits, ""
			if len(bits) > 1 {
				position = fmt.Sprintf("%d-%d", f.First, f.First+len(bits)-1)
			}
			if len(bits) > widestShown {
				bits = bits[:widestShown-3] + "..."
			}
			if f.Value != nil {
				value = strconv.FormatUint(uint64(*f.Value), 10)
			}
			rows = append(rows, []string{position, f.Name, bits, value, f.Meaning})
		}
		columns(&out, "  ", rows)
	}
	return out.String()
}
