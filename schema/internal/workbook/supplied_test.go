package workbook_test

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

func TestUnreadWordsThatChangeARow(t *testing.T) {
	adding := func(ref string, cells []string, want ...string) variation {
		return vary(ref+" "+strings.Join(cells, " "), func(b *book) { b.rows(ref, cells...) }, want...)
	}
	runVariations(t,
		adding("routes!H1", []string{"进路类型", "接车", "发车"}, "unread-meaning routes!H1"),
		adding("routes!H1", []string{"说明", "至3股道", "引导接车"}, "unread-meaning routes!H1"),
		adding("routes!H1", []string{"use", "", "Calling-on"}, "unread-meaning routes!H1"),
		adding("routes!H1", []string{"说明", "至3股道"}, "not-read routes!H1"),
		adding("routes!H1", []string{"#进路类型", "调车"}),
		adding("routes!J3", []string{"已作废"}, "unread-meaning routes!J3"),
		adding("signals!H1", []string{"用途", "调车"}, "not-read signals!H1"),
		adding("signals!H1", []string{"是否启用", "是", "否"}, "unread-meaning signals!H1"),
		adding("signals!H1", []string{"状态"}, "not-read signals!H1"),
		adding("balises!H1", []string{"变更", "已作废"}, "unread-meaning balises!H1"),
		adding("gradients!C1", []string{"坡向", "下"}, "unread-meaning gradients!C1"),
		vary("a subtitle", func(b *book) { b.insert("routes", 3, "调车进路"); b.merge("routes", "A3:G3") }, "not-read routes!A3", "unread-meaning routes!A3"),
		vary("a title", func(b *book) { b.insert("routes", 1, "引导进路表"); b.merge("routes", "A1:G1") }, "unread-meaning routes!A1"),
		vary("a long title", func(b *book) { b.insert("signals", 1, "一号线工程（含远期）信号机表") }),
	)
}

func TestAdviceKeepsAHeadingsMeaning(t *testing.T) {
	for _, c := range []struct{ sheet, heading, value, want, never string }{
		{"tunnels", "终点公里数", "12100", "to_chainage", "to_m"},
		{"tunnels", "起点位置", "K12+100", "from_chainage", "from_m"},
		{"tunnels", "终点位置", "K12+100", "to_chainage", "from_"},
		{"tunnels", "终点位置", "100", "to_chainage if it holds chainages, or to_m if", "from_"},
		{"tunnels", "终点偏移值(cm)", "100", `write "to (cm)"`, "to_chainage"},
		{"tunnels", "from_chainge", "12100", "looks like from_chainage", "from_m"},
		{"曲线", "曲线半经_cm", "30000", `write "radius (cm)"`, "length"},
	} {
		b := newBook(t)
		b.replace(c.sheet, "section|"+c.heading, "A|"+c.value)
		if findings := b.findings()[:1]; !strings.Contains(show(findings), c.want) || strings.Contains(show(findings), c.never) {
			t.Errorf("%s: want %q and never %q, got:%s", c.heading, c.want, c.never, show(findings))
		}
	}
}

func TestCustomaryHeadings(t *testing.T) {
	runVariations(t,
		typing("kilometre posts", "sections!H1", "起始公里标|终止桩号（m）"),
		typing("a kilometre post beside the chainage", "sections!K1", "起始公里标", "not-read sections!K1"),
		typing("the signal's name", "routes!B1", "信号机名称"),
		typing("the signal's name beside the entry signal", "routes!H1", "信号机名称", "not-read routes!H1"),
		vary("an interlocking table as it is drawn", func(b *book) {
			b.replace("routes", "东站联锁表", "方向|进路|进路名称|信号机||终端|道岔|敌对信号|轨道区段|迎面进路||保护区段|点式", "|||名称|表示器|||||列车|调车",
				"东|至2股|R1|X1||X2|'1|S3|1G、<1>1DG|2G|2G|O1、无", "|至3股|R2|||S3|(1)||1DG||||否")
			b.merge("routes", "A1:M1", "D2:E2", "J2:K2", "A4:A5", "D4:D5")
		}, "not-read routes!A2", "not-read routes!B2", "not-read routes!E3", "not-checked routes!H2", "not-checked routes!J3", "not-checked routes!K3"),
	)
}

func TestASheetForEachTrack(t *testing.T) {
	split := func(name string, rows []string, want ...string) variation {
		return vary(name+" "+rows[1], func(b *book) {
			b.must(b.RemoveRow("signals", 2))
			b.rows(name+"!A1", rows...)
		}, want...)
	}
	x1 := []string{"名称|编号|公里标|方向", "X1|1|K12+345.6|上行"}
	runVariations(t,
		split("信号机-右线", x1), split("信号机表（右线）", x1), split("右线信号机", x1), split("signals 右线", x1), split("2.信号机_右线", x1),
		split("信号机-左线", x1, "unknown-key 信号机-左线"),
		split("信号机-右线", []string{x1[0], "X1|1|K12+345.6|左"}, "bad-value 信号机-右线!D2"),
		split("信号机-右线", []string{x1[0], "X1|1|K19+345.6|上行"}, "place-off-section 信号机-右线!C2"),
		split("信号机-右线", []string{x1[0] + "|线别", x1[1] + "|右线"}),
		split("信号机-右线", []string{x1[0] + "|线别", x1[1] + "|左线"}, "bad-value 信号机-右线!E2"),
		vary("a row with no chainage", func(b *book) { b.must(b.SetSheetName("tunnels", "隧道-右线")) }),
	)
}

// planSheets are a siding off a main track, with its axle counters and gradients on a sheet for each track.
var planSheets = [][]string{
	{"line", "id|7", "name|一号线", "edition|1"},
	{"线别", "线别|起始公里标|终点公里标", "右线|YDK1+000|YDK1+800", "1|0|200"},
	{"道岔", "名称|编号|线别|岔尖公里标|对向方向|侧股线别", "'3|3|右线|YDK1+400|上行|1"},
	{"计轴点-右线", "名称|公里标", "JZ1|1380", "JZ2|1450"},
	{"计轴点-1", "名称|公里标", "JZ3|50"},
	{"坡度-右线", "起始公里标|坡度（‰）|坡长（m）", "1000|2|800"},
}

func TestAPlanAsItIsSupplied(t *testing.T) {
	for want, change := range map[string]func(*book){
		"":                   func(*book) {},
		"计轴点-1!B2":           func(b *book) { b.rows("计轴点-1!B2", "250") },
		"计轴点-右线!A3 计轴点-1!A2": func(b *book) { b.rows("计轴点-1!A2", "JZ2") },
		"道岔!D2":              func(b *book) { b.rows("道岔!D2", "YDK1+900") },
	} {
		b := &book{t: t, File: excelize.NewFile()}
		for _, sheet := range planSheets {
			b.rows(sheet[0]+"!A1", sheet[1:]...)
		}
		change(b)
		line, findings, err := schema.Read("plan.xlsx", b.bytes())
		b.must(err)
		var places []string
		for _, f := range findings {
			if f.Rule.Severity == rule.Error && !f.Skipped {
				for _, place := range append(f.Related, f.Where) {
					places = append(places, place.InFile())
				}
			}
		}
		if got := strings.Join(places, " "); !strings.HasSuffix(got, want) || want == "" && (got != "" || len(line.Sections) != 6) {
			t.Errorf("want errors at %q, got %q and %d sections:%s", want, got, len(line.Sections), show(findings))
		}
	}
}
