package telegram

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cbtcdata/codec/airgap"
)

func padded(t testing.TB, start string) airgap.User {
	t.Helper()
	user, err := airgap.ParseUser(start + strings.Repeat("F", 207-len(start)) + "C")
	if err != nil {
		t.Fatal(err)
	}
	return user
}

// Rows of the junction line's expected telegrams.
var samples = map[string]Telegram{
	"90007F8100008B10183280017": {MCount: 255, Line: 8, Balise: 1, QDir: QDirNominal, Edition: 5},
	"90007E00E6008B10183280408B103E32C00008000040000000000003": {MCount: 252, Line: 7, Balise: 3073, QDir: QDirNominal, Edition: 258,
		Common: &Common{Aspect: Red, LEUBalise: true}},
	announcing: {MCount: 3, Line: 7, Balise: 2049, QDir: QDirNominal, Edition: 258,
		Common: &Common{Aspect: 3, AspectPre: Red, Distance: 32475, OverlapDistance: 24975, Switches: []Switch{{1, Normal}, {5, Reverse}, {7, Reverse}}}},
	withCustom: {MCount: 2, Line: 7, Balise: 2051, QDir: QDirNominal, Edition: 258,
		Common: &Common{Aspect: Green, Distance: 39000, Switches: []Switch{{7, Normal}}},
		Custom: []Custom{{ID: 5, Data: []byte{0xA5, 0xC0}, Bits: 10}, {City: true, ID: 23, Data: []byte{0x0F}, Bits: 8}}},
}

const (
	announcing = "90000180E4008B10183280408B105932C000180001001FB6C01863CC000600054001D"
	withCustom = "90000100E4018B10183280408B104732C00010000000261600000004001E2C4064CC05A5CB10183345C3"
)

func TestSamples(t *testing.T) {
	for start, telegram := range samples {
		want := padded(t, start)
		if got, err := Encode(telegram); err != nil || got != want {
			t.Errorf("Encode = %v, %v; want %v", got, err, want)
		}
		decoded := Decode(want)
		if diff := cmp.Diff(telegram, decoded.Telegram); diff != "" || decoded.Faults != nil || !decoded.Complete {
			t.Errorf("Decode(%s): %v\n%s", start, decoded.Faults, diff)
		}
	}
}

func TestOutlineIsDecodeWithOnlyTheDirections(t *testing.T) {
	for start := range samples {
		for bit := range 832 {
			user := padded(t, start)
			user[bit/8] ^= 0x80 >> (bit % 8)
			checkOutline(t, user)
		}
	}
}

func checkOutline(t *testing.T, user airgap.User) {
	t.Helper()
	want := Decode(user)
	want.Fields = slices.DeleteFunc(want.Fields, func(f Field) bool { return f.Name != "Q_DIR" })
	if got := Outline(user); !reflect.DeepEqual(got, want) {
		t.Fatalf("Outline(%v) = %v, want %v", user, got, want)
	}
}

func TestCustomPacketsAreSorted(t *testing.T) {
	telegram := samples[withCustom]
	telegram.Custom = []Custom{telegram.Custom[1], telegram.Custom[0]}
	if got, _ := Encode(telegram); got != padded(t, withCustom) {
		t.Errorf("got %v", got)
	}
}

func TestFields(t *testing.T) {
	fields := Decode(padded(t, announcing)).Fields
	for _, want := range []Field{
		{"NID_BG", 35, 14, 2049, 0}, {"M_EDITION", 82, 16, 258, 202}, {"L_PACKET", 108, 13, 178, 203},
		{"D_DIS", 170, 24, 32475, 203}, {"S_SWITCH_STATE", 274, 2, 1, 203}, {Fill, 276, 554, 0, 0},
	} {
		if !slices.Contains(fields, want) {
			t.Errorf("no field %v in %v", want, fields)
		}
	}
}

func TestEncodeLimits(t *testing.T) {
	switches := func(n int) []Switch { return slices.Repeat([]Switch{{1, Normal}}, n) }
	free := func(bits int) []Custom { return []Custom{{Data: make([]byte, 100), Bits: bits}} }
	for name, pair := range map[string][2]Telegram{
		"line":     {{Line: 1023}, {Line: 1024}},
		"balise":   {{Balise: 16383}, {Balise: 16384}},
		"q_dir":    {{QDir: 2}, {QDir: 3}},
		"aspect":   {{Common: &Common{Aspect: 1<<17 - 3}}, {Common: &Common{Aspect: 1 << 17}}},
		"pre":      {{Common: &Common{AspectPre: 1<<17 - 3}}, {Common: &Common{AspectPre: 1 << 17}}},
		"distance": {{Common: &Common{Distance: 16_000_000}}, {Common: &Common{Distance: 16_000_001}}},
		"negative": {{Common: &Common{}}, {Common: &Common{Distance: -1}}},
		"overlap":  {{Common: &Common{OverlapDistance: 16_000_000}}, {Common: &Common{OverlapDistance: 16_000_001}}},
		"switches": {{Common: &Common{Switches: switches(15)}}, {Common: &Common{Switches: switches(16)}}},
		"state":    {{Common: &Common{Switches: switches(1)}}, {Common: &Common{Switches: []Switch{{1, 3}}}}},
		"packets":  {{Custom: free(684)}, {Custom: free(685)}},
		"data":     {{Custom: []Custom{{}}}, {Custom: []Custom{{Bits: 1}}}},
	} {
		if user, err := Encode(pair[0]); err != nil || Decode(user).Faults != nil {
			t.Errorf("%s at the limit: %v, %v", name, err, Decode(user).Faults)
		}
		if _, err := Encode(pair[1]); err == nil {
			t.Errorf("%s past the limit was encoded", name)
		}
	}
}

func TestFaults(t *testing.T) {
	for bit, want := range map[int]FaultKind{
		0: BadHeader, 3: BadHeader, 8: BadHeader, 16: BadHeader, 49: BadHeader,
		50: BadPacket, 58: SpareQDir, 60: BadLength, 72: BadLength, 73: BadPacket,
		120: BadLength, 218: BadLength, 238: BadSwitchState, 239: BadSwitchState,
		276: BadFill, 500: BadFill, 829: BadFill, 831: BadFill,
	} {
		user := padded(t, announcing)
		user[bit/8] ^= 0x80 >> (bit % 8)
		if faults := Decode(user).Faults; len(faults) != 1 || faults[0].Kind != want {
			t.Errorf("bit %d: got %v, want one fault of kind %d", bit, faults, want)
		}
	}
}

func TestAspectText(t *testing.T) {
	for aspect, want := range map[Aspect]string{
		0: "none", 1: "red", 2: "green, no overlap", 3: "green, with overlap", 13: "U3, with overlap",
		20: "U5, no overlap", 21: "U5, with overlap", 6: "invalid", 1 << 17: "invalid",
	} {
		if got := aspect.Text().En; got != want {
			t.Errorf("aspect %d reads %q, want %q", aspect, got, want)
		}
	}
}

// Any bits decode into fields that cover them, and what has no fault survives encoding.
func FuzzDecode(f *testing.F) {
	for start := range samples {
		user := padded(f, start)
		f.Add(user[:])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		user := padded(t, "")
		copy(user[:], data)
		decoded, at := Decode(user), 0
		for _, field := range decoded.Fields {
			if field.First != at || field.Width <= 0 {
				t.Fatalf("%v does not follow bit %d", field, at)
			}
			at += field.Width
		}
		if at != 830 {
			t.Fatalf("the fields cover %d bits", at)
		}
		checkOutline(t, user)
		if decoded.Faults != nil {
			return
		}
		encoded, err := Encode(decoded.Telegram)
		c := decoded.Telegram.Common
		outOfRange := c != nil && (max(c.Aspect, c.AspectPre) >= 1<<17 || max(c.Distance, c.OverlapDistance) > 16_000_000)
		if (err != nil) != outOfRange {
			t.Fatalf("%v has no fault and is out of range: %t, but encoding gives %v", user, outOfRange, err)
		}
		if outOfRange {
			return
		}
		again := Decode(encoded)
		if twice, _ := Encode(again.Telegram); twice != encoded || again.Faults != nil || !cmp.Equal(again.Telegram.Common, decoded.Telegram.Common) {
			t.Fatalf("%v came back as %v", user, encoded)
		}
	})
}

func BenchmarkEncode(b *testing.B) {
	telegram := samples[announcing]
	for b.Loop() {
		_, _ = Encode(telegram)
	}
}

func BenchmarkDecode(b *testing.B) {
	user := padded(b, announcing)
	for b.Loop() {
		Decode(user)
	}
}
