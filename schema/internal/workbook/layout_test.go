package workbook_test

import (
	"slices"
	"strings"
	"testing"

	"cbtcdata/schema"
)

func renaming(from, to string, want ...string) variation {
	return vary(from+" named "+to, func(b *book) { b.must(b.SetSheetName(from, to)) }, want...)
}

func TestSheets(t *testing.T) {
	runVariations(t,
		vary("clean", func(*book) {}),
		renaming("signals", "信号机表"), renaming("signals", " SIGNALS "), renaming("routes", "联锁"), renaming("routes", "进路表"),
		renaming("routes", "联锁表表"),
		renaming("custom_packets", "Custom Packets"), renaming("balises", "3. 应答器数据表"), renaming("line", "线路 line"),
		renaming("tunnels", "tunels", "unknown-key tunels"),
		renaming("tunnels", "遂道", "unknown-key 遂道"),
		renaming("balises", "应达器", "unknown-key 应达器"),
		renaming("balises", "Sheet7", "unknown-key Sheet7"),
		renaming("profile", "设置", "unknown-key 设置"),
		vary("cover and revisions", func(b *book) {
			b.rows("封面!A1", "一号线信号系统工程数据表", "线路名称|一号线", "编号|SJ-01", "编制：|甲")
			b.rows("修订记录!A1", "序号|版本|日期|名称|说明", "1|A|2026-01-05|初版|无")
			b.rows("目录!A1", "轨道区段", "道岔", "信号机")
			b.rows("车站!A1", "编号|名称", "1|东站")
			b.rows("notes!A1", "Rev|From|To", "B|A|B")
			b.must(b.MoveSheet("封面", "line"))
		}, "not-read 封面", "not-read 修订记录", "not-read 目录", "not-read 车站", "not-read notes"),
		vary("two sheets for a table", func(b *book) { b.rows("隧道!A1", "轨道区段", "C") }, "duplicate-key 隧道"),
		vary("a second sheet of rows", func(b *book) { b.rows("tunnels (2)!A1", "section", "C") }, "unknown-key tunnels (2)"),
		vary("a sheet set aside", func(b *book) { b.rows("#tunnels!A1", "section", "C") }),
		vary("empty tables", func(b *book) {
			b.rows("车挡!A1", "车挡表", "无")
			b.rows("曲线!A1", "轨道区段|曲线半径", "无")
			b.rows("风井!A1")
		}),
		vary("no heading", func(b *book) { b.replace("tunnels", "A|200") }, "sheet-layout tunnels!A1"),
		vary("hidden sheet", func(b *book) { b.must(b.SetSheetVisible("tunnels", false)) }, "hidden-data tunnels"),
	)
}

func TestAWorkbookWithNoTableIsNotALine(t *testing.T) {
	b := newBook(t)
	b.rows("预算!A1", "项目|金额")
	for _, sheet := range cleanSheets {
		b.must(b.DeleteSheet(sheet[0]))
	}
	if _, _, err := schema.Read("x.xlsx", b.bytes()); err == nil || !strings.Contains(err.Error(), "not a line's workbook") {
		t.Errorf("got %v", err)
	}
}

func TestReadingStopsAtTheLimitOfFindings(t *testing.T) {
	b := newBook(t)
	// Each row has one error value, and lacks four values.
	b.patch("switches", "</sheetData>", strings.Repeat(`<row><c t="e"><v>#REF!</v></c></row>`, 5000)+"</sheetData>")
	_, findings, err := schema.Read("line.xlsx", b.bytes())
	b.must(err)
	if got := brief(findings); !slices.Contains(got, "sheet-layout switches!A4003") || slices.Contains(got, "cell-error switches!A4003") {
		t.Errorf("%d findings, ending in %q", len(got), got[len(got)-1])
	}
}

func TestHeadings(t *testing.T) {
	runVariations(t,
		typing("Chinese", "signals!A1", "名称|编号|轨道区段|偏移量（m）|线别|里程|方向"),
		typing("case, spaces and line breaks", "signals!A1", " NAME |Ｉｄ|轨道\n区段|Offset (m)|线　别|Chainage*|方向(上行/下行)"),
		typing("both languages", "signals!A1", "名称\nname|id 编号|section（轨道区段）|偏移量 offset_m|线别/track|里程|信号机方向"),
		vary("columns in another order, away from the corner", func(b *book) {
			b.replace("tunnels")
			b.rows("tunnels!C4", "from_m||section", "200||A", "||B")
		}),
		vary("title rows", func(b *book) {
			b.insert("signals", 1, "一号线信号机表", "名称|一号线|编号|SJ-01", "单位：m", "")
			b.merge("signals", "A1:G1")
		}),
		vary("a merged title like a name", func(b *book) { b.insert("tunnels", 1, "L7"); b.merge("tunnels", "A1:B1") }),
		vary("a title that is a key", func(b *book) { b.insert("gradients", 1, "坡度") }),
		vary("a merged title that would make another key", func(b *book) { b.insert("overlaps", 1, "信号机"); b.merge("overlaps", "A1:C1") }),
		vary("a group that is not merged", func(b *book) {
			b.insert("routes", 1, "名称|信号机||道岔|区段|保护区段|点式")
			b.rows("routes!A2", "|始端|终端||||")
			b.insert("sections", 1, "名称|编号|长度|相邻区段||计轴区段|线别|起点里程|终点里程|目的地号")
			b.rows("sections!A2", "|||上行|下行|||||")
		}),
		vary("one column under a title", func(b *book) { b.rows("无电区!A1", "无电区表", "轨道区段") }),
		vary("two merged rows", func(b *book) {
			b.insert("signals", 1, "名称|编号|位置||||方向")
			b.rows("signals!A2", "||轨道区段|偏移量|线别|里程|")
			b.merge("signals", "A1:A2", "B1:B2", "C1:F1", "G1:G2")
		}),
		vary("two rows, not merged", func(b *book) {
			b.insert("signals", 1, "名称|编号|位置||||方向")
			b.rows("signals!A2", "||轨道区段|偏移量|线别|里程|")
		}),
		vary("two rows that make names together", func(b *book) {
			b.insert("sections", 1, "名称|编号|长度|相邻区段||计轴区段|线别|里程||目的地号")
			b.rows("sections!A2", "||(m)|上行|下行|||起点|终点|")
			b.merge("sections", "A1:A2", "B1:B2", "D1:E1", "F1:F2", "G1:G2", "H1:I1", "J1:J2")
			b.insert("routes", 1, "|信号机")
			b.rows("routes!B2", "始端|终端")
			b.merge("routes", "B1:C1")
		}),
		vary("a row in each language", func(b *book) { b.insert("tunnels", 1, "轨道区段|起点偏移量") }),
		vary("a heading again on the next page", func(b *book) {
			b.insert("signals", 4, "信号机表", cleanSheets[4][1])
			b.insert("signals", 3, "名称|编号|轨道区段|偏移量|线别|里程|方向")
			b.insert("signals", 1, "信号机表")
		}),
		vary("another heading in mid-table", func(b *book) { b.insert("tunnels", 3, "section|to_m") }, "sheet-layout tunnels!A3"),
		vary("another unit in mid-table", func(b *book) { b.insert("tunnels", 3, "section|from_cm") }, "sheet-layout tunnels!A3"),
		vary("data above the heading", func(b *book) { b.insert("signals", 1, "X0|9|B|5|||up") }, "sheet-layout signals!A1"),
		vary("a struck heading", func(b *book) { b.strike("balises!G1") }, "cell-struck balises!G1"),
	)
}

func TestColumns(t *testing.T) {
	adding := func(name, ref string, cells []string, want ...string) variation {
		return vary(name, func(b *book) { b.rows(ref, cells...) }, want...)
	}
	runVariations(t,
		adding("extra", "signals!H1", []string{"序号|安装方式|checked by", "1|立柱|甲"}, "not-read signals!H1", "not-read signals!I1", "not-read signals!J1"),
		adding("extra, related to a key that is there", "signals!H1", []string{"设计里程", "K1+000"}, "not-read signals!H1"),
		adding("set aside", "signals!H1", []string{"#offset_m", "5"}),
		adding("twice", "signals!H1", []string{"偏移量", "5"}, "duplicate-key signals!H1"),
		adding("a remark in the margin", "signals!J3", []string{"已核对"}, "not-read signals!J3"),
		typing("misspelt and optional", "balises!G1", "anounces", "unknown-key balises!G1"),
		typing("misspelt and required", "balises!E1", "knid", "unknown-key balises!E1"),
		typing("misspelt in Chinese", "balises!G1", "兼予告", "unknown-key balises!G1"),
		typing("reworded", "balises!G1", "预告功能", "unknown-key balises!G1"),
		typing("reworded, with values that fit", "tunnels!B1", "起点位置", "unknown-key tunnels!B1"),
		adding("a word in common, with values that do not fit", "tunnels!C1", []string{"终点车站", "东站"}, "not-read tunnels!C1"),
		typing("heading deleted", "balises!G1", "", "sheet-layout balises!G1"),
		vary("rows that would vanish", func(b *book) { b.replace("tunnels", "所在地|from_m|to_m", "A", "B") }, "unknown-key tunnels!A1"),
		vary("required and absent", func(b *book) { b.must(b.RemoveCol("signals", "G")) }, "missing-key signals!A2"),
		vary("row numbers with no heading", func(b *book) { b.replace("tunnels", "|section|from_m", "1|A|200", "2|B") }, "not-read tunnels!A2"),
		vary("a heading over two columns", func(b *book) { b.merge("routes", "G1:H1"); b.rows("routes!H2", "false") }, "sheet-layout routes!H2"),
		vary("a heading and its values over two columns", func(b *book) { b.merge("routes", "G1:H1", "G3:H3") }),
		vary("hidden", func(b *book) { b.must(b.SetColVisible("balises", "G", false)) }, "hidden-data balises!G1"),
	)
}

func TestRows(t *testing.T) {
	runVariations(t,
		vary("blank rows", func(b *book) { b.insert("signals", 3, "", " |　", "/|/|/") }),
		typing("sign-off in one cell", "tunnels!A6", "编制：甲    复核：乙    审核：丙", "not-read tunnels!A6"),
		typing("sign-off across cells", "routes!A5", "编  制：|甲|复核|乙|日期：|2026-01-05", "not-read routes!A5"),
		typing("sign-off in English", "signals!A5", "Prepared by: A||Checked by B", "not-read signals!A5"),
		typing("sign-off with a drawing number", "routes!A5", "设计单位|某院|图号|XH-01", "not-read routes!A5"),
		typing("sign-off with its date", "signals!A5", "编制/日期：甲", "not-read signals!A5"),
		typing("signed off", "tunnels!A5", "Signed off by A", "not-read tunnels!A5"),
		typing("a name and a date", "tunnels!A5", "某院 2026年1月", "not-read tunnels!A5"),
		typing("a numbered remark", "tunnels!A5", "1. 单位为米", "not-read tunnels!A5"),
		typing("sign-off with a revision", "routes!A5", "Prepared: A||Rev: B", "not-read routes!A5"),
		vary("names beneath the labels", func(b *book) { b.rows("signals!A6", "编制|复核", "甲|乙") }, "not-read signals!A6", "not-read signals!A7"),
		typing("a name like a label", "balises!A3", "检查 1|9|A|5|left", "bad-value balises!E3"),
		typing("a count", "tunnels!A5", "共 2 条", "not-read tunnels!A5"),
		typing("a total", "sections!A5", "合计||1312.5", "not-read sections!A5"),
		vary("remarks", func(b *book) { b.rows("signals!A6", "注：", "1. 本表里程均为右线里程。") }, "not-read signals!A6", "not-read signals!A7"),
		vary("a subtitle", func(b *book) { b.insert("signals", 3, "东站"); b.merge("signals", "A3:G3") }, "not-read signals!A3"),
		vary("data below the sign-off", func(b *book) { b.insert("tunnels", 3, "审核：丙") }, "not-read tunnels!A3", "cell-doubtful tunnels!A4"),
		typing("a name alone", "overlaps!A3", "O2", "missing-key overlaps!B3", "missing-key overlaps!C3"),
		typing("no name", "balises!A2", "", "missing-key balises!A2"),
		typing("a list carried on below", "overlaps!C3", "1G，1DG，and so on here", "missing-key overlaps!A3", "missing-key overlaps!B3"),
		vary("merged cells", func(b *book) { b.merge("sections", "E3:E4", "F3:F4"); b.merge("routes", "B2:B3") }),
		vary("a row merged over two", func(b *book) { b.merge("overlaps", "A2:A3", "B2:B3", "C2:C3") }),
		vary("a fault in a merged cell", func(b *book) { b.rows("signals!G2", "left"); b.merge("signals", "G2:G3") }, "bad-value signals!G2"),
		vary("a copy beneath a merged cell", func(b *book) {
			b.patch("routes", "</sheetData>", `</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>`)
		}),
		vary("another value beneath a merged cell", func(b *book) {
			b.patch("signals", "</sheetData>", `</sheetData><mergeCells><mergeCell ref="G3:G4"/></mergeCells>`)
		}, "cell-covered signals!G4"),
		vary("hidden", func(b *book) {
			b.must(b.SetRowVisible("signals", 3, false))
			b.must(b.SetRowVisible("signals", 4, false))
			b.must(b.SetRowVisible("profile", 1, false))
		}, "hidden-data profile!B1", "hidden-data signals!A3"),
		vary("struck out", func(b *book) { b.strike("signals!A3:G3") }, "cell-struck signals!A3"),
	)
}

func TestKeysAndValues(t *testing.T) {
	profile := func(name string, rows []string, want ...string) variation {
		return vary(name, func(b *book) { b.replace("profile", rows...) }, want...)
	}
	runVariations(t,
		vary("heading", func(b *book) { b.insert("line", 1, "线路信息", "Key|Value") }),
		vary("a title block", func(b *book) {
			b.insert("line", 1, "线路名称", "名称|数据表|编号|SJ-01", "版本|V1.0", "项目|值")
		}),
		vary("a key of the profile above the heading", func(b *book) { b.insert("line", 1, "q_dir|both", "key|value") }, "unknown-key line!A1"),
		vary("a pair above the heading", func(b *book) { b.insert("profile", 2, "key|value") }),
		profile("a pair above the heading and below", []string{"m_mcount|1", "key|value", "m_mcount|255"}, "duplicate-key profile!A3"),
		profile("help, with no heading", []string{"m_mcount|255|Fixed on this line", "q_dir||Q_DIR of every packet", "停车窗上限（cm）|40"}),
		profile("columns in another order", []string{"说明|值|项目", "计数|255|报文计数器", "|0.4|停车窗上限"}),
		profile("numbered, with units and defaults",
			[]string{"序号|参数|默认值|取值|单位", "1|m_mcount|sequence|255|/", "2|停车窗上限|50|400|mm", "3|q_dir|both"}),
		profile("keys in both languages", []string{"报文计数器|m_mcount|255", "停车窗上限|max_stop_window_m|0.4"}),
		profile("keys in a row", []string{"m_mcount|max_stop_window_m", "255|0.4"}),
		profile("keys in a row, over two rows", []string{"m_mcount|max_stop_window_m", "255|0.4", "1|0.4"}, "sheet-layout profile!A3"),
		profile("two pairs in a row", []string{"m_mcount|255|q_dir|both", "max_stop_window_m|0.4"}, "sheet-layout profile!C1"),
		profile("a value one cell too far", []string{"m_mcount||255"}, "sheet-layout profile!C1"),
		profile("a value in the help column", []string{"key|value|help", "m_mcount||255"}, "sheet-layout profile!C2"),
		profile("values on the left, with no heading", []string{"255|m_mcount"}, "sheet-layout profile!A1"),
		profile("key and value in one cell", []string{"m_mcount=255"}, "unknown-key profile!A1"),
		profile("an unknown key", []string{"报文序号方式|255"}, "unknown-key profile!A1"),
		profile("a value with no key", []string{"key|value", "|255"}, "unknown-key profile!B2"),
		profile("a key twice", []string{"m_mcount|255", "报文计数器|1"}, "duplicate-key profile!A2"),
		profile("two columns of values", []string{"key|value|值", "m_mcount|255|1"}, "duplicate-key profile!C1"),
		typing("sign-off", "profile!A4", "编制：|甲|审核：|乙"),
		typing("another fact about the line", "line!A5", "业主|地铁公司", "not-read line!A5"),
		typing("a misspelt key", "line!A5", "map_vresion|'1.0.2", "unknown-key line!A5"),
		typing("a version under another name", "line!A5", "数据版次|'1.0.2", "unknown-key line!A5"),
		typing("a key of the profile", "line!A5", "q_dir|both", "unknown-key line!A5"),
		typing("a bad value", "line!B1", "seven", "bad-value line!B1"),
		typing("no value", "line!B3", "", "missing-key line!B3"),
		typing("this format", "line!A5", "format|1"),
		typing("a newer format", "line!A5", "格式版本|2", "bad-value line!B5"),
	)
}
