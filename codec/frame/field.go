package frame

import "cbtcdata/internal/text"

// FieldKind says which of a [Field]'s values is set.
type FieldKind uint8

// The kinds of field.
const (
	NumberField FieldKind = iota
	WordField             // a code; its Number is set too
	LabelField            // its Word and Number are set
	PlaceField
	BytesField
	ListField
)

// Field is one value of a header or a message, for showing. Lengths and reserved bytes are left out.
type Field struct {
	Name text.Text // Name.En is its key; the one field of a list of plain values has none
	Kind FieldKind

	Number uint32
	Unit   string // "cm", "cm/s", "km/h", "ms" or "s"
	Names  string // what an id stands for: "section", "switch", "signal", "platform", "screen_door", "button", "zc", "ci" or "ats"
	Word   text.Text
	Place  Place
	Bytes  []byte
	Items  [][]Field

	Default, Illegal bool
}

// Fields appends a message's fields to a list, in the order they are sent.
func Fields(to []Field, m Message) []Field { return listFields(to, m.fields) }

// Fields appends the header's fields to a list.
func (h *Header) Fields(to []Field) []Field { return listFields(to, h.fields) }

func listFields(to []Field, layout func(*coder)) []Field {
	c := coder{listing: true, fields: to, data: make([]byte, 0, 128)}
	layout(&c)
	return c.fields
}
