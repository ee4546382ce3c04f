package describe

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/emap"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/text"
	"cbtcdata/verify"
)

func junction(t *testing.T) []verify.Delivered {
	t.Helper()
	file, _, err := delivery.Read("telegrams.csv", linetest.Expected(t, "telegrams.csv"))
	if err != nil {
		t.Fatal(err)
	}
	return file.Telegrams
}

func TestJSONHasTheExpectedValues(t *testing.T) {
	delivered := junction(t)
	for i := range delivered {
		delivered[i].User, delivered[i].Label = nil, nil
	}
	telegrams, findings := Telegrams(delivered, linetest.Junction(t).Line(), text.En)
	linetest.Expect(t, findings)
	for i, want := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		encoded, err := json.Marshal(telegrams[i])
		if err != nil {
			t.Fatal(err)
		}
		var got map[string]json.RawMessage
		if err := json.Unmarshal(encoded, &got); err != nil {
			t.Fatal(err)
		}
		for key, value := range want {
			if key != "switches" && strings.Trim(string(got[key]), `"`) != value {
				t.Errorf("row %d: %s is %s, want %q", i, key, got[key], value)
			}
		}
	}
}

func TestEveryFieldHasAMeaningInBothLanguages(t *testing.T) {
	for _, lang := range []text.Lang{text.En, text.Zh} {
		telegrams, _ := Telegrams(junction(t), nil, lang)
		for _, telegram := range telegrams {
			bits := 0
			for _, f := range telegram.Fields {
				if bits += len(f.Bits); f.Meaning == "" || strings.Contains(f.Meaning, "%!") {
					t.Errorf("%s means %q", f.Name, f.Meaning)
				}
			}
			if bits != 830 {
				t.Errorf("%s shows %d bits", telegram.Where, bits)
			}
		}
	}
}

func TestAnyUserBitsCanBeDescribed(t *testing.T) {
	line, original := linetest.Junction(t).Line(), *junction(t)[9].User
	var delivered []verify.Delivered
	for bit := range 830 {
		user := original
		user[bit/8] ^= 0x80 >> (bit % 8)
		delivered = append(delivered, verify.Delivered{User: &user})
	}
	telegrams, _ := Telegrams(delivered, line, text.Zh)
	if shown := TelegramsText(telegrams, text.Zh); len(telegrams) != len(delivered) || strings.Contains(shown, "%!") {
		t.Errorf("%d telegrams are described, or one is garbled", len(telegrams))
	}
}

func TestDamagedShapedBitsAreNotGuessedAt(t *testing.T) {
	telegrams, findings := Telegrams([]verify.Delivered{{Shaped: &airgap.Shaped{}}}, nil, text.En)
	if len(telegrams) != 0 || !findings.HasErrors() {
		t.Errorf("got %d telegrams and\n%s", len(telegrams), linetest.Show(findings))
	}
}

func TestMapText(t *testing.T) {
	data := linetest.Expected(t, "emap.bin")
	show := func(data []byte, lang text.Lang) string {
		file, err := emap.Decode(data)
		if err != nil {
			t.Fatal(err)
		}
		shown, err := MapText(file, linetest.Junction(t).Line(), lang)
		if err != nil {
			t.Fatal(err)
		}
		return shown
	}
	shown := show(data, text.En)
	// 1 line, 19 sections, 1 area, 10 balises, 8 signals, 3 buffer stops, 5 controllers and 4 stacks.
	if n := strings.Count(shown, ", at byte "); n != 51 {
		t.Errorf("%d records are shown, want 51", n)
	}
	for _, want := range []string{"gradient -13‰, vertical radius 3000 m", "218562561 (P01)", "170.25 m", "FB81", fmt.Sprintf("0x%08X", 538446096)} {
		if !strings.Contains(shown, want) {
			t.Errorf("%q is not shown", want)
		}
	}
	// Only the keys of the safety protocol have no Chinese name.
	untranslated := regexp.MustCompile(`map_crc|mpeg2|km/h|\b(sai|masl|ale)_\w+`).ReplaceAllString(show(data, text.Zh), "")
	if word := regexp.MustCompile(`[a-z_]{2,}`).FindString(untranslated); word != "" {
		t.Errorf("%q is not in Chinese", word)
	}
	if cut := show(data[:4000], text.En); strings.Count(cut, ", at byte ") != 3 || !strings.Contains(cut, "before the damage") {
		t.Errorf("a map that is cut short is shown as\n%s", cut)
	}
}
