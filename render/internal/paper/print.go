package paper

import (
	"iter"
	"slices"
	"strconv"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/pdf"
)

// The styles of the cells of long tables.
var (
	Value = pdf.Style{Size: 7.5}
	Name  = pdf.Style{Size: 8, Bold: true}
	ID    = pdf.Style{Size: 8, Mono: true}
)

// IDWidth is that of a column of case ids, in mm.
const IDWidth = 20

// Document is a document that lacks only its cover and its parts.
func (l Language) Document(title text.Text, line, footer, producer string) *pdf.Document {
	return &pdf.Document{Title: l.Inline(title) + " · " + line, Footer: footer, Producer: producer, Number: func(page, pages int) string {
		return l.Inline(text.Format("Page %d / %d", "第 %d 页 共 %d 页", page, pages))
	}}
}

// Paras sets a phrase in a style. Beneath Chinese, the English is smaller.
func (l Language) Paras(t text.Text, style pdf.Style) []pdf.Para {
	if s, alone := l.single(t); alone {
		return []pdf.Para{{Text: s, Style: style}}
	}
	return []pdf.Para{{Text: t.Zh, Style: style}, {Text: t.En, Style: pdf.Aside}}
}

// Compact is Paras with the English beside the Chinese where it fits.
func (l Language) Compact(t text.Text, style pdf.Style) []pdf.Para {
	paras := l.Paras(t, style)
	paras[len(paras)-1].RunOn = len(paras) > 1
	return paras
}

// RunOn sets values one after another, each whole on its line.
func RunOn(style pdf.Style, values ...string) []pdf.Para {
	paras := make([]pdf.Para, len(values))
	for i, value := range values {
		paras[i] = pdf.Para{Text: value, Style: style, RunOn: true}
	}
	return paras
}

// Cell is a cell of one paragraph.
func Cell(s string, style pdf.Style) pdf.Cell {
	return pdf.Cell{Paras: []pdf.Para{{Text: s, Style: style}}}
}

// Plain is a cell of running text.
func Plain(s string) pdf.Cell { return Cell(s, pdf.Body) }

// Phrase is a cell of running text in the document's language.
func (l Language) Phrase(t text.Text) pdf.Cell { return pdf.Cell{Paras: l.Paras(t, pdf.Body)} }

// Label is a shaded Phrase.
func (l Language) Label(t text.Text) pdf.Cell {
	return pdf.Cell{Paras: l.Paras(t, pdf.Body), Shaded: true}
}

// Spanning makes a cell cover so many columns.
func Spanning(columns int, c pdf.Cell) pdf.Cell {
	c.Span = columns - 1
	return c
}

// Row is a row of cells.
func Row(cells ...pdf.Cell) pdf.Row { return pdf.Row{Cells: cells} }

// Band is a sub-heading across so many columns. Its name is repeated where its rows run on to another page.
func (l Language) Band(columns int, name string, paras ...pdf.Para) pdf.Row {
	return pdf.Row{Band: true, Continued: l.Continued(name), Cells: []pdf.Cell{Spanning(columns, pdf.Cell{Paras: paras})}}
}

// Continued is a title on a later page.
func (l Language) Continued(title string) string {
	return title + " (" + l.Inline(text.New("continued", "续")) + ")"
}

// Head is the head of a table.
func (l Language) Head(headings ...text.Text) []pdf.Cell {
	cells := make([]pdf.Cell, len(headings))
	for i, heading := range headings {
		cells[i] = pdf.Cell{Paras: l.Paras(heading, pdf.Strong)}
	}
	return cells
}

// LowHead takes one line, for a table that is printed hundreds of times.
func (l Language) LowHead(headings ...text.Text) []pdf.Cell {
	cells := make([]pdf.Cell, len(headings))
	for i, heading := range headings {
		cells[i] = Cell(l.Inline(heading), pdf.Style{Size: 6.5, Bold: true})
	}
	return cells
}

// RowsOf makes each row only when it is laid out, so a long table takes no memory.
func RowsOf[T any](items []T, rowOf func(T) pdf.Row) iter.Seq[pdf.Row] {
	return func(yield func(pdf.Row) bool) {
		for _, item := range items {
			if !yield(rowOf(item)) {
				return
			}
		}
	}
}

// Say prints a paragraph.
func (l Language) Say(f *pdf.Flow, t text.Text) { f.Paragraphs(l.Paras(t, pdf.Body)...) }

// Introduce is Say, kept on one page with what follows.
func (l Language) Introduce(f *pdf.Flow, t text.Text) { f.Lead(l.Paras(t, pdf.Body)...) }

// Caption names the table that follows.
func (l Language) Caption(f *pdf.Flow, t text.Text) {
	f.Lead(pdf.Para{Text: l.Inline(t), Style: pdf.Strong})
}

// PrintTitle starts a cover.
func (l Language) PrintTitle(f *pdf.Flow, title text.Text, line string) {
	paras := l.Paras(title, pdf.Style{Size: 24, Colour: pdf.Navy, Bold: true})
	if len(paras) > 1 {
		paras[1].Style = pdf.Style{Size: 13, Colour: pdf.Navy}
	}
	f.Paragraphs(paras...)
	f.Rule()
	f.Space(2)
	f.Paragraphs(pdf.Para{Text: line, Style: pdf.Style{Size: 15}})
	f.Space(3)
}

// PrintVerdict prints a conclusion in a box, with its reasons. One that is not good is red.
func (l Language) PrintVerdict(f *pdf.Flow, verdict text.Text, good bool, reasons ...text.Text) {
	style := pdf.Style{Size: 14, Colour: pdf.Red, Bold: true}
	if good {
		style.Colour = pdf.Navy
	}
	paras := l.Compact(verdict, style)
	paras[len(paras)-1].Style = style
	for _, reason := range reasons {
		paras = append(paras, l.Compact(reason, pdf.Body)...)
	}
	f.Table(pdf.Table{Widths: []float64{pdf.Width}, Rows: slices.Values([]pdf.Row{Row(pdf.Cell{Paras: paras, Shaded: true})})})
}

// PrintFacts prints a table of facts.
func (l Language) PrintFacts(f *pdf.Flow, facts []Fact) {
	f.Table(pdf.Table{Widths: []float64{62, 118}, Rows: RowsOf(facts, func(fact Fact) pdf.Row {
		name := Plain(l.Inline(fact.Label))
		name.Shaded = true
		return Row(name, pdf.Cell{Paras: l.Compact(fact.Value, pdf.Body)})
	})})
}

// PrintSignatures prints a row for each role to sign in.
func (l Language) PrintSignatures(f *pdf.Flow, roles ...text.Text) {
	const roomToSign = 11
	f.Table(pdf.Table{
		Widths: []float64{30, 32, 48, 42, 28}, Head: l.Head(SignatureHeadings...), Together: true,
		Rows: RowsOf(roles, func(role text.Text) pdf.Row {
			return pdf.Row{Cells: []pdf.Cell{l.Label(role), {}, {}, {}, {}}, MinHeight: roomToSign}
		}),
	})
}

// PrintContents lists the document's parts.
func (l Language) PrintContents(f *pdf.Flow) {
	f.Lead(pdf.Para{Text: l.Inline(text.New("Contents", "目录")), Style: pdf.Style{Size: 14, Colour: pdf.Navy, Bold: true}})
	f.Contents()
}

// PrintNotice says what the tool does not vouch for.
func (l Language) PrintNotice(f *pdf.Flow) {
	f.Paragraphs(pdf.Para{Text: l.Stacked(NotCertified), Style: pdf.Aside})
}

// Title names a part of a document.
func (l Language) Title(en, zh string) string { return l.Inline(text.New(en, zh)) }

// Numbered gives the parts of a document their numbers: 1, 1.1, 1.2, 2.
func Numbered(parts []pdf.Part) []pdf.Part {
	var chapter, section int
	for i := range parts {
		number := ""
		if parts[i].Level == 0 {
			chapter, section = chapter+1, 0
		} else {
			section++
			number = "." + strconv.Itoa(section)
		}
		parts[i].Title = strconv.Itoa(chapter) + number + "  " + parts[i].Title
	}
	return parts
}
