package pdf

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

const (
	padX = 1.4
	padY = 0.8
	gap  = 3.0 // before text that runs on

	// A row is never split unless it is taller than this, which leaves room for a repeated head.
	tallestRow = bottom - top - 40

	boxSize  = 2.8
	boxGap   = 1.0
	boxPitch = 11.0 // room for a box and a short label
)

var boxStyle = Style{Size: 7.5}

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
	EndsBand  bool    // the rows after it are under no sub-heading
	MinHeight float64 // room to write in
	Hex       Hex     // under the cells between the first and the last
	Placed    func(page int)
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

	indent float64 // above 0 when it runs on from the text before, and so takes no height
}

func (l setLine) height() float64 {
	switch {
	case l.boxes != nil:
		return boxSize + boxGap + 0.2
	case l.indent > 0:
		return 0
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
		f.drawRow(head, setHex{}, headHeight)
	}
	f.caption, f.continued = t.Continued, t.Continued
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
	var hex setHex
	if row.Hex.Digits != "" {
		hex = f.setHex(row.Hex, cells[1].x, cells[len(cells)-1].x-cells[1].x)
	}
	for heightOf(cells)+hex.height() > tallestRow {
		upper := takeLines(cells, tallestRow-hex.height())
		f.place(heightOf(upper), func() { f.drawRow(upper, setHex{}, heightOf(upper)) })
	}
	height := max(heightOf(cells), row.MinHeight)
	if len(hex.lines) > 0 {
		height = max(height, heightOf(cells[1:len(cells)-1])+hex.height())
	}
	if row.Band {
		f.continued = f.caption // until it is drawn
	}
	f.hold(height, func() {
		if row.Band {
			f.continued = row.Continued
			f.canvas.shade(paleShade, Point{left, f.y}, Width, height)
		}
		if row.EndsBand {
			f.continued = f.caption
		}
		if row.Placed != nil {
			row.Placed(f.page)
		}
		f.drawRow(cells, hex, height)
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
		c.lines = append(f.setParas(cell.Paras, c.width-2*padX), f.setBoxes(cell.Boxes, c.width)...)
		set[i] = c
		x += c.width
	}
	return set
}

func (f *Flow) setParas(paras []Para, width float64) []setLine {
	lines := make([]setLine, 0, len(paras))
	for _, para := range paras {
		para.Style.Mono = para.Style.Mono && !strings.ContainsFunc(para.Text, func(r rune) bool { return r > unicode.MaxASCII })
		wrapped := f.canvas.wrap(para.Text, para.Style, width)
		if para.RunOn && len(wrapped) == 1 && len(lines) > 0 {
			last := lines[len(lines)-1]
			if indent := last.indent + f.canvas.width(last.text, last.style) + gap; indent+f.canvas.width(wrapped[0], para.Style) <= width {
				lines = append(lines, setLine{text: wrapped[0], style: para.Style, indent: indent})
				continue
			}
		}
		for _, line := range wrapped {
			lines = append(lines, setLine{text: line, style: para.Style})
		}
	}
	return lines
}

// setBoxes puts the boxes side by side when the cell is wide enough.
func (f *Flow) setBoxes(labels []string, width float64) []setLine {
	var lines []setLine
	for row := range slices.Chunk(labels, max(1, int(width/boxPitch))) {
		lines = append(lines, setLine{style: boxStyle, boxes: row})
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

func (f *Flow) drawRow(cells []setCell, hex setHex, height float64) {
	f.canvas.lowered(f.y, func() {
		f.drawCells(cells, height, hex.height())
		f.drawHex(hex, height-hex.height())
	})
}

// drawCells measures from the row's top. The rules between its inner cells stop short of the room for its hex.
func (f *Flow) drawCells(cells []setCell, height, hexHeight float64) {
	for _, cell := range cells {
		if cell.shaded {
			f.canvas.shade(paleShade, Point{cell.x, 0}, cell.width, height)
		}
		f.drawLines(cell)
	}
	f.canvas.frame(rulePen, Point{left, 0}, Width, height)
	for i := 1; i < len(cells); i++ {
		foot := height
		if i > 1 && i < len(cells)-1 {
			foot -= hexHeight
		}
		f.canvas.Line(rulePen, Point{cells[i].x, 0}, Point{cells[i].x, foot})
	}
}

func (f *Flow) drawLines(cell setCell) {
	y, baseline := padY, 0.0
	for _, line := range cell.lines {
		if line.indent == 0 {
			baseline = y + line.style.baseline()
		}
		for i, label := range line.boxes {
			x := cell.x + padX + float64(i)*boxPitch
			f.canvas.frame(Pen{Width: 0.25}, Point{x, y + 0.6}, boxSize, boxSize)
			f.canvas.Text(Point{x + boxSize + boxGap, y + boxSize + 0.2}, label, line.style)
		}
		if line.text != "" {
			f.canvas.print(Point{cell.x + padX + line.indent, baseline}, line.text, line.style)
		}
		y += line.height()
	}
}
