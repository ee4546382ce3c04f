package rule

import "cbtcdata/internal/text"

// Rules on how a line's workbook is typed.
var (
	CellDate = define(Rule{
		ID: "cell-date", Severity: Error, Stage: Spelling,
		Title: text.New("No value has become a date", "没有被转换成日期的值"),
		Detail: text.New("Excel turns 1/3 and 1-3 into dates, and what was typed is lost. Give the cell the Text format and type the value again.",
			"Excel 会把 1/3、1-3 等转换成日期，原输入随之丢失。请把单元格格式设为“文本”后重新输入。"),
	})
	CellNumber = define(Rule{
		ID: "cell-number", Severity: Error, Stage: Spelling,
		Title: text.New("Every number has one reading", "各数字只有一种读法"),
		Detail: text.New("Excel turns (1) into -1, the list 1,234 into 1234 and 1E5 into 100000, and a number format can show another value than the cell holds. "+
			"A comma may be a decimal point or mark thousands.",
			"Excel 会把 (1) 变成 -1，把列表 1,234 变成 1234，把 1E5 变成 100000；数字格式也可能使显示值与实际值不同。逗号既可能是小数点，也可能是千位分隔符。"),
	})
	CellError = define(Rule{
		ID: "cell-error", Severity: Error, Stage: Spelling,
		Title:  text.New("No cell holds an error value", "没有错误值"),
		Detail: text.New("#REF!, #N/A and the like mean that a formula has failed.", "#REF!、#N/A 等表示公式计算失败。"),
	})
	CellFormula = define(Rule{
		ID: "cell-formula", Severity: Error, Stage: Spelling,
		Title: text.New("Every formula was saved with its result", "各公式均带有计算结果"),
		Detail: text.New("Formulas are never worked out here; their saved results are read. Open the workbook in Excel or WPS and save it again.",
			"本工具不计算公式，只读取保存下来的结果。请用 Excel 或 WPS 打开工作簿并重新保存。"),
	})
	CellStale = define(Rule{
		ID: "cell-stale", Severity: Warning, Stage: Spelling,
		Title: text.New("Every formula's saved result is current", "各公式保存的结果均是最新的"),
		Detail: text.New("With manual calculation, or when a script wrote the workbook, a saved result may not be what its formula gives. "+
			"Set the calculation to automatic and save it again.",
			"手动计算时，或工作簿由脚本生成时，保存的结果可能与公式不符。请把计算选项设为“自动”后重新保存。"),
	})
	CellStruck = define(Rule{
		ID: "cell-struck", Severity: Error, Stage: Spelling,
		Title: text.New("No value is struck out", "没有带删除线的值"),
		Detail: text.New("Struck-out text may be deleted or only proposed for deletion. Delete it, or remove the strike.",
			"带删除线的内容可能已作废，也可能只是拟删除。请将其删除，或取消删除线。"),
	})
	CellCovered = define(Rule{
		ID: "cell-covered", Severity: Error, Stage: Spelling,
		Title: text.New("No merged cell hides another value", "合并单元格下没有被遮盖的值"),
		Detail: text.New("The format painter and LibreOffice keep the values beneath a merged cell. Unmerge it to see them.",
			"用格式刷或 LibreOffice 合并单元格时，被遮盖的值仍然保留。取消合并即可看到。"),
	})
	Unit = define(Rule{
		ID: "unit", Severity: Error, Stage: Spelling,
		Title: text.New("Every unit is known and fits its column", "各单位可识别且与所在列相符"),
		Detail: text.New("A unit in a heading or beside a value is honoured. "+
			"One that is stated only in a title or a remark is refused, since it does not say which columns it covers.",
			"表头中或数值后的单位会被换算。只写在标题或附注中的单位未指明适用于哪些列，因此不予接受。"),
	})
	SheetLayout = define(Rule{
		ID: "sheet-layout", Severity: Error, Stage: Spelling,
		Title: text.New("Every table has one heading, with all its data below", "每张表只有一种表头，数据均在表头之下"),
		Detail: text.New("Data with no heading, or above it, or under a second and different heading would be misread or left out.",
			"没有表头、位于表头之上或位于另一种表头之下的数据，会被误读或漏读。"),
	})
	ConversionLoss = define(Rule{
		ID: "conversion-loss", Severity: Error, Stage: Spelling,
		Title: text.New("A converted line reads back the same", "转换后的线路可原样读回"),
		Detail: text.New("convert reads what it is about to write, and refuses if anything differs. "+
			"A cell holds at most 32,767 characters, and no control characters.",
			"convert 写出文件前会先读回核对，有任何差异即拒绝写出。一个单元格最多容纳 32767 个字符，且不能含控制字符。"),
	})
	HiddenData = define(Rule{
		ID: "hidden-data", Severity: Warning, Stage: Spelling,
		Title: text.New("No data is hidden", "没有隐藏的数据"),
		Detail: text.New("Hidden rows, columns and sheets are read like any other, but whoever checks the workbook does not see them.",
			"隐藏的行、列和工作表照常读取，但复核工作簿的人看不到它们。"),
	})
	DoubtfulCell = define(Rule{
		ID: "cell-doubtful", Severity: Warning, Stage: Spelling,
		Title: text.New("No cell is likely to mean other than it is read", "没有含义存疑的单元格"),
		Detail: text.New("A row below the sign-off line is read as data. A word for none in a yes-or-no column reads as blank, and so as the default.",
			"签署栏之下的行按数据读取。是否类的列中填“无”等同于不填，即取默认值。"),
	})
	UnreadMeaning = define(Rule{
		ID: "unread-meaning", Severity: Warning, Stage: Spelling,
		Title: text.New("Nothing that is left unread changes a row's meaning", "未读取的内容不改变各行的含义"),
		Detail: text.New("An extra column or a subtitle has words such as 引导, 作废 or 下坡, but the rows are built as if it were not there. "+
			"Put what it says into the table's own columns, then start its heading with #.",
			"附加的列或小标题中有“引导”“作废”“下坡”等字样，而各行仍按没有这些内容编译。请把其含义填入表中已有的列，再在其表头前加 #。"),
	})
	NotChecked = define(Rule{
		ID: "not-checked", Severity: Notice, Stage: Spelling,
		Title: text.New("Every column of the interlocking table is checked", "联锁表的各列均已检查"),
		Detail: text.New("Opposing signals (敌对信号) and head-on routes (迎面进路) have no part in telegrams or the map, and are not checked.",
			"敌对信号和迎面进路与报文、电子地图无关，不作检查。"),
	})
	NotRead = define(Rule{
		ID: "not-read", Severity: Notice, Stage: Spelling,
		Title: text.New("Every sheet, column and row is part of the line", "各工作表、列和行均属于线路数据"),
		Detail: text.New("Cover sheets, extra columns, remarks and sign-off lines are left out. "+
			"A sheet or column whose name starts with # is left out without a notice.",
			"封面、附加的列、附注和签署栏不予读取。名称以 # 开头的工作表和列不予读取，也不作提示。"),
	})
)
