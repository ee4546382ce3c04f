package pdf

const hexPerGroup = 8

var hexStyle = Style{Size: 8, Mono: true}

// Hex is digits to be compared by eye. Groups are marked by shading, not by
// spaces, so that the digits can be searched for and copied in one piece.
type Hex struct {
	Digits string
	Rest   string // says what follows them
}

// setHex is Hex broken into lines.
type setHex struct {
	x     float64
	lines []Hex
}

func (h setHex) height() float64 {
	if len(h.lines) == 0 {
		return 0
	}
	return float64(len(h.lines))*hexStyle.leading() + padY
}

// setHex breaks the digits between groups. The rest follows on the last line if it fits there.
func (f *Flow) setHex(hex Hex, x, width float64) setHex {
	room := width - 2*padX
	perLine := max(1, int(room/f.canvas.width("0", hexStyle))/hexPerGroup) * hexPerGroup
	var lines []Hex
	for digits := hex.Digits; digits != ""; {
		n := min(len(digits), perLine)
		lines = append(lines, Hex{Digits: digits[:n]})
		digits = digits[n:]
	}
	if hex.Rest != "" && f.canvas.width(lines[len(lines)-1].Digits, hexStyle)+f.canvas.TextWidth(hex.Rest, Aside) > room {
		lines = append(lines, Hex{})
	}
	lines[len(lines)-1].Rest = hex.Rest
	return setHex{x + padX, lines}
}

func (f *Flow) drawHex(hex setHex, y float64) {
	digitWidth := f.canvas.width("0", hexStyle)
	for _, line := range hex.lines {
		for at := 0; at < len(line.Digits); at += 2 * hexPerGroup {
			digits := min(hexPerGroup, len(line.Digits)-at)
			f.canvas.shade(hexShade, Point{hex.x + float64(at)*digitWidth, y + 0.2}, float64(digits)*digitWidth, hexStyle.leading()-0.3)
		}
		baseline := y + hexStyle.baseline()
		if line.Digits != "" {
			f.canvas.print(Point{hex.x, baseline}, line.Digits, hexStyle)
		}
		if line.Rest != "" {
			f.canvas.Text(Point{hex.x + padY + float64(len(line.Digits))*digitWidth, baseline}, line.Rest, Aside)
		}
		y += hexStyle.leading()
	}
}
