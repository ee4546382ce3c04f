package compile_test

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/linetest"
)

// chineseHeadings is written out, since the program's own writer would repeat a mistake of its reader.
const chineseHeadings = `
	id 编号  name 名称  kind 类型  edition 地图版本信息  map_version 地图版本号  connected_lines 相连线路  max_speed_kmh 线路最高速度
	control_level 最高控制级别  stop_window_m 停车窗  atp_door_window_m ATP开门窗  ato_door_window_m ATO开门窗
	reverse_distance_m 最大退行距离  reverse_speed_kmh 最大退行速度  balise_accuracy_m 应答器安装精度
	m_mcount 报文计数器  q_dir 验证方向  service_deceleration_mps2 常用制动减速度
	length_m 长度  up 上行相邻区段  down 下行相邻区段  detection 计轴区段  track 线别  start 起点里程  end 终点里程  running 正常运行方向
	operating_reversed 运营方向相反  zc 所属ZC  ci 所属CI  ats 所属ATS  handover_zc 移交ZC  handover_ats 移交ATS  uses 用途
	destination 目的地号  up_external_id 上行外线区段编号  down_external_id 下行外线区段编号  back 断前里程  ahead 断后里程
	toe 岔前区段  normal 定位区段  reverse 反位区段  telegram_id 报文编号  section 轨道区段  offset_m 偏移量  chainage 里程  direction 方向
	kinds 属性  signal 信号机  announces 兼预告  line 所属线路  accuracy_m 安装精度  from 始端信号机  to 终端信号机  switches 道岔
	sections 区段  overlaps 保护区段  data 数据  bits 位数  balise 应答器  station 车站名称  left_id 左侧站台编号  right_id 右侧站台编号
	doors 开门侧  dwell_up_s 上行停站时间  dwell_down_s 下行停站时间  door_sequence_up 上行开门顺序  door_sequence_down 下行开门顺序
	psd_left_id 左侧站台门编号  psd_right_id 右侧站台门编号  emergency_ids 紧急关闭按钮编号  from_m 起点偏移量  to_m 终点偏移量
	from_chainage 起点里程  to_chainage 终点里程  speed_kmh 限速值  permille 坡度值  vertical_radius_m 竖曲线半径  radius_m 曲线半径
	external 外线设备  dsu 所属DSU  map_check 地图校验信息  address_a1 A网地址1  address_b1 B网地址1  address_a2 A网地址2  address_b2 B网地址2
	mask_a A网掩码  mask_b B网掩码  gateway_a A网网关  gateway_b B网网关  check_address_a1 校验A网地址1  check_address_b1 校验B网地址1
	check_address_a2 校验A网地址2  check_address_b2 校验B网地址2  check_mask_a 校验A网掩码  check_mask_b 校验B网掩码
	check_gateway_a 校验A网网关  check_gateway_b 校验B网网关  sai_tsyn_ms SAI同步定时器  sai_tdelta SAI时间偏差  sai_seq_num SAI序号容差
	sai_ec_alarm_state SAI报警状态值  sai_ec_max_negative SAI最大负偏差次数  sai_max_errors SAI最大错误次数
	sai_max_update_errors SAI最大更新错误次数  masl_testab_ms MASL建链定时器  ale_tcon_ms ALE连接定时器  ale_tsn ALE序号检查`

// typedUnit is how the columns whose keys end in suffix are typed: own of their own unit make typed of this one.
type typedUnit struct {
	suffix, symbol string
	own, typed     int64
}

func TestEveryHeadingAndUnitGivesTheSameBits(t *testing.T) {
	for _, unit := range []typedUnit{
		{"_m", "m", 1, 1}, {"_m", "cm", 1, 100}, {"_m", "mm", 1, 1000}, {"_m", "km", 1000, 1},
		{"_kmh", "km/h", 1, 1}, {"_kmh", "m/s", 36, 10}, {"_kmh", "cm/s", 36, 1000},
		{"_s", "s", 1, 1}, {"_s", "ms", 1, 1000}, {"_s", "min", 60, 1}, {"_ms", "ms", 1, 1}, {"_ms", "s", 1000, 1},
		{"permille", "‰", 1, 1}, {"permille", "%", 10, 1}, {"_mps2", "m/s²", 1, 1}, {"_mps2", "cm/s²", 1, 100},
	} {
		t.Run(unit.suffix+" in "+unit.symbol, func(t *testing.T) { checkDistinct(t, "line.xlsx", distinctWorkbook(t, unit)) })
	}
}

func distinctWorkbook(t *testing.T, unit typedUnit) []byte {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	words, headings := strings.Fields(chineseHeadings), map[string]string{}
	for pair := range slices.Chunk(words, 2) {
		headings[pair[0]] = pair[1]
	}
	book := excelize.NewFile()
	for table, rows := range linetest.Parse(t, distinctJSON(t)).Tables {
		_, err := book.NewSheet(table)
		must(err)
		keys := linetest.Row{}
		for _, row := range rows {
			maps.Copy(keys, row)
		}
		for column, key := range slices.Sorted(maps.Keys(keys)) {
			cells := []string{headings[key]}
			for _, row := range rows {
				cells = append(cells, cellText(row[key]))
			}
			if strings.HasSuffix(key, unit.suffix) {
				unit.retype(cells)
			}
			for row, typed := range cells {
				name, err := excelize.CoordinatesToCellName(column+1, row+1)
				if table == "line" || table == "profile" {
					name, err = excelize.CoordinatesToCellName(row+1, column+1)
				}
				must(cmp.Or(err, book.SetCellDefault(table, name, typed)))
			}
		}
	}
	must(book.DeleteSheet("Sheet1"))
	file, err := book.WriteToBuffer()
	must(err)
	return file.Bytes()
}

// retype takes a column with its heading first.
func (u typedUnit) retype(cells []string) {
	cells[0] += "（" + u.symbol + "）"
	for i, own := range cells[1:] {
		if own != "" {
			cells[i+1] = decimal.RequireFromString(own).Mul(decimal.NewFromInt(u.typed)).Div(decimal.NewFromInt(u.own)).String()
		}
	}
}

func cellText(value json.RawMessage) string {
	return strings.NewReplacer(`"`, "", "[", "", "]", "").Replace(string(value))
}
