package rule

import "cbtcdata/internal/text"

// Rules on the rows of a line, whichever way the file is spelt.
var (
	MissingKey = define(Rule{
		ID: "missing-key", Severity: Error, Stage: Reading,
		Title: text.New("Every required value is given", "必填项均已填写"),
		Detail: text.New("Nothing is guessed. Some keys are required only with others, and the map's keys only when the line has map_version.",
			"工具不作任何猜测。有些项仅在与其他项同时使用时必填；电子地图的各项仅在线路填写了地图版本号时必填。"),
	})
	UnknownKey = define(Rule{
		ID: "unknown-key", Severity: Error, Stage: Reading,
		Title: text.New("Every table and key is one the format has", "没有格式之外的表或项"),
		Detail: text.New("A misspelt key would leave its value unread. Mend the spelling, or move the remark to note.",
			"项名拼错会使该项的值被漏读。请改正拼写，或把说明文字移到备注中。"),
	})
	DuplicateKey = define(Rule{
		ID: "duplicate-key", Severity: Error, Stage: Reading,
		Title: text.New("No table or key is given twice", "表和项没有重复出现"),
		Detail: text.New("With two values for one key there is no telling which is meant. Delete one.",
			"同一项有两个值时无法判断以哪个为准，请删去其一。"),
	})
	BadValue = define(Rule{
		ID: "bad-value", Severity: Error, Stage: Reading,
		Title: text.New("Every value is of its kind and within its range", "各值的类型和范围正确"),
		Detail: text.New("A value that does not fit is refused, never cut short or rounded into range.",
			"不合要求的值一律拒绝，不会被截断或改到范围之内。"),
	})
	DuplicateName = define(Rule{
		ID: "duplicate-name", Severity: Error, Stage: Reading,
		Title: text.New("Names are unique within their table and area", "同一表、同一联锁区内名称唯一"),
		Detail: text.New("Where stations share a name such as F1, give each row its area.",
			"不同车站使用相同名称（如 F1）时，请为每行填写联锁区。"),
	})
	DuplicateID = define(Rule{
		ID: "duplicate-id", Severity: Error, Stage: Reading, Clause: "T/CAMET 04011.1 5.3.1",
		Title: text.New("Ids are unique within their table", "同一表内编号唯一"),
		Detail: text.New("The train knows an object only by its id. Balise ids are unique per owning line, controller ids per kind.",
			"列车只凭编号识别对象。应答器编号在所属线路内唯一，控制设备编号在同类设备内唯一。"),
	})
	DuplicateSwitchNumber = define(Rule{
		ID: "duplicate-nid-switch", Severity: Error, Stage: Reading, Clause: "T/CAMET 04011.1 5.3.2.3 g",
		Title: text.New("No two switches share a NID_SWITCH", "道岔的 NID_SWITCH 唯一"),
		Detail: text.New("NID_SWITCH is telegram_id, or else the low 16 bits of id, so two different ids can collide. Give one of the switches its own telegram_id.",
			"NID_SWITCH 取报文编号，未填时取编号的低 16 位，因此不同的编号也可能冲突。请为其中一组道岔另填报文编号。"),
	})
	UnknownName = define(Rule{
		ID: "unknown-name", Severity: Error, Stage: Reading,
		Title: text.New("Every reference names something on the line", "引用的名称均存在"),
		Detail: text.New("The message suggests the nearest name. If several cells use the same missing name, the slip may be in the row that should define it.",
			"提示中会给出最接近的名称。若多个单元格引用同一个不存在的名称，错处可能在本应定义该名称的那一行。"),
	})
	AmbiguousName = define(Rule{
		ID: "ambiguous-name", Severity: Error, Stage: Reading,
		Title: text.New("Every reference names one thing only", "引用的名称没有歧义"),
		Detail: text.New("A bare name is looked up in the row's own area, and then on the whole line. Write area:name to choose among several.",
			"不带联锁区的名称先在本行的联锁区内查找，再在全线查找。有多个同名对象时请写成“联锁区:名称”。"),
	})
	PlaceOffSection = define(Rule{
		ID: "place-off-section", Severity: Error, Stage: Reading,
		Title: text.New("Every place and stretch lies on its section", "各位置和区间都在其轨道区段之内"),
		Detail: text.New("An offset counts up from the section's down end and cannot pass its length.",
			"偏移量自轨道区段的下行端起算，不能超过区段长度。"),
	})
	Chainage = define(Rule{
		ID: "chainage", Severity: Error, Stage: Reading,
		Title: text.New("Every chainage names exactly one point of its track", "每个里程都唯一对应线别上的一点"),
		Detail: text.New("A short chain leaves a gap of chainages that do not exist. A long chain repeats some: give the section or the offset beside such a chainage.",
			"短链范围内的里程不存在；长链范围内的里程出现两次，须同时填写轨道区段或偏移量。"),
	})
	ChainagePrefix = define(Rule{
		ID: "chainage-prefix", Severity: Error, Stage: Reading,
		Title: text.New("Every chainage has a prefix of its own track", "里程的冠号属于其所在的线别"),
		Detail: text.New("A track's prefixes are those that its ends and chain breaks are written with. ZDK on a track of YDK means that the track or the chainage is wrong.",
			"线别的冠号即其起止里程和断链所用的冠号。在冠号为 YDK 的线别上出现 ZDK，说明线别或里程有误。"),
	})
	PrefixChanges = define(Rule{
		ID: "prefix-changes", Severity: Warning, Stage: Layout,
		Title: text.New("A track's prefix changes only at a chain break", "线别的冠号只在断链处改变"),
		Detail: text.New("Two prefixes are two chainages. Without a break that says where they meet, the length between them is a guess.",
			"不同的冠号是不同的里程系统。没有断链说明两者如何衔接，其间的长度就不可靠。"),
	})
	ChainBreakOffTrack = define(Rule{
		ID: "chain-break-off-track", Severity: Warning, Stage: Layout,
		Title: text.New("Every chain break lies on its track", "每处断链都在其线别的范围之内"),
		Detail: text.New("A break outside the line changes nothing. If its chainage or track is mistyped, every distance over the real one is wrong by its length.",
			"线路范围之外的断链不起作用。若是里程或线别填错，跨越实际断链的距离都会相差一个断链长度。"),
	})
	DefaultFilled = define(Rule{
		ID: "default-filled", Severity: Notice, Stage: Reading,
		Title: text.New("The rows give the speed limit and the gradient everywhere", "限速表和坡度表覆盖全线"),
		Detail: text.New("The line's default_speed_kmh and default_permille fill what no row covers. See that the length is what you expect, since a lost row is filled too.",
			"线路的默认限速和默认坡度用于各行未覆盖之处。漏填的行也会被默认值填上，请核对所填的长度是否符合预期。"),
	})
	LengthAgainstChainage = define(Rule{
		ID: "length-chainage", Severity: Error, Stage: Layout,
		Title: text.New("Section lengths agree with their chainage", "区段长度与起止里程一致"),
		Detail: text.New("Length, start and end must agree to 1 cm once chain breaks are counted.",
			"计入断链后，长度与起点里程、终点里程之差不得超过 1 cm。"),
	})
	ChainageJoint = define(Rule{
		ID: "chainage-joint", Severity: Warning, Stage: Layout,
		Title: text.New("Chainage runs on across each joint of a track", "同一线别上相邻区段的里程连续"),
		Detail: text.New("Where one section ends and its neighbour starts at another chainage, one of the two is mistyped or a chain break is missing.",
			"相邻区段在分界处里程不同，说明其中一个里程有误，或漏填了断链。"),
	})
	MapRowUnused = define(Rule{
		ID: "map-row-unused", Severity: Notice, Stage: Reading,
		Title: text.New("Map rows on a line with no map can be shown", "未生成地图时，地图各表的行仍可用于文档"),
		Detail: text.New("Without map_version the map's tables are not checked. The documents show the rows that are whole, and leave out the others.",
			"未填写地图版本号时不检查电子地图各表。文档只显示完整的行，其余的行被略去。"),
	})
	BadWaiver = define(Rule{
		ID: "bad-waiver", Severity: Error, Stage: Reading,
		Title:  text.New("Waivers name a rule that is a warning", "豁免项均针对警告类规则"),
		Detail: text.New("An error cannot be waived, and a notice need not be.", "错误不能豁免，提示无须豁免。"),
	})
	UnusedWaiver = define(Rule{
		ID: "unused-waiver", Severity: Notice, Stage: Reading,
		Title: text.New("Every waiver is still needed", "没有多余的豁免项"),
		Detail: text.New("A waiver left behind would hide the warning if it came back. Delete it.",
			"遗留的豁免项会掩盖日后再次出现的警告，请删除。"),
	})
)
