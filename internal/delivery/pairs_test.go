package delivery

import (
	"fmt"
	"strings"
	"testing"

	"cbtcdata/internal/linetest"
)

func TestOtherDottedLinesAreHeaders(t *testing.T) {
	u, s := junction(t, "user")[9], junction(t, "shaped")[9]
	noise := strings.Repeat("3A7C91E5", 32)
	for name, header := range map[string]string{
		"SHA-512":                  ".SIG " + noise[:128],
		"as long as a telegram":    ".SIG=" + noise,
		"as long as user bits":     ".KEY " + noise[:208],
		"wrapped":                  ".SIG " + cut(noise[:160], 64, "\n"),
		"on the next line":         ".CHECKSUM:\n" + noise[:32],
		"decimal digits":           ".HEADER " + strings.Repeat("12", 25),
		"the start of a telegram":  ".HEADER " + u[:26],
		"with a letter beyond hex": ".SERIAL " + noise[:20] + "X" + noise[:20],
	} {
		t.Run(name, func(t *testing.T) {
			file, findings := read(t, header+"\n.DATAL "+u+"\n"+header+"\n.TGML\n"+cut(s, 64, "\n")+"\n"+header)
			linetest.Expect(t, findings, "hex-unread")
			expectHex(t, file, u, s)
		})
	}
}

func TestHeadersHideNoTelegram(t *testing.T) {
	u, s := junction(t, "user")[9], junction(t, "shaped")[9]
	file, findings := read(t, ".DATAL "+u+"\n.USER "+u+"\n.AIR "+s)
	linetest.Expect(t, findings)
	expectHex(t, file, u, u, s)
	for name, content := range map[string]string{
		"damaged user bits":     ".DATAL " + u + "\n.USER " + u[:206],
		"a short telegram":      ".DATAL " + u + "\n.TGMS " + s[:86],
		"after the end":         ".DATAL " + u + "\n.END\n" + s[:254],
		"after a whole header":  ".DATAL " + u + "\n.NAME VB01\n" + s[:254],
		"in a file of own keys": ".USER " + u + "\n.AIR " + s[:254],
	} {
		t.Run(name, func(t *testing.T) {
			_, findings := read(t, content)
			linetest.Expect(t, findings, "hex-length")
		})
	}
}

func TestAColumnOfOtherHex(t *testing.T) {
	user, shaped := junction(t, "user")[:4], junction(t, "shaped")[:4]
	table := write(func(i int, h string) string {
		return fmt.Sprintf("VB%02d,%s,%s,%s\n", i, h, shaped[i-1][:32], shaped[i-1][100:164])
	}, user)
	file, findings := read(t, table)
	linetest.Expect(t, findings, "hex-unread")
	expectHex(t, file, user...)

	_, findings = read(t, table+"VB05,"+shaped[0][:50])
	linetest.Expect(t, findings, "hex-length", "hex-unread")
	_, findings = read(t, write(layouts["plain"], user)+user[0]+","+shaped[0][:50]+"\n"+user[1]+","+shaped[1][:50])
	linetest.Expect(t, findings, "hex-length", "hex-length")
}

func TestFormsInTurnMustAgree(t *testing.T) {
	u, s := junction(t, "user"), junction(t, "shaped")
	file, _ := read(t, write(layouts["plain"], []string{u[0], s[0], u[1], s[9], u[2], s[2]}))
	expectHex(t, file, u[0], s[0], u[1]+"+"+s[9], u[2], s[2])
	file, _ = read(t, write(layouts["dotted, same line"], []string{u[1], s[9]}))
	expectHex(t, file, u[1]+"+"+s[9])

	mixed := []string{u[0], s[1], u[2], s[3]}
	file, _ = read(t, write(layouts["dotted, same line"], mixed))
	expectHex(t, file, mixed...)
}
