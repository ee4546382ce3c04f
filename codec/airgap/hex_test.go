package airgap

import (
	"strings"
	"testing"

	"cbtcdata/internal/text"
)

func TestParseTakesHexAsPeopleWriteIt(t *testing.T) {
	want := strings.Repeat("AB", 103) + "C4"
	for _, written := range []string{
		want,
		strings.ToLower(want),
		"\t0x" + want + " \r\n",
		strings.Repeat("ab ", 103) + "c4",
		strings.Repeat("0XAB\u3000", 103) + "0xC4",
	} {
		if user, err := ParseUser(written); err != nil || user.String() != want {
			t.Errorf("%q read as %s, %v", written, user, err)
		}
	}
}

func TestParseSaysWhatIsWrong(t *testing.T) {
	zeros := func(n int) string { return strings.Repeat("0", n) }
	user := func(s string) error { _, err := ParseUser(s); return err }
	shaped := func(s string) error { _, err := ParseShaped(s); return err }
	for _, c := range []struct {
		err    error
		en, zh string
	}{
		{user(""), "208 hex digits, but there are 0", "实际为 0 个"},
		{user(zeros(207)), "there are 207", "实际为 207 个"},
		{user(zeros(256)), "already shaped", "已编码"},
		{user(zeros(54)), "short telegram", "短报文"},
		{user(zeros(207) + "2"), "padding", "填充位"},
		{user("00G" + zeros(205)), "'G', at digit 3", "第 3 个字符 'G'"},
		{user("00０" + zeros(205)), "'０', at digit 3", "第 3 个字符"},
		{shaped(zeros(208)), "not yet shaped", "尚未编码"},
		{shaped(zeros(86)), "341-bit short telegram", "341 位短报文"},
		{shaped(zeros(255) + "1"), "padding", "填充位"},
	} {
		if c.err == nil {
			t.Errorf("no error, want %q", c.en)
		} else if got := text.Of(c.err); !strings.Contains(got.En, c.en) || !strings.Contains(got.Zh, c.zh) {
			t.Errorf("error %+v, want %q and %q", got, c.en, c.zh)
		}
	}
}
