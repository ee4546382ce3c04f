package rule

import (
	"slices"

	"cbtcdata/internal/text"
)

// Rules on a recording by itself.
var (
	RecordingDamaged = define(Rule{
		ID: "recording-damaged", Severity: Warning, Stage: Recordings,
		Title: text.New("The recording is whole", "通信记录完整"),
		Detail: text.New("A cut file is read as far as it goes. Frames in lost packets or in lines with damaged hex were not checked.",
			"被截断的文件读到截断处为止。丢失的数据包和十六进制数据有损坏的行中的帧未作检查。"),
	})
	FrameLength = define(Rule{
		ID: "frame-length", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 1, 2, 4",
		Title: text.New("A frame is at most 1000 bytes, and its lengths add up", "帧长不超过 1000 字节，且各长度字段与实际相符"),
		Detail: text.New("The lengths of the frame, of each message and of an authority must be exact, or the receiver drops the frame.",
			"帧、各信息包及 MA 信息的长度须准确，否则接收方将丢弃该帧。"),
	})
	FrameVersion = define(Rule{
		ID: "frame-version", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 1, 15, 29",
		Title: text.New("The protocol version is 20, or the project's own", "协议版本号为 20 或工程约定的值"),
		Detail: text.New("Another version may have other layouts, so its messages are not read. If the layouts are the same, state the number as the profile's frame_version.",
			"其他版本的报文格式可能不同，因此不解析其信息包。若格式相同，请在工程约定的 frame_version 中填写该版本号。"),
	})
	FrameType = define(Rule{
		ID: "frame-type", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 3, 17, 31",
		Title:  text.New("Each message is of a known type, and comes from the right side", "各信息包的类型已定义，且发送方正确"),
		Detail: text.New("Projects may add types of their own. Such a message is not checked.", "工程可以自行增加信息包类型，这类信息包不作检查。"),
	})
	FrameValue = define(Rule{
		ID: "frame-value", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 5.4.1, 6.3.2.1",
		Title: text.New("Each value is legal", "各字段取值合法"),
		Detail: text.New("A frame with a value that the standard does not list is dropped. Reserved bytes that are not zero, or a cycle to a CI outside 200–1000 ms, only warn.",
			"含非法取值的帧会被接收方丢弃。预留字节不为零，或列车对 CI 的通信周期不在 200–1000 ms 内，仅给出警告。"),
	})
	FrameDefaults = define(Rule{
		ID: "frame-defaults", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 10, 23",
		Title: text.New("Values that belong together are default together", "相关联的字段同时取默认值"),
		Detail: text.New("A train that is not located sends no direction, envelope or stop guarantee. A place has both its section and its offset, or neither.",
			"未定位的列车，其运行方向、安全包络和停车保证均应为默认值。位置的区段和偏移量须同时有效或同时为默认值。"),
	})
)

// Rules on a recording against the line.
var (
	FrameController = define(Rule{
		ID: "frame-controller", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 1, 15, 29",
		Title: text.New("The wayside's id is a controller of the interface's kind", "地面设备 ID 是该接口类型的控制设备"),
		Detail: text.New("Trains find their controllers in the map. In a capture, an address or port that is not the controller's is a warning.",
			"列车根据电子地图查找控制设备。抓包文件中的地址或端口不属于该设备时给出警告。"),
	})
	FrameCheckWord = define(Rule{
		ID: "frame-check-word", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 1, 15, 29",
		Title: text.New("Each frame has its controller's check word", "各帧的数据版本校验信息与该控制设备的一致"),
		Detail: text.New("The word comes from a map given with the recording, or else from the controller's map_check. With neither, both sides need only agree.",
			"校验信息取自与通信记录一同提供的电子地图，其次取自控制设备的“地图校验信息”（map_check）。二者都没有时，只要求车地双方一致。"),
	})
	FrameSection = define(Rule{
		ID: "frame-section", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 5.4.1",
		Title: text.New("Each place is on a section of the line", "各位置所在的轨道区段存在"),
		Detail: text.New("A place that a train or an authority reaches across the line's boundary is another line's, and is not checked.",
			"列车或 MA 越过线路边界后的位置属于其他线路，不作检查。"),
	})
	FrameOffset = define(Rule{
		ID: "frame-offset", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 5.4.1",
		Title:  text.New("Each offset is within its section", "各偏移量不超过区段长度"),
		Detail: text.New("The sender takes the section to be longer than the line does.", "发送方数据中的区段长度大于线路数据中的长度。"),
	})
	FrameEnvelope = define(Rule{
		ID: "frame-envelope", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 10, figure 5",
		Title: text.New("A train's four places lie in order along the track", "列车安全包络的四个位置沿线路依次排列"),
		Detail: text.New("One way leads from min_rear, in the train's operating direction, through max_rear and min_front to max_front.",
			"从最小安全后端沿运行方向，应能依次到达最大安全后端、最小安全前端和最大安全前端。"),
	})
	FrameTrainLength = define(Rule{
		ID: "frame-train-length", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04011.2 figure 5",
		Title: text.New("A train's length fits its envelope", "列车长度与安全包络相符"),
		Detail: text.New("Where it fits only off a certain section, the train's map gives that section another length.",
			"若仅在某一区段上不相符，说明车载电子地图中该区段的长度与线路数据不同。"),
	})
	FrameArea = define(Rule{
		ID: "frame-area", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04011.2 table 10, 6.1.3.3",
		Title: text.New("A train reports to the ZC and ATS of the track that it is on", "列车向所在区域的 ZC 和 ATS 报告位置"),
		Detail: text.New("Some section under the train belongs to the controller, or hands over to it.",
			"列车所在的区段中，应有属于该设备或向该设备移交的区段。"),
	})
	FrameControllingZC = define(Rule{
		ID: "frame-controlling-zc", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 10",
		Title:  text.New("The ZC that a train obeys is a ZC", "受控 ZC ID 是已定义的 ZC"),
		Detail: text.New("List a neighbouring line's ZC among the controllers, as external.", "邻线的 ZC 须作为外线设备列入控制设备表。"),
	})
	FrameSignalAhead = define(Rule{
		ID: "frame-signal-ahead", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 10, 33",
		Title: text.New("A train names the first signal ahead of it", "列车报告的是前方第一架同向信号机"),
		Detail: text.New("It may name none if the track's end, or a switch that its authority does not list, comes first. Otherwise its map has another place or id for it.",
			"先遇到线路尽头或 MA 中未列出的道岔时，可以发送默认值。否则说明车载电子地图中该信号机的位置或 ID 与线路数据不同。"),
	})
	FrameStopPoint = define(Rule{
		ID: "frame-stop-point", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04011.2 table 10; 04010.3 5.3.10",
		Title: text.New("A train that is stopped in place is at rest at a stop point", "报告停准停稳的列车静止于停车点"),
		Detail: text.New("A stop point is where the first passenger door stands, so this is checked only when the profile has front_to_door_m.",
			"停车点是第一个客室车门中心的位置，因此仅在工程约定填写了 front_to_door_m 时检查。"),
	})
	FrameSpeed = define(Rule{
		ID: "frame-speed", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04010.3 5.3.15",
		Title:  text.New("A train keeps to the limits and restrictions under it", "列车速度不超过所在位置的固定限速和临时限速"),
		Detail: text.New("A train that runs faster may have a higher limit in its map.", "列车超速运行，说明其电子地图中的限速可能偏高。"),
	})
	FrameAuthorityPath = define(Rule{
		ID: "frame-authority-path", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("An authority leads from its start to its end", "MA 能从起点到达安全防护点"),
		Detail: text.New("Each switch whose tip it passes, facing or trailing, is listed and lies for it.",
			"MA 经过岔尖的每组道岔（对向或顺向）均须列出，且位置与径路一致。"),
	})
	FrameAuthoritySwitches = define(Rule{
		ID: "frame-authority-switches", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title:  text.New("An authority lists only its own switches, in order", "MA 只按顺序列出其范围内的道岔"),
		Detail: text.New("A switch whose tip is at either end of the authority may be listed or not.", "岔尖恰在 MA 起点或终点的道岔，可列可不列。"),
	})
	FrameAuthorityStart = define(Rule{
		ID: "frame-authority-start", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("An authority starts at the train's rear", "MA 起点位于列车最小安全后端"),
		Detail: text.New("It may start behind the reported min_rear by at most the train's rollback distance.",
			"起点可以在最小安全后端之后，但不得超过列车报告的退行距离。"),
	})
	FrameAuthorityObstacle = define(Rule{
		ID: "frame-authority-obstacle", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("An authority's obstacle is where an overlap begins", "MA 的障碍点是保护区段的起点"),
		Detail: text.New("With an overlap it is on the path, at the end of a route that has one. Otherwise it is default.",
			"保护区段有效时，障碍点须在 MA 范围内，且位于设有保护区段的进路终点；否则须为默认值。"),
	})
	FrameAuthorityEnd = define(Rule{
		ID: "frame-authority-end", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4; 04012.1 table 242",
		Title: text.New("An authority ends where the line allows", "MA 终点不超出线路数据允许的范围"),
		Detail: text.New("It passes a signal at stop only into an overlap. Running beyond the route's declared overlaps, or beyond a buffer stop, is a warning.",
			"MA 只有进入保护区段时才可越过禁止信号。超出进路规定的保护区段或越过车挡时给出警告。"),
	})
	FrameAuthorityRoute = define(Rule{
		ID: "frame-authority-route", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04012.1 table 242",
		Title:  text.New("Beyond each signal, an authority follows a route", "MA 越过信号机后沿联锁表中的进路延伸"),
		Detail: text.New("The wayside set a route that the interlocking table does not have.", "地面设备给出了联锁表中没有的进路。"),
	})
	FrameAuthorityDoors = define(Rule{
		ID: "frame-authority-doors", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("An authority lists the screen doors on its path", "MA 列出其范围内的站台门"),
		Detail: text.New("An unknown id is an error. Doors that are missing or off the path are a warning; those of a platform that is only partly covered are optional.",
			"ID 不存在为错误；漏列或多列为警告。MA 只覆盖部分站台区段时，其站台门可列可不列。"),
	})
	FrameAuthorityButtons = define(Rule{
		ID: "frame-authority-buttons", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("An authority lists the emergency buttons on its path", "MA 列出其范围内的紧急关闭按钮"),
		Detail: text.New("An unknown id is an error. Buttons that are missing or off the path are a warning; those of a platform that is only partly covered are optional.",
			"ID 不存在为错误；漏列或多列为警告。MA 只覆盖部分站台区段时，其按钮可列可不列。"),
	})
	FrameRestriction = define(Rule{
		ID: "frame-restriction", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("Temporary restrictions lie along the authority", "临时限速位于 MA 范围内"),
		Detail: text.New("Each runs the authority's way. They come in its order, and do not overlap.",
			"各临时限速的方向须与 MA 一致，按 MA 方向排列且互不重叠。"),
	})
	FrameNextZC = define(Rule{
		ID: "frame-next-zc", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4; 04012.1 table 242",
		Title: text.New("An authority names the next ZC when it reaches a boundary", "MA 到达 ZC 边界时给出下一 ZC"),
		Detail: text.New("Short of a boundary between ZCs, and at the end of the line, it names none.",
			"未到达 ZC 边界或位于线路尽头时，下一 ZC ID 应为默认值。"),
	})
	FramePurpose = define(Rule{
		ID: "frame-purpose", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04011.2 table 4",
		Title: text.New("An authority ends where its purpose says", "MA 终点与运行目的地属性相符"),
		Detail: text.New("One for a turnback ends in a turnback area, and one for the depot on or beyond a transfer track.",
			"折返 MA 应终止于折返区域，回段 MA 应终止于转换轨或其以远。"),
	})
	FrameATSLine = define(Rule{
		ID: "frame-ats-line", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 19, 22, 23",
		Title: text.New("ATS messages name this line or a connected one", "ATS 接口中的线路编号是本线或相连线路"),
		Detail: text.New("Check the line's id and connected_lines, and that the recording is of this line.",
			"请核对线路编号和相连线路，并确认通信记录属于本线。"),
	})
	FrameATSPlatform = define(Rule{
		ID: "frame-ats-platform", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 19, annex A",
		Title: text.New("ATS messages name the line's platforms", "ATS 接口中的站台 ID 与线路数据一致"),
		Detail: text.New("The arrival platform is the one to skip if there is one, and else the one to stop at. One that the train cannot reach next is a warning.",
			"有跳停时，到站站台应为跳停站台，否则应为下一停车站台。到站站台不是列车前方第一个站台时给出警告。"),
	})
	FrameATSNext = define(Rule{
		ID: "frame-ats-next", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 19",
		Title:  text.New("The next ZC, CI and ATS are controllers of those kinds", "下一 ZC、CI、ATS 是相应类型的控制设备"),
		Detail: text.New("One that does not border the controller under the train's front is a warning.", "该设备与列车前端所在区域的设备不相邻时给出警告。"),
	})
	FrameATSDestination = define(Rule{
		ID: "frame-ats-destination", Severity: Warning, Stage: Recordings, Clause: "T/CAMET 04011.2 table 19",
		Title:  text.New("A destination on this line is some section's", "本线的目的地号属于某个轨道区段"),
		Detail: text.New("A train finds its destination in the map by this code.", "列车根据目的地号在电子地图中查找目的地。"),
	})
	FrameATSDoors = define(Rule{
		ID: "frame-ats-doors", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 19",
		Title:  text.New("A door policy is given only for a platform with doors on both sides", "门控策略仅用于双侧开门的站台"),
		Detail: text.New("At a platform with doors on one side, the policy is default.", "单侧开门的站台，门控策略应为默认值。"),
	})
	FrameCISection = define(Rule{
		ID: "frame-ci-section", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 7.3.2.2.2, table 33",
		Title: text.New("A train names to a CI the linked section that it is on", "列车向 CI 报告的是其所在的联锁通信区段"),
		Detail: text.New("The section has the use ci_link, belongs to that CI, and is under max_front.",
			"该区段须具有 ci_link 用途、属于该 CI，且是最大安全前端所在的区段。"),
	})
	FrameCIDoors = define(Rule{
		ID: "frame-ci-doors", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 table 33",
		Title:  text.New("Train and CI name the screen doors of the section's platform", "列车与 CI 交互的站台门属于该区段的站台"),
		Detail: text.New("They may come in either order, and door_count counts them.", "两侧站台门的顺序不限，PSD 数量须与之相符。"),
	})
	FrameCIDoorCode = define(Rule{
		ID: "frame-ci-door-code", Severity: Error, Stage: Recordings, Clause: "T/CAMET 04011.2 tables 33, 34; 04010.3 5.3.10",
		Title: text.New("The door code names the train's stop point and length", "开门码与停车点和列车编组相符"),
		Detail: text.New("It is given exactly when a door is told to open. Of two stop points, number 1 is the farther.",
			"当且仅当有开门命令时发送开门码。有两个停车点时，较远的一个是停车点 1。"),
	})
)

// The parts of those rules that rest on a reading or a tolerance of ours. They have their rule's id, and are not listed apart.
var (
	FrameValueWarning            = asWarning(FrameValue)
	FrameControllerWarning       = asWarning(FrameController)
	FrameAuthorityEndWarning     = asWarning(FrameAuthorityEnd)
	FrameAuthorityDoorsWarning   = asWarning(FrameAuthorityDoors)
	FrameAuthorityButtonsWarning = asWarning(FrameAuthorityButtons)
	FrameATSPlatformWarning      = asWarning(FrameATSPlatform)
	FrameATSNextWarning          = asWarning(FrameATSNext)
)

var alsoWarn []*Rule

func asWarning(r *Rule) *Rule {
	alsoWarn = append(alsoWarn, r)
	part := *r
	part.Severity = Warning
	return &part
}

// CanWarn reports whether the rule, or a part of it, gives warnings, which a waiver may accept.
func (r *Rule) CanWarn() bool { return r.Severity == Warning || slices.Contains(alsoWarn, r) }
