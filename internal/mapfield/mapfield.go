// Package mapfield names the fields of the onboard map for people, so that
// findings and decode use the same words.
package mapfield

import (
	"strings"

	"cbtcdata/internal/text"
)

// Label names a field by the last key of its path in emap.json, such as "speeds[1].speed_kmh".
func Label(path string) text.Text {
	key := path[strings.LastIndexByte(path, '.')+1:]
	key, _, _ = strings.Cut(key, "[")
	if label, ok := labels[key]; ok {
		return text.New(label[0], label[1])
	}
	return text.Same(key)
}

var labels = map[string][2]string{
	"id":                      {"id", "编号"},
	"line":                    {"line", "线路编号"},
	"version":                 {"map version", "地图版本号"},
	"connected_lines":         {"connected lines", "相连线路"},
	"max_speed_kmh":           {"top speed", "线路最高速度"},
	"control_level":           {"control level", "最高控制级别"},
	"stop_window_cm":          {"stop window", "停车窗"},
	"atp_door_window_cm":      {"ATP door window", "ATP开门窗"},
	"ato_door_window_cm":      {"ATO door window", "ATO开门窗"},
	"reverse_distance_cm":     {"reverse distance", "最大退行距离"},
	"reverse_speed_kmh":       {"reverse speed", "最大退行速度"},
	"zc":                      {"ZC", "所属ZC"},
	"ci":                      {"CI", "所属CI"},
	"ats":                     {"ATS", "所属ATS"},
	"dsu":                     {"DSU", "所属DSU"},
	"handover_zc":             {"handover ZCs", "移交ZC"},
	"handover_ats":            {"handover ATSs", "移交ATS"},
	"operating_up":            {"operating up direction", "运营上行方向"},
	"length_cm":               {"length", "长度"},
	"offset_cm":               {"offset", "偏移量"},
	"properties":              {"properties", "属性"},
	"up_link":                 {"up link", "上行相邻区段"},
	"down_link":               {"down link", "下行相邻区段"},
	"up_reverse":              {"reverse leg at the up end", "上行端反位区段"},
	"down_reverse":            {"reverse leg at the down end", "下行端反位区段"},
	"up_switch":               {"switch at the up end", "上行端道岔"},
	"down_switch":             {"switch at the down end", "下行端道岔"},
	"balises":                 {"balises", "应答器"},
	"destination":             {"destination", "目的地号"},
	"stops_up_cm":             {"up stop points", "上行停车点"},
	"stops_down_cm":           {"down stop points", "下行停车点"},
	"stop_kind_up":            {"up stop kind", "上行停车点类型"},
	"stop_kind_down":          {"down stop kind", "下行停车点类型"},
	"reference_stops_up_cm":   {"up reference stop points", "上行参考停车点"},
	"reference_stops_down_cm": {"down reference stop points", "下行参考停车点"},
	"platform":                {"platform", "站台"},
	"left_id":                 {"left platform", "左侧站台编号"},
	"right_id":                {"right platform", "右侧站台编号"},
	"station":                 {"station name", "车站名称"},
	"dwell_up_s":              {"up dwell time", "上行停站时间"},
	"dwell_down_s":            {"down dwell time", "下行停站时间"},
	"doors":                   {"door side", "开门侧"},
	"door_sequence_up":        {"up door sequence", "上行开门顺序"},
	"door_sequence_down":      {"down door sequence", "下行开门顺序"},
	"psd_left_id":             {"left screen door", "左侧站台门编号"},
	"psd_right_id":            {"right screen door", "右侧站台门编号"},
	"emergency_ids":           {"emergency buttons", "紧急关闭按钮编号"},
	"air_shafts_cm":           {"air shafts", "风井"},
	"flood_gates":             {"flood gates", "防淹门"},
	"speeds":                  {"speed limits", "限速"},
	"speed_kmh":               {"speed limit", "限速值"},
	"gradients":               {"gradients", "坡度"},
	"permille":                {"gradient", "坡度值"},
	"vertical_radius_cm":      {"vertical radius", "竖曲线半径"},
	"curves":                  {"curves", "曲线"},
	"radius_cm":               {"curve radius", "曲线半径"},
	"tunnels":                 {"tunnels", "隧道"},
	"tunnel":                  {"tunnel flag", "隧道标志"},
	"neutral_zones":           {"neutral zones", "无电区"},
	"sections":                {"sections", "区段"},
	"section":                 {"section", "所在区段"},
	"accuracy_cm":             {"accuracy", "安装精度"},
	"signal":                  {"signal", "信号机"},
	"edition":                 {"edition", "地图版本信息"},
	"direction":               {"direction", "方向"},
	"overlap":                 {"overlap flag", "保护区段标志"},
	"network":                 {"network", "网络"},
	"check_network":           {"network for checking", "校验网络"},
	"address_a1":              {"address A1", "A网地址1"},
	"address_b1":              {"address B1", "B网地址1"},
	"address_a2":              {"address A2", "A网地址2"},
	"address_b2":              {"address B2", "B网地址2"},
	"mask_a":                  {"mask A", "A网掩码"},
	"mask_b":                  {"mask B", "B网掩码"},
	"gateway_a":               {"gateway A", "A网网关"},
	"gateway_b":               {"gateway B", "B网网关"},
	"check_word":              {"check word", "地图校验信息"},
	"kind":                    {"kind", "类型"},
}
