package rule

import "cbtcdata/internal/text"

// Rules on the bytes of an onboard map, ours or a vendor's.
var (
	EmapUnexpected = define(Rule{
		ID: "emap-unexpected", Severity: Error, Stage: DeliveredMap,
		Title: text.New("A map is verified only against a line that describes one", "电子地图只能对照含有地图数据的线路校核"),
		Detail: text.New("Without map_version the line's map tables are not checked and may be incomplete. Give map_version and the map's data, or leave the map file out.",
			"线路未填写地图版本号时，其地图数据未经检查，可能不完整。请填写地图版本号及地图数据，或不要提供地图文件。"),
	})
	EmapLength = define(Rule{
		ID: "emap-length", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("The map's length and counts agree with its records", "地图的长度、各项数量与实际记录一致"),
		Detail: text.New("A train finds each table by the counts in the line record. A file that is cut short or has bytes added must be delivered again.",
			"列车按线路记录中的数量定位各表。文件被截断或多出字节时须重新交付。"),
	})
	EmapCRC = define(Rule{
		ID: "emap-crc", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("Each table's CRC, and the file's, is right", "各表及整个文件的 CRC 正确"),
		Detail: text.New("The file was changed after it was written. Where one byte explains the CRC, the finding names it.",
			"文件在生成后被改动或已损坏。若一个字节即可解释 CRC 的差异，检查结果会指出该字节。"),
	})
	EmapRange = define(Rule{
		ID: "emap-range", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("Every field is in range, and unused slots hold their filler", "各字段取值合法，未使用的位置为规定的填充值"),
		Detail: text.New("Reserved bits, unknown codes and data in unused slots may be read differently by different trains.",
			"保留位、未定义的代码以及未使用位置中的数据，可能被不同厂商的车载设备作不同解释。"),
	})
	EmapRecord = define(Rule{
		ID: "emap-record", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("Each object of the line has one record, and there are no others", "线路的每个对象各有一条记录，且无多余记录"),
		Detail: text.New("Records are matched by id and may be in any order. Another line's controllers get no record.",
			"记录按编号对应，顺序不限。外线的控制设备不写入地图。"),
	})
	EmapField = define(Rule{
		ID: "emap-field", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("Every field has the value that follows from the line", "各字段的值与线路数据一致"),
		Detail: text.New("Property bits, stop point order and rounded gradients are worked out from the line again. A higher speed or a longer section is on the dangerous side.",
			"属性位、停车点顺序和取整后的坡度均由线路数据重新推导。限速偏高、区段偏长等属于危险侧。"),
	})
	EmapLink = define(Rule{
		ID: "emap-link", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("Sections are linked as the track is laid", "区段的链接关系与站场一致"),
		Detail: text.New("A toe names its normal leg, its reverse leg and its switch; both legs name the toe. Every record stands on a section that the map has.",
			"岔前区段记录其定位区段、反位区段和道岔，两个岔后区段均指向岔前区段。各记录所在的区段须在地图中存在。"),
	})
	EmapCover = define(Rule{
		ID: "emap-cover", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("Speeds, gradients, curves and tunnels each cover a section exactly once", "限速、坡度、曲线和隧道分段均不重不漏地覆盖区段"),
		Detail: text.New("Each list runs up the section from offset 0 to its length, with no gap and no overlap.",
			"各分段须沿上行方向从偏移量 0 排到区段末端，既无间隙也无重叠。"),
	})
	EmapCuts = define(Rule{
		ID: "emap-cuts", Severity: Notice, Stage: DeliveredMap,
		Title: text.New("Stretches are cut where the line cuts them", "分段位置与线路数据一致"),
		Detail: text.New("A tool may merge or split neighbours of equal value. The value at every point is still the line's, so nothing needs mending.",
			"有的工具会合并或拆分取值相同的相邻分段。各点的取值仍与线路数据一致，无需修改。"),
	})
	EmapBalise = define(Rule{
		ID: "emap-balise", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04010.3",
		Title: text.New("Each balise's edition and place agree with the line and with its telegrams", "应答器的版本和位置与线路数据及其报文一致"),
		Detail: text.New("A train compares M_EDITION with its map, and lays D_DIS out on the map from the primary balise. Both must give what the line does.",
			"列车将 M_EDITION 与地图比较，并从主应答器起在地图上展开 D_DIS，二者的结果均须与线路数据一致。"),
	})
	EmapCheckWord = define(Rule{
		ID: "emap-check-word", Severity: Error, Stage: DeliveredMap, Clause: "T/CAMET 04011.2 table 1",
		Title: text.New("Each controller's check word is the one given, or else the one computed", "控制设备的地图校验信息与给定值或计算值一致"),
		Detail: text.New("A frame whose check word differs from the map's is dropped. "+
			"The standard gives no formula: where a vendor uses its own, state the value in the controller's map_check.",
			"校验信息与地图不一致的通信帧会被丢弃。标准未规定算法；厂商采用自己的算法时，请在控制设备的“地图校验信息”（map_check）中填写其值。"),
	})
	EmapConvention = define(Rule{
		ID: "emap-convention", Severity: Error, Stage: DeliveredMap,
		Title: text.New("The map follows the choices that the profile states", "地图符合工程约定中的各项选择"),
		Detail: text.New("The map is right under another map_crc, map_rules or gradient_rounding. If the project agreed on that value, state it in the profile.",
			"地图在 map_crc、map_rules 或 gradient_rounding 取另一值时是正确的。若工程确已如此约定，请在工程约定中写明。"),
	})
)
