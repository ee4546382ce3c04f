package record

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// Assumption is something that the import decided, for an engineer to confirm.
type Assumption struct {
	Topic     string // a table, or table.key
	Object    string // the name of a row of that table; empty for several
	Value     string // a confirmation holds while this stays the same
	Statement text.Text
	At        finding.Place
}

type subject struct{ topic, object string }

type assumption struct {
	Assumption
	alike []Assumption // all the cases, when it was gathered
}

// Assume records an assumption, in place of any with its topic and object.
func (s *Set) Assume(a Assumption) {
	s.assumptions[subject{a.Topic, a.Object}] = &assumption{Assumption: a}
}

// Withdraw takes back the assumption with a topic and object, if there is one.
func (s *Set) Withdraw(topic, object string) { delete(s.assumptions, subject{topic, object}) }

// Gather records one case of an assumption that may hold for many rows. They are confirmed together,
// and a case that a later import adds opens it again.
func (s *Set) Gather(topic string, at finding.Place, statement text.Text) {
	key, one := subject{topic: topic}, Assumption{Topic: topic, Statement: statement, At: at}
	if s.assumptions[key] == nil {
		s.Assume(one)
	}
	s.assumptions[key].alike = append(s.assumptions[key].alike, one)
}

// listedCells bounds the cells that an assumption's row lists.
const listedCells = 100

func (s *Set) assumptionRecords() []*Record {
	var records []*Record
	for _, key := range slices.SortedFunc(maps.Keys(s.assumptions), func(a, b subject) int {
		return cmp.Or(strings.Compare(a.topic, b.topic), strings.Compare(a.object, b.object))
	}) {
		sum, cells := s.assumptions[key].summed()
		r := sum.Record()
		r.Put("source", sum.At, text.Printable(strings.Join(cells, ", ")))
		records = append(records, r)
	}
	return records
}

// Record is the assumption's row.
func (a Assumption) Record() *Record {
	r := New(&Table{Key: form.Assumptions.Key, Line: form.Assumptions, Columns: form.Assumptions.Columns}, a.At)
	for key, value := range map[string]string{
		"topic": a.Topic, "object": a.Object, "value": a.Value, "source": a.At.InFile(), "statement_en": a.Statement.En, "statement_zh": a.Statement.Zh,
	} {
		r.Put(key, a.At, text.Printable(value))
	}
	return r
}

// summed makes one assumption of the gathered cases.
func (a *assumption) summed() (sum Assumption, cells []string) {
	if sum = a.Assumption; len(a.alike) == 0 {
		return sum, []string{sum.At.InFile()}
	}
	var checksum uint32 // a sum, so that the order of rows does not matter
	for _, one := range a.alike {
		checksum += crc32.ChecksumIEEE([]byte(one.Statement.En))
		if len(cells) < listedCells {
			cells = append(cells, one.At.InFile())
		}
	}
	sum.Value = fmt.Sprintf("%d (%08X)", len(a.alike), checksum)
	if others := len(a.alike) - 1; others > 0 {
		sum.Statement = sum.Statement.Then(text.Format("Likewise %d more, starting with %s.", "另有 %d 处同类情况，如 %s。", others, text.Names(cells[1:min(len(cells), 6)])))
	}
	return sum, cells
}
