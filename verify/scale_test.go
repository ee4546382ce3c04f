package verify

import (
	"fmt"
	"reflect"
	"runtime"
	"testing"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// expectedDelivery encodes what the verifier itself expects of a line, with
// every authority longer by some distance. It proves nothing of those values.
func expectedDelivery(t testing.TB, line *schema.Line, longer telegram.Cm) []Delivered {
	t.Helper()
	s := indexLine(line)
	var delivered []Delivered
	for _, b := range line.Balises {
		p := s.locate(b)
		states, _ := p.listStates(conventionsOf(&line.Profile))
		for _, d := range states {
			content := telegram.Telegram{MCount: uint8(d.count(line.Profile.MCount)), Line: b.LineID, Balise: b.ID,
				QDir: p.qDir(line.Profile.QDir), Edition: b.Edition, Common: d.common}
			if d.authority != nil {
				content.Common.Distance += longer
				content.Custom, _ = p.customPackets()
			}
			user, err := telegram.Encode(content)
			if err != nil {
				t.Fatal(err)
			}
			delivered = append(delivered, Delivered{User: &user})
		}
	}
	return delivered
}

func metro(t testing.TB, stations int) *schema.Line {
	return linetest.Parse(t, linegen.Metro(linegen.Options{Stations: stations, Pieces: 4})).Line()
}

// The train steered by the table and the train steered by the bits must agree.
func TestBothTrainsAgreeOnGeneratedLayouts(t *testing.T) {
	for seed := range 100 / thinning {
		line := linetest.Parse(t, linegen.Random(uint64(seed)).JSON()).Line()
		result := Telegrams(line, expectedDelivery(t, line, 0), Options{})
		linetest.Expect(t, result.Findings)
		for _, r := range result.Readings {
			if driveWords(r.Found) != driveWords(r.Expected) {
				t.Errorf("%s:\n%s\n%s", stateWords(r), driveWords(r.Found), driveWords(r.Expected))
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestFindingsDoNotDependOnTheCores(t *testing.T) {
	line := metro(t, 10)
	delivered := expectedDelivery(t, line, 1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := Telegrams(line, delivered, Options{}).Findings
	runtime.GOMAXPROCS(8)
	if shared := Telegrams(line, delivered, Options{}).Findings; len(alone) < 100 || !reflect.DeepEqual(alone, shared) {
		t.Errorf("%d findings on one core differ from the %d on eight", len(alone), len(shared))
	}
}

func BenchmarkTelegrams(b *testing.B) {
	for _, stations := range []int{30, 300} {
		for longer, name := range []string{"right", "wrong"} {
			b.Run(fmt.Sprintf("%d stations %s", stations, name), func(b *testing.B) {
				line := metro(b, stations)
				delivered := expectedDelivery(b, line, telegram.Cm(longer))
				for i := range delivered {
					shaped, err := airgap.Shape(*delivered[i].User)
					if err != nil {
						b.Fatal(err)
					}
					delivered[i].Shaped = &shaped
				}
				for b.Loop() {
					Telegrams(line, delivered, Options{})
				}
				b.ReportMetric(float64(len(delivered)), "telegrams")
			})
		}
	}
}
