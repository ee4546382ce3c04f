package schema_test

import (
	"fmt"
	"testing"

	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

func TestASignalInsideItsRouteCountsAsStandingAtTheCounter(t *testing.T) {
	for cells, want := range map[string]string{
		`"section": "B1", "offset_m": 0.5`:                      "A2 + 200 m, mast B1 + 0.5 m, 0.5 m on",
		`"section": "B1", "offset_m": 0`:                        "A2 + 200 m, mast B1 + 0 m, 0 m on",
		`"section": "A2", "offset_m": 200`:                      "A2 + 200 m, mast A2 + 200 m, 0 m on",
		`"section": "A2", "offset_m": 3`:                        "A1 + 0 m, mast A2 + 3 m, 603 m on",
		`"section": "A1", "offset_m": 599, "direction": "down"`: "B1 + 0 m, mast A1 + 599 m, 201 m on",
		`"section": "B2", "offset_m": 1`:                        "",
		`"section": "B1", "offset_m": 11, "direction": "down"`:  "",
	} {
		line, findings := linetest.Junction(t).Set("signals", "X01", `{"inside_route": true, `+cells+`}`).Read()
		if want == "" {
			linetest.Expect(t, findings, "place-off-section /signals/0/inside_route")
			continue
		}
		s := line.Signals[2]
		expectText(t, fmt.Sprintf("%s, mast %s, %s on", s.Describe(), s.Mast.Describe(), s.MastBeyond), want)
	}
}

func TestLEUInputs(t *testing.T) {
	wired := func() draft {
		return linetest.Junction(t).Set("balises", "VB01", `{"port": 1}`).Add("leu_inputs",
			`{"leu": "LEU1", "number": 10, "kind": "反位", "object": "P01"}`, `{"leu": "LEU1", "number": 2, "kind": "signal", "object": "X01"}`,
			`{"leu": "LEU1", "number": 3, "kind": "route", "object": "X01-X02"}`, `{"leu": "LEU2", "number": 2, "kind": "overlap", "object": "O3"}`)
	}
	primary := wired().Line().Balises[6]
	expectText(t, primary.Name+": "+listed(primary.Inputs, (*schema.LEUInput).String), "VB01: signal X01, route X01-X02, reverse P01")
	for want, d := range map[string]draft{
		"duplicate-id /leu_inputs/1/number": wired().Set("leu_inputs", "", `{"number": 2}`),
		"unknown-name /leu_inputs/0/object": wired().Set("leu_inputs", "", `{"object": "X01"}`),
		"unknown-name /leu_inputs/0/leu":    wired().Set("leu_inputs", "", `{"leu": "LEU9"}`),
		"duplicate-id /balises/7/port":      wired().Set("balises", "VB02", `{"port": 1}`),
	} {
		_, findings := d.Read()
		linetest.Expect(t, findings, want)
	}
}

// Compiler and verifier both take these values from here, so a wrong factor would pass them both.
func TestEachUnit(t *testing.T) {
	line := linetest.Junction(t).
		Set("line", "", `{"max_speed_kmh": 97, "stop_window_m": 0.285, "reverse_distance_m": 12.344, "map_version": "3.2.513"}`).
		Set("profile", "", `{"service_deceleration_mps2": 0.875, "max_signal_to_counter_m": 41.5, "front_to_door_m": 3.07}`).
		Set("sections", "A1", `{"track": "R", "start": "K12+345.678", "end": "K12+945.675"}`).
		Set("gradients", "A1", `{"permille": -12.345678, "vertical_radius_m": 3000.01}`).
		Set("platforms", "", `{"dwell_up_s": 37}`).Set("safety_stacks", "", `{"kind": "zc", "sai_tsyn_ms": 5003}`).Line()
	start, _ := line.Sections[0].Chainage(0)
	stack := line.SafetyStacks[len(line.SafetyStacks)-1]
	for unit, pair := range map[string][2]int64{
		"km/h":                  {int64(line.MaxSpeed), 97},
		"m to cm, half up":      {int64(line.StopWindow), 29},
		"m to cm, down":         {int64(line.ReverseLimit), 1234},
		"a threshold in m":      {int64(line.Profile.MaxSignalToCounter), 4150},
		"a default in m":        {int64(line.Profile.MaxHeightMisclosure), 100},
		"front to door":         {int64(line.Profile.FrontToDoor), 307},
		"m/s² to millionths":    {int64(line.Profile.ServiceDeceleration), 875_000},
		"‰ to millionths":       {int64(line.Gradients[0].Permille), -12_345_678},
		"a radius in m":         {int64(line.Gradients[0].VerticalRadius), 300_001},
		"km and m of chainage":  {int64(start.Value), 1_234_568},
		"s":                     {int64(line.Platforms[0].DwellUp), 37},
		"ms":                    {int64(stack.TSynMs), 5003},
		"the version's 16 bits": {int64(line.MapVersion.Z), 513},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: got %d, want %d", unit, pair[0], pair[1])
		}
	}
}

func TestTheSequenceToleranceStartsAtOne(t *testing.T) {
	_, findings := linetest.Junction(t).Set("safety_stacks", "", `{"sai_seq_num": 0}`).Read()
	linetest.Expect(t, findings, "bad-value /safety_stacks/0/sai_seq_num")
}
