package render

import (
	"cbtcdata/internal/change"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/checklist"
	"cbtcdata/render/internal/paper"
	"cbtcdata/verify"
)

// Options says what the checklist and record sheet cover. The zero value is the whole line, undated,
// in both languages, for the data that cbtcdata made.
type Options struct {
	Area     string         // one interlocking area
	Date     string         // printed as given
	Since    *change.Report // only the cases to retest, and a statement of the change
	Language Language
	Delivery *Delivery // the papers are for this data
}

// Language is what the documents are printed in; a record's headings are always in both. The empty Language is Bilingual.
type Language string

// The languages of documents.
const (
	Bilingual Language = "both"
	Chinese   Language = "zh"
	English   Language = "en"
)

// ParseLanguage reads the value of --doc-lang.
func ParseLanguage(name string) (Language, error) {
	switch language := Language(name); language {
	case "", Bilingual, Chinese, English:
		return language, nil
	}
	return "", text.Errorf("the documents' language is %q: give zh, en or both", "文档语言“%s”无效，请使用 zh、en 或 both", name)
}

// Delivery is a vendor's data, and the verifier's verdict on it. It has failed if the findings have errors.
type Delivery struct {
	Files      []DeliveredFile  // every file that was read
	Readings   []verify.Reading // made against the very Line of the build that the papers are made from
	Maps       [][]byte         // the bytes of each map among the files
	Findings   finding.List     // on the delivery alone, with waivers applied
	NotChecked []text.Text      // each is a phrase that can follow "Not checked: "
}

// DeliveredFile is one file of a Delivery.
type DeliveredFile struct {
	Name   string // as it is to be printed
	SHA256 string // in lower-case hex
}

func (d *Delivery) forPapers() *checklist.Delivery {
	files := make([]paper.File, len(d.Files))
	for i, file := range d.Files {
		files[i] = paper.File(file)
	}
	return &checklist.Delivery{Files: files, Readings: d.Readings, Maps: d.Maps, Findings: d.Findings, NotChecked: d.NotChecked}
}
