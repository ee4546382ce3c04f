package review

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/linegen"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

const (
	symbols = "#marks text"
	choices = "#object .list a"
)

func TestChoosingATelegramDrawsItsAuthority(t *testing.T) {
	p := open(t, junction(t), "en")
	p.click(symbols, "VB01")
	p.shows("#object h3", "Telegrams (10)")
	p.click(choices, "proceed X01-X02 + O2N")
	p.shows("#telegram h2", "VB01 proceed X01-X02 + O2N", "agrees")
	p.lists("#found .leg",
		"A2 170.25 → 200 29.75 29.75", "B1 0 → 12 12.00 41.75", "B2 0 → 48 48.00 89.75",
		"B3 0 → 160 160.00 249.75", "B4 0 → 10 10.00 259.75", "B5 0 → 40 40.00 299.75")
	p.lists("#key li", "approach 29.75 m", "route 220.00 m", "overlap 50.00 m")
	p.lists("#over text", "Overlap starts 249.75 m", "End of authority 299.75 m", "N", "N")
	p.lists("#under .expected")

	// D_DIS follows the 50-bit header, packet 202, and 72 bits of packet 203.
	p.click(".fields tr", "D_DIS")
	p.lists("tr.lit", "D_DIS 170–193 29975 299.75 m")
	p.lists(".bits .lit", fmt.Sprintf("%024b", 29975))

	p.click(choices, "X01-X02 → X02-X07")
	p.lists("#key li", "approach 29.75 m", "route 220.00 m", "onward route 365.00 m")
	p.lists("#over text", "End of authority 614.75 m", "N", "R", "R")
	patterns := evaluate[[]string](p, `Array.from(document.querySelectorAll("#under .band"), (e) => getComputedStyle(e).strokeDasharray)`)
	if slices.Sort(patterns); len(slices.Compact(patterns)) != 3 {
		t.Errorf("the parts differ by colour alone: %q", patterns)
	}
}

func TestAnObjectShowsItsDataSourceAndTelegrams(t *testing.T) {
	p := open(t, junction(t), "en")
	p.visit("#switches=P03")
	p.shows("#object", "toe C1", "NID_SWITCH 3", "source /switches/1")
	p.lists(choices, "IB01 proceed X01-X03 + O3", "IB01 proceed X01-X04 + O4", "VB01 proceed X01-X03 + O3",
		"VB01 proceed X01-X03 → X03-X07", "VB01 proceed X01-X04 + O4", "VB04 proceed S03-S09")
	p.visit("#routes=X03-X07")
	p.shows("#object", "source /routes/5")
	p.lists(choices, "VB01 proceed X01-X03 → X03-X07", "VB03 proceed X03-X07")
	p.click(symbols, "D3")
	p.lists(choices, "IB01 proceed X01-X04 + O4", "VB01 proceed X01-X04 + O4")
	p.visit("#signals=S03")
	p.lists(choices, "VB04 proceed S03-S09", "VB04 red")
}

func TestProfilesFollowTheSelection(t *testing.T) {
	p := open(t, junction(t), "en")
	p.lists("[data-profile=speed] .value", "80", "65", "60")
	p.lists("[data-profile=slope] .value", "-12.4", "+3.5", "0")
	p.click(symbols, "D2")
	p.lists("[data-profile=speed] .value", "35", "60")
}

func TestSearch(t *testing.T) {
	p := open(t, junction(t), "en")
	for query, want := range map[string][]string{
		"vb02": {"Balise VB02"}, "2051": {"Balise VB03"}, "0x0D070001": {"Switch P01"}, "Ｘ07": {"Signal X07", "Route X02-X07", "Route X03-X07"},
	} {
		p.paste(query)
		p.lists("#results a", want...)
	}
	p.paste("X99")
	p.shows("#status", "Nothing has this name")
}

func TestPastedHexFindsItsTelegram(t *testing.T) {
	p := open(t, junction(t), "en")
	delivered := junctionTelegrams(t)
	hex := delivered[slices.IndexFunc(delivered, proceed("VB02", "X02-X07", ""))].User.String()
	p.paste(strings.ToLower(hex[:8] + " " + hex[8:]))
	p.shows("#telegram h2", "VB02 proceed X02-X07")
	p.lists(".hex", hex)
	p.paste(hex[:200] + "0" + hex[201:])
	p.lists("#status", "The line has no such telegram.")
	p.paste(hex[:100])
	p.shows("#status", "this has 100")
}

func TestAFindingLeadsToFoundAndExpected(t *testing.T) {
	p := open(t, vendor(t), "en")
	p.click("#results a", "419.75")
	p.shows("#telegram h2", "VB01 proceed X01-X02 + O2N", "wrong", "line ")
	p.shows("#telegram .finding", "dangerous")
	p.shows("#over text", "Found end 419.75 m", "Expected end 299.75 m")
	p.shows("#found tfoot", "B6 + 120 m", "419.75")
	p.shows("#expected tfoot", "299.75")
	p.lists("#under .expected", "", "")

	p.click("#results a", "X02-X07")
	p.shows("#telegram h2", "VB02 proceed X02-X07", "missing")
	p.lists("#under .band")
	p.shows("#over text", "Expected end 373.00 m")

	p.click("#results a", "999")
	p.shows("#telegram", "unidentified telegram", "line 99", "NID_BG 35–48 999")
}

func TestAFindingLeadsToItsObject(t *testing.T) {
	in := junction(t)
	warning := &rule.Rule{ID: "some-warning", Severity: rule.Warning}
	signal, stop := in.Line.Signals[0], in.Line.StopPoints[0]
	in.Findings.Add(warning, signal.At("direction"), signal.Object(), text.Same("On a signal.")).Waiver = "Agreed on site"
	in.Findings.Add(warning, stop.At("kind"), finding.Object{Table: "stop_points"}, text.Same("On a row with no name."))
	p := open(t, in, "en")
	p.shows("#summary", "Warnings: 1")
	p.click("#results a", "On a signal.")
	p.shows("#object", "Signal"+signal.Name, "waived", "Agreed on site", "/signals/6/direction")
	p.click("#results a", "no name")
	p.lists("#object h2", "Track section"+stop.Section.Name)
}

func TestKeyboardAlone(t *testing.T) {
	p := open(t, junction(t), "en")
	p.press("/", kb.Backspace, "vb02", kb.Enter) // chromedp types the slash even when the page has taken the key
	p.lists("#object h2", "BaliseVB02")
	p.press(kb.Tab, kb.ArrowDown, kb.Enter)
	p.shows("#telegram h2", "VB02 proceed X02-X07")
	p.press(kb.Escape, kb.Escape)
	p.shows("#object h2", "Junction")

	p.press("/", kb.Tab, kb.Tab)
	gap := func() float64 { return p.centre(symbols, "P05")[0] - p.centre(symbols, "P01")[0] }
	before, gapBefore := p.centre(symbols, "P01"), gap()
	p.press(kb.ArrowRight)
	if after := p.centre(symbols, "P01"); after[0] > before[0]-100 {
		t.Errorf("P01 went from %v to %v", before, after)
	}
	if p.press("+"); gap() < gapBefore*1.2 {
		t.Errorf("P01 and P05 were %v apart, and are %v", gapBefore, gap())
	}
}

func TestDraggingPansAndChoosesNothing(t *testing.T) {
	p := open(t, junction(t), "en")
	from := p.centre(symbols, "P01")
	p.do(chromedp.DragAndDropXY(from[0], from[1], from[0]+90, from[1]+30, 3))
	if to := p.centre(symbols, "P01"); to[0] < from[0]+89 || to[0] > from[0]+91 {
		t.Errorf("P01 went from %v to %v", from, to)
	}
	p.shows("#object h2", "Junction")
}

func TestTheAddressKeepsSelectionAndLanguage(t *testing.T) {
	p := open(t, junction(t), "zh-CN")
	p.click(symbols, "P07")
	p.click(choices, "VB03 允许报文 X03-X07")
	p.shows("#over text", "授权终点 390.00 m", "定")
	p.click("#language", "English")
	p.shows("#over text", "End of authority")
	p.visit(evaluate[string](p, "location.hash"))
	p.lists("#object h2", "SwitchP07")
	p.lists("#object [aria-current]", "VB03 proceed X03-X07")
	p.visit("#signals=gone")
	p.shows("#status", "不在本页面中")
}

func TestNamesStayText(t *testing.T) {
	const name = `</script><img src=x><!--{{data}}&"$&`
	quoted := fmt.Sprintf("%q", name)
	draft := linetest.Junction(t).Set("line", "", `{"name": `+quoted+`}`).Set("balises", "FB03", `{"name": `+quoted+`}`)
	delivered := junctionTelegrams(t)
	for i := range delivered {
		delivered[i].Label = nil
	}
	p := open(t, inputOf(draft.Line(), delivered), "en")
	p.lists("h1", name)
	p.click(symbols, name)
	p.click(choices, "fixed")
	p.visit(evaluate[string](p, "location.hash"))
	p.shows("#telegram h2", name+" fixed")
	p.lists("img")
}

// This also shows that a tab's watch on the console works.
func TestThePolicyForbidsLoadingAnything(t *testing.T) {
	p := open(t, junction(t), "en")
	p.do(chromedp.Evaluate[chromedp.Void](`fetch("data:,other").catch(() => {})`, chromedp.EvalAwaitPromise))
	if complaints := strings.Join(p.takeComplaints(), "\n"); !strings.Contains(complaints, "Content Security Policy") {
		t.Errorf("the request was not refused: %s", complaints)
	}
}

func TestALongLineIsDrawnAPartAtATime(t *testing.T) {
	line := linetest.Parse(t, linegen.Metro(linegen.Options{Stations: 12})).Line()
	in := inputOf(line, nil)
	p := open(t, in, "en")
	far := slices.MaxFunc(line.Sections, func(a, b *schema.Section) int {
		return in.Drawing.At(schema.Place{Section: a}).X - in.Drawing.At(schema.Place{Section: b}).X
	})
	if slices.Contains(p.texts(symbols), far.Name) {
		t.Errorf("%s is drawn, though it is at the far end", far.Name)
	}
	p.paste(far.Name)
	p.press(kb.Enter)
	if at := p.centre(symbols, far.Name); at[0] < 0 || at[0] > 1400 {
		t.Errorf("%s is out of view at %v", far.Name, at)
	}
	p.click("#zoom-fit", "Fit")
	p.lists(symbols)
	p.shows("#landmarks text", line.Platforms[0].Station)
}

func TestDamagedTelegramsAndEveryObjectCanBeShown(t *testing.T) {
	delivered := junctionTelegrams(t)
	for i := range delivered {
		delivered[i].User[i] ^= 0x90
	}
	delivered = append(delivered, verify.Delivered{User: &airgap.User{}}, verify.Delivered{Shaped: &airgap.Shaped{}})
	in := inputOf(linetest.Junction(t).Line(), delivered)
	p := open(t, in, "en")
	panes := evaluate[[]string](p, `[...DATA.telegrams.map((_, telegram) => ({ telegram })), ...DATA.objects.map((_, object) => ({ object }))].map((selection) => {
		history.replaceState(null, "", addressOf(selection));
		follow();
		return document.querySelector(selection.object === undefined ? "#telegram" : "#object").textContent + document.querySelector("#over").innerHTML;
	})`)
	for _, pane := range panes {
		if regexp.MustCompile(`undefined|NaN|null|\[object`).MatchString(pane) {
			t.Fatalf("the page shows %s", pane)
		}
	}
	for i, r := range in.Readings {
		if r.Usable && !slices.ContainsFunc(panes, func(pane string) bool { return strings.Contains(pane, r.User.String()) }) {
			t.Errorf("telegram %d is not shown", i)
		}
	}
}

func TestALineWithOnlyTrack(t *testing.T) {
	line := linetest.Parse(t, []byte(`{"format": 1, "line": {"id": 1, "name": "Bare", "edition": 1}, "sections": [{"name": "T1", "id": 1, "length_m": 10}]}`)).Line()
	p := open(t, inputOf(line, nil), "en")
	p.click(symbols, "T1")
	p.shows("#object", "Track sectionT1", "None.")
	if evaluate[int](p, `document.querySelector("#profiles").clientHeight`) != 0 {
		t.Error("there are profiles")
	}
}
