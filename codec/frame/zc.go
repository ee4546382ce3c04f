package frame

// Authority is the movement authority that a ZC sends, table 4.
type Authority struct {
	NextZC           uint32
	Direction        Direction // at Start
	GuaranteeRequest Flag
	GuaranteeSeq     uint32
	Start            Place
	Protection       Place // the end, never to be passed
	Obstacle         Place // where the overlap begins
	Overlap          Flag
	Switches         []Switch
	ScreenDoors      []ScreenDoor
	Buttons          []Button
	TurnbackButton   Flag
	Restrictions     []Restriction
	ZCDelayMs        uint16
	Brake            Flag
	Purpose          Purpose
	Signal           uint32 // the one that the train named
	Aspect           Aspect
}

var (
	purpose       = meanings{{0x55, "through", "通过"}, {0xAA, "turnback", "折返"}, {0xCC, "depot", "回段"}, {value: Default}}
	screenDoor    = meanings{{0xAA, "closed", "关闭且锁闭"}, {0x55, "open", "打开"}, {0xCC, "bypassed", "互锁解除"}}
	zcDelay       = numbers{most: 10000, unit: "ms"}
	restrictedKmh = numbers{most: 254, hasDefault: true, unknown: Default, unit: "km/h"}
)

// Type is authority.
func (*Authority) Type() Type { return zc | 0x0201 }

func (m *Authority) fields(c *coder) {
	number(c, &m.NextZC, "next_zc", "下一ZC ID", &zcID)
	rest := c.openLength()
	code(c, &m.Direction, "direction", "MA方向", &direction)
	code(c, &m.GuaranteeRequest, "guarantee_request", "停车保证请求", &flag)
	number(c, &m.GuaranteeSeq, "guarantee_seq", "停车保证请求序列号", &countOrDefault)
	c.place(&m.Start, "start", "MA起点位置", required)
	c.place(&m.Protection, "protection", "安全防护点位置", required)
	c.place(&m.Obstacle, "obstacle", "障碍点", orDefault)
	code(c, &m.Overlap, "overlap", "保护区段有效性", &flagOrDefault)
	list(c, &m.Switches, "switches", "道岔", counts{2, 0, 20}, (*Switch).fields)
	list(c, &m.ScreenDoors, "screen_doors", "站台门", counts{2, 0, 10}, (*ScreenDoor).fields)
	list(c, &m.Buttons, "buttons", "紧急关闭按钮", counts{2, 0, 10}, (*Button).fields)
	code(c, &m.TurnbackButton, "turnback_button", "无人折返按钮状态", &flag)
	list(c, &m.Restrictions, "restrictions", "临时限速", counts{2, 0, 10}, (*Restriction).fields)
	number(c, &m.ZCDelayMs, "zc_delay_ms", "ZC-ZC通信延迟", &zcDelay)
	code(c, &m.Brake, "brake", "紧急制动命令", &flag)
	code(c, &m.Purpose, "purpose", "运行目的地属性", &purpose)
	number(c, &m.Signal, "signal", "信号机ID", &signalID)
	code(c, &m.Aspect, "aspect", "信号机状态", &aspect)
	c.closeLength(rest)
}

// Switch is a switch within an authority.
type Switch struct {
	ID       uint32
	Position Lie
}

func (s *Switch) fields(c *coder) {
	number(c, &s.ID, "id", "道岔ID", &switchID)
	code(c, &s.Position, "position", "道岔状态", &lie)
}

// ScreenDoor is the doors of one platform side within an authority.
type ScreenDoor struct {
	ID    uint32
	State Code
}

func (d *ScreenDoor) fields(c *coder) {
	number(c, &d.ID, "id", "PSD ID", &doorID)
	code(c, &d.State, "state", "PSD状态", &screenDoor)
}

// Button is an emergency button within an authority.
type Button struct {
	ID      uint32
	Pressed Flag
}

func (b *Button) fields(c *coder) {
	number(c, &b.ID, "id", "ESB ID", &buttonID)
	code(c, &b.Pressed, "pressed", "是否按下", &flag)
}

// Restriction is a temporary speed restriction.
type Restriction struct {
	Start, End Place
	SpeedKmh   uint8
}

func (r *Restriction) fields(c *coder) {
	c.place(&r.Start, "start", "始端位置", required)
	c.place(&r.End, "end", "终端位置", required)
	c.reserved(1)
	number(c, &r.SpeedKmh, "speed_kmh", "临时限速值", &restrictedKmh)
}

// Envelope is where a train may be, figure 5. From rear to front the order is MinRear, MaxRear, MinFront, MaxFront.
type Envelope struct{ MaxFront, MinFront, MaxRear, MinRear Place }

func (e *Envelope) fields(c *coder, direction Direction) (unlocated bool) {
	faults := len(c.faults)
	c.place(&e.MaxFront, "max_front", "最大安全前端", orDefault)
	c.place(&e.MinFront, "min_front", "最小安全前端", orDefault)
	c.place(&e.MaxRear, "max_rear", "最大安全后端", orDefault)
	c.place(&e.MinRear, "min_rear", "最小安全后端", orDefault)
	if len(c.faults) > faults || direction != Up && direction != Down && direction != Default {
		return false
	}
	// Tables 10 and 23, note a.
	located := direction != Default
	if e.MaxFront.Given() != located || e.MinFront.Given() != located || e.MaxRear.Given() != located || e.MinRear.Given() != located {
		c.fault(Defaults, "direction", uint32(direction))
		return false
	}
	return !located
}

// Position is a train's report to a ZC, table 10.
type Position struct {
	Direction Direction // from rear to front, at MinRear
	Active    Flag
	Envelope
	LengthCm, OverhangCm uint16
	Level, Mode          Code
	Guarantee            Flag
	GuaranteeSeq         uint32
	GuaranteeProtection  Place
	GuaranteeObstacle    Place
	GuaranteeOverlap     Flag
	ChangingEnds         Flag
	Complete             Flag
	TurnbackLamp         Code
	Braking              Code // the reverse of a Flag
	SpeedCmS             uint16
	Wheels               Code
	RollbackCm           uint16
	Stopped              Standstill
	Unlock               Flag
	ControllingZC        uint32
	Signal               uint32 // the next one ahead
}

var (
	trainLength = numbers{least: 1000, most: 50000, unit: "cm"}
	overhang    = numbers{least: 1, most: 1000, unit: "cm"}
	rollback    = numbers{least: 1, most: 5000, hasDefault: true, unknown: NoNumber, unit: "cm"}
	lamp        = meanings{{0xAA, "off", "灭灯"}, {0x55, "on", "亮灯"}, {0xCC, "flashing", "闪烁"}}
)

// Type is position.
func (*Position) Type() Type { return zc | 0x0202 }

func (m *Position) fields(c *coder) {
	code(c, &m.Direction, "direction", "运行方向", &directionOrDefault)
	code(c, &m.Active, "active", "激活端", &flag)
	unlocated := m.Envelope.fields(c, m.Direction)
	number(c, &m.LengthCm, "length_cm", "列车长度", &trainLength)
	number(c, &m.OverhangCm, "overhang_cm", "第一轮对到车钩长度", &overhang)
	code(c, &m.Level, "level", "运行控制级别", &level)
	code(c, &m.Mode, "mode", "驾驶模式", &mode)
	code(c, &m.Guarantee, "guarantee", "停车保证响应", &flagOrDefault)
	number(c, &m.GuaranteeSeq, "guarantee_seq", "停车保证响应序列号", &countOrDefault)
	c.place(&m.GuaranteeProtection, "guarantee_protection", "停车保证对应安全防护点", orDefault)
	c.place(&m.GuaranteeObstacle, "guarantee_obstacle", "停车保证对应障碍点", orDefault)
	code(c, &m.GuaranteeOverlap, "guarantee_overlap", "停车保证对应保护区段有效性", &flagOrDefault)
	if unlocated && (m.Guarantee != Default || m.GuaranteeSeq != NoCount || m.GuaranteeOverlap != Default ||
		m.GuaranteeProtection.Given() || m.GuaranteeObstacle.Given()) {
		c.fault(Defaults, "guarantee", uint32(m.Guarantee))
	}
	code(c, &m.ChangingEnds, "changing_ends", "折返状态", &flag)
	code(c, &m.Complete, "complete", "列车完整性", &flag)
	code(c, &m.TurnbackLamp, "turnback_lamp", "无人折返指示灯", &lamp)
	code(c, &m.Braking, "braking", "紧急制动状态", &braking)
	number(c, &m.SpeedCmS, "speed_cms", "列车速度", &speed)
	code(c, &m.Wheels, "wheels", "速度方向", &wheels)
	number(c, &m.RollbackCm, "rollback_cm", "退行距离", &rollback)
	code(c, &m.Stopped, "stopped", "停准停稳信息", &standstill)
	code(c, &m.Unlock, "unlock", "保护区段允许解锁", &flag)
	number(c, &m.ControllingZC, "controlling_zc", "受控ZC ID", &zcID)
	number(c, &m.Signal, "signal", "信号机ID", &signalID)
}

// Registration is a train's request to join or leave a ZC, table 12.
type Registration struct{ Request, Reason Code }

var (
	request       = meanings{{0x55, "register", "注册"}, {0xCC, "deregister", "注销"}}
	leavingReason = meanings{{1, "handover", "ZC切换"}, {2, "all", "注销全部ZC"}, {value: Default}}
)

// Type is registration.
func (*Registration) Type() Type { return zc | 0x0206 }

func (m *Registration) fields(c *coder) {
	code(c, &m.Request, "request", "注册/注销请求", &request)
	code(c, &m.Reason, "reason", "注销原因", &leavingReason)
	c.reserved(2)
}

// RegistrationReply is the ZC's answer, table 5.
type RegistrationReply struct {
	Result Code
	Reason uint8 // the project's own code
}

var (
	result        = meanings{{0x55, "registered", "注册成功"}, {0xAA, "refused", "注册失败"}, {0xCC, "deregistered", "注销成功"}}
	refusalReason = numbers{most: Default, hasDefault: true, unknown: Default}
)

// Type is registration_reply.
func (*RegistrationReply) Type() Type { return zc | 0x0205 }

func (m *RegistrationReply) fields(c *coder) {
	code(c, &m.Result, "result", "注册/注销响应", &result)
	number(c, &m.Reason, "reason", "注册失败原因", &refusalReason)
	c.reserved(2)
}

// Dismissal is a ZC's request that a train leave it, table 6.
type Dismissal struct {
	Command Code
	Reason  uint8 // the project's own code
}

var dismiss = meanings{{0x55, "deregister", "注销"}}

// Type is dismissal.
func (*Dismissal) Type() Type { return zc | 0x0207 }

func (m *Dismissal) fields(c *coder) {
	code(c, &m.Command, "command", "注销命令", &dismiss)
	number(c, &m.Reason, "reason", "注销原因", &anyNumber)
	c.reserved(2)
}

// SpecialControl is what a ZC sends when it has no authority to give, table 7.
type SpecialControl struct {
	Brake  Flag
	Reason uint32 // the project's own code
}

// Type is special_control.
func (*SpecialControl) Type() Type { return zc | 0x0209 }

func (m *SpecialControl) fields(c *coder) {
	code(c, &m.Brake, "brake", "紧急制动命令", &flag)
	number(c, &m.Reason, "reason", "特殊控制原因", &anyNumber)
}
