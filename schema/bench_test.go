package schema_test

import (
	"testing"

	"cbtcdata/internal/linegen"
	"cbtcdata/schema"
)

func BenchmarkRead(b *testing.B) {
	for name, o := range map[string]linegen.Options{"offsets": {}, "plan": {Plan: true}} {
		o.Stations, o.Depot = 30, true
		data := linegen.Metro(o)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				line, findings, err := schema.Read("line.json", data)
				if err != nil || len(findings) > 0 || len(line.CanonicalJSON()) == 0 {
					b.Fatal(err, findings)
				}
			}
		})
	}
}
