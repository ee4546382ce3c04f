package frame

// Clock is the ATS's heartbeat, in local time, table 18.
type Clock struct{ Year, Month, Day, Hour, Minute, Second uint8 }

var (
	year, month, day = numbers{least: 11, most: 99}, numbers{least: 1, most: 12}, numbers{least: 1, most: 31}
	hour, sixty      = numbers{most: 23}, numbers{most: 59}
)

// Type is clock.
func (*Clock) Type() Type { return ats | 0x0201 }

func (m *Clock) fields(c *coder) {
	number(c, &m.Year, "year", "年", &year)
	number(c, &m.Month, "month", "月", &month)
	number(c, &m.Day, "day", "日", &day)
	number(c, &m.Hour, "hour", "时", &hour)
	number(c, &m.Minute, "minute", "分", &sixty)
	number(c, &m.Second, "second", "秒", &sixty)
}

// ATOCommand is the ATS's plan for a train, table 19.
type ATOCommand struct {
	Service, Line           uint16
	NextZC, NextCI, NextATS uint32
	UnitLine, Unit          uint16
	OriginLine, Trip        uint16
	DestinationLine         uint16
	Destination             Label
	Direction               Direction
	SkipPlatform            uint32
	ArrivalPlatform         uint32 // the next one on the way
	StopPlatform            uint32 // the next one to stop at
	DwellS                  uint16
	Skip                    Flag
	Regulation              uint16
	Hold                    Flag
	HoldPlatform            uint32
	Turnback                Code
	Depot                   Flag
	DoorPolicy              Code
	Spare                   uint32
}

var (
	commandedUnit = numbers{least: 1, most: 999, hasDefault: true, unknown: NoNumber}
	commandedTrip = numbers{least: 1, most: 9999, hasDefault: true}
	dwell         = numbers{least: 1, most: NoNumber - 1, hasDefault: true, unknown: NoNumber, unit: "s"}
	turnback      = meanings{{value: Default}, {0x33, "none", "不折返"}, {0x55, "before", "站前折返"}, {0xCC, "manned", "有人站后折返"}, {0xAA, "unmanned", "无人自动折返"}}
)

// Type is ato_command.
func (*ATOCommand) Type() Type { return ats | 0x0203 }

func (m *ATOCommand) fields(c *coder) {
	number(c, &m.Service, "service", "服务号/表号", &shortOrDefault)
	number(c, &m.Line, "line", "线路编号", &anyNumber)
	number(c, &m.NextZC, "next_zc", "下一ZC ID", &zcID)
	number(c, &m.NextCI, "next_ci", "下一CI ID", &ciID)
	number(c, &m.NextATS, "next_ats", "下一ATS ID", &atsID)
	number(c, &m.UnitLine, "unit_line", "车组所属线路号", &shortOrDefault)
	number(c, &m.Unit, "unit", "车组号", &commandedUnit)
	number(c, &m.OriginLine, "origin_line", "源线路号", &shortOrDefault)
	number(c, &m.Trip, "trip", "车次号", &commandedTrip)
	number(c, &m.DestinationLine, "destination_line", "目的地线路号", &shortOrDefault)
	c.label(&m.Destination, "destination", "目的地号")
	code(c, &m.Direction, "direction", "计划运行方向", &directionOrDefault)
	number(c, &m.SkipPlatform, "skip_platform", "跳停站台ID", &platformID)
	number(c, &m.ArrivalPlatform, "arrival_platform", "到站站台ID", &platformID)
	number(c, &m.StopPlatform, "stop_platform", "下一停车站台ID", &platformID)
	number(c, &m.DwellS, "dwell_s", "站停时间", &dwell)
	code(c, &m.Skip, "skip", "下一站跳停命令", &flagOrDefault)
	number(c, &m.Regulation, "regulation", "区间运行调整命令", &shortOrDefault)
	code(c, &m.Hold, "hold", "扣车命令", &flagOrDefault)
	number(c, &m.HoldPlatform, "hold_platform", "扣车站台ID", &platformID)
	code(c, &m.Turnback, "turnback", "折返命令", &turnback)
	code(c, &m.Depot, "depot", "回段指示", &flagOrDefault)
	code(c, &m.DoorPolicy, "door_policy", "门控策略", &policy)
	number(c, &m.Spare, "spare", "预留", &spare)
}

// ATOStatus is a train's account of its plan, table 22.
type ATOStatus struct {
	Service, Line    uint16
	UnitLine, Unit   uint16
	OriginLine, Trip uint16
	DestinationLine  uint16
	Destination      Label
	Driver           uint16
	ATOMode          Code
	Regulation       uint16
	Skip, Hold       Flag
	StopPlatform     uint32
	SkipPlatform     uint32
	HoldPlatform     uint32
	DwellS           uint16
	DoorPolicy       Code
	Spare            uint32
}

var (
	reportedUnit  = numbers{most: 999, hasDefault: true, unknown: NoNumber}
	reportedTrip  = numbers{most: 9999, hasDefault: true, unknown: NoNumber}
	reportedDwell = numbers{most: NoNumber - 1, hasDefault: true, unknown: NoNumber, unit: "s"}
	driver        = numbers{least: 1, most: NoNumber - 1, hasDefault: true, unknown: NoNumber}
	atoMode       = meanings{{3, "am", "AM"}, {0, "off", "未建立"}, {value: Default}}
)

// Type is ato_status.
func (*ATOStatus) Type() Type { return ats | 0x0202 }

func (m *ATOStatus) fields(c *coder) {
	number(c, &m.Service, "service", "服务号/表号", &shortOrDefault)
	number(c, &m.Line, "line", "线路编号", &shortOrDefault)
	number(c, &m.UnitLine, "unit_line", "车组所属线路号", &shortOrDefault)
	number(c, &m.Unit, "unit", "车组号", &reportedUnit)
	number(c, &m.OriginLine, "origin_line", "源线路号", &shortOrDefault)
	number(c, &m.Trip, "trip", "车次号", &reportedTrip)
	number(c, &m.DestinationLine, "destination_line", "目的地线路号", &shortOrDefault)
	c.label(&m.Destination, "destination", "目的地号")
	number(c, &m.Driver, "driver", "司机号", &driver)
	code(c, &m.ATOMode, "ato_mode", "ATO工作模式", &atoMode)
	number(c, &m.Regulation, "regulation", "区间运行调整命令", &shortOrDefault)
	code(c, &m.Skip, "skip", "跳停状态", &flagOrDefault)
	code(c, &m.Hold, "hold", "扣车状态", &flagOrDefault)
	number(c, &m.StopPlatform, "stop_platform", "下一停车站台ID", &platformID)
	number(c, &m.SkipPlatform, "skip_platform", "跳停站台ID", &platformID)
	number(c, &m.HoldPlatform, "hold_platform", "扣车站台ID", &platformID)
	number(c, &m.DwellS, "dwell_s", "站停时间", &reportedDwell)
	code(c, &m.DoorPolicy, "door_policy", "门控策略", &policy)
	number(c, &m.Spare, "spare", "预留", &spare)
}

// Train is a train's report to the ATS, table 23.
type Train struct {
	Line      uint16
	Located   Flag
	Direction Direction // as in a Position
	Active    Flag
	Wheels    Code
	Envelope
	Mode, Level          Code
	Complete             Flag
	Braking              Code // the reverse of a Flag
	ChangingEnds         Flag
	SpeedCmS             uint16
	Doors                Code
	Stopped              Standstill
	Guarantee            Flag
	UnmannedTurnback     Code
	Preselected          Code
	BrakeReason          uint8
	TriggerSpeedCmS      uint16
	AdvisedSpeedCmS      uint16
	Protection, Obstacle Place // of the authority in use
	Switches             []Switch
	Cars                 uint8
	Spare                uint32
}

var (
	trainDoors  = meanings{{0xAA, "closed", "关闭"}, {0x55, "open", "打开"}, {0xFF, "bypassed", "旁路"}}
	unmanned    = meanings{{0, "none", "未折返"}, {0x55, "entering", "折入"}, {0xAA, "leaving", "折出"}, {value: Default}}
	preselected = meanings{{1, "cbtc_am", "CBTC-AM"}, {2, "cbtc_cm", "CBTC-CM"}, {3, "itc_am", "ITC-AM"}, {4, "itc_cm", "ITC-CM"}, {5, "ilc_rm", "ILC-RM"}}
	targetSpeed = numbers{most: NoNumber - 1, hasDefault: true, unknown: NoNumber, unit: "cm/s"}
	cars        = numbers{least: 1, most: 20}
)

// Type is train.
func (*Train) Type() Type { return ats | 0x0204 }

func (m *Train) fields(c *coder) {
	number(c, &m.Line, "line", "线路编号", &anyNumber)
	code(c, &m.Located, "located", "列车定位状态", &flag)
	code(c, &m.Direction, "direction", "运行方向", &directionOrDefault)
	code(c, &m.Active, "active", "激活端", &flag)
	code(c, &m.Wheels, "wheels", "车轮转向", &wheels)
	unlocated := m.Envelope.fields(c, m.Direction)
	code(c, &m.Mode, "mode", "驾驶模式", &modeOrDefault)
	code(c, &m.Level, "level", "运行控制级别", &levelOrDefault)
	code(c, &m.Complete, "complete", "列车完整性", &flag)
	code(c, &m.Braking, "braking", "紧急制动状态", &braking)
	code(c, &m.ChangingEnds, "changing_ends", "列车AR状态", &flag)
	number(c, &m.SpeedCmS, "speed_cms", "列车速度", &speed)
	code(c, &m.Doors, "doors", "车门状态", &trainDoors)
	code(c, &m.Stopped, "stopped", "列车停稳状态", &standstill)
	code(c, &m.Guarantee, "guarantee", "停车保证状态", &flagOrDefault)
	if unlocated && (m.Guarantee == Yes || m.Guarantee == No) {
		c.fault(Defaults, "guarantee", uint32(m.Guarantee))
	}
	code(c, &m.UnmannedTurnback, "unmanned_turnback", "无人折返状态", &unmanned)
	code(c, &m.Preselected, "preselected", "预选模式", &preselected)
	number(c, &m.BrakeReason, "brake_reason", "紧急制动原因", &anyNumber)
	number(c, &m.TriggerSpeedCmS, "trigger_speed_cms", "当前紧急制动触发速度", &targetSpeed)
	number(c, &m.AdvisedSpeedCmS, "advised_speed_cms", "当前推荐速度", &targetSpeed)
	c.place(&m.Protection, "protection", "安全防护点", orDefault)
	c.place(&m.Obstacle, "obstacle", "障碍点", orDefault)
	list(c, &m.Switches, "switches", "道岔", counts{2, 0, 20}, (*Switch).fields)
	number(c, &m.Cars, "cars", "列车编组", &cars)
	number(c, &m.Spare, "spare", "预留", &spare)
}

// Alarms is the faults of a train's equipment, table 25.
type Alarms struct {
	// Faults is for the ATO, BTM, display, radar, link to train management, speed sensor, accelerometer and ATP, then the project's own.
	Faults []Flag
	Boards []byte
}

// Type is alarms.
func (*Alarms) Type() Type { return ats | 0x0206 }

func (m *Alarms) fields(c *coder) {
	list(c, &m.Faults, "faults", "故障报警", counts{1, 8, 20}, func(faulty *Flag, c *coder) { code(c, faulty, "", "", &flagOrDefault) })
	c.bytes(&m.Boards, "boards", "板卡信息", 6)
}
