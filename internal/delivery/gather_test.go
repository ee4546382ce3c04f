package delivery

import (
	"crypto/sha512"
	"fmt"
	"slices"
	"strings"
	"testing"

	"cbtcdata/internal/input"
	"cbtcdata/internal/linetest"
	"cbtcdata/internal/output"
)

func gather(files map[string]string) (*Delivery, error) {
	var folder []output.File
	for name, content := range files {
		folder = append(folder, output.File{Name: name, Data: []byte(content)})
	}
	return Gather([]input.Source{input.Files("d", folder)})
}

// randomHex has nothing to do with telegrams.
func randomHex(digits int) string {
	return fmt.Sprintf("%X%X", sha512.Sum512([]byte{byte(digits)}), sha512.Sum512(nil))[:digits]
}

func TestFilesWithNoTelegramArePassedOver(t *testing.T) {
	others := map[string]string{
		"wiring.xml":    `<w><input n="1" object="A"/><board id="` + randomHex(32) + `"/><k>` + randomHex(128) + `</k></w>`,
		"key.xml":       "<key>" + randomHex(256) + "</key>",
		"key.txt":       "密钥：" + randomHex(208),
		"sums.txt":      strings.Repeat(randomHex(64)+"\n", 4),
		"leu.bin":       strings.Repeat("\x00\xFF\x80", 999),
		"leu.hex":       ":10010000214601360121470136007EFE09D2190140\n:00000001FF\n",
		"leu.s19":       "S00F000068656C6C6F202020202000003C\nS11F00007C0802A6900100049421FFF07C6C1B787C8C23783C6000003863000026\n",
		"notes.pdf":     "%PDF-1.4\n" + randomHex(256),
		"notes.docx":    "PK\x03\x04 and no more",
		"empty.txt":     "",
		"states.txt":    "0S000000000000000000000000000000\n1PP00000000000000000000000000000\n",
		"manifest.json": `{"files": 3}`,
	}
	if d, err := gather(others); err == nil && !d.Findings.HasErrors() {
		t.Error("a delivery with no data passes")
	}
	others["all.txt"] = strings.Join(junction(t, "user"), "\n")
	d, err := gather(others)
	if err != nil {
		t.Fatal(err)
	}
	linetest.Expect(t, d.Findings, "files-passed-over")
	if len(d.Telegrams) != 35 || len(d.PassedOver) != len(others)-1 || !strings.Contains(d.Findings[0].Message.En, "leu.bin") {
		t.Errorf("%d telegrams; passed over %q", len(d.Telegrams), d.PassedOver)
	}
}

func TestADamagedMapIsNotPassedOver(t *testing.T) {
	if _, err := gather(map[string]string{"a.txt": junction(t, "user")[0], "emap.bin": strings.Repeat("\x00\xFF\x80", 99)}); err == nil {
		t.Error("want a refusal")
	}
}

func TestOtherDataBesideTelegramsIsNoDamage(t *testing.T) {
	u := junction(t, "user")
	for name, other := range map[string]string{
		"state strings": "0S000000000000000000000000000000\n" + strings.Repeat("01", 32) + "\n" + strings.Repeat("0", 47) + "X",
		"input numbers": "inputs 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10 11 12 13 14 15 16 17 18 19 1A 1B 1C 1D 1E",
		"a board id":    "Board " + randomHex(28),
		"a key":         "KEY=" + randomHex(128),
	} {
		for _, content := range []string{u[0] + "\n" + other + "\n" + u[1], "<a><t>" + u[0] + "</t><o>" + other + "</o><t>" + u[1] + "</t></a>"} {
			if file, findings := read(t, content); findings.HasErrors() || len(file.Telegrams) != 2 {
				t.Errorf("%s: %d telegrams\n%s", name, len(file.Telegrams), linetest.Show(findings))
			}
		}
	}
}

func TestADamagedTelegramInAFileOfItsOwnIsReported(t *testing.T) {
	u, s := junction(t, "user")[9], junction(t, "shaped")[9]
	for _, damaged := range []string{u[:60], u[90:], s[:60], s[131:], s[1:], u[:50] + "O" + u[51:]} {
		for _, form := range []string{"%s", "<b><t>%s</t></b>", "<b><key>%s</key>"} {
			d, err := gather(map[string]string{"all.txt": u, "VB01.xml": fmt.Sprintf(form, damaged)})
			if err != nil || len(d.Findings) != 1 || !d.Findings.HasErrors() {
				t.Errorf("%.20s in %s: %v\n%s", damaged, form, err, linetest.Show(d.Findings))
			}
		}
	}
}

func TestASheetOfStartsGetsOneFinding(t *testing.T) {
	for _, form := range []string{"user", "shaped"} {
		var rows [][]string
		var text string
		for range 40 {
			for i, whole := range junction(t, form) {
				rows, text = append(rows, []string{"VB01", spaced(whole[:48+i%2*8]) + " …"}), text+"VB01,"+whole[:48]+"\n"
			}
		}
		for _, sheet := range []string{string(sheetOf(t, rows...)), text} {
			alone, err := gather(map[string]string{"test": sheet})
			if err != nil {
				t.Fatal(err)
			}
			if ids := alone.Findings.IDs(); !slices.Equal(ids, []string{"hex-length"}) {
				t.Errorf("alone: %q", ids)
			}
			among, err := gather(map[string]string{"test": sheet, "all.txt": junction(t, "user")[0]})
			if err != nil {
				t.Fatal(err)
			}
			if ids := among.Findings.IDs(); !slices.Equal(ids, []string{"hex-starts"}) {
				t.Errorf("among other data: %q", ids)
			}
		}
	}
}

func TestStartsOfAnyLengthInAnyLayout(t *testing.T) {
	for _, layout := range []string{"plain", "label", "spaced", "spaced, row number", "CSV", "CSV, spaced", "hex label"} {
		for _, digits := range []int{26, 32, 44, 52, 64, 104, 128} {
			for _, form := range []string{"user", "shaped"} {
				if form == "shaped" && strings.Contains(layout, "spaced") && layout != "spaced" {
					continue // labels as wide as the bytes hide where shaped bits start
				}
				var starts []string
				for _, whole := range junction(t, form) {
					starts = append(starts, whole[:digits])
				}
				d, err := gather(map[string]string{"test": write(layouts[layout], starts), "all.txt": junction(t, "user")[0]})
				if err != nil || len(d.Findings) != 1 || d.Findings.HasErrors() || len(d.Telegrams) != 1 {
					t.Errorf("%s, %d digits of %s bits: %v, %d telegrams\n%.400s", layout, digits, form, err, len(d.Telegrams), linetest.Show(d.Findings))
				}
			}
		}
	}
}

func TestTheKeysOfManyFilesGetOneNotice(t *testing.T) {
	files := map[string]string{}
	for i, hex := range junction(t, "shaped") {
		files[fmt.Sprint(i, ".xml")] = "<b><t>" + hex + "</t><cle>" + randomHex(32) + "</cle></b>"
	}
	d, err := gather(files)
	if err != nil || len(d.Findings) != 1 || len(d.Findings[0].Related) != len(files)-1 {
		t.Errorf("%v\n%s", err, linetest.Show(d.Findings))
	}
}

func TestAKeyAsLongAsATelegram(t *testing.T) {
	right := "<b><bits>" + junction(t, "shaped")[0] + "</bits></b>"
	for _, digits := range []string{randomHex(208), randomHex(255) + "0", randomHex(255) + "1"} {
		for _, test := range []struct {
			name, content string
			isKey         bool
		}{
			{"k.xml", "<k><v>" + digits + "</v></k>", true},
			{"key.txt", digits, true},
			{"garbled.xml", "<b><bits>" + digits + "</bits></b>", false},
			{"named.xml", "<b><telegramme>" + digits + "</telegramme></b>", false},
			{"FB01.txt", digits, false},
		} {
			d, err := gather(map[string]string{"right.xml": right, test.name: test.content})
			if err != nil {
				t.Fatal(err)
			}
			if judged := len(d.Telegrams) == 2 || d.Findings.HasErrors(); judged == test.isKey || (len(d.PassedOver) == 1) != test.isKey {
				t.Errorf("%s of %d digits: judged %t, passed over %q", test.name, len(digits), judged, d.PassedOver)
			}
		}
	}
}
