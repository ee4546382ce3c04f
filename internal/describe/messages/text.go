package messages

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/charset"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

const (
	lineWidth = 120
	indent    = "    "
)

func (w *writer) tr(en, zh string) string { return text.New(en, zh).In(w.lang) }

// text writes a heading for the frame, and under it the header and each message, with the fields side by side.
func (w *writer) text(s *shown) {
	if s.recorded.Time.Given() {
		w.add(s.recorded.Time.String(), "  ")
	}
	if len(s.recorded.Data) >= frame.HeaderBytes {
		w.add(w.end(s, s.Source, s.byTrain), " → ", w.end(s, s.Target, !s.byTrain), "  ")
	}
	w.add(text.Printable(w.reader.Place(s.recorded.Moment).String()))
	if label, err := charset.LinesToUTF8(s.recorded.Label); err == nil {
		if label := strings.Trim(text.Printable(string(label)), ` ,;:=|"[]`); label != "" {
			w.add("  ", label)
		}
	}
	if w.add("\n"); len(s.recorded.Data) >= frame.HeaderBytes {
		w.fields = s.Fields(w.fields[:0])
		w.paragraph("  ", w.fields[3:])
	}
	for _, m := range s.messages {
		w.add("  ", m.Type().Text().In(w.lang), "\n")
		w.fields = frame.Fields(w.fields[:0], m)
		w.paragraph(indent, w.fields)
	}
	if isUnread(s) {
		w.add("  ", w.tr("not read: ", "未解析："), hex.EncodeToString(s.recorded.Data), "\n")
	}
	w.add("\n")
}

// end names the train or the controller.
func (w *writer) end(s *shown, id uint32, isTrain bool) string {
	kind := s.Interface.String()
	switch name := w.byID[named{kind, id}]; {
	case !s.known:
		return fmt.Sprint(id)
	case isTrain:
		return fmt.Sprint(w.tr("train ", "列车 "), id)
	case name != "":
		return name
	}
	return fmt.Sprint(strings.ToUpper(kind), " ", id)
}

func (w *writer) paragraph(indent string, fields []frame.Field) {
	column := 0
	for i := range fields {
		entry := w.heading(&fields[i]) + w.tr(": ", "：") + w.value(&fields[i])
		width := text.Width(entry)
		switch {
		case column == 0:
			w.add(indent, entry)
		case column+width > lineWidth-len(indent):
			w.add("\n", indent, entry)
			column = 0
		default:
			w.add("   ", entry)
		}
		column += width + 3
	}
	if column > 0 {
		w.add("\n")
	}
}

// heading is a field's name. A key loses its unit, since the value shows its own.
func (w *writer) heading(f *frame.Field) string {
	if w.lang == text.En && f.Unit != "" {
		return f.Name.En[:strings.LastIndexByte(f.Name.En, '_')]
	}
	return f.Name.In(w.lang)
}

func (w *writer) value(f *frame.Field) string {
	var value string
	switch {
	case f.Default:
		return "-"
	case f.Kind == frame.PlaceField:
		value = w.id("section", f.Place.Section) + " + " + schema.Cm(f.Place.OffsetCm).String()
	case f.Kind == frame.BytesField:
		value = hex.EncodeToString(f.Bytes)
	case f.Kind == frame.ListField:
		value = w.list(f.Items)
	case f.Kind == frame.NumberField:
		value = w.quantity(f)
	case f.Illegal:
		value = fmt.Sprintf("0x%02X", f.Number)
	default:
		value = text.Printable(f.Word.In(w.lang))
	}
	if f.Illegal {
		value += w.tr(" (illegal)", "（非法）")
	}
	return value
}

func (w *writer) list(items [][]frame.Field) string {
	entries := make([]string, len(items))
	for i, item := range items {
		for j := range item {
			switch {
			case j == 0:
			case item[j].Kind == frame.PlaceField:
				entries[i] += " → "
			case item[j].Name.En == "pressed":
				entries[i] += " " + item[j].Name.In(w.lang) + " "
			default:
				entries[i] += " "
			}
			entries[i] += w.value(&item[j])
		}
	}
	return "[" + strings.Join(entries, w.tr(", ", "，")) + "]"
}

func (w *writer) quantity(f *frame.Field) string {
	number := strconv.FormatUint(uint64(f.Number), 10)
	switch {
	case f.Name.En == "check_word":
		return fmt.Sprintf("%08X", f.Number)
	case f.Name.En == "door_code" && !f.Illegal:
		code, direction := frame.DoorCode(f.Number), schema.Down
		if code.Up() {
			direction = schema.Up
		}
		return text.Format("0x%02X (%s, stop point %d, %d cars)",
			"0x%02X（%s，停车点 %d，%d 节编组）", f.Number, direction.Text(), code.StopPoint(), code.Cars()).In(w.lang)
	case f.Names != "":
		return w.id(f.Names, f.Number)
	case f.Unit == "cm":
		return schema.Cm(f.Number).String()
	case f.Unit == "cm/s":
		tenths := (f.Number*36 + 50) / 100
		return fmt.Sprintf("%s cm/s (%d.%d km/h)", number, tenths/10, tenths%10)
	case f.Unit != "":
		return number + " " + f.Unit
	}
	return number
}

// id is an object's name, or its id. What a platform has keeps its id, since it has no name of its own.
func (w *writer) id(kind string, id uint32) string {
	name, number := w.byID[named{kind, id}], strconv.FormatUint(uint64(id), 10)
	switch {
	case name == "":
		return number
	case kind == "platform" || kind == "screen_door" || kind == "button":
		return number + " (" + name + ")"
	}
	return name
}
