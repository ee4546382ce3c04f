package printer

import (
	"encoding/xml"
	"io"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
)

// Case is one JUnit test case. It passes unless Failure or Skipped is set.
type Case struct {
	Class   string `xml:"classname,attr"`
	Name    string `xml:"name,attr"`
	Failure *Note  `xml:"failure"`
	Skipped *Note  `xml:"skipped"`
	Output  string `xml:"system-out,omitempty"`
}

// Note says why a case failed or was skipped.
type Note struct {
	Message string `xml:"message,attr"`
	Body    string `xml:",chardata"`
}

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitFile struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suite struct {
		junitCounts
		Skipped int    `xml:"skipped,attr"` // the JUnit schema does not allow it on the root
		Cases   []Case `xml:"testcase"`
	} `xml:"testsuite"`
}

// Cases gives a case for each rule that ran, and for any other rule with findings.
func (p Printer) Cases(findings finding.List, ran []*rule.Rule) []Case {
	evaluated, skipped := sorted(findings)
	byRule := map[string]finding.List{}
	for _, f := range append(evaluated, skipped...) {
		byRule[f.Rule.ID] = append(byRule[f.Rule.ID], f)
	}
	var cases []Case
	for _, r := range rule.All() {
		if byRule[r.ID] != nil || slices.Contains(ran, r) {
			cases = append(cases, p.ruleCase(r, byRule[r.ID]))
		}
	}
	return cases
}

func (p Printer) ruleCase(r *rule.Rule, findings finding.List) Case {
	c := Case{Class: r.Stage.Text().En, Name: r.ID}
	for i := range findings {
		switch f := &findings[i]; {
		case f.Fails(p.Strict) && c.Failure == nil:
			c.Failure = &Note{Message: f.Message.In(p.Lang), Body: p.Text(findings)}
		case f.Skipped && c.Failure == nil:
			c.Skipped = &Note{Message: f.Message.In(p.Lang)}
		}
	}
	if c.Failure == nil {
		c.Output = p.Text(findings)
	}
	return c
}

// WriteJUnit writes the cases as one suite.
func WriteJUnit(w io.Writer, name string, cases []Case) error {
	var file junitFile
	counts := junitCounts{Name: name, Tests: len(cases)}
	for _, c := range cases {
		if c.Failure != nil {
			counts.Failures++
		} else if c.Skipped != nil {
			file.Suite.Skipped++
		}
	}
	file.junitCounts, file.Suite.junitCounts, file.Suite.Cases = counts, counts, cases
	encoded, err := xml.MarshalIndent(file, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(encoded)+"\n")
	return err
}
