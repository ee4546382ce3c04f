// Package cbtcdata compiles and verifies the engineering data of CBTC metro lines.
//
// [Build], [Check], [Verify] and [Diff] do what the commands of those names do. Each takes sources, and
// returns findings and files in memory. A problem with the data is a [Finding]; an error means that nothing
// was judged, as when a file cannot be read or is not of its kind.
//
// Use these rather than the packages below: Build returns no telegram that the verifier has not accepted.
package cbtcdata

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// Source is a file or a folder to read, made by [Bytes], [Folder] or [Path]. The zero value is none.
type Source = input.Source

// Bytes is a file in memory. Findings refer to it by name.
func Bytes(name string, data []byte) Source { return input.Bytes(name, data) }

// Folder is a folder in memory, such as the files of a [Build].
func Folder(name string, files []File) Source { return input.Files(name, files) }

// Path is a file or folder on the disk.
func Path(path string) Source { return input.Path(path) }

type (
	// File is a file in memory: its Name, with no folder in it, and its Data.
	File = output.File

	// Finding is one problem: its Rule, the Message, Where to mend it, the Related places and the Object that it is
	// about. Dangerous says that data allows more than the line does. Waiver is the reason for which the line accepts
	// a warning, and Skipped says that the rule was not evaluated, because of an error elsewhere.
	Finding = finding.Finding
	// Findings is a list of findings. HasErrors tells whether any is an error.
	Findings = finding.List
	// Place is a File and, as they apply, its Sheet and Cell, JSON Pointer or Line.
	Place = finding.Place
	// Object is a row of a line, by its Table and Name.
	Object = finding.Object

	// Rule is one thing that is checked: its stable ID, Severity, Clause, Title and Detail.
	Rule = rule.Rule
	// Severity is [Notice], [Warning] or [Error].
	Severity = rule.Severity

	// Text is one message in English (En) and in Chinese (Zh).
	Text = text.Text
	// Lang is [English] or [Chinese], for the In method of a [Text].
	Lang = text.Lang
)

// An error stops all output, a warning can be waived, and a notice only informs.
const (
	Notice  = rule.Notice
	Warning = rule.Warning
	Error   = rule.Error
)

// The languages.
const (
	English = text.En
	Chinese = text.Zh
)

// Result is what every call returns.
type Result struct {
	Findings Findings
	Rules    []*Rule // those that were run, whether or not they found anything
	Summary  []Text  // the verdict, and what it rests on
}

// Progress is told of each step as it starts. It may be nil.
type Progress func(step Text)

func (p Progress) step(en, zh string) {
	if p != nil {
		p(text.New(en, zh))
	}
}
