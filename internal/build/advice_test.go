package build

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

// obeyed is the advice that a user has followed so far.
type obeyed struct {
	messages []string
	said     schema.Cm // by how much they say that an authority grows
}

const maxMends = 10

// obey acts as a user who trusts the messages: it makes each mend that the first error with advice offers, and checks
// again, until the line passes or no advice is left. It reads only what the user does, the English and the cell.
func obey(t *testing.T, d *linetest.Draft, result *Result, sofar obeyed, passed func(*Result, obeyed)) {
	if !result.Findings.HasErrors() {
		for _, f := range result.Findings {
			sofar.said += growthIn(f.Message.En) // a warning that the mended line still draws
		}
		passed(result, sofar)
		return
	}
	for _, f := range result.Findings {
		mends := mendsIn(d, f)
		if mends == nil || slices.Contains(sofar.messages, f.Message.En) || len(sofar.messages) == maxMends {
			continue
		}
		next := obeyed{append(slices.Clone(sofar.messages), f.Message.En), sofar.said + growthIn(f.Message.En)}
		for _, mend := range mends {
			undo := mend.apply(d)
			obey(t, d, buildDraft(t, d), next, passed)
			undo()
		}
		return
	}
}

var growth = regexp.MustCompile(`(?:lengthens (?:the|an) authority by (?:up to |at least )?|then takes in |then starts |may run |start or end )([\d.]+) m`)

func growthIn(message string) (total schema.Cm) {
	// For a name that the layout does not have, no figure can be known.
	if strings.HasPrefix(message, "There is no") && strings.Contains(message, "can lengthen an authority") {
		return schema.Cm(telegram.MaxDistance)
	}
	for _, found := range growth.FindAllStringSubmatch(message, -1) {
		total += schema.Cm(decimal.RequireFromString(found[1]).Shift(2).IntPart())
	}
	return total
}

// cell is the one that a finding points at.
type cell struct {
	row linetest.Row
	key string
}

type cells = map[string]string

func (c cell) set(name string) cells { return cells{c.key: strconv.Quote(name)} }

// change takes the entries that unwanted picks out of a list, and adds names, given with commas between them.
func (c cell) change(unwanted func(entry string) bool, names string) cells {
	var list []string
	_ = json.Unmarshal(c.row[c.key], &list) // an absent cell is an empty list
	if list = slices.DeleteFunc(list, unwanted); names != "" {
		list = append(list, strings.Split(names, ", ")...)
	}
	spelt, _ := json.Marshal(list)
	return cells{c.key: string(spelt)}
}

func among(names string) func(string) bool {
	return func(entry string) bool { return slices.Contains(strings.Split(names, ", "), entry) }
}

func naming(name string) func(string) bool {
	return func(entry string) bool { return strings.Contains(entry, name) }
}

// advices has each way in which a message offers a mend, and the cells of the finding's row that the mend changes.
var advices = []struct {
	words *regexp.Regexp
	mend  func(c cell, said []string) cells
}{
	{regexp.MustCompile(`^(?:.* named (\S+)\. )?.*Did you mean (\S+)\?`), func(c cell, said []string) cells {
		if strings.HasPrefix(cellOf(c.row, c.key), "[") {
			return c.change(among(said[1]), said[2])
		}
		return c.set(said[2])
	}},
	{regexp.MustCompile(`(?:not (?:at|to) \S+|ends at \S+) Write (\S+)\.`), func(c cell, said []string) cells { return c.set(said[1]) }},
	{regexp.MustCompile(`Write (\S+) here`), func(c cell, said []string) cells { return c.set(said[1]) }},
	{regexp.MustCompile(`must name the (?:toe|normal leg) (\S+) at one end`), func(c cell, said []string) cells { return c.set(said[1]) }},
	{regexp.MustCompile(`Swap normal and reverse`), func(c cell, _ []string) cells {
		return cells{"normal": cellOf(c.row, "reverse"), "reverse": cellOf(c.row, "normal")}
	}},
	{regexp.MustCompile(`Turn it round`), func(c cell, _ []string) cells {
		return c.set(string(schema.Direction(strings.Trim(cellOf(c.row, c.key), `"`)).Opposite()))
	}},
	{regexp.MustCompile(`set inside_route to true`), func(cell, []string) cells { return cells{"inside_route": "true"} }},
	{regexp.MustCompile(`With false, it ends`), func(cell, []string) cells { return cells{"inside_route": "false"} }},
	{regexp.MustCompile(`runs over (\S+) [^.]*\. (?:Write|Add) (\S+)\.`), func(c cell, said []string) cells { return c.change(naming(said[1]), said[2]) }},
	{regexp.MustCompile(`(\S+) is not on the path of \S+ Delete it`), func(c cell, said []string) cells { return c.change(among(said[1]), "") }},
	{regexp.MustCompile(`runs through ([^.]+), not ([^.]+)\. Write`), func(c cell, said []string) cells { return c.change(among(said[2]), said[1]) }},
	{regexp.MustCompile(`runs through ([^.]+), which the table does not list`), func(c cell, said []string) cells { return c.change(among(""), said[1]) }},
	{regexp.MustCompile(`does not run through ([^.]+)\. Delete it`), func(c cell, said []string) cells { return c.change(among(said[1]), "") }},
	{regexp.MustCompile(`beyond their end lies ([^.]+)\.`), func(c cell, said []string) cells { return c.change(naming(""), said[1]) }},
	{regexp.MustCompile(`sections end after (\S+) m\. Shorten it`), func(c cell, said []string) cells { return cells{c.key: said[1]} }},
	{regexp.MustCompile(`Delete the overlap|Delete the signal|Clear this`), func(c cell, _ []string) cells { return cells{c.key: "null"} }},
	{regexp.MustCompile(`make it unwired`), func(cell, []string) cells { return cells{"kind": `"unwired"`} }},
	{regexp.MustCompile(`Make \S+ an infill balise`), func(cell, []string) cells { return cells{"kind": `"infill"`} }},
	{regexp.MustCompile(`set extra on it`), func(cell, []string) cells { return cells{"extra": "true"} }},
}

var cellPointer = regexp.MustCompile(`^/(\w+)/(\d+)/(\w+)`)

func mendsIn(d *linetest.Draft, f finding.Finding) (mends []edit) {
	at := cellPointer.FindStringSubmatch(f.Where.Pointer)
	if at == nil || !f.Counts(rule.Error) {
		return nil
	}
	table := at[1]
	row, _ := strconv.Atoi(at[2])
	for _, advice := range advices {
		if said := advice.words.FindStringSubmatch(f.Message.En); said != nil {
			mends = append(mends, edit{table, row, advice.mend(cell{d.Tables[table][row], at[3]}, said)})
		}
	}
	return mends
}
