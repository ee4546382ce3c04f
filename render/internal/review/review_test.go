package review

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// junctionTelegrams returns the expected telegrams of the junction, as lines of a file.
func junctionTelegrams(t testing.TB) []verify.Delivered {
	t.Helper()
	var delivered []verify.Delivered
	for i, row := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		user, err := airgap.ParseUser(row["user"])
		if err != nil {
			t.Fatal(err)
		}
		delivered = append(delivered, verify.Delivered{
			User: &user, Where: finding.Place{File: "vendor.csv", Line: i + 2},
			Label: &verify.Label{Balise: row["balise"], Kind: row["kind"], Route: row["route"], NextRoute: row["next_route"], Overlap: row["overlap"]},
		})
	}
	return delivered
}

func proceed(balise, route, overlap string) func(verify.Delivered) bool {
	return func(d verify.Delivered) bool {
		return *d.Label == verify.Label{Balise: balise, Kind: "proceed", Route: route, Overlap: overlap}
	}
}

func inputOf(line *schema.Line, delivered []verify.Delivered) Input {
	result := verify.Telegrams(line, delivered, verify.Options{})
	return Input{Line: line, Drawing: schematic.Lay(line), Readings: result.Readings, Findings: result.Findings, DataHash: "0123abcd"}
}

func junction(t testing.TB) Input { return inputOf(linetest.Junction(t).Line(), junctionTelegrams(t)) }

// vendor is the junction with an authority 120 m too long, one over the wrong leg, one missing, and one of no known balise.
func vendor(t testing.TB) Input {
	t.Helper()
	delivered := junctionTelegrams(t)
	edit := func(d *verify.Delivered, change func(*telegram.Telegram)) {
		content := telegram.Decode(*d.User).Telegram
		change(&content)
		user, err := telegram.Encode(content)
		if err != nil {
			t.Fatal(err)
		}
		d.User = &user
	}
	edit(&delivered[slices.IndexFunc(delivered, proceed("VB01", "X01-X02", "O2N"))], func(t *telegram.Telegram) { t.Common.Distance += 120_00 })
	edit(&delivered[slices.IndexFunc(delivered, proceed("VB01", "X01-X04", "O4"))], func(t *telegram.Telegram) { t.Common.Switches[1].State = telegram.Normal })
	stranger := verify.Delivered{User: delivered[0].User, Where: finding.Place{File: "vendor.csv", Line: 99}}
	edit(&stranger, func(t *telegram.Telegram) { t.Balise = 999 })
	delivered = append(slices.DeleteFunc(delivered, proceed("VB02", "X02-X07", "")), stranger)
	return inputOf(linetest.Junction(t).Line(), delivered)
}

func page(t testing.TB, in Input) []byte {
	t.Helper()
	content, err := Page(in)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestPageDoesNotDependOnFileNames(t *testing.T) {
	var pages [][]byte
	for _, name := range []string{"a.json", "elsewhere/b.json"} {
		line, _, err := schema.Read(name, linetest.Junction(t).JSON())
		if err != nil {
			t.Fatal(err)
		}
		delivered := junctionTelegrams(t)[1:]
		delivered[0].User[5] ^= 1
		for i := range delivered {
			delivered[i].Where.File = name + ".csv"
		}
		pages = append(pages, page(t, inputOf(line, delivered)))
	}
	if !bytes.Equal(pages[0], pages[1]) {
		t.Error("the two pages differ")
	}
}

func TestEachMissingFindingLeadsToItsTelegram(t *testing.T) {
	kept := slices.DeleteFunc(junctionTelegrams(t), func(d verify.Delivered) bool {
		return d.Label.Kind == "proceed" || d.Label.Balise == "VB02" && d.Label.Kind != "red"
	})
	data := gather(inputOf(linetest.Junction(t).Line(), kept))
	if len(data.Findings) != 35-len(kept) {
		t.Fatalf("%d findings for %d telegrams", len(data.Findings), len(kept))
	}
	for _, f := range data.Findings {
		message := data.Texts[f.Message].En
		if f.Telegram == nil {
			t.Fatalf("%q leads to no telegram", message)
		}
		linked := data.Telegrams[*f.Telegram]
		title := data.Texts[data.Objects[linked.Balise].Name].En + " " + data.Texts[linked.State].En
		if message != "The telegram for "+title+" is missing." {
			t.Errorf("%q leads to %s", message, title)
		}
	}
}

func BenchmarkPage(b *testing.B) {
	for _, stations := range []int{30, 300} {
		b.Run(fmt.Sprint(stations, " stations"), func(b *testing.B) {
			result, err := build.FromBytes("line.json", linegen.Metro(linegen.Options{Stations: stations, Pieces: 4}))
			if err != nil {
				b.Fatal(err)
			}
			in := Input{Line: result.Line, Drawing: schematic.Lay(result.Line), Readings: result.Readings}
			for b.Loop() {
				b.ReportMetric(float64(len(page(b, in))), "bytes")
			}
		})
	}
}

func TestARouteWithNoTelegramIsShownByItsOwnLegs(t *testing.T) {
	line := linetest.Junction(t).Line()
	route := line.Routes[slices.IndexFunc(line.Routes, func(r *schema.Route) bool { return r.Name == "X01-X03" })]
	var names []string
	for _, s := range lockedSections(route.Locking) {
		names = append(names, s.Name)
	}
	if got := strings.Join(names, " "); got != "B1 C1 C2 C3" {
		t.Errorf("X01-X03 is shown by %s", got)
	}
}

func TestEveryScriptIsInThePage(t *testing.T) {
	files, err := web.ReadDir("web")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if strings.HasSuffix(file.Name(), ".js") && !slices.Contains(scripts, file.Name()) {
			t.Errorf("%s is left out", file.Name())
		}
	}
}

func TestEveryFieldHasACaption(t *testing.T) {
	for _, r := range junction(t).Readings {
		for _, f := range r.Decoded.Fields {
			if captions[f.Name].En == "" || captions[f.Name].Zh == "" {
				t.Fatalf("%s has no caption", f.Name)
			}
		}
	}
}
