package papers

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/text"
)

// The index is a hidden sheet that says what a record held when it was issued,
// so that the report needs nothing but the workbook. It is a stored format. Each
// row starts with a tag:
//
//	cbtcdata record | format version
//	seal            | hash of all the rows below
//	fact, profile   | Chinese label | English label | value
//	requirement     | id | subject | means | what the verifier settled
//	sheet           | name | the heading of each issued column…
//	case            | id | requirement | title | why not applicable | a mark for each issued column
//
// Anyone can compute the seal: it finds accidents, not forgery.
const (
	indexSheet   = "cbtcdata-index"
	recordFormat = 1

	formatTag      = "cbtcdata record"
	sealTag        = "seal"
	factTag        = "fact"
	profileTag     = "profile"
	requirementTag = "requirement"
	sheetTag       = "sheet"
	caseTag        = "case"

	markLength = 8
)

type index struct {
	facts, profile []fact
	requirements   []indexedRequirement
	sheets         []*indexedSheet
}

type indexedRequirement struct{ id, subject, means, settled string }

type indexedSheet struct {
	name     string
	headings []string // of the columns that the tool fills
	cases    []indexedCase
}

type indexedCase struct {
	id, requirement, title, excuse string
	marks                          string
}

// squeeze drops white space, which spreadsheet programs are free to respell.
func squeeze(s string) string { return strings.Join(strings.Fields(s), "") }

// mark is a short hash of one cell of one case.
func mark(id, cell string) string {
	sum := digest([]string{id, squeeze(cell)})
	return hex.EncodeToString(sum[:markLength/2])
}

// marked reports whether a cell is what the case's n-th issued column held.
func (c indexedCase) marked(n int, cell string) bool {
	return len(c.marks) >= (n+1)*markLength && c.marks[n*markLength:][:markLength] == mark(c.id, cell)
}

func seal(rows [][]string) string {
	hash := sha256.New()
	for _, row := range rows {
		cells := namesOf(row, squeeze)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		sum := digest(cells)
		hash.Write(sum[:])
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (x *index) rows() [][]string {
	var rows [][]string
	add := func(cells ...string) { rows = append(rows, namesOf(cells, storable)) }
	for _, f := range x.facts {
		add(factTag, f.label.Zh, f.label.En, f.value)
	}
	for _, f := range x.profile {
		add(profileTag, f.label.Zh, f.label.En, f.value)
	}
	for _, r := range x.requirements {
		add(requirementTag, r.id, r.subject, r.means, r.settled)
	}
	for _, sheet := range x.sheets {
		add(append([]string{sheetTag, sheet.name}, sheet.headings...)...)
		for _, c := range sheet.cases {
			add(caseTag, c.id, c.requirement, c.title, c.excuse, c.marks)
		}
	}
	return slices.Concat([][]string{{formatTag, strconv.Itoa(recordFormat)}, {sealTag, seal(rows)}}, rows)
}

// parseIndex reads what it can of an index, and reports whether its seal holds.
func parseIndex(rows [][]string) (x *index, sealed bool, err error) {
	at := func(row []string, i int) string {
		if i < len(row) {
			return row[i]
		}
		return ""
	}
	x = &index{}
	for _, row := range rows {
		switch at(row, 0) {
		case formatTag:
			if format, _ := strconv.Atoi(at(row, 1)); format > recordFormat {
				return nil, false, text.Errorf("the record is in format %d, and this version reads up to format %d: use a newer cbtcdata",
					"该记录表的格式版本为 %d，本版本最高支持 %d，请使用更新的 cbtcdata", format, recordFormat)
			}
		case factTag:
			x.facts = append(x.facts, fact{text.New(at(row, 2), at(row, 1)), at(row, 3)})
		case profileTag:
			x.profile = append(x.profile, fact{text.New(at(row, 2), at(row, 1)), at(row, 3)})
		case requirementTag:
			x.requirements = append(x.requirements, indexedRequirement{at(row, 1), at(row, 2), at(row, 3), at(row, 4)})
		case sheetTag:
			x.sheets = append(x.sheets, &indexedSheet{name: at(row, 1), headings: row[min(2, len(row)):]})
		case caseTag:
			if len(x.sheets) > 0 {
				sheet := x.sheets[len(x.sheets)-1]
				sheet.cases = append(sheet.cases, indexedCase{at(row, 1), at(row, 2), at(row, 3), at(row, 4), at(row, 5)})
			}
		}
	}
	sealed = len(rows) >= 2 && slices.Equal(rows[0], []string{formatTag, strconv.Itoa(recordFormat)}) &&
		slices.Equal(rows[1], []string{sealTag, seal(rows[2:])})
	return x, sealed, nil
}

func (x *index) fact(label text.Text) string {
	for _, f := range x.facts {
		if f.label.En == label.En {
			return f.value
		}
	}
	return ""
}
