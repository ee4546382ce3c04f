package onboard

import (
	"cbtcdata/codec/emap"
	"cbtcdata/schema"
)

// The map's codes for the words of the line format.
var (
	directionCodes    = map[schema.Direction]emap.Direction{schema.Up: emap.Up, schema.Down: emap.Down}
	controlLevelCodes = map[schema.ControlLevel]emap.ControlLevel{"cbtc": emap.CBTC, "itc": emap.ITC, "ilc": emap.ILC}
	stopKindCodes     = map[schema.StopKind]emap.StopKind{"turnback": emap.TurnbackStop, "service": emap.ServiceStop, "both": emap.BothStop}
	doorCodes         = map[schema.DoorSide]emap.Doors{"left": emap.LeftDoors, "right": emap.RightDoors, "both": emap.BothDoors}
	doorSequenceCodes = map[schema.DoorSequence]emap.DoorSequence{
		"": emap.NoSequence, "left": emap.OpenLeft, "right": emap.OpenRight, "both": emap.OpenBoth, "none": emap.OpenNone,
		"left_first": emap.OpenLeftFirst, "right_first": emap.OpenRightFirst,
		"left_then_right": emap.OpenLeftThenRight, "right_then_left": emap.OpenRightThenLeft,
	}
	stackKindCodes = map[schema.ControllerKind]emap.StackKind{
		schema.ZC: emap.ZCStack, schema.ATS: emap.ATSStack, schema.DSU: emap.DSUStack, schema.CI: emap.CIStack,
	}
	sectionUseBits  = map[schema.Use]emap.SectionProperties{"ci_link": emap.CILink, "connecting_line": emap.ConnectingLine}
	turnbackUseBits = map[schema.Use]emap.TurnbackProperties{
		"change_ends_up": emap.ChangeEndsUp, "change_ends_down": emap.ChangeEndsDown,
		"depart_up": emap.DepartUp, "depart_down": emap.DepartDown, "stop_up": emap.StopUp, "stop_down": emap.StopDown,
	}
	baliseUseBits = map[schema.Use]emap.BaliseProperties{
		"stop_up": emap.StoppingUp, "stop_down": emap.StoppingDown, "wheel_up": emap.WheelUp, "wheel_down": emap.WheelDown,
	}
	signalKindBits = map[schema.Use]emap.SignalProperties{
		"entry": emap.EntrySignal, "exit": emap.ExitSignal, "switch_protection": emap.ProtectionSignal, "block": emap.BlockSignal,
		"depot_entry": emap.DepotEntrySignal, "depot_exit": emap.DepotExitSignal,
		"shed_exit": emap.ShedExitSignal, "shed_entry": emap.ShedEntrySignal,
		"terminal": emap.TerminalSignal, "shunt": emap.ShuntSignal, "stop": emap.StopSignal,
	}
)

func propertyBits[T ~uint32](uses []schema.Use, bits map[schema.Use]T) T {
	var set T
	for _, use := range uses {
		set |= bits[use]
	}
	return set
}

func upOrDown[T any](direction schema.Direction, up, down T) T {
	if direction == schema.Up {
		return up
	}
	return down
}
