// Package charset reads text files in the encodings that Windows programs
// save them in.
package charset

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"

	"cbtcdata/internal/text"
)

var (
	markUTF8    = []byte{0xEF, 0xBB, 0xBF}
	markUTF16LE = []byte{0xFF, 0xFE}
	markUTF16BE = []byte{0xFE, 0xFF}
)

const mark = "\uFEFF"

// Decode returns a file's text, without any byte-order mark. It reads UTF-8,
// UTF-16 in either byte order, and GB 18030. Bytes that fit none of them are an
// error, never a replacement character.
func Decode(data []byte) (string, error) {
	decoded, ok := decode(data)
	// No text file holds NUL: this is UTF-32, or not text at all.
	if !ok || strings.ContainsRune(decoded, 0) {
		return "", text.Errorf("the file is not text in UTF-8, UTF-16 or GB 18030; save it again as UTF-8",
			"文件不是 UTF-8、UTF-16 或 GB 18030 编码的文本，请另存为 UTF-8 编码")
	}
	return strings.TrimLeft(decoded, mark), nil
}

// Assumed reports whether Decode takes the file for GB 18030, which nothing in a file can confirm.
func Assumed(data []byte) bool {
	return !utf8.Valid(data) && !bytes.HasPrefix(data, markUTF16LE) && !bytes.HasPrefix(data, markUTF16BE) && bytes.IndexByte(data, 0) < 0
}

func decode(data []byte) (string, bool) {
	switch {
	case bytes.HasPrefix(data, markUTF8):
		return string(data), utf8.Valid(data)
	case bytes.HasPrefix(data, markUTF16LE):
		return fromUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, markUTF16BE):
		return fromUTF16(data, binary.BigEndian)
	case bytes.IndexByte(data, 0) >= 0:
		return fromUTF16(data, byteOrder(data))
	case utf8.Valid(data):
		return string(data), true
	}
	return fromGB18030(data)
}

// byteOrder tells unmarked UTF-16 by its ASCII characters, whose high byte is zero.
func byteOrder(data []byte) binary.ByteOrder {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	if zeros[0] > zeros[1] {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func fromUTF16(data []byte, order binary.ByteOrder) (string, bool) {
	if len(data)%2 != 0 {
		return "", false
	}
	var out strings.Builder
	out.Grow(len(data) / 2)
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16(data[i:]))
		if utf16.IsSurrogate(r) {
			if i += 2; i == len(data) {
				return "", false
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[i:]))); r == utf8.RuneError {
				return "", false
			}
		}
		out.WriteRune(r)
	}
	return out.String(), true
}

// fromGB18030 refuses U+FFFD, which the decoder puts in for bytes it does not know.
func fromGB18030(data []byte) (string, bool) {
	decoded, err := simplifiedchinese.GB18030.NewDecoder().Bytes(data)
	return string(decoded), err == nil && !bytes.ContainsRune(decoded, utf8.RuneError)
}
