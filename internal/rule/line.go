package rule

import "cbtcdata/internal/text"

// Rules on the layout.
var (
	LinkReturned = define(Rule{
		ID: "link-not-returned", Severity: Error, Stage: Layout,
		Title: text.New("Neighbouring sections name each other", "相邻区段互相对应"),
		Detail: text.New("Each link is typed twice, once from each side. A reverse leg's link to its toe is returned by the switch's row.",
			"每处连接都要从两侧各填一次。反位区段与岔前区段的连接由道岔表对应。"),
	})
	SwitchLegs = define(Rule{
		ID: "switch-leg", Severity: Error, Stage: Layout,
		Title:  text.New("Each switch's legs are joined to its toe", "道岔的定位、反位区段均与岔前区段相连"),
		Detail: text.New("The toe names the normal leg, and both legs name the toe.", "岔前区段的相邻区段填定位区段，定位和反位区段的相邻区段都填岔前区段。"),
	})
	SectionReversed = define(Rule{
		ID: "section-reversed", Severity: Warning, Stage: Layout,
		Title: text.New("No section runs against both its neighbours", "没有与两侧相邻区段方向都相反的区段"),
		Detail: text.New(
			"A balloon loop needs one joint of like ends. Two around one section usually mean that its up and down are swapped, which mirrors every offset on it.",
			"灯泡线只需一处同向端相接。一个区段两端都如此，通常是上行、下行相邻区段填反，会使该区段上的偏移量全部从另一端起算。"),
	})
	DetectionSplit = define(Rule{
		ID: "detection-split", Severity: Warning, Stage: Layout,
		Title: text.New("Each detection section is in one piece", "每个计轴区段连成一体"),
		Detail: text.New("Separate pieces usually mean a mistyped name, or one name used at two stations with no area. "+
			"Two that cross at a diamond are one piece once a section names the other in crosses.",
			"计轴区段不连通，通常是名称有误，或两个车站用了同一名称而未填联锁区。在菱形交叉处相交的两段，填写“交叉区段”后即视为一体。"),
	})
	DetectionSize = define(Rule{
		ID: "detection-size", Severity: Warning, Stage: Layout, Clause: "T/CAMET 04013.1 amendment 1, 4.1",
		Title: text.New("No detection section has too many track sections", "计轴区段内的轨道区段数不超限"),
		Detail: text.New("The limit is max_sections_per_detection in the profile; the standard's is 12.",
			"上限为工程约定中的“计轴区段内区段数上限”，标准规定为 12。"),
	})
	SamePlace = define(Rule{
		ID: "same-place", Severity: Warning, Stage: Layout,
		Title: text.New("No two objects of one kind stand at one point", "同类设备不在同一点"),
		Detail: text.New(
			"Two balises at one point, or two signals or buffer stops that also face one way, usually mean a copied row whose place was not changed.",
			"两个应答器位于同一点，或同方向的两架信号机、两个车挡位于同一点，通常是复制行之后未改位置。"),
	})
	ProfileDeparts = define(Rule{
		ID: "profile-departs", Severity: Notice, Stage: Balises, Clause: "T/CAMET 04011.1 5.3.2.3",
		Title: text.New("The profile follows the standard's text", "工程约定与标准条文一致"),
		Detail: text.New("Four profile values copy what is found in delivered data and depart from the standard. Choose them only to match a vendor.",
			"工程约定中有四个取值来自实际交付的数据，与标准条文不同，仅在需要与厂商保持一致时选用。"),
	})
)

// Rules on the interlocking table against the layout.
var (
	RoutePath = define(Rule{
		ID: "route-path", Severity: Error, Stage: Interlocking,
		Title: text.New("Each route runs from its entry signal to its exit signal", "每条进路都由始端信号机通至终端信号机"),
		Detail: text.New("The path must reach the exit signal in the direction that it governs, without looping. "+
			"A route with no exit signal must end at a buffer stop or the end of the track.",
			"径路应沿终端信号机的防护方向到达该信号机，且不得成环。没有终端信号机的进路应止于车挡或线路终点。"),
	})
	SignalDirection = define(Rule{
		ID: "signal-direction", Severity: Error, Stage: Interlocking,
		Title: text.New("Each signal faces the way that its routes run", "信号机的方向与其进路一致"),
		Detail: text.New("When every route of a signal would be right with the signal turned round, the slip is in its direction.",
			"若把信号机的方向反过来之后，它的各条进路都变得正确，则错在信号机的方向。"),
	})
	SignalPastCounter = define(Rule{
		ID: "signal-past-counter", Severity: Error, Stage: Interlocking, Clause: "T/CAMET 04010.3 5.6.2",
		Title: text.New("A signal just past an axle counter says whether it is inside its route", "紧靠计轴点内方的信号机注明是否位于进路内方"),
		Detail: text.New("This is for a signal of a route that is within 10 m of the boundary behind it, and nearer to that than to the one ahead. "+
			"With inside_route true it counts as standing at the boundary behind. With false, its routes start at the one ahead.",
			"适用于距外方计轴点不超过 10 m、且距其比距内方计轴点更近的进路始端或终端信号机。“位于进路内方”填“是”时视为立在外方计轴点处；填“否”时进路始于内方计轴点。"),
	})
	SignalFarFromCounter = define(Rule{
		ID: "signal-far-from-counter", Severity: Warning, Stage: Interlocking,
		Title: text.New("Routes start and end near their signals", "进路的始端、终端靠近其信号机"),
		Detail: text.New(
			"An authority reaches the first detection boundary beyond a red signal. The limit is max_signal_to_counter_m in the profile, 50 m by default.",
			"移动授权延伸到红灯信号机内方的第一个计轴点。上限可在工程约定中设置，默认为 50 m。"),
	})
	RouteAspect = define(Rule{
		ID: "route-aspect", Severity: Error, Stage: Interlocking, Clause: "T/CAMET 04011.1 table 5",
		Title: text.New("No train route shows a shunting or calling-on aspect", "列车进路不显示调车或引导信号"),
		Detail: text.New("Such a signal counts as red, but a train route would get a proceed telegram. Give the row its kind.",
			"此类显示应按红灯处理，而列车进路会生成允许报文。请填写该行的“进路性质”。"),
	})
	RouteSamePath = define(Rule{
		ID: "route-same-path", Severity: Warning, Stage: Interlocking,
		Title: text.New("No two ITC routes have one path", "没有径路相同的两条点式进路"),
		Detail: text.New("One of them is often a calling-on or shunt route, which must get no proceed telegram. Give its kind.",
			"其中一条往往是引导或调车进路，不应生成允许报文，请填写“进路性质”。"),
	})
	FlankSwitch = define(Rule{
		ID: "flank-switch", Severity: Warning, Stage: Interlocking,
		Title: text.New("A flank switch leads away from its route", "防护道岔开向背离进路的方向"),
		Detail: text.New("Set as the row has it, it must not lead onto the path or across it at a diamond, where its other position would not.",
			"防护道岔在表中所列位置时，不应把车引入该径路或在菱形交叉处与之相交（另一位置同样如此的除外）。"),
	})
	RouteSwitch = define(Rule{
		ID: "route-switch", Severity: Error, Stage: Interlocking,
		Title: text.New("A route lists the switches on its path, as they lie", "进路所列道岔及位置与径路一致"),
		Detail: text.New(
			"Every switch on the path is listed, facing or trailing. Any other is a flank switch [5], a driven one {7}, or half of a coupled pair.",
			"径路上的对向、顺向道岔均须列出。其他道岔应写成防护道岔 [5]、带动道岔 {7}，或与径路上的道岔写成双动。"),
	})
	RouteSection = define(Rule{
		ID: "route-section", Severity: Error, Stage: Interlocking,
		Title: text.New("A route lists the detection sections on its path", "进路所列区段与径路一致"),
		Detail: text.New("A route runs from the first detection boundary at or beyond its entry signal to the same kind of point for its exit signal.",
			"进路始于始端信号机处或其内方的第一个计轴点，止于终端信号机处或其内方的第一个计轴点。"),
	})
	SwitchConflict = define(Rule{
		ID: "switch-conflict", Severity: Error, Stage: Interlocking,
		Title: text.New("No route needs a switch in both positions", "进路不会同时要求道岔的两个位置"),
		Detail: text.New("This holds within a row, and between a route and each of its overlaps. Coupled, flank and driven switches count.",
			"同一行之内、进路与其各保护区段之间均不得矛盾，双动、防护和带动道岔都计算在内。"),
	})
	OverlapSignal = define(Rule{
		ID: "overlap-signal", Severity: Error, Stage: Interlocking,
		Title: text.New("A route's overlaps are those of its exit signal", "进路的保护区段属于其终端信号机"),
		Detail: text.New("An overlap lies beyond one signal, and serves only the routes that end there.",
			"保护区段位于某一信号机内方，只能用于以该信号机为终端的进路。"),
	})
	OverlapJoined = define(Rule{
		ID: "overlap-not-joined", Severity: Error, Stage: Interlocking,
		Title: text.New("Each overlap starts where its routes end", "保护区段与进路终点相接"),
		Detail: text.New("Its first section is the one beyond the first detection boundary at or beyond its signal.",
			"保护区段的第一个区段应紧接信号机处或其内方的第一个计轴点。"),
	})
	OverlapSwitch = define(Rule{
		ID: "overlap-switch", Severity: Error, Stage: Interlocking,
		Title: text.New("An overlap lists the switches on its path, as they lie", "保护区段所列道岔及位置与径路一致"),
		Detail: text.New("The path stops at length_m. A switch beyond that may be listed, as long as it is in the overlap's sections.",
			"径路止于保护区段的长度。超出该长度的道岔只要位于所列区段内，也可以列出。"),
	})
	OverlapSection = define(Rule{
		ID: "overlap-section", Severity: Error, Stage: Interlocking,
		Title:  text.New("An overlap's sections follow one another", "保护区段所列区段前后相接"),
		Detail: text.New("They must all lie on one path onward from the end of the route.", "所列区段应全部位于自进路终点向前的同一径路上。"),
	})
	OverlapLength = define(Rule{
		ID: "overlap-length", Severity: Error, Stage: Interlocking,
		Title: text.New("No overlap is longer than its sections", "保护区段的长度不超过所列区段"),
		Detail: text.New("Otherwise the authority would reach track that the interlocking does not prove clear.",
			"否则移动授权会延伸到联锁未检查空闲的轨道上。"),
	})
	OverlapBufferStop = define(Rule{
		ID: "overlap-buffer-stop", Severity: Error, Stage: Interlocking, Clause: "T/CAMET 04011.1 5.3.2.3 e",
		Title: text.New("No overlap lies beyond a buffer stop", "保护区段不在车挡之后"),
		Detail: text.New("An authority ends at the first buffer stop, so an overlap beyond it could never be reached.",
			"移动授权止于遇到的第一个车挡，其后的保护区段无法到达。"),
	})
	AspectGreen = define(Rule{
		ID: "aspect-green", Severity: Warning, Stage: Interlocking, Clause: "T/CAMET 04011.1 table 5",
		Title:  text.New("A route over a reverse switch does not show green", "经道岔反位的进路不显示绿灯"),
		Detail: text.New("Either the aspect or a switch position is probably wrong.", "显示或道岔位置很可能有一处错误。"),
	})
	RouteEquipment = define(Rule{
		ID: "route-equipment", Severity: Warning, Stage: Interlocking, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("A route and its overlap have few enough screen doors and emergency buttons", "进路及保护区段内的站台门、紧急关闭按钮数量不超限"),
		Detail: text.New("An authority message holds 10 of each. The limits are max_screen_doors and max_emergency_buttons in the profile.",
			"移动授权信息中两者各最多 10 个。上限可在工程约定中设置。"),
	})
	RouteMissing = define(Rule{
		ID: "path-without-route", Severity: Notice, Stage: Interlocking,
		Title:  text.New("A route covers each path between two signals", "两架信号机之间的径路均有进路覆盖"),
		Detail: text.New("Often this is meant. The routes command lists every path.", "这种情况往往是有意为之。可用 routes 命令列出全部径路。"),
	})
	OverlapUnused = define(Rule{
		ID: "overlap-unused", Severity: Notice, Stage: Interlocking,
		Title:  text.New("Each overlap is used by a route", "每个保护区段都被进路引用"),
		Detail: text.New("It may have been left out of a route's overlaps cell.", "可能是某条进路的保护区段栏漏填。"),
	})
)

// Rules on balises, and on what their telegrams can hold.
var (
	BaliseSignal = define(Rule{
		ID: "balise-signal", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 5.1.6",
		Title:  text.New("Primary and infill balises have a signal, and fixed ones have none", "主应答器和填充应答器填有信号机，固定应答器不填"),
		Detail: text.New("Either the kind or the signal is wrong.", "类型或信号机有一处错误。"),
	})
	BaliseAnnounces = define(Rule{
		ID: "balise-announces", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 3.1.3",
		Title: text.New("Only primary balises announce, and only the signals that their routes end at", "只有主应答器兼预告，且只预告其进路的终端信号机"),
		Detail: text.New("Other balises have no announced aspect. Each of announced_signals must end a train route from the balise's signal.",
			"其他应答器没有预告显示。“预告信号机”应是自该应答器的信号机出发的列车进路的终端。"),
	})
	BaliseExtra = define(Rule{
		ID: "balise-extra", Severity: Error, Stage: Balises,
		Title: text.New("Only primary balises are extra", "只有主应答器可以是附加主应答器"),
		Detail: text.New("An extra balise is a further primary balise of its signal. Either this or the kind is wrong.",
			"附加主应答器是信号机的另一个主应答器。此项或类型有一处错误。"),
	})
	BalisePacket = define(Rule{
		ID: "balise-packet", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 table 9",
		Title: text.New("Custom packets are for switchable balises", "自定义包只用于有源应答器"),
		Detail: text.New("A fixed balise sends packet 202 alone, and an unwired one only its default telegram.",
			"固定应答器只发送 202 子包，未接 LEU 的应答器只发送默认报文。"),
	})
	PrimaryTwice = define(Rule{
		ID: "primary-twice", Severity: Error, Stage: Balises,
		Title: text.New("A signal has at most one primary balise that is not extra", "每架信号机至多有一个非附加的主应答器"),
		Detail: text.New("Its infill balises measure from that one. An extra one measures from itself.",
			"填充应答器的各项距离自该主应答器起算；附加主应答器自其本身起算。"),
	})
	PrimaryPlace = define(Rule{
		ID: "primary-place", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 5.1.6",
		Title:  text.New("A primary balise stands in rear of its signal", "主应答器位于其信号机外方"),
		Detail: text.New("A train must read it before it passes the signal.", "列车应在越过信号机之前读到它。"),
	})
	PrimaryFacingSwitch = define(Rule{
		ID: "primary-facing-switch", Severity: Error, Stage: Balises,
		Title:  text.New("No facing switch lies between a primary balise and its routes", "主应答器与进路始端之间没有对向道岔"),
		Detail: text.New("The telegram could not tell which way the train goes there.", "否则报文无法说明列车在该处的走向。"),
	})
	PrimaryOtherSignal = define(Rule{
		ID: "primary-other-signal", Severity: Warning, Stage: Balises,
		Title: text.New("No other signal stands between a primary balise and its own", "主应答器与其信号机之间没有其他信号机"),
		Detail: text.New("Even the red telegram would let a train pass the nearer signal. Only signals that start ITC routes count.",
			"否则即使是红灯报文，也会允许列车越过较近的那架信号机。只考虑作为点式进路始端的信号机。"),
	})
	PrimaryMissing = define(Rule{
		ID: "primary-missing", Severity: Warning, Stage: Balises, Clause: "T/CAMET 04011.1 5.1.6",
		Title: text.New("Each signal with ITC routes has a primary balise", "有点式进路的信号机均设有主应答器"),
		Detail: text.New("Add the balise, or set itc to false on the signal's routes. A line with no primary balise at all is not checked.",
			"请补填应答器，或把该信号机各进路的“点式”填为“否”。全线都没有主应答器时不作此项检查。"),
	})
	InfillPrimary = define(Rule{
		ID: "infill-primary", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 5.3.2.3 e",
		Title:  text.New("An infill balise's signal has a primary balise", "填充应答器的信号机设有主应答器"),
		Detail: text.New("An infill balise's distances are measured from the primary balise.", "填充应答器的各项距离自主应答器起算。"),
	})
	InfillPlace = define(Rule{
		ID: "infill-place", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 5.1.6",
		Title:  text.New("An infill balise stands in rear of its primary balise", "填充应答器位于主应答器外方"),
		Detail: text.New("A train running toward the signal must meet the infill balise first.", "驶向信号机的列车应先经过填充应答器。"),
	})
	InfillFacingSwitch = define(Rule{
		ID: "infill-facing-switch", Severity: Warning, Stage: Balises,
		Title: text.New("No facing switch lies between an infill balise and its primary", "填充应答器与主应答器之间没有对向道岔"),
		Detail: text.New("A train that turns off there has read the authority of a signal that it will not meet.",
			"在该处转向的列车读到的是它不会经过的信号机的授权。"),
	})
	InfillBraking = define(Rule{
		ID: "infill-braking", Severity: Warning, Stage: Balises, Clause: "T/CAMET 04011.1 5.1.6",
		Title: text.New("An infill balise is at least a braking distance from its signal", "填充应答器距信号机不小于制动距离"),
		Detail: text.New(
			"The distance is v²/2a on level track, with service_deceleration_mps2 from the profile, "+
				"and the line's max_speed_kmh or else the highest speed limit on the way. It is not checked without them.",
			"制动距离按平坡 v²/2a 计算：减速度取工程约定中的常用制动减速度，速度取线路最高速度，未填时取沿途的最高限速。缺少这些值时不作检查。"),
	})
	TooManySwitches = define(Rule{
		ID: "too-many-switches", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 5.3.2.3 h",
		Title:  text.New("An authority passes at most 15 switches", "移动授权范围内的道岔不超过 15 组"),
		Detail: text.New("N_SWITCH has four bits. Split the route, or stop announcing.", "N_SWITCH 只有 4 位。请拆分进路，或取消兼预告。"),
	})
	TooFar = define(Rule{
		ID: "too-far", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 5.3.2.3 e",
		Title:  text.New("An authority is at most 160 km long", "移动授权不超过 160 km"),
		Detail: text.New("A length typed in centimetres is the usual cause.", "常见原因是把长度填成了厘米数。"),
	})
	TooManyBits = define(Rule{
		ID: "too-many-bits", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 table 1",
		Title: text.New("A telegram's packets take at most 772 bits", "报文的信息包不超过 772 位"),
		Detail: text.New("Packets 202 and 203 take 172 bits and 18 more for each switch; a custom packet takes 40 and its free bits.",
			"202 和 203 子包共 172 位，每组道岔另加 18 位；每个自定义包为 40 位加其内容的位数。"),
	})
	TooManyTelegrams = define(Rule{
		ID: "too-many-telegrams", Severity: Error, Stage: Balises, Clause: "T/CAMET 04011.1 table 1",
		Title: text.New("A balise has at most 251 counted telegrams", "应答器按顺序编号的报文不超过 251 条"),
		Detail: text.New("M_MCOUNT keeps 0 and 252 to 255 for other uses. With one number for all, a balise may have 4,096 telegrams; a line may have 200,000.",
			"M_MCOUNT 的 0 和 252 至 255 另有用途。报文计数器取固定值时，每个应答器最多 4096 条报文；全线最多 200000 条。"),
	})
	LEUOtherRoute = define(Rule{
		ID: "leu-other-route", Severity: Warning, Stage: Balises,
		Title: text.New("An LEU can tell an ITC route from a route that has no telegram", "LEU 能区分点式进路与没有报文的进路"),
		Detail: text.New("A train route with itc false clears the signal too. If the wired inputs look the same then, the LEU sends the ITC route's authority.",
			"非点式的列车进路同样会开放信号。若此时已接入的输入没有区别，LEU 就会发送点式进路的移动授权。"),
	})
	LEUCapacity = define(Rule{
		ID: "leu-capacity", Severity: Warning, Stage: Balises,
		Title: text.New("No LEU has more balises, and no balise more telegrams, than the profile allows", "LEU 的应答器数和应答器的报文数不超过工程约定"),
		Detail: text.New(
			"No standard sets these limits. Take max_balises_per_leu and max_telegrams_per_balise from the LEU's data sheet; until then they are not checked.",
			"标准未规定这两个上限，请按 LEU 的产品规格在工程约定中填写，未填时不作检查。"),
	})
)
