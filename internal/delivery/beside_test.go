package delivery

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/linetest"
	"cbtcdata/verify"
)

// state is a telegram of the junction, with a name and a mask for a file to put beside it.
type state struct{ balise, user, shaped, mask string }

// someStates are the two defaults, the red and two proceed telegrams of VB01, and a fixed one.
func someStates(t *testing.T) (states []state) {
	masks := []string{"0XXX", "10XX", "11X0"}
	for _, r := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		s := state{balise: r["balise"], user: r["user"], shaped: r["shaped"]}
		if s.balise == "VB01" && (r["kind"] == "red" || r["kind"] == "proceed") {
			if len(masks) == 0 {
				continue
			}
			s.mask, masks = masks[0], masks[1:]
		}
		if s.balise == "VB01" || s.balise == "FB01" {
			states = append(states, s)
		}
	}
	return states
}

// spelt writes a file; in row, {n} is the row's number and the other marks are the state's values.
func spelt(states []state, head, row, tail string) string {
	for i, s := range states {
		head += strings.NewReplacer("{n}", fmt.Sprint(i+9), "{name}", s.balise, "{mask}", s.mask, "{user}", s.user, "{shaped}", s.shaped,
			"{spaced}", spaced(s.user), "{wrapped}", cut(s.shaped, 64, "\n")).Replace(row)
	}
	return head + tail
}

func namesBeside(d verify.Delivered) (names []string) {
	for _, word := range slices.Concat(d.Beside.Names...) {
		if word == "VB01" || word == "FB01" {
			names = append(names, word)
		}
	}
	return slices.Compact(names)
}

func expectBeside(t *testing.T, file File, states []state) {
	t.Helper()
	if len(file.Telegrams) != len(states) {
		t.Fatalf("read %d telegrams, want %d", len(file.Telegrams), len(states))
	}
	for i, d := range file.Telegrams {
		if names := namesBeside(d); !slices.Equal(names, []string{states[i].balise}) || d.Beside.Mask != states[i].mask {
			t.Errorf("telegram %d has the labels %q and the mask %q, want %s and %q", i, names, d.Beside.Mask, states[i].balise, states[i].mask)
		}
	}
}

func TestLabelsAndMasksInEveryLayout(t *testing.T) {
	states := someStates(t)
	for name, parts := range map[string][3]string{
		"XML attributes":    {`<?xml version="1.0" encoding="ISO-8859-1"?><a>`, `<t n="{n}" nom="{name}" on="{mask}" v="{user}"/>`, "</a>"},
		"XML elements":      {"<a>\n", "<t><name>{name}</name><signal>X01</signal><in>{mask}</in>\n<v>\n{wrapped}\n</v></t>\n", "</a>"},
		"XML, both forms":   {"<a>\n", "<b id='{name}'><t><m>{mask}</m>\n<u>{spaced}</u>\n<s>{shaped}</s></t></b>\n", "</a>"},
		"XML spreadsheet":   {"<T>", "<Row><Data>{n}</Data><Data>{name}</Data><Data>{spaced}</Data><Data>{mask}</Data></Row>", "</T>"},
		"CSV":               {"LEU 1\n序号,端口,应答器,信号机,输入,报文\n", "{n},1,{name},X01,{mask},{user}\n", ""},
		"CSV with no head":  {"", "{n};1;{name};X01;{mask};{spaced};{shaped}\n", ""},
		"tabs":              {"", "{name}\t{spaced}\t{mask}\n", ""},
		"words":             {"", "{n} {name} X01 {mask} {spaced}\n", ""},
		"keys":              {"", "balise={name} mask={mask} : {user}\n", ""},
		"JSON lines":        {"", `{"name": "{name}", "n": {n}, "state": "{mask}", "hex": "{user}"}` + "\n", ""},
		"a line for a name": {"", "{name}:\n{mask} {user}\n", ""},
	} {
		t.Run(name, func(t *testing.T) {
			file, findings := read(t, spelt(states, parts[0], parts[1], parts[2]))
			linetest.Expect(t, findings)
			expectBeside(t, file, states)
		})
	}
}

func sheetOf(t *testing.T, rows ...[]string) []byte {
	book := excelize.NewFile()
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	written, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return written.Bytes()
}

func TestLabelsAndMasksInASheet(t *testing.T) {
	states := someStates(t)
	rows := [][]string{{"应答器", "掩码", "报文"}}
	for _, s := range states {
		rows = append(rows, []string{s.balise, s.mask, s.user})
	}
	byColumn := []state{states[0], states[1]}
	for content, want := range map[string][]state{
		string(sheetOf(t, rows...)): states,
		string(sheetOf(t, []string{"FB01", "VB01"}, []string{byColumn[0].user, byColumn[1].user})): byColumn,
	} {
		file, _ := read(t, content)
		expectBeside(t, file, want)
	}
}

func TestZerosAndOnesThatAreNoMasks(t *testing.T) {
	states := someStates(t)
	for name, parts := range map[string][3]string{
		"row numbers, a port and a signal": {"", "{n},1,X01,{user}\n", ""},
		"words":                            {"", "{n} X10 {spaced}\n", ""},
		"a constant":                       {"<a>", "<t rev='0001' v='{user}'/>", "</a>"},
		"not in the telegram's element":    {"<a>", "<m>{mask}</m><v>{user}</v>", "</a>"},
		"two places as likely":             {"", "{mask},{mask},{user}\n", ""},
	} {
		file, _ := read(t, spelt(states, parts[0], parts[1], parts[2]))
		if i := slices.IndexFunc(file.Telegrams, func(d verify.Delivered) bool { return d.Beside.Mask != "" }); i >= 0 {
			t.Errorf("%s: %q is taken for a mask", name, file.Telegrams[i].Beside.Mask)
		}
	}
}

func TestOneOtherStateStringMeansNoTableForTheBalise(t *testing.T) {
	content := spelt(someStates(t), "<a>", "<t><s>{mask}</s><v>{user}</v></t>", "</a>")
	file, findings := read(t, strings.Replace(content, "11X0", "1PS0", 1))
	linetest.Expect(t, findings)
	for _, d := range file.Telegrams {
		if d.Beside.Mask != "" {
			t.Errorf("the mask %s counts", d.Beside.Mask)
		}
	}
}

func TestAFilesNameIsALabel(t *testing.T) {
	states := someStates(t)
	one, several := spelt(states[1:], "", "{user}\n", ""), spelt(states, "", "{user}\n", "")
	for _, test := range []struct {
		file, content string
		labelled      bool
	}{{"d/VB01.xml", several, true}, {"L3_VB01-v2.txt", one, true}, {"VB01-VB09.txt", several, false}, {"VB01/all.txt", one, false}} {
		file, _, err := Read(test.file, []byte(test.content))
		if err != nil || (len(namesBeside(file.Telegrams[0])) > 0) != test.labelled {
			t.Errorf("%s: %v %q", test.file, err, file.Telegrams[0].Beside.Names)
		}
	}
}

func TestANameBelowItsTelegramIsNotTheNextOnes(t *testing.T) {
	file, _ := read(t, spelt(someStates(t), "", "{user}\n{name}\n", ""))
	for _, d := range file.Telegrams {
		if names := namesBeside(d); names != nil {
			t.Errorf("line %d is labelled %q", d.Where.Line, names)
		}
	}
}

func TestAnElementBesideTheRowsNamesTheirBalise(t *testing.T) {
	states := someStates(t)[1:]
	file, _ := read(t, spelt(states, `<port><balise nom="VB01"/><next nom="FB01"/>`, "<row><m>{mask}</m><t>{user}</t></row>", "</port>"))
	expectBeside(t, file, states)
}

func TestMasksInGroups(t *testing.T) {
	for _, width := range []int{1, 2} {
		states := someStates(t)
		grouped := slices.Clone(states)
		for i, s := range states {
			if s.mask != "" {
				grouped[i].mask = cut(s.mask, width, " ")
			}
		}
		file, _ := read(t, spelt(grouped, "<a>", "<t n='{name}'><s>{mask}</s><v>{user}</v></t>", "</a>"))
		expectBeside(t, file, states)
	}
	for _, list := range []string{"1 10 11 100", "10 11", "X01 X10"} {
		if got := ungrouped(list); got != list {
			t.Errorf("the list %q became %q", list, got)
		}
	}
}
