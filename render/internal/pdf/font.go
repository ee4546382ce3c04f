package pdf

import (
	_ "embed"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Noto Sans SC Regular; its licence is in NotoSansSC-LICENSE.txt. gofpdf indexes all of a font, twice for each file,
// so text is set in the usual quarter of it where it can be. usual-font.py cuts that out: GB 2312 and Latin-1.
var (
	//go:embed NotoSansSC-Regular.ttf
	wholeFont []byte
	//go:embed NotoSansSC-Usual.ttf
	usualFont []byte
)

// typeface is a font under the name that a file knows it by.
type typeface string

const (
	usualFace typeface = "text"
	wholeFace typeface = "whole"
	monoFace  typeface = "mono"
)

func (t typeface) ttf() []byte {
	return map[typeface][]byte{usualFace: usualFont, wholeFace: wholeFont, monoFace: gomono.TTF}[t]
}

const (
	mmPerPoint  = 25.4 / 72
	unitsPerEm  = 1000
	monoAdvance = 600 // of every character of Go Mono

	// gofpdf panics on characters beyond the basic plane.
	basicPlane = 1 << 16

	unmeasured = 0
	noGlyph    = -1
)

// metrics measures text in the text font, and knows which characters it lacks.
type metrics struct {
	whole, usual *sfnt.Font
	scratch      sfnt.Buffer
	advances     [basicPlane]int16
	unusual      [basicPlane]bool // of those measured
}

func newMetrics() (*metrics, error) {
	whole, wholeErr := sfnt.Parse(wholeFont)
	usual, usualErr := sfnt.Parse(usualFont)
	return &metrics{whole: whole, usual: usual}, errors.Join(wholeErr, usualErr)
}

// advance is the width of a character in thousandths of an em, or noGlyph.
func (m *metrics) advance(r rune) int16 {
	if r >= basicPlane {
		return noGlyph
	}
	if m.advances[r] == unmeasured {
		glyph, _ := m.usual.GlyphIndex(&m.scratch, r) // 0 on an error too
		m.advances[r], m.unusual[r] = m.measure(r), glyph == 0
	}
	return m.advances[r]
}

// faceOf takes printable text.
func (m *metrics) faceOf(s string, style Style) typeface {
	if style.Mono {
		return monoFace
	}
	for _, r := range s {
		if m.advance(r) != noGlyph && m.unusual[r] {
			return wholeFace
		}
	}
	return usualFace
}

// measure counts a character that would print as nothing among the missing
// ones: two names that differ must not look alike on paper.
func (m *metrics) measure(r rune) int16 {
	glyph, err := m.whole.GlyphIndex(&m.scratch, r)
	if err != nil || glyph == 0 || !unicode.IsGraphic(r) {
		return noGlyph
	}
	advance, err := m.whole.GlyphAdvance(&m.scratch, glyph, fixed.I(unitsPerEm), font.HintingNone)
	if err != nil || advance.Round() <= 0 {
		return noGlyph
	}
	return int16(advance.Round())
}

func (m *metrics) advanceIn(r rune, style Style) int {
	if style.Mono {
		return monoAdvance
	}
	return int(m.advance(r))
}

// width is that of printable text, in mm.
func (m *metrics) width(s string, style Style) float64 {
	units := 0
	for _, r := range s {
		units += m.advanceIn(r, style)
	}
	return float64(units) * style.Size * mmPerPoint / unitsPerEm
}

// printable spells out what the font cannot print: [U+20BB7] for a character, [0xFF] for a stray byte.
func (m *metrics) printable(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r == utf8.RuneError || m.advance(r) == noGlyph }) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, "[0x%02X]", s[0])
		case r == '\t' || r == '\r' || r == '\n':
			out.WriteByte(' ')
		case m.advance(r) == noGlyph:
			fmt.Fprintf(&out, "[U+%04X]", r)
		default:
			out.WriteRune(r)
		}
		s = s[size:]
	}
	return out.String()
}
