package checklist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/linetest/recordtest"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// delivered is the junction with a vendor's telegrams: ours with other counters, and then as edit leaves them.
func delivered(t *testing.T, edit func(schema.State, *telegram.Telegram) (kept bool)) (in Input, bits []string) {
	in = inputOf(t, linetest.Junction(t).JSON())
	var telegrams []verify.Delivered
	for i, ours := range in.Data.Telegrams {
		fields := telegram.Decode(ours.User).Telegram
		if ours.Kind == schema.Red || ours.Kind == schema.Proceed {
			fields.MCount += 100
		}
		if edit(ours.State, &fields) {
			user := must(telegram.Encode(fields))
			telegrams, bits = append(telegrams, verify.Delivered{User: &user, Where: finding.Place{File: "vendor/all.txt", Line: i + 1}}), append(bits, user.String())
		}
	}
	verdict := verify.Telegrams(in.Line, telegrams, verify.Options{})
	in.Delivery = &Delivery{
		Files:    []paper.File{{Name: "vendor/all.txt", SHA256: manifest.Hash([]byte(fmt.Sprint(bits)))}},
		Readings: verdict.Readings, Findings: verdict.Findings, NotChecked: []text.Text{text.New("the map", "电子地图")},
	}
	return in, bits
}

func TestPapersForARightDelivery(t *testing.T) {
	in, bits := delivered(t, func(schema.State, *telegram.Telegram) bool { return true })
	files := must(Documents(in))
	pages := pdftest.Pages(t, files[0].Data)
	all := strings.Join(pages, "")
	if slices.Sort(bits); !slices.Equal(slices.Sorted(slices.Values(printedTelegrams(all))), bits) {
		t.Error("the checklist does not have the vendor's bits")
	}
	for _, row := range recordtest.Open(files[1].Data).Rows("Expected user bits") {
		user, faults := airgap.Unshape(must(airgap.ParseShaped(row.Get("Expected shaped bits"))))
		if len(faults) > 0 || user.String() != row.Get("Expected user bits") || !slices.Contains(bits, user.String()) {
			t.Errorf("%s does not have the vendor's bits", row.Get("Case id"))
		}
	}
	hash := in.Delivery.Files[0].SHA256
	pdftest.Expect(t, pages[0], "The delivered data agrees with the line", "Delivered by the vendor: vendor/all.txt", manifest.Hash([]byte(hash+"\n")))
	pdftest.Expect(t, all, hash, "Not checked: the map.", "M_MCOUNT = 101", "No map was delivered")
	pdftest.ExpectNot(t, all, in.Manifest.DataHash[:16], "Made by cbtcdata", "WRONG", "FAILED", "Mask:", fmt.Sprintf("%08X", in.Data.Map.CRC))

	report := reportOn(files[1].Data)
	linetest.Expect(t, report.Findings)
	pdftest.Expect(t, pdftest.Text(t, report.PDF, "-raw", "-l", "1"), "Conclusion: PASS", "vendor/all.txt", "Telegrams right: 35 of 35", "Not checked 电子地图 the map")
	pdftest.Expect(t, pdftest.Text(t, report.PDF, "-raw"), hash)
}

func TestAFaultyDeliveryCannotPass(t *testing.T) {
	var wrong string
	in, _ := delivered(t, func(state schema.State, fields *telegram.Telegram) bool {
		if state.Text().En == "VB01 red" {
			fields.Common.Distance += 500
			wrong = must(telegram.Encode(*fields)).String()
		}
		return state.Balise.Name != "FB04"
	})
	files := must(Documents(in))
	pages := pdftest.Pages(t, files[0].Data)
	all := strings.Join(pages, "")
	for _, page := range pages {
		pdftest.Expect(t, page, "delivery FAILED")
	}
	pdftest.Expect(t, all, "FAILED verification", "vendor/all.txt:", "dangerous", "D_DIS = 2975", "Not delivered; these values are cbtcdata's")
	pdftest.Expect(t, all, "The delivered telegram is WRONG")
	pdftest.ExpectNot(t, all, "Verified", wrong[:56])

	report := reportOn(files[1].Data)
	linetest.Expect(t, report.Findings, "record-delivery 交付数据 Delivery")
	printed := pdftest.Text(t, report.PDF, "-raw")
	pdftest.Expect(t, printed, "NOT ACCEPTED", "FAILED verification", in.Delivery.Findings.Errors()[0].Message.En)
	pdftest.ExpectNot(t, printed, "PASS", "Verified")

	// Nor does it help to delete the sheet that says so.
	e := recordtest.Open(files[1].Data)
	recordtest.Do(e.DeleteSheet("交付数据 Delivery"))
	linetest.Expect(t, reportOn(e.Bytes()).Findings, "record-delivery 交付数据 Delivery")
}

func TestTheMapCasesAreOfTheDeliveredMap(t *testing.T) {
	in, _ := delivered(t, func(schema.State, *telegram.Telegram) bool { return true })
	theirs := compiled(t, "line.json", linetest.Junction(t).Set("controllers", "ZC1", `{"map_check": 305419896}`).JSON()).Data.Map.Bytes
	in.Delivery.Maps = [][]byte{theirs}
	pdftest.Expect(t, briefs(must(newPlan(in)).walked("Map check words")), "0x12345678")

	wrong := compiled(t, "line.json", linetest.Junction(t).Set("speed_limits", "A2", `{"speed_kmh": 70}`).JSON()).Data.Map.Bytes
	in.Delivery.Maps, in.Delivery.Findings = [][]byte{wrong}, verify.Map(in.Line, "emap.bin", wrong, nil)
	if c := must(newPlan(in)).walked("Map version")[0]; !strings.Contains(c.remark.En, "WRONG") || strings.Contains(brief(c), "CRC") {
		t.Errorf("the case of a wrong map is %q, %q", brief(c), c.remark.En)
	}
}
