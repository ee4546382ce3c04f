package emap

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"

	"cbtcdata/internal/text"
)

// CheckStation says why a station name cannot be written, or returns nil.
func CheckStation(name string) error {
	_, err := stationField(name)
	return err
}

// stationField gives a name in GB 18030 and, if that is short, a line feed and zeros.
func stationField(name string) ([]byte, error) {
	encoded, err := simplifiedchinese.GB18030.NewEncoder().Bytes([]byte(name))
	unreadable := func(r rune) bool { return unicode.IsControl(r) || r == utf8.RuneError }
	if err != nil || strings.ContainsFunc(name, unreadable) || fromGB18030(encoded) != name {
		return nil, text.Errorf("%q has a control character, or one that GB 18030 cannot carry", "%q 含有控制字符或 GB 18030 无法表示的字符", name)
	}
	if len(encoded) > maxStationBytes {
		return nil, text.Errorf("%q takes %d bytes in GB 18030, and the field holds %d", "%q 按 GB 18030 编码占 %d 字节，而该字段只有 %d 字节",
			name, len(encoded), maxStationBytes)
	}
	field := make([]byte, maxStationBytes)
	copy(field, append(encoded, '\n'))
	return field, nil
}

func fromGB18030(encoded []byte) string {
	name, err := simplifiedchinese.GB18030.NewDecoder().Bytes(encoded)
	if err != nil {
		return string(utf8.RuneError)
	}
	return string(name)
}

func (c *coder) station(name *string) {
	var padding []byte
	if c.reading {
		// Neither byte can be part of a longer GB 18030 character.
		var encoded []byte
		encoded, padding, _ = bytes.Cut(c.data[c.at:c.at+maxStationBytes], []byte{'\n'})
		encoded, _, _ = bytes.Cut(encoded, []byte{0})
		*name = fromGB18030(encoded)
	}
	want, err := stationField(*name)
	if err == nil {
		copy(want[maxStationBytes-len(padding):], padding) // the standard does not fix what follows the line feed
	}
	c.text("station", maxStationBytes, want, err)
}

// CheckDestination says why a destination cannot be written, or returns nil.
func CheckDestination(code string) error {
	_, err := destinationField(code)
	return err
}

// destinationField pads a code in front with spaces. No code is all zeros.
func destinationField(code string) ([]byte, error) {
	unprintable := func(r rune) bool { return r < ' ' || r > '~' }
	switch {
	case code == "":
		return noPlatform[:maxDestination], nil
	case len(code) > maxDestination || code[0] == ' ' || strings.ContainsFunc(code, unprintable):
		return nil, text.Errorf("%q is not 1 to %d printable ASCII characters", "%q 不是 1～%d 个可打印的 ASCII 字符", code, maxDestination)
	}
	return []byte(strings.Repeat(" ", maxDestination-len(code)) + code), nil
}

func (c *coder) destination(code *string) {
	if field := c.data[c.at : c.at+maxDestination]; c.reading && bigEndian(field) != 0 {
		*code = string(bytes.TrimLeft(field, " "))
	}
	want, err := destinationField(*code)
	c.text("destination", maxDestination, want, err)
}

// text codes a text field, given what its value encodes to or why it does not.
func (c *coder) text(name string, size int, want []byte, err error) {
	if err != nil {
		c.take(name, size)
		c.fault(Range, name, size, text.Of(err))
		return
	}
	c.fixed(name, want)
}
