package form

import (
	"math"

	"cbtcdata/internal/text"
)

// Sections is the table of track sections.
var Sections = declare(Table{
	Key: "sections", Zh: "轨道区段", Aliases: []string{"区段"}, Layout: SectionLayout,
	Help: text.New("The track, cut at every switch tip and detection boundary.", "轨道在每个岔尖和计轴点处分段。"),
}, nameAndMapID(), columns(
	length("length_m", "长度").alias("区段长度").help("Give this, or start and end, or all three.", "填写长度，或起止里程，或三者都填。"),
	reference("up", "上行相邻区段", "sections").help("The neighbour at the up end; a toe names its normal leg. Blank where the track ends.", "上行端的相邻区段；岔前区段填定位区段。线路尽头不填。"),
	reference("down", "下行相邻区段", "sections").help("The neighbour at the down end, likewise.", "下行端的相邻区段，填法同上行。"),
	column("detection", "计轴区段", Name).alias("所属计轴区段", "detection section").help("The detection section that it is part of. Default: its own name.", "所属的计轴区段。不填时与本区段同名。"),
	track(),
	column("start", "起点里程", Chainage).alias("起始里程").help("Chainage of the down end; it may be the larger.", "下行端的里程，可以大于终点里程。"),
	column("end", "终点里程", Chainage).alias("终止里程", "结束里程").help("Chainage of the up end.", "上行端的里程。"),
	column("projected", "里程为投影", Bool).byDefault("false").help(
		"Start and end are only its projection on another track. length_m is its true length, and places on it are scaled.",
		"起止里程只是该区段在其他线别上的投影。长度为实际长度，区段内的位置按比例换算。"),
	reference("crosses", "交叉区段", "sections").list().help("The sections that it crosses at a diamond; one side is enough.", "在菱形交叉处与本区段相交的区段，填写一方即可。"),
	column("up_counter", "上行端计轴点", Name).help("The name of the axle counter at the up end, for reports.", "上行端计轴点的名称，仅用于显示。"),
	column("down_counter", "下行端计轴点", Name).help("Likewise. Each counter is named on one section only.", "同上。每个计轴点只在一个区段上填写。"),
), SectionMapColumns())

// SectionMapColumns are what the map says of a section. A plan gives them for a whole track or detection section.
func SectionMapColumns() []*Column {
	return columns(
		direction("running", "正常运行方向").mapNeeds().alias("运行方向").help("The direction in which trains normally run.", "列车的正常运行方向。"),
		column("operating_reversed", "运营方向相反", Bool).forMap().byDefault("false").help("The operating up direction is the map's down (M_DIR_REF).", "运营上行方向与地图的上行方向相反（M_DIR_REF）。"),
		reference("zc", "所属ZC", "controllers").forMap().alias("区域控制器", "所属区域控制器").help("Its zone controller.", "所属的区域控制器。"),
		reference("ci", "所属CI", "controllers").forMap().alias("计算机联锁").help("Its interlocking.", "所属的计算机联锁。"),
		reference("ats", "所属ATS", "controllers").forMap().help("Its ATS.", "所属的 ATS。"),
		column("handover_zc", "移交ZC", Handover).list().forMap().help("Entries like ZC2 up: the ZC, and the direction that reaches it.", "如“ZC2 上行”：移交的 ZC 及驶向它的方向。"),
		column("handover_ats", "移交ATS", Handover).list().forMap().help("Entries like ATS2 down.", "如“ATS2 下行”。"),
		choice("uses", "用途", option("transfer", "转换轨"), option("ci_link", "联锁通信区段"), option("connecting_line", "联络线")).list().forMap().alias("属性").help(
			"Properties that cannot be derived from the layout.", "无法由站场布置推导的区段属性。"),
		column("destination", "目的地号", Name).alias("目的地编号", "目的地码").forMap().help("Up to four ASCII characters.", "最多 4 个 ASCII 字符。"),
		id32("up_external_id", "上行外线区段编号").forMap().help("The id of another line's section at the up end.", "上行端相邻的其他线路区段的编号。"),
		id32("down_external_id", "下行外线区段编号").forMap().help("The id of another line's section at the down end.", "下行端相邻的其他线路区段的编号。"),
	)
}

// Switches is the table of switches.
var Switches = declare(Table{
	Key: "switches", Zh: "道岔",
	Help: text.New("One row for each switch; a coupled pair is two rows.", "每组道岔一行，双动道岔分两行填写。"),
}, nameAndID(), columns(
	reference("toe", "岔前区段", "sections").required().onlyIn(SectionLayout).help("The section that ends at the tip.", "止于岔尖的区段。"),
	reference("normal", "定位区段", "sections").required().onlyIn(SectionLayout).help("The leg taken when the switch is normal.", "道岔定位时开通的区段。"),
	reference("reverse", "反位区段", "sections").required().onlyIn(SectionLayout).help("The leg taken when the switch is reverse.", "道岔反位时开通的区段。"),
), tip(), columns(
	integer("telegram_id", "报文编号", 0, math.MaxUint16).alias("NID_SWITCH").help("NID_SWITCH. Default: the low 16 bits of id.", "NID_SWITCH。不填时取编号的低 16 位。"),
))

// Signals is the table of signals.
var Signals = declare(Table{
	Key: "signals", Zh: "信号机",
	Help: text.New("A signal on a boundary belongs to the section in rear of it.", "位于分界点的信号机归属其外方的区段。"),
}, nameAndMapID(), place(), columns(
	direction("direction", "方向").required().help("The direction of the trains that it governs.", "所防护列车的运行方向。"),
	column("inside_route", "位于进路内方", Bool).alias("是否位于进路内方").help(
		"true: it stands past the axle counter where its routes start, and counts as standing there. false: they start at the next one.",
		"填“是”表示信号机立在进路起点计轴点的内方，按位于该计轴点处理；填“否”表示进路自前方的下一个计轴点开始。"),
	choice("kinds", "属性",
		option("entry", "进站"), option("exit", "出站"), option("switch_protection", "道岔防护"), option("block", "区间"),
		option("depot_entry", "进段", "进场", "入段"), option("depot_exit", "出段", "出场"), option("shed_exit", "出库"), option("shed_entry", "入库"),
		option("terminal", "终端"), option("shunt", "调车"), option("stop", "阻挡"),
	).endingIn("信号机").list().mapNeeds().alias("类型").help("What the signal is for.", "信号机的用途。"),
))

// Balises is the table of balises.
var Balises = declare(Table{
	Key: "balises", Zh: "应答器",
	Help: text.New("Every balise that stands on the line, whoever owns it.", "本线上安装的全部应答器，含属于其他线路的。"),
}, columns(name(), integer("id", "编号", 1, 16383).alias("NID_BG").required().help("NID_BG, unique within the owning line.", "NID_BG，在所属线路内唯一。")), place(), columns(
	choice("kind", "类型",
		option("fixed", "固定", "无源", "无源应答器"), option("primary", "主"), option("infill", "填充"), option("unwired", "未接LEU"),
	).endingIn("应答器").required().help(
		"A primary or infill balise is switchable and needs a signal. An unwired one is switchable, but has no LEU and sends only its default telegram.",
		"主应答器和填充应答器为有源应答器，须填写信号机。“未接LEU”为不接 LEU 的有源应答器，只发送应答器默认报文。"),
	reference("signal", "信号机", "signals").alias("关联信号机").help("The signal whose state it sends.", "所描述的信号机。"),
	column("announces", "兼预告", Bool).alias("是否兼预告", "是否预告", "预告").byDefault("false").help("A primary balise that also announces the next signal.", "主应答器是否兼具预告功能。"),
	reference("announced_signals", "预告信号机", "signals").list().help(
		"It announces only beyond routes that end at these signals. Default: all.", "只对终端为这些信号机的进路作预告。不填时为全部。"),
	column("extra", "附加主应答器", Bool).byDefault("false").help(
		"A further primary balise of its signal. Infill balises measure from the one that is not extra.",
		"同一信号机的又一个主应答器。填充应答器的距离自非附加的主应答器起算。"),
	leu().help("The LEU that drives it.", "驱动该应答器的 LEU。"),
	integer("port", "端口", 1, math.MaxUint8).alias("LEU端口", "端口号").help("The LEU's output that it is wired to.", "所接的 LEU 输出端口。"),
	integer("line", "所属线路", 1, 1023).alias("NID_L", "所属线路编号").help("The owning line's id. Default: this line.", "所属线路的编号。不填时为本线。"),
	integer("edition", "地图版本信息", 0, math.MaxUint16).alias("M_EDITION").help("M_EDITION. Default: the line's.", "M_EDITION。不填时取线路的值。"),
	qDir().help("Default: the profile's.", "不填时取工程约定的值。"),
	choice("uses", "用途", option("stop_up", "上行精确停车"), option("stop_down", "下行精确停车"), option("wheel_up", "上行轮径校正"), option("wheel_down", "下行轮径校正")).list().forMap().alias("属性").help(
		"Stopping and wheel calibration, by direction.", "精确停车和轮径校正，分方向填写。"),
	length("accuracy_m", "安装精度").forMap().alias("精度").help("Default: the line's balise_accuracy_m.", "不填时取线路的应答器安装精度。"),
))

func leu() *Column {
	return column("leu", "LEU", Name).alias("所属LEU", "地面电子单元", "轨旁电子单元")
}

// LEUInputs is the table of how each LEU is wired to the interlocking.
var LEUInputs = declare(Table{
	Key: "leu_inputs", Zh: "LEU输入",
	Help: text.New("The on/off inputs from which each LEU picks its telegrams. For an LEU with no rows, the compiler chooses them.",
		"各 LEU 据以选择报文的开关量输入。未列出的 LEU 由编译器选定输入。"),
}, columns(
	leu().required().help("The LEU, as its balises name it.", "LEU 的名称，与应答器表中的一致。"),
	integer("number", "输入号", 1, math.MaxUint16).required().help("From 1; masks list the inputs in this order.", "从 1 起编号，掩码按此顺序排列。"),
	choice("kind", "类型", option("signal", "信号机"), option("normal", "定位"), option("reverse", "反位"), option("route", "进路"), option("overlap", "保护区段")).required().help(
		"The input is 1 when the signal is cleared, the switch is detected so, the route is set or the overlap is locked.",
		"信号开放、道岔有该位置的表示、进路已排列或保护区段已锁闭时，输入为 1。"),
	column("object", "对象", Name).required().help("The signal, switch, route or overlap.", "信号机、道岔、进路或保护区段的名称。"),
))

// BufferStops is the table of buffer stops.
var BufferStops = declare(Table{
	Key: "buffer_stops", Zh: "车挡",
	Help: text.New("No authority reaches beyond a buffer stop.", "移动授权不会越过车挡。"),
}, nameAndMapID(), place(), columns(
	direction("direction", "方向").mapNeeds().help("The direction of the train that it stops.", "所阻挡列车的运行方向。"),
))

func switchCell() *Column {
	return column("switches", "道岔", SwitchEntry).list().help(
		"1 normal, (1) reverse, 1/3 a coupled pair, [5] flank, {7} driven; in any order.", "1 为定位，(1) 为反位，1/3 为双动，[5] 为防护，{7} 为带动；顺序不限。")
}

func detectionCell() *Column {
	return column("sections", "区段", SectionEntry).list().required().alias("轨道区段", "计轴区段").help(
		"Detection sections from start to end, in any order. <1/3>5DG is a conditional check, off the path.", "自始端至终端的各计轴区段，顺序不限。<1/3>5DG 为条件检查区段，不在径路上。")
}

func aspect() *Column {
	c := choice("aspect", "显示",
		option("green", "L", "绿", "绿灯"), option("yellow", "U", "黄", "黄灯"),
		option("double_green", "LL", "双绿"), option("green_yellow", "LU", "绿黄"), option("double_yellow", "UU", "双黄"), option("yellow_flash_yellow", "USU", "黄闪黄"),
		option("white", "B", "白", "白灯", "月白"), option("blue", "A", "蓝", "蓝灯"), option("red_yellow", "HU", "红黄"), option("red_white", "HB", "红白"))
	c.Several = true
	return c
}

// Routes is the interlocking table.
var Routes = declare(Table{
	Key: "routes", Zh: "联锁表", Aliases: []string{"进路", "进路联锁表"},
	Help: text.New("The interlocking table: one row for each route.", "联锁表，每条进路一行。"),
}, columns(
	column("name", "名称", Name).alias("进路名称").help(
		"Unique within its area. Default: from-to, with _2 for a second route between the same signals.",
		"在所属联锁区内唯一。不填时为“始端-终端”，始终端相同的第二条进路加 _2。"),
	reference("from", "始端信号机", "signals").alias("始端").help("The entry signal. Needed unless buttons gives it.", "进路的始端信号机。未填写按钮时必填。"),
	reference("to", "终端信号机", "signals").alias("终端").help(
		"The exit signal, or a buffer stop. Default: the signal, buffer stop or end of track in the last of its sections.",
		"进路的终端信号机或车挡。不填时为最后一个区段内的同向信号机、车挡或线路尽头。"),
	switchCell(), detectionCell(),
	reference("overlaps", "保护区段", "overlaps").list().alias("延续进路", "保护进路").help(
		"Alternatives. With none among them, the route may also be set without one.", "可选的各保护区段。其中有“无”时，表示该进路也可不带保护区段。"),
	aspect().alias("信号显示").help(
		"The lamps shown; join several with or. It is checked, but telegrams take their aspect from the switches.",
		"信号机的显示，有多种时用“或”连接。仅用于核对；报文中的显示由道岔位置决定。"),
	column("itc", "点式", Bool).alias("是否点式").byDefault("true").help("A route with false is checked but gets no telegram.", "填“否”的进路只作检查，不生成报文。"),
	choice("kind", "进路性质", option("train", "列车", "接车", "发车", "通过"), option("calling_on", "引导", "引导接车"), option("shunt", "调车")).endingIn("进路").help(
		"Only train routes get telegrams. Default: what the buttons say, or else train.", "只有列车进路生成报文。不填时按按钮判断，无按钮时为列车进路。"),
	column("buttons", "排列进路按下按钮", Name).list().alias("按钮", "进路按钮").help(
		"Such as XLA, SⅠLA. The first gives the entry signal and the kind: LA or TA train, DA or A shunting, YA calling on. The last never gives to.",
		"如“XLA、SⅠLA”。第一个按钮确定始端信号机和进路性质：LA、TA 为列车，DA、A 为调车，YA 为引导。最后一个按钮不用于确定终端。"),
	switchesDerived(),
))

// Overlaps is the table of overlaps.
var Overlaps = declare(Table{
	Key: "overlaps", Zh: "保护区段",
	Help: text.New("The track kept clear beyond an exit signal.", "终端信号机内方须保持空闲的区段。"),
}, columns(
	name(),
	reference("signal", "信号机", "signals").required().help("The exit signal that it lies beyond.", "对应的终端信号机。"),
	detectionCell(), switchCell(),
	length("length_m", "长度").help("Default: to the end of the last of its sections.", "不填时至最后一个区段的末端。"),
	switchesDerived(),
))

// CustomPackets is the table of packets 204 and 205.
var CustomPackets = declare(Table{
	Key: "custom_packets", Zh: "自定义包", Aliases: []string{"自定义信息包"},
	Help: text.New("Vendor (204) and city (205) packets, sent in red and proceed telegrams.", "厂商自定义包（204）和城市自定义包（205），随红灯报文和允许报文发送。"),
}, columns(
	choice("kind", "类型", option("vendor", "厂商", "厂商自定义", "厂家"), option("city", "城市", "城市自定义")).endingIn("自定义包").required().help("Packet 204 or 205.", "204 子包或 205 子包。"),
	integer("id", "编号", 0, math.MaxUint8).required().help("NID_PROVIDER or NID_CITY.", "NID_PROVIDER 或 NID_CITY。"),
	column("data", "数据", Hex).required().alias("内容").help("The free bits, in hex.", "自定义内容，十六进制。"),
	integer("bits", "位数", 0, math.MaxUint16).alias("比特数", "位长度").help("Send only the first so many bits. Default: all.", "只发送前若干位。不填时全部发送。"),
	reference("balise", "应答器", "balises").alias("所属应答器").help("Default: every switchable balise.", "不填时用于全部有源应答器。"),
))

// ChainBreaks is the table of long and short chains.
var ChainBreaks = declare(Table{
	Key: "chain_breaks", Zh: "断链",
	Help: text.New("Points where a track's chainage jumps.", "线别上里程不连续的点。"),
}, columns(
	track(),
	column("back", "断前里程", Chainage).required().alias("起点里程").help(
		"The chainage on reaching the break, going toward higher chainage.", "沿里程增大方向到达断链点时的里程。"),
	column("ahead", "断后里程", Chainage).required().alias("终点里程").help(
		"The chainage on leaving it: higher for a short chain, lower for a long one.", "离开断链点时的里程：短链大于断前里程，长链小于断前里程。"),
	choice("kind", "断链类型", option("long", "长链", "长"), option("short", "短链", "短")).alias("类型").help("If given, it is checked.", "填写后将与里程核对。"),
	offset("length_m", "断链长度").alias("长度").help("How far the chainage jumps. If given, it is checked.", "里程跳变的数值。填写后将与里程核对。"),
	offset("long_m", "长链").alias("长链长度").help("Kind and length in one: of a long chain.", "长链的长度，可代替类型和长度两列。"),
	offset("short_m", "短链").alias("短链长度").help("Likewise, of a short chain.", "短链的长度，用法同上。"),
))
