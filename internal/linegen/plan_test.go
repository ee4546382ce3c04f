package linegen_test

import (
	"bytes"
	"fmt"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
	"cbtcdata/schema"
)

func TestARandomLayoutGivesTheSameTelegramsAsAPlan(t *testing.T) {
	var plans []byte
	for seed := range uint64(30) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			layout := linegen.Random(seed).Drawable().With(linegen.Conventions{InsideRoutes: seed%2 == 0})
			plan := layout.Plan(seed)
			plans = append(plans, plan...)
			fromPlan := built(t, plan)
			if !bytes.Equal(built(t, layout.JSON()).File(manifest.Telegrams), fromPlan.File(manifest.Telegrams)) {
				t.Error("the plan gives other telegrams than its sections")
			}
			if cut := fromPlan.File(manifest.Line); !bytes.Equal(linetest.Parse(t, cut).Line().CanonicalJSON(), cut) {
				t.Error("the cut sections do not read back as they were written")
			}
		})
	}
	for _, feature := range []string{"normal_to_branch", "branch_end", `"up": "`, "chain_breaks"} {
		if !bytes.Contains(plans, []byte(feature)) {
			t.Errorf("no plan has %s", feature)
		}
	}
}

func TestAMetroGivesTheSameTelegramsAndMapAsAPlan(t *testing.T) {
	for _, o := range []linegen.Options{{Stations: 7, Depot: true}, {Stations: 4, Line: 9}} {
		typed := built(t, linegen.Metro(o))
		o.Plan = true
		planned := built(t, linegen.Metro(o))
		linetest.Expect(t, planned.Findings)
		stored := built(t, planned.File(manifest.Line))
		for _, name := range []string{manifest.Telegrams, manifest.Map} {
			if !bytes.Equal(typed.File(name), planned.File(name)) || !bytes.Equal(typed.File(name), stored.File(name)) {
				t.Errorf("%+v: %s differs", o, name)
			}
		}
	}
}

func BenchmarkCheckPlan(b *testing.B) {
	for _, o := range []linegen.Options{{Stations: 30, Chainage: true}, {Stations: 30, Plan: true}, {Stations: 300, Plan: true}} {
		o.Depot = true
		data := linegen.Metro(o)
		b.Run(fmt.Sprintf("stations=%d/plan=%t", o.Stations, o.Plan), func(b *testing.B) {
			for b.Loop() {
				line, reading, err := schema.Read("line.json", data)
				if err != nil || build.Check(line, reading).HasErrors() {
					b.Fatal("the line has errors", err)
				}
			}
		})
	}
}
