package checklist

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"cbtcdata/codec/emap"
	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

const versionRequirement = "CBTC-IF-VOBC/ATS-MSG-ITC-4"

// testedMap is the map on the train.
type testedMap struct {
	data   []byte
	file   *emap.File // nil when a delivery has no right map
	remark text.Text  // which then says so
}

func (p *plan) testedMap() (m testedMap) {
	switch {
	case p.Data.Map == nil:
		return m
	case p.Delivery == nil:
		m.data = p.Data.Map.Bytes
	case len(p.Delivery.Maps) == 0:
		return testedMap{remark: text.New("No map was delivered: compare with the vendor's own record.", "未交付电子地图，请与厂商的记录核对。")}
	case p.Delivery.rightMap() == nil:
		return testedMap{remark: text.New("The delivered map is WRONG.", "交付的电子地图有误。")}
	default:
		m.data = p.Delivery.rightMap()
	}
	m.file, _ = emap.Decode(m.data) // it has been verified
	return m
}

func (p *plan) mapWalks() []walk {
	m := p.testedMap()
	return []walk{{
		requirements: []string{"CBTC-IF-VOBC/CI-MSG-ITC-21"}, title: text.New("Sections that link train and interlocking", "联锁通信区段"), needsMap: true,
		lacks: text.New("section with the use ci_link", "联锁通信区段"), rows: p.linkRows,
		method:  text.New("Drive a train in ITC into the section, and check that it connects to this interlocking.", "点式列车驶入该区段，核对其与所列联锁建立通信。"),
		columns: []walkColumn{column("Section id", "区段编号", 44), column("Interlocking", "联锁", 60)},
	}, {
		requirements: functions("ATP-36-ITC-1"), title: text.New("Map version", "电子地图版本"), needsMap: true, rows: func() []walkRow { return p.mapRows(m) },
		method: text.New("Read the version and CRCs of the map on the train. Compare the tables' CRCs too: the closing one can stay the same when a value is edited.",
			"读取车载电子地图的版本号和各 CRC。记录的取值改变后，文件末尾的 CRC 可能不变，因此还须核对各表的 CRC。"),
		columns: []walkColumn{{width: 112}},
	}, {
		requirements: []string{versionRequirement}, title: text.New("Map check words", "地图校验信息"), needsMap: true,
		lacks: text.New("controller with a check word", "带地图校验信息的控制设备"), rows: func() []walkRow { return p.checkWordRows(m) },
		method:  text.New("Compare the check word that the controller and the train exchange.", "核对控制设备与列车之间交换的地图校验信息。"),
		columns: []walkColumn{column("Check word", "校验信息", 80)},
	}, {
		requirements: append([]string{versionRequirement}, functions("ATP-36-ITC-1")...), key: " switching", needsMap: true,
		title: text.New("Switching map versions", "电子地图版本切换"), rows: p.switchingRows,
		method: text.New("Load the train with two versions of the map, and read which one its messages carry.",
			"在车载设备中装入两个版本的电子地图，读取其消息中携带的版本号。"),
		columns: []walkColumn{{width: 104}},
	}}
}

func controllerID(c *schema.Controller) string {
	return strings.ToUpper(string(c.Kind)) + " ID " + decimal(c.ID)
}

func (p *plan) linkRows() (rows []walkRow) {
	for _, s := range p.Line.Sections {
		if slices.Contains(s.Uses, "ci_link") && s.CI != nil {
			rows = append(rows, walkRow{
				area: s.Area(), names: []string{s.Name}, touches: []finding.Object{s.Object(), s.CI.Object()},
				values: [][]string{{fmt.Sprintf("%d (0x%08[1]X)", s.ID)}, {p.words.in(s.Area()).name(s.CI.Name) + ", " + controllerID(s.CI)}},
			})
		}
	}
	return rows
}

var wholeMap = finding.Object{Table: "map"}

func (p *plan) mapRows(m testedMap) []walkRow {
	values := []string{p.Language.Labelled("Version", "版本号", p.Line.MapVersion.String())}
	if m.file != nil {
		values = append(values, fmt.Sprintf("CRC: 0x%08X", m.file.CRC))
		// The tables' CRCs are what tells two maps apart. The closing one may not: a table
		// followed by its own unreflected CRC-32 adds the same to it whatever the records hold.
		for table := range emap.StackTable {
			if records := m.file.Map.Len(table); records > 0 {
				values = append(values, fmt.Sprintf("%s CRC: 0x%X", p.Language.Inline(table.Text()), m.data[m.file.Map.Offset(table, records):][:crc32.Size]))
			}
		}
	}
	return []walkRow{{anyArea: true, names: []string{manifest.Map}, touches: []finding.Object{wholeMap}, values: [][]string{values}, remark: m.remark}}
}

func checkWord(kind schema.ControllerKind, id uint32) finding.Object {
	return finding.Object{Table: "check_words", Name: string(kind) + decimal(id)}
}

// checkWord is the map's own, since a vendor may compute it in another way. Without a map, only one that the line gives is known.
func (m testedMap) checkWord(ours compile.CheckWord) (value uint32, known bool) {
	if m.file == nil {
		return ours.Value, ours.Given
	}
	id, controllers := ours.Controller.ID, m.file.Map.CIs
	switch ours.Controller.Kind {
	case schema.ZC:
		if at := slices.IndexFunc(m.file.Map.ZCs, func(zc emap.ZC) bool { return zc.ID == id }); at >= 0 {
			return m.file.Map.ZCs[at].CheckWord, true
		}
		return 0, false
	case schema.ATS:
		controllers = m.file.Map.ATSs
	}
	if at := slices.IndexFunc(controllers, func(c emap.Controller) bool { return c.ID == id }); at >= 0 {
		return controllers[at].CheckWord, true
	}
	return 0, false
}

func (p *plan) checkWordRows(m testedMap) (rows []walkRow) {
	serving := map[*schema.Controller]bool{} // in the area to print
	for _, s := range p.Line.Sections {
		if p.covers(s.Area()) {
			serving[s.ZC], serving[s.CI], serving[s.ATS] = true, true, true
		}
	}
	for _, word := range p.Data.Map.CheckWords {
		c := word.Controller
		row := walkRow{
			area: c.Area(), anyArea: serving[c], names: []string{c.Name}, about: text.Same(controllerID(c)),
			touches: []finding.Object{checkWord(c.Kind, c.ID), c.Object()},
			values:  [][]string{{p.Language.Title("the same at both ends", "两端一致")}}, remark: m.remark,
		}
		if value, known := m.checkWord(word); known {
			row.values[0][0] = fmt.Sprintf("0x%08X (%[1]d)", value)
		}
		rows = append(rows, row)
	}
	return rows
}

// switchingRows are the steps of T/CAMET 04012.2 table 184.
func (p *plan) switchingRows() (rows []walkRow) {
	version := p.Line.MapVersion.String()
	for i, step := range []struct {
		key           string
		name, outcome text.Text
	}{
		{"lower", text.New("Starting", "上电"), text.Format("With %s and another version on board, the train starts on the lower one.",
			"车载存有 %s 和另一版本时，上电或进入线路后默认采用较低的版本。", version)},
		{"switch", text.New("Switching", "切换"), text.Format("The wayside has %s. A train that started on a lower version switches to it, and goes on communicating.",
			"地面版本为 %s。以较低版本启动的列车切换到该版本，并继续与地面通信。", version)},
		{"disconnect", text.New("Disconnecting", "断开"), text.Format("A train that does not hold %s disconnects from the wayside.",
			"车载没有 %s 版本时，断开与地面设备的通信。", version)},
	} {
		rows = append(rows, walkRow{
			identity: []string{step.key}, anyArea: true, about: text.Format("%d. %s", "%d. %s", i+1, step.name),
			values: [][]string{{p.Language.Stacked(step.outcome)}}, touches: []finding.Object{lineValue("map_version")},
		})
	}
	return rows
}
