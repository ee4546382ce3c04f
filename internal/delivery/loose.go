package delivery

import (
	"bytes"
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// addLoose keeps a piece that starts no sound telegram. Loose pieces are judged
// in runs of about a telegram, so that one damaged telegram is one finding.
func (s *scanner) addLoose(p piece) {
	if n := len(s.loose); n > 0 {
		newLine := p.at.line != s.loose[n-1].at.line
		full := s.looseDigits+len(p.digits) > shapedDigits+longWord ||
			newLine && s.looseHasLetter && s.looseDigits >= userDigits-longWord && ended(s.loose)
		parted := p.link != byNewline && (newLine || p.wedge == 0 && !p.link.joins())
		// The starts of several telegrams, one under the other, must not add up to one.
		parted = parted || len(p.digits) >= longWord && startsTelegram(p.digits) && startsTelegram(join(dataIn(s.loose)))
		if parted || full && (newLine || len(p.digits) >= longWord || n > lookahead) {
			s.closeLoose()
		}
	}
	s.loose, s.looseDigits, s.looseHasLetter = append(s.loose, p), s.looseDigits+len(p.digits), s.looseHasLetter || p.hasLetter
}

// ended reports whether wrapped data has come to a short line, or to the greatest length.
func ended(pieces []piece) bool {
	body := dataIn(pieces)
	widths, _ := lineWidths(body)
	return digitCount(body) == shapedDigits || len(widths) > 1 && widths[len(widths)-1] < widths[len(widths)-2]-2
}

func digitCount(pieces []piece) int {
	n := 0
	for i := range pieces {
		n += len(pieces[i].digits)
	}
	return n
}

// closeLoose reports the loose pieces, unless they are only labels and numbers.
func (s *scanner) closeLoose() {
	body := dataIn(s.loose)
	s.loose, s.looseDigits, s.looseHasLetter = s.loose[:0], 0, false
	if len(body) == 0 {
		return
	}
	first, last := body[0].at, body[len(body)-1].at
	digits := join(body)
	widths, _ := lineWidths(body)
	resembles := resemblesTelegram(digits) || slices.ContainsFunc(body, func(p piece) bool { return len(p.digits) >= longWord && resemblesTelegram(p.digits) })
	odd := func(broken *rule.Rule, at spot, message text.Text) {
		const nearlyWhole = userDigits - longWord
		s.addOdd(oddRun{
			rule: broken, where: s.place(at), message: message, line: first.line, digits: len(digits),
			isStart:   startsTelegram(digits),
			resembles: resembles || len(digits) >= nearlyWhole && len(digits) <= shapedDigits+longWord && len(widths) == 1,
			short:     broken == rule.HexLength && len(widths) == 1 && len(digits) < userDigits && areShort(body),
		})
	}
	switch stray, at, before := strayIn(body); {
	case len(digits) < shortestData && !bytes.HasPrefix(digits, userStart):
	case s.inHeader(first) && (len(digits) < userDigits/2 || !bytes.HasPrefix(digits, userStart)), body[0].isKey && !resembles:
		s.otherData.add(s.place(first))
	case stray != 0:
		odd(rule.HexCharacter, at, text.Format("This telegram has %q, which is not a hex digit, after digit %d.",
			"该报文第 %[2]d 个数字之后的字符 %[1]q 不是十六进制数字。", stray, before))
	case isChecksum(body):
		s.otherData.add(s.place(first))
	case len(digits) != userDigits && len(digits) != shapedDigits:
		odd(rule.HexLength, first, wrongLength(len(digits), len(widths)))
	case len(digits) == userDigits && hasUserFrame(digits) || !even(widths):
		odd(rule.HexLength, first, text.Format(
			"These %d lines add up to a telegram but are of uneven length, so they may be pieces of different ones. "+
				"Put each telegram on one line, or set it apart with blank lines.",
			"这 %d 行合起来恰为一条报文的长度，但各行长短不一，可能是不同报文的残段。请将每条报文写在一行内，或用空行隔开。", len(widths)))
	case len(widths) > 1 && !resembles:
		odd(rule.HexLength, first, text.Format("These %d lines have the length of a telegram, but not its bits.",
			"这 %d 行的总长度与一条报文相同，但内容不是报文。", len(widths)))
	default:
		// Its header, end or check bits are wrong, and the verifier will say which.
		s.add(digits, s.place(first), first.line, last.line)
	}
}

// shortestData is the fewest digits that are more than a serial number or a time stamp.
const shortestData = 24

// dataIn trims labels and numbers off both ends of some pieces.
func dataIn(pieces []piece) []piece {
	from, to := len(pieces), 0
	for i := 0; i < len(pieces); {
		end := i + 1
		for end < len(pieces) && pieces[end].width == pieces[i].width {
			end++
		}
		if isData(pieces[i:end]) {
			from, to = min(from, i), end
		}
		i = end
	}
	if to == 0 {
		return nil
	}
	// A label on a line of its own may be as wide as the groups below it.
	if from+1 < to && pieces[from].words() == 1 && pieces[from+1].words() > 1 && pieces[from+1].link == byNewline {
		from++
	}
	for from > 0 && pieces[from].wedge != 0 {
		from--
	}
	for to < len(pieces) && pieces[to].wedge != 0 {
		to++
	}
	// The last line or group of a wrapped telegram may be short.
	if to < len(pieces) && to-from > 1 && pieces[to].link == byNewline && (to+1 == len(pieces) || !pieces[to+1].link.inLine()) {
		to++
	}
	return pieces[from:to]
}

// isData tells pieces of one width from a row of small numbers or short names.
func isData(pieces []piece) bool {
	width, digits, hasLetter := pieces[0].width, join(pieces), anyLetter(pieces)
	switch {
	case width < userDigits && len(bytes.Trim(digits, "01")) == 0, isNumbering(digits, width):
		return false
	case len(digits) >= longWord && bytes.HasPrefix(digits, userStart):
		return hasLetter || len(digits) >= shortestData
	case width >= longWord:
		return hasLetter || len(digits) >= 2*shortestData
	}
	// A column or two of short names, such as B1 and C2, is data only at a telegram's length.
	inRows := slices.ContainsFunc(pieces, func(p piece) bool { return len(p.digits) >= longWord })
	return hasLetter && (inRows && len(digits) >= 2*shortestData || len(digits) >= userDigits/2)
}

// isNumbering knows a list of input numbers, in which each word is above the one before.
func isNumbering(digits []byte, width int) bool {
	for i := width; i+width <= len(digits); i += width {
		if bytes.Compare(digits[i-width:i], digits[i:i+width]) >= 0 {
			return false
		}
	}
	return width <= 4 && len(digits) >= 8*width
}

// strayIn finds the first character that is not hex, and counts the digits before it.
func strayIn(pieces []piece) (stray rune, at spot, before int) {
	for i := range pieces {
		p := &pieces[i]
		if i > 0 && p.wedge != 0 {
			return p.wedge, p.at, before
		}
		if p.stray != 0 {
			return p.stray, p.at, before + bytes.IndexRune(p.digits, p.stray)
		}
		before += len(p.digits)
	}
	return 0, spot{}, 0
}

// isChecksum knows a labelled MD5, SHA-1 or SHA-256, as file headers have.
func isChecksum(pieces []piece) bool {
	p := &pieces[0]
	if len(pieces) > 1 || p.words() > 1 || p.link == byNewline || p.link == byBlankLine {
		return false
	}
	likeUserBits := bytes.HasPrefix(p.digits, userStart) || bytes.Contains(bytes.ToUpper(p.digits), []byte("FFFFFFFF"))
	return (p.width == 32 || p.width == 40 || p.width == 64) && !likeUserBits
}

// isShortTelegram knows the lengths of a 341-bit telegram and of its user bits.
func isShortTelegram(digits int) bool {
	return digits == shortestTelegram || digits == 53 || digits == 54
}

func areShort(pieces []piece) bool {
	return !slices.ContainsFunc(pieces, func(p piece) bool { return len(p.digits) >= shortestTelegram })
}

func wrongLength(digits, lines int) text.Text {
	run := text.Format("This run of %d hex digits", "这段数据共 %d 个十六进制数字，", digits)
	if lines > 1 {
		run = text.Format("This run of %d hex digits, on %d lines,", "这段数据占 %[2]d 行，共 %[1]d 个十六进制数字，", digits, lines)
	}
	switch digits {
	case 86:
		return text.Format("%s is a 341-bit short telegram, which T/CAMET 04011.1 does not use.", "%s是 341 位短报文，T/CAMET 04011.1 不使用短报文。", run)
	case 53, 54:
		return text.Format("%s is the 210 user bits of a 341-bit short telegram, which T/CAMET 04011.1 does not use.",
			"%s是 341 位短报文的 210 位用户报文，T/CAMET 04011.1 不使用短报文。", run)
	}
	return text.Format("%s is not a whole telegram: user bits take %d digits and a shaped telegram %d.",
		"%s不是完整的报文：用户报文应为 %d 个，空口报文应为 %d 个。", run, userDigits, shapedDigits)
}
