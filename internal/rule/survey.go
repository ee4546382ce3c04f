package rule

import "cbtcdata/internal/text"

// Rules on a site survey.
var (
	SurveyPosition = define(Rule{
		ID: "survey-position", Severity: Error, Stage: Survey,
		Title: text.New("Each surveyed place lies where the line has it", "各实测点的位置与线路数据一致"),
		Detail: text.New(
			"A balise may be out by its accuracy, and any other object by the profile's survey_tolerance_m. A plausible wrong offset passes every "+
				"cross-check, and makes each distance that is measured from it or to it wrong. Mend the line, move the object, or measure again.",
			"应答器的偏差不得超过其安装精度，其他对象不得超过工程约定中的实测位置允许偏差。看似合理的错误偏移量能通过所有交叉检查，"+
				"却使以它为起点或终点的距离全部出错。请改正线路数据、调整设备位置或重新测量。"),
	})
	SurveyName = define(Rule{
		ID: "survey-name", Severity: Error, Stage: Survey,
		Title: text.New("Each name in a survey means one place of the line", "测量表中的每个名称都对应线路上唯一的位置"),
		Detail: text.New(
			"A survey names balises, signals, axle counters, switches and buffer stops. A counter with no name is written as the two sections "+
				"that meet there, A2/B1. Where a name is used twice, put the area or the kind in front: JZ:X01, signal X01.",
			"测量表可填写应答器、信号机、计轴点、道岔和车挡。没有名称的计轴点用两侧区段表示，如 A2/B1。"+
				"名称重复时，请在前面加上联锁区或类别，如 JZ:X01、信号机 X01。"),
	})
	SurveyValue = define(Rule{
		ID: "survey-value", Severity: Error, Stage: Survey,
		Title: text.New("Each measurement can be read, and held against the line", "每个实测值都能读取并与线路数据比对"),
		Detail: text.New(
			"A row gives a chainage of the object's own track, or another object and the distance from it along the track, with no sign. "+
				"A train must be able to run from one to the other without reversing.",
			"每行填写该对象所在线别的里程，或参照物及沿轨道量得的距离（不带正负号）。列车须能不经折返从参照物走行到该对象。"),
	})
	SurveyEmpty = define(Rule{
		ID: "survey-empty", Severity: Warning, Stage: Survey,
		Title: text.New("A survey has a measurement", "测量表中有实测值"),
		Detail: text.New("A row with no measurement is not surveyed, so a table with none confirms nothing.",
			"未填写实测值的行视为未测量，因此全部未填的表不能证实任何位置。"),
	})
	SurveyUnread = define(Rule{
		ID: "survey-unread", Severity: Notice, Stage: Survey,
		Title: text.New("Every sheet of a survey is read", "测量表的每个工作表都已读取"),
		Detail: text.New("A sheet is read if it has the headings name and either chainage, or from and distance_m.",
			"只读取表头含“名称”以及“实测里程”或“参照物”“实测距离”的工作表。"),
	})
)
