package verify

import (
	"strings"
	"testing"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
)

const otherProfileFile = "telegrams-other-profile.csv"

func TestConventionsReplaceTheirFindings(t *testing.T) {
	for _, s := range []*delivery{labelledDelivery(t, otherProfileFile), labelledDelivery(t, otherProfileFile).bare()} {
		result := s.verify()
		linetest.Expect(t, result.Findings, "telegram-convention /profile/q_dir", "telegram-numbering /profile/m_mcount")
		mentions(t, result.Findings[0], "q_dir: both", "red_distance: overlap_end", "announced_overlap_bit: authority", "infill_overlap: false", "dangerous")
		mentions(t, result.Findings[1], "m_mcount: 255")
		if strings.Contains(result.Findings[0].Message.En, "switches_from") || !result.Findings[0].Dangerous || result.Readings[0].Right {
			t.Errorf("got %+v", result.Findings[0])
		}
	}

	findings := junctionDelivery(t).against(linetest.Junction(t).Set("profile", "", linetest.OtherProfile)).Findings
	linetest.Expect(t, findings, "telegram-convention /profile/q_dir", "telegram-numbering /profile/m_mcount")
	mentions(t, findings[0], "q_dir: nominal", "red_distance: route_end", "announced_overlap_bit: route", "infill_overlap: true")
	mentions(t, findings[1], "m_mcount: sequence")
}

func TestEachConventionAlone(t *testing.T) {
	for key, value := range map[string]string{
		"q_dir": `"reverse"`, "red_distance": `"overlap_end"`, "announced_overlap_bit": `"authority"`, "infill_overlap": "false",
	} {
		line := linetest.Junction(t).Set("profile", "", `{"`+key+`": `+value+`}`)
		findings := junctionDelivery(t).against(line).Findings
		linetest.Expect(t, findings, "telegram-convention /profile/"+key)
		if len(findings[0].Related) != 0 {
			t.Errorf("%s: other keys are named too: %s", key, findings[0].Message.En)
		}
	}
}

func TestRealFaultsSurviveConventions(t *testing.T) {
	s := labelledDelivery(t, otherProfileFile).bare().drop("VB03 red O3").
		editCommon("IB01 proceed X01-X03", func(c *telegram.Common) { c.Distance += 100 }).
		edit("FB02 fixed", func(t *telegram.Telegram) { t.QDir = telegram.QDirNominal })
	linetest.Expect(t, s.verify().Findings, "telegram-convention /profile/q_dir", "telegram-numbering /profile/m_mcount",
		"telegram-authority IB01 proceed X01-X03", "telegram-missing /balises/8/name", "telegram-q-dir FB02 fixed")
}

func TestOneSlipIsNoConvention(t *testing.T) {
	s := junctionDelivery(t).editCommon(announcingTheNext, func(c *telegram.Common) { c.Aspect = 2 }).
		copy(announcingTheNext, "second").copy(announcingTheNext, "third")
	linetest.Expect(t, s.verify().Findings, "telegram-authority "+announcingTheNext, "telegram-authority second", "telegram-authority third")

	// infill_overlap: false would ask for fewer telegrams, but that explains nothing.
	s = junctionDelivery(t).drop("IB01 proceed X01-X02 O2N", "IB01 proceed X01-X02 O2R", "IB01 proceed X01-X03 O3", "IB01 proceed X01-X04 O4")
	const missing = "telegram-missing /balises/5/name"
	linetest.Expect(t, s.verify().Findings, missing, missing, missing, missing)
}

func TestNumbering(t *testing.T) {
	renumber := func(count func(uint8) uint8) *delivery {
		return junctionDelivery(t).editAll(func(t *telegram.Telegram) {
			if t.MCount >= 1 && t.MCount <= 251 {
				t.MCount = count(t.MCount)
			}
		})
	}
	findings := renumber(func(uint8) uint8 { return 9 }).edit("VB02 red", func(t *telegram.Telegram) { t.MCount = 10 }).verify().Findings
	linetest.Expect(t, findings, "telegram-numbering /profile/m_mcount", "telegram-numbering VB02 red")
	mentions(t, findings[0], "19 of the 20", "m_mcount: 9")

	findings = renumber(func(n uint8) uint8 { return n + 100 }).verify().Findings
	linetest.Expect(t, findings, "telegram-numbering /profile/m_mcount")
	mentions(t, findings[0], "no other value of m_mcount")
}

func TestTwinStates(t *testing.T) {
	line := func() *linetest.Draft {
		return linetest.Junction(t).Add("routes", `{"name": "S03-S09b", "from": "S03", "to": "S09", "switches": ["P03", "(P01)"], "sections": ["1DG", "G1"]}`)
	}
	const first = "VB04 proceed S03-S09"
	linetest.Expect(t, labelledDelivery(t, otherProfileFile).against(line().Set("profile", "", linetest.OtherProfile)).Findings)

	// Counted in sequence, the twins' bits differ.
	linetest.Expect(t, junctionDelivery(t).against(line()).Findings, "telegram-missing /balises/9/name")
	both := junctionDelivery(t).copy(first, "twin").edit("twin", func(t *telegram.Telegram) { t.MCount = 3 })
	linetest.Expect(t, both.against(line()).Findings)

	wrong := labelledDelivery(t, otherProfileFile).bare().editCommon(first, func(c *telegram.Common) { c.Distance-- })
	linetest.Expect(t, wrong.against(line().Set("profile", "", linetest.OtherProfile)).Findings, "telegram-authority "+first)
}
