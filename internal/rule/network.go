package rule

import "cbtcdata/internal/text"

// Rules on what crosses the boundary between lines, run by check --with.
var (
	NetworkID = define(Rule{
		ID: "network-id", Severity: Error, Stage: Network, Clause: mapStandard,
		Title: text.New("Ids are unique across the joined lines", "各线路之间的编号不重复"),
		Detail: text.New(
			"A through train holds several maps and knows an object only by its id. "+
				"This covers lines, sections, switches, signals, buffer stops, turnback areas, flood gates, platform equipment and each kind of controller.",
			"跨线列车装有多条线路的电子地图，只凭编号识别对象。检查范围包括线路、轨道区段、道岔、信号机、车挡、折返区域、防淹门、站台设备和各类控制设备。"),
	})
	NetworkLink = define(Rule{
		ID: "network-link", Severity: Error, Stage: Network, Clause: mapStandard,
		Title: text.New("Every external link is returned by the other line", "跨线链接在两条线路中相互对应"),
		Detail: text.New("The two sections at a boundary name each other by id. A link that may lead to a connected line that was not given is left unchecked.",
			"分界处的两个区段应互相填写对方的编号。若链接可能通向未提供的相连线路，则不作检查。"),
	})
	NetworkDirection = define(Rule{
		ID: "network-direction", Severity: Warning, Stage: Network, Clause: mapStandard,
		Title: text.New("Up is the same way on both sides of a boundary", "线路分界两侧的上行方向一致"),
		Detail: text.New(
			"Where two up ends or two down ends meet, the map should mark a balloon boundary. "+
				"Each map is built from its own line alone, so it cannot. Move the boundary so that the joint lies within one line.",
			"两个上行端或两个下行端相接处应在电子地图中标为灯泡线边界，而每条线路的地图仅依据本线数据生成，无法标出。"+
				"请调整分界位置，使该接点位于一条线路之内。"),
	})
	NetworkConnected = define(Rule{
		ID: "network-connected", Severity: Error, Stage: Network, Clause: mapStandard,
		Title:  text.New("Joined lines list each other as connected", "相连的线路互相列入对方的相连线路"),
		Detail: text.New("connected_lines tells a train which other maps it needs.", "列车依据相连线路确定还需要哪些线路的电子地图。"),
	})
	NetworkUnlinked = define(Rule{
		ID: "network-unlinked", Severity: Warning, Stage: Network,
		Title: text.New("Lines that list each other have a link between them", "互列为相连线路的两线之间存在链接"),
		Detail: text.New(
			"With no external link, both maps show the end of the line at the boundary.", "未填写外线区段编号时，两条线路的电子地图都会把分界处标为线路终点。"),
	})
	NetworkHandover = define(Rule{
		ID: "network-handover", Severity: Error, Stage: Network, Clause: mapStandard,
		Title: text.New("Handovers name the controllers across the boundary", "移交设备与分界对侧的控制设备一致"),
		Detail: text.New(
			"An external controller is one of another line's own, by kind and id. "+
				"A boundary section hands over to the ZC across it, in that direction; an ATS handover, where given, does likewise.",
			"外线设备的类型和编号应与其他线路的某台本线设备一致。分界处的区段应按驶向对侧的方向移交给对侧的 ZC；若填写了移交 ATS，要求相同。"),
	})
	NetworkBalise = define(Rule{
		ID: "network-balise", Severity: Error, Stage: Network, Clause: "T/CAMET 04011.1 5.3.1",
		Title: text.New("A balise of another line has a connected owner and an id of its own", "外线应答器的所属线路与本线相连，且编号不冲突"),
		Detail: text.New(
			"NID_L and NID_BG together name one place. "+
				"Two files may list one balise only where it stands on their joint, and then must agree on its kind and edition.",
			"NID_L 与 NID_BG 共同确定唯一的位置。只有位于两线接点上的应答器才可在两个文件中同时列出，且类型和地图版本信息须一致。"),
	})
	NetworkEdition = define(Rule{
		ID: "network-edition", Severity: Warning, Stage: Network,
		Title: text.New("A balise of another line carries that line's edition", "外线应答器的地图版本信息与其所属线路一致"),
		Detail: text.New("Left blank, its edition is that of the line it stands on. A balise may have an edition of its own, so this may be intended.",
			"未填写时，应答器取所在线路的地图版本信息。应答器可以有单独的版本，因此不一致也可能是有意为之。"),
	})
)
