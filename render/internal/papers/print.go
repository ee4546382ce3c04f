package papers

import (
	"iter"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/pdf"
)

// What the three PDF documents share.

var notCertified = text.New(
	"cbtcdata is not safety-certified. Its output does not replace the project's own verification and safety assessment.",
	"cbtcdata 未经安全认证，其输出不能代替工程自身的验证和安全评估。")

var (
	titleStyle    = pdf.Style{Size: 24, Colour: pdf.Navy, Bold: true}
	subtitleStyle = pdf.Style{Size: 13, Colour: pdf.Navy}
	nameStyle     = pdf.Style{Size: 15}
	valueStyle    = pdf.Style{Size: 8}
	smallStyle    = pdf.Style{Size: 7.5}
	idStyle       = pdf.Style{Size: 8, Mono: true}
)

// bilingual sets Chinese in a style, with the English smaller beneath.
func bilingual(t text.Text, style pdf.Style) []pdf.Para {
	if t.Zh == t.En {
		return []pdf.Para{{Text: t.Zh, Style: style}}
	}
	return []pdf.Para{{Text: t.Zh, Style: style}, {Text: t.En, Style: pdf.Aside}}
}

func cell(s string, style pdf.Style) pdf.Cell {
	return pdf.Cell{Paras: []pdf.Para{{Text: s, Style: style}}}
}

func plain(s string) pdf.Cell { return cell(s, pdf.Body) }

func phrase(t text.Text) pdf.Cell { return pdf.Cell{Paras: bilingual(t, pdf.Body)} }

func label(t text.Text) pdf.Cell { return pdf.Cell{Paras: bilingual(t, pdf.Body), Shaded: true} }

func spanning(columns int, c pdf.Cell) pdf.Cell {
	c.Span = columns - 1
	return c
}

func row(cells ...pdf.Cell) pdf.Row { return pdf.Row{Cells: cells} }

func head(headings ...text.Text) []pdf.Cell {
	cells := make([]pdf.Cell, len(headings))
	for i, heading := range headings {
		cells[i] = pdf.Cell{Paras: bilingual(heading, pdf.Strong)}
	}
	return cells
}

// lowHead takes one line, for a table that is printed hundreds of times.
func lowHead(headings ...text.Text) []pdf.Cell {
	cells := make([]pdf.Cell, len(headings))
	for i, heading := range headings {
		cells[i] = cell(both(heading), pdf.Style{Size: 7, Bold: true})
	}
	return cells
}

// rowsOf makes each row only when it is laid out, so a long table takes no memory.
func rowsOf[T any](items []T, rowOf func(T) pdf.Row) iter.Seq[pdf.Row] {
	return func(yield func(pdf.Row) bool) {
		for _, item := range items {
			if !yield(rowOf(item)) {
				return
			}
		}
	}
}

func say(f *pdf.Flow, t text.Text) { f.Paragraphs(bilingual(t, pdf.Body)...) }

// introduce is say, kept on one page with what follows.
func introduce(f *pdf.Flow, t text.Text) { f.Lead(bilingual(t, pdf.Body)...) }

func printTitle(f *pdf.Flow, title text.Text, line string) {
	f.Paragraphs(pdf.Para{Text: title.Zh, Style: titleStyle}, pdf.Para{Text: title.En, Style: subtitleStyle})
	f.Rule()
	f.Space(2)
	f.Paragraphs(pdf.Para{Text: line, Style: nameStyle})
	f.Space(3)
}

func printFacts(f *pdf.Flow, facts []fact) {
	f.Table(pdf.Table{Widths: []float64{62, 118}, Rows: rowsOf(facts, func(fact fact) pdf.Row {
		name := plain(both(fact.label))
		name.Shaded = true
		return row(name, plain(fact.value))
	})})
}

// withoutLine leaves out the line's name, for a cover that has it in its title.
func withoutLine(facts []fact) []fact {
	return slices.DeleteFunc(slices.Clone(facts), func(f fact) bool { return f.label == lineLabel })
}

func printSignatures(f *pdf.Flow, roles ...text.Text) {
	const roomToSign = 11
	f.Table(pdf.Table{Widths: []float64{30, 32, 48, 42, 28}, Head: head(signatureHeadings...), Together: true, Rows: rowsOf(roles, func(role text.Text) pdf.Row {
		return pdf.Row{Cells: []pdf.Cell{label(role), {}, {}, {}, {}}, MinHeight: roomToSign}
	})})
}

func printContents(f *pdf.Flow) {
	f.Lead(pdf.Para{Text: "目录 Contents", Style: pdf.Style{Size: 14, Colour: pdf.Navy, Bold: true}})
	f.Contents()
}

// numbered gives the parts of a document their numbers: 1, 1.1, 1.2, 2.
func numbered(parts []pdf.Part) []pdf.Part {
	var chapter, section int64
	for i := range parts {
		number := ""
		if parts[i].Level == 0 {
			chapter, section = chapter+1, 0
		} else {
			section++
			number = "." + decimal(section)
		}
		parts[i].Title = decimal(chapter) + number + "  " + parts[i].Title
	}
	return parts
}
