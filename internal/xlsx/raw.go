package xlsx

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"
)

// maxExtent bounds excelize's work: it gives each row as a slice up to its last value, however far to the right.
const maxExtent = 8 * MaxCells

// readRawValues reads every value with excelize, from a workbook that the scan has found sound and within the limits.
// A cell that the two read differently is refused.
func (b *book) readRawValues() (err error) {
	if b.size.extent > maxExtent {
		return errTooManyCells()
	}
	defer recoverDamage(&err)
	data, err := b.packValues()
	if err != nil {
		return errDamaged(err.Error())
	}
	file, err := Open(data)
	if err != nil {
		return err
	}
	defer file.Close()
	failures := make([]error, len(b.sheets))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, sheet := range b.sheets {
		group.Go(func() error {
			failures[i] = sheet.readRawValues(file, strconv.Itoa(i+1))
			return nil
		})
	}
	// The first in the workbook's order, which does not depend on timing.
	return cmp.Or(group.Wait(), cmp.Or(failures...))
}

// recoverDamage reports a panic of excelize, which trusts the indexes in a file, as the damage that it is.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = errDamaged(fmt.Sprint(cause))
	}
}

func (s *Sheet) readRawValues(file *excelize.File, name string) (err error) {
	defer recoverDamage(&err)
	stream, err := file.Rows(name)
	if err != nil {
		return errDamaged(s.Name + ": " + err.Error())
	}
	defer stream.Close()
	rows := s.Rows
	for number := 1; stream.Next(); number++ {
		values, err := stream.Columns()
		if err != nil {
			return errDamaged(s.Name + "!" + Ref(1, number))
		}
		if len(rows) > 0 && rows[0].streamed == number {
			for _, cell := range rows[0].Cells {
				raw := ""
				if cell.Column <= len(values) {
					raw, values[cell.Column-1] = values[cell.Column-1], ""
				}
				if !cell.holds(raw) {
					return errDamaged(s.Name + "!" + cell.Ref())
				}
			}
			rows = rows[1:]
		}
		if unseen := slices.IndexFunc(values, func(raw string) bool { return strings.TrimSpace(unescape(raw)) != "" }); unseen >= 0 {
			return errDamaged(s.Name + "!" + Ref(unseen+1, number))
		}
	}
	if len(rows) > 0 {
		return errDamaged(s.Name + "!" + rows[0].Cells[0].Ref())
	}
	return nil
}

// holds reports whether a raw value is what the scan made of a cell.
func (c Cell) holds(raw string) bool {
	raw = strings.TrimSpace(raw)
	switch c.Kind {
	case Number:
		number, err := strconv.ParseFloat(raw, 64)
		return err == nil && spellResult(number, c.formula) == c.Text
	case Bool:
		truth, err := strconv.ParseBool(raw)
		return err == nil && truth == (c.Text == "TRUE")
	case Date, NoValue:
		return true // neither is ever taken for a line's data
	}
	// excelize leaves the escapes in the result of a formula.
	scanned := strings.TrimSpace(c.Text)
	return raw == scanned || strings.TrimSpace(unescape(raw)) == scanned
}
