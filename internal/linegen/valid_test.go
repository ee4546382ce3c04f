package linegen_test

import (
	"bytes"
	"fmt"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/build"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
	"cbtcdata/schema"
)

func built(t *testing.T, data []byte) *build.Result {
	t.Helper()
	result, err := build.FromBytes("line.json", data)
	if err != nil {
		t.Fatal(err)
	}
	if result.Findings.HasErrors() {
		t.Fatalf("the line has errors:\n%s", linetest.Show(result.Findings))
	}
	return result
}

func TestMetroLinesHaveNoFindings(t *testing.T) {
	for _, o := range []linegen.Options{
		{Stations: 3}, {Stations: 3, Depot: true, Pieces: 12}, {Stations: 8, Line: 255, Chainage: true, Pieces: 2},
	} {
		t.Run(fmt.Sprint(o), func(t *testing.T) { linetest.Expect(t, built(t, linegen.Metro(o)).Findings) })
	}
}

func TestThirtyStationsAreTheSizeOfARealLine(t *testing.T) {
	result := built(t, linegen.Metro(linegen.Options{Stations: 30, Depot: true}))
	linetest.Expect(t, result.Findings)
	if balises, telegrams := len(result.Line.Balises), len(result.Data.Telegrams); balises < 800 || balises > 900 || telegrams < 2200 || telegrams > 2400 {
		t.Errorf("%d balises and %d telegrams, want about 850 and 2,300", balises, telegrams)
	}
}

func TestThreeHundredStationsFitTheMap(t *testing.T) {
	if testing.Short() {
		t.Skip("checks a large line")
	}
	line, reading, err := schema.Read("line.json", linegen.Metro(linegen.Options{Stations: 300, Depot: true, Chainage: true}))
	if err != nil {
		t.Fatal(err)
	}
	linetest.Expect(t, build.Check(line, reading))
}

func TestChainageGivesTheSameData(t *testing.T) {
	byOffset := built(t, linegen.Metro(linegen.Options{Depot: true}))
	byChainage := built(t, linegen.Metro(linegen.Options{Depot: true, Chainage: true}))
	if len(byChainage.Line.ChainBreaks) != 4 {
		t.Errorf("%d chain breaks, want a long and a short one on each track", len(byChainage.Line.ChainBreaks))
	}
	for _, name := range []string{manifest.Telegrams, manifest.Map} {
		if !bytes.Equal(byOffset.File(name), byChainage.File(name)) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestJoinedLinesFitEachOther(t *testing.T) {
	a, b := linegen.Joined(linegen.Options{Line: 3, Depot: true}, linegen.Options{Line: 4, Stations: 7})
	one, other := built(t, a), built(t, b)
	linetest.Expect(t, append(one.Findings, other.Findings...))
	linetest.Expect(t, compile.CheckJoined(one.Line, []*schema.Line{other.Line}))
	linetest.Expect(t, compile.CheckJoined(other.Line, []*schema.Line{one.Line}))
}

func TestRandomLayoutsAndTheirEditsAreValid(t *testing.T) {
	for seed := range uint64(30) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			layout, _ := linegen.Random(seed).Edited(seed)
			plain, other := built(t, layout.JSON()), built(t, layout.Mirrored().Shuffled(seed).JSON())
			if !bytes.Equal(plain.File(manifest.Telegrams), other.File(manifest.Telegrams)) {
				t.Error("mirroring and shuffling changed a telegram")
			}
		})
	}
}

func TestEachConventionIsUsedAndKeepsALayoutValid(t *testing.T) {
	for key, c := range map[string]linegen.Conventions{
		`"announced_overlap": false`: {NoAnnouncedOverlap: true}, `"announced_signals"`: {SomeBranches: true}, `"extra": true`: {ExtraPrimaries: true},
		`"unwired"`: {Unwired: true}, `"inside_route": true`: {InsideRoutes: true},
	} {
		used := 0
		for seed := range uint64(12) {
			data := linegen.Random(seed).With(c).JSON()
			line, reading, err := schema.Read("line.json", data)
			if err != nil {
				t.Fatal(err)
			}
			if findings := build.Check(line, reading); findings.HasErrors() {
				t.Errorf("%s, seed %d:\n%s", key, seed, linetest.Show(findings))
			}
			used += bytes.Count(data, []byte(key))
		}
		if used == 0 {
			t.Errorf("no layout has %s", key)
		}
	}
}
