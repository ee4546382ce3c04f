package rule

import "cbtcdata/internal/text"

// Rules on the tool's own work.
var (
	Unreadable = define(Rule{
		ID: "unreadable", Severity: Error, Stage: Spelling,
		Title: text.New("The call is right, and each file can be opened and is of its kind", "命令正确，各文件可以打开且类型正确"),
		Detail: text.New("This is exit status 2: nothing was judged. A file past a size limit is refused in the same way.",
			"对应退出状态 2，表示未作任何判定。超过大小上限的文件也按此处理。"),
	})
	EncodingAssumed = define(Rule{
		ID: "encoding-assumed", Severity: Notice, Stage: Spelling,
		Title: text.New("A line in JSON is in UTF-8 or UTF-16", "JSON 文件采用 UTF-8 或 UTF-16 编码"),
		Detail: text.New("Any other is read as GB 18030, which cannot be told from Big5 or Shift JIS. If the names look wrong, save the file as UTF-8.",
			"其他编码一律按 GB 18030 读取，无法与 Big5、Shift JIS 区分。若名称显示不正确，请把文件另存为 UTF-8。"),
	})
	SelfCheck = define(Rule{
		ID: "self-check", Severity: Error, Stage: Telegrams,
		Title: text.New("The verifier agrees with the compiler", "独立校验与编译结果一致"),
		Detail: text.New("Every compile is verified by a second method before anything is written. A disagreement is a fault in the tool: please report it, with the line.",
			"每次编译在写出文件之前都用另一种方法校验。两者不一致属于工具的缺陷，请连同线路文件一起反馈。"),
	})
)
