package checklist

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/recordtest"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
	"cbtcdata/schema"
)

func TestTheExampleIsShortWholeAndInWalkingOrder(t *testing.T) {
	path := must(filepath.Glob("../../../examples/lines/metro/line.*"))[0]
	p := must(newPlan(inputFrom(compiled(t, path, must(os.ReadFile(path))))))
	pages := pdftest.Pages(t, must(p.checklist()))
	if len(pages) > 220 {
		t.Errorf("the checklist has %d pages", len(pages))
	}
	text := strings.Join(pages, "")
	var want []string
	for _, telegram := range p.Data.Telegrams {
		want = append(want, telegram.User.String())
	}
	if !slices.Equal(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(printedTelegrams(text)))) {
		t.Error("the checklist does not have each telegram once")
	}
	printedAt := map[string]int{} // the last time, since the matrix cites some cases before
	for i, word := range strings.Fields(text) {
		printedAt[word] = i + 1
	}
	for _, c := range p.allCases() {
		if printedAt[c.id] == 0 {
			t.Fatalf("%s is not printed", p.title(c).En)
		}
	}

	for _, area := range p.areas {
		cases := area.cases()
		slices.SortFunc(cases, func(a, b *testCase) int { return printedAt[a.id] - printedAt[b.id] })
		reached, cut, last := map[string]schema.Cm{}, map[string]bool{}, ""
		for _, c := range cases {
			b := c.telegram.Balise
			if chainage, ok := b.Section.Chainage(b.Offset); ok && !isDefault(c.telegram) {
				if chainage.Value < reached[b.Section.Track] {
					t.Fatalf("%s comes after a higher chainage", b.Name)
				}
				reached[b.Section.Track] = chainage.Value
			}
			link := ""
			if c.telegram.Kind == schema.LEUDefault {
				if link = b.LEU; link != last && cut[link] {
					t.Fatalf("%s of %s is cut twice", link, area.name)
				}
			}
			cut[link], last = true, link
			if own := strings.Join(slices.Concat(c.expected, c.settings, []string{c.setup.Zh}), " "); strings.Contains(own, area.name+":") {
				t.Fatalf("%s has its area's prefix: %s", c.id, own)
			}
		}
	}
}

func TestWithoutChainageBalisesFollowTheSections(t *testing.T) {
	var names []string
	for _, b := range planOf(t, linetest.Junction(t)).areas[0].tracks[0].balises {
		names = append(names, b.Name)
	}
	if got, want := strings.Join(names, " "), "FB81 FB01 FB02 IB01 VB01 FB03 VB02 FB04 VB04 VB03"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAPrefixStaysWhereTheRestIsAnotherName(t *testing.T) {
	w := newWording(linetest.Junction(t).Line(), paper.Both).in("北")
	for full, want := range map[string]string{"北:FB9": "FB9", "北:FB01": "北:FB01", "东北:FB9": "东北:FB9", "FB01": "FB01"} {
		if got := w.name(full); got != want {
			t.Errorf("%s is written %s, want %s", full, got, want)
		}
	}
}

func TestOneLanguage(t *testing.T) {
	draft := func() *linetest.Draft {
		return linetest.Junction(t).Set("line", "", `{"name": "7"}`).Set("platforms", "B3", `{"station": "8"}`)
	}
	before := draft().Set("balises", "VB01", `{"offset_m": 169}`).JSON()
	ids := func(record []byte) []string {
		return paper.Strings(recordtest.Open(record).Cases(), func(row recordtest.Row) string { return row.Get("Case id") })
	}
	for _, in := range []Input{inputOf(t, draft().JSON()), since(t, before, draft().JSON())} {
		inBoth := ids(must(must(newPlan(in)).record()))
		for _, in.Language = range []paper.Language{paper.English, paper.Chinese} {
			files := must(Documents(in))
			if !slices.Equal(ids(files[1].Data), inBoth) {
				t.Errorf("the ids differ in %s", in.Language)
			}
			linetest.Expect(t, reportOn(files[1].Data).Findings)
			for _, file := range slices.Delete(files, 1, 2) {
				text := pdftest.Text(t, file.Data, "-raw")
				if at := strings.IndexFunc(text, func(r rune) bool { return unicode.Is(unicode.Han, r) }); in.Language == paper.English && at >= 0 {
					t.Errorf("the English %s has %q", file.Name, text[max(0, at-40):at+30])
				}
				if in.Language == paper.Chinese {
					pdftest.ExpectNot(t, text, "Page", "Sheet", "The ", "Set route", "Expected", "continued", "Switches", "Signal")
				}
			}
		}
	}
}

func TestCaseIDsOfTheFirstReleaseStay(t *testing.T) {
	now := paper.Strings(planOf(t, linetest.Junction(t)).allCases(), func(c *testCase) string { return c.id })
	issued := recordtest.Open(must(os.ReadFile("../../../cmd/cbtcdata/testdata/format1/record.xlsx"))).Cases()
	for _, row := range issued {
		if !slices.Contains(now, row.Get("Case id")) {
			t.Errorf("%s of %s is gone", row.Get("Case id"), row.Sheet)
		}
	}
	if len(issued) < 100 {
		t.Errorf("the stored record has %d cases", len(issued))
	}
}
