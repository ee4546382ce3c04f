package build

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/manifest"
)

func mustBuild(t testing.TB, data []byte) *Result {
	t.Helper()
	result, err := FromBytes("line.json", data)
	if err != nil {
		t.Fatal(err)
	}
	if result.Findings.HasErrors() {
		t.Fatalf("the line has errors:\n%s", linetest.Show(result.Findings))
	}
	return result
}

func TestJunctionGivesTheExpectedTelegrams(t *testing.T) {
	for name, profile := range map[string]string{"telegrams.csv": `{}`, "telegrams-other-profile.csv": linetest.OtherProfile} {
		result := mustBuild(t, linetest.Junction(t).Set("profile", "", profile).JSON())
		want, got := linetest.Records(t, linetest.Expected(t, name)), linetest.Records(t, result.File(manifest.Telegrams))
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
		if !bytes.Equal(result.File(manifest.Map), linetest.Expected(t, "emap.bin")) {
			t.Errorf("%s: the map differs", name)
		}
	}
}

// Compile returns no files unless the verifier accepts them, so mustBuild is itself the first property.
func TestGeneratedLayouts(t *testing.T) {
	layouts := uint64(120)
	if testing.Short() {
		layouts = 20
	}
	for seed := range layouts {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			layout := linegen.Random(seed)
			want := mustBuild(t, layout.JSON()).File(manifest.Telegrams)
			for name, other := range map[string][]byte{"shuffled": layout.Shuffled(seed).JSON(), "mirrored": layout.Mirrored().JSON()} {
				if diff := cmp.Diff(string(want), string(mustBuild(t, other).File(manifest.Telegrams))); diff != "" {
					t.Errorf("%s changes the telegrams:\n%s", name, diff)
				}
			}
		})
	}
}
