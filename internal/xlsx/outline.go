package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// outline is what a sheet's XML says besides its values. excelize streams only
// values, and stops at damage without a word; to ask it for a cell's type or
// style loads the whole sheet and searches every merged range on each call.
type outline struct {
	rows          []outlineRow // those with a value or a formula
	merges        []*merge
	hiddenColumns []span
	calculated    bool // some formula has a result other than 0

	row      outlineRow // being read
	cell     mark
	hasData  bool
	inData   bool
	inValue  bool
	inStruck bool // within a struck run of inline text
}

type outlineRow struct {
	number int
	hidden bool
	cells  []mark
}

// mark describes one cell.
type mark struct {
	column, style int32
	shared        int32 // index of its shared string
	stored        storage
	formula       bool
	hasResult     bool // there is a value element, though it may be empty
	filled        bool // and it is not
	struck        bool // a run of its inline text is
}

// storage is the t attribute of a cell.
type storage uint8

const (
	storedNumber storage = iota
	storedShared
	storedText
	storedBool
	storedError
	storedDate
)

var storages = map[string]storage{
	"": storedNumber, "n": storedNumber, "s": storedShared, "str": storedText, "inlineStr": storedText,
	"b": storedBool, "e": storedError, "d": storedDate,
}

func readOutline(decoder *xml.Decoder) (*outline, error) {
	o := &outline{}
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = o.open(token)
		case xml.EndElement:
			o.close(token.Name.Local)
		case xml.CharData:
			err = o.content(token)
		}
		if errors.Is(err, io.EOF) && o.hasData {
			return o, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// isHidden includes a row or column that was dragged to no size.
func isHidden(element xml.StartElement, sizeName string) bool {
	if hidden := attribute(element, "hidden"); hidden == "1" || hidden == "true" {
		return true
	}
	size, err := strconv.ParseFloat(attribute(element, sizeName), 64)
	return err == nil && size == 0
}

func (o *outline) open(element xml.StartElement) error {
	if !o.inData {
		return o.openOutsideData(element)
	}
	switch element.Name.Local {
	case "row":
		return o.openRow(element)
	case "c":
		return o.openCell(element)
	case "v", "t":
		o.cell.hasResult, o.inValue = true, true
	case "f":
		o.cell.formula = true
	case "r":
		o.inStruck = false
	case "strike":
		value := attribute(element, "val")
		o.inStruck = value != "0" && value != "false"
	}
	return nil
}

func (o *outline) openOutsideData(element xml.StartElement) error {
	switch element.Name.Local {
	case "sheetData":
		o.inData, o.hasData = true, true
	case "col":
		first, _ := strconv.Atoi(attribute(element, "min"))
		last, _ := strconv.Atoi(attribute(element, "max"))
		if isHidden(element, "width") {
			o.hiddenColumns = append(o.hiddenColumns, span{first, last})
		}
	case "mergeCell":
		m, err := parseMerge(attribute(element, "ref"))
		o.merges = append(o.merges, m)
		return err
	}
	return nil
}

func (o *outline) openRow(element xml.StartElement) error {
	number := o.row.number + 1
	if given := attribute(element, "r"); given != "" {
		number, _ = strconv.Atoi(given)
	}
	if number <= o.row.number || number > excelize.TotalRows {
		return fmt.Errorf("row %d after row %d", number, o.row.number)
	}
	o.row = outlineRow{number: number, hidden: isHidden(element, "ht"), cells: make([]mark, 0, len(o.row.cells))}
	o.cell = mark{}
	return nil
}

func (o *outline) openCell(element xml.StartElement) error {
	column, row := int(o.cell.column)+1, o.row.number
	ref := attribute(element, "r")
	if ref != "" {
		column, row, _ = excelize.CellNameToCoordinates(ref)
	}
	stored, known := storages[attribute(element, "t")]
	if !known || row != o.row.number || column <= int(o.cell.column) {
		return fmt.Errorf("cell %s in row %d", ref, o.row.number)
	}
	o.cell, o.inStruck = mark{column: int32(column), stored: stored}, false
	if given := attribute(element, "s"); given != "" {
		index, err := strconv.ParseUint(given, 10, 31)
		o.cell.style = int32(index)
		return err
	}
	return nil
}

func (o *outline) content(data []byte) error {
	if data = bytes.TrimSpace(data); !o.inValue || len(data) == 0 {
		return nil
	}
	o.cell.filled = true
	o.calculated = o.calculated || o.cell.formula && string(data) != "0"
	o.cell.struck = o.cell.struck || o.inStruck
	if o.cell.stored != storedShared {
		return nil
	}
	index, err := strconv.ParseUint(string(data), 10, 31)
	o.cell.shared = int32(index)
	return err
}

func (o *outline) close(name string) {
	o.inValue = false
	switch {
	case !o.inData:
	case name == "c" && (o.cell.filled || o.cell.formula):
		o.row.cells = append(o.row.cells, o.cell)
	case name == "row" && len(o.row.cells) > 0:
		o.rows = append(o.rows, o.row)
	case name == "sheetData":
		o.inData = false
	}
}
