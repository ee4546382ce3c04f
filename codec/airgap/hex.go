package airgap

import (
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"cbtcdata/internal/text"
)

// String returns the 208 upper-case hex digits of the user bits.
func (u User) String() string { return upperHex(u[:]) }

// String returns the 256 upper-case hex digits of the telegram.
func (s Shaped) String() string { return upperHex(s[:]) }

// AppendHex appends what String returns.
func (u User) AppendHex(to []byte) []byte { return appendHex(to, u[:]) }

// AppendHex appends what String returns.
func (s Shaped) AppendHex(to []byte) []byte { return appendHex(to, s[:]) }

func upperHex(data []byte) string {
	var out [2 * len(Shaped{})]byte
	return string(appendHex(out[:0], data))
}

func appendHex(to, data []byte) []byte {
	const digits = "0123456789ABCDEF"
	for _, b := range data {
		to = append(to, digits[b>>4], digits[b&0xF])
	}
	return to
}

// ParseUser reads user bits from 208 hex digits of either case. White space
// and a leading 0x are ignored. The two padding bits must be zero.
func ParseUser(hex string) (User, error) { return ParseUserBytes([]byte(hex)) }

// ParseUserBytes is [ParseUser] for bytes. It does not allocate for bare digits.
func ParseUserBytes(hex []byte) (User, error) {
	var user User
	if err := parseHex(user[:], hex, text.New("830 user bits", "830 位用户报文")); err != nil {
		return User{}, err
	}
	if err := user.checkPadding(); err != nil {
		return User{}, err
	}
	return user, nil
}

// ParseShaped reads a shaped telegram from 256 hex digits of either case.
// White space and a leading 0x are ignored. The padding bit must be zero.
// Whether the telegram meets the coding conditions is for [Unshape] to say.
func ParseShaped(hex string) (Shaped, error) { return ParseShapedBytes([]byte(hex)) }

// ParseShapedBytes is [ParseShaped] for bytes. It does not allocate for bare digits.
func ParseShapedBytes(hex []byte) (Shaped, error) {
	var shaped Shaped
	if err := parseHex(shaped[:], hex, text.New("1023 shaped bits", "1023 位空口报文")); err != nil {
		return Shaped{}, err
	}
	if shaped[len(shaped)-1]&shapedPadding != 0 {
		return Shaped{}, &text.Error{Text: Padding.fault().Message}
	}
	return shaped, nil
}

func (u *User) checkPadding() error {
	if u[len(u)-1]&userPadding == 0 {
		return nil
	}
	return text.Errorf(
		"the two padding bits after the 830 user bits are not zero: the last hex digit must be 0, 4, 8 or C",
		"830 位用户报文之后的两个填充位不为 0：最后一个十六进制数字应为 0、4、8 或 C")
}

// parseHex fills dst from written, which is to hold what is named by wanted.
func parseHex(dst, written []byte, wanted text.Text) error {
	if len(written) == 2*len(dst) {
		if _, err := hex.Decode(dst, written); err == nil {
			return nil
		}
	}
	digits := bareDigits(string(written))
	if at := strings.IndexFunc(digits, notHexDigit); at >= 0 {
		stray, _ := utf8.DecodeRuneInString(digits[at:])
		return text.Errorf("%q, at digit %d, is not a hex digit", "第 %[2]d 个字符 %[1]q 不是十六进制数字", stray, at+1)
	}
	if len(digits) != 2*len(dst) {
		return text.Errorf("%s take %d hex digits, but there are %d%s", "%s应为 %d 个十六进制数字，实际为 %d 个%s",
			wanted, 2*len(dst), len(digits), lengthHint(len(digits)))
	}
	_, err := hex.Decode(dst, []byte(digits))
	return err
}

// bareDigits drops white space, and the 0x before each group of digits.
func bareDigits(written string) string {
	var digits strings.Builder
	for group := range strings.FieldsSeq(written) {
		if strings.HasPrefix(group, "0x") || strings.HasPrefix(group, "0X") {
			group = group[2:]
		}
		digits.WriteString(group)
	}
	return digits.String()
}

func notHexDigit(r rune) bool {
	return (r < '0' || r > '9') && (r < 'A' || r > 'F') && (r < 'a' || r > 'f')
}

// lengthHint says what else has that many digits.
func lengthHint(digits int) text.Text {
	switch digits {
	case 2 * len(User{}):
		return text.New(": these are 830 user bits, not yet shaped", "：这是尚未编码的 830 位用户报文")
	case 2 * len(Shaped{}):
		return text.New(": this is a 1023-bit telegram, already shaped", "：这是已编码的 1023 位空口报文")
	case 86:
		return text.New(": this is a 341-bit short telegram, which T/CAMET 04011.1 does not use",
			"：这是 341 位短报文，T/CAMET 04011.1 不使用短报文")
	case 53, 54:
		return text.New(": these are the 210 user bits of a 341-bit short telegram, which T/CAMET 04011.1 does not use",
			"：这是 341 位短报文的 210 位用户报文，T/CAMET 04011.1 不使用短报文")
	}
	return text.Text{}
}
