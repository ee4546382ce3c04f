package rule

import "cbtcdata/internal/text"

const mapStandard = "T/CAMET 04010.3"

// Rules on the data that goes into the onboard map. The errors apply only to a line with map_version.
var (
	MapFieldSize = define(Rule{
		ID: "map-field-size", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Every value fits its field in the map", "各值均在电子地图字段的取值范围内"),
		Detail: text.New(
			"The map's fields are narrower than the line format's: a line id or a window in cm has one byte. "+
				"A value that does not fit is refused, never cut short.",
			"电子地图的字段比线路文件的取值范围窄，如线路编号和以厘米计的停车窗只占 1 字节。超出范围的值一律拒绝，不会被截断。"),
	})
	MapListSize = define(Rule{
		ID: "map-list-size", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Every list and table fits its slots in the map", "各列表和数据表均未超出电子地图的容量"),
		Detail: text.New(
			"A section holds 16 balises, 32 stretches of each kind, two stop points each way and one platform. "+
				"Split a section that needs more. A map has at least one section, balise and signal.",
			"每个轨道区段最多容纳 16 个应答器、每类 32 个分段、每个方向 2 个停车点和 1 个站台，超出时请拆分区段。"+
				"电子地图至少应有一个轨道区段、一个应答器和一架信号机。"),
	})
	MapGap = define(Rule{
		ID: "map-gap", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Speed limits and gradients cover all the track", "限速和坡度覆盖全部轨道"),
		Detail: text.New("The train brakes by both, so neither is assumed. Level track needs a row with 0.",
			"列车依据限速和坡度计算制动曲线，因此工具不作任何假定。平坡也须填写坡度值为 0 的一行。"),
	})
	MapOverlap = define(Rule{
		ID: "map-overlap", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Stretches of one table do not overlap", "同一表内的分段互不重叠"),
		Detail: text.New("The map has one speed limit, gradient, curve, tunnel and neutral zone at each point. Cut the rows so that they only meet.",
			"在电子地图中，每一点只能属于一个限速、坡度、曲线、隧道或无电区分段。请调整各行的范围，使其首尾相接。"),
	})
	MapStationName = define(Rule{
		ID: "map-station-name", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Station names fit 12 bytes of GB 18030", "车站名称按 GB 18030 编码不超过 12 字节"),
		Detail: text.New("A Chinese character takes two bytes, a rare one four. Give a shorter name.",
			"常用汉字占 2 字节，生僻字占 4 字节。请使用简称。"),
	})
	MapScreenDoor = define(Rule{
		ID: "map-screen-door", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Screen doors are on a side where doors open", "站台门位于开门侧"),
		Detail: text.New("One of the two cells has left and right confused. Both are as seen in the section's running direction.",
			"开门侧与站台门编号中有一处左右颠倒。左右均按区段的正常运行方向确定。"),
	})
	MapDoorSequence = define(Rule{
		ID: "map-door-sequence", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Door sequences are given exactly where both sides open", "双侧开门的站台填写了开门顺序，单侧的未填"),
		Detail: text.New("A platform with doors on both sides needs a sequence for each direction. The map has no place for one otherwise.",
			"双侧开门的站台须分别填写上行和下行的开门顺序；单侧开门的站台不得填写。"),
	})
	MapStopKind = define(Rule{
		ID: "map-stop-kind", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("A section's stop points in one direction are of one kind", "同一区段同一方向的停车点类型一致"),
		Detail: text.New("The map has one kind for each direction, and allows no reference stop point beside a service one.",
			"电子地图中每个方向只有一个停车点属性，且运营停车点不能与参考停车点并存。"),
	})
	MapStopPlace = define(Rule{
		ID: "map-stop-place", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Stop points are on a platform or in a turnback area", "停车点位于站台或折返区域内"),
		Detail: text.New(
			"A stop point is the centre of the first passenger door. The area must be for stopping or changing ends. Only a reference one may be elsewhere.",
			"停车点是第一个客室车门中心的位置。所在的折返区域须用于停车或换端；只有参考停车点可以设在其他位置。"),
	})
	MapTurnbackStop = define(Rule{
		ID: "map-turnback-stop", Severity: Error, Stage: Map, Clause: mapStandard + " 5.3.11",
		Title: text.New("Every area for changing ends has a stop point", "换端的折返区域均设有停车点"),
		Detail: text.New(
			"A train must stop before it changes ends. The area needs a service or turnback stop point for the direction in which trains enter it.",
			"列车须停稳后才能换端。该区域应按列车驶入的方向设置运营停车点或折返停车点。"),
	})
	MapPlatformStop = define(Rule{
		ID: "map-platform-stop", Severity: Warning, Stage: Map,
		Title: text.New("Every platform has a stop point", "每个站台均设有停车点"),
		Detail: text.New(
			"With no stop point a train cannot stop in place, and its doors are not released. A reference one does not count. To waive this, name the section.",
			"没有停车点时，列车无法停准，也得不到开门允许。参考停车点不计在内。豁免时对象填写站台所在的区段。"),
	})
	MapNoHandover = define(Rule{
		ID: "map-no-handover", Severity: Warning, Stage: Map,
		Title: text.New("Where two ZCs meet, each side hands over to the other", "两个 ZC 的分界两侧均设有移交"),
		Detail: text.New(
			"A train learns from handover_zc which ZC to call next. Each section at the boundary names the ZC across it, with the direction that reaches it.",
			"列车依据移交ZC确定下一个要通信的 ZC。分界处的两个区段均应填写对侧的 ZC 及驶向它的方向。"),
	})
	MapBalloonGradient = define(Rule{
		ID: "map-balloon-gradient", Severity: Error, Stage: Map, Clause: mapStandard + " 5.3.15.2",
		Title: text.New("A gradient of no length stands only at a down balloon boundary", "长度为 0 的坡段只用于下行灯泡线边界"),
		Detail: text.New(
			"Where two down ends meet, no stretch ends at the change of gradient, so a row with to_m 0 gives its vertical radius. One row serves both sides.",
			"两个下行端相接处没有止于该变坡点的坡段，因此用终点偏移量为 0 的一行填写竖曲线半径。只需在其中一侧填写。"),
	})
	HeightMisclosure = define(Rule{
		ID: "height-misclosure", Severity: Warning, Stage: Map,
		Title: text.New("Two ways between the same two points climb the same height", "两点之间不同径路的高差一致"),
		Detail: text.New(
			"Round a loop the gradients must add up to within the profile's max_height_misclosure_m. "+
				"If they do not, a gradient, its sign or its extent is wrong.",
			"沿闭合环累计各坡段的高差，闭合差不应超过工程约定的上限；否则说明某个坡段的坡度值、正负号或范围有误。"),
	})
	MapSafetyStack = define(Rule{
		ID: "map-safety-stack", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Each kind of ZC, CI, ATS and DSU present has its safety stack", "线路上的 ZC、CI、ATS、DSU 每类均有安全协议栈"),
		Detail: text.New("Without the parameters a train cannot open a safe connection to the controller.",
			"缺少协议栈参数时，列车无法与该类设备建立安全连接。"),
	})
	MapController = define(Rule{
		ID: "map-controller", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("Every reference to a controller is to one of the right kind", "引用的控制设备类型正确"),
		Detail: text.New(
			"The map holds only the id, which the train looks up in the table of that kind. "+
				"An external controller has no record, so it may be named only for handover.",
			"电子地图中只写入编号，列车按相应类型的数据表查找。外线设备没有记录，不能作为区段的所属设备。"),
	})
	MapExternalLink = define(Rule{
		ID: "map-external-link", Severity: Error, Stage: Map, Clause: mapStandard,
		Title: text.New("External links leave the line, at ends with no other link", "外线区段编号只用于没有本线相邻区段的一端"),
		Detail: text.New("Each end of a section has one link field. Name a section of this line in up or down, and one of another line by its id.",
			"区段的每一端只有一个链接字段。本线区段填在相邻区段中，其他线路的区段填写其编号。"),
	})
	MapRepeated = define(Rule{
		ID: "map-repeated", Severity: Error, Stage: Map,
		Title: text.New("Nothing is listed twice for the map", "电子地图数据中没有重复项"),
		Detail: text.New("A repeated safety stack, stop point, handover or connected line usually stands where another was meant.",
			"安全协议栈、停车点、移交设备或相连线路重复出现，通常是误填了本应不同的内容。"),
	})
	MapUnusedValue = define(Rule{
		ID: "map-unused-value", Severity: Warning, Stage: Map,
		Title: text.New("Each controller's values have a field in its record", "控制设备的各项取值在其记录中均有对应字段"),
		Detail: text.New("Only a ZC has a DSU, only a ZC, CI or ATS a check word, and only a DSU a network for checking. Elsewhere the value is not written.",
			"只有 ZC 有所属 DSU，只有 ZC、CI、ATS 有地图校验信息，只有 DSU 有校验网络；填在其他设备上不会写入电子地图。"),
	})
	TurnbackPieces = define(Rule{
		ID: "turnback-pieces", Severity: Warning, Stage: Map,
		Title: text.New("The sections of a turnback area are joined", "折返区域的各区段彼此相连"),
		Detail: text.New("The map lists them going up, which the layout can tell only of sections that meet. Separate pieces stay in the order typed.",
			"电子地图按上行方向排列各区段，而只有相连的区段才能由站场布置确定先后；不相连的部分保持填写顺序。"),
	})
	WheelCalibration = define(Rule{
		ID: "wheel-calibration", Severity: Warning, Stage: Map, Clause: "T/CAMET 04013.1 amendment 1, 5.4",
		Title: text.New("Wheel-calibration balises are in pairs, suitably spaced", "轮径校正应答器成对设置且间距合适"),
		Detail: text.New(
			"The train measures its wheels between two balises for its direction. The clause asks for 20 to 60 m; "+
				"the profile's wheel_spacing_min_m and wheel_spacing_max_m change that.",
			"列车利用同方向的两个应答器校正轮径。该条款要求间距为 20～60 m，可通过工程约定的轮径校正最小间距和最大间距调整。"),
	})
	TurnbackAccuracy = define(Rule{
		ID: "turnback-accuracy", Severity: Warning, Stage: Map, Clause: "T/CAMET 04013.1 amendment 1, 5.2",
		Title: text.New("Stopping balises in turnback areas are accurate enough", "折返区域内精确停车应答器的安装精度满足要求"),
		Detail: text.New("The clause asks for 2 cm; the profile's turnback_accuracy_m changes that.",
			"该条款要求安装精度为 2 cm，可通过工程约定的折返区应答器精度调整。"),
	})
	StoppingBalise = define(Rule{
		ID: "stopping-balise", Severity: Warning, Stage: Map,
		Title: text.New("Every service stop point has a stopping balise", "每个运营停车点均有精确停车应答器"),
		Detail: text.New(
			"A balise counts if it has stop_up or stop_down for the direction and is in rear of the point: on its section, or within 300 m and not on another platform. "+
				"The 300 m has no source.",
			"应答器须具有该方向的精确停车用途，且位于停车点之前：在同一区段上，或相距 300 m 以内且不在其他站台上。300 m 这一数值没有标准依据。"),
	})
	StopWindow = define(Rule{
		ID: "stop-window", Severity: Warning, Stage: Map, Clause: "T/CAMET 04018.2",
		Title: text.New("The stop window is narrow enough", "停车窗未超过上限"),
		Detail: text.New(
			"In a wide window the train's doors may not line up with the screen doors. The standard's 0.5 m is changed by the profile's max_stop_window_m.",
			"停车窗过大时，车门可能与站台门对不准。标准取值为 0.5 m，可通过工程约定的停车窗上限调整。"),
	})
)
