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
