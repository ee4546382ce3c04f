package rule

import "cbtcdata/internal/text"

// Rules on two versions of a line, and on build folders.
var (
	MapVersionRaised = define(Rule{
		ID: "map-version", Severity: Error, Stage: Changes,
		Title: text.New("A changed map has a higher version", "电子地图变化后版本号已升高"),
		Detail: text.New("The version is how people and equipment tell two maps apart. With two maps under one version, a train may run on the old one unnoticed. Raise map_version.",
			"人员和设备都靠版本号区分电子地图。两份不同的地图使用同一版本号时，列车可能仍使用旧地图而无人察觉。请升高地图版本号。"),
	})
	BaliseEdition = define(Rule{
		ID: "balise-edition", Severity: Warning, Stage: Changes,
		Title: text.New("A balise whose map record changed has a new edition", "地图记录变化的应答器已更新地图版本信息"),
		Detail: text.New("A train compares the edition in packet 202 with the one in its map. If the edition stays, "+
			"a train with the old map accepts the balise and takes its old place for true. Give the balise, or the line, a new edition.",
			"列车将 202 包中的地图版本信息与车载地图中的值进行比较。版本不变时，装有旧地图的列车仍会接受该应答器，并按旧位置定位。请为该应答器或整条线路填写新的地图版本信息。"),
	})
	InputUnread = define(Rule{
		ID: "input-unread", Severity: Notice, Stage: Changes,
		Title: text.New("A compared folder has the line that it was built from", "参与比较的输出目录含有其线路数据"),
		Detail: text.New("Without a readable line.json the telegrams and the map are still compared, but not the input that led to them.",
			"line.json 缺失或无法读取时，仍会比较报文和电子地图，但不比较输入数据。"),
	})
	FolderFileMissing = define(Rule{
		ID: "folder-missing", Severity: Error, Stage: Changes,
		Title: text.New("A build folder has every file in its manifest", "输出目录含有清单中的全部文件"),
		Detail: text.New("The folder was copied in part, or a file was deleted. Copy it again, or build it again.",
			"目录复制不完整，或有文件被删除。请重新复制或重新生成。"),
	})
	FolderFileAltered = define(Rule{
		ID: "folder-altered", Severity: Error, Stage: Changes,
		Title: text.New("A build folder's data files are as they were written", "输出目录中的数据文件未被改动"),
		Detail: text.New("The manifest holds each data file's SHA-256. Saving a file from Excel alters it, and so does a version control system that converts line ends. "+
			"Never mend an output: mend the line and build again.",
			"清单中记有各数据文件的 SHA-256。用 Excel 另存文件，或版本管理系统转换换行符，都会改变文件。请勿直接修改输出文件，应修改线路数据后重新生成。"),
	})
	FolderStale = define(Rule{
		ID: "folder-stale", Severity: Error, Stage: Changes,
		Title: text.New("A build folder holds the data of the line as it is now", "输出目录与当前线路数据一致"),
		Detail: text.New("The line was edited after the folder was built, and now gives other telegrams or another map. diff shows what changed. Build again.",
			"目录生成之后线路数据又被修改，现在生成的报文或电子地图与之不同。可用 diff 命令查看变化，然后重新生成。"),
	})
	FolderInputOlder = define(Rule{
		ID: "folder-input", Severity: Notice, Stage: Changes,
		Title: text.New("A build folder's copy of the line is current", "输出目录中的线路数据副本为最新"),
		Detail: text.New("The line was edited after the folder was built, in a way that alters no telegram and no map record, such as a note or a name. "+
			"Build again to bring the documents up to date.",
			"目录生成之后线路数据又被修改，但报文和电子地图不受影响（如只改了备注或名称）。重新生成即可更新文档。"),
	})
)
