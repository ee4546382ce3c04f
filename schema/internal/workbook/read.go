// Package workbook reads and writes the workbook spelling of a line. It takes
// sheets as engineers type them, and refuses, by cell, whatever has more than one reading.
package workbook

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// Read reads a line. Faults in its sheets are the document's findings.
func Read(name string, data []byte) (*form.Document, error) {
	sheets, err := xlsx.Read(data)
	if err != nil {
		return nil, text.Errorf("%s: %s.", "%s：%s。", name, err)
	}
	document := form.NewDocument(name, true)
	var others []source
	known := false
	for _, sheet := range sheets {
		s := source{document: document, grid: sheet}
		table := tableNamed(sheet.Name)
		switch {
		case setAside(sheet.Name):
		case table == nil:
			others = append(others, s)
		default:
			known = true
			s.readAs(table)
		}
	}
	tracks := trackNames(document)
	others = slices.DeleteFunc(others, func(s source) bool { return s.readAsTrack(tracks) })
	for _, s := range others {
		s.judgeUnknown()
	}
	if !known && !document.Findings.HasErrors() {
		return nil, text.Errorf("%s is not a line's workbook: it has no sheet such as line (线路) or sections (轨道区段). "+
			"cbtcdata init makes one to start from.",
			"%s 不是线路工作簿：其中没有“线路”“轨道区段”等工作表。可用 cbtcdata init 生成模板。", name)
	}
	return document, nil
}

// How far into a sheet titles and keys are looked for.
const (
	topRows   = 200
	leftCells = 200
)

func leading(row *xlsx.Row) []xlsx.Cell { return row.Cells[:min(len(row.Cells), leftCells)] }

// source is one sheet being read.
type source struct {
	document *form.Document
	grid     *xlsx.Sheet
	sheet    *form.Sheet // nil for a sheet that is no table
	lacking  int         // required values that are absent, each of which will be a finding
	track    string      // that the sheet's name gives
	stale    []xlsx.Cell // the values read that may be out of date
}

func (s *source) at(cell xlsx.Cell) finding.Place {
	place := finding.Place{File: s.document.File, Sheet: s.grid.Name}
	if cell.Row > 0 {
		place.Cell = cell.Ref()
	}
	return place
}

// report adds a finding at a cell or, for the zero cell, on the sheet as a whole.
func (s *source) report(broken *rule.Rule, cell xlsx.Cell, message text.Text) *finding.Finding {
	var object finding.Object
	if s.sheet != nil {
		object.Table = s.sheet.Table.Key
	}
	return s.document.Findings.Add(broken, s.at(cell), object, message)
}

// damage reports an error by which rows may have been lost.
func (s *source) damage(broken *rule.Rule, cell xlsx.Cell, message text.Text) *finding.Finding {
	s.sheet.Damaged = true
	return s.report(broken, cell, message)
}

// givesUp reports whether there are too many findings to read on, and says so at the row.
func (s *source) givesUp(row *xlsx.Row) bool {
	if len(s.document.Findings)+s.lacking < form.MaxFindings {
		return false
	}
	s.damage(rule.SheetLayout, row.Cells[0], text.Format("The workbook has reached the limit of %d findings, so the rows from here on are not read. "+
		"Mend the others first.",
		"工作簿的检查结果已达 %d 条的上限，自本行起未读取。请先处理其他问题。", form.MaxFindings))
	return true
}

var (
	setSheetAside  = text.New("To leave the sheet out, start its name with #.", "若不需要读取该工作表，请在其名称前加 #。")
	setColumnAside = text.New("To leave it out, start its heading with #.", "若不需要读取，请在其名称前加 #。")
)

func (s *source) readAs(table *form.Table) {
	s.sheet = s.document.Sheet(table)
	if s.sheet.Name != "" {
		s.damage(rule.DuplicateKey, xlsx.Cell{}, text.Format("The sheets %s and %s are both the table %s. Put their rows on one sheet.",
			"工作表“%s”和“%s”都是%s表，请合并为一张。", s.sheet.Name, s.grid.Name, table.Label(),
		).Then(setSheetAside)).Related = []finding.Place{s.sheet.Place()}
		return
	}
	s.sheet.Name = s.grid.Name
	if table.Single && !s.runsAcross(table) {
		s.readPairs()
	} else {
		s.readTable()
	}
	s.warnOfSheet()
}
