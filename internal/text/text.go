// Package text holds messages in both of the tool's languages, so that the
// language is chosen when a message is printed and not where it is made.
package text

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lang is a language that messages are printed in.
type Lang uint8

// The languages.
const (
	En Lang = iota
	Zh
)

// Text is one message in English and in Chinese.
type Text struct{ En, Zh string }

// New pairs the two wordings of a message.
func New(en, zh string) Text { return Text{En: en, Zh: zh} }

// Same wraps a name or number, which reads the same in both languages.
func Same(s string) Text { return Text{En: s, Zh: s} }

// Format is fmt.Sprintf in both languages. An argument that is a Text, or an
// error holding an *Error, is put in in the matching language. Use %[2]s where
// Chinese needs another order.
func Format(en, zh string, args ...any) Text {
	return Text{En: fmt.Sprintf(en, choose(En, args)...), Zh: fmt.Sprintf(zh, choose(Zh, args)...)}
}

func choose(lang Lang, args []any) []any {
	chosen := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case Text:
			chosen[i] = arg.In(lang)
		case error:
			chosen[i] = Of(arg).In(lang)
		default:
			chosen[i] = arg
		}
	}
	return chosen
}

// In returns the wording for one language.
func (t Text) In(lang Lang) string {
	if lang == Zh {
		return t.Zh
	}
	return t.En
}

// IsZero reports whether there is no message.
func (t Text) IsZero() bool { return t == Text{} }

// Then appends a further sentence. Either may be empty.
func (t Text) Then(next Text) Text {
	switch {
	case t.IsZero():
		return next
	case next.IsZero():
		return t
	}
	return Text{En: t.En + " " + next.En, Zh: t.Zh + next.Zh}
}

// Capitalised makes a phrase that is not empty fit to start a sentence.
func (t Text) Capitalised() Text {
	first, size := utf8.DecodeRuneInString(t.En)
	t.En = string(unicode.ToUpper(first)) + t.En[size:]
	return t
}

// Join lists phrases with each language's own separator.
func Join(phrases []Text) Text { return JoinWith(phrases, New(", ", "，")) }

// Clauses joins phrases that may have commas of their own.
func Clauses(phrases []Text) Text { return JoinWith(phrases, New("; ", "；")) }

// JoinWith puts a separator between phrases.
func JoinWith(phrases []Text, separator Text) Text {
	en, zh := make([]string, len(phrases)), make([]string, len(phrases))
	for i, phrase := range phrases {
		en[i], zh[i] = phrase.En, phrase.Zh
	}
	return Text{En: strings.Join(en, separator.En), Zh: strings.Join(zh, separator.Zh)}
}

// Names lists names with each language's own separator.
func Names(names []string) Text {
	return Text{En: strings.Join(names, ", "), Zh: strings.Join(names, "、")}
}

// Abridged lists at most so many names, and counts the rest.
func Abridged(names []string, most int) Text {
	if len(names) <= most {
		return Names(names)
	}
	return Format("%s and %d more", "%s，另有 %d 处", Names(names[:most]), len(names)-most)
}

// Printable keeps users' text from moving the terminal's cursor, or passing for a line of the tool's own.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// Error is an error that can be printed in either language.
type Error struct{ Text Text }

func (e *Error) Error() string { return e.Text.En }

// Errorf makes an *Error; the arguments are those of Format.
func Errorf(en, zh string, args ...any) error {
	return &Error{Text: Format(en, zh, args...)}
}

// Of returns the message of an error, in both languages if it has them.
func Of(err error) Text {
	if translated, ok := errors.AsType[*Error](err); ok {
		return translated.Text
	}
	return Same(err.Error())
}
