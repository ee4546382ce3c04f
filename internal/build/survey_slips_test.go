package build

import (
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/survey"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// mustFailSurvey surveys every place of the right line. It returns the test of a slipped line that has a longer authority:
// the survey must refuse it in one finding, which is on the dangerous side unless a counter has gone.
func mustFailSurvey(t *testing.T, right *schema.Line) func(slipped *schema.Line, slip string) {
	var rows []survey.Row
	for _, p := range verify.SurveyPlaces(right) {
		rows = append(rows, survey.Row{Name: survey.Cell{Text: p.Name}, From: survey.Cell{Text: p.From}, Distance: int64(p.Distance)})
	}
	linetest.Expect(t, verify.Survey(right, rows).Findings)
	return func(slipped *schema.Line, slip string) {
		if found := verify.Survey(slipped, rows).Findings; len(found) != 1 || !found[0].Dangerous && found[0].Rule != rule.SurveyName {
			t.Errorf("%s lengthens an authority, and a full survey finds:\n%s", slip, linetest.Show(found))
		}
	}
}
