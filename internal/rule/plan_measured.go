package rule

import "cbtcdata/internal/text"

// PlanMeasured is the verifier's check on the cutting of a plan.
var PlanMeasured = define(Rule{
	ID: "plan-measured", Severity: Error, Stage: Layout,
	Title: text.New("The sections cut from a plan measure back to it", "由平面图划分的区段可反算回平面图"),
	Detail: text.New(
		"The compiler and the verifier work from the same sections. So the verifier walks each track, and compares its length, its tips and counters, "+
			"its detection sections and each object's chainage with the plan. A difference is a fault of the tool: please report it.",
		"编译和校验使用同一套区段，因此校验程序沿每条线别走行，把长度、岔尖、计轴点、计轴区段和各设备的里程与平面图逐一比对。"+
			"出现差异属于工具缺陷，请予反馈。"),
})
