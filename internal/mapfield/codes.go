package mapfield

import (
	"strings"

	"cbtcdata/internal/text"
)

// Codes gives the name of a code in emap.json, or several parted by ", ", in both languages.
func Codes(names string) text.Text {
	zh := strings.Split(names, ", ")
	for i, name := range zh {
		if translated, ok := codes[name]; ok {
			zh[i] = translated
		}
	}
	return text.New(names, strings.Join(zh, "、"))
}

var codes = map[string]string{
	"up": "上行", "down": "下行", "none": "无", "unused": "未使用",
	"cbtc": "CBTC", "itc": "ITC", "ilc": "ILC", "zc": "ZC", "ci": "CI", "ats": "ATS", "dsu": "DSU",
	"turnback": "折返", "service": "运营", "both": "两者", "left": "左侧", "right": "右侧",
	"left_first": "先左后右同时关", "right_first": "先右后左同时关", "left_then_right": "左门关后开右门", "right_then_left": "右门关后开左门",

	"ordinary_up": "上行普通区段", "ordinary_down": "下行普通区段", "transfer_up": "上行转换轨", "transfer_down": "下行转换轨",
	"platform": "站台", "switch": "道岔", "buffer_stop_up": "上行车挡", "buffer_stop_down": "下行车挡",
	"end_of_line_up": "上行线路终点", "end_of_line_down": "下行线路终点", "balloon_up": "上行灯泡线边界", "balloon_down": "下行灯泡线边界",
	"ci_link": "联锁通信区段", "connecting_line": "联络线",

	"change_ends_up": "上行换端", "change_ends_down": "下行换端", "depart_up": "上行发车", "depart_down": "下行发车",
	"stop_up": "上行停车", "stop_down": "下行停车", "wheel_up": "上行轮径校正", "wheel_down": "下行轮径校正",
	"infill_up": "上行填充", "infill_down": "下行填充", "primary_up": "上行主应答器", "primary_down": "下行主应答器",
	"fixed": "其他固定应答器", "announces": "兼预告",

	"entry": "进站", "exit": "出站", "exit_and_switch_protection": "出站兼道岔防护", "switch_protection": "道岔防护", "block": "区间",
	"depot_entry": "进段", "depot_exit": "出段", "shed_exit": "出库", "shed_entry": "入库", "terminal": "终端", "shunt": "调车", "stop": "阻挡",
}
