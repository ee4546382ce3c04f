package workbook

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// The words that engineers write around a table, matched in lower case and without spaces.
var (
	signOffLabel = pattern(`^((编制|编写|设计|制表|填表|制图|绘图|录入|检查|复核|校对|校核|审核|审查|审定|审批|批准|核对|` +
		`会签|签字|签名|(专业|项目|设计)?负责|总工(程师)?|项目经理)(人|者|单位|日期|时间)?|(建设|施工|监理)单位|日期` +
		`|(prepared|designed|compiled|drawn|checked|reviewed|verified|approved|signed|issued)(off)?(by)?|author|engineer|` +
		`designer|checker|reviewer|approver|signature|signoff|sign-off|date)(\(.{0,8}\))?(:|_|/|、|$)`)
	remarkLabel = pattern(`^((注|附注|备注|说明|注释|单位|notes?|remarks?|units?|source)\d{0,2}(:|$)|[-—(]*(以下空白|` +
		`以下无正文|续表|续上表|接上页|完|endoftable)[-—)]*$|第\d+页|(共|[总合共]计:?)\d+[页条项个]|page\d+(of|/|$))`)
	listItem   = pattern(`^\(?\d{1,2}[.、)]\p{Han}{4}`)
	dated      = pattern(`[\s\p{Han},:](19|20)\d\d(年\d{1,2}月|[-/.]\d{1,2}[-/.]\d{1,2})日?$`)
	totalLabel = pattern(`^(合计|总计|小计|共计|total|subtotal|sum):?$`)
)

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

func matches(label func() *regexp.Regexp, typed string) bool {
	return label().MatchString(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, form.Fold(typed)))
}

// isSignOff also knows 编制 张三 and "Checked by Li", where only a space follows the label.
func isSignOff(typed string) bool {
	words := strings.Fields(typed)
	return matches(signOffLabel, typed) || len(words) > 1 && matches(signOffLabel, words[0])
}

func isLabel(typed string) bool {
	return !startsAsCode(typed) && (isSignOff(typed) || matches(remarkLabel, typed))
}

// startsAsCode spares most names the patterns: no label in Latin letters has a digit among its first four.
func startsAsCode(typed string) bool {
	return strings.ContainsAny(typed[:min(len(typed), len("date"))], "0123456789") && typed[0] < utf8.RuneSelf
}

// isSentence reports whether text is too wordy to be a name.
func isSentence(typed string) bool {
	han := 0
	for _, r := range typed {
		if isHan(r) {
			han++
		}
	}
	return han >= 8 || len(strings.Fields(typed)) >= 4 || isPunctuated(typed)
}

// isPunctuated knows a sentence by its full stop, the number of a list in front, or a date behind.
func isPunctuated(typed string) bool {
	if typed = trim(typed); !strings.ContainsFunc(typed, func(r rune) bool { return r >= utf8.RuneSelf || r == ' ' }) {
		return false
	}
	return matches(listItem, typed) || dated().MatchString(form.Fold(typed)) ||
		strings.HasSuffix(typed, "。") || strings.HasSuffix(typed, "；") || strings.HasSuffix(typed, ".") && strings.Count(typed, " ") >= 2
}

// isLabelled reports whether a row is nothing but labels, each with at most one value after it:
// 编制：| 张三 | 审核：| 李四. Dates, and cells that ignored accepts, may stand anywhere.
func isLabelled(cells []xlsx.Cell, ignored func(xlsx.Cell) bool) bool {
	labels, open := 0, false
	for _, cell := range cells {
		switch {
		case cell.Kind == xlsx.Text && isLabel(cell.Text):
			labels++
			_, value, _ := strings.Cut(form.Fold(cell.Text), ":")
			open = strings.Trim(value, " _") == ""
		case open:
			open = false
		case labels == 0 || cell.Kind != xlsx.Date && !matches(typedDate, cell.Text) && !ignored(cell):
			return false
		}
	}
	return labels > 0
}

var typedDate = pattern(`^(\d{4})?[-/.年]\d{0,2}[-/.月](\d{0,2}日?)$`)

func isTotal(cells []xlsx.Cell) bool {
	return matches(totalLabel, cells[0].Text) && !slices.ContainsFunc(cells[1:], func(c xlsx.Cell) bool {
		return c.Kind == xlsx.Text && !numberAndUnit().MatchString(trim(c.Text)) && !isNone(trim(c.Text))
	})
}

// isProse tells sign-off lines, remarks and totals from data. In doubt a row is data, and its faults are reported.
func (t *tableReader) isProse(row *xlsx.Row, cells []xlsx.Cell) bool {
	first := row.Cells[0]
	if c := t.byNumber[first.Column]; c == nil || c.column.Key != "note" || !t.oneCellRows() {
		if isLabelled(row.Cells, func(cell xlsx.Cell) bool { return !t.isData(cell) }) || isTotal(row.Cells) {
			return true
		}
	}
	if t.opensSignOff(first, cells) || t.signsBeneath(row) {
		return true
	}
	lone, c := cells[0], t.byNumber[cells[0].Column]
	switch {
	case len(cells) > 1 || c.column.List || lone.Kind != xlsx.Text && lone.Kind != xlsx.Date:
		return false
	case slices.ContainsFunc(t.columns, func(c *column) bool {
		cell := row.At(c.number)
		return cell.Row < row.Number && cell.Kind != xlsx.Blank
	}):
		return false
	case lone.Kind == xlsx.Date || matches(typedDate, lone.Text):
		return t.signOff > 0
	case t.oneCellRows():
		return isLabel(lone.Text) || isPunctuated(lone.Text)
	}
	right, _ := row.Extent(lone.Column)
	return right > lone.Column || isLabel(lone.Text) || isSentence(lone.Text)
}

// opensSignOff reports whether a row's first cell is a sign-off label that could be nothing else.
// In an extra column, 审核 may be the row's status; date_1 may be a name, and so may anything beside an id.
func (t *tableReader) opensSignOff(first xlsx.Cell, cells []xlsx.Cell) bool {
	wordy := func(r rune) bool { return isHan(r) || r == ' ' || r == '-' }
	holdsNumber := func(cell xlsx.Cell) bool { c := t.byNumber[cell.Column]; return isNumeric(c.column) && c.fits(cell) }
	return t.isData(first) && strings.ContainsFunc(trim(first.Text), wordy) && isSignOff(first.Text) && !slices.ContainsFunc(cells, holdsNumber)
}

// signsBeneath knows the names of people in the row below 编制 | 复核 | 审核.
func (t *tableReader) signsBeneath(row *xlsx.Row) bool {
	return t.signOff == row.Number-1 && len(row.Cells) > 1 && !slices.ContainsFunc(row.Cells, func(c xlsx.Cell) bool {
		return c.Kind != xlsx.Date && (hasDigit(c.Text) || !strings.ContainsFunc(c.Text, isHan))
	})
}
