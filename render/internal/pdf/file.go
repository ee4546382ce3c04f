package pdf

import (
	"bytes"
	"regexp"
	"time"

	"github.com/jung-kurt/gofpdf"
)

// file is the only code that calls gofpdf, which makes the fonts, the tree of pages, the bookmarks and the links.
// What is drawn stays here until the end: gofpdf would copy it five times, and make a new compressor for every page.
type file struct {
	out   *gofpdf.Fpdf
	pages []pageContent
	fonts map[typeface]*embeddedFont
}

type embeddedFont struct {
	name       string // among the file's resources
	used       [basicPlane]bool
	characters []rune // those used
}

func newFile(title, producer string, size Point) *file {
	out := gofpdf.NewCustom(&gofpdf.InitType{UnitStr: "mm", Size: gofpdf.SizeType{Wd: size.X, Ht: size.Y}})
	out.SetCatalogSort(true)
	out.SetCompression(false)

	noDate := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC) // left unset, it would be the clock's
	out.SetCreationDate(noDate)
	out.SetModificationDate(noDate)
	out.SetTitle(title, true)
	out.SetProducer(producer, true)
	return &file{out: out, fonts: map[typeface]*embeddedFont{}}
}

func (f *file) addPage() {
	f.out.AddPage()
	f.pages = append(f.pages, nil)
}

func (f *file) turnTo(page int) { f.out.SetPage(page) }

// addContent adds operators to the current page.
func (f *file) addContent(operators []byte) {
	page := &f.pages[f.out.PageNo()-1]
	*page = append(*page, operators)
}

var fontName = regexp.MustCompile(`/F\w+`)

// embed has the file hold the glyphs of printable text, and returns the font's name.
func (f *file) embed(face typeface, printable string) string {
	font := f.fonts[face]
	if font == nil {
		f.out.AddUTF8FontFromBytes(string(face), "", bytes.Clone(face.ttf())) // subsetting pads a font's tables in place
		f.out.SetFont(string(face), "", 1)
		use := f.out.CreateTemplate(func(*gofpdf.Tpl) {}) // gofpdf tells a font's name only by using it
		font = &embeddedFont{name: string(fontName.Find(use.Bytes()))}
		f.fonts[face] = font
	}
	for _, r := range printable {
		if !font.used[r] {
			font.used[r], font.characters = true, append(font.characters, r)
		}
	}
	return font.name
}

func (f *file) bookmark(printable string, level int, y float64) {
	f.embed(usualFace, "") // until it has a Unicode font, gofpdf leaves the title in UTF-8
	f.out.Bookmark(printable, level, y)
}

// link makes a rectangle of the current page lead to a spot.
func (f *file) link(corner Point, width, height float64, to spot) {
	id := f.out.AddLink()
	f.out.SetLink(id, to.y, to.page)
	f.out.Link(corner.X, corner.Y, width, height, id)
}

func (f *file) write() ([]byte, error) {
	f.out.SetPage(len(f.pages)) // gofpdf writes the pages up to the current one
	// It embeds the characters that it has printed. What it prints is replaced by the page's own content.
	for face, font := range f.fonts {
		f.out.SetFont(string(face), "", 1)
		f.out.Text(0, 0, string(font.characters))
	}
	var blank bytes.Buffer
	if err := f.out.Output(&blank); err != nil {
		return nil, err
	}
	return fillPages(blank.Bytes(), f.pages)
}
