package verify

import (
	"slices"
	"testing"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/linetest"
)

const (
	atRed, toX2, toX3 = "V red", "V proceed R2", "V proceed R3 O3"
	scissorsInputs    = "signal X1; normal P2; reverse P2"
)

// withMasks has the telegrams of the scissors, with a mask each for red, R2 and R3.
func withMasks(t *testing.T, inputs string, masks ...string) *delivery {
	d := sketched(t, "red: 1 0 40 0 1R", "proceed R2: 2 0 100 0 1R 2N", "proceed R3 O3: 5 0 190 110 1R 2R")
	for i, mask := range masks {
		if mask != "" {
			d.rows[2+i].Beside = &Beside{Mask: mask, Inputs: inputs}
		}
	}
	return d
}

func TestLEUTables(t *testing.T) {
	for name, c := range map[string]struct {
		inputs    string
		masks     []string
		want      []string
		says      string
		dangerous bool
	}{
		"right":                       {"", []string{"0XX", "110", "101"}, nil, "", false},
		"proceed swapped goes unseen": {"", []string{"0XX", "101", "110"}, nil, "", false},
		"proceed with all off":        {"", []string{"110", "0XX", "101"}, []string{"leu-unsafe " + toX2}, "all inputs off", true},
		"two rows fit": {"", []string{"0XX", "11X", "1X1"}, []string{"leu-ambiguous " + toX3},
			"111 fit both this row (mask 1X1) and that of V proceed R2 (mask 11X)", true},
		"a short mask frees the others": {"", []string{"0", "1", "101"}, []string{"leu-ambiguous " + toX3}, "101 fit both", true},
		"one mask overlaps two":         {"", []string{"XXX", "110", "101"}, []string{"leu-ambiguous " + atRed}, "of 2 rows", true},
		"no row":                        {"", []string{"0XX", "110", ""}, []string{"leu-missing " + atRed}, "no row for V proceed R3 + O3", false},

		"named and right":   {scissorsInputs, []string{"0XX", "110", "101"}, nil, "", false},
		"named and swapped": {scissorsInputs, []string{"0XX", "101", "110"}, []string{"leu-unsafe " + toX2, "leu-unsafe " + toX3}, "input 2 (normal P2) to be 0", true},
		"proceed at red":    {scissorsInputs, []string{"000", "X10", "101"}, []string{"leu-unsafe " + toX2}, "while X1 is at red", true},
		"red when cleared":  {scissorsInputs, []string{"100", "110", "101"}, []string{"leu-unsafe " + atRed}, "Expected 0XX", false},
		"signal not wired":  {"normal P2; reverse P2", []string{"00", "10", "01"}, []string{"leu-unsafe " + toX2, "leu-unsafe " + toX3}, "at red", true},
		"picked for another route": {scissorsInputs, []string{"0XX", "1XX", ""}, []string{"leu-unsafe " + toX2, "leu-missing " + atRed},
			"in another state, V proceed R3 + O3 (inputs 101)", true},
		"ignores an input":   {scissorsInputs, []string{"0XX", "11X", "101"}, []string{"leu-mask " + toX2}, "ignores input 3 (reverse P2)", false},
		"tests a free input": {scissorsInputs, []string{"00X", "110", "101"}, []string{"leu-mask " + atRed}, "tests input 2 (normal P2)", false},
		"routes and overlap": {"signal X1; route R2; route R3; overlap O3", []string{"0XXX", "110X", "1011"}, nil, "", false},
		"unknown input":      {"signal X1; normal P9; reverse P2", []string{"0XX", "110", "101"}, []string{"leu-unsafe " + atRed}, `"normal P9"`, false},
		"mask too short":     {scissorsInputs, []string{"0XX", "11", "101"}, []string{"leu-unsafe " + toX2}, "each of its 3 inputs", false},
	} {
		t.Run(name, func(t *testing.T) {
			d := withMasks(t, c.inputs, c.masks...)
			result := d.against(sketch(t, scissors))
			if linetest.Expect(t, result.Findings, c.want...); t.Failed() {
				return
			}
			if len(result.LEUTables) != 1 || len(result.NoLEUTable) != 0 || c.want == nil && result.LEUTables[0].Named != (c.inputs != "") {
				t.Errorf("tables %+v, none for %v", result.LEUTables, result.NoLEUTable)
			}
			if c.want == nil {
				return
			}
			f := result.Findings[0]
			mentions(t, f, c.says)
			rowIsWrong := f.Rule.ID == "leu-unsafe" || f.Rule.ID == "leu-ambiguous"
			if f.Dangerous != c.dangerous || result.Readings[d.index(f.Where.Detail)].Right == rowIsWrong {
				t.Errorf("Dangerous is %v, or the reading is marked wrongly: %s", f.Dangerous, f.Message.En)
			}
		})
	}
}

func TestTheLineNamesAVendorsInputs(t *testing.T) {
	line := sketch(t, scissors).Set("balises", "V", `{"leu": "L"}`).Add("leu_inputs", `{"leu": "L", "number": 1, "kind": "signal", "object": "X1"}`,
		`{"leu": "L", "number": 3, "kind": "normal", "object": "P2"}`, `{"leu": "L", "number": 4, "kind": "reverse", "object": "P2"}`)
	linetest.Expect(t, withMasks(t, "", "0XX", "110", "101").against(line).Findings)
	linetest.Expect(t, withMasks(t, "", "0XXXXX", "1X10X0", "1001XX").against(line).Findings)
	linetest.Expect(t, withMasks(t, "", "0XXXXX", "1X01XX", "1X10XX").against(line).Findings, "leu-unsafe "+toX2, "leu-unsafe "+toX3)
	linetest.Expect(t, withMasks(t, "", "0XXX", "1110", "1X01").against(line).Findings, "leu-unsafe "+toX2)
	linetest.Expect(t, withMasks(t, "signal X1; reverse P2; normal P2", "0XX", "101", "110").against(line).Findings, "leu-unsafe "+atRed)
	if result := withMasks(t, "", "0X", "11", "10").against(line); len(result.Findings) > 0 || result.LEUTables[0].Named {
		t.Errorf("masks that are too short for the wiring were taken as named: %+v", result.LEUTables)
	}
}

func TestEachFileIsATableOfItsOwn(t *testing.T) {
	d, again := withMasks(t, "", "0XX", "110", "101"), withMasks(t, "", "X0X", "011", "110")
	for _, row := range again.rows {
		row.Where.File = "again.xml"
		d.rows = append(d.rows, row)
	}
	d.rows[0].Beside = &Beside{Mask: "XXX"} // a default's does not count
	result := d.against(sketch(t, scissors))
	if linetest.Expect(t, result.Findings); len(result.LEUTables) != 2 || result.LEUTables[1].File != "again.xml" {
		t.Errorf("tables: %+v", result.LEUTables)
	}
	if result := withMasks(t, "").against(sketch(t, scissors)); len(result.LEUTables) != 0 || len(result.NoLEUTable) != 1 {
		t.Errorf("with no masks: %+v, %v", result.LEUTables, result.NoLEUTable)
	}
}

func TestAWrongTelegramIsNotAWrongRowToo(t *testing.T) {
	d := withMasks(t, scissorsInputs, "0XX", "110", "101").editCommon(toX2, func(c *telegram.Common) { c.Distance++ })
	linetest.Expect(t, d.against(sketch(t, scissors)).Findings, "telegram-authority "+toX2)
}

func TestAnnouncingMasks(t *testing.T) {
	const inputs = "signal X1; signal X2; overlap O2; route R2"
	table := func(masks ...string) []string {
		d := sketched(t, "red: 1 0 20 0", "proceed R1: 2 1 250 0 1N", "proceed R1 O2: 3 1 320 250 1N", "proceed R1 R2: 3 2 590 0 1N")
		for i, mask := range masks {
			d.rows[2+i].Beside = &Beside{Mask: mask, Inputs: inputs}
		}
		return d.against(sketch(t, balloon)).Findings.IDs()
	}
	if got := table("0XXX", "100X", "101X", "11X1"); got != nil {
		t.Errorf("the right table gives %v", got)
	}
	if got := table("0XXX", "101X", "100X", "11X1"); !slices.Equal(got, []string{"leu-unsafe", "leu-unsafe"}) {
		t.Errorf("an overlap that is not locked gives %v", got)
	}
}
