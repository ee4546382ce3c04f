package pdf

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cbtcdata/render/internal/pdftest"
)

func testMetrics(t *testing.T) *metrics {
	t.Helper()
	m, err := newMetrics()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestWrapLosesNothingAndFits(t *testing.T) {
	m := testMetrics(t)
	pieces := []string{"信", "号机", "，", "。", "（", "）", " ", "X01-X02", "北京南:1DG", "→", "‰", "W", "i", strings.Repeat("F", 70)}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var s strings.Builder
		for range random.IntN(40) {
			s.WriteString(pieces[random.IntN(len(pieces))])
		}
		width := 4 + random.Float64()*80
		lines := m.wrap(s.String(), Body, width)
		if got := strings.Join(lines, ""); pdftest.Squeeze(got) != pdftest.Squeeze(s.String()) {
			t.Fatalf("%q wraps to %q", s.String(), lines)
		}
		for _, line := range lines {
			if line == "" || m.width(line, Body) > width {
				t.Fatalf("%q does not fit %.1f mm", line, width)
			}
		}
	}
}

func TestWrapKeepsNamesWholeAndMarksOffTheLineStart(t *testing.T) {
	m := testMetrics(t)
	eight := m.width("一二三四五六七八", Body) + 0.1
	for text, want := range map[string][]string{
		"排列进路 北京:X01-X02。":   {"排列进路", "北京:X01-X02。"},
		"一二三四五六七八。九":         {"一二三四五六七", "八。九"},
		"一（三四五六七）。九":         {"一（三四五六", "七）。九"},
		"一二三四五六（北京:1）":       {"一二三四五六", "（北京:1）"},
		"一二三四五六七（八九）":        {"一二三四五六七", "（八九）"},
		"一二三四五六七八九十\n\nnext": {"一二三四五六七八", "九十", "next"},
	} {
		if got := m.wrap(text, Body, eight); !slices.Equal(got, want) {
			t.Errorf("%q wraps to %q, want %q", text, got, want)
		}
	}
}

func TestWhatTheFontLacksIsSpeltOut(t *testing.T) {
	m := testMetrics(t)
	for text, want := range map[string]string{
		"镕喆 ±3‰ → =1+1": "镕喆 ±3‰ → =1+1",
		"𠮷田":            "[U+20BB7]田",
		"a\xffb":        "a[0xFF]b",
		"a\u200bb\x00":  "a[U+200B]b[U+0000]",
		"ก\uffff":       "[U+0E01][U+FFFF]",
	} {
		if got := m.printable(text); got != want {
			t.Errorf("%q prints as %q, want %q", text, got, want)
		}
	}
}

func TestTheUsualFontHasTheWidthsOfTheWholeOne(t *testing.T) {
	m := testMetrics(t)
	usual, found := &metrics{whole: m.usual}, 0
	for r := range rune(basicPlane) {
		if width := usual.measure(r); width != noGlyph {
			if found++; width != m.measure(r) {
				t.Errorf("%c is %d wide, and %d in the whole font", r, width, m.measure(r))
			}
		}
	}
	if found < 6763 { // the Chinese characters of GB 2312
		t.Errorf("it has only %d characters", found)
	}
}

func TestTheWholeFontIsEmbeddedOnlyForACharacterThatNeedsIt(t *testing.T) {
	for name, needsWhole := range map[string]bool{"莘庄 ±3‰ → X1 · m²": false, "西塱": true, "沥滘": true} {
		file, err := Sheets("", "test", 1, func(c *Canvas, _ int) { c.Text(Point{20, 20}, name, Body) })
		if err != nil {
			t.Fatal(err)
		}
		if has := bytes.Contains(file, []byte("/BaseFont /utf8"+wholeFace)); has != needsWhole {
			t.Errorf("%s: the whole font is embedded: %t, want %t", name, has, needsWhole)
		}
		if got := pdftest.Text(t, file); pdftest.Squeeze(got) != pdftest.Squeeze(name) {
			t.Errorf("%s reads back as %q", name, got)
		}
	}
}

func textCell(s string) Cell { return Cell{Paras: []Para{{Text: s, Style: Body}}} }

// sample has a long table, a row taller than a page, and text that troubles PDF strings.
func sample() *Document {
	var rows []Row
	for i := range 90 {
		rows = append(rows, Row{
			Cells: []Cell{{}, textCell(fmt.Sprintf("start%d.\n%send%[1]d.", i, strings.Repeat("行\n", i%4))), {Boxes: []string{"OK", "NOK"}}},
			Hex:   Hex{Digits: strings.Repeat(fmt.Sprintf("%08X", i), 1+i%14), Rest: "rest"},
		})
	}
	table := func(rows ...Row) func(*Flow) {
		return func(f *Flow) {
			f.Table(Table{Widths: []float64{10, 140, 30}, Head: []Cell{{}, textCell("HEAD"), textCell("表头")}, Rows: slices.Values(rows)})
		}
	}
	number := func(page, pages int) string { return fmt.Sprintf("Page %d / %d", page, pages) }
	return &Document{Title: "题\xff𠮷", Footer: "hash", Producer: "test", Number: number, Front: (*Flow).Contents, Parts: []Part{
		{Title: "Long table", NewPage: true, Body: table(rows...)},
		{Title: "Tall row", Level: 1, Body: table(Row{Cells: []Cell{{}, textCell(strings.Repeat("齉", 9000)), {}}})},
		{Title: "Odd \\ (text 𠮷", Body: func(f *Flow) {
			f.Paragraphs(Para{Text: strings.Repeat("a) \\( 小尨不上尩 {nb}\n", 2), Style: Strong})
		}},
	}}
}

func render(t *testing.T, d *Document) []byte {
	t.Helper()
	file, err := d.Render()
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestPages(t *testing.T) {
	file := render(t, sample())
	if !bytes.Equal(file, render(t, sample())) {
		t.Error("two renderings differ")
	}
	pages := pdftest.Pages(t, file)
	pageOf := func(s string) int {
		return 1 + slices.IndexFunc(pages[1:], func(page string) bool { return strings.Contains(page, s) }) + 1
	}
	for i, page := range pages {
		if number := fmt.Sprintf("Page %d / %d", i+1, len(pages)); !strings.Contains(page, number) || !strings.Contains(page, "hash") {
			t.Errorf("page %d lacks %q or the footer", i+1, number)
		}
		if strings.Contains(page, "start") && !strings.Contains(page, "HEAD") {
			t.Errorf("page %d has rows and no head", i+1)
		}
	}
	for i := range 90 {
		start := pageOf(fmt.Sprintf("start%d.", i))
		digits := strings.Repeat(fmt.Sprintf("%08X", i), 1+i%14)
		if start < 2 || start != pageOf(fmt.Sprintf("end%d.", i)) || !strings.Contains(pdftest.Squeeze(pages[start-1]), digits+"rest") {
			t.Errorf("row %d is missing or split", i)
		}
	}
	all := strings.Join(pages, "")
	if n := strings.Count(all, "齉"); n != 9000 {
		t.Errorf("the tall row keeps %d of 9000 characters", n)
	}
	if strings.Count(all, "a) \\( 小尨不上尩 {nb}") != 2 {
		t.Error("text with PDF's own delimiters is garbled")
	}
	contents := pdftest.Text(t, file, "-layout", "-l", "1")
	for _, title := range []string{"Long table", "Tall row", "Odd \\ (text [U+20BB7]"} {
		if !regexp.MustCompile(regexp.QuoteMeta(title) + ` +` + strconv.Itoa(pageOf(title)) + `\n`).MatchString(contents) {
			t.Errorf("the contents do not give page %d for %q:\n%s", pageOf(title), title, contents)
		}
	}
}

func TestAllTextIsInsideTheMargins(t *testing.T) {
	words := regexp.MustCompile(`xMax="([\d.]+)" yMax="([\d.]+)">齉`).FindAllStringSubmatch(pdftest.Text(t, render(t, sample()), "-bbox"), -1)
	if len(words) == 0 {
		t.Fatal("no words")
	}
	for _, word := range words {
		x, _ := strconv.ParseFloat(word[1], 64)
		y, _ := strconv.ParseFloat(word[2], 64)
		if x*mmPerPoint > left+150 || y*mmPerPoint > bottom {
			t.Fatalf("a line ends at %.1f, %.1f mm", x*mmPerPoint, y*mmPerPoint)
		}
	}
}

func TestTextRunsOnOnlyWhereItFitsWhole(t *testing.T) {
	f := &Flow{canvas: &Canvas{metrics: testMetrics(t)}}
	width := f.canvas.width("一二三四", Body) + gap + 0.1
	var got []string
	for _, line := range f.setParas([]Para{{"一二", Body, true}, {"三四", Body, true}, {"五", Body, true}, {"六七八九", Body, true}, {"十", Body, false}}, width) {
		got = append(got, fmt.Sprint(line.text, line.height() > 0))
	}
	if want := []string{"一二true", "三四false", "五true", "六七八九true", "十true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryPageIsDeflatedAndEveryObjectIsWhereTheTableSays(t *testing.T) {
	file := render(t, sample())
	if bytes.Contains(file, []byte(") Tj ET")) {
		t.Error("a page is not compressed")
	}
	start, _ := strconv.Atoi(string(regexp.MustCompile(`startxref\n(\d+)\n%%EOF\n$`).FindSubmatch(file)[1]))
	entries := regexp.MustCompile(`(\d{10}) 00000 n \n`).FindAllSubmatch(file[start:], -1)
	if !bytes.HasPrefix(file[start:], fmt.Appendf(nil, "xref\n0 %d\n", len(entries)+1)) {
		t.Fatalf("the table starts %q", file[start:start+20])
	}
	for i, entry := range entries {
		if offset, _ := strconv.Atoi(string(entry[1])); !bytes.HasPrefix(file[offset:], fmt.Appendf(nil, "%d 0 obj\n", i+1)) {
			t.Errorf("object %d is not at %d", i+1, offset)
		}
	}
}

func TestABookmarkIsInUTF16(t *testing.T) {
	file := render(t, &Document{Front: func(*Flow) {}, Number: func(int, int) string { return "" }, Parts: []Part{{Title: "道岔"}}})
	if !bytes.Contains(file, []byte("/Title (\xFE\xFF\x90\x53\x5C\x5C\x94)")) { // U+9053 U+5C94, whose backslash is escaped
		t.Error("the bookmark is not there")
	}
}

func TestACircleIsRound(t *testing.T) {
	c := content{pageHeight: 200 * mmPerPoint}
	c.circle(Point{100 * mmPerPoint, 100 * mmPerPoint}, 100*mmPerPoint)
	// A quarter circle's handles are 0.5523 of its radius long.
	const want = "200 100 m\n200 44.77 155.23 0 100 0 c\n44.77 0 0 44.77 0 100 c\n0 155.23 44.77 200 100 200 c\n155.23 200 200 155.23 200 100 c\n"
	if got := string(c.bytes); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
