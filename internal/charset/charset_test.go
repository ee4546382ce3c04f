package charset_test

import (
	"testing"

	"cbtcdata/internal/charset"
)

func TestDecode(t *testing.T) {
	const want = "A线路𠀀\n"
	for name, data := range map[string]string{
		"UTF-8":             want,
		"UTF-8, marked":     "\xEF\xBB\xBF" + want,
		"UTF-16 LE":         "A\x00\xBF\x7E\xEF\x8D\x40\xD8\x00\xDC\n\x00",
		"UTF-16 LE, marked": "\xFF\xFEA\x00\xBF\x7E\xEF\x8D\x40\xD8\x00\xDC\n\x00",
		"UTF-16 BE":         "\x00A\x7E\xBF\x8D\xEF\xD8\x40\xDC\x00\x00\n",
		"UTF-16 BE, marked": "\xFE\xFF\x00A\x7E\xBF\x8D\xEF\xD8\x40\xDC\x00\x00\n",
		"GB 18030":          "A\xCF\xDF\xC2\xB7\x95\x32\x82\x36\n",
		"GB 18030, marked":  "\x84\x31\x95\x33A\xCF\xDF\xC2\xB7\x95\x32\x82\x36\n",
	} {
		if got, err := charset.Decode([]byte(data)); err != nil || got != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	for name, data := range map[string]string{
		"marked UTF-8 with a stray byte": "\xEF\xBB\xBFA\xFF",
		"half a UTF-16 unit":             "\xFF\xFEA\x00B",
		"a lone surrogate":               "\xFF\xFE\x40\xD8A\x00",
		"a surrogate at the end":         "\xFF\xFEA\x00\x40\xD8",
		"half a GB 18030 character":      "A\xCF",
		"no encoding's byte":             "A\xFFB",
		"UTF-32":                         "\xFF\xFE\x00\x00A\x00\x00\x00",
	} {
		if got, err := charset.Decode([]byte(data)); err == nil {
			t.Errorf("%s: read as %q", name, got)
		}
	}
}
