package form_test

import (
	"strings"
	"testing"

	"cbtcdata/schema/internal/form"
)

// columnAt takes "table.key".
func columnAt(path string) *form.Column {
	table, key, _ := strings.Cut(path, ".")
	return form.TableByKey(table).Column(key)
}

func parseOne(path, typed string) (form.Value, error) {
	value, err := columnAt(path).Parse(typed)
	if len(value.Items()) == 1 {
		return value.Items()[0], err
	}
	return value, err
}

func TestParse(t *testing.T) {
	for _, c := range []struct {
		column, typed, text string
		number              int64
	}{
		{"sections.length_m", "1.005", "1.005", 101}, // 1.00499… as a float
		{"sections.length_m", "1.004999", "1.004999", 100},
		{"sections.length_m", "１.２e２", "120", 12000},
		{"gradients.permille", "−12.4", "-12.4", -12_400_000},
		{"sections.id", "0xFFFFFFFF", "4294967295", 4294967295},
		{"sections.id", "12.0", "12", 12},
		{"signals.chainage", "K12+345.678", "K12+345.678", 1234568},
		{"signals.chainage", "ydk 0 + 005", "YDK0+005", 500},
		{"signals.chainage", "-K0+020.005", "-K0+020.005", -2001},
		{"signals.chainage", "K-0+020", "-K0+020", -2000},
		{"signals.chainage", "12+345", "12345", 1234500},
		{"signals.chainage", "K12+34.5", "K12+034.5", 1203450},
		{"signals.chainage", "-7.5", "-7.5", -750},
		{"signals.direction", "0xaa", "down", 0},
		{"signals.kinds", "Switch Protection", "switch_protection", 0},
		{"balises.announces", "是", "true", 1},
		{"profile.m_mcount", "顺序", "sequence", 0},
		{"line.map_version", "V1.02.3", "1.2.3", 0x01020003},
		{"custom_packets.data", "0x0a 5c", "0A5C", 0},
		{"sections.handover_zc", "ZC2上行", "ZC2 up", 0},
		{"sections.name", "\u200bＡ１\u00a0", "A1", 0},
		{"routes.name", "X1～X3（1）", "X1～X3（1）", 0},
		{"sections.start", "右DK1+000", "右DK1+000", 100000},
		{"sections.start", "c1k1+020.5", "C1K1+020.5", 102050},
		{"sections.name", "东站（上）１", "东站（上）1", 0},
		{"sections.name", "Cafe\u0301", "Café", 0},
		{"routes.overlaps", "无", "none", 0},
		{"routes.switches", "（ 1 / 3 ）", "(1/3)", 0},
		{"routes.switches", "(1)/(3)", "(1/3)", 0},
		{"routes.switches", "【（5）】", "[(5)]", 0},
		{"routes.switches", "({7})", "{(7)}", 0},
		{"routes.sections", "〈(1)、3〉5DG", "<(1),3>5DG", 0},
		{"routes.sections", "<1><3> 5DG", "<1,3>5DG", 0},
	} {
		got, err := parseOne(c.column, c.typed)
		if err != nil || got.Text != c.text || got.Number != c.number {
			t.Errorf("%s %q: got %q, %d, %v; want %q, %d", c.column, c.typed, got.Text, got.Number, err, c.text, c.number)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for column, all := range map[string][]string{
		"sections.length_m":      {"0", "0.004", "-1", "42949672.95", "1e999999999", "1.-5", "1,5", "NaN", "12 5", "0x10", "."},
		"sections.id":            {"0", "4294967296", "1.5", "0x", "0x-1", "one"},
		"signals.chainage":       {"K12+0345", "K12", "K12+", "K12-345", "-K-1+000", "K1+000+000", "K999999+000"},
		"signals.direction":      {"left", "0x56"},
		"profile.m_mcount":       {"0", "252", "254", "256"},
		"line.map_version":       {"1.2", "256.0.0", "1.2.65536"},
		"custom_packets.data":    {"0x", "5G", "A-B"},
		"controllers.address_a1": {"192.0.2.1", "[::1]:80"},
		"sections.name":          {"A\nB", strings.Repeat("A", 501)},
		"platforms.station":      {"东站\x00"},
		"sections.handover_zc":   {"ZC2", "up"},
		"routes.switches":        {"(1", "1)", "((1))", "(1)/3", "1/", "[]", "[{1}]", "(1)3)"},
		"routes.sections":        {"<1", "<1>", "<>5DG", "<(1>5DG"},
	} {
		for _, typed := range all {
			if got, err := parseOne(column, typed); err == nil {
				t.Errorf("%s %q: read as %q", column, typed, got.Text)
			}
		}
	}
}

// checkStable is what conversion rests on: a value, once spelt, reads as itself.
func checkStable(t *testing.T, column, typed string) {
	first, err := parseOne(column, typed)
	if err != nil {
		return
	}
	if again, err := parseOne(column, first.Text); err != nil || again.Text != first.Text || again.Number != first.Number {
		t.Errorf("%s %q is spelt %q, which reads as %q, %v", column, typed, first.Text, again.Text, err)
	}
}

func FuzzChainage(f *testing.F) {
	for _, seed := range []string{"K12+345.678", "-YDK0+020", "-7.5", "1e3", "Ｋ１＋０００"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		checkStable(t, "signals.chainage", typed)
		value, err := parseOne("signals.chainage", typed)
		if err != nil || !value.Given() {
			return
		}
		rounded := value.Post().String()
		if again, err := parseOne("signals.chainage", rounded); err != nil || again.Number != value.Number {
			t.Errorf("%q is %d cm, but %q is %d cm, %v", typed, value.Number, rounded, again.Number, err)
		}
	})
}

func FuzzSwitchNotation(f *testing.F) {
	for _, seed := range []string{"1", "(1/3)", "[(5)]", "{7}", "（1）/（3）", "<1/3>5DG", "<(1),3><5>东1G"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		checkStable(t, "routes.switches", typed)
		checkStable(t, "routes.sections", typed)
		first, err := form.ParseSwitch(typed)
		if again, _ := form.ParseSwitch(first.String()); err == nil && again != first {
			t.Errorf("%q is %+v, but its spelling is %+v", typed, first, again)
		}
	})
}

// A number that needs no rounding is read a quicker way. A third decimal of 0 forces the general one.
func TestBothWaysOfReadingANumberAgree(t *testing.T) {
	for key, spellings := range map[string][]string{
		"offset_m": {"0.0", "0.05", "007.50", "120.00", "42949672.94", "42949672.95"},
		"chainage": {"K0+000.0", "YDK12+045.07", "K012+300.50", "1+002.30", "K9999+999.99"},
	} {
		column := form.Signals.Column(key)
		for _, typed := range spellings {
			quick, err := column.Parse(typed)
			general, generalErr := column.Parse(typed + "00")
			if quick.Text != general.Text || quick.Number != general.Number || (err == nil) != (generalErr == nil) {
				t.Errorf("%s is %+v (%v) one way, and %+v (%v) the other", typed, quick, err, general, generalErr)
			}
		}
	}
}
