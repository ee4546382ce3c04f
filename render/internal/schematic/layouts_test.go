package schematic

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
)

func TestThePicturesOfTheLayoutsAreCurrent(t *testing.T) {
	paths, _ := filepath.Glob("../../../examples/layouts/*.json")
	if len(paths) == 0 {
		t.Fatal("there are no layouts")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		d := Lay(linetest.Parse(t, data).Line())
		var picture bytes.Buffer
		fmt.Fprintf(&picture, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="%d" stroke-linejoin="round">`+
			`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", d.Bounds.Width(), d.Bounds.Height(), FontSize)
		writeShapes(&picture, d, Point{})
		picture.WriteString("</svg>\n")
		target := "../../../docs/images/layout-" + strings.TrimSuffix(filepath.Base(path), ".json") + ".svg"
		if *update {
			if err := os.WriteFile(target, picture.Bytes(), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if kept, _ := os.ReadFile(target); !bytes.Equal(kept, picture.Bytes()) {
			t.Errorf("%s is stale; run go test ./render/internal/schematic -update", target)
		}
	}
}
