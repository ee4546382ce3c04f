package compile_test

import (
	"fmt"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
)

// BenchmarkCheck covers tracing, telegram fields and LEU tables. The two sizes show whether time grows with the line.
func BenchmarkCheck(b *testing.B) {
	for _, stations := range []int{30, 300} {
		b.Run(fmt.Sprint(stations, " stations"), func(b *testing.B) {
			line := linetest.Parse(b, linegen.Metro(linegen.Options{Stations: stations, Depot: true})).Line()
			b.ReportAllocs()
			for b.Loop() {
				if findings := compile.Check(line); findings.HasErrors() {
					b.Fatal(linetest.Show(findings))
				}
			}
		})
	}
}
