package verify

import (
	table "cbtcdata/internal/survey"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/survey"
)

// SurveyVerdict has a survey's Findings, how many places were Surveyed of all Places, and a Summary that says so.
type SurveyVerdict = survey.Verdict

// Survey holds the rows of a site survey against a line that has no errors.
func Survey(line *schema.Line, rows []table.Row) SurveyVerdict { return siteOf(line).Judge(rows) }

// SurveyPlace is one measurement of a full survey: the Distance along the track to the place Name From another, and its Tolerance.
type SurveyPlace = survey.Planned

// SurveyPlaces lists measurements that fix every place and length of a line that has no errors.
func SurveyPlaces(line *schema.Line) []SurveyPlace { return siteOf(line).Plan() }

func siteOf(line *schema.Line) *survey.Site {
	x := indexLine(line)
	return survey.New(line, x.layout, func() (telegrams []survey.Telegram) {
		for _, balise := range line.Balises {
			b := x.locate(balise)
			states, _ := b.listStates(conventionsOf(&line.Profile))
			for _, s := range states {
				if s.authority != nil {
					telegrams = append(telegrams, survey.Telegram{State: s.State, Primary: b.origin.Balise, Authority: s.authority})
				}
			}
		}
		return telegrams
	})
}
