package verify

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
)

// delivery is a delivery that a test edits. Each telegram's place is the name of its state.
type delivery struct {
	t    testing.TB
	rows []Delivered
}

// labelledDelivery has an expected file of the junction: labels, user bits and shaped bits.
func labelledDelivery(t testing.TB, file string) *delivery {
	t.Helper()
	s := &delivery{t: t}
	for _, r := range linetest.Records(t, linetest.Expected(t, file)) {
		user, err := airgap.ParseUser(r["user"])
		if err != nil {
			t.Fatal(err)
		}
		shaped, err := airgap.ParseShaped(r["shaped"])
		if err != nil {
			t.Fatal(err)
		}
		label := &Label{r["balise"], r["kind"], r["route"], r["next_route"], r["overlap"]}
		s.rows = append(s.rows, Delivered{User: &user, Shaped: &shaped, Label: label, Where: finding.Place{Detail: label.words()}})
	}
	return s
}

func (l Label) words() string {
	return strings.Join(strings.Fields(strings.Join([]string{l.Balise, l.Kind, l.Route, l.NextRoute, l.Overlap}, " ")), " ")
}

// junctionDelivery has the user bits of the junction, with no labels.
func junctionDelivery(t testing.TB) *delivery { return labelledDelivery(t, "telegrams.csv").bare() }

func (s *delivery) bare() *delivery {
	for i := range s.rows {
		s.rows[i].Shaped, s.rows[i].Label = nil, nil
	}
	return s
}

func (s *delivery) index(name string) int {
	s.t.Helper()
	i := slices.IndexFunc(s.rows, func(d Delivered) bool { return d.Where.Detail == name })
	if i < 0 {
		s.t.Fatalf("no telegram %q", name)
	}
	return i
}

func (s *delivery) row(name string) *Delivered { return &s.rows[s.index(name)] }

func (s *delivery) drop(names ...string) *delivery {
	for _, name := range names {
		i := s.index(name)
		s.rows = slices.Delete(s.rows, i, i+1)
	}
	return s
}

// copy delivers a telegram again, under another name.
func (s *delivery) copy(name, as string) *delivery {
	again := *s.row(name)
	again.Where.Detail = as
	s.rows = append(s.rows, again)
	return s
}

func (s *delivery) edit(name string, change func(*telegram.Telegram)) *delivery {
	s.t.Helper()
	d := s.row(name)
	content := telegram.Decode(*d.User).Telegram
	change(&content)
	user, err := telegram.Encode(content)
	if err != nil {
		s.t.Fatal(err)
	}
	d.User, d.Shaped = &user, nil
	return s
}

func (s *delivery) editCommon(name string, change func(*telegram.Common)) *delivery {
	return s.edit(name, func(t *telegram.Telegram) { change(t.Common) })
}

func (s *delivery) editAll(change func(*telegram.Telegram)) *delivery {
	for _, d := range s.rows {
		s.edit(d.Where.Detail, change)
	}
	return s
}

func (s *delivery) flip(name string, bits ...int) *delivery {
	d := s.row(name)
	d.User = flippedBits(*d.User, bits...)
	return s
}

func flippedBits(user airgap.User, bits ...int) *airgap.User {
	for _, bit := range bits {
		user[bit/8] ^= 0x80 >> (bit % 8)
	}
	return &user
}

func (s *delivery) against(line *linetest.Draft) Result {
	s.t.Helper()
	return Telegrams(line.Line(), s.rows, Options{})
}

func (s *delivery) verify() Result { return s.against(linetest.Junction(s.t)) }

// mentions fails the test unless the finding's English message has each phrase.
func mentions(t *testing.T, f finding.Finding, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(f.Message.En, phrase) {
			t.Errorf("no %q in: %s", phrase, f.Message.En)
		}
	}
}
