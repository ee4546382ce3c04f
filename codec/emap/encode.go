package emap

import (
	"encoding/binary"

	"cbtcdata/internal/text"
)

// Encode writes a map, with its records in the order given. It refuses a value or a list that does not fit its field.
func Encode(m *Map, variant CRCVariant) ([]byte, error) {
	if !variant.valid() {
		return nil, unknownVariant(variant)
	}
	n := m.counts()
	w := newWriter(m)
	// The line record holds the counts, so they are known to fit before the file is sized by them.
	if w.write(make([]byte, LineTable.RecordSize()), LineTable, 0); w.err != nil {
		return nil, w.err
	}
	data := make([]byte, 0, n.fileSize())
	for table := range WholeFile {
		start := len(data)
		for record := range n[table] {
			at := len(data)
			data = data[:at+table.RecordSize()]
			w.write(data[at:], table, record)
		}
		switch {
		case n[table] == 0:
		case table == StackTable:
			data = binary.BigEndian.AppendUint16(data, crc16(data[start:]))
		default:
			data = binary.BigEndian.AppendUint32(data, variant.Sum(data[start:]))
		}
	}
	if w.err != nil {
		return nil, w.err
	}
	return binary.BigEndian.AppendUint32(data, variant.Sum(data)), nil
}

func unknownVariant(variant CRCVariant) error {
	return text.Errorf("%q is not a CRC variant.", "%q 不是已知的 CRC 算法。", string(variant))
}

// writer writes records and keeps the first refusal.
type writer struct {
	coder
	m      *Map
	table  Table
	record int
	err    error
}

func newWriter(m *Map) *writer {
	w := &writer{m: m}
	w.report = func(class Class, field string, _ int, problem text.Text) {
		if w.err == nil {
			w.err = &text.Error{Text: fieldFault(class, w.table, w.record, field, 0, problem).Message}
		}
	}
	return w
}

func (w *writer) write(to []byte, table Table, record int) {
	w.data, w.at, w.table, w.record = to, 0, table, record
	w.m.code(&w.coder, table, record)
}

// ComputeCheckWords sets the check word of every ZC, CI and ATS to the CRC-32
// of the section records that name it as their own, then of the balise, signal
// and buffer stop records on those sections, in the order of the file. The
// standard gives no formula; this one changes only when the controller's own area does.
func (m *Map) ComputeCheckWords(variant CRCVariant) error {
	if !variant.valid() {
		return unknownVariant(variant)
	}
	words := m.resetCheckWords(variant.Sum(nil))
	owners := make(map[uint32][3]*uint32, len(m.Sections))
	w, scratch := newWriter(m), make([]byte, SectionTable.RecordSize())
	add := func(table Table, record int, section uint32) {
		encoded := scratch[:table.RecordSize()]
		w.write(encoded, table, record)
		for _, word := range owners[section] {
			if word != nil {
				*word = variant.Update(*word, encoded)
			}
		}
	}
	for i := range m.Sections {
		s := &m.Sections[i]
		owners[s.ID] = [3]*uint32{words[controllerKey{ZCTable, s.ZC}], words[controllerKey{CITable, s.CI}], words[controllerKey{ATSTable, s.ATS}]}
		add(SectionTable, i, s.ID)
	}
	for i, balise := range m.Balises {
		add(BaliseTable, i, balise.Section)
	}
	for i, signal := range m.Signals {
		add(SignalTable, i, signal.Section)
	}
	for i, stop := range m.BufferStops {
		add(BufferStopTable, i, stop.Section)
	}
	return w.err
}

type controllerKey struct {
	table Table
	id    uint32
}

// resetCheckWords gives every check word one value, and returns where each is.
func (m *Map) resetCheckWords(value uint32) map[controllerKey]*uint32 {
	words := map[controllerKey]*uint32{}
	for i := range m.ZCs {
		words[controllerKey{ZCTable, m.ZCs[i].ID}] = &m.ZCs[i].CheckWord
	}
	for i := range m.CIs {
		words[controllerKey{CITable, m.CIs[i].ID}] = &m.CIs[i].CheckWord
	}
	for i := range m.ATSs {
		words[controllerKey{ATSTable, m.ATSs[i].ID}] = &m.ATSs[i].CheckWord
	}
	for _, word := range words {
		*word = value
	}
	return words
}
