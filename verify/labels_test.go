package verify

import (
	"testing"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
)

func TestNamesBesideATelegram(t *testing.T) {
	line := func() *linetest.Draft { return linetest.Junction(t).Set("balises", "IB01", `{"leu": "VB01"}`) }
	for name, c := range map[string]struct {
		telegram        string
		groups          [][]string
		labelled, wrong bool
	}{
		"its own":              {"FB01 fixed", [][]string{{"data", "fb01"}}, true, false},
		"no balise's":          {"FB01 fixed", [][]string{{"FB011", "X01"}}, false, false},
		"its own among others": {"IB01 red", [][]string{{"VB02", "IB01"}}, true, false},
		"its LEU's":            {"IB01 red", [][]string{{"VB01"}}, false, false},
		"another's":            {"FB01 fixed", [][]string{{"FB02"}}, true, true},
		"another's twice":      {"VB02 red", [][]string{{"VB03"}, {"x", "VB03"}}, true, true},
		"in the wrong file":    {"FB01 fixed", [][]string{{"FB01"}, {"FB02"}}, true, true},
	} {
		t.Run(name, func(t *testing.T) {
			d := junctionDelivery(t)
			d.row(c.telegram).Beside = &Beside{Names: c.groups}
			result := d.against(line())
			if c.wrong {
				linetest.Expect(t, result.Findings, "telegram-label "+c.telegram)
			} else {
				linetest.Expect(t, result.Findings)
			}
			if r := result.Readings[d.index(c.telegram)]; r.Labelled != c.labelled || r.Right == c.wrong {
				t.Errorf("labelled %v, right %v", r.Labelled, r.Right)
			}
		})
	}
}

func TestBareNamesInLabels(t *testing.T) {
	line := sketch(t, `
sections A length_m=100
balises F1 section=A offset_m=10 kind=fixed area=East
balises F1 section=A offset_m=20 kind=fixed area=West
balises F2 section=A offset_m=30 kind=fixed area=West`).Line()
	rows := expectedDelivery(t, line, 0)
	for word, wrong := range map[string]bool{"F1": false, "East:F1": false, "West:F1": true, "F2": true} {
		rows[0].Beside = &Beside{Names: [][]string{{word}}}
		if findings := Telegrams(line, rows, Options{}).Findings; findings.HasErrors() != wrong {
			t.Errorf("East:F1 labelled %s gives\n%s", word, linetest.Show(findings))
		}
	}
}

func TestAnotherBalisesFileInPlaceOfOneIsOneFinding(t *testing.T) {
	d := junctionDelivery(t).drop("FB02 fixed").copy("FB01 fixed", "FB02.xml")
	d.row("FB02.xml").Beside = &Beside{Names: [][]string{{"FB02"}}}
	linetest.Expect(t, d.verify().Findings, "telegram-label FB02.xml")
}

func TestEachRepeatOfAWrongTelegramIsReportedInItsPlace(t *testing.T) {
	d := junctionDelivery(t).flip("VB01 red", 700).editCommon(withOverlap, func(c *telegram.Common) { c.Distance++ }).
		copy("VB01 red", "red again").copy(withOverlap, "proceed again")
	result := d.verify()
	linetest.Expect(t, result.Findings, "telegram-fill VB01 red", "telegram-fill red again", "telegram-authority "+withOverlap, "telegram-authority proceed again")
	if r := result.Readings[d.index("proceed again")]; r.Right || stateWords(r) != withOverlap || r.Found.Length != r.Expected.Length+1 {
		t.Errorf("the repeat is read as %s", stateWords(r))
	}
}

func TestOneWrongNameOnSeveralTelegramsIsOneFinding(t *testing.T) {
	d, rows := junctionDelivery(t), []string{"VB01 red", withOverlap}
	for i, row := range rows {
		d.row(row).Beside = &Beside{Names: [][]string{{"VB03"}}}
		d.row(row).Where.File, d.row(row).Where.Line = "leu.xml", i+1
	}
	result := d.verify()
	if len(result.Findings) != 1 || len(result.Findings[0].Related) != 2 {
		t.Errorf("want one finding that names both places, got\n%s", linetest.Show(result.Findings))
	}
	for i, row := range rows {
		for _, r := range result.Readings {
			if where := r.Delivered.Where; where.File == "leu.xml" && where.Line == i+1 && r.Right {
				t.Errorf("%s counts as right", row)
			}
		}
	}
}
