package extract

import (
	"slices"
	"strconv"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/workbook"
)

// Account says what became of one sheet.
type Account struct {
	File           string   `json:"file"`
	Sheet          string   `json:"sheet"`
	Read           bool     `json:"read"`
	Rows           int      `json:"rows_read"`
	RowsLeftOut    []int    `json:"rows_left_out,omitempty"`
	ColumnsLeftOut []string `json:"columns_left_out,omitempty"` // each with its letter in front
}

// listed bounds the rows and columns that a message names.
const listed = 12

func (e *extractor) account() []Account {
	var accounts []Account
	for _, sheet := range e.sheets {
		account := Account{File: sheet.File, Sheet: sheet.Name}
		for _, g := range e.grids[sheet] {
			account = e.accountFor(g)
		}
		if !account.Read && len(sheet.Rows) > 0 {
			e.set.Findings.Add(rule.NotRead, sheet.At(xlsx.Cell{}), finding.Object{}, text.New("The mapping does not read this sheet.", "映射未使用该工作表，未读取。"))
		}
		accounts = append(accounts, account)
	}
	return accounts
}

func (e *extractor) accountFor(g *grid) Account {
	account := Account{File: g.File, Sheet: g.Name, Read: true}
	var untaken, hidden []int
	for _, r := range g.rows {
		if g.sifted && !r.chosen {
			// A buffer stop whose kind is misspelt would lengthen an authority.
			e.set.Gather("rows.unpicked", g.At(r.Cells[0]), text.Format("Row %d of %s is of no kind that the mapping picks, and is left out.",
				"“%[2]s”的第 %[1]d 行不属于映射所选取的任何类型，未导入。", r.Number, g.Name))
		}
		if !r.used {
			untaken = append(untaken, r.Number)
		} else if account.Rows++; r.Hidden {
			hidden = append(hidden, r.Number)
		}
	}
	account.RowsLeftOut = slices.Sorted(slices.Values(slices.Concat(untaken, g.otherRows)))
	var unused, scratch []string
	var first xlsx.Cell
	for _, c := range g.columns {
		if c.used && g.ColumnHidden(c.number) {
			e.warnHidden(g, c.cell, text.Format("The column %s is hidden, and has been read.", "“%s”列被隐藏，但已照常读取。", c.label))
		} else if !c.used && len(g.rows) > 0 {
			if unused = append(unused, xlsx.Letters(c.number)+" "+c.label); len(unused) == 1 {
				first = c.cell
			}
		}
	}
	for _, number := range g.scratchColumns {
		scratch = append(scratch, xlsx.Letters(number))
	}
	account.ColumnsLeftOut = slices.Concat(unused, scratch)
	if len(hidden) > 0 {
		e.warnHidden(g, xlsx.Cell{Row: hidden[0], Column: 1}, text.Format("Hidden rows have been read: %s.", "以下各行被隐藏，但已照常读取：%s。", runs(hidden)))
	}
	if stale := g.staleCells(); len(stale) > 0 {
		e.set.Findings.Add(rule.CellStale, g.At(stale[0]), finding.Object{}, workbook.StaleResults(stale))
	}
	if g.Hidden && account.Rows > 0 {
		e.warnHidden(g, xlsx.Cell{}, text.New("The sheet is hidden, and has been read.", "该工作表被隐藏，但已照常读取。"))
	}

	var leftOut []text.Text
	add := func(n int, part text.Text) {
		if n > 0 {
			leftOut = append(leftOut, part)
		}
	}
	add(len(unused), text.Format("columns that the mapping does not use (%s)", "映射未使用的列（%s）", text.Abridged(unused, listed)))
	add(len(untaken), text.Format("rows that it does not take (%s)", "映射未选取的行（%s）", runs(untaken)))
	add(len(scratch), text.Format("columns beside the data (%s)", "数据区之外的列（%s）", text.Abridged(scratch, listed)))
	add(len(g.otherRows), text.Format("rows that are not data (%s)", "不属于数据的行（%s）", runs(g.otherRows)))
	if len(leftOut) > 0 {
		e.set.Findings.Add(rule.NotRead, g.At(first), finding.Object{}, text.Format("Left out: %s.", "未读取：%s。", text.Clauses(leftOut)))
	}
	return account
}

// staleCells lists the formulas that have been read, and whose results may be out of date.
func (g *grid) staleCells() (stale []xlsx.Cell) {
	isRead := func(cell xlsx.Cell) bool {
		return slices.ContainsFunc(g.columns, func(c *column) bool { return c.used && c.number == cell.Column })
	}
	for _, r := range g.rows {
		for _, cell := range r.Cells {
			if cell.Stale && r.used && isRead(cell) {
				stale = append(stale, cell)
			}
		}
	}
	for _, cell := range g.StaleBlanks {
		if isRead(cell) {
			stale = append(stale, cell)
		}
	}
	return stale
}

func (e *extractor) warnHidden(g *grid, cell xlsx.Cell, message text.Text) {
	e.set.Findings.Add(rule.HiddenData, g.At(cell), finding.Object{}, message)
}

// runs writes rising row numbers as 5–9, 12.
func runs(numbers []int) text.Text {
	var spelt []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		run := strconv.Itoa(numbers[first])
		if last > first {
			run += "–" + strconv.Itoa(numbers[last])
		}
		spelt, first = append(spelt, run), last+1
	}
	return text.Abridged(spelt, listed)
}
