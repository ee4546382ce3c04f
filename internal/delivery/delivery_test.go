package delivery

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/width"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/text"
)

// junction returns one column of the junction's telegrams.csv.
func junction(t testing.TB, column string) []string {
	var values []string
	for _, record := range linetest.Records(t, linetest.Expected(t, "telegrams.csv")) {
		values = append(values, record[column])
	}
	return values
}

// hexOf lists what was read, with both forms of one telegram joined by +.
func hexOf(file File) []string {
	var all []string
	for _, d := range file.Telegrams {
		var forms []string
		if d.User != nil {
			forms = append(forms, d.User.String())
		}
		if d.Shaped != nil {
			forms = append(forms, d.Shaped.String())
		}
		all = append(all, strings.Join(forms, "+"))
	}
	return all
}

func read(t *testing.T, content string) (File, finding.List) {
	t.Helper()
	file, findings, err := Read("a.txt", []byte(content))
	if err != nil {
		t.Fatal(err)
	}
	return file, findings
}

func expectHex(t *testing.T, file File, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, hexOf(file)); diff != "" {
		t.Errorf("read %d telegrams, want %d (-want +got):\n%.1500s", len(file.Telegrams), len(want), diff)
	}
}

// cut joins the parts of s, each of n bytes, with sep.
func cut(s string, n int, sep string) string {
	return string(bytes.Join(slices.Collect(slices.Chunk([]byte(s), n)), []byte(sep)))
}

func spaced(hex string) string { return cut(hex, 2, " ") }

// layouts writes telegram number i in the ways that files have it.
var layouts = map[string]func(i int, hex string) string{
	"plain":                 func(_ int, h string) string { return h + "\n" },
	"lower case, 0x, CRLF":  func(_ int, h string) string { return "0x" + strings.ToLower(h) + "\r\n" },
	"CR only":               func(_ int, h string) string { return cut(h, 64, "\r") + "\r" },
	"CR CR LF":              func(_ int, h string) string { return cut(h, 104, "\r\r\n") + "\r\r\n" },
	"label":                 func(i int, h string) string { return fmt.Sprintf("VB%02d X01-X02: %s  # checked 2026\n", i, h) },
	"Chinese label":         func(i int, h string) string { return fmt.Sprintf("%d#应答器报文：%s（已核对）\n", i, h) },
	"glued label":           func(i int, h string) string { return fmt.Sprintf("VB%02d_%s\n", i, h) },
	"hex label":             func(i int, h string) string { return fmt.Sprintf("%d FB%02d %s FB01\n", i, i, h) },
	"dash after label":      func(_ int, h string) string { return "VB01 -- " + h + "\n" },
	"hash row number":       func(i int, h string) string { return fmt.Sprintf("#%d %s\n", i, h) },
	"spaced":                func(_ int, h string) string { return spaced(h) + "\n" },
	"spaced, byte label":    func(_ int, h string) string { return "A1 " + spaced(h) + "\n" },
	"spaced, row number":    func(i int, h string) string { return fmt.Sprintf("%d A1 %s\n", i, spaced(h)) },
	"fours, label of four":  func(_ int, h string) string { return "FB01 " + cut(h, 4, " ") + "\n" },
	"tens":                  func(_ int, h string) string { return cut(h, 10, " ") + "\n" },
	"dashes":                func(_ int, h string) string { return "12-" + cut(h, 2, "-") + "\n" },
	"colons":                func(_ int, h string) string { return "A1: " + cut(h, 2, ":") + "\n" },
	"0x with commas":        func(_ int, h string) string { return "0x" + cut(h, 2, ",0x") + "\n" },
	"0x without zeros":      func(_ int, h string) string { return strings.ReplaceAll("0x"+cut(h, 2, " 0x"), "0x0", "0x") + "\n" },
	"C array":               func(i int, h string) string { return fmt.Sprintf("char t%d[] = { /* 12 */\n 0x%s\n};\n", i, cArray(h)) },
	"wrapped at 64":         func(_ int, h string) string { return cut(h, 64, "\n") + "\n" },
	"wrapped at 52":         func(_ int, h string) string { return cut(h, 52, "\n") + "\n" },
	"wrapped at 16":         func(_ int, h string) string { return cut(h, 16, "\n") + "\n" },
	"wrapped at 75":         func(_ int, h string) string { return cut(h, 75, "\n") + "\n" },
	"wrapped at 200":        func(_ int, h string) string { return cut(h, 200, "\n") + "\n" },
	"a byte a line":         func(_ int, h string) string { return cut(h, 2, "\n") + "\n" },
	"wrapped, double space": func(_ int, h string) string { return cut(h, 64, "\n\n") + "\n\n" },
	"wrapped, comments":     func(_ int, h string) string { return cut(h, 64, " // face 12\n; add 00\n") + "\n" },
	"wrapped, label above":  func(i int, h string) string { return fmt.Sprintf("FB%02d\n%s\n", i, cut(h, 68, "\n")) },
	"wrapped, label beside": func(i int, h string) string { return fmt.Sprintf("FB%02d %s\n", i, cut(h, 64, "\n     ")) },
	"wrapped with its label": func(i int, h string) string {
		return cut(fmt.Sprintf("FB%02d red %s", i, h), 72, "\n") + "\n"
	},
	"spaced and wrapped":   func(_ int, h string) string { return "A1\n" + cut(spaced(h), 48, "\n") + "\n" },
	"spaced and folded":    func(_ int, h string) string { return cut(spaced(h), 80, "\n") + "\n" },
	"uneven but set apart": func(_ int, h string) string { return h[:50] + "\n" + h[50:] + "\n\n" },
	"full width":           func(_ int, h string) string { return width.Widen.String("A1 "+spaced(h)) + "\n" },
	"invisible spaces":     func(_ int, h string) string { return cut(h, 8, "\u00a0") + "\u200b\n" },
	"bit by bit": func(_ int, h string) string {
		n, _ := new(big.Int).SetString(h, 16)
		return fmt.Sprintf("%0*b", 4*len(h), n)[:map[int]int{208: 830, 256: 1023}[len(h)]] + "\n"
	},
	"CSV":               func(i int, h string) string { return fmt.Sprintf("%d,FB01,255,151453697,%s,20260101120000\n", i, h) },
	"CSV, spaced":       func(i int, h string) string { return fmt.Sprintf("%d,10,20,30,%s,12\n", i, spaced(h)) },
	"CSV, wrapped cell": func(i int, h string) string { return fmt.Sprintf("%d,\"%s\",ok\n", i, cut(h, 64, "\n")) },
	"error value first": func(_ int, h string) string { return "#N/A,FB01," + h + "\n" },
	"another code page": func(_ int, h string) string { return "Cr\xe9\xe9 le 1 ao\xfbt \xff " + h + "\n" },
	"semicolons":        func(i int, h string) string { return fmt.Sprintf(";%d;%s;\n", i, h) },
	"padded semicolons": func(i int, h string) string { return fmt.Sprintf("%d ; %s ; ok\n", i, h) },
	"tabs":              func(i int, h string) string { return fmt.Sprintf("%d\t'%s\t12\n", i, spaced(h)) },
	"JSON":              func(i int, h string) string { return fmt.Sprintf(`{"n": %d, "hex": "%s"},`, i, h) },
	"dotted, same line": func(_ int, h string) string {
		return ".NAME FB01\n.CRC 1234ABCD\n.DATALEN 830\n" + key(h) + " " + h + "\n.END\n"
	},
	"dotted, equals":       func(_ int, h string) string { return strings.ToLower(key(h)) + "=" + cut(h, 64, "\n") + "\n" },
	"dotted, lines after":  func(_ int, h string) string { return key(h) + ":\n" + cut(spaced(h), 96, "\n  ") + "\n.ID 12\n" },
	"dotted, brackets":     func(_ int, h string) string { return key(h) + "(" + cut(h, 80, "\n") + ")\n" },
	"dotted, glued":        func(_ int, h string) string { return key(h) + h + "\n" },
	"dotted, key repeated": func(_ int, h string) string { return key(h) + " = " + cut(h, 64, "\n"+key(h)+" = ") + "\n" },
}

func cArray(hex string) string {
	var rows []string
	for row := range strings.SplitSeq(cut(hex, 32, "\n"), "\n") {
		rows = append(rows, cut(row, 2, ", 0x"))
	}
	return strings.Join(rows, ",\n 0x")
}

func key(hex string) string {
	if len(hex) == userDigits {
		return ".DATAL"
	}
	return ".TGML"
}

func write(layout func(int, string) string, telegrams []string) string {
	var out strings.Builder
	for i, hex := range telegrams {
		out.WriteString(layout(i+1, hex))
	}
	return out.String()
}

func TestLayouts(t *testing.T) {
	user, shaped := junction(t, "user"), junction(t, "shaped")
	mixed := slices.Clone(user)
	for i := 0; i < len(mixed); i += 2 {
		mixed[i] = shaped[i]
	}
	for name, layout := range layouts {
		for form, telegrams := range map[string][]string{"user": user, "shaped": shaped, "mixed": mixed} {
			t.Run(name+"/"+form, func(t *testing.T) {
				file, findings := read(t, write(layout, telegrams))
				linetest.Expect(t, findings)
				expectHex(t, file, telegrams...)
			})
		}
	}
}

// Whatever the layout, damage to one telegram is one error, and costs no other telegram.
func TestDamageInEveryLayout(t *testing.T) {
	damages := map[string]func(string) string{
		"digit lost":   func(h string) string { return h[:70] + h[71:] },
		"byte lost":    func(h string) string { return h[:70] + h[72:] },
		"byte added":   func(h string) string { return h[:70] + "55" + h[70:] },
		"cut short":    func(h string) string { return h[:120] },
		"letter O":     func(h string) string { return h[:70] + "O" + h[71:] },
		"query":        func(h string) string { return h[:70] + "?" + h[71:] },
		"padding ones": func(h string) string { return h[:len(h)-1] + "F" },
	}
	for name, layout := range layouts {
		for _, form := range []string{"user", "shaped"} {
			for damage, apply := range damages {
				if name == "bit by bit" {
					continue
				}
				t.Run(name+"/"+form+"/"+damage, func(t *testing.T) {
					good := junction(t, form)[8:11]
					file, findings := read(t, write(layout, []string{good[0], apply(good[1]), good[2]}))
					got := hexOf(file)
					if slices.Contains(got, good[1]) || !slices.Contains(got, good[0]) || !slices.Contains(got, good[2]) {
						t.Errorf("read %q", got)
					}
					// A label can make up for a lost byte, and the verifier then refuses the header.
					if !findings.HasErrors() && len(got) < 3 {
						t.Errorf("the damaged telegram was skipped silently")
					}
				})
			}
		}
	}
}

func TestFindings(t *testing.T) {
	user, shaped := junction(t, "user"), junction(t, "shaped")
	u, s := user[9], shaped[9]
	tests := map[string]struct {
		content string
		rule    string
		line    int
		message string
	}{
		"digit lost":          {"VB01 " + u[1:], "hex-length", 2, "207 hex digits"},
		"label makes up":      {"FB01 " + u[:204], "hex-length", 2, "204 hex digits"},
		"byte added":          {spaced(u + "00"), "hex-length", 2, "210 hex digits"},
		"wrapped, short":      {cut(s[2:], 32, "\n"), "hex-length", 2, "254 hex digits, on 8 lines"},
		"line repeated":       {cut(s+s[192:], 64, "\n"), "hex-length", 6, "64 hex digits"},
		"short telegram":      {s[:86], "hex-length", 2, "341-bit"},
		"short user bits":     {u[:54], "hex-length", 2, "210 user bits"},
		"two pieces":          {u[:100] + "\n" + user[3][100:], "hex-length", 2, "uneven"},
		"letter":              {u[:30] + "O" + u[31:], "hex-character", 2, "'O', which is not a hex digit, after digit 30"},
		"letter, spaced":      {spaced(u[:30] + "G" + u[31:]), "hex-character", 2, "'G'"},
		"letter, wrapped":     {cut(s[:150]+"l"+s[151:], 64, "\n"), "hex-character", 4, "after digit 150"},
		"Cyrillic":            {u[:30] + "С" + u[31:], "hex-character", 2, "'С'"},
		"stray byte":          {u[:30] + "\xff" + u[31:], "hex-character", 2, "after digit 30"},
		"mark inserted":       {u[:100] + "*" + u[100:], "hex-character", 2, "'*'"},
		"user padding":        {u[:207] + "D", "hex-padding", 2, "two padding bits"},
		"shaped padding":      {s[:255] + "1", "hex-padding", 2, "padding bit"},
		"number":              {"VB01,9.0007E+207", "hex-cell", 2, "9.0007E+207"},
		"empty record":        {".DATAL\n.END", "hex-length", 2, ".DATAL record"},
		"commented out":       {"# " + u + "\n/* " + s + " */", "hex-unread", 2, "not read: 2"},
		"checksum in heading": {".SHA256 " + s[:64], "hex-unread", 2, "checksums"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			_, findings := read(t, user[0]+"\n"+test.content+"\n"+user[1]+"\n")
			linetest.Expect(t, findings, test.rule)
			if len(findings) == 1 && (findings[0].Where.Line != test.line || !strings.Contains(findings[0].Message.En, test.message)) {
				t.Errorf("want line %d and %q, got %s", test.line, test.message, linetest.Show(findings))
			}
		})
	}
}

func TestPiecesWithTheirOwnLabelsAreNotJoined(t *testing.T) {
	u := junction(t, "user")[9]
	for _, content := range []string{"VB01 " + u[:104] + "\nVB02 " + u[104:], "1: " + u[:104] + "\n2: " + u[104:], u[:104] + "\n\n" + u[104:]} {
		file, findings := read(t, content)
		linetest.Expect(t, findings, "hex-length", "hex-length")
		expectHex(t, file)
	}
}

func TestTwoStartsAreNotJoined(t *testing.T) {
	user := junction(t, "user")
	file, findings := read(t, user[0]+"\n"+user[9][:108]+"\n"+user[3][:100])
	linetest.Expect(t, findings, "hex-length", "hex-length")
	expectHex(t, file, user[0])
}

// The verifier names what is wrong with these, so they must reach it.
func TestWrongBitsAreDelivered(t *testing.T) {
	u, s := junction(t, "user")[9], junction(t, "shaped")[9]
	wrong := []string{"1" + u[1:], s[:100] + "00" + s[102:], u}
	for _, name := range []string{"plain", "spaced", "wrapped at 64", "spaced and wrapped", "wrapped, label beside", "dotted, lines after"} {
		t.Run(name, func(t *testing.T) {
			file, findings := read(t, write(layouts[name], wrong))
			linetest.Expect(t, findings)
			expectHex(t, file, wrong...)
		})
	}
}

func TestEncodings(t *testing.T) {
	user := junction(t, "user")
	content := "应答器报文\r\n" + write(layouts["Chinese label"], user)
	for name, encode := range map[string]func(string) (string, error){
		"BOM":      unicode.UTF8BOM.NewEncoder().String,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String,
		"GB 18030": simplifiedchinese.GB18030.NewEncoder().String,
	} {
		t.Run(name, func(t *testing.T) {
			encoded, err := encode(content)
			if err != nil {
				t.Fatal(err)
			}
			file, _ := read(t, encoded)
			expectHex(t, file, user...)
		})
	}
}

func TestKindOfFile(t *testing.T) {
	emap, u := linetest.Expected(t, "emap.bin"), junction(t, "user")[0]
	for name, data := range map[string][]byte{"telegrams.txt": emap, "cut.dat": emap[:5000], "headless": emap[1:]} {
		if file, _, err := Read(name, data); err != nil || !bytes.Equal(file.Map, data) {
			t.Errorf("%s is not read as a map: %v", name, err)
		}
	}
	if file, _, err := Read("emap.bin", []byte(u)); err != nil || file.Map != nil || len(file.Telegrams) != 1 {
		t.Errorf("a telegram named as a map is not read as a telegram: %v", err)
	}
	refusals := []struct{ name, content, want string }{
		{"a.txt", "", "no telegram"},
		{"a.csv", "balise,kind,route,next_route,overlap,user\n", "no telegram"},
		{"line.json", string(linetest.Junction(t).JSON()), "no telegram"},
		{"speeds.csv", strings.Repeat("A2,60\nB1,35\n", 10), "no telegram"},
		{"a.txt", "# " + u, "outside its comments"},
		{"a.dat", strings.Repeat("\x00\xFF\x80", 99), "neither a map nor a telegram file"},
		{"emap.bin", strings.Repeat("\x00\xFF\x80", 99), "not an onboard map"},
		{"emap.bin", "", "cut short"},
		{"a.xlsx", "PK\x03\x04 and no more", "a.xlsx"},
	}
	for _, r := range refusals {
		_, _, err := Read(r.name, []byte(r.content))
		if err == nil || !strings.Contains(err.Error(), r.want) || text.Of(err).Zh == err.Error() {
			t.Errorf("%s %.20q: want an error in both languages with %q, got %v", r.name, r.content, r.want, err)
		}
	}
}

func TestLimits(t *testing.T) {
	if _, _, err := Read("big", make([]byte, MaxBytes+1)); err == nil || !strings.Contains(err.Error(), "256 MB") {
		t.Errorf("want the size limit, got %v", err)
	}
	_, findings := read(t, strings.Repeat(junction(t, "user")[0][1:]+"\n", 3*maxErrors))
	if len(findings) != maxErrors+1 || !strings.Contains(findings[maxErrors].Message.En, "reading stops") {
		t.Errorf("got %d findings", len(findings))
	}
}

func TestHex(t *testing.T) {
	u := junction(t, "user")[9]
	where := finding.Place{File: "record.xlsx", Sheet: "A", Cell: "K4"}
	telegrams, findings := Hex(where, cut(spaced(u), 48, "\r\n"))
	linetest.Expect(t, findings)
	expectHex(t, File{Telegrams: telegrams}, u)
	_, findings = Hex(where, u[2:])
	linetest.Expect(t, findings, "hex-length A!K4")
}

func FuzzRead(f *testing.F) {
	u, s := junction(f, "user")[9], junction(f, "shaped")[9]
	for _, layout := range layouts {
		f.Add([]byte(write(layout, []string{u, s})))
	}
	f.Add(linetest.Expected(f, "telegrams.csv")[:1200])
	f.Add(linetest.Expected(f, "emap.bin")[:200])
	f.Fuzz(func(t *testing.T, data []byte) {
		file, findings, err := Read("a.txt", data)
		if err == nil && file.Map == nil && len(file.Telegrams) == 0 && !findings.HasErrors() {
			t.Fatal("a file with no telegram passes")
		}
		for _, d := range file.Telegrams {
			if d.User == nil && d.Shaped == nil || d.Where.Line == 0 && d.Where.Cell == "" {
				t.Fatalf("a telegram with no bits or no place: %+v", d)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	heading, rows, _ := strings.Cut(string(linetest.Expected(b, "telegrams.csv")), "\n")
	files := map[string]string{
		"csv":     heading + "\n" + strings.Repeat(rows, 660),
		"wrapped": strings.Repeat(write(layouts["spaced and wrapped"], junction(b, "shaped")), 660),
	}
	for name, content := range files {
		b.Run(name, func(b *testing.B) {
			data := []byte(content)
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				if _, _, err := Read(name, data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
