package rule

import "cbtcdata/internal/text"

// Rules on a line that is given as a signalling plan.
var (
	TwoLayouts = define(Rule{
		ID: "two-layouts", Severity: Error, Stage: Reading,
		Title: text.New("The track is given as sections or as a plan, not both", "线路只按轨道区段或平面图中的一种方式填写"),
		Detail: text.New("A plan has tracks, axle_counters and detection_sections, and its sections are cut from them. convert --sections writes those out.",
			"平面图方式填写线别、计轴点和计轴区段，轨道区段由工具切分。可用 convert --sections 写出切分结果。"),
	})
	SwitchTip = define(Rule{
		ID: "switch-tip", Severity: Error, Stage: Layout,
		Title: text.New("Each tip lies on a track that runs through it, and holds one free end of its branch", "每个岔尖都位于贯通的线别上，并连接侧股的一个空闲端"),
		Detail: text.New("Two tips cannot share a point, nor two switches an end. The end is the branch's down end for a switch that faces up, unless branch_end says otherwise.",
			"两个岔尖不能重合，两组道岔不能连接同一个线别端点。对向方向为上行时连接侧股的下行端，除非另填侧股连接端。"),
	})
	SwitchFacing = define(Rule{
		ID: "switch-facing", Severity: Error, Stage: Layout,
		Title: text.New("Each switch faces as its routes need", "各道岔的对向方向与经过它的进路相符"),
		Detail: text.New("The plan and the interlocking table disagree, and would agree with this one switch turned round. Check it against the signalling plan.",
			"平面图与联锁表不符，而把这一组道岔调转方向后两者即相符。请对照信号平面图核对。"),
	})
	BranchLoose = define(Rule{
		ID: "branch-loose", Severity: Error, Stage: Layout,
		Title: text.New("Every branch is held by a switch", "每条侧线和渡线都有道岔连接"),
		Detail: text.New("A track joins the others through a switch that has it as its branch, or through up and down. One that stands alone needs a route or a balise of its own.",
			"线别通过以其为侧股的道岔，或通过相邻线别与其他线别相连。独立的线别应有自己的进路或应答器。"),
	})
	DetectionName = define(Rule{
		ID: "detection-name", Severity: Error, Stage: Layout,
		Title: text.New("What counters enclose has one name", "计轴点围成的每个范围只有一个名称"),
		Detail: text.New("Two names with no counter between them mean that a counter is missing, or that a chainage is wrong.",
			"两个名称之间没有计轴点，说明漏填了计轴点，或某个里程有误。"),
	})
	DetectionUnnamed = define(Rule{
		ID: "detection-unnamed", Severity: Notice, Stage: Layout,
		Title: text.New("The plan names every detection section", "各计轴区段均已命名"),
		Detail: text.New("A piece with no row in detection_sections is named after its switches or its ends. The interlocking table may use that name.",
			"未在“计轴区段”表中命名的范围，按其中的道岔或两端的名称命名，联锁表可以使用该名称。"),
	})
	TrackLength = define(Rule{
		ID: "track-length", Severity: Warning, Stage: Layout,
		Title: text.New("A track's true length is near that of its chainage", "线别的实际长度与其里程范围相近"),
		Detail: text.New("length_m scales every place on the track. More than three times the chainage's length, or less than a third, is likely a slip.",
			"长度用于换算线上的每个位置。超过里程范围的三倍或不足其三分之一时，很可能是填写错误。"),
	})
	SectionIDUnused = define(Rule{
		ID: "section-id-unused", Severity: Notice, Stage: Reading,
		Title: text.New("Every row of section_ids names a section", "区段编号表的每一行都对应一个轨道区段"),
		Detail: text.New("A new counter or switch cuts a section in two, and its name goes. Keep the row to retire the id, or give the row the name of one of the halves.",
			"新增计轴点或道岔会把一个区段一分为二，原名称随之消失。保留该行可使其编号不再被使用，也可把该行改为其中一段的名称。"),
	})
)
