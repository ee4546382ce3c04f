package form

import (
	"math"

	"cbtcdata/internal/text"
)

// Million is 1 in a Decimal column's Number.
const Million = 1_000_000

func qDir() *Column {
	return choice("q_dir", "验证方向", option("nominal", "正向", "正向有效"), option("reverse", "反向", "反向有效"), option("both", "双向", "双向有效"))
}

func speed(key, zh string) *Column { return integer(key, zh, 0, 1000) }

func permille(key, zh string) *Column {
	return &Column{Key: key, Zh: zh, Kind: Decimal, Min: -1000 * Million, Max: 1000 * Million}
}

// Line is the table of values that hold for the whole line.
var Line = declare(Table{
	Key: "line", Zh: "线路", Single: true,
	Help: text.New("The line as a whole.", "线路的总体信息。"),
}, columns(
	integer("id", "线路编号", 1, 1023).required().alias("编号", "NID_L").help("NID_L. A line with a map needs one up to 255.", "NID_L。需生成电子地图时不得超过 255。"),
	column("name", "线路名称", Text).required().alias("名称").help("Printed on the documents.", "印在各文档上。"),
	integer("edition", "地图版本信息", 0, math.MaxUint16).alias("M_EDITION").required().help("M_EDITION of every balise that gives none of its own.", "未单独填写版本的应答器均使用此 M_EDITION。"),
	column("map_version", "地图版本号", Version).forMap().alias("电子地图版本", "电子地图版本号").help("X.Y.Z. The map is built only when this is given.", "X.Y.Z。填写此项才会生成电子地图。"),
	speed("max_speed_kmh", "线路最高速度").alias("最高速度", "线路最高限速", "最高限速").mapNeeds().help("The line's top speed.", "线路允许的最高速度。"),
	choice("control_level", "最高控制级别", option("cbtc", "连续式"), option("itc", "点式"), option("ilc", "联锁级", "联锁")).mapNeeds().alias("控制级别", "控制等级").help(
		"The highest level of train control.", "线路的最高列车控制级别。"),
	length("stop_window_m", "停车窗").mapNeeds().help("How far from the stop point a train counts as stopped in place.", "判定列车停准的范围。"),
	length("atp_door_window_m", "ATP开门窗").mapNeeds().help("The window in which ATP allows the doors to open.", "ATP 允许开门的范围。"),
	length("ato_door_window_m", "ATO开门窗").mapNeeds().help("The window in which ATO opens the doors.", "ATO 自动开门的范围。"),
	length("reverse_distance_m", "最大退行距离").mapNeeds().alias("退行距离").help("How far a train may set back.", "列车允许退行的距离。"),
	speed("reverse_speed_kmh", "最大退行速度").mapNeeds().alias("退行速度").help("How fast a train may set back.", "列车允许退行的速度。"),
	length("balise_accuracy_m", "应答器安装精度").mapNeeds().help("Of every balise that gives none of its own.", "未单独填写精度的应答器均使用此值。"),
	integer("connected_lines", "相连线路", 1, 1023).list().forMap().alias("相邻线路", "连接线路").help("Ids of the lines that this one joins.", "与本线相连的各线路的编号。"),
	speed("default_speed_kmh", "默认限速").forMap().help("The speed limit wherever speed_limits gives none.", "限速表未覆盖之处的限速。"),
	permille("default_permille", "默认坡度").forMap().help("The gradient wherever gradients gives none.", "坡度表未覆盖之处的坡度。"),
))

func threshold(key, zh, value string) *Column {
	return integer(key, zh, 1, math.MaxUint16).byDefault(value)
}

// Profile is the table of choices in which projects differ.
var Profile = declare(Table{
	Key: "profile", Zh: "工程约定", Single: true,
	Help: text.New("Choices in which projects differ, and the thresholds of warnings. All are optional.", "各工程不同的约定，以及警告的阈值。均可不填。"),
}, columns(
	column("m_mcount", "报文计数器", Counter).byDefault("sequence").help(
		"sequence counts a balise's red and proceed telegrams from 1; a number (1–251 or 255) is used for all of them.",
		"sequence（顺序）表示每个应答器的红灯和允许报文从 1 起编号；填数字（1–251 或 255）表示全部使用该值。"),
	qDir().byDefault("nominal").help("Q_DIR of every packet; a balise may give its own.", "各信息包的 Q_DIR，应答器可单独指定。"),
	choice("red_distance", "红灯报文距离", option("route_end", "进路末端"), option("overlap_end", "保护区段末端")).byDefault("route_end").help(
		"overlap_end adds one red telegram for each overlap of the signal.", "选“保护区段末端”时，信号机的每个保护区段另有一条红灯报文。"),
	choice("announced_overlap_bit", "预告保护区段位", option("route", "进路"), option("authority", "移动授权")).byDefault("route").help(
		"With the onward route open, whether the aspect's low bit describes the first route or the whole authority.",
		"预告进路开放时，信号显示的最低位描述的是第一条进路还是整个移动授权。"),
	column("announced_overlap", "预告进路含保护区段", Bool).byDefault("true").help(
		"false gives an announced onward route one telegram, with no overlap, which departs from the standard.",
		"填“否”时每条预告进路只有一条报文，且不描述保护区段，此做法偏离标准。"),
	column("infill_overlap", "填充应答器含保护区段", Bool).byDefault("true").help(
		"false makes infill balises ignore overlaps, which departs from the standard.", "填“否”时填充应答器不描述保护区段，此做法偏离标准。"),
	choice("switches_from", "道岔描述起点", option("balise", "应答器"), option("route", "进路")).byDefault("balise").help(
		"route leaves out trailing switches between the primary balise and the route, which departs from the standard.",
		"选“进路”时不描述主应答器与进路始端之间的顺向道岔，此做法偏离标准。"),
	choice("map_crc", "地图校验算法", option("mpeg2", "mpeg2"), option("bzip2", "bzip2"), option("iso-hdlc", "iso-hdlc"), option("jamcrc", "jamcrc")).byDefault("mpeg2").help(
		"The variant of CRC-32 in the map.", "电子地图所用 CRC-32 的具体算法。"),
	choice("map_rules", "地图标准版本", option("2024", "2024"), option("2018", "2018")).byDefault("2024").help(
		"2018 sets the buffer stop and end of line properties as before amendment 1.", "选 2018 时，车挡和线路终点属性按第 1 号修改单之前的规定设置。"),
	choice("gradient_rounding", "坡度取整", option("safe", "安全侧"), option("nearest", "四舍五入")).byDefault("safe").help(
		"safe rounds toward downhill in the running direction.", "“安全侧”表示按正常运行方向向下坡取整。"),
	choice("speed_overlap", "限速重叠", option("refuse", "不允许"), option("lowest", "取最低", "取最低值")).byDefault("refuse").help(
		"lowest lets speed limits overlap, and the lowest of them holds.", "选“取最低”时各限速可以重叠，重叠处取最低值。"),
	(&Column{Key: "front_to_door_m", Zh: "车头至首门距离", Kind: Distance, Max: 5000}).help(
		"From the train's front to the centre of its first passenger door. With it, stops in a recording are checked against the stop points.",
		"车头至第一个客室车门中心的距离。填写后，将按停车点核对通信记录中的停车位置。"),
	integer("frame_version", "车地通信协议版本号", 0, math.MaxUint8).byDefault("20").help(
		"The protocol version that recorded train–wayside frames must carry.", "车地通信记录中各帧应带有的协议版本号。"),
	(&Column{Key: "service_deceleration_mps2", Zh: "常用制动减速度", Kind: Decimal, Min: Million / 100, Max: 10 * Million}).help(
		"Once given, infill balises are checked against the braking distance from line speed.", "填写后，将按线路速度下的制动距离检查填充应答器的位置。"),
	length("wheel_spacing_min_m", "轮径校正最小间距").byDefault("20").help("Least spacing of a wheel-calibration pair.", "一对轮径校正应答器的最小间距。"),
	length("wheel_spacing_max_m", "轮径校正最大间距").byDefault("60").help("Greatest spacing of a wheel-calibration pair.", "一对轮径校正应答器的最大间距。"),
	length("turnback_accuracy_m", "折返区应答器精度").byDefault("0.02").help("Accuracy needed of a stopping balise in a turnback area.", "折返区域内精确停车应答器应达到的安装精度。"),
	length("max_stop_window_m", "停车窗上限").byDefault("0.5").help("A wider stop window gives a warning.", "停车窗超过此值时给出警告。"),
	length("max_signal_to_counter_m", "信号机至计轴点距离上限").byDefault("50").help(
		"A route that starts or ends farther than this beyond its signal gives a warning.", "进路的起点或终点越过其信号机超过此距离时给出警告。"),
	length("max_height_misclosure_m", "高程闭合差上限").byDefault("1").help(
		"Two ways between the same points that differ in height by more give a warning.", "两点间不同径路的高差之差超过此值时给出警告。"),
	length("survey_tolerance_m", "实测位置允许偏差").byDefault("0.5").help(
		"How far a surveyed signal, counter, tip, buffer stop, or balise with no accuracy may lie from its design.",
		"信号机、计轴点、岔尖、车挡以及未填安装精度的应答器，其实测位置与设计位置之间允许的偏差。"),
	threshold("max_sections_per_detection", "计轴区段内区段数上限", "12").help("Track sections in one detection section.", "一个计轴区段内轨道区段的数量上限。"),
	threshold("max_screen_doors", "进路站台门数上限", "10").help("Screen doors along a route and its overlap.", "一条进路及其保护区段内站台门的数量上限。"),
	threshold("max_emergency_buttons", "进路紧急按钮数上限", "10").help("Emergency buttons along a route and its overlap.", "一条进路及其保护区段内紧急关闭按钮的数量上限。"),
	threshold("max_balises_per_leu", "LEU应答器数上限", "").help("From the LEU's data sheet; unchecked until given.", "按 LEU 的产品规格填写，不填则不检查。"),
	threshold("max_telegrams_per_balise", "应答器报文数上限", "").help("From the LEU's data sheet, defaults included; unchecked until given.", "按 LEU 的产品规格填写（含默认报文），不填则不检查。"),
))

// Waivers is the table of warnings that an engineer has accepted.
var Waivers = declare(Table{
	Key: "waivers", Zh: "豁免",
	Help: text.New("Warnings that an engineer has looked at and accepted. The documents print them.", "经工程师确认可以接受的警告，会印在文档中。"),
}, columns(
	column("rule", "规则", Name).required().help("The rule's id, as findings and explain show it.", "规则标识，见检查结果或 explain 命令。"),
	column("object", "对象", Name).help("The name of the signal, balise or other row. Default: every one.", "信号机、应答器等对象的名称。不填表示全部。"),
	column("reason", "理由", Text).required().help("Why the warning is acceptable.", "该警告可以接受的理由。"),
))
