// Package paper holds what the acceptance documents share: their languages, covers, tables and signature blocks.
package paper

import (
	"slices"
	"strings"

	"cbtcdata/internal/text"
)

// Language is what a document is printed in. Any other than Chinese and English is Both.
type Language string

// The languages.
const (
	Both    Language = "both"
	Chinese Language = "zh"
	English Language = "en"
)

// single returns the one wording to print, unless both are needed.
func (l Language) single(t text.Text) (string, bool) {
	switch {
	case l == Chinese:
		return t.Zh, true
	case l == English || t.Zh == t.En:
		return t.En, true
	}
	// A list of names differs in its commas alone.
	return t.En, strings.ReplaceAll(strings.ReplaceAll(t.Zh, "，", ", "), "、", ", ") == t.En
}

// Inline writes a phrase on one line, Chinese first.
func (l Language) Inline(t text.Text) string {
	if s, alone := l.single(t); alone {
		return s
	}
	return t.Zh + " " + t.En
}

// Stacked writes a phrase with the English beneath the Chinese.
func (l Language) Stacked(t text.Text) string {
	if s, alone := l.single(t); alone {
		return s
	}
	return t.Zh + "\n" + t.En
}

// Merged is Inline with the words that both languages start or end with written once: "VB01 红灯报文 red + O2".
func (l Language) Merged(t text.Text) string {
	if s, alone := l.single(t); alone {
		return s
	}
	zh, en := strings.Fields(t.Zh), strings.Fields(t.En)
	start, end, shorter := 0, 0, min(len(zh), len(en))
	for start < shorter && zh[start] == en[start] {
		start++
	}
	for start+end < shorter && zh[len(zh)-1-end] == en[len(en)-1-end] {
		end++
	}
	return strings.Join(slices.Concat(zh[:len(zh)-end], en[start:]), " ")
}

// Labelled writes "长度 Length: 50 m".
func (l Language) Labelled(en, zh, value string) string {
	return l.Inline(text.New(en, zh)) + ": " + value
}

// Fact is one line of a cover.
type Fact struct{ Label, Value text.Text }

// Words that several documents use.
var (
	None    = text.New("none", "无")
	Nothing = text.New("None.", "无。")

	NotCertified = text.New(
		"cbtcdata is not safety-certified. Its output does not replace the project's own verification and safety assessment.",
		"cbtcdata 未经安全认证，其输出不能代替工程自身的验证和安全评估。")

	SignatureHeadings = []text.Text{
		text.New("Role", "职责"), text.New("Name", "姓名"), text.New("Organisation", "单位"), text.New("Signature", "签字"), text.New("Signed on", "签署日期"),
	}
	SignOffRoles = []text.Text{text.New("Prepared", "拟制"), text.New("Checked", "审核"), text.New("Approved", "批准")}
)

// Dated is the date of a cover, which it has only when the user gave one.
func Dated(date string) []Fact {
	if date == "" {
		return nil
	}
	return []Fact{{text.New("Issued on", "发布日期"), text.Same(date)}}
}

// Strings writes each item.
func Strings[T any](items []T, write func(T) string) []string {
	written := make([]string, len(items))
	for i, item := range items {
		written[i] = write(item)
	}
	return written
}

// Count returns how many items fit.
func Count[T any](items []T, fits func(T) bool) int {
	n := 0
	for _, item := range items {
		if fits(item) {
			n++
		}
	}
	return n
}
