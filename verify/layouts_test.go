package verify

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// sketch builds a line from rows of the form "table name key=value ...". A
// value with commas, or under a key that takes one, is a list. Ids count up in each table.
func sketch(t *testing.T, rows string) *linetest.Draft {
	t.Helper()
	d := linetest.Parse(t, []byte(`{"format": 1, "line": {"id": 1, "name": "sketch", "edition": 1}}`))
	for row := range strings.Lines(strings.TrimSpace(rows)) {
		words := strings.Fields(row)
		table, values := words[0], linetest.Row{}
		values["name"], _ = json.Marshal(words[1])
		if table != "routes" && table != "overlaps" {
			values["id"], _ = json.Marshal(len(d.Tables[table]) + 1)
		}
		for _, pair := range words[2:] {
			switch key, value, _ := strings.Cut(pair, "="); {
			case key == "sections" || key == "switches" || key == "overlaps":
				values[key], _ = json.Marshal(strings.Split(value, ","))
			case json.Valid([]byte(value)):
				values[key] = []byte(value)
			default:
				values[key], _ = json.Marshal(value)
			}
		}
		d.Tables[table] = append(d.Tables[table], values)
	}
	return d
}

// sketched makes the telegrams of balise 1: its two defaults, then one from
// each "state: aspect pre d_dis d_dis_overlap switches", with distances in metres.
func sketched(t *testing.T, rows ...string) *delivery {
	t.Helper()
	s := &delivery{t: t}
	add := func(name string, count int, common telegram.Common) {
		user, err := telegram.Encode(telegram.Telegram{MCount: uint8(count), Line: 1, Balise: 1, QDir: telegram.QDirNominal, Edition: 1, Common: &common})
		if err != nil {
			t.Fatal(err)
		}
		s.rows = append(s.rows, Delivered{User: &user})
		s.rows[len(s.rows)-1].Where.Detail = "V " + name
	}
	add("balise-default", 252, telegram.Common{Aspect: 1, LEUBalise: true})
	add("leu-default", 0, telegram.Common{Aspect: 1, CILEU: true})
	for i, row := range rows {
		name, values, _ := strings.Cut(row, ":")
		var c telegram.Common
		if _, err := fmt.Sscan(values, &c.Aspect, &c.AspectPre, &c.Distance, &c.OverlapDistance); err != nil {
			t.Fatal(err)
		}
		c.Distance, c.OverlapDistance = 100*c.Distance, 100*c.OverlapDistance
		for _, word := range strings.Fields(values)[4:] {
			c.Switches = append(c.Switches, telegram.Switch{ID: uint16(word[0] - '0'), State: map[byte]telegram.SwitchState{'N': telegram.Normal, 'R': telegram.Reverse}[word[1]]})
		}
		add(name, i+1, c)
	}
	return s
}

// accepts checks that exactly these telegrams are right, and that none is when a centimetre off.
func accepts(t *testing.T, line *linetest.Draft, rows ...string) {
	t.Helper()
	result := sketched(t, rows...).against(line)
	linetest.Expect(t, result.Findings)
	for _, r := range result.Readings {
		name := r.Delivered.Where.Detail
		if stateWords(r) != name || driveWords(r.Found) != driveWords(r.Expected) {
			t.Errorf("%s read as %s:\n%s\n%s", name, stateWords(r), driveWords(r.Found), driveWords(r.Expected))
		}
		if r.Found != nil && !t.Failed() {
			long := sketched(t, rows...).editCommon(name, func(c *telegram.Common) { c.Distance++ })
			linetest.Expect(t, long.against(line).Findings, "telegram-authority "+name)
		}
	}
}

// A ──X1| B ─P1─ C | L1 ──X2| L2 ╮
//
//	╰── D | L3 ─────────╯   the up ends of L2 and L3 meet
const balloon = `
sections A length_m=100 up=B
sections B length_m=10 down=A up=C detection=DG
sections C length_m=20 down=B up=L1 detection=DG
sections D length_m=30 down=B up=L3 detection=DG
sections L1 length_m=200 down=C up=L2
sections L2 length_m=40 down=L1 up=L3
sections L3 length_m=300 down=D up=L2
switches P1 toe=B normal=C reverse=D
signals X1 section=A offset_m=95 direction=up
signals X2 section=L1 offset_m=190 direction=up
signals S3 section=L3 offset_m=5 direction=down
signals S4 section=A offset_m=1 direction=down
balises V section=A offset_m=80 kind=primary signal=X1 announces=true
overlaps O2 signal=X2 sections=L2,L3 length_m=70
overlaps O3 signal=S3 sections=DG switches=(P1)
routes R1 from=X1 to=X2 sections=DG,L1 switches=P1 overlaps=O2,none
routes R2 from=X2 to=S3 sections=L2,L3 overlaps=O3,none
routes R3 from=X2 to=S4 sections=L2,L3,DG,A switches=(P1)`

func TestBalloonLoop(t *testing.T) {
	// R3 and O3 need P1 reverse, so neither can be set with R1.
	accepts(t, sketch(t, balloon), "red: 1 0 20 0", "proceed R1: 2 1 250 0 1N", "proceed R1 O2: 3 1 320 250 1N", "proceed R1 R2: 3 2 590 0 1N")

	// Here the balise and its signal are on either side of the flip.
	line := sketch(t, balloon).Set("balises", "V", `{"section": "L2", "offset_m": 10, "signal": "S3", "announces": false}`).
		Add("routes", `{"name": "R4", "from": "S3", "to": "S4", "sections": ["DG", "A"], "switches": ["(P1)"]}`)
	accepts(t, line, "red: 1 0 330 0", "proceed R4: 2 0 470 0 1R")
}

func TestBalloonAtASwitchLeg(t *testing.T) {
	// The reverse leg D meets the up end of the toe with its own up end.
	line := sketch(t, balloon).Set("sections", "D", `{"up": "B", "down": "L3"}`).Remove("routes", "R1").
		Add("signals", `{"name": "X5", "id": 9, "section": "L3", "offset_m": 290, "direction": "up"}`).
		Add("routes", `{"name": "R5", "from": "X1", "to": "X5", "sections": ["DG", "L3"], "switches": ["(P1)"]}`)
	accepts(t, line, "red: 1 0 20 0", "proceed R5: 4 1 360 0 1R")
}

// A ─V─╮           ╭─ N ─X2| E
//
//	P1─ T ─X1| U ─P2
//
// B ───╯           ╰─ R ─X3| F
const scissors = `
sections A length_m=100 up=T
sections B length_m=100 up=T
sections T length_m=30 down=B up=U
sections U length_m=10 down=T up=N detection=DG
sections N length_m=50 down=U up=E detection=DG
sections R length_m=60 down=U up=F detection=DG
sections E length_m=70 down=N
sections F length_m=80 down=R
switches P1 toe=T normal=B reverse=A
switches P2 toe=U normal=N reverse=R
signals X1 section=T offset_m=25 direction=up
signals X2 section=N offset_m=45 direction=up
signals X3 section=R offset_m=60 direction=up
balises V section=A offset_m=90 kind=primary signal=X1
overlaps O3 signal=X3 sections=F
routes R2 from=X1 to=X2 sections=DG switches=P2
routes R3 from=X1 to=X3 sections=DG switches=(P2) overlaps=O3`

func TestTrailingSwitchBeforeTheRoute(t *testing.T) {
	accepts(t, sketch(t, scissors), "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N", "proceed R3 O3: 5 0 190 110 1R 2R")

	fromRoute := []string{"red: 1 0 40 0", "proceed R2: 2 0 100 0 2N", "proceed R3 O3: 5 0 190 110 2R"}
	accepts(t, sketch(t, scissors).Set("profile", "", `{"switches_from": "route"}`), fromRoute...)
	findings := sketched(t, fromRoute...).against(sketch(t, scissors)).Findings
	linetest.Expect(t, findings, "telegram-convention /profile/switches_from")
	mentions(t, findings[0], "switches_from: route", "3 of the mismatches")
}

func TestToeAtBothEnds(t *testing.T) {
	// T is the toe of both switches, and the tip of P2 is exactly at the start of the routes.
	line := func() *linetest.Draft {
		return sketch(t, scissors).Remove("sections", "U").Set("switches", "P2", `{"toe": "T"}`).
			Set("sections", "T", `{"up": "N"}`).Set("sections", "N", `{"down": "T"}`).Set("sections", "R", `{"down": "T"}`)
	}
	accepts(t, line(), "red: 1 0 40 0 1R", "proceed R2: 2 0 90 0 1R 2N", "proceed R3 O3: 5 0 180 100 1R 2R")

	// The balise is at its signal's very point, typed on a leg beyond it.
	atSignal := line().Set("signals", "X1", `{"offset_m": 30}`).Set("balises", "V", `{"section": "R", "offset_m": 0}`)
	accepts(t, atSignal, "red: 1 0 0 0", "proceed R2: 2 0 50 0 2N", "proceed R3 O3: 5 0 140 60 2R")
}

func TestBufferStops(t *testing.T) {
	with := func(section string, offset int) *linetest.Draft {
		return sketch(t, scissors).Add("buffer_stops", fmt.Sprintf(`{"name": "CD", "id": 1, "section": %q, "offset_m": %d, "direction": "down"}`, section, offset))
	}
	noOverlap := func(d *linetest.Draft) *linetest.Draft { return d.Set("routes", "R3", `{"overlaps": null}`) }
	accepts(t, with("A", 89), "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N", "proceed R3 O3: 5 0 190 110 1R 2R")
	accepts(t, with("F", 30), "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N", "proceed R3 O3: 5 0 140 110 1R 2R")
	accepts(t, with("F", 0), "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N", "proceed R3 O3: 5 0 110 110 1R 2R")
	// A switch beyond the stop is not listed, but still counts in the aspect.
	accepts(t, noOverlap(with("U", 10)), "red: 1 0 40 0 1R", "proceed R2: 2 0 50 0 1R", "proceed R3: 4 0 50 0 1R")
	accepts(t, noOverlap(with("T", 0)), "red: 1 0 10 0", "proceed R2: 2 0 10 0", "proceed R3: 4 0 10 0")
	accepts(t, noOverlap(with("A", 95)), "red: 1 0 5 0", "proceed R2: 2 0 5 0", "proceed R3: 4 0 5 0")
}

func TestFacingSwitchBeyondTheExitSignal(t *testing.T) {
	line := sketch(t, scissors).Set("signals", "X3", `{"section": "U", "offset_m": 5}`)
	accepts(t, line, "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N", "proceed R3 O3: 5 0 190 110 1R 2R")
}

func TestRedThroughOverlapsOfASignalWithoutRoutes(t *testing.T) {
	line := func() *linetest.Draft {
		return sketch(t, scissors).Remove("routes", "R2", "R3").
			Add("overlaps", `{"name": "O1", "signal": "X1", "sections": ["DG", "F"], "switches": ["(P2)"], "length_m": 10}`,
				`{"name": "O2", "signal": "X1", "sections": ["DG", "E"], "switches": ["P2"]}`)
	}
	accepts(t, line(), "red: 1 0 40 0 1R")
	accepts(t, line().Set("profile", "", `{"red_distance": "overlap_end"}`), "red: 1 0 40 0 1R", "red O1: 1 0 50 40 1R", "red O2: 1 0 170 40 1R 2N")
}

func TestFlankSwitchBarsAnOnwardRoute(t *testing.T) {
	line := linetest.Junction(t).Set("routes", "X01-X03", `{"switches": ["(P01)", "P03", "[(P05)]"], "overlaps": ["O3"]}`)
	linetest.Expect(t, junctionDelivery(t).edit("VB01 proceed X01-X04 O4", func(t *telegram.Telegram) { t.MCount = 7 }).against(line).Findings,
		"telegram-surplus VB01 proceed X01-X03 X03-X07")
}

const ring = `
sections A length_m=100 down=B up=B
sections B length_m=200 down=A up=A
signals X1 section=A offset_m=90 direction=up
signals X2 section=B offset_m=190 direction=up
balises V section=A offset_m=80 kind=primary signal=X1 announces=true
routes R1 from=X1 to=X2 sections=B
routes R2 from=X2 to=X1 sections=A`

func TestRingOfTwoSections(t *testing.T) {
	accepts(t, sketch(t, ring), "red: 1 0 20 0", "proceed R1: 2 1 220 0", "proceed R1 R2: 2 2 320 0")
	endless := sketched(t, "red: 1 0 160000 0").against(sketch(t, ring).Remove("routes", "R1")).Findings
	linetest.Expect(t, endless, "telegram-authority V red")
}

func TestUndrivableRows(t *testing.T) {
	for says, c := range map[string]struct{ table, name, edit, at string }{
		"facing switch P2 is not listed":   {"routes", "R2", `{"switches": null}`, "/routes/0/name"},
		"the track ends after F":           {"routes", "R2", `{"switches": ["(P2)"]}`, "/routes/0/name"},
		"whose detection section is not":   {"routes", "R2", `{"sections": ["E"]}`, "/routes/0/name"},
		"its sections end after 80 m":      {"overlaps", "O3", `{"length_m": 81}`, "/overlaps/0/name"},
		"without meeting a facing switch":  {"balises", "V", `{"section": "T", "offset_m": 26}`, "/balises/0/offset_m"},
		"no one starting point":            {"sections", "T", `{"detection": "DG"}`, "/balises/0/offset_m"},
		"its signal has no primary balise": {"balises", "V", `{"kind": "infill"}`, "/balises/0/offset_m"},
	} {
		findings := Telegrams(sketch(t, scissors).Set(c.table, c.name, c.edit).Line(), nil, Options{Partial: true}).Findings
		if linetest.Expect(t, findings, "telegram-undrivable "+c.at); len(findings) > 0 {
			mentions(t, findings[0], says)
		}
	}
}

// Links and switch legs are rewired at random, so these lines would not pass their checks.
func TestNoLayoutPanicsOrHangs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rows, refused := junctionDelivery(t).rows, 0
	draft := linetest.Junction(t)
	const layouts = 200 / thinning
	for range layouts {
		line := draft.Line()
		choices := append(slices.Clone(line.Sections), nil)
		for range 1 + random.IntN(12) {
			section, sw := line.Sections[random.IntN(len(line.Sections))], line.Switches[random.IntN(len(line.Switches))]
			links := []**schema.Section{&section.Up, &section.Down, &section.Up, &section.Down, &sw.Toe, &sw.Normal, &sw.Reverse}
			*links[random.IntN(len(links))] = choices[random.IntN(len(choices))]
		}
		if Telegrams(line, rows, Options{}).Findings.HasErrors() {
			refused++
		}
	}
	if refused < layouts/2 {
		t.Errorf("only %d of %d rewired layouts were refused", refused, layouts)
	}
}

func TestOnlyTrainRoutesHaveTelegrams(t *testing.T) {
	for _, kind := range []string{"calling_on", "shunt"} {
		line := sketch(t, scissors).Set("routes", "R3", `{"kind": "`+kind+`", "overlaps": null}`)
		accepts(t, line, "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N")
		findings := sketched(t, "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N", "proceed R3: 4 0 110 0 1R 2R").against(line).Findings
		if linetest.Expect(t, findings, "telegram-surplus V proceed R3"); !findings[0].Dangerous {
			t.Errorf("proceed for a %s route is not marked dangerous", kind)
		}
	}
}

func TestSignalInsideItsRoute(t *testing.T) {
	draft := sketch(t, plain).Set("signals", "A", `{"section": "T2", "offset_m": 0.5, "inside_route": true}`).
		Set("signals", "B", `{"section": "T3", "offset_m": 3, "inside_route": true}`)
	accepts(t, draft, "red: 1 0 10 0", "proceed AB: 2 1 310 0", "proceed AB BC OC: 2 3 560 510")

	for _, misread := range []func(b *schema.Signal){
		func(b *schema.Signal) { b.Place = b.Mast },
		func(b *schema.Signal) { b.MastBeyond++ },
		func(b *schema.Signal) {
			b.Place, b.MastBeyond = schema.Place{Section: b.Section.Down, Offset: 600_00}, 303_00
		},
	} {
		line := draft.Line()
		misread(line.Signals[1])
		if got := linetest.Show(Telegrams(line, nil, Options{Partial: true}).Findings); !strings.Contains(got, "/signals/1/inside_route: telegram-undrivable") {
			t.Errorf("got\n%s", got)
		}
	}
}

func TestRoutesWithNoExitSignal(t *testing.T) {
	line := func() *linetest.Draft {
		return sketch(t, scissors).Set("balises", "V", `{"announces": true}`).Remove("overlaps", "O3").Remove("signals", "X2", "X3").
			Add("buffer_stops", `{"name": "CD", "section": "F", "offset_m": 75}`).
			Set("routes", "R2", `{"to": null, "sections": ["E", "DG"]}`).Set("routes", "R3", `{"to": "CD", "sections": ["DG", "F"], "overlaps": null}`)
	}
	accepts(t, line(), "red: 1 0 40 0 1R", "proceed R2: 2 1 170 0 1R 2N", "proceed R3: 4 1 185 0 1R 2R")

	onward := sketch(t, plain).Set("routes", "BC", `{"to": null, "sections": ["T3", "T4"], "overlaps": null}`)
	accepts(t, onward, "red: 1 0 10 0", "proceed AB: 2 1 310 0", "proceed AB BC: 2 2 610 0")
}
