package pdf

import (
	_ "embed"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Noto Sans SC Regular, unmodified; its licence is in NotoSansSC-LICENSE.txt.
//
//go:embed NotoSansSC-Regular.ttf
var textFont []byte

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
	font     *sfnt.Font
	scratch  sfnt.Buffer
	advances [basicPlane]int16
}

func newMetrics(ttf []byte) (*metrics, error) {
	parsed, err := sfnt.Parse(ttf)
	return &metrics{font: parsed}, err
}

// advance is the width of a character in thousandths of an em, or noGlyph.
func (m *metrics) advance(r rune) int16 {
	if r >= basicPlane {
		return noGlyph
	}
	if m.advances[r] == unmeasured {
		m.advances[r] = m.measure(r)
	}
	return m.advances[r]
}

// measure counts a character that would print as nothing among the missing
// ones: two names that differ must not look alike on paper.
func (m *metrics) measure(r rune) int16 {
	glyph, err := m.font.GlyphIndex(&m.scratch, r)
	if err != nil || glyph == 0 || !unicode.IsGraphic(r) {
		return noGlyph
	}
	advance, err := m.font.GlyphAdvance(&m.scratch, glyph, fixed.I(unitsPerEm), font.HintingNone)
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
