package cli

import (
	"cmp"
	"io"

	"cbtcdata"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// outcome is what a command has to say, in whichever format was asked for.
type outcome struct {
	findings finding.List
	stages   []rule.Stage // those whose rules ran; JUnit lists their passes
	rules    []*rule.Rule // and any others that ran
	failed   bool         // exit 1 even with no finding that fails

	body    string      // text: the result itself, before the findings
	isData  bool        // text: body is for another program, so the findings and summary go to standard error
	summary []text.Text // text: the closing lines

	json  func(printer.Envelope) printer.Object // adds the command's own keys
	cases []printer.Case                        // JUnit cases besides the rules
}

func outcomeOf(result cbtcdata.Result) outcome {
	return outcome{findings: result.Findings, rules: result.Rules, summary: result.Summary}
}

// conclude prints an outcome, and returns errFailed if the run should exit with 1.
func (a *app) conclude(o outcome) error {
	a.meter.Clear()
	var err error
	switch a.format {
	case formatJSON:
		envelope := a.Envelope(o.findings)
		var object printer.Object = envelope
		if o.json != nil {
			object = o.json(envelope)
		}
		err = printer.WriteJSON(a.stdout, object)
	case formatJUnit:
		err = printer.WriteJUnit(a.stdout, cmp.Or(a.command, "cbtcdata"), append(o.cases, a.Cases(o.findings, append(rule.In(o.stages...), o.rules...))...))
	default:
		err = a.writeText(o)
	}
	if err == nil && (o.failed || a.AnyFails(o.findings)) {
		return errFailed
	}
	return err
}

func (a *app) writeText(o outcome) error {
	if _, err := io.WriteString(a.stdout, o.body); err != nil {
		return err
	}
	remarks, to := a.Text(o.findings), a.stdout
	for _, line := range o.summary {
		remarks += a.say(line) + "\n"
	}
	if o.isData {
		to = a.stderr
	}
	_, err := io.WriteString(to, remarks)
	return err
}
