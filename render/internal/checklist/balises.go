package checklist

import (
	"fmt"
	"slices"
	"strings"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/plot"
	"cbtcdata/render/internal/record"
	"cbtcdata/schema"
)

var walkingKey = text.New(
	"Walk each track in the order of its chainage. Set each state up, read the balise, and compare. "+
		"The default telegrams follow the area's tracks, by LEU, so that each link is cut once. Distances are in cm. "+
		"A mask has 1, 0 or X (either) for each of the LEU's inputs, in their order. "+
		"Under each case are its 830 user bits in hex, with the fill shortened. The full user bits and the shaped bits are in record.xlsx.",
	"沿各条线路按里程顺序行走，按说明逐条设置，读取应答器并比对。默认报文按 LEU 集中列于各联锁区之末，每条连接只须断开一次。距离的单位为 cm。"+
		"掩码依次给出各 LEU 输入的状态：1、0 或 X（任意）。"+
		"每个用例下方是 830 位用户报文的十六进制，填充部分已缩写；完整的用户报文和空口报文见 record.xlsx。")

func (p *plan) telegramParts() []pdf.Part {
	l := p.Language
	parts := []pdf.Part{{Title: l.Title("Balise telegrams", "应答器报文"), NewPage: true, Body: func(f *pdf.Flow) {
		if len(p.areas) == 0 {
			l.Say(f, text.New("There is no telegram to test.", "没有需要测试的报文。"))
			return
		}
		l.Introduce(f, walkingKey)
		plot.Legend(f, l)
	}}}
	pages := map[*schema.Balise]int{}
	for i := range p.areas {
		area := areaPrinter{plan: p, areaCases: &p.areas[i], here: p.words.in(p.areas[i].name), pages: pages}
		parts = append(parts, pdf.Part{Title: l.Inline(area.areaCases.title), Level: 1, NewPage: i > 0, Body: area.print})
	}
	if len(p.areas) > 0 {
		parts = append(parts, pdf.Part{Title: l.Title("Index of balises", "应答器索引"), Body: func(f *pdf.Flow) { p.printIndex(f, pages) }})
	}
	return parts
}

// areaPrinter prints the telegram cases of one area.
type areaPrinter struct {
	*plan
	*areaCases
	here  wording
	pages map[*schema.Balise]int // where each balise first stands
}

func (a areaPrinter) print(f *pdf.Flow) {
	l := a.Language
	for _, track := range a.tracks {
		balises := slices.DeleteFunc(slices.Clone(track.balises), func(b baliseCases) bool { return len(b.cases) == 0 })
		if len(balises) == 0 {
			continue
		}
		name := track.name
		if name == "" && len(a.tracks) > 1 {
			name = l.Title("Other tracks", "其他线路")
		} else if name == "" {
			name = l.Title("Along the track", "沿线应答器")
		}
		f.Heading(2, a.within(name), nil)
		for _, run := range runsOf(balises, func(b baliseCases) string { return b.from }) {
			a.printRun(f, a.within(name), run)
		}
	}
	if len(a.leus) > 0 {
		name := a.within(l.Title("Default telegrams, by LEU", "默认报文（按 LEU）"))
		f.Heading(2, name, nil)
		a.printTable(f, name, 47, a.defaultRows(name))
	}
	l.PrintSignatures(f, testRoles...)
}

// within puts the area's name before a heading, since the names under it lack it.
func (a areaPrinter) within(heading string) string {
	if a.name == "" {
		return heading
	}
	return a.name + " · " + heading
}

// printRun prints balises that follow each other, under as few strips of the schematic as show them all.
func (a areaPrinter) printRun(f *pdf.Flow, track string, run []baliseCases) {
	balises := make([]*schema.Balise, len(run))
	for i, b := range run {
		balises[i] = b.Balise
	}
	for len(run) > 0 {
		n := plot.InOneStrip(a.Drawing, balises)
		plot.Strip(f, a.Drawing, balises[:n], a.here.name)
		var rows []pdf.Row
		for _, b := range run[:n] {
			rows = append(rows, a.baliseRows(track, b)...)
		}
		a.printTable(f, track, 61, rows)
		run, balises = run[n:], balises[n:]
	}
}

func (a areaPrinter) printTable(f *pdf.Flow, name string, setupWidth float64, rows []pdf.Row) {
	l := a.Language
	f.Table(pdf.Table{
		Widths:    []float64{paper.IDWidth, setupWidth, pdf.Width - paper.IDWidth - setupWidth - narrowResult, narrowResult},
		Continued: l.Continued(name), Rows: slices.Values(rows),
		Head: l.LowHead(record.CaseHeading, text.New("Telegram and set-up", "报文及设置"), record.ExpectedHeading, text.Same("OK/NOK")),
	})
}

// caseRow starts with what is to be done. further are values besides the case's own.
func (a areaPrinter) caseRow(c *testCase, what []pdf.Para, further ...string) pdf.Row {
	row := paper.Row(idCell(c), pdf.Cell{Paras: what}, a.expectedCell(c, further...), a.resultCell(c))
	row.Hex = shortened(c.telegram.User)
	row.Placed = func(page int) {
		if balise := c.telegram.Balise; a.pages[balise] == 0 {
			a.pages[balise] = page
		}
	}
	return row
}

// baliseRows is one row for a balise that is just read, and otherwise a sub-heading and a row for each state.
func (a areaPrinter) baliseRows(track string, b baliseCases) []pdf.Row {
	w, first := a.here, b.cases[0].telegram
	what := append(paper.RunOn(paper.Name, w.name(b.Name)), paper.RunOn(paper.Value, w.Inline(kindOf(b.Balise)), w.place(b.Place))...)
	switch b.Kind {
	case schema.Fixed:
		return []pdf.Row{a.caseRow(b.cases[0], what, w.identity(first), w.direction(first))}
	case schema.Unwired:
		return []pdf.Row{a.caseRow(b.cases[0], what, w.identity(first), w.direction(first), w.edition(first))}
	}
	what[0].Style = pdf.Style{Size: 9.5, Bold: true}
	about := append(w.wiring(b.Balise), w.identity(first)+", "+w.edition(first)+", "+w.direction(first))
	if a.knowsInputs(first) {
		about = append(about, w.inputs(first))
	}
	band := w.Band(4, track+" · "+w.name(b.Name), append(what, paper.RunOn(paper.Value, about...)...)...)
	rows := []pdf.Row{band}
	for _, c := range b.cases {
		name := paper.RunOn(paper.Name, w.Inline(c.name)+"  "+w.setting(c.telegram.State))
		rows = append(rows, a.caseRow(c, slices.Concat(name, paper.RunOn(paper.Value, c.settings...), w.Compact(c.setup, paper.Value))))
	}
	rows[len(rows)-1].EndsBand = true
	return rows
}

// wiring says what switches a balise.
func (w wording) wiring(b *schema.Balise) []string {
	about := []string{w.Labelled("Signal", "信号机", w.name(b.Signal.Name))}
	if b.AnnouncedSignals != nil {
		names := paper.Strings(b.AnnouncedSignals, func(s *schema.Signal) string { return w.name(s.Name) })
		about = append(about, w.Labelled("Announces only", "仅预告", w.listed(names)))
	}
	if b.LEU != "" {
		about = append(about, "LEU: "+b.LEU)
	}
	if b.Port != 0 {
		about = append(about, w.Labelled("Port", "端口", decimal(b.Port)))
	}
	return about
}

func (a areaPrinter) defaultRows(heading string) (rows []pdf.Row) {
	w := a.here
	for _, leu := range a.leus {
		name := w.name(leuOf(leu[0]))
		if name == "" {
			name = w.Title("LEU not named", "未注明 LEU")
		}
		for _, cases := range runsOf(leu, func(c *testCase) schema.TelegramKind { return c.telegram.Kind }) {
			title := paper.RunOn(paper.Name, name, w.Inline(cases[0].name))
			setup := w.Compact(cases[0].setup, paper.Value)
			setup[0].RunOn = true
			rows = append(rows, w.Band(4, heading+" · "+name+" · "+w.Inline(cases[0].name), append(title, setup...)...))
			for _, c := range cases {
				b := c.telegram.Balise
				what := append(paper.RunOn(paper.Name, w.name(b.Name)), paper.RunOn(paper.Value, w.place(b.Place), "NID_BG = "+decimal(b.ID))...)
				rows = append(rows, a.caseRow(c, what))
			}
		}
	}
	return rows
}

// shortened cuts the fill from user bits at the end of a group of eight digits, once it has shown some.
func shortened(user airgap.User) pdf.Hex {
	const group = 8
	digits := user.String()
	last := len(digits) - 1 // C: two bits of fill, and the padding
	shown := (len(strings.TrimRight(digits[:last], "F"))/group + 1) * group
	if shown+group >= len(digits) {
		return pdf.Hex{Digits: digits}
	}
	return pdf.Hex{Digits: digits[:shown], Rest: fmt.Sprintf("… + F × %d + %s", last-shown, digits[last:])}
}

func (p *plan) printIndex(f *pdf.Flow, pages map[*schema.Balise]int) {
	const across = 5
	balises := slices.DeleteFunc(slices.Clone(p.Line.Balises), func(b *schema.Balise) bool { return pages[b] == 0 })
	sortNaturally(balises, func(b *schema.Balise) string { return b.Name })
	f.Table(pdf.Table{
		Widths: slices.Repeat([]float64{26, 10}, across), Head: slices.Repeat(p.Language.Head(record.BaliseHeading, text.New("Page", "页码")), across),
		Rows: paper.RowsOf(slices.Collect(slices.Chunk(balises, across)), func(balises []*schema.Balise) pdf.Row {
			cells := make([]pdf.Cell, 2*across)
			for i, b := range balises {
				cells[2*i], cells[2*i+1] = paper.Cell(b.Name, paper.Value), paper.Cell(decimal(pages[b]), paper.Value)
			}
			return paper.Row(cells...)
		}),
	})
}
