package render_test

import (
	"fmt"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/linegen"
	"cbtcdata/render"
)

func BenchmarkDocuments(b *testing.B) {
	for _, stations := range []int{30, 300} {
		b.Run(fmt.Sprint(stations), func(b *testing.B) {
			result, err := build.FromBytes("line.json", linegen.Metro(linegen.Options{Stations: stations, Pieces: 4}))
			if err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := render.Documents(result, render.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
