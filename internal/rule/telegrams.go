package rule

import "cbtcdata/internal/text"

// Rules on the form of a delivered telegram, which need no line.
var (
	AirGap = define(Rule{
		ID: "air-gap", Severity: Error, Stage: Telegrams, Clause: "SUBSET-036 4.3",
		Title: text.New("Shaped bits meet every air-gap condition", "空口报文满足全部编码条件"),
		Detail: text.New("The check bits, the control bits and the alphabet, off-synch, aperiodicity and under-sampling conditions are all tested. "+
			"A train may reject or misread a telegram that fails one. Read it again, or shape it again from its user bits.",
			"检查校验位、控制位，以及字母表、失步解析、非周期和欠采样条件。任一条件不满足时，列车可能拒收或误读该报文。请重新读取，或由用户报文重新编码。"),
	})
	ShapedUser = define(Rule{
		ID: "shaped-user", Severity: Error, Stage: Telegrams, Clause: "SUBSET-036 4.3",
		Title: text.New("Shaped bits carry the user bits written beside them", "空口报文与同一行的用户报文一致"),
		Detail: text.New("One of the two was changed after the other was made. The shaped bits are what the balise sends, so they are the ones judged against the line.",
			"二者之一在生成后被改动过。应答器实际发送的是空口报文，因此以空口报文与线路数据核对。"),
	})
	TelegramHeader = define(Rule{
		ID: "telegram-header", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.1",
		Title: text.New("The header's constant fields have their values", "帧标志中的固定字段取值正确"),
		Detail: text.New("Q_UPDOWN is 1 and M_VERSION is 0010000. Q_MEDIA, N_PIG, N_TOTAL, M_DUP and Q_LINK are 0.",
			"Q_UPDOWN 为 1，M_VERSION 为 0010000；Q_MEDIA、N_PIG、N_TOTAL、M_DUP 和 Q_LINK 均为 0。"),
	})
	TelegramCount = define(Rule{
		ID: "telegram-count", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.1",
		Title: text.New("M_MCOUNT is legal for the kind of telegram", "M_MCOUNT 符合报文类型"),
		Detail: text.New("It is 255 in a fixed balise, 252 in a balise default and 0 in an LEU default. Other telegrams take 1 to 251, or 255.",
			"固定应答器为 255，应答器默认报文为 252，LEU 默认报文为 0；其他报文取 1～251 或 255。"),
	})
	TelegramPackets = define(Rule{
		ID: "telegram-packets", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2, 5.4",
		Title: text.New("A telegram has the packets of its kind, and no others", "报文包含且仅包含该类型应有的信息包"),
		Detail: text.New("Every packet is an ETCS-44 packet. Each telegram has 202 once, and a switchable balise's has 203 once. "+
			"Only red and proceed telegrams may add 204 and 205. Their order is free.",
			"每个信息包都是 ETCS-44 包。每条报文有一个 202 包，有源应答器的报文另有一个 203 包；只有红灯报文和允许报文可带 204、205 包。包的顺序不限。"),
	})
	TelegramLength = define(Rule{
		ID: "telegram-length", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.1",
		Title: text.New("L_PACKET is the length of its packet", "L_PACKET 与信息包的实际长度一致"),
		Detail: text.New("Packet 202 has 48 bits, 203 has 124 and 18 for each switch, and 204 and 205 have at least 40. All together fit in 772 bits. "+
			"Nothing after a wrong length can be read.",
			"202 包为 48 位；203 包为 124 位，每个道岔另加 18 位；204、205 包至少 40 位；合计不超过 772 位。长度有误时，其后的内容无法解析。"),
	})
	TelegramFill = define(Rule{
		ID: "telegram-fill", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.1",
		Title: text.New("Every bit after the packets is 1", "信息包之后全部填 1"),
		Detail: text.New("A zero there is damage, or the remains of a packet.",
			"此处出现 0，说明报文已损坏或残留了其他信息包的内容。"),
	})
	TelegramSpareQDir = define(Rule{
		ID: "telegram-spare-q-dir", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.1",
		Title: text.New("No packet has the spare value of Q_DIR", "Q_DIR 未使用备用值"),
		Detail: text.New("Q_DIR is 00 (reverse), 01 (nominal) or 10 (both).",
			"Q_DIR 应为 00（反向有效）、01（正向有效）或 10（双向有效）。"),
	})
	TelegramAspect = define(Rule{
		ID: "telegram-aspect", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.3",
		Title: text.New("Aspects are ones the standard has, and red announces nothing", "信号显示取值合法，红灯时无预告显示"),
		Detail: text.New("An aspect is 1, 2 or 3, or four times a yellow number, plus 1 with an overlap. Its top two bits are reserved. "+
			"Q_SIGNAL_ASPECT_PRE may also be 0, and must be when the signal is at red.",
			"信号显示取 1、2、3，或黄灯序号的 4 倍（有保护区段时再加 1），最高两位为预留位。Q_SIGNAL_ASPECT_PRE 还可取 0，且红灯时必须为 0。"),
	})
	TelegramSwitchState = define(Rule{
		ID: "telegram-switch-state", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.3",
		Title: text.New("Every switch is normal or reverse", "道岔状态为定位或反位"),
		Detail: text.New("S_SWITCH_STATE is 10 for normal and 01 for reverse; 00 and 11 are invalid.",
			"S_SWITCH_STATE 为 10 表示定位，01 表示反位；00 和 11 无效。"),
	})
	TelegramDistance = define(Rule{
		ID: "telegram-distance", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.3 e, f",
		Title: text.New("D_DIS is at most 160 km, and the overlap starts within it", "D_DIS 不超过 160 km，保护区段起点在其范围内"),
		Detail: text.New("The overlap is the last part of the authority, so D_DIS_OVERLAP cannot exceed D_DIS.",
			"保护区段是移动授权的最后一段，因此 D_DIS_OVERLAP 不能大于 D_DIS。"),
	})
	TelegramDefault = define(Rule{
		ID: "telegram-default", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.3 e, f, h",
		Title: text.New("A default telegram gives no authority", "默认报文不含移动授权"),
		Detail: text.New("It has no distances, switches or announced aspect. The standard names no aspect for it; red, the safe one, is required here.",
			"默认报文不带距离、道岔和预告显示。标准未规定其信号显示，本工具按安全侧要求为红灯。"),
	})
	TelegramBothFlags = define(Rule{
		ID: "telegram-both-flags", Severity: Warning, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.3",
		Title: text.New("A balise default has C_CI_LEU 0", "应答器默认报文的 C_CI_LEU 为 0"),
		Detail: text.New("A train ignores C_CI_LEU when C_LEU_BALISE is 1, so 1 does no harm, but it is not what this tool writes.",
			"C_LEU_BALISE 为 1 时列车不采用 C_CI_LEU，因此取 1 并无危害，但与本工具生成的值不同。"),
	})
)

// Rules on what delivered telegrams mean, judged against the line.
var (
	TelegramBalise = define(Rule{
		ID: "telegram-balise", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.1",
		Title: text.New("NID_L and NID_BG name the telegram's own balise", "NID_L 和 NID_BG 指向报文所属的应答器"),
		Detail: text.New("A train takes its position from them. A balise that a neighbouring line owns needs that line's id in its row.",
			"列车依据这两个字段定位。属于相邻线路的应答器，应在其所在行填写所属线路。"),
	})
	TelegramLabel = define(Rule{
		ID: "telegram-label", Severity: Error, Stage: Telegrams,
		Title: text.New("A labelled row or file holds the telegram that it names", "带标注的行或文件所含报文与标注一致"),
		Detail: text.New("Equipment is programmed by the labels. A right telegram in the wrong row would be sent in the wrong state, such as proceed at a red signal. "+
			"A file's name, an attribute or a cell that is a balise's name must be that of the telegram's own balise.",
			"设备按标注写入报文。报文本身正确但放错了行，就会在错误的状态下发送，例如红灯时发送允许报文。文件名、属性或单元格若是某个应答器的名称，就必须是报文所属的应答器。"),
	})
	TelegramEdition = define(Rule{
		ID: "telegram-edition", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.2",
		Title: text.New("M_EDITION is the balise's map edition", "M_EDITION 与应答器的地图版本信息一致"),
		Detail: text.New("A train compares it with its own map. It is the edition in the balise's row, or else the line's.",
			"列车用它核对车载电子地图的版本。取应答器所在行的地图版本信息，未填写时取线路的。"),
	})
	TelegramQDir = define(Rule{
		ID: "telegram-q-dir", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.1",
		Title: text.New("Every packet has the Q_DIR that the line states", "各信息包的 Q_DIR 与线路数据一致"),
		Detail: text.New("It is the q_dir in the balise's row, or else the profile's.",
			"取应答器所在行的 q_dir，未填写时取工程约定中的值。"),
	})
	TelegramCustom = define(Rule{
		ID: "telegram-custom", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.3, 5.3.4",
		Title: text.New("Vendor and city packets are those that the line lists", "厂商和城市自定义包与线路数据一致"),
		Detail: text.New("Their bits mean nothing to this tool, so it can only compare them. List a vendor's packets in custom_packets.",
			"本工具不解释自定义包的内容，只作比对。请把厂商使用的自定义包填入自定义包表。"),
	})
	TelegramAuthority = define(Rule{
		ID: "telegram-authority", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.2.3",
		Title: text.New("Aspects, distances and switches are those that the interlocking table allows", "信号显示、距离和道岔与联锁表一致"),
		Detail: text.New("The telegram is driven over the layout from the primary balise, and must end exactly where the table ends that authority, "+
			"over the same switches and with their aspect. One that is longer or more permissive is marked dangerous.",
			"从主应答器起按报文在站场上走行，终点必须恰为联锁表规定的移动授权终点，途经道岔和信号显示也须一致。授权更长或更宽松的报文标记为危险侧。"),
	})
	TelegramSurplus = define(Rule{
		ID: "telegram-surplus", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.4",
		Title: text.New("Every telegram is for a state of the line", "没有多余的报文"),
		Detail: text.New("The telegram fits no state, and the state closest to it has a right telegram already. "+
			"It is a wrong copy, or it is for a route or overlap that the table does not have.",
			"该报文不对应任何状态，而与它最接近的状态已有正确的报文。它可能是一份有误的副本，或对应联锁表中没有的进路或保护区段。"),
	})
	TelegramMissing = define(Rule{
		ID: "telegram-missing", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.4",
		Title: text.New("Every state of every balise has a telegram", "每个应答器的每种状态都有报文"),
		Detail: text.New("The states follow from the interlocking table. Use --partial to verify a delivery that is meant to be incomplete.",
			"应有的状态由联锁表得出。只核对部分报文时，请使用 --partial。"),
	})
	TelegramConvention = define(Rule{
		ID: "telegram-convention", Severity: Error, Stage: Telegrams,
		Title: text.New("The telegrams follow the line's profile", "报文符合线路的工程约定"),
		Detail: text.New("The telegrams fit other values of the profile better than those stated. "+
			"If the project has agreed on those values, state them in the profile; otherwise the telegrams must be made again.",
			"报文更符合另一组工程约定。若工程已确认采用该约定，请写入工程约定表；否则应重新生成报文。"),
	})
	TelegramNumbering = define(Rule{
		ID: "telegram-numbering", Severity: Warning, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3.1",
		Title: text.New("M_MCOUNT follows the profile", "M_MCOUNT 符合工程约定"),
		Detail: text.New("The standard leaves M_MCOUNT of red and proceed telegrams to the vendor, so another legal value is no error. "+
			"State m_mcount in the profile, or waive this warning.",
			"标准规定红灯报文和允许报文的 M_MCOUNT 由厂商自定，因此其他合法取值不算错误。请在工程约定中填写 m_mcount，或豁免本警告。"),
	})
	TelegramUndrivable = define(Rule{
		ID: "telegram-undrivable", Severity: Error, Stage: Telegrams,
		Title: text.New("The verifier can drive every row of the interlocking table", "校验程序能走通联锁表的每一行"),
		Detail: text.New("The verifier finds its own way over the layout. Where it cannot follow a row, it cannot vouch for that row's telegrams. "+
			"Compare the row with the layout; if they agree, report it as a fault of the tool.",
			"校验程序独立地在站场上寻路。某一行走不通时，就无法确认该行的报文。请对照站场核对该行；若确实一致，请作为工具缺陷反馈。"),
	})
)
