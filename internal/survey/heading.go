package survey

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/width"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
)

// field is one of a survey's columns.
type field uint8

const (
	nameField field = iota
	areaField
	chainageField
	fromField
	distanceField
	fieldCount
)

// spellings are in lower case, with no space or underscore. A bare 里程 is not among them: in a survey it is as often the design's.
var spellings = [fieldCount][]string{
	nameField:     {"name", "名称", "设备名称"},
	areaField:     {"area", "联锁区"},
	chainageField: {"chainage", "measuredchainage", "实测里程"},
	fromField:     {"from", "参照物"},
	distanceField: {"distancem", "distance", "measureddistance", "实测距离"},
}

// heading says where each field stands. With a fault, the rows under it cannot be read.
type heading struct {
	columns     [fieldCount]column
	last        int // the column of the last heading
	fault       text.Text
	faultColumn int
}

type column struct {
	number int // 0 where the sheet has none
	unit   unit
}

func (h *heading) fail(column int, message text.Text) {
	if h.fault.IsZero() {
		h.fault, h.faultColumn = message, column
	}
}

// readHeading reports false for a row that does not head a name and a measurement.
func readHeading(row *xlsx.Row) (heading, bool) {
	var h heading
	var unknown []xlsx.Cell
	for _, cell := range row.Cells {
		f, remarks, known := fieldOf(cell.Text)
		if !known {
			unknown = append(unknown, cell)
			continue
		}
		if h.columns[f].number > 0 {
			h.fail(cell.Column, text.Format("%q heads a second column of the same kind. Rename the one that is not to be read.",
				"表头 %q 与另一列重复，请给不需读取的一列改名。", cell.Text))
		}
		h.columns[f].number = cell.Column
		for _, remark := range remarks {
			if u, isUnit := unitOf(remark); isUnit {
				h.columns[f].unit = u
			} else if other, _, _ := fieldOf(remark); other != f && (f == chainageField || f == distanceField) {
				h.fail(cell.Column, text.Format("%q is not a unit. Write m, cm, mm or km.", "%q 不是单位，请写 m、cm、mm 或 km。", remark))
			}
		}
	}
	h.last = row.Cells[len(row.Cells)-1].Column
	has := func(f field) bool { return h.columns[f].number > 0 }
	if !has(nameField) || !has(chainageField) && !has(distanceField) {
		return heading{}, false
	}
	if has(fromField) != has(distanceField) {
		h.fail(max(h.columns[fromField].number, h.columns[distanceField].number), text.New(
			"The columns from (参照物) and distance_m (实测距离) go together, and one is missing.",
			"“参照物”和“实测距离”两列必须同时出现，现缺少其一。"))
	}
	for _, cell := range unknown {
		if !has(chainageField) && text.Nearest(cell.Text, []string{"chainage"}) != "" {
			h.fail(cell.Column, text.Format("%q is not a heading.", "%q 不是可识别的表头。", cell.Text).Then(text.DidYouMean("chainage")))
		}
	}
	return h, true
}

var (
	bracketed = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`[(\[【]([^)\]】]*)[)\]】]|[/_](km|cm|mm|m|米)\s*$`)
	})
	separators = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\s\p{Zs}_/*:]+`) })
)

// fieldOf reads a heading in one language or both, and returns what it has in brackets.
func fieldOf(typed string) (f field, remarks []string, known bool) {
	const longest = 80
	if len(typed) > longest {
		return 0, nil, false
	}
	typed = strings.ToLower(width.Fold.String(typed))
	words := separators().ReplaceAllString(bracketed().ReplaceAllString(typed, ""), "")
	for f, own := range spellings {
		for _, first := range own {
			if rest, found := strings.CutPrefix(words, first); found && (rest == "" || slices.Contains(own, rest)) {
				for _, match := range bracketed().FindAllStringSubmatch(typed, -1) {
					remarks = append(remarks, match[1]+match[2])
				}
				return field(f), remarks, true
			}
		}
	}
	return 0, nil, false
}
