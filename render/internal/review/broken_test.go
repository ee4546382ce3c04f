package review

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/build"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/watch"
	"cbtcdata/render/internal/schematic"
)

func checked(d *linetest.Draft) Input {
	line, reading := d.Read()
	return Input{Line: line, Drawing: schematic.Lay(line), Findings: build.Check(line, reading)}
}

// brokenJunction has a link that is not returned, a balise off its section, and a route over the wrong leg.
func brokenJunction(t testing.TB) Input {
	return checked(linetest.Junction(t).Set("balises", "VB02", `{"offset_m": 1520}`).Set("routes", "X01-X02", `{"switches": ["(P01)"]}`).
		Set("switches", "P07", `{"reverse": "nowhere"}`))
}

func TestEachFindingOfABrokenLineIsPinnedOnItsObject(t *testing.T) {
	p := open(t, brokenJunction(t), "en")
	p.shows("#marks text", "X01", "FB01", "P01")
	if pins := p.texts(".pin.error > text"); len(pins) < 2 {
		t.Fatalf("pins: %q", pins)
	}
	at := evaluate[[2]float64](p, `{
		const box = Array.from(document.querySelectorAll(".pin")).find((pin) => pin.textContent.includes("1520")).lastChild.getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2];
	}`)
	p.clickAt(at)
	p.shows("#object", "VB02", "place-off-section")
}

// A cell is cleared, or takes another row's value or a bad one; or a row or a table goes.
func TestALineIsDrawnWhateverItsErrors(t *testing.T) {
	random, refused := rand.New(rand.NewPCG(16, 5)), 0
	lines := [][]byte{linetest.Junction(t).JSON(), linegen.Metro(linegen.Options{Stations: 2, Chainage: true}), linegen.Random(3).JSON(), linegen.Random(8).JSON()}
	for round := range 400 {
		d := linetest.Parse(t, lines[round%len(lines)])
		tables := append(slices.Sorted(maps.Keys(d.Tables)), "sections", "sections", "sections", "switches", "switches", "signals")
		for range 1 + round%7 {
			table := tables[random.IntN(len(tables))]
			rows := d.Tables[table]
			if len(rows) == 0 {
				continue
			}
			i := random.IntN(len(rows))
			keys := append(slices.Sorted(maps.Keys(rows[i])), "note")
			switch key, kind := keys[random.IntN(len(keys))], random.IntN(30); {
			case kind == 0:
				delete(d.Tables, table)
			case kind < 4 && len(rows) > 1:
				d.Tables[table] = slices.Delete(rows, i, i+1)
			case kind < 10:
				rows[i][key] = json.RawMessage([]string{`"?"`, `99999`, `0.01`}[kind%3])
			default:
				if rows[i][key] = rows[random.IntN(len(rows))][key]; kind < 15 || rows[i][key] == nil {
					delete(rows[i], key)
				}
			}
		}
		in := checked(d)
		if in.Findings.HasErrors() {
			refused++
		}
		if data := gather(in); len(data.Findings) != len(in.Findings) || len(in.Line.Sections) > 0 && len(data.Marks) == 0 {
			t.Fatalf("round %d: %d of %d findings, %d marks", round, len(data.Findings), len(in.Findings), len(data.Marks))
		}
	}
	if refused < 200 {
		t.Errorf("only %d lines had errors", refused)
	}
}

func TestAnOpenPageFollowsASave(t *testing.T) {
	p := open(t, junction(t), "en")
	p.allow(".watch.js")
	dir := strings.TrimSuffix(p.path, "review.html")
	save := func(name string, in Input, problem string) {
		content, news := watch.Following(page(t, in), name, watch.NewsPath(p.path))
		news.Problem = problem
		for _, file := range [][2]string{{dir + name, string(content)}, {watch.NewsPath(p.path), string(news.Script())}} {
			if err := os.WriteFile(file[0], []byte(file[1]), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	save("review.html", junction(t), "")
	p.visit("#balises=VB02")
	p.shows("#object", "152")
	p.click("#zoom-in", "+")
	scale := evaluate[float64](p, "view.scale")

	save("review.html", checked(linetest.Junction(t).Set("balises", "VB02", `{"offset_m": 153.25}`)), "")
	p.comesToShow("#object", "153.25")
	if after := evaluate[float64](p, "view.scale"); after != scale {
		t.Errorf("the scale went from %v to %v", scale, after)
	}
	p.allow("file:")
	save("findings.html", brokenJunction(t), "")
	p.comesToShow("#object", "place-off-section")
	save("review.html", junction(t), "<b>已过期</b>")
	p.comesToShow("#notice", "<b>已过期</b>")
}
