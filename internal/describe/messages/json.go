package messages

import (
	"encoding/hex"
	"encoding/json"
	"strconv"

	"cbtcdata/codec/frame"
)

// json writes a frame as one line. Its keys are those of the layouts, which are promised to scripts.
func (w *writer) json(s *shown, isFirst bool) {
	if !isFirst {
		w.add(",")
	}
	if w.add("\n    {\"time\":"); s.recorded.Time.Given() {
		w.add(`"`, s.recorded.Time.String(), `"`)
	} else {
		w.add("null")
	}
	w.add(`,"interface":"`, s.Interface.String(), `"`)
	if len(s.recorded.Data) >= frame.HeaderBytes {
		w.fields = s.Fields(w.fields[:0])
		w.add(",")
		w.members(w.fields[1:])
	}
	w.add(`,"messages":[`)
	for i, m := range s.messages {
		if i > 0 {
			w.add(",")
		}
		w.add(`{"type":"`, m.Type().Text().En, `"`)
		if w.fields = frame.Fields(w.fields[:0], m); len(w.fields) > 0 {
			w.add(",")
			w.members(w.fields)
		}
		w.add("}")
	}
	if w.add("]"); isUnread(s) {
		w.add(`,"data":"`, hex.EncodeToString(s.recorded.Data), `"`)
	}
	w.add("}")
}

// isUnread reports whether a fault kept the frame's messages from being read.
func isUnread(s *shown) bool {
	return len(s.Messages) == 0 && len(s.Faults) > 0 && len(s.recorded.Data) != frame.HeaderBytes
}

func (w *writer) members(fields []frame.Field) {
	for i := range fields {
		if i > 0 {
			w.add(",")
		}
		w.add(`"`, fields[i].Name.En, `":`)
		w.jsonValue(&fields[i])
	}
}

func (w *writer) number(n uint32) { w.line = strconv.AppendUint(w.line, uint64(n), 10) }

func (w *writer) jsonValue(f *frame.Field) {
	switch {
	case f.Default:
		w.add("null")
	case f.Kind == frame.PlaceField:
		w.add(`{"section":`)
		w.number(f.Place.Section)
		w.add(`,"offset_cm":`)
		w.number(f.Place.OffsetCm)
		w.add("}")
	case f.Kind == frame.BytesField:
		w.add(`"`, hex.EncodeToString(f.Bytes), `"`)
	case f.Kind == frame.ListField:
		w.jsonList(f.Items)
	case f.Kind == frame.NumberField || f.Illegal:
		w.number(f.Number)
	case f.Kind == frame.LabelField:
		quoted, _ := json.Marshal(f.Word.En) // a string cannot fail
		w.line = append(w.line, quoted...)
	default:
		w.add(`"`, f.Word.En, `"`)
	}
}

func (w *writer) jsonList(items [][]frame.Field) {
	w.add("[")
	for i, item := range items {
		if i > 0 {
			w.add(",")
		}
		if item[0].Name.En == "" {
			w.jsonValue(&item[0])
			continue
		}
		w.add("{")
		w.members(item)
		w.add("}")
	}
	w.add("]")
}
