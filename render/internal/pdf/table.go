package pdf

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

const (
	padX = 1.4
	padY = 1.0

	// A row is never split unless it is taller than this, which leaves room for a repeated head.
	tallestRow = bottom - top - 40

	boxSize  = 3.0
	boxGap   = 1.2
	boxPitch = 12.5 // room for a box and a short label

	hexPerLine  = 88
	hexPerGroup = 8
)

var hexStyle = Style{Size: 9, Mono: true}

// Table is rows under a head that is repeated on every page.
type Table struct {
	Widths    []float64 // of the columns; they add up to Width
	Head      []Cell    // may be empty
	Continued string    // stands above the head on later pages
	Together  bool      // it is short, and stays on one page
	Rows      iter.Seq[Row]
}

// Row is one row of a table.
type Row struct {
	Cells     []Cell
	Band      bool    // a shaded sub-heading, kept with the next row
	Continued string  // of a band: stands above the head when its rows run on to another page
	MinHeight float64 // room to write in
	Hex       Hex     // under the cells, across the table
}

// Hex is digits to be compared by eye. Groups are marked by shading, not by
// spaces, so that the digits can be searched for and copied in one piece.
type Hex struct {
	Digits string
	Rest   string // says what follows them
}

// Cell is text, then any tick boxes.
type Cell struct {
	Paras  []Para
	Boxes  []string // the label of each box
	Span   int      // further columns that it covers
	Shaded bool
}

// setLine is one line of a cell.
type setLine struct {
	text  string
	style Style
	boxes []string // in place of text
}

func (l setLine) height() float64 {
	if l.boxes != nil {
		return boxSize + boxGap + 0.4
	}
	return l.style.leading()
}

// setCell is a cell with its text broken into lines.
type setCell struct {
	x, width float64
	shaded   bool
	lines    []setLine
}

// Table adds a table.
func (f *Flow) Table(t Table) {
	head := f.setCells(t.Widths, t.Head)
	headHeight := heightOf(head)
	drawHead := func() {
		f.canvas.shade(headShade, Point{left, f.y}, Width, headHeight)
		f.drawCells(head, headHeight)
	}
	f.continued = t.Continued
	resume := func() {
		if lines := f.canvas.wrap(f.continued, Strong, Width); len(lines) > 0 {
			f.canvas.print(Point{left, f.y + Strong.baseline()}, lines[0], Strong)
			f.y += Strong.leading() + 1
		}
		drawHead()
		f.y += headHeight
	}
	if len(head) > 0 {
		f.hold(headHeight, func() {
			drawHead()
			f.resume = resume
		})
	}
	for row := range t.Rows {
		if f.holdRow(t.Widths, row); !row.Band && !t.Together {
			f.release()
		}
	}
	f.release()
	f.resume = nil
	f.Space(3)
}

func (f *Flow) holdRow(widths []float64, row Row) {
	cells := f.setCells(widths, row.Cells)
	hexLines := f.setHex(row.Hex)
	hexHeight := 0.0
	if len(hexLines) > 0 {
		hexHeight = float64(len(hexLines))*hexStyle.leading() + 2*padY
	}
	for heightOf(cells)+hexHeight > tallestRow {
		upper := takeLines(cells, tallestRow-hexHeight)
		f.place(heightOf(upper), func() { f.drawCells(upper, heightOf(upper)) })
	}
	height := max(heightOf(cells), row.MinHeight)
	if row.Band {
		f.continued = "" // until it is drawn
	}
	f.hold(height+hexHeight, func() {
		if row.Band {
			f.continued = row.Continued
			f.canvas.shade(paleShade, Point{left, f.y}, Width, height)
		}
		f.drawCells(cells, height)
		if len(hexLines) > 0 {
			f.drawHex(hexLines, f.y+height+padY)
			f.canvas.frame(rulePen, Point{left, f.y + height}, Width, hexHeight)
			f.canvas.Line(Pen{Width: 0.35, Colour: Grey}, Point{left, f.y + height + hexHeight}, Point{left + Width, f.y + height + hexHeight})
		}
	})
}

func (f *Flow) setCells(widths []float64, cells []Cell) []setCell {
	set := make([]setCell, len(cells))
	x := left
	for i, cell := range cells {
		c := setCell{x: x, shaded: cell.Shaded}
		for _, width := range widths[:cell.Span+1] {
			c.width += width
		}
		widths = widths[cell.Span+1:]
		for _, para := range cell.Paras {
			para.Style.Mono = para.Style.Mono && !strings.ContainsFunc(para.Text, func(r rune) bool { return r > unicode.MaxASCII })
			for _, line := range f.canvas.wrap(para.Text, para.Style, c.width-2*padX) {
				c.lines = append(c.lines, setLine{text: line, style: para.Style})
			}
		}
		c.lines = append(c.lines, f.setBoxes(cell.Boxes, c.width)...)
		set[i] = c
		x += c.width
	}
	return set
}

// setBoxes puts the boxes side by side when the cell is wide enough.
func (f *Flow) setBoxes(labels []string, width float64) []setLine {
	var lines []setLine
	for row := range slices.Chunk(labels, max(1, int(width/boxPitch))) {
		lines = append(lines, setLine{style: Body, boxes: row})
	}
	return lines
}

func heightOf(cells []setCell) float64 {
	tallest := 0.0
	for _, cell := range cells {
		height := 0.0
		for _, line := range cell.lines {
			height += line.height()
		}
		tallest = max(tallest, height)
	}
	return tallest + 2*padY
}

// takeLines removes from each cell the first lines that fit in a row of this height, and returns them.
func takeLines(cells []setCell, height float64) []setCell {
	upper := make([]setCell, len(cells))
	for i := range cells {
		n, room := 0, height-2*padY
		for n < len(cells[i].lines) && cells[i].lines[n].height() <= room {
			room -= cells[i].lines[n].height()
			n++
		}
		upper[i] = cells[i]
		upper[i].lines, cells[i].lines = cells[i].lines[:n], cells[i].lines[n:]
	}
	return upper
}

func (f *Flow) drawCells(cells []setCell, height float64) {
	for _, cell := range cells {
		if cell.shaded {
			f.canvas.shade(paleShade, Point{cell.x, f.y}, cell.width, height)
		}
		y := f.y + padY
		for _, line := range cell.lines {
			for i, label := range line.boxes {
				x := cell.x + padX + float64(i)*boxPitch
				f.canvas.frame(Pen{Width: 0.25}, Point{x, y + 0.8}, boxSize, boxSize)
				f.canvas.Text(Point{x + boxSize + boxGap, y + boxSize + 0.4}, label, line.style)
			}
			if line.text != "" {
				f.canvas.print(Point{cell.x + padX, y + line.style.baseline()}, line.text, line.style)
			}
			y += line.height()
		}
	}
	for _, cell := range cells {
		f.canvas.frame(rulePen, Point{cell.x, f.y}, cell.width, height)
	}
}

// setHex breaks the digits into lines. The rest follows on the last line if it fits there.
func (f *Flow) setHex(hex Hex) []Hex {
	var lines []Hex
	for digits := hex.Digits; digits != ""; {
		n := min(len(digits), hexPerLine)
		lines = append(lines, Hex{Digits: digits[:n]})
		digits = digits[n:]
	}
	if hex.Rest == "" {
		return lines
	}
	if len(lines) == 0 || f.canvas.width(lines[len(lines)-1].Digits, hexStyle)+f.canvas.TextWidth(hex.Rest, Aside) > Width-4*padX {
		lines = append(lines, Hex{})
	}
	lines[len(lines)-1].Rest = hex.Rest
	return lines
}

func (f *Flow) drawHex(lines []Hex, y float64) {
	digitWidth := f.canvas.width("0", hexStyle)
	for _, line := range lines {
		for at := 0; at < len(line.Digits); at += 2 * hexPerGroup {
			digits := min(hexPerGroup, len(line.Digits)-at)
			f.canvas.shade(hexShade, Point{left + padX + float64(at)*digitWidth, y + 0.2}, float64(digits)*digitWidth, hexStyle.leading()-0.3)
		}
		baseline := y + hexStyle.baseline()
		if line.Digits != "" {
			f.canvas.print(Point{left + padX, baseline}, line.Digits, hexStyle)
		}
		if line.Rest != "" {
			f.canvas.Text(Point{left + 2*padX + float64(len(line.Digits))*digitWidth, baseline}, line.Rest, Aside)
		}
		y += hexStyle.leading()
	}
}
