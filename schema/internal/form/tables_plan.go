package form

import "cbtcdata/internal/text"

func planTable(key, zh, helpEn, helpZh string, aliases ...string) Table {
	return Table{Key: key, Zh: zh, Aliases: aliases, Layout: PlanLayout, Help: text.New(helpEn, helpZh)}
}

// sectionDefaults are the map's keys of sections. None is needed in any one row, since another may give it.
func sectionDefaults() []*Column {
	defaults := SectionMapColumns()
	for _, c := range defaults {
		c.Need = Optional
	}
	return defaults
}

// Tracks is the table of a plan's tracks.
var Tracks = declare(planTable("tracks", "线别",
	"Each main track, siding and crossover of a plan. Its map keys are the default for its sections.",
	"信号平面图中的各条正线、侧线和渡线。电子地图各项为该线别上各区段的默认值。"), columns(
	name().alias("线别", "线别名称"),
	column("start", "起点里程", Chainage).required().alias("起始里程").help("Chainage of the down end; it may be the larger.", "下行端的里程，可以大于终点里程。"),
	column("end", "终点里程", Chainage).required().alias("终止里程", "结束里程").help("Chainage of the up end.", "上行端的里程。"),
	length("length_m", "长度").alias("实际长度").help(
		"The true length, where the chainage is only a projection on another track. Places on it are then scaled.",
		"里程只是在其他线别上的投影时，填写实际长度，线上各位置按比例换算。"),
	reference("up", "上行相邻线别", "tracks").help(
		"The track that carries on at the up end, and names this one back. Blank where it ends, or a switch holds it.",
		"在上行端与本线别首尾相接的线别，对方也应填写本线别。线路尽头或接于岔尖时不填。"),
	reference("down", "下行相邻线别", "tracks").help("The track that carries on at the down end, likewise.", "在下行端相接的线别，填法同上行。"),
), sectionDefaults())

// AxleCounters is the table of a plan's axle counters.
var AxleCounters = declare(planTable("axle_counters", "计轴点",
	"The boundaries of a plan's detection sections. One at a switch tip parts the toe from both legs.",
	"计轴区段的分界点。位于岔尖的计轴点把岔前与两个岔后分开。", "计轴"), columns(
	name(), track(),
	column("chainage", "里程", Chainage).required().alias("公里标").help("It may be that of a track's end.", "可以位于线别的端点。"),
))

// tip is where a plan puts a switch.
func tip() []*Column {
	list := columns(
		track(),
		column("chainage", "岔尖里程", Chainage).required().alias("里程", "公里标").help("The chainage of the tip.", "岔尖的里程。"),
		direction("facing", "对向方向").required().help("The direction along the track in which a train meets it facing.", "列车沿该线别运行时，对向通过该道岔的方向。"),
		reference("branch", "侧股线别", "tracks").required().alias("侧股").help("The track that has an end at the tip.", "一端接于岔尖的线别。"),
		choice("branch_end", "侧股连接端", option("up", "上行端", "上行"), option("down", "下行端", "下行")).help(
			"The branch's end at the tip. Default: down when facing up, else up.", "侧股接于岔尖的一端。不填时，对向方向为上行则取下行端，否则取上行端。"),
		column("normal_to_branch", "定位开向侧股", Bool).byDefault("false").help("Lying normal, it leads to the branch.", "道岔定位时开通侧股。"),
	)
	for _, c := range list {
		c.onlyIn(PlanLayout)
	}
	return list
}

// DetectionSections is the table that names what a plan's counters enclose.
var DetectionSections = declare(planTable("detection_sections", "计轴区段",
	"Names what counters and track ends enclose. Two rows with one name join two pieces, as at a diamond. Its map keys take the place of the track's.",
	"为计轴点和线路尽头围成的范围命名。同名的两行把两片并为一个计轴区段，如菱形交叉。电子地图各项优先于线别上的值。"), columns(
	column("name", "名称", Name).required().alias("计轴区段").help("As the interlocking table lists it.", "与联锁表中的区段名称一致。"),
	track(),
	column("chainage", "里程", Chainage).required().alias("公里标", "区段内里程").help(
		"Of any point inside it; at a diamond, of the crossing.", "区段内任意一点的里程；菱形交叉处填交叉点的里程。"),
), sectionDefaults())

// SectionIDs is the table that numbers the sections cut from a plan.
var SectionIDs = declare(planTable("section_ids", "区段编号",
	"The map's ids of the sections that are cut from a plan. check prints the missing rows, ready to paste.",
	"由平面图切分出的各轨道区段在电子地图中的编号。check 会列出缺少的行，可直接粘贴。"), columns(
	column("name", "名称", Name).required().help("The section's name, as check prints it.", "轨道区段的名称，以 check 列出的为准。"),
	id32("id", "编号").required().help("32-bit id, unique on the line.", "32 位编号，全线唯一。"),
))
