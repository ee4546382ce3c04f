package printer

import (
	"encoding/json"
	"io"

	"cbtcdata/internal/finding"
)

// Envelope is the part of the JSON output that every command has. A command embeds it to add keys of its own.
type Envelope struct {
	Findings     []JSONFinding `json:"findings"`
	Waived       []JSONFinding `json:"waived,omitempty"`
	NotEvaluated []JSONFinding `json:"not_evaluated,omitempty"`
	Counts       Counts        `json:"counts"`
}

// JSONFinding is a finding as scripts see it.
type JSONFinding struct {
	Rule      string   `json:"rule"`
	Severity  string   `json:"severity,omitempty"`
	Message   string   `json:"message"`
	Where     string   `json:"where"`
	File      string   `json:"file,omitempty"`
	Sheet     string   `json:"sheet,omitempty"`
	Cell      string   `json:"cell,omitempty"`
	Pointer   string   `json:"pointer,omitempty"`
	Line      int      `json:"line,omitempty"`
	Table     string   `json:"table,omitempty"`
	Object    string   `json:"object,omitempty"`
	Related   []string `json:"related,omitempty"`
	Paste     []string `json:"paste,omitempty"`
	Dangerous bool     `json:"dangerous,omitempty"`
	Reason    string   `json:"reason,omitempty"`
	*finding.Frames
}

// Envelope puts findings into their JSON form.
func (p Printer) Envelope(findings finding.List) Envelope {
	envelope := Envelope{Findings: []JSONFinding{}, Counts: count(findings)}
	evaluated, skipped := sorted(findings)
	for _, f := range append(evaluated, skipped...) {
		spelt := JSONFinding{
			Rule: f.Rule.ID, Severity: f.Rule.Severity.Text().En, Message: f.Message.In(p.Lang), Where: f.Where.String(),
			File: f.Where.File, Sheet: f.Where.Sheet, Cell: f.Where.Cell, Pointer: f.Where.Pointer, Line: f.Where.Line,
			Table: f.Object.Table, Object: f.Object.Name, Related: places(f.Related), Paste: f.Paste, Dangerous: f.Dangerous, Reason: f.Waiver,
			Frames: f.Frames,
		}
		switch {
		case f.Skipped:
			spelt.Severity = ""
			envelope.NotEvaluated = append(envelope.NotEvaluated, spelt)
		case f.Waiver != "":
			envelope.Waived = append(envelope.Waived, spelt)
		default:
			envelope.Findings = append(envelope.Findings, spelt)
		}
	}
	return envelope
}

// Object is an Envelope, or a struct that embeds one.
type Object interface{ envelope() }

func (Envelope) envelope() {}

// WriteJSON writes the one object that a command prints.
func WriteJSON(w io.Writer, object Object) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(object)
}
