package papers

import (
	"cmp"
	"crypto/sha256"
	"encoding/base32"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// testCase is one thing that a tester signs for: a row of the checklist, and of the record.
type testCase struct {
	id          string
	identity    []string // what the id is made from; never a position or an expected value
	requirement string   // full ids, one a line
	name        text.Text
	object      string // what it is done on
	setup       text.Text
	expected    []string  // one value a line, in both languages
	excuse      text.Text // why it is not applicable; zero when it is

	telegram *compile.Telegram // of a telegram case
	touches  []finding.Object  // the rows of the line whose change calls for a retest
	row      *schema.Row       // one more such row, when it has no name
}

func (c *testCase) applies() bool { return c.excuse.IsZero() }

// The first letter of a case's id.
const (
	telegramCase = "T"
	siteCase     = "S"
	papersCase   = "P"
	walkCase     = "W"
)

// baliseCases is the telegram cases of one balise.
type baliseCases struct {
	balise *schema.Balise
	cases  []*testCase
}

// areaCases is the balises of one interlocking area.
type areaCases struct {
	title   text.Text
	balises []baliseCases
}

func (a areaCases) cases() []*testCase {
	var cases []*testCase
	for _, b := range a.balises {
		cases = append(cases, b.cases...)
	}
	return cases
}

// Crockford's alphabet has no I, L, O or U, so an id survives being read aloud or written by hand.
const idAlphabet = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"

const shortID, longID = 8, 20

// assignIDs gives each case an id that follows from its identity alone. The few
// whose short ids collide all get long ones, so the order of cases plays no part.
func assignIDs(cases []*testCase) {
	encoding := base32.NewEncoding(idAlphabet)
	digests := make([]string, len(cases))
	twins := map[[sha256.Size]byte]int{}
	users := make(map[string]int, len(cases))
	for i, c := range cases {
		sum := digest(c.identity)
		// Rows that nothing tells apart, such as two equal stop points, are numbered.
		if twins[sum]++; twins[sum] > 1 {
			sum = digest([]string{string(sum[:]), strconv.Itoa(twins[sum])})
		}
		digests[i] = c.identity[0] + "-" + encoding.EncodeToString(sum[:])[:longID]
		users[digests[i][:2+shortID]]++
	}
	for i, c := range cases {
		if c.id = digests[i][:2+shortID]; users[c.id] > 1 {
			c.id = digests[i]
		}
	}
}

// digest hashes a list of strings so that no two lists give the same bytes.
func digest(parts []string) [sha256.Size]byte {
	var buffer [256]byte
	joined := buffer[:0]
	for _, part := range parts {
		joined = strconv.AppendInt(joined, int64(len(part)), 10)
		joined = append(append(joined, ':'), part...)
	}
	return sha256.Sum256(joined)
}

// sortNaturally puts FB2 before FB10. Items that compare equal keep their order.
func sortNaturally[T any](items []T, name func(T) string) {
	slices.SortStableFunc(items, func(x, y T) int {
		a, b := name(x), name(y)
		for a != "" && b != "" {
			i, j := leadingDigits(a), leadingDigits(b)
			if i == 0 || j == 0 {
				i, j = 1, 1
			}
			if order := cmp.Or(i-j, strings.Compare(a[:i], b[:j])); order != 0 {
				return order
			}
			a, b = a[i:], b[j:]
		}
		return len(a) - len(b)
	})
}

func leadingDigits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }

// both writes a phrase in Chinese and then English, on one line.
func both(t text.Text) string { return joinLanguages(t, " ") }

// stacked writes a phrase in Chinese with the English beneath.
func stacked(t text.Text) string { return joinLanguages(t, "\n") }

func joinLanguages(t text.Text, between string) string {
	// A list of names differs in its commas alone.
	if t.Zh == t.En || strings.ReplaceAll(strings.ReplaceAll(t.Zh, "，", ", "), "、", ", ") == t.En {
		return t.En
	}
	return t.Zh + between + t.En
}

// labelled writes "长度 Length: 50 m".
func labelled(en, zh, value string) string { return zh + " " + en + ": " + value }

// none stands for an empty list.
const none = "无 none"
