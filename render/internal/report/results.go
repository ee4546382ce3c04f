package report

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/record"
)

// status is how a case stands. The graver of two is the greater.
type status uint8

const (
	passed status = iota
	inapplicable
	untested
	deviation
	failed
	contradicted
	conflicting
	edited
	duplicated
	deleted
	statuses
)

func (s status) text() text.Text {
	return [...]text.Text{
		passed: text.New("passed", "合格"), inapplicable: text.New("not applicable", "不适用"), untested: text.New("not tested", "未测试"),
		deviation: text.New("deviation", "偏离"), failed: text.New("failed", "不合格"), contradicted: text.New("contradicted", "结果与报文矛盾"),
		conflicting: text.New("in conflict", "副本间冲突"), edited: text.New("edited", "内容被改动"),
		duplicated: text.New("duplicated", "记录重复"), deleted: text.New("deleted", "记录被删除"),
	}[s]
}

// isResult reports whether a tester has given the case a result.
func (s status) isResult() bool { return s == passed || s >= deviation && s <= conflicting }

func (s status) style() pdf.Style {
	if s >= untested {
		return pdf.Alert
	}
	return pdf.Body
}

// tally counts cases by status.
type tally [statuses]int

func tallyOf(outcomes iter.Seq[*outcome]) (t tally) {
	for o := range outcomes {
		t[o.status]++
	}
	return t
}

// text leaves out the statuses that no case has.
func (t tally) text() text.Text {
	var counts []text.Text
	for s, n := range t {
		if n > 0 {
			counts = append(counts, text.Format("%d %s", "%[2]s %[1]d 项", n, status(s).text()))
		}
	}
	return text.Join(counts)
}

func (t tally) style() pdf.Style {
	if slices.Max(t[untested:]) > 0 {
		return pdf.Alert
	}
	return pdf.Body
}

// result is what a tester wrote under Result.
type result uint8

const (
	blank result = iota
	ok
	notOK
	notApplicable
	unclear
)

// The words for a result, in upper case and without spaces.
var (
	okWords    = []string{"OK", "PASS", "PASSED", "YES", "√", "✓", "✔", "☑", "✅", "是", "合格", "通过", "正确", "符合", "一致", "复测合格", "复测通过"}
	notOKWords = []string{
		"NOK", "NOTOK", "NG", "FAIL", "FAILED", "NO", "×", "✗", "✘", "✕", "✖", "❌", "否",
		"不合格", "不通过", "未通过", "不正确", "不符合", "不一致", "错误", "失败", "复测不合格", "复测不通过", "复测未通过",
	}
	notApplicableWords = []string{"N/A", "N.A.", "NA", "NOT APPLICABLE", "不适用", "不涉及"}
)

// resultOf reads a result. After N/A the same cell may give the reason.
func resultOf(cell xlsx.Cell) (r result, reason string) {
	written := strings.TrimSpace(cell.Text)
	// A phone's keyboard adds a selector to a tick, and a sentence may have its full stop.
	word := strings.TrimRight(strings.ToUpper(record.Squeeze(width.Fold.String(written))), "\uFE0E\uFE0F。.")
	switch {
	case written == "" || word == untested.text().Zh:
		return blank, ""
	case cell.Struck:
		return unclear, ""
	case slices.Contains(okWords, word):
		return ok, ""
	case slices.Contains(notOKWords, word):
		return notOK, ""
	}
	runes := []rune(written)
	for _, word := range notApplicableWords {
		n := min(len(runes), len([]rune(word)))
		endsWord := n == len(runes) || runes[n] > unicode.MaxASCII || !unicode.IsLetter(runes[n])
		if strings.EqualFold(width.Fold.String(string(runes[:n])), word) && endsWord {
			return notApplicable, strings.TrimFunc(string(runes[n:]), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) })
		}
	}
	return unclear, ""
}

// stated is empty for the words and strokes with which forms are completed where there is nothing to say.
func stated(s string) string {
	if slices.Contains([]string{"无", "none", "n/a", "不适用"}, strings.ToLower(s)) {
		return ""
	}
	return filledIn(s)
}

// filledIn is empty for a mere stroke.
func filledIn(s string) string {
	if strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) }) == "" {
		return ""
	}
	return s
}
