package rule

import "cbtcdata/internal/text"

// Rules on the table by which an LEU picks a telegram. The first two apply to a line's wiring as well as to a delivery.
var (
	LEUAmbiguous = define(Rule{
		ID: "leu-ambiguous", Severity: Error, Stage: Balises,
		Title: text.New("No pattern of inputs selects two telegrams", "任一输入组合至多选中一条报文"),
		Detail: text.New(
			"Two rows of one balise hold different telegrams, and some pattern of inputs fits both masks. Which one is sent then depends on the LEU. "+
				"On a line, wire the input that tells the two states apart; in a delivery, have the table made again.",
			"同一应答器的两行存放不同的报文，而某种输入组合同时符合两行的掩码，此时发送哪一条取决于 LEU 的实现。"+
				"若是线路数据，请接入能区分这两种状态的输入；若是交付数据，应重新生成该表。"),
	})
	LEUUnsafe = define(Rule{
		ID: "leu-unsafe", Severity: Error, Stage: Balises,
		Title: text.New("An LEU sends each telegram only in its own state", "LEU 只在对应状态下发送各条报文"),
		Detail: text.New(
			"With all inputs off, as after a broken cable, an LEU must not send proceed. Where the inputs are named, a mask must also agree "+
				"with its telegram's state, and a proceed telegram must not be selected while its signal is at red.",
			"全部输入为 0（如电缆断线）时，LEU 不得发送允许报文。输入有名称时，掩码还必须与其报文的状态一致，"+
				"且信号机为红灯时不得选中允许报文。"),
	})
	LEUMask = define(Rule{
		ID: "leu-mask", Severity: Warning, Stage: Telegrams,
		Title: text.New("A mask tests just the inputs that its state fixes", "掩码恰好检查其状态所确定的输入"),
		Detail: text.New(
			"The table gives no state a wrong telegram. But a mask that ignores an input relies on the interlocking alone for it, and may fit "+
				"a route that has no telegram; one that tests a free input makes the LEU send its default at times. It needs named inputs.",
			"该表不会在任何状态下选错报文。但掩码忽略某个输入时，该条件只能依靠联锁保证，还可能符合没有报文的进路；"+
				"掩码检查了取值不定的输入时，LEU 有时会改发默认报文。仅在输入有名称时检查。"),
	})
	LEUMissing = define(Rule{
		ID: "leu-missing", Severity: Error, Stage: Telegrams,
		Title: text.New("A balise's LEU table has a row for each of its states", "应答器的 LEU 表包含其每种状态"),
		Detail: text.New(
			"In a state that has no row the LEU sends its default telegram, and the train stops, even if the right telegram is in another file.",
			"某状态没有对应的行时，即使正确的报文存在于其他文件中，LEU 也只会发送默认报文，列车将停车。"),
	})
)
