package verify

import (
	"strings"
	"testing"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
)

// Three signals in a row, with an overlap beyond the last.
const plain = `
sections T1 length_m=600 up=T2
sections T2 length_m=300 down=T1 up=T3
sections T3 length_m=200 down=T2 up=T4
sections T4 length_m=100 down=T3
signals A section=T1 offset_m=600 direction=up
signals B section=T2 offset_m=300 direction=up
signals C section=T3 offset_m=200 direction=up
balises V section=T1 offset_m=590 kind=primary signal=A announces=true
overlaps OC signal=C sections=T4 length_m=50
routes AB from=A to=B sections=T2
routes BC from=B to=C sections=T3 overlaps=OC`

func TestOnwardRoutesWithoutOverlap(t *testing.T) {
	rows := []string{"red: 1 0 10 0", "proceed AB: 2 1 310 0", "proceed AB BC: 2 2 510 0"}
	accepts(t, sketch(t, plain), rows[0], rows[1], "proceed AB BC OC: 2 3 560 510")
	accepts(t, sketch(t, plain).Set("profile", "", `{"announced_overlap": false}`), rows...)
	findings := sketched(t, rows...).against(sketch(t, plain)).Findings
	linetest.Expect(t, findings, "telegram-convention /profile/announced_overlap")
	if mentions(t, findings[0], "announced_overlap: false"); findings[0].Dangerous {
		t.Error("a shorter authority is called dangerous")
	}
}

// Nothing else is delivered, so no other telegram helps to place it.
func TestAShorterAuthorityStaysWithItsOwnRoute(t *testing.T) {
	for row, want := range map[string]string{"x: 2 2 310 0": "V proceed AB BC OC", "x: 2 3 400 0": "V proceed AB BC OC", "x: 2 1 10 0": "V proceed AB"} {
		result := Telegrams(sketch(t, plain).Line(), sketched(t, row).rows, Options{Partial: true})
		if linetest.Expect(t, result.Findings, "telegram-authority V x"); stateWords(result.Readings[2]) != want || result.Findings[0].Dangerous {
			t.Errorf("%s: %s", row, linetest.Show(result.Findings))
		}
	}
}

func TestAnnouncingOnSomeBranches(t *testing.T) {
	d := junctionDelivery(t).drop(announcingTheNext, "VB01 proceed X01-X02 X02-X07").editAll(func(t *telegram.Telegram) {
		if t.MCount >= 1 && t.MCount <= 251 {
			t.MCount = 255
		}
	})
	line := func() *linetest.Draft { return linetest.Junction(t).Set("profile", "", `{"m_mcount": 255}`) }
	findings := d.against(line()).Findings
	linetest.Expect(t, findings, "telegram-missing /balises/6/name")
	mentions(t, findings[0], "X02-X05", "X02-X07", "announced_signals: X03")
	linetest.Expect(t, d.against(line().Set("balises", "VB01", `{"announced_signals": ["X03"]}`)).Findings)
}

func TestExtraPrimary(t *testing.T) {
	// V is now the further one, 100 m in rear of the signal.
	line := func() *linetest.Draft {
		return sketch(t, plain).Set("balises", "V", `{"offset_m": 500, "extra": true, "announces": false}`).
			Add("balises", `{"name": "W", "id": 2, "section": "T1", "offset_m": 590, "kind": "primary", "signal": "A"}`)
	}
	rows := sketched(t, "red: 1 0 100 0", "proceed AB: 2 0 400 0").rows
	judge := func(line *linetest.Draft) string {
		return linetest.Show(Telegrams(line.Line(), rows, Options{Partial: true}).Findings)
	}
	if got := judge(line()); got != "" {
		t.Errorf("as an extra primary:\n%s", got)
	}
	for name, c := range map[string]struct {
		line *linetest.Draft
		want int
	}{
		"infill":           {line().Set("balises", "V", `{"kind": "infill", "extra": null}`), 1},
		"fixed":            {line().Set("balises", "V", `{"kind": "fixed", "extra": null, "signal": null}`), 1},
		"not in the line":  {line().Remove("balises", "V"), 1},
		"infill elsewhere": {line().Set("balises", "V", `{"kind": "infill", "extra": null, "offset_m": 400}`), 0},
	} {
		if got := judge(c.line); got == "" || strings.Count(got, "extra: true") != c.want {
			t.Errorf("%s: want the key %d times in\n%s", name, c.want, got)
		}
	}

	// An infill balise measures from the primary that is not extra.
	infill := line().Set("balises", "V", `{"id": 3}`).Add("balises", `{"name": "I", "id": 1, "section": "T1", "offset_m": 9, "kind": "infill", "signal": "A"}`)
	rows = sketched(t, "red: 1 0 10 0", "proceed AB: 2 0 310 0").rows
	if got := judge(infill); got != "" {
		t.Errorf("as an infill:\n%s", got)
	}
}

func TestUnwired(t *testing.T) {
	as := func(kind string) *linetest.Draft {
		return sketch(t, plain).Set("balises", "V", `{"kind": "`+kind+`", "signal": null, "announces": null}`)
	}
	onlyDefault := sketched(t).drop("V leu-default")
	linetest.Expect(t, onlyDefault.against(as("unwired")).Findings)
	linetest.Expect(t, sketched(t).against(as("unwired")).Findings, "telegram-surplus V leu-default")
	for want, line := range map[string]*linetest.Draft{
		"telegram-missing /balises/0/kind": sketch(t, plain), "telegram-authority V balise-default": as("fixed"),
		"telegram-balise V balise-default": sketch(t, plain).Remove("balises", "V"),
	} {
		findings := onlyDefault.against(line).Findings
		if linetest.Expect(t, findings, want); !t.Failed() {
			mentions(t, findings[0], "kind: unwired")
		}
	}
}
