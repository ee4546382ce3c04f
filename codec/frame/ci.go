package frame

// DoorCode says which screen doors are to open, table 34. Its default is 0.
type DoorCode uint8

// Up reports whether the stop point is one for trains running up, by the map's direction.
func (d DoorCode) Up() bool { return d&0x80 != 0 }

// StopPoint is 1 or 2.
func (d DoorCode) StopPoint() int { return int(d >> 5 & 3) }

// Cars is the length of the train.
func (d DoorCode) Cars() int { return int(d & 0x1F) }

var (
	doorCode  = numbers{most: 0xFF, hasDefault: true}
	doorCount = numbers{most: 2}
	doorState = meanings{{0xAA, "closed", "关闭"}, {value: Default}, {0x55, "open", "打开"}}
)

func (d *DoorCode) fields(c *coder) {
	number(c, d, "door_code", "站台开门码", &doorCode)
	if *d != 0 && (d.StopPoint() != 1 && d.StopPoint() != 2 || d.Cars() == 0) {
		c.fault(Value, "door_code", uint32(*d))
		if c.listing {
			c.fields[len(c.fields)-1].Illegal = true
		}
	}
}

// Control is a train's commands to an interlocking, table 33.
type Control struct {
	Direction Direction // at the train's front
	Unlock    Flag
	Section   uint32 // under the train's front
	DoorCode  DoorCode
	DoorCount uint8
	Door1     uint32
	Command1  Command
	Door2     uint32
	Command2  Command
	Signal    uint32 // the next one ahead
}

// Type is control.
func (*Control) Type() Type { return ci | 0x0201 }

func (m *Control) fields(c *coder) {
	code(c, &m.Direction, "direction", "列车运行方向", &directionOrDefault)
	code(c, &m.Unlock, "unlock", "允许保护区段解锁", &flag)
	number(c, &m.Section, "section", "轨道区段ID", &sectionID)
	m.DoorCode.fields(c)
	number(c, &m.DoorCount, "door_count", "PSD数量", &doorCount)
	number(c, &m.Door1, "door1", "PSD1 ID", &doorOrNone)
	code(c, &m.Command1, "command1", "PSD1控制命令", &command)
	number(c, &m.Door2, "door2", "PSD2 ID", &doorOrNone)
	code(c, &m.Command2, "command2", "PSD2控制命令", &command)
	number(c, &m.Signal, "signal", "信号机ID", &signalID)
}

// Status is an interlocking's answer to a [Control], table 39.
type Status struct {
	Section   uint32
	DoorCode  DoorCode
	DoorCount uint8
	Door1     uint32
	State1    Code
	Command1  Command
	Door2     uint32
	State2    Code
	Command2  Command
	Signal    uint32
	Aspect    Aspect
}

// Type is status.
func (*Status) Type() Type { return ci | 0x0202 }

func (m *Status) fields(c *coder) {
	number(c, &m.Section, "section", "轨道区段ID", &sectionID)
	m.DoorCode.fields(c)
	number(c, &m.DoorCount, "door_count", "PSD数量", &doorCount)
	number(c, &m.Door1, "door1", "PSD1 ID", &doorOrNone)
	code(c, &m.State1, "state1", "PSD1状态", &doorState)
	code(c, &m.Command1, "command1", "PSD1控制命令", &command)
	number(c, &m.Door2, "door2", "PSD2 ID", &doorOrNone)
	code(c, &m.State2, "state2", "PSD2状态", &doorState)
	code(c, &m.Command2, "command2", "PSD2控制命令", &command)
	number(c, &m.Signal, "signal", "信号机ID", &signalID)
	code(c, &m.Aspect, "aspect", "信号机状态", &aspect)
}
