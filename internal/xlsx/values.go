package xlsx

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// storedCell is a cell as the XML has it.
type storedCell struct {
	richText
	kind     storage
	style    int
	formula  bool
	hasValue bool // though it may be empty
}

// storage is the t attribute of a cell.
type storage uint8

const (
	storedNumber storage = iota
	sharedString
	inlineString
	formulaString
	storedBool
	storedError
	storedDate
)

var storages = map[string]storage{
	"": storedNumber, "n": storedNumber, "s": sharedString, "inlineStr": inlineString, "str": formulaString,
	"b": storedBool, "e": storedError, "d": storedDate,
}

var plainStyle = style{format: &Format{}}

// cellOf interprets a stored cell. It is not sound if it refers to what the workbook lacks.
func (b *book) cellOf(stored storedCell) (cell Cell, sound bool) {
	value := strings.TrimSpace(stored.text)
	if value == "" {
		// Programs that do not calculate leave a formula with no value, or with an empty number.
		if isText := stored.kind == formulaString || stored.kind == inlineString; stored.formula && (!isText || !stored.hasValue) {
			return Cell{Kind: NoValue, Text: "="}, true
		}
		return Cell{}, true
	}
	look := plainStyle
	if stored.style >= 0 && stored.style < len(b.styles) {
		look = b.styles[stored.style]
	} else if stored.style != 0 {
		return Cell{}, false
	}
	cell = Cell{Text: stored.text, Struck: look.struck || stored.struck, zeroResult: stored.formula && value == "0" && stored.kind != sharedString}
	b.uncalculated = b.uncalculated && (!stored.formula || cell.zeroResult)
	switch stored.kind {
	case sharedString:
		index := parseIndex([]byte(value))
		if index < 0 || index >= len(b.strings) {
			return Cell{}, false
		}
		cell.Struck = cell.Struck || b.strings[index].struck
		cell.setText(b.strings[index].text)
	case inlineString:
		cell.setText(stored.text)
	case formulaString:
		cell.setText(unescape(stored.text))
	case storedBool:
		truth, err := strconv.ParseBool(value)
		cell.Kind, cell.Text = Bool, strings.ToUpper(strconv.FormatBool(truth))
		return cell, err == nil
	case storedError:
		cell.Kind = Error
	case storedDate:
		cell.Kind, cell.Text = Date, strings.TrimSuffix(strings.Replace(value, "T", " ", 1), " 00:00:00")
	case storedNumber:
		b.setNumber(&cell, value, look.format)
	}
	return cell, true
}

// dropZeroResults is for the programs that do not calculate, and give 0 as the result of every formula.
func (s *Sheet) dropZeroResults() {
	for _, row := range s.Rows {
		for i, cell := range row.Cells {
			if cell.zeroResult {
				row.Cells[i] = Cell{Kind: NoValue, Text: "=", Row: cell.Row, Column: cell.Column}
			}
		}
	}
}

// setText takes an error value that was pasted as text for the error that it is.
func (c *Cell) setText(typed string) {
	switch c.Text = typed; strings.TrimSpace(typed) {
	case "":
		c.Kind = Blank
	case "#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!":
		c.Kind = Error
	default:
		c.Kind = Text
	}
}

func (b *book) setNumber(cell *Cell, value string, format *Format) {
	number, err := strconv.ParseFloat(value, 64)
	switch {
	case err != nil || math.IsInf(number, 0) || math.IsNaN(number):
		// Some libraries write a formula's text result, or NaN, without giving its type.
		cell.setText(cell.Text)
	case format.date:
		cell.Kind, cell.Text = Date, b.spellDate(number)
	default:
		cell.Kind, cell.Text, cell.Format = Number, spellNumber(number), format
	}
}

// spellNumber rounds as Excel does for display: 1.1 is stored as 1.1000000000000001.
func spellNumber(number float64) string {
	if number == math.Trunc(number) && math.Abs(number) < 1e15 {
		return strconv.FormatInt(int64(number), 10)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func (b *book) spellDate(serial float64) string {
	const lastDay = 2_958_465 // 9999-12-31
	moment, err := excelize.ExcelDateToTime(min(serial, lastDay), b.date1904)
	switch {
	case err != nil || serial > lastDay:
		return spellNumber(serial)
	case serial < 1:
		return moment.Format("15:04")
	case serial == math.Trunc(serial):
		return moment.Format(time.DateOnly)
	}
	return moment.Format("2006-01-02 15:04")
}
