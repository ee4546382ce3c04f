package checklist

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/xlsx"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdftest"
)

// printedTelegrams puts the fill back into each run of hex in a checklist.
func printedTelegrams(text string) []string {
	var telegrams []string
	for _, match := range regexp.MustCompile(`(9[0-9A-F\n]{31,})\s*… \+ F × (\d+) \+ C`).FindAllStringSubmatch(text, -1) {
		telegrams = append(telegrams, pdftest.Squeeze(match[1])+strings.Repeat("F", must(strconv.Atoi(match[2])))+"C")
	}
	return telegrams
}

func TestChecklistHasEveryTelegramAndRequirement(t *testing.T) {
	draft := linetest.Junction(t).Set("routes", "X01-X03", `{"aspect": "green"}`).Set("routes", "X01-X04", `{"aspect": "green"}`)
	warned := planOf(t, draft).lineFindings()[0]
	p := planOf(t, draft.Add("waivers", fmt.Sprintf(`{"rule": %q, "object": "X01-X03", "reason": "业主已书面确认"}`, warned.Rule.ID)))
	file := must(p.checklist())
	pages := pdftest.Pages(t, file)
	text := strings.Join(pages, "")

	var want []string
	for _, record := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		want = append(want, record["user"])
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(printedTelegrams(text)))); diff != "" {
		t.Errorf("telegrams (-want +got):\n%s", diff)
	}
	words := strings.Fields(strings.ReplaceAll(pdftest.Text(t, file), ",", " "))
	ids := strings.Fields(`CBTC-F-CI-62-ITC-1 CBTC-F-CI-63-ITC-1 CBTC-F-ATP-11-ITC-1 CBTC-F-ATP-23-ITC-1 CBTC-F-ATP-13-ITC-1 CBTC-F-ATP-2-ITC-8
		CBTC-F-ATP-2-ITC-9 CBTC-F-ATO-39-ITC-1 CBTC-F-ATP-26-ITC-1 CBTC-F-ATP-27-ITC-1 CBTC-F-CI-67-ITC-2 CBTC-F-ATP-31-ITC-1 CBTC-F-ATP-31-ITC-2
		CBTC-F-ATP-36-ITC-1 CBTC-IF-VOBC/ATS-MSG-ITC-4 CBTC-F-ATP-30-ITC-1 CBTC-F-ATP-2-ITC-10 CBTC-IF-VOBC/CI-MSG-ITC-21`)
	for n := 1; n <= 30; n++ {
		ids = append(ids, fmt.Sprintf("CBTC-IF-BALISE-MSG-ITC-%d", n))
	}
	for _, id := range append(ids, paper.Strings(p.allCases(), func(c *testCase) string { return c.id })...) {
		if !slices.Contains(words, id) {
			t.Errorf("%s is not there in one piece", id)
		}
	}
	for i, page := range pages {
		pdftest.Expect(t, page, fmt.Sprintf("Page %d / %d", i+1, len(pages)), p.Manifest.DataHash[:16])
	}
	pdftest.Expect(t, pages[0], p.Manifest.DataHash, p.Manifest.Files["telegrams.csv"], p.Manifest.Files["emap.bin"], "1.0.2", "red_distance", "route_end", "拟制", "审核", "批准")
	pdftest.Expect(t, pages[0], "Made by cbtcdata from the line")
	pdftest.Expect(t, text, "the centre of its first passenger door", "第一个客室车门中心")
	pdftest.Expect(t, text, rule.DuplicateID.ID, rule.DuplicateID.Title.Zh, warned.Message.Zh, warned.Message.En, "业主已书面确认", "Warnings: 1. Waived: 1.")
	pdftest.ExpectNot(t, text, "/routes/", rule.RecordOpen.ID, rule.HiddenData.ID, "derived from", "Issued on", "%!", "[U+")
}

func TestDocumentsDependOnTheLineAlone(t *testing.T) {
	draft := linetest.Junction(t).Set("routes", "X01-X03", `{"aspect": "green"}`).Set("routes", "X01-X04", `{"aspect": "green"}`)
	in := inputOf(t, draft.JSON())
	first := must(Documents(in))

	for _, rows := range draft.Tables {
		slices.Reverse(rows)
	}
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("far east", 14*60*60)
	t.Setenv("LC_ALL", "zh_CN.GB18030")
	again := inputFrom(compiled(t, "other.xlsx", workbookOf(t, draft.Line())))
	again.Findings.Add(rule.HiddenData, again.Line.At(""), again.Line.Object(), rule.HiddenData.Title)
	for i, file := range must(Documents(again)) {
		if !bytes.Equal(file.Data, first[i].Data) {
			t.Errorf("%s differs", file.Name)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const long = "北京城市副中心综合交通枢纽至大兴国际机场联络线工程信号系统点式后备模式上行进站信号机外方第一个固定应答器及其备用设备安装位置甲乙丙丁戊己庚辛"
	draft := linetest.Junction(t).Set("line", "", `{"name": "=1+1"}`).
		Set("balises", "FB01", `{"name": "`+long+`"}`).Set("balises", "FB02", `{"name": "=1+1"}`).
		Set("balises", "FB03", `{"name": "𠮷_x0041_&\\"}`).Set("balises", "FB04", `{"name": "007"}`)
	in := inputOf(t, draft.JSON())
	in.Date = "3月\xff\x01"
	files := must(Documents(in))

	var cells []string
	for _, sheet := range must(xlsx.Read(files[1].Data)) {
		for _, row := range sheet.Rows {
			for _, cell := range row.Cells {
				if cells = append(cells, cell.Text); cell.Kind != xlsx.Text {
					t.Errorf("%s!%s is not text", sheet.Name, cell.Ref())
				}
			}
		}
	}
	for _, want := range []string{long, "=1+1", `𠮷_x0041_&\`, "007", "3月[0xFF][U+0001]"} {
		if !slices.Contains(cells, want) {
			t.Errorf("no cell of the record is %q", want)
		}
	}
	report := reportOn(files[1].Data)
	linetest.Expect(t, report.Findings)
	pdftest.Expect(t, pdftest.Text(t, files[0].Data, "-raw"), long+"固定应答器", "=1+1", `[U+20BB7]_x0041_&\`, "3月[0xFF][U+0001]")
	pdftest.Expect(t, pdftest.Text(t, report.PDF, "-raw"), long, "=1+1", `[U+20BB7]_x0041_&\`)
}

func TestShortenedHexLosesNothing(t *testing.T) {
	for used := range len(airgap.User{}) {
		user := must(airgap.ParseUser(strings.Repeat("90", used) + strings.Repeat("F", 207-2*used) + "C"))
		hex := shortened(user)
		got := hex.Digits
		if hex.Rest != "" {
			got = strings.Repeat("90", 16) + hex.Digits + hex.Rest // long enough for the pattern
			got = printedTelegrams(got)[0][32:]
		}
		if got != user.String() {
			t.Fatalf("%s is printed as %v", user, hex)
		}
	}
}

func TestOneArea(t *testing.T) {
	in := inputOf(t, linegen.Metro(linegen.Options{Stations: 4}))
	whole := must(newPlan(in))
	if len(whole.areas) < 2 {
		t.Fatalf("the line has %d areas", len(whole.areas))
	}
	ids := func(cases []*testCase) []string {
		return paper.Strings(cases, func(c *testCase) string { return c.id })
	}
	walked := map[string]bool{}
	for _, area := range whole.areas {
		in.Area = area.title.En
		part := must(newPlan(in))
		if len(part.areas) != 1 || !slices.Equal(ids(part.areas[0].cases()), ids(area.cases())) {
			t.Errorf("area %s does not have just its own telegrams", in.Area)
		}
		for _, c := range part.matrixCases(siteCase) {
			if c.applies() && !strings.HasPrefix(c.object, in.Area+":") {
				t.Errorf("area %s has a case on %s", in.Area, c.object)
			}
		}
		for _, id := range ids(part.walkCases()) {
			walked[id] = true
		}
	}
	for _, c := range whole.walkCases() {
		if !walked[c.id] && !strings.Contains(c.requirement, "VOBC") {
			t.Errorf("no area has %s", whole.title(c).En)
		}
	}

	in.Area = "nowhere"
	if _, err := Documents(in); err == nil || !strings.Contains(err.Error(), whole.areas[0].title.En+", "+whole.areas[1].title.En) {
		t.Errorf("an unknown area gives %v", err)
	}
}

func TestNoDocumentsForDataWithErrors(t *testing.T) {
	in := inputOf(t, linetest.Junction(t).JSON())
	in.Findings.Add(rule.DuplicateID, in.Line.At(""), in.Line.Object(), rule.DuplicateID.Title)
	if files, err := Documents(in); err == nil {
		t.Errorf("got %d files", len(files))
	}
}
