package rule

import "cbtcdata/internal/text"

// AssumptionOpen is run on every line, since an assumption outlives the import that made it.
var AssumptionOpen = define(Rule{
	ID: "assumption-open", Severity: Warning, Stage: Reading,
	Title: text.New("Everything that an import assumed has been confirmed", "导入时的假定均已确认"),
	Detail: text.New(
		"What a source does not say is proposed, and listed in assumptions. Check each row, mend the value in its table if need be, and set confirmed.",
		"源文件未写明的内容由导入暂定，并列在“导入假定”表中。请逐行核对，必要时在相应的表中改正，然后在“已确认”列填“是”。"),
})

// Rules of the import command.
var (
	Mapping = define(Rule{
		ID: "mapping", Severity: Error, Stage: Importing,
		Title: text.New("The mapping is well formed", "映射文件书写正确"),
		Detail: text.New("It is TOML, and names only settings, tables, keys, units and codes that exist. The finding gives the line to mend.",
			"映射文件为 TOML 格式，其中的设置项、表、列、单位和代码均须存在。检查结果会给出出错的行号。"),
	})
	ImportSource = define(Rule{
		ID: "import-source", Severity: Error, Stage: Importing,
		Title: text.New("Each sheet and column that the mapping names is there, once", "映射所指的工作表和列均存在且唯一"),
		Detail: text.New("A column is found by its heading, never by its position. Mend the heading or the mapping, or mark it optional there.",
			"列按表头查找，不按位置。请改正表头或映射文件，或在映射文件中标为 optional。"),
	})
	ImportReference = define(Rule{
		ID: "import-reference", Severity: Error, Stage: Importing,
		Title: text.New("Each index in a source names one row", "源文件中的每个索引都对应唯一的一行"),
		Detail: text.New("A row that is referred to has been deleted, lies beyond the sheet's row count, or shares its index with another.",
			"被引用的行可能已被删除、超出了工作表声明的行数，或与另一行的索引相同。"),
	})
	ImportRenamed = define(Rule{
		ID: "import-renamed", Severity: Notice, Stage: Importing,
		Title: text.New("Names are as the source has them", "名称与源文件一致"),
		Detail: text.New("Each row that shares a name gets # and its id behind it, so the name does not depend on the order of rows.",
			"重名的各行均在名称后加上 # 和编号，因此名称与行的顺序无关。"),
	})
	ImportMapNeeds = define(Rule{
		ID: "import-map-needs", Severity: Notice, Stage: Importing,
		Title: text.New("The import has all that the map needs", "导入的数据足以生成电子地图"),
		Detail: text.New("Telegrams build without it. Add what is listed to the line, and give map_version; later imports keep the additions.",
			"缺少这些内容不影响生成报文。请在线路文件中补填，并填写地图版本号；再次导入时会保留补填的内容。"),
	})
	ImportChanged = define(Rule{
		ID: "import-changed", Severity: Notice, Stage: Importing,
		Title: text.New("The source is as it was at the last import", "源文件与上次导入时相同"),
		Detail: text.New("Each row that was added, removed or changed is listed. Where an engineer had changed the same value, an assumption keeps what was typed.",
			"逐行列出新增、删除和修改的内容。若工程师也改过同一个值，所填内容会保存在“导入假定”表中。"),
	})
	ImportNotKept = define(Rule{
		ID: "import-not-kept", Severity: Warning, Stage: Importing,
		Title: text.New("A new import has a place for all that was typed in the line's workbook", "线路工作簿中填写的内容在再次导入后均有位置保存"),
		Detail: text.New("The tables' sheets are written afresh. Remarks outside their rows are only in the copy of the old workbook, which is saved beside it.",
			"各表的工作表会重新生成。数据行之外的附注只保留在旧工作簿的副本中，副本存放在同一目录下。"),
	})
)
