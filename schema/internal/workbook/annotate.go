package workbook

import (
	"cmp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// findingsMark opens the findings in a note, so that the next annotation can take them out again.
const findingsMark = "[" + author + "]\n"

// maxNotes bounds the cells of one sheet that get a note, since excelize takes longer with each. All are coloured and listed.
const maxNotes = 2000

var (
	findingsSheet   = text.New("#findings", "#检查结果")
	severityColours = [...]string{rule.Notice: "DCEAF9", rule.Warning: "FFE98C", rule.Error: "FFB3B3"}
)

type annotator struct {
	writer
	fills      [len(severityColours)]int // a style that has each severity's fill
	recoloured map[[2]int]int            // by the old style and the one whose fill it takes
}

// Annotate returns a copy of a workbook with each faulty cell coloured and its findings in a note.
// An added sheet lists them all. The marks of an earlier annotation are removed.
func Annotate(data []byte, findings finding.List, lang text.Lang) ([]byte, error) {
	return xlsx.Decorate(data, func(file *excelize.File, sheets []string) error {
		a := &annotator{writer: writer{file: file, lang: lang}, recoloured: map[[2]int]int{}}
		a.annotate(sheets, findings)
		return a.err
	})
}

func (a *annotator) annotate(sheets []string, findings finding.List) {
	for severity, colour := range severityColours {
		a.fills[severity] = a.style(excelize.Style{Fill: solid(colour)})
	}
	findings = slices.DeleteFunc(slices.Clone(findings), func(f finding.Finding) bool { return f.Skipped || f.Waiver != "" })
	slices.SortStableFunc(findings, func(x, y finding.Finding) int { return cmp.Compare(y.Rule.Severity, x.Rule.Severity) })
	a.keep(a.file.DeleteSheet(findingsSheet.En))
	a.keep(a.file.DeleteSheet(findingsSheet.Zh))
	for _, sheet := range sheets {
		if sheet != findingsSheet.En && sheet != findingsSheet.Zh {
			a.mark(sheet, findings)
		}
	}
	if len(findings) > 0 {
		a.list(findings)
	}
}

func (a *annotator) mark(sheet string, findings finding.List) {
	var order []string
	byCell := map[string]finding.List{}
	for _, f := range findings {
		if cell := f.Where.Cell; f.Where.Sheet == sheet && cell != "" {
			if byCell[cell] == nil {
				order = append(order, cell)
			}
			byCell[cell] = append(byCell[cell], f)
		}
	}
	own := a.takeNotes(sheet, byCell)
	for i, cell := range order {
		a.recolour(sheet, cell, a.fills[byCell[cell][0].Rule.Severity])
		if note, hasOwn := own[cell]; hasOwn || i < maxNotes {
			a.addNote(sheet, cell, note, byCell[cell])
		}
	}
}

// takeNotes removes the notes of the faulty cells and of an earlier annotation, and returns the user's own part of the former.
func (a *annotator) takeNotes(sheet string, faulty map[string]finding.List) map[string]excelize.Comment {
	notes, err := a.file.GetComments(sheet)
	a.keep(err)
	own := map[string]excelize.Comment{}
	for _, note := range notes {
		annotated := cutFindings(&note)
		if !annotated && faulty[note.Cell] == nil {
			continue
		}
		a.keep(a.file.DeleteComment(sheet, note.Cell))
		switch {
		case faulty[note.Cell] != nil:
			own[note.Cell] = note
			continue
		case len(note.Paragraph) > 0:
			a.addNote(sheet, note.Cell, note, nil)
		}
		a.recolour(sheet, note.Cell, 0)
	}
	return own
}

// cutFindings leaves in a note's Paragraph only what the user wrote, and reports whether there was more.
func cutFindings(note *excelize.Comment) bool {
	if note.Text != "" {
		note.Paragraph, note.Text = append([]excelize.RichTextRun{{Text: note.Text}}, note.Paragraph...), ""
	}
	for i, run := range note.Paragraph {
		if before, _, found := strings.Cut(run.Text, strings.TrimSpace(findingsMark)); found {
			note.Paragraph[i].Text = strings.TrimRight(before, "\r\n")
			note.Paragraph = slices.DeleteFunc(note.Paragraph[:i+1], func(run excelize.RichTextRun) bool { return run.Text == "" })
			return true
		}
	}
	return false
}

func (a *annotator) addNote(sheet, cell string, own excelize.Comment, findings finding.List) {
	runs := own.Paragraph
	if len(findings) > 0 {
		lines := make([]string, len(findings))
		for i, f := range findings {
			lines[i] = text.Format("%s %s: %s", "%s %s：%s", f.Rule.Severity.Text(), f.Rule.ID, withRelated(f)).In(a.lang)
		}
		added := findingsMark + strings.Join(lines, "\n")
		if len(runs) > 0 {
			added = "\n\n" + added
		}
		runs = append(runs, excelize.RichTextRun{Text: added})
	}
	note := noteBox(cell, runs)
	note.Author = cmp.Or(own.Author, note.Author)
	a.keep(a.file.AddComment(sheet, note))
}

func withRelated(f finding.Finding) text.Text {
	message := f.Message
	for _, place := range f.Related {
		message = message.Then(text.Format("See also %s.", "另见 %s。", place.InFile()))
	}
	return message
}

// recolour gives a cell the fill of another style. It copies the cell's own style
// record, because the round trip through GetStyle and NewStyle loses parts of it.
func (a *annotator) recolour(sheet, cell string, fill int) {
	old, err := a.file.GetCellStyle(sheet, cell)
	records := a.file.Styles.CellXfs
	if a.keep(err); a.err != nil || old >= len(records.Xf) {
		return
	}
	id, made := a.recoloured[[2]int{old, fill}]
	if !made {
		record := records.Xf[old]
		record.FillID, record.ApplyFill = records.Xf[fill].FillID, new(true)
		id, records.Xf = len(records.Xf), append(records.Xf, record)
		records.Count, a.recoloured[[2]int{old, fill}] = len(records.Xf), id
	}
	a.keep(a.file.SetCellStyle(sheet, cell, cell, id))
}

func (a *annotator) list(findings finding.List) {
	name := findingsSheet.In(a.lang)
	_, err := a.file.NewSheet(name)
	a.keep(err)
	linked := 0
	for i, f := range findings {
		if f.Where.Cell != "" && linked < maxNotes {
			linked++
			target := "'" + strings.ReplaceAll(f.Where.Sheet, "'", "''") + "'!" + f.Where.Cell
			a.keep(a.file.SetCellHyperLink(name, xlsx.Ref(3, i+2), target, "Location"))
		}
	}
	stream := a.stream(name, len(findings)+1, []columnLayout{{width: 10}, {width: 24}, {width: 24}, {width: 110}}, 0)
	if stream == nil {
		return
	}
	var heading cells
	for _, label := range []text.Text{text.New("severity", "级别"), text.New("rule", "规则"), text.New("where", "位置"), text.New("message", "内容")} {
		heading = append(heading, excelize.Cell{Value: label.In(a.lang), StyleID: a.headingStyle(optionalColour)})
	}
	a.keep(stream.SetRow("A1", heading))
	wrapped := a.style(excelize.Style{Alignment: &excelize.Alignment{WrapText: true}})
	for i, f := range findings {
		a.keep(stream.SetRow(xlsx.Ref(1, i+2), cells{
			excelize.Cell{Value: f.Rule.Severity.Text().In(a.lang), StyleID: a.fills[f.Rule.Severity]},
			f.Rule.ID, cmp.Or(f.Where.InFile(), f.Where.File), excelize.Cell{Value: withRelated(f).In(a.lang), StyleID: wrapped},
		}))
	}
	a.keep(stream.Flush())
}
