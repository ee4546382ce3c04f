package paper

import (
	"cmp"
	"slices"
	"strconv"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/pdf"
)

// Delivery is a vendor's data and the verifier's verdict on it, as the checklist, the record and the report state them.
type Delivery struct {
	Failed     bool
	Tally      text.Text // what was found right
	NotChecked []text.Text
	Files      []File
	Findings   []Finding // the gravest first
}

// File is a delivered file.
type File struct{ Name, SHA256 string }

// Finding is a finding, to be printed.
type Finding struct {
	Rule     string
	Severity text.Text
	Grave    bool   // it is an error or a warning, and not waived
	Where    string // an object, or a place in a delivered file
	Message  text.Text
	Waiver   string
}

// Waived is the standing of a warning that the line waives.
var Waived = text.New("waived", "已豁免")

// Printable names a finding's object, not its cell, which differs between two spellings of one line.
func Printable(f finding.Finding) Finding {
	printed := Finding{
		Rule: f.Rule.ID, Severity: f.Rule.Severity.Text(), Grave: f.Rule.Severity != rule.Notice,
		Where: cmp.Or(f.Object.Name, f.Object.Table), Message: f.Message, Waiver: f.Waiver,
	}
	switch {
	case f.Waiver != "":
		printed.Severity, printed.Grave = Waived, false
	case f.Dangerous:
		printed.Severity = text.Format("%s, dangerous", "%s，危险侧", printed.Severity)
	}
	return printed
}

// The headings of findings and files.
var (
	RuleHeading    = text.New("Rule", "规则")
	WhereHeading   = text.New("Object", "对象")
	FindingHeading = text.New("Finding, and the reason for any waiver", "说明及豁免理由")
	FileHeading    = text.New("Delivered file", "交付文件")
)

// Verdict is the verifier's, in a few words.
func (d *Delivery) Verdict() text.Text {
	if d.Failed {
		return text.New("The delivered data FAILED verification", "交付数据校验不通过")
	}
	return text.New("The delivered data agrees with the line", "交付数据与线路数据一致")
}

// Reasons is what stands under the verdict: the tally, and what was not checked.
func (d *Delivery) Reasons() []text.Text {
	reasons := []text.Text{d.Tally}
	for _, what := range d.NotChecked {
		reasons = append(reasons, finding.NotChecked(what))
	}
	return reasons
}

// PrintFindings prints a table of findings, unless there are none.
func (l Language) PrintFindings(f *pdf.Flow, findings []Finding) {
	if len(findings) == 0 {
		return
	}
	f.Table(pdf.Table{
		Widths: []float64{34, 36, 110}, Head: l.Head(RuleHeading, WhereHeading, FindingHeading),
		Rows: RowsOf(findings, func(found Finding) pdf.Row {
			severity, message := pdf.Para{Text: l.Inline(found.Severity), Style: pdf.Body}, l.Phrase(found.Message)
			if found.Grave {
				severity.Style = pdf.Alert
			}
			if found.Waiver != "" {
				message.Paras = append(message.Paras, pdf.Para{Text: l.Labelled("Reason", "豁免理由", found.Waiver), Style: pdf.Strong})
			}
			return Row(pdf.Cell{Paras: []pdf.Para{{Text: found.Rule, Style: Value}, severity}}, Cell(found.Where, Value), message)
		}),
	})
}

// PrintFiles lists delivered files with their hashes.
func (l Language) PrintFiles(f *pdf.Flow, files []File) {
	f.Table(pdf.Table{
		Widths: []float64{81, 99}, Head: l.LowHead(FileHeading, text.Same("SHA-256")),
		Rows: RowsOf(files, func(file File) pdf.Row {
			return Row(Cell(file.Name, Value), Cell(file.SHA256, pdf.Style{Size: 7, Mono: true}))
		}),
	})
}

// PrintList prints numbered sentences.
func (l Language) PrintList(f *pdf.Flow, sentences []text.Text) {
	var rows []pdf.Row
	for i, sentence := range sentences {
		rows = append(rows, Row(Cell(strconv.Itoa(i+1), Value), pdf.Cell{Paras: l.Compact(sentence, Value)}))
	}
	f.Table(pdf.Table{Widths: []float64{10, 170}, Rows: slices.Values(rows)})
}
