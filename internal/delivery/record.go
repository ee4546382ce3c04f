package delivery

import (
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

// field is a value that stands beside a telegram. Its name and column tell it from the others of its record.
type field struct {
	name   string // a tag, attribute, heading or key; may be empty
	column int
	text   string
}

// record is an XML element, a table row or a line, with what it says beside its telegrams.
type record struct {
	fields []field
	outer  []field // of the elements around it
	inputs string  // the inputs cell of leu.csv
}

// isOne reports whether these are one telegram, in one form or both.
func isOne(telegrams []found) bool {
	return len(telegrams) == 1 || len(telegrams) == 2 && (telegrams[0].User == nil) != (telegrams[1].User == nil)
}

// grid follows the rows of a table that we do not know, for its headings.
type grid struct {
	headings map[int]string // from the rows above the first telegram
	above    map[int]string // the latest text in each column
	started  bool
	// unlabelled are the columns whose first telegram had no text above it, so that text in them may belong to the one before.
	unlabelled map[int]bool
}

func newGrid() *grid {
	return &grid{headings: map[int]string{}, above: map[int]string{}, unlabelled: map[int]bool{}}
}

// row takes the next row. isTelegram says which of its columns hold one; it returns no record if none does.
func (g *grid) row(cells []cell, isTelegram func(column int) bool) *record {
	if !slices.ContainsFunc(cells, func(c cell) bool { return isTelegram(c.column) }) {
		for _, c := range cells {
			if written := strings.TrimSpace(c.text); written != "" {
				g.above[c.column] = written
			}
		}
		return nil
	}
	if !g.started {
		g.started, g.headings = true, maps.Clone(g.above)
	}
	r := &record{}
	for _, c := range cells {
		if isTelegram(c.column) {
			g.unlabelled[c.column] = g.unlabelled[c.column] || g.above[c.column] == ""
		} else if written := Name(c.text); written != "" {
			r.fields = append(r.fields, field{name: g.headings[c.column], column: c.column, text: written})
		}
	}
	return r
}

// labelAbove is the heading or subheading under which a column's telegram stands.
func (g *grid) labelAbove(column int) []string {
	if g.unlabelled[column] {
		return nil
	}
	return []string{g.above[column]}
}

// telegramMark stands for a telegram in a line, so that its digits and separators are not taken for fields.
const telegramMark = "\x00"

// recordLines gives each telegram of a text its line's record.
func recordLines(content string, telegrams []found) {
	if len(telegrams) == 0 {
		return
	}
	comma := separatorOf(content, telegrams)
	table, before, labelsAbove := newGrid(), "", true
	for line := range lines(content) {
		n := 0
		for n < len(telegrams) && telegrams[n].first == line.number {
			n++
		}
		here := telegrams[:n]
		switch marked := withMarks(line.text, here); {
		case comma != 0:
			recordRow(table, marked, comma, here)
		case n > 0:
			// Unless the first telegram has its label above it, such a line may be the label of the one before.
			labelsAbove = labelsAbove && before != ""
			r := &record{fields: wordsOf(marked)}
			for i := range here {
				if here[i].record = r; labelsAbove {
					here[i].above = labelLine(before)
				}
			}
			before = ""
		case strings.TrimSpace(marked) != "":
			if len(labelLine(marked)) > 0 && (before == "" || !strings.HasPrefix(marked, ".") || isNameKey(marked)) {
				before = marked
			}
		}
		if telegrams = telegrams[n:]; len(telegrams) == 0 {
			return
		}
	}
}

func isNameKey(line string) bool { return saysName(strings.Trim(strings.Fields(line)[0], ".=:")) }

// labelLine returns the words of a line that is short enough to be nothing but a label.
func labelLine(line string) (words []string) {
	const longest, mostWords = 80, 2
	if len(line) > longest || hexRun(line) >= longWord {
		return nil
	}
	for _, f := range wordsOf(line) {
		words = append(words, f.text)
	}
	if len(words) > mostWords {
		return nil
	}
	return words
}

// separatorOf returns the separator of a text that is a table, or 0. It goes by the first line that has a telegram.
func separatorOf(content string, telegrams []found) rune {
	for line := range lines(content) {
		if line.number == telegrams[0].first {
			marked := withMarks(line.text, telegrams[:1])
			if i := strings.IndexAny(marked, "\t,;|"); i >= 0 && !strings.ContainsAny(marked, "{=") {
				return rune(marked[i])
			}
			break
		}
	}
	return 0
}

func recordRow(table *grid, marked string, comma rune, telegrams []found) {
	fields, _ := newCSV(marked, comma).Read() // a blank line has none
	cells := appendCells(nil, fields)
	var columns []int
	for _, c := range cells {
		for range strings.Count(c.text, telegramMark) {
			columns = append(columns, c.column)
		}
	}
	r := table.row(cells, func(column int) bool { return slices.Contains(columns, column) })
	for i := range min(len(telegrams), len(columns)) {
		telegrams[i].record, telegrams[i].above = r, table.labelAbove(columns[i])
	}
}

// withMarks puts a mark for each telegram that starts on the line. It returns marks alone if it cannot find one.
func withMarks(line string, telegrams []found) string {
	if len(telegrams) == 0 {
		return line
	}
	digits := make([]byte, 0, shapedDigits)
	if len(line) == len(telegrams[0].appendDigits(digits)) && telegrams[0].last == telegrams[0].first {
		return telegramMark
	}
	if !isASCII(line) {
		line = width.Fold.String(line)
	}
	for i := range telegrams {
		from, to := findDigits(line, telegrams[i].appendDigits(digits))
		if to == 0 {
			return strings.Repeat(telegramMark, len(telegrams))
		}
		line = line[:from] + telegramMark + line[to:]
	}
	return line
}

// findDigits finds a telegram's digits, however they are grouped. A wrapped one ends with the line.
func findDigits(line string, digits []byte) (from, to int) {
	for from = range len(line) {
		if from > 0 && isHex(line[from-1]) || !isHex(line[from]) {
			continue
		}
		matched := 0
		for to = from; to < len(line) && matched < len(digits); to++ {
			if b := line[to]; to+1 < len(line) && b == '0' && line[to+1]|0x20 == 'x' {
				to++
			} else if b|0x20 == digits[matched]|0x20 {
				matched++
			} else if isWordByte(b) {
				break
			}
		}
		if matched == len(digits) || to == len(line) && matched >= longWord {
			return from, to
		}
	}
	return 0, 0
}

// wordsOf cuts a line into words. One that follows a word with = or : has that for its name.
func wordsOf(line string) (fields []field) {
	const marks = telegramMark + `"'()[]{}<>,;|#（）【】，；、`
	name := ""
	spaced := strings.NewReplacer("=", "= ", "：", ": ", `":`, `:"`).Replace
	if !strings.ContainsAny(line, `=："`) {
		spaced = strings.TrimSpace
	}
	for _, word := range strings.FieldsFunc(spaced(line), func(r rune) bool { return isSpace(r) || strings.ContainsRune(marks, r) }) {
		bare := strings.TrimRight(word, "=:")
		if bare != "" {
			fields = append(fields, field{name: name, text: bare})
		}
		if name = ""; bare != word && len(fields) > 0 && (saysName(fields[len(fields)-1].text) || saysMask(fields[len(fields)-1].text)) {
			name = fields[len(fields)-1].text
		}
	}
	return fields
}
