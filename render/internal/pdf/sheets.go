package pdf

import "fmt"

// The size of a sheet, in mm: A3, lying.
const (
	SheetWidth  = 420.0
	SheetHeight = 297.0
)

// Sheets returns a file of so many sheets, each drawn by a call of draw. They are numbered from 1.
func Sheets(title, producer string, sheets int, draw func(c *Canvas, sheet int)) ([]byte, error) {
	canvas, err := newCanvas(title, producer, Point{SheetWidth, SheetHeight})
	if err != nil {
		return nil, fmt.Errorf("start PDF: %w", err)
	}
	for sheet := 1; sheet <= sheets; sheet++ {
		canvas.addPage()
		draw(canvas, sheet)
	}
	return canvas.finish()
}
