package record

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
)

// IndexSheet is a hidden sheet that says what a record held when it was issued,
// so that the report needs nothing but the workbook. Each row starts with a tag:
//
//	cbtcdata record | format version
//	seal            | hash of all the rows below
//	fact, profile   | Chinese label | English label | value
//	requirement     | id | subject | means | what the verifier settled
//	assumption      | statement
//	delivery        | passed or failed | tally
//	unchecked       | what the verifier did not check
//	file            | name | SHA-256
//	finding         | rule | severity | grave or nothing | where | message | waiver
//	line            | the next piece of the line itself, to judge a survey by
//	sheet           | name | the heading of each issued column…
//	case            | id | requirement | title | why not applicable | a mark for each issued column
//
// A phrase is Chinese, a line feed and English, or one line for both.
// Anyone can compute the seal: it finds accidents, not forgery.
const IndexSheet = "cbtcdata-index"

const (
	format = 1

	formatTag      = "cbtcdata record"
	sealTag        = "seal"
	factTag        = "fact"
	profileTag     = "profile"
	requirementTag = "requirement"
	assumptionTag  = "assumption"
	deliveryTag    = "delivery"
	uncheckedTag   = "unchecked"
	fileTag        = "file"
	findingTag     = "finding"
	lineTag        = "line"
	sheetTag       = "sheet"
	caseTag        = "case"

	passedWord, failedWord, graveWord = "passed", "failed", "grave"

	markLength = 8
	usualCell  = 512 // bytes
)

// Subject says what a record is about.
type Subject struct {
	Facts, Profile []paper.Fact
	Requirements   []Requirement
	Assumptions    []text.Text     // of an import, not yet confirmed
	Delivery       *paper.Delivery // nil for data that cbtcdata made
}

// The labels of the facts that the report looks up or adds.
var (
	LineLabel     = text.New("Line", "线路")
	ScopeLabel    = text.New("Scope", "范围")
	DataLabel     = text.New("Data under test", "被测数据")
	DataHashLabel = text.New("Data hash", "数据摘要")
	SurveyedLabel = text.New("Places surveyed", "实测位置")
)

// OwnData is the value under DataLabel when there is no delivery.
var OwnData = text.New("Made by cbtcdata from the line; not a vendor's delivery", "由 cbtcdata 根据线路数据生成，不是厂商交付的数据")

// Fact returns the value under a label, or nothing.
func (s *Subject) Fact(label text.Text) text.Text {
	for _, f := range s.Facts {
		if f.Label.En == label.En {
			return f.Value
		}
	}
	return text.Text{}
}

// ShortHash is as much of the data hash as every page carries.
func ShortHash(l paper.Language, hash string) string {
	return l.Inline(DataHashLabel) + " " + Clip(hash, 16)
}

// Requirement is one that the cases rest on.
type Requirement struct {
	ID                      string
	Subject, Means, Settled text.Text
}

// Index is the content of IndexSheet.
type Index struct {
	Subject
	Sheets []*IndexedSheet
	Seal   string // the same in every copy of one record; empty when it is broken
	line   []string
}

// IndexedSheet is a sheet of cases as it was issued.
type IndexedSheet struct {
	Name     string
	Headings []string // of the columns that the tool fills
	Cases    []IndexedCase
}

// IndexedCase is a case as it was issued.
type IndexedCase struct {
	ID, Requirement string
	Title, Excuse   text.Text
	marks           string
}

// Squeeze drops white space, which spreadsheet programs are free to respell.
func Squeeze(s string) string { return string(appendSqueezed(nil, s)) }

func appendSqueezed(to []byte, s string) []byte {
	for word := range strings.FieldsSeq(s) {
		to = append(to, word...)
	}
	return to
}

// mark is a short hash of one cell of one case.
func mark(id, cell string) string {
	sum := digest([][]byte{[]byte(id), appendSqueezed(make([]byte, 0, usualCell), cell)})
	return hex.EncodeToString(sum[:markLength/2])
}

// AsIssued reports whether a cell is what the case's n-th issued column held.
func (c IndexedCase) AsIssued(n int, cell string) bool {
	return len(c.marks) >= (n+1)*markLength && c.marks[n*markLength:][:markLength] == mark(c.ID, cell)
}

func seal(rows [][]string) string {
	hash := sha256.New()
	for _, row := range rows {
		cells := paper.Strings(row, Squeeze)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		sum := digest(cells)
		hash.Write(sum[:])
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func storedPhrase(t text.Text) string {
	return stacked(text.New(strings.ReplaceAll(t.En, "\n", " "), strings.ReplaceAll(t.Zh, "\n", " ")))
}

func parsePhrase(cell string) text.Text {
	if zh, en, two := strings.Cut(cell, "\n"); two {
		return text.New(en, strings.TrimSuffix(zh, "\r"))
	}
	return text.Same(cell)
}

func (x *Index) rows() [][]string {
	var rows [][]string
	add := func(cells ...string) { rows = append(rows, paper.Strings(cells, storable)) }
	for _, f := range x.Facts {
		add(factTag, f.Label.Zh, f.Label.En, storedPhrase(f.Value))
	}
	for _, f := range x.Profile {
		add(profileTag, f.Label.Zh, f.Label.En, storedPhrase(f.Value))
	}
	for _, r := range x.Requirements {
		add(requirementTag, r.ID, storedPhrase(r.Subject), storedPhrase(r.Means), storedPhrase(r.Settled))
	}
	for _, statement := range x.Assumptions {
		add(assumptionTag, storedPhrase(statement))
	}
	if x.Delivery != nil {
		addDelivery(add, x.Delivery)
	}
	for _, piece := range x.line {
		add(lineTag, piece)
	}
	for _, sheet := range x.Sheets {
		add(append([]string{sheetTag, sheet.Name}, sheet.Headings...)...)
		for _, c := range sheet.Cases {
			add(caseTag, c.ID, c.Requirement, storedPhrase(c.Title), storedPhrase(c.Excuse), c.marks)
		}
	}
	return slices.Concat([][]string{{formatTag, strconv.Itoa(format)}, {sealTag, seal(rows)}}, rows)
}

func addDelivery(add func(...string), d *paper.Delivery) {
	verdict := passedWord
	if d.Failed {
		verdict = failedWord
	}
	add(deliveryTag, verdict, storedPhrase(d.Tally))
	for _, what := range d.NotChecked {
		add(uncheckedTag, storedPhrase(what))
	}
	for _, file := range d.Files {
		add(fileTag, file.Name, file.SHA256)
	}
	for _, f := range d.Findings {
		grave := ""
		if f.Grave {
			grave = graveWord
		}
		add(findingTag, f.Rule, storedPhrase(f.Severity), grave, f.Where, storedPhrase(f.Message), f.Waiver)
	}
}

// indexRow is a row of the index, in which a cell beyond the last is empty.
type indexRow []string

func (r indexRow) at(i int) string {
	if i < len(r) {
		return r[i]
	}
	return ""
}

func (r indexRow) phrase(i int) text.Text { return parsePhrase(r.at(i)) }

func (r indexRow) fact() paper.Fact {
	return paper.Fact{Label: text.New(r.at(2), r.at(1)), Value: r.phrase(3)}
}

// parseIndex reads what it can of an index.
func parseIndex(rows [][]string) (*Index, error) {
	x := &Index{}
	for _, cells := range rows {
		row := indexRow(cells)
		if stored, _ := strconv.Atoi(row.at(1)); row.at(0) == formatTag && stored > format {
			return nil, text.Errorf("the record is in format %d, and this version reads up to format %d: use a newer cbtcdata",
				"该记录表的格式版本为 %d，本版本最高支持 %d，请使用更新的 cbtcdata", stored, format)
		}
		x.parseRow(row)
	}
	if len(rows) >= 2 && slices.Equal(rows[0], []string{formatTag, strconv.Itoa(format)}) && slices.Equal(rows[1], []string{sealTag, seal(rows[2:])}) {
		x.Seal = rows[1][1]
	}
	// Records of the first release do not say so, but were all for its own data.
	if x.Seal != "" && x.Fact(DataLabel).IsZero() {
		x.Facts = append(x.Facts, paper.Fact{Label: DataLabel, Value: OwnData})
	}
	return x, nil
}

func (x *Index) parseRow(row indexRow) {
	switch tag, d := row.at(0), x.Delivery; {
	case tag == factTag:
		x.Facts = append(x.Facts, row.fact())
	case tag == profileTag:
		x.Profile = append(x.Profile, row.fact())
	case tag == requirementTag:
		x.Requirements = append(x.Requirements, Requirement{row.at(1), row.phrase(2), row.phrase(3), row.phrase(4)})
	case tag == assumptionTag:
		x.Assumptions = append(x.Assumptions, row.phrase(1))
	case tag == deliveryTag:
		x.Delivery = &paper.Delivery{Failed: row.at(1) != passedWord, Tally: row.phrase(2)}
	case tag == uncheckedTag && d != nil:
		d.NotChecked = append(d.NotChecked, row.phrase(1))
	case tag == fileTag && d != nil:
		d.Files = append(d.Files, paper.File{Name: row.at(1), SHA256: row.at(2)})
	case tag == findingTag && d != nil:
		d.Findings = append(d.Findings, paper.Finding{
			Rule: row.at(1), Severity: row.phrase(2), Grave: row.at(3) == graveWord, Where: row.at(4), Message: row.phrase(5), Waiver: row.at(6),
		})
	case tag == lineTag:
		x.line = append(x.line, row.at(1))
	case tag == sheetTag:
		x.Sheets = append(x.Sheets, &IndexedSheet{Name: row.at(1), Headings: row[min(2, len(row)):]})
	case tag == caseTag && len(x.Sheets) > 0:
		sheet := x.Sheets[len(x.Sheets)-1]
		sheet.Cases = append(sheet.Cases, IndexedCase{row.at(1), row.at(2), row.phrase(3), row.phrase(4), row.at(5)})
	}
}
