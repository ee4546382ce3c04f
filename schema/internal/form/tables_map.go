package form

import (
	"math"

	"cbtcdata/internal/text"
)

func mapTable(key, zh, helpEn, helpZh string, aliases ...string) Table {
	return Table{Key: key, Zh: zh, Aliases: aliases, ForMap: true, Help: text.New(helpEn, helpZh)}
}

func doorSequence(key, zh string) *Column {
	return choice(key, zh,
		option("left", "开左门"), option("right", "开右门"), option("both", "同时开双侧门"),
		option("left_first", "先左后右同时关"), option("right_first", "先右后左同时关"),
		option("left_then_right", "左门关后开右门"), option("right_then_left", "右门关后开左门"), option("none", "不开门"),
	).help("Only for a platform with doors on both sides.", "仅双侧开门的站台填写。")
}

func dwell(key, zh string) *Column {
	return integer(key, zh, 0, math.MaxUint16).required().help("15 to 1800 s.", "15 至 1800 秒。")
}

// Platforms is the table of platform tracks.
var Platforms = declare(mapTable("platforms", "站台",
	"One row for each platform track. Left and right are as seen in the running direction.", "每条站台轨一行。左右按正常运行方向确定。"), columns(
	reference("section", "轨道区段", "sections").required().help("The platform track.", "站台轨所在的区段。"),
	column("station", "车站名称", Text).required().alias("站名", "车站").help("At most 12 bytes in GB 18030: six Chinese characters.", "按 GB 18030 编码不超过 12 字节，即 6 个汉字。"),
	id32("left_id", "左侧站台编号").help("The platform on the left.", "左侧站台的编号。"),
	id32("right_id", "右侧站台编号").help("The platform on the right.", "右侧站台的编号。"),
	choice("doors", "开门侧", option("left", "左侧", "左"), option("right", "右侧", "右"), option("both", "双侧", "两侧")).required().alias("开门方向").help(
		"The side on which doors open.", "列车开门的一侧。"),
	dwell("dwell_up_s", "上行停站时间"), dwell("dwell_down_s", "下行停站时间"),
	doorSequence("door_sequence_up", "上行开门顺序"), doorSequence("door_sequence_down", "下行开门顺序"),
	id32("psd_left_id", "左侧站台门编号").alias("左侧屏蔽门编号").help("The screen door on the left.", "左侧站台门的编号。"),
	id32("psd_right_id", "右侧站台门编号").alias("右侧屏蔽门编号").help("The screen door on the right.", "右侧站台门的编号。"),
	id32("emergency_ids", "紧急关闭按钮编号").list().alias("紧急关闭按钮", "紧急停车按钮编号", "紧急停车按钮", "ESB").help("Up to two emergency buttons.", "最多 2 个。"),
))

// StopPoints is the table of stop points.
var StopPoints = declare(mapTable("stop_points", "停车点",
	"Where the centre of the first passenger door stands when the train has stopped, not the train's front.",
	"列车停稳时第一个客室车门中心的位置，不是车头的位置。"), place(), columns(
	direction("direction", "方向").required().help("The direction of the stopping train.", "停车列车的运行方向。"),
	choice("kind", "类型", option("service", "运营"), option("turnback", "折返"), option("both", "运营兼折返"), option("reference", "参考")).endingIn("停车点").required().help(
		"All but a reference point lie on a platform, or in a turnback area for stopping or changing ends.",
		"除参考停车点外，均应位于站台，或供停车、换端的折返区域内。"),
))

// TurnbackAreas is the table of turnback areas.
var TurnbackAreas = declare(mapTable("turnback_areas", "折返区域", "Where trains change ends.", "列车换端折返的区域。", "折返区"), nameAndID(), columns(
	reference("sections", "区段", "sections").list().required().alias("轨道区段").help("Up to four track sections.", "最多 4 个轨道区段。"),
	choice("uses", "用途",
		option("change_ends_up", "上行换端"), option("change_ends_down", "下行换端"), option("depart_up", "上行发车"),
		option("depart_down", "下行发车"), option("stop_up", "上行停车"), option("stop_down", "下行停车"),
	).list().required().alias("属性").help("What trains do here, by direction.", "列车在该区域的作业，分方向填写。"),
))

// SpeedLimits is the table of static speed limits.
var SpeedLimits = declare(mapTable("speed_limits", "限速", "They must cover every section exactly once.", "须不重不漏地覆盖每个区段。", "静态限速", "线路限速"), stretch(), columns(
	speed("speed_kmh", "限速值").required().alias("速度", "限速").help("The static speed limit.", "线路的静态限速。"),
))

// Gradients is the table of gradients.
var Gradients = declare(mapTable("gradients", "坡度", "They must cover every section exactly once.", "须不重不漏地覆盖每个区段。"), stretch(), columns(
	permille("permille", "坡度值").required().alias("坡度", "gradient").help(
		"Positive climbs going up.", "沿上行方向上坡为正。"),
	offset("vertical_radius_m", "竖曲线半径").help(
		"Of the change of gradient at the stretch's up end. Where two down ends meet, give it in a row of its own with to_m 0.",
		"本坡段上行端变坡点的竖曲线半径。两个下行端相接处（灯泡线分界）的竖曲线半径另填一行，终点偏移量填 0。"),
))

// Curves is the table of curves.
var Curves = declare(mapTable("curves", "曲线", "Track that is not listed is straight.", "未列出的部分为直线。", "曲率"), stretch(), columns(
	offset("radius_m", "曲线半径").required().alias("半径").help("The radius of the curve; 0 is straight track.", "平面曲线的半径，0 表示直线。"),
))

// Tunnels is the table of tunnels.
var Tunnels = declare(mapTable("tunnels", "隧道", "Track that is not listed is in the open air.", "未列出的部分为露天。"), stretch())

// NeutralZones is the table of neutral zones.
var NeutralZones = declare(mapTable("neutral_zones", "无电区", "Stretches with no traction power.", "没有牵引供电的区间。", "分相区"), stretch())

// AirShafts is the table of air shafts.
var AirShafts = declare(mapTable("air_shafts", "风井", "Where each air shaft is.", "各风井的位置。", "通风井"), place())

// FloodGates is the table of flood gates.
var FloodGates = declare(mapTable("flood_gates", "防淹门", "Where each flood gate is.", "各防淹门的位置。"), columns(
	id32("id", "编号").required().help("32-bit id, unique on the line.", "32 位编号，全线唯一。"),
), place(), columns(
	length("length_m", "长度").required().help("The length of the gate's zone.", "防淹门区域的长度。"),
))

func network(prefix, zh string, use text.Text) []*Column {
	field := func(key, label string, kind Kind, need text.Text) *Column {
		help := use.Then(need)
		return column(prefix+key, zh+label, kind).help(help.En, help.Zh)
	}
	needed, spare := text.New("Required unless external.", "外线设备可不填。"), text.New("Optional.", "可不填。")
	return columns(
		field("address_a1", "A网地址1", Address, needed), field("address_b1", "B网地址1", Address, needed),
		field("address_a2", "A网地址2", Address, spare), field("address_b2", "B网地址2", Address, spare),
		field("mask_a", "A网掩码", IP, needed), field("mask_b", "B网掩码", IP, needed),
		field("gateway_a", "A网网关", IP, needed), field("gateway_b", "B网网关", IP, needed),
	)
}

var (
	zc  = option("zc", "ZC", "区域控制器")
	ci  = option("ci", "CI", "联锁", "计算机联锁")
	ats = option("ats", "ATS")
	dsu = option("dsu", "DSU", "数据服务单元", "数据存储单元")
)

// Controllers is the table of wayside controllers.
var Controllers = declare(mapTable("controllers", "控制设备", "The wayside equipment that trains talk to.", "与列车通信的地面设备。", "控制器"), columns(
	name(),
	choice("kind", "类型", zc, ci, ats, option("mss", "MSS", "维护支持系统"), dsu).required().help("The kind of equipment.", "设备类型。"),
	id32("id", "编号").required().help("32-bit id, unique within its kind.", "32 位编号，同类设备内唯一。"),
	column("external", "外线设备", Bool).byDefault("false").help("Another line's, named for handover only; it gets no record.", "属于其他线路，仅供移交时引用，不写入电子地图。"),
), network("", "", text.Text{}), columns(
	reference("dsu", "所属DSU", "controllers").help("The DSU of a ZC.", "ZC 对应的 DSU。"),
	integer("map_check", "地图校验信息", 0, math.MaxUint32).help("The vendor's check word for a ZC, CI or ATS. Default: computed.", "厂商给定的 ZC、CI 或 ATS 校验信息。不填时由工具计算。"),
), network("check_", "校验", text.New("A DSU's network for checking.", "DSU 用于版本校验的网络。")))

func stackValue(key, zh string, high int64) *Column {
	return integer(key, zh, 0, high).required().help("As the vendor of the safety protocol gives it.", "按安全通信协议的厂商参数填写。")
}

// SafetyStacks is the table of safety protocol parameters.
var SafetyStacks = declare(mapTable("safety_stacks", "安全协议栈", "One row for each kind of ZC, CI, ATS and DSU present.", "线路上的 ZC、CI、ATS、DSU 每类一行。", "安全通信协议栈"), columns(
	choice("kind", "类型", zc, ci, ats, dsu).required().help("The kind of equipment.", "设备类型。"),
	stackValue("sai_tsyn_ms", "SAI同步定时器", math.MaxUint32),
	stackValue("sai_tdelta", "SAI时间偏差", math.MaxUint32),
	stackValue("sai_seq_num", "SAI序号容差", math.MaxUint16).from(1),
	stackValue("sai_ec_alarm_state", "SAI报警状态值", math.MaxUint32),
	stackValue("sai_ec_max_negative", "SAI最大负偏差次数", math.MaxUint32),
	stackValue("sai_max_errors", "SAI最大错误次数", math.MaxUint32),
	stackValue("sai_max_update_errors", "SAI最大更新错误次数", math.MaxUint32),
	stackValue("masl_testab_ms", "MASL建链定时器", math.MaxUint32),
	stackValue("ale_tcon_ms", "ALE连接定时器", math.MaxUint32),
	integer("ale_tsn", "ALE序号检查", 0, 1).required().help("0 checks sequence numbers strictly, 1 does not.", "0 为严格检查序号，1 为不严格检查。"),
))
