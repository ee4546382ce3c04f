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

// cellOf interprets a stored cell. It is not sound if it refers to what the workbook lacks.
func (b *book) cellOf(stored storedCell) (cell Cell, sound bool) {
	value := strings.TrimSpace(stored.text)
	if value == "" {
		// Programs that do not calculate leave a formula with no value, or with an empty number.
		if isText := stored.kind == formulaString || stored.kind == inlineString; stored.formula && (!isText || !stored.hasValue) {
			cell.dropResult()
			return cell, true
		}
		return Cell{formula: stored.formula}, true
	}
	look, sound := b.styleAt(stored.style)
	if !sound {
		return Cell{}, false
	}
	cell = Cell{Text: stored.text, Struck: look.struck || stored.struck, formula: stored.formula}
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
		cell.setBool(truth)
		return cell, err == nil
	case storedError:
		cell.Kind = Error
	case storedDate:
		cell.Kind, cell.Text = Date, strings.TrimSuffix(strings.Replace(value, "T", " ", 1), " 00:00:00")
	case storedNumber:
		if number, err := strconv.ParseFloat(value, 64); err == nil && isFinite(number) {
			b.setNumber(&cell, number, look.format)
		} else {
			cell.setText(cell.Text) // some libraries write a formula's text result, or NaN, without giving its type
		}
	}
	return cell, true
}

func (c *Cell) setBool(truth bool) { c.Kind, c.Text = Bool, strings.ToUpper(strconv.FormatBool(truth)) }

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

func isFinite(number float64) bool { return !math.IsInf(number, 0) && !math.IsNaN(number) }

func (b *book) setNumber(cell *Cell, number float64, format *Format) {
	switch {
	case !isFinite(number):
		cell.Kind, cell.Text = Error, "#NUM!"
	case format.date:
		cell.Kind, cell.Text = Date, b.spellDate(number)
	default:
		cell.Kind, cell.Text, cell.Format = Number, spellResult(number, cell.formula), format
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

const dateAndTime = "2006-01-02 15:04"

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
	return moment.Format(dateAndTime)
}
