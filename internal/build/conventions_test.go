package build

import (
	"fmt"
	"slices"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// mustBuild passes only what the verifier accepts, telegrams and LEU tables alike.
func TestGeneratedLayoutsUnderEachConvention(t *testing.T) {
	seeds := uint64(10)
	if testing.Short() {
		seeds = 4
	}
	for _, conventions := range []linegen.Conventions{
		{NoAnnouncedOverlap: true}, {SomeBranches: true}, {ExtraPrimaries: true}, {Unwired: true}, {InsideRoutes: true},
		{NoAnnouncedOverlap: true, SomeBranches: true, ExtraPrimaries: true, Unwired: true, InsideRoutes: true},
	} {
		t.Run(fmt.Sprintf("%+v", conventions), func(t *testing.T) {
			t.Parallel()
			for seed := range seeds {
				layout := linegen.Random(seed).With(conventions)
				want, got := masksOf(mustBuild(t, layout.JSON())), masksOf(mustBuild(t, layout.Mirrored().Shuffled(seed).JSON()))
				if !slices.Equal(got, want) {
					t.Errorf("seed %d: mirroring and shuffling change a telegram or a mask", seed)
				}
			}
		})
	}
}

func masksOf(result *Result) (rows []string) {
	for _, made := range result.Data.Telegrams {
		rows = append(rows, fmt.Sprint(made.Text().En, made.Inputs, made.Mask, made.User))
	}
	return rows
}

// With an LEU for each balise, the inputs that were chosen must give the same masks when they are stated.
func TestChosenWiringPassesWhenStated(t *testing.T) {
	refused := 0
	for seed := range uint64(12) {
		d := linetest.Parse(t, linegen.Random(seed).JSON())
		for i, row := range d.Tables["balises"] {
			row["leu"] = fmt.Appendf(nil, `"L%d"`, i)
		}
		chosen := mustBuild(t, d.JSON())
		for _, made := range chosen.Data.Telegrams {
			if made.Kind == schema.Red && made.Overlap == nil {
				stateInputs(d, made)
			}
		}
		if got, want := masksOf(mustBuild(t, d.JSON())), masksOf(chosen); !slices.Equal(got, want) {
			t.Errorf("seed %d: stating the inputs changes a mask", seed)
		}
		// A line that lacks an input is refused by the compiler, or else is one that the verifier accepts.
		all := d.Tables["leu_inputs"]
		for i := int(seed); i < len(all); i += len(all)/6 + 1 {
			d.Tables["leu_inputs"] = slices.Delete(slices.Clone(all), i, i+1)
			if buildDraft(t, d).Findings.HasErrors() {
				refused++
			}
		}
	}
	if refused == 0 {
		t.Error("no missing input was refused")
	}
}

func stateInputs(d *linetest.Draft, made compile.Telegram) {
	for i, input := range made.Inputs {
		d.Add("leu_inputs", fmt.Sprintf(`{"area": %q, "leu": %q, "number": %d, "kind": %q, "object": %q}`,
			made.Balise.Area(), made.Balise.LEU, i+1, input.Kind, input.Name()))
	}
}
