package schema

import (
	"bytes"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/output"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing"
	"cbtcdata/schema/internal/importing/extract"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/merge"
	"cbtcdata/schema/internal/importing/record"
	"cbtcdata/schema/internal/workbook"
)

// ImportOptions says how [Import] reads its sources and writes the line.
type ImportOptions struct {
	Mapping  *output.File // nil for a segment workbook
	Name     string       // of the line's file
	Previous []byte       // that file, if an earlier import has made it
	Spelling Spelling

	// Check returns all the findings on a line, given those of reading it. It is required.
	Check func(*Line, finding.List) finding.List
}

// Imported is the outcome of [Import].
type Imported struct {
	Data     []byte // the line's file; nil if the sources, the mapping or the previous file cannot be read whole
	Line     *Line
	Findings finding.List // of importing and of checking, at the sources' own cells
	Sheets   []SheetAccount

	// KeepPrevious says that the previous file is a workbook that somebody has saved, with formats and formulas that Data lacks.
	KeepPrevious bool
}

// SheetAccount says what became of one sheet of a source: its File and Sheet, whether it was Read and how many Rows,
// and its RowsLeftOut and ColumnsLeftOut.
type SheetAccount = extract.Account

// Import makes a line of workbooks and CSV files. What an engineer has changed in the previous file is kept.
func Import(sources []output.File, options ImportOptions) (*Imported, error) {
	check := func(document *form.Document) finding.List { return options.Check(resolve(document), document.Findings) }
	result, err := importing.Run(importing.Job{
		Sources: sources, Mapping: options.Mapping, Name: options.Name, Check: check,
		Walk: func(document *form.Document) *layout.Layout { return walkable(resolve(document)) },
	})
	if err != nil {
		return nil, err
	}
	imported, line := &Imported{Findings: result.Findings, Sheets: result.Sheets}, result.Line
	switch {
	case line.Document == nil:
	case options.Previous == nil:
		imported.Data, err = write(line.Document, options.Spelling)
	default:
		line, err = imported.update(line, options)
	}
	if err != nil || imported.Data == nil {
		return imported, err
	}
	document := line.AtSources()
	imported.Line = resolve(document)
	checked := options.Check(imported.Line, document.Findings)
	if checked.HasErrors() {
		// What was left out because of an error would only repeat it.
		checked = slices.DeleteFunc(checked, func(f finding.Finding) bool { return f.Rule == rule.AssumptionOpen })
	}
	imported.Findings = slices.Concat(imported.Findings, checked, importing.MapNeeds(line, func(trial *form.Document) finding.List {
		resolve(trial)
		return trial.Findings
	}))
	return imported, nil
}

// update merges a new import into the previous file.
func (i *Imported) update(line record.Line, options ImportOptions) (record.Line, error) {
	previous, err := readDocument(options.Name, options.Previous)
	if err != nil {
		return line, err
	}
	if len(previous.Sheet(form.Imported).Rows) == 0 && !previous.Findings.HasErrors() {
		return line, text.Errorf("%s has no record of an import (the table imported), so what was typed in it cannot be told apart. Give another name with -o.",
			"%s 中没有“导入记录”表，无法区分哪些内容是人工填写的。请用 -o 指定其他文件名。", options.Name)
	}
	extras := &workbook.Extras{}
	if previous.Workbook && !previous.Findings.HasErrors() {
		untouched, _ := write(previous, options.Spelling) // if it cannot be written, it is kept
		if i.KeepPrevious = !bytes.Equal(untouched, options.Previous); i.KeepPrevious {
			if extras, err = workbook.TakeExtras(previous, options.Previous); err != nil {
				return line, err
			}
		}
	}
	line, changes := merge.Merge(line, previous)
	if previous.Findings.HasErrors() {
		i.Findings = previous.Findings.Errors()
		return line, nil
	}
	if i.Findings = append(i.Findings, changes...); len(extras.Lost) > 0 {
		i.Findings.Add(rule.ImportNotKept, extras.Lost[0], finding.Object{}, text.New(
			"This row is none of the table's, and is now only in the copy of the old workbook. A note column, or a sheet of your own, is kept.",
			"该行不是数据行，现在只保留在旧工作簿的副本中。写在“备注”列或自建工作表中的内容则会保留。")).Related = extras.Lost[1:]
	}
	written, err := write(line.Document, options.Spelling)
	if err != nil {
		return line, err
	}
	if written, err = extras.AddTo(written); err != nil {
		return line, err
	}
	if line.Written, err = readDocument(options.Name, written); err == nil && !reportLoss(line.Document, line.Written) {
		i.Data = written
	}
	i.Findings = append(i.Findings, line.Findings...)
	return line, err
}

// DraftMapping returns a first mapping for some sources, with comments in one language.
func DraftMapping(sources []output.File, lang text.Lang) ([]byte, error) {
	return importing.Draft(sources, lang)
}
