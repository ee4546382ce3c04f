package delivery

import (
	"iter"
	"regexp"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// readText reads a text file. A CSV file is text like any other, unless it has a heading that we know.
func (c *collector) readText(content string) {
	s := newScanner(c, func(at spot) finding.Place { return finding.Place{File: c.file, Line: at.line} })
	t := textReader{scanner: s}
	c.dotted = hasTelegramRecord(content)
	for line := range lines(content) {
		if c.gaveUp() {
			return
		}
		if comma, ok := headingIn(content, line); ok {
			t.endRecord()
			recordLines(content, c.telegrams)
			readCSV(s, content[line.offset:], comma, line.number)
			return
		}
		t.read(line)
	}
	t.endRecord()
	recordLines(content, c.telegrams)
}

// textLine is a line without its ending.
type textLine struct {
	text           string
	number, offset int
}

// lines cuts at LF, CRLF or CR, and takes the CR CR LF of a double conversion for one ending.
func lines(content string) iter.Seq[textLine] {
	return func(yield func(textLine) bool) {
		number, offset := 0, 0
		for whole := range strings.Lines(content) {
			start := offset
			for part := range strings.SplitSeq(strings.TrimRight(whole, "\r\n"), "\r") {
				if number++; !yield(textLine{text: part, number: number, offset: start}) {
					return
				}
				start += len(part) + 1
			}
			offset += len(whole)
		}
	}
}

// textReader takes comments and vendors' dotted records off lines before they are scanned.
type textReader struct {
	*scanner
	inComment bool // between /* and */

	record        string // .DATAL or .TGML, while its value is being read
	recordAt      spot
	resultsBefore int
}

func (t *textReader) read(line textLine) {
	at := spot{line: line.number}
	code := t.withoutComments(line.text, at)
	if trimmed, ok := dottedLine(code); ok {
		code = t.startRecord(trimmed, at)
	}
	t.scan(code, at)
	t.newline()
}

func dottedLine(line string) (trimmed string, ok bool) {
	trimmed = strings.TrimLeftFunc(line, isSpace)
	return trimmed, len(trimmed) > 1 && trimmed[0] == '.' && isWordByte(trimmed[1])
}

var (
	telegramKey = regexp.MustCompile(`^(?i)\.(DATAL|TGML)`)
	// notHeader is the keys of the short telegram, and the one that has no value.
	notHeader = regexp.MustCompile(`^(?i)\.(DATAS|TGMS|END)\b`)
	keyAlone  = regexp.MustCompile(`^\.\w+[\s=:]*$`)
)

// cutTelegramKey returns no key, and the whole line, unless it is .DATAL or .TGML.
func cutTelegramKey(line string) (key, value string) {
	written := telegramKey.FindString(line)
	value = line[len(written):]
	// A key that runs on, as .DATALEN does, is another key.
	if value != "" && isWordByte(value[0]) && !isDigit(value[0]) && hexRun(value) < shortestData {
		return "", line
	}
	return strings.ToUpper(written), value
}

func hasTelegramRecord(content string) bool {
	for line := range lines(content) {
		if trimmed, ok := dottedLine(line.text); ok {
			if key, _ := cutTelegramKey(trimmed); key != "" {
				return true
			}
		}
	}
	return false
}

// startRecord returns what is left to scan of a dotted line.
func (t *textReader) startRecord(line string, at spot) string {
	key, value := cutTelegramKey(line)
	// Some tools repeat the key on each line of a wrapped value.
	if key == "" || key != t.record || !t.midValue() {
		t.endRecord()
		t.record, t.recordAt, t.resultsBefore = key, at, t.results()
	}
	// Where telegrams have keys of their own, the other keys hold something else.
	if t.headerLine = 0; key == "" && t.dotted && !notHeader.MatchString(line) {
		if t.headerLine = at.line; keyAlone.MatchString(line) {
			t.headerLine++
		}
	}
	return value
}

// midValue reports whether the record has a value so far that is not of a whole length.
func (t *textReader) midValue() bool {
	digits := digitCount(t.pending)
	return digits > 0 && digits != shapedDigits && (digits != userDigits || t.record != ".DATAL")
}

func (t *textReader) endRecord() {
	t.flush()
	if t.record != "" && t.results() == t.resultsBefore {
		t.fail(rule.HexLength, t.place(t.recordAt), text.Format("This %s record holds no telegram.", "该 %s 记录中没有报文。", t.record))
	}
	t.record = ""
}

// shortestTelegram is the hex digits of a 341-bit one.
const shortestTelegram = 86

// withoutComments returns the line with its comments taken out.
func (t *textReader) withoutComments(line string, at spot) string {
	var code strings.Builder
	for {
		if t.inComment {
			comment, rest, closed := strings.Cut(line, "*/")
			t.noteComment(comment, at)
			line, t.inComment = rest, !closed
		}
		start := commentStart(line)
		if start < 0 {
			break
		}
		before, comment := line[:start], line[start:]
		if line, t.inComment = strings.CutPrefix(comment, "/*"); t.inComment {
			code.WriteString(before + " ")
			continue
		}
		// In "VB01 -- 9000…" the mark only parts a label from its telegram.
		if hexRun(comment) >= shortestTelegram && strings.TrimFunc(before, isSpace) != "" && hexRun(before) < shortestData {
			line = before + comment
		} else {
			t.noteComment(comment, at)
			line = before
		}
		break
	}
	if code.Len() == 0 {
		return line
	}
	return code.String() + line
}

func (t *textReader) noteComment(comment string, at spot) {
	if hexRun(comment) >= shortestTelegram {
		t.commented.add(t.place(at))
	}
}

// hashLabel is a cell, not a comment: a row number such as #12, or a spreadsheet's error value.
var hashLabel = regexp.MustCompile(`^#(\d{1,5}\b|N/A|[A-Z/0]+[!?]|#*[,;])`)

// commentStart finds a comment mark at the start of a line or after a space, or returns -1.
func commentStart(line string) int {
	for i := range len(line) {
		switch line[i] {
		case '#', ';', '/', '-', '%':
			if (i == 0 || line[i-1] == ' ' || line[i-1] == '\t' || line[i] == '/') && opensComment(line[i:]) {
				return i
			}
		}
	}
	return -1
}

func opensComment(s string) bool {
	switch s[0] {
	case '#':
		return !hashLabel.MatchString(s[:min(len(s), 16)])
	case ';':
		// ";a;b" is a row of a semicolon CSV whose first cell is empty.
		rest := strings.TrimLeft(s, ";")
		return strings.HasPrefix(rest, " ") || !strings.Contains(s[1:], ";")
	case '%':
		return true
	}
	return strings.HasPrefix(s, "//") || strings.HasPrefix(s, "/*") || strings.HasPrefix(s, "--")
}

// hexRun counts the digits in the longest stretch of hex, spaced or not.
func hexRun(s string) int {
	longest, run := 0, 0
	for i := range len(s) {
		switch b := s[i]; {
		case isHex(b):
			run++
			longest = max(longest, run)
		case b|0x20 == 'x' && i > 0 && s[i-1] == '0':
			run--
		case b != ' ' && b != ',':
			run = 0
		}
	}
	return longest
}
