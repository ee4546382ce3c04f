package rule

import "cbtcdata/internal/text"

// Rules on filled-in record sheets. Any error keeps the report from concluding in a pass.
var (
	RecordOpen = define(Rule{
		ID: "record-open", Severity: Error, Stage: Records,
		Title: text.New("Every case that applies has a result", "适用的用例均已填写结果"),
		Detail: text.New("A case with an empty result counts as not tested, even when the telegram pasted beside it is right.",
			"结果为空的用例按未测试计，即使该行粘贴的报文正确。"),
	})
	RecordResult = define(Rule{
		ID: "record-result", Severity: Error, Stage: Records,
		Title: text.New("Every result is OK or NOK", "结果均为 OK 或 NOK"),
		Detail: text.New(
			"Ticks, crosses and words such as pass, NG, 合格 and 否 are read too, and N/A with a reason. "+
				"Anything else, or a result that is struck out, counts as not tested. Put remarks under Problem.",
			"也可填写 √、×、“合格”“否”、pass、NG 等，或附理由的 N/A。其他内容或带删除线的结果按未测试计。说明文字请写在问题栏。"),
	})
	RecordDeviation = define(Rule{
		ID: "record-deviation", Severity: Error, Stage: Records,
		Title: text.New("No case that applies was left out as N/A", "适用的用例均未被填为 N/A"),
		Detail: text.New("N/A with a reason is a deviation. The report lists it for the acceptance body to settle, and never counts it as passed.",
			"附有理由的 N/A 为偏离项。报告会列出偏离项，由验收单位裁定，但不会将其计为合格。"),
	})
	RecordConflict = define(Rule{
		ID: "record-conflict", Severity: Error, Stage: Records,
		Title: text.New("The copies of a record agree", "记录表的各副本结果一致"),
		Detail: text.New("An empty result gives way to another copy's. Between OK, NOK and N/A the tool does not choose, whichever is the later.",
			"结果为空时以其他副本为准。OK、NOK 和 N/A 之间不一致时，无论先后，工具都不作取舍。"),
	})
	RecordDelivery = define(Rule{
		ID: "record-delivery", Severity: Error, Stage: Records, Clause: "列控地面设备出厂验收测试指导意见 4.2.2.3",
		Title: text.New("The papers are not for a delivery that failed", "文档对应的交付数据校验通过"),
		Detail: text.New("Papers issued for faulty data record its faults, and cannot pass. Issue them again for the mended delivery.",
			"为有误的数据生成的文档只用于记录问题，不能通过。请针对改正后的交付数据重新生成。"),
	})
	RecordSurvey = define(Rule{
		ID: "record-survey", Severity: Warning, Stage: Records,
		Title: text.New("The measurements in a record can be judged", "记录表中的实测值可以判定"),
		Detail: text.New("A record carries its line in the hidden index, to judge its survey by. One that was issued without a survey sheet does not.",
			"记录表在隐藏的索引中带有线路数据，用于判定实测值。生成时不含测量表的记录表没有这些数据。"),
	})
	RecordFailed = define(Rule{
		ID: "record-failed", Severity: Error, Stage: Records, Clause: "列控地面设备出厂验收测试指导意见 4.2.2.3",
		Title: text.New("No case has failed", "没有不合格的用例"),
		Detail: text.New("A case fails when its result is NOK, or when the telegram read is not the expected one. Retest it once the problem is mended; "+
			"then write OK and keep the problem and its handling in the row.",
			"结果为 NOK，或读取报文与预期不符的用例为不合格。问题解决后应复测，复测合格再改填 OK，并在该行保留问题和处理措施。"),
	})
	RecordContradicted = define(Rule{
		ID: "record-contradicted", Severity: Error, Stage: Records,
		Title: text.New("Every OK agrees with the telegram read", "填写 OK 的用例，其读取报文均与预期一致"),
		Detail: text.New("The pasted telegram is compared with the expected one bit by bit. It may be the user bits or any valid shaping of them.",
			"粘贴的报文会与预期报文逐位比较。可粘贴用户报文，或其任一合法编码的空口报文。"),
	})
	RecordDeleted = define(Rule{
		ID: "record-deleted", Severity: Error, Stage: Records,
		Title: text.New("Every case is still in the workbook", "没有用例被删除"),
		Detail: text.New("Rows may be sorted, filtered or hidden, but not deleted. Copy the row or sheet back from a fresh record.xlsx of the same data.",
			"可以排序、筛选或隐藏行，但不能删除。请从同一数据重新生成的 record.xlsx 中复制回该行或该工作表。"),
	})
	RecordDuplicate = define(Rule{
		ID: "record-duplicate", Severity: Error, Stage: Records,
		Title: text.New("Every case has one row", "每个用例只有一行"),
		Detail: text.New("With two rows there is no telling which result stands. Keep one, and write earlier attempts under Problem and Handling.",
			"同一用例有两行时无法判断以哪个结果为准。请只保留一行，此前的测试情况写在问题栏和处理措施栏。"),
	})
	RecordEdited = define(Rule{
		ID: "record-edited", Severity: Error, Stage: Records,
		Title: text.New("Cases and expected values are as issued", "用例内容和预期值未被改动"),
		Detail: text.New("If an expected value is wrong, mend the line and build again. Sorting some columns without the others has the same effect as editing them.",
			"预期值有误时，应修改线路数据后重新生成。只对部分列排序，与改动这些列的后果相同。"),
	})
	RecordColumn = define(Rule{
		ID: "record-column", Severity: Error, Stage: Records,
		Title: text.New("Every issued column is there, once", "原有各列齐全且不重复"),
		Detail: text.New("Columns are found by their headings. They may be moved and others added, under headings of their own.",
			"各列按表头识别。可以移动列，也可以增加列，但新增列须使用不同的表头。"),
	})
	RecordIndex = define(Rule{
		ID: "record-index", Severity: Error, Stage: Records,
		Title: text.New("The hidden index of cases is intact", "隐藏的用例索引完好"),
		Detail: text.New("Without it, deleted rows and edited values would go unnoticed. Copy the results into a fresh record.xlsx of the same data.",
			"没有索引就无法发现被删除的行和被改动的值。请把测试结果复制到同一数据重新生成的 record.xlsx 中。"),
	})
	RecordAdded = define(Rule{
		ID: "record-added", Severity: Warning, Stage: Records,
		Title: text.New("Every row with a result is an issued case", "填有结果的行均为原有用例"),
		Detail: text.New("An added row is listed in the report. Its OK adds nothing to the count, but its NOK fails the test.",
			"自行增加的行会列入报告。其 OK 不计入合格数，但其 NOK 会使结论为不通过。"),
	})
	RecordUnhandled = define(Rule{
		ID: "record-unhandled", Severity: Warning, Stage: Records, Clause: "列控地面设备出厂验收测试指导意见 4.2.3.2",
		Title:  text.New("Every problem of a passed case says how it was handled", "合格用例中记录的问题均写明了处理措施"),
		Detail: text.New("The report must say how each problem was handled.", "报告须写明每个问题的处理结果。"),
	})
	RecordDetails = define(Rule{
		ID: "record-details", Severity: Warning, Stage: Records, Clause: "T/CAMET 04012.2 7.2",
		Title: text.New("The record says where, when, by whom and on whose equipment", "记录写明了地点、时间、人员和被测设备厂商"),
		Detail: text.New("Fill in the Details sheet, and the tester and date of each case. The report shows what is missing.",
			"请填写“测试信息”表，以及各用例的测试人和日期。缺少的内容会在报告中标出。"),
	})
	RecordConditions = define(Rule{
		ID: "record-conditions", Severity: Notice, Stage: Records, Clause: "T/CAMET 04012.2 7.2",
		Title: text.New("The record states the test's stage and preconditions", "记录写明了测试阶段和前提条件"),
		Detail: text.New("Without these, the place, or a tester and date for each result, the report says that the record is not fit to sign.",
			"缺少这两项、测试地点，或任一结果的测试人和日期时，报告会写明记录不具备签署条件。"),
	})
)
