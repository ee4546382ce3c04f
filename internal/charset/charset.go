// Package charset reads text files in the encodings that Windows programs
// save them in.
package charset

import (
	"bytes"
	"encoding/binary"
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
	decoded, err := DecodeBytes(data)
	return string(decoded), err
}

// DecodeBytes is [Decode] without a copy of what is UTF-8 already.
func DecodeBytes(data []byte) ([]byte, error) {
	decoded, err := toUTF8(data)
	return bytes.TrimLeft(decoded, mark), err
}

func toUTF8(data []byte) ([]byte, error) {
	switch {
	case !IsUTF16(data):
		return LinesToUTF8(data)
	case bytes.HasPrefix(data, markUTF16LE):
		return asText(fromUTF16(data, binary.LittleEndian))
	case bytes.HasPrefix(data, markUTF16BE):
		return asText(fromUTF16(data, binary.BigEndian))
	}
	return asText(fromUTF16(data, byteOrder(data)))
}

// LinesToUTF8 decodes whole lines out of a file that is not UTF-16. It does not
// copy UTF-8, and keeps byte-order marks.
func LinesToUTF8(data []byte) ([]byte, error) {
	if isUTF8 := utf8.Valid(data); isUTF8 || bytes.HasPrefix(data, markUTF8) {
		return asText(data, isUTF8)
	}
	return asText(fromGB18030(data))
}

// IsUTF16 reports whether Decode takes a file that starts so for UTF-16.
func IsUTF16(start []byte) bool {
	return bytes.HasPrefix(start, markUTF16LE) || bytes.HasPrefix(start, markUTF16BE) ||
		!bytes.HasPrefix(start, markUTF8) && bytes.IndexByte(start, 0) >= 0
}

// Assumed reports whether Decode takes the file for GB 18030, which nothing in a file can confirm.
func Assumed(data []byte) bool { return !utf8.Valid(data) && !IsUTF16(data) }

func asText(decoded []byte, ok bool) ([]byte, error) {
	// No text file holds NUL: this is UTF-32, or not text at all.
	if !ok || bytes.IndexByte(decoded, 0) >= 0 {
		return nil, text.Errorf("the file is not text in UTF-8, UTF-16 or GB 18030; save it again as UTF-8",
			"文件不是 UTF-8、UTF-16 或 GB 18030 编码的文本，请另存为 UTF-8 编码")
	}
	return decoded, nil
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

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, bool) {
	if len(data)%2 != 0 {
		return nil, false
	}
	out := make([]byte, 0, len(data)/2)
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16(data[i:]))
		if utf16.IsSurrogate(r) {
			if i += 2; i == len(data) {
				return nil, false
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[i:]))); r == utf8.RuneError {
				return nil, false
			}
		}
		out = utf8.AppendRune(out, r)
	}
	return out, true
}

// fromGB18030 refuses U+FFFD, which the decoder puts in for bytes it does not know.
func fromGB18030(data []byte) ([]byte, bool) {
	decoded, err := simplifiedchinese.GB18030.NewDecoder().Bytes(data)
	return decoded, err == nil && !bytes.ContainsRune(decoded, utf8.RuneError)
}
