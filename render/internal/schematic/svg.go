package schematic

import (
	"bytes"
	"encoding/hex"
	"encoding/xml"
	"fmt"
)

const (
	titleSize   = 18
	titleHeight = 56
	keyWidth    = 270
	keyHeight   = 44
	maxKeyRow   = 6
)

// String writes the colour as CSS does: "#1f2937".
func (c Colour) String() string { return "#" + hex.EncodeToString([]byte{c.R, c.G, c.B}) }

// SVG writes the drawing as an SVG file, with a legend in both languages.
func SVG(d *Drawing) []byte {
	const note = "Up is left to right. Not to scale. 上行方向自左向右，不按比例。"
	keys := Legend()
	width := max(d.Bounds.Width(), 2*keyWidth+2*pageMargin, textWidth(d.Title, titleSize)+2*pageMargin)
	perRow := min((width-2*pageMargin)/keyWidth, maxKeyRow)
	legendTop := titleHeight + d.Bounds.Height() + pageMargin
	height := legendTop + (len(keys)+perRow-1)/perRow*keyHeight + pageMargin

	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="'Noto Sans SC','Microsoft YaHei','PingFang SC',Arial,sans-serif" font-size="%d" stroke-linejoin="round">`+"\n",
		width, height, FontSize)
	fmt.Fprintf(&b, "<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="%s"/>`+"\n", escape(d.Title), white)
	writeCaption(&b, Point{pageMargin, 28}, titleSize, black, d.Title)
	writeCaption(&b, Point{pageMargin, 48}, FontSize, grey, note)
	writeShapes(&b, d, Point{0, titleHeight})
	for i, key := range keys {
		at := Point{pageMargin + i%perRow*keyWidth, legendTop + i/perRow*keyHeight}
		writeShapes(&b, key.Symbol, at)
		writeCaption(&b, at.add(key.Symbol.Bounds.Width()+8, 13), FontSize, black, key.Name.Zh)
		writeCaption(&b, at.add(key.Symbol.Bounds.Width()+8, 28), FontSize, grey, key.Name.En)
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}

func escape(s string) []byte {
	var b bytes.Buffer
	_ = xml.EscapeText(&b, []byte(s)) // a bytes.Buffer takes every write
	return b.Bytes()
}

func writeCaption(b *bytes.Buffer, at Point, size int, ink Colour, s string) {
	fmt.Fprintf(b, `<text x="%d" y="%d" font-size="%d" fill="%s">%s</text>`+"\n", at.X, at.Y, size, ink, escape(s))
}

// writeShapes puts the drawing's top left corner at a point of the file.
func writeShapes(b *bytes.Buffer, d *Drawing, corner Point) {
	fmt.Fprintf(b, `<g transform="translate(%d %d)" text-anchor="middle">`+"\n", corner.X-d.Bounds.Min.X, corner.Y-d.Bounds.Min.Y)
	for i := range d.Shapes {
		writeShape(b, &d.Shapes[i])
	}
	b.WriteString("</g>\n")
}

func writeShape(b *bytes.Buffer, s *Shape) {
	at, fill := s.Points[0], s.Fill.String()
	switch s.Form {
	case Label:
		fmt.Fprintf(b, `<text x="%d" y="%d" fill="%s"`, at.X, at.Y, s.Ink)
		if s.Size != FontSize {
			fmt.Fprintf(b, ` font-size="%d"`, s.Size)
		}
		fmt.Fprintf(b, ">%s</text>\n", escape(s.Text))
		return
	case Circle:
		fmt.Fprintf(b, `<circle cx="%d" cy="%d" r="%d"`, at.X, at.Y, s.Radius)
	case Polyline, Polygon:
		fmt.Fprintf(b, `<path d="M%d %d`, at.X, at.Y)
		for _, p := range s.Points[1:] {
			fmt.Fprintf(b, "L%d %d", p.X, p.Y)
		}
		if s.Form == Polygon {
			b.WriteString("Z")
		} else {
			fill = "none"
		}
		b.WriteString(`"`)
	}
	fmt.Fprintf(b, ` fill="%s" stroke="%s" stroke-width="%d"/>`+"\n", fill, s.Ink, s.Pen)
}
