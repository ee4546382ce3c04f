package change_test

import (
	"fmt"
	"testing"

	"cbtcdata/internal/change"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/text"
)

// A new edition changes every telegram and every balise record.
func BenchmarkDiffFolders(b *testing.B) {
	for _, stations := range []int{30, 300} {
		b.Run(fmt.Sprint(stations), func(b *testing.B) {
			line := linegen.Metro(linegen.Options{Stations: stations, Depot: true, Pieces: 4})
			before := written(b, compiled(b, "line.json", line))
			after := written(b, compiled(b, "line.json", replaced(b, line, `"edition": 1,`, `"edition": 2,`)))
			b.ReportAllocs()
			for b.Loop() {
				change.Compare(opened(b, before), opened(b, after)).Text(text.En)
			}
		})
	}
}
