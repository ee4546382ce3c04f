package xlsx

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"

	"cbtcdata/internal/text"
)

// richText is a string of a workbook.
type richText struct {
	text   string
	struck bool // in some part that is not white space
}

func (b *book) readStrings(s *scanner) {
	b.strings = make([]richText, 0, min(bytes.Count(s.rest, []byte("si")), maxValues+1)) // growing it would double the memory
	total := size{mostValues: maxValues}
	for name := range s.children {
		if string(name) == "si" {
			shared := readRichText(s)
			b.strings = append(b.strings, shared)
			s.fail(total.addValue(shared.text))
		}
	}
}

// readRichText leaves out the phonetic guide (rPh) that East Asian editions may add.
func readRichText(s *scanner) (whole richText) {
	for name := range s.children {
		switch string(name) {
		case "t":
			whole.text += unescape(s.text())
		case "r":
			run := readRun(s)
			whole.text += run.text
			whole.struck = whole.struck || run.struck && strings.TrimSpace(run.text) != ""
		}
		if len(whole.text) > maxTextBytes {
			s.fail(errTextTooLong())
		}
	}
	return whole
}

func readRun(s *scanner) (run richText) {
	for name := range s.children {
		switch string(name) {
		case "rPr":
			run.struck = readStrike(s)
		case "t":
			run.text = unescape(s.text())
		}
	}
	return run
}

// readStrike reads a font, and reports whether it strikes text out.
func readStrike(s *scanner) (struck bool) {
	for name := range s.children {
		if string(name) == "strike" {
			struck = s.attribute("val") == "" || s.flag("val")
		}
	}
	return struck
}

var escapes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(_x[[:xdigit:]]{4}_)+`) })

// unescape reads _x000D_, by which a workbook holds what XML cannot (ECMA-376 part 1, 22.9.2.19).
func unescape(stored string) string {
	if !strings.Contains(stored, "_x") {
		return stored
	}
	return escapes().ReplaceAllStringFunc(stored, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[len("_x"):len("_x0000")], 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// style is what matters here of a cell's format.
type style struct {
	format *Format
	struck bool
}

func (b *book) readStyles(s *scanner) {
	formats := map[int]*Format{}
	var struckFonts []bool
	var used []struct{ format, font int }
	for name := range s.children {
		for range s.children {
			switch string(name) {
			case "numFmts":
				id, _ := strconv.Atoi(s.attribute("numFmtId"))
				formats[id] = readFormat(s)
			case "fonts":
				struckFonts = append(struckFonts, readStrike(s))
			case "cellXfs":
				format, _ := strconv.Atoi(s.attribute("numFmtId"))
				font, _ := strconv.Atoi(s.attribute("fontId"))
				used = append(used, struct{ format, font int }{format, font})
			}
			if max(len(formats), len(struckFonts), len(used)) > maxStyles {
				s.fail(errLimit(maxStyles, text.New("cell formats", "种单元格格式")))
			}
		}
	}
	for _, u := range used {
		b.addStyle(formats, u.format, u.font >= 0 && u.font < len(struckFonts) && struckFonts[u.font])
	}
}

// addStyle takes a number format that the workbook does not define for a built-in one.
func (b *book) addStyle(formats map[int]*Format, format int, struck bool) {
	if formats[format] == nil {
		formats[format] = builtInFormat(format)
	}
	b.styles = append(b.styles, style{formats[format], struck})
}

var plainStyle = style{format: &Format{}}

// styleAt is not sound for a style that the workbook lacks, except the first.
func (b *book) styleAt(index int) (look style, sound bool) {
	if index >= 0 && index < len(b.styles) {
		return b.styles[index], true
	}
	return plainStyle, index == 0
}

func readFormat(s *scanner) *Format {
	code := s.attribute("formatCode")
	if len(code) > maxFormatLength {
		s.fail(errDamaged("numFmt " + s.attribute("numFmtId")))
		return nil
	}
	return parseFormat(code)
}
