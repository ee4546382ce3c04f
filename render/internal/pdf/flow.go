package pdf

// Flow puts one thing below another, and starts a page when one is full.
type Flow struct {
	canvas    *Canvas
	parts     []Part
	contents  []spot // where each part's line in the contents stands
	page      int
	y         float64
	held      []block // waiting to share a page with what comes next
	resume    func()  // draws what a table repeats at the top of a page
	caption   string  // the table's own, for its later pages
	continued string  // the caption that resume draws
}

// block is something of a known height, which draws itself at Flow.y.
type block struct {
	height float64
	draw   func()
}

// Para is a paragraph. A line feed in it starts a new line.
type Para struct {
	Text  string
	Style Style
	RunOn bool // in a cell, it follows on the line before if it fits there whole
}

// NewPage starts a page.
func (f *Flow) NewPage() {
	f.canvas.addPage()
	f.page++
	f.y = top
	if f.resume != nil {
		f.resume()
	}
}

// Space leaves a gap, in mm.
func (f *Flow) Space(height float64) {
	if len(f.held) > 0 {
		f.hold(height, func() {})
	} else if f.y > top {
		f.y += height
	}
}

func (f *Flow) hold(height float64, draw func()) { f.held = append(f.held, block{height, draw}) }

// place draws a block, on one page with the held blocks if any page can take them all.
func (f *Flow) place(height float64, draw func()) {
	f.hold(height, draw)
	f.release()
}

func (f *Flow) release() {
	total := 0.0
	for _, b := range f.held {
		total += b.height
	}
	if f.y+total > bottom && f.y > top && total <= bottom-top {
		f.NewPage()
	}
	for _, b := range f.held {
		if f.y+b.height > bottom {
			f.NewPage()
		}
		b.draw()
		f.y += b.height
	}
	f.held = f.held[:0]
}

// Heading adds a heading of level 0 to 2 and its bookmark, and keeps it with what follows.
// placed, which may be nil, is told the page that it falls on.
func (f *Flow) Heading(level int, title string, placed func(page int)) {
	style := headingStyles[level]
	f.Space(style.leading() * 0.9)
	for i, line := range f.canvas.wrap(title, style, Width) {
		f.hold(style.leading(), func() {
			if i == 0 {
				f.canvas.bookmark(f.canvas.printable(title), level, f.y)
				if placed != nil {
					placed(f.page)
				}
			}
			f.canvas.print(Point{left, f.y + style.baseline()}, line, style)
		})
	}
	f.Space(style.leading() * 0.25)
}

// Paragraphs adds text.
func (f *Flow) Paragraphs(paras ...Para) { f.paragraphs(f.place, paras) }

// Lead adds text that stays on one page with what follows.
func (f *Flow) Lead(paras ...Para) { f.paragraphs(f.hold, paras) }

func (f *Flow) paragraphs(put func(float64, func()), paras []Para) {
	for _, para := range paras {
		for _, line := range f.canvas.wrap(para.Text, para.Style, Width) {
			put(para.Style.leading(), func() {
				f.canvas.print(Point{left, f.y + para.Style.baseline()}, line, para.Style)
			})
		}
	}
	f.Space(1.5)
}

// Rule draws a heavy line across the page.
func (f *Flow) Rule() {
	f.place(3, func() { f.canvas.shade(Navy, Point{left, f.y + 1}, Width, 0.8) })
}

// Figure adds a framed drawing, Width across, that stays on one page with what follows.
func (f *Flow) Figure(height float64, draw func(c *Canvas, corner Point)) {
	f.hold(height, func() {
		draw(f.canvas, Point{left, f.y})
		f.canvas.frame(rulePen, Point{left, f.y}, Width, height)
	})
}
