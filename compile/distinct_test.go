package compile_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"cbtcdata/compile"
	"cbtcdata/internal/linetest"
	"cbtcdata/schema"
)

// The compiler and the verifier share the reading of a line and the codecs, so they agree on a fault in those.
// In testdata/distinct.json no two fields of a row are alike, and the values below are model-computed from the
// standards' tables, with no help from the program.

// Where the records start: 34 bytes of line, 8 sections of 1843, and so on, with a CRC after each table.
const (
	sectionA, sectionB, sectionC, sectionD, sectionE, sectionP = 38, 1881, 3724, 5567, 7410, 9253
	distinctMapSize                                            = 15434
)

var distinctMap = []struct {
	what string
	at   int
	hex  string
}{
	{"line: id, version, connected lines", 0, "2B 05 06 0708 2C2D00000000"},
	{"line: speed, level, windows, reversing", 11, "6C 02 1F 34 17 0266 09"},
	{"line: counts", 19, "0008 0001 0003 0004 01 01 01 01 01 01 04"},

	{"id, line, ZC and its handovers", sectionA, "000000A1 2B 00000071 00000079 00000000 00000000 00000000 AA000000"},
	{"CI, ATS and its handovers", sectionA + 29, "00000072 00000073 0000007A 00000000 00000000 00000000 55000000"},
	{"M_DIR_REF, length, properties", sectionA + 57, "AA 00009C44 00000015"},
	{"links, reverse legs, switches", sectionA + 66, "000000A2 000000A8 000000A3 000000A7 00010C01 00020C02"},
	{"balises", sectionA + 90, "01 2B0302 000000"},
	{"destination", sectionA + 139, "20204B37"},
	{"stop points and kinds", sectionA + 143, "000088BA 00007919 00000BBB 00001774 02 01"},
	{"reference stop points", sectionA + 161, "FFFFFFFF FFFFFFFF 00001B5D 00001F46"},
	{"platform ids, station", sectionA + 177, "000000B1 000000B2 B1B1D5BE0A00000000000000"},
	{"dwell, doors", sectionA + 197, "002D 005A 03 11 44"},
	{"screen doors, buttons", sectionA + 204, "000000B3 000000B4 000000B5 000000B6"},
	{"air shafts", sectionA + 220, "01 00005228 FFFFFFFF"},
	{"flood gate ids", sectionA + 253, "01 000000C2 00000000"},
	{"flood gate lengths", sectionA + 286, "046E 0000"},
	{"flood gate offsets", sectionA + 302, "00005611 FFFFFFFF"},
	{"speeds", sectionA + 334, "02 00000000 00002B0D 48  00002B0D 00007137 3F  FFFFFFFF 00000000 FF"},
	{"gradients", sectionA + 623, "02 00000000 00002EF6 0C 000493F7  00002EF6 00006D4E F8 0007A138  FFFFFFFF 00000000 80 00000000"},
	{"curves", sectionA + 1040, "03 00000000 000032E1 FFFFFFFF  000032E1 00000FBA 0000FE03  0000429B 000059A9 FFFFFFFF"},
	{"tunnels", sectionA + 1425, "03 00 00000000 000036CC  55 000036CC 000013A5  00 00004A71 000051D3"},
	{"neutral zones", sectionA + 1714, "01 00003AB6 00000597 FFFFFFFF 00000000"},
	{"B: running down, to a buffer stop", sectionB + 57, "55 0000138D 00040142 00000000 000000A1"},
	{"B: a speed of 0", sectionB + 334, "01 00000000 0000138D 00"},
	{"B: rounded for a train running down", sectionB + 623, "01 00000000 0000138D 02 00000000"},
	{"C: a reverse leg", sectionC + 57, "55 000013F2 00100021 000000A5 000000A1"},
	{"D: another line above", sectionD + 57, "55 00002EE8 00000001 000000F2 000000A5"},
	{"E: length by chainage, over a short chain", sectionE + 58, "00004E27"},
	{"E: reference stop point", sectionE + 161, "0000232F FFFFFFFF FFFFFFFF FFFFFFFF"},
	{"E: speeds by chainage", sectionE + 334, "02 00000000 00002328 2D  00002328 00002AFF 36"},
	{"P: another line below", sectionP + 57, "55 00007531 00000001 000000A8 000000F1"},
	{"P: balises", sectionP + 90, "02 2C0303 2B0301"},

	{"turnback area", 14786, "000000C1 2B 02 000000A8 000000A1 00000000 00000000 00006000"},
	{"balise VB", 14816, "0301 2B 000000A6 000069AA 00000250 07 000000D1 1234"},
	{"balise FB", 14838, "0302 2B 000000A1 000004D2 00000009 02 00000000 1234"},
	{"balise IB", 14860, "0303 2C 000000A6 000007E9 00000010 07 000000D1 2345"},
	{"signal X1", 14886, "000000D1 2B 000000A6 0000000E 00007347 55 00"},
	{"signal X2", 14905, "000000D2 2B 000000A5 00000001 00004C38 55 55"},
	{"signal X3", 14924, "000000D3 2B 000000A4 00000200 00002CF9 55 00"},
	{"signal S4", 14943, "000000D4 2B 000000A2 00000400 0000019E AA 00"},
	{"buffer stop", 14966, "000000E1 2B 000000A2 000012CF"},
	{"ZC", 14983, "00000071 2B 00000075 C00002011001 C00002021002 C00002031003 C00002041004 FFFFFF00 FFFFFE00 C0000205 C0000206 11111111"},
	{"CI", 15040, "00000072 2B C00002111011 C00002121012 000000000000 000000000000 FFFFFC00 FFFFF800 C0000215 C0000216 22222222"},
	{"ATS", 15093, "00000073 2B C00002211021 C00002221022 000000000000 000000000000 FFFFF000 FFFFE000 C0000225 C0000226 33333333"},
	{"MSS", 15146, "00000074 2B C00002311031 C00002321032 000000000000 000000000000 FFFFC000 FFFF8000 C0000235 C0000236"},
	{"DSU", 15195, "00000075 2B C00002411041 C00002421042 000000000000 000000000000 FFFF0000 FFFE0000 C0000245 C0000246"},
	{"DSU, for checking", 15240, "C00002511051 C00002521052 C00002531053 C00002541054 FFFC0000 FFF80000 C0000255 C0000256"},
	{"ZC stack", 15284, "01 00001101 00000012 0013 00000014 00000015 00000016 00000017 00001801 00001901 01"},
	{"ATS stack", 15320, "04 00002102 00000022 0023 00000024 00000025 00000026 00000027 00002802 00002902 00"},
	{"DSU stack", 15356, "05 00003103 00000032 0033 00000034 00000035 00000036 00000037 00003803 00003903 01"},
	{"CI stack", 15392, "06 00004104 00000042 0043 00000044 00000045 00000046 00000047 00004804 00004904 00"},
}

type bitField struct{ first, width, value int }

// From VB it is 29.51 m to the start of X1-X2, 720.70 m to its end, and 840.78 m to the end of X2-X3.
var distinctTelegrams = map[string][]bitField{
	"VB proceed X1-X2 + O2": {
		{0, 17, 0b1_0010000_0_000_000_00}, {17, 8, 77}, {25, 10, 43}, {35, 14, 769}, {49, 1, 0},
		{50, 8, 44}, {58, 2, 0b00}, {60, 13, 48}, {73, 9, 202}, {82, 16, 4660},
		{98, 8, 44}, {106, 2, 0b00}, {108, 13, 160}, {121, 9, 203},
		{130, 19, 5}, {149, 19, 1}, {168, 2, 0b00}, {170, 24, 77620}, {194, 24, 72070},
		{218, 4, 2}, {222, 16, 2828}, {238, 2, 0b10}, {240, 16, 3073}, {256, 2, 0b01},
		{258, 8, 44}, {268, 13, 53}, {281, 9, 204}, {290, 8, 90}, {298, 13, 0b10100001_10111},
		{311, 8, 44}, {321, 13, 48}, {334, 9, 205}, {343, 8, 107}, {351, 8, 0xC3}, {359, 8, 0xFF},
	},
	"VB proceed X1-X2 → X2-X3": {{130, 19, 5}, {149, 19, 2}, {170, 24, 84078}, {194, 24, 0}},
	"VB red":                   {{108, 13, 124}, {130, 19, 1}, {149, 19, 0}, {170, 24, 2951}, {194, 24, 0}, {218, 4, 0}},
	"VB balise-default":        {{17, 8, 252}, {168, 2, 0b01}, {222, 8, 0xFF}},
	"VB leu-default":           {{17, 8, 0}, {168, 2, 0b10}, {222, 8, 0xFF}},
	"IB proceed X1-X2 + O2": {
		{25, 10, 44}, {35, 14, 771}, {58, 2, 0b10}, {82, 16, 9029}, {106, 2, 0b10},
		{130, 19, 5}, {149, 19, 0}, {170, 24, 77620}, {281, 9, 204}, {311, 8, 0xFF},
	},
	"FB fixed": {{17, 8, 255}, {25, 10, 43}, {35, 14, 770}, {82, 16, 4660}, {98, 8, 0xFF}},
}

func distinctJSON(t *testing.T) []byte {
	data, err := os.ReadFile("testdata/distinct.json")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEveryFieldLandsInItsOwnBits(t *testing.T) {
	checkDistinct(t, "line.json", distinctJSON(t))
}

func checkDistinct(t *testing.T, name string, file []byte) {
	line, findings, err := schema.Read(name, file)
	if err != nil || findings.HasErrors() {
		t.Fatal(err, linetest.Show(findings))
	}
	data, findings, err := compile.Compile(line)
	if data == nil {
		t.Fatal(err, linetest.Show(findings))
	}
	if got := line.Profile.ServiceDeceleration; got != 850_000 {
		t.Errorf("the deceleration is %s m/s², want 0.85", got)
	}
	if len(data.Map.Bytes) != distinctMapSize {
		t.Fatalf("the map has %d bytes, want %d", len(data.Map.Bytes), distinctMapSize)
	}
	for _, field := range distinctMap {
		want := strings.ReplaceAll(field.hex, " ", "")
		if got := fmt.Sprintf("%X", data.Map.Bytes[field.at:][:len(want)/2]); got != want {
			t.Errorf("%s, at byte %d:\n got %s\nwant %s", field.what, field.at, got, want)
		}
	}
	users := map[string][]byte{}
	for _, telegram := range data.Telegrams {
		users[telegram.Text().En] = telegram.User[:]
	}
	for state, fields := range distinctTelegrams {
		user := users[state]
		if user == nil {
			t.Fatalf("there is no telegram %s", state)
		}
		for _, field := range fields {
			got := 0
			for bit := field.first; bit < field.first+field.width; bit++ {
				got = got<<1 | int(user[bit/8]>>(7-bit%8)&1)
			}
			if got != field.value {
				t.Errorf("%s, at bit %d: got %d, want %d", state, field.first, got, field.value)
			}
		}
	}
}
