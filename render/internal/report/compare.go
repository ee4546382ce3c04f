package report

import (
	"fmt"
	"slices"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/verify"
)

// compare says how a pasted telegram departs from the expected user bits, in a
// sentence that starts in lower case; it is zero when they agree.
func (c *judgedCopy) compare(pasted, expectedHex string) text.Text {
	expected, err := airgap.ParseUser(expectedHex)
	if err != nil {
		return text.Format("the expected telegram is damaged: %s.", "预期报文已损坏：%s。", err)
	}
	telegrams, faults := delivery.Hex(finding.Place{}, pasted)
	if at := slices.IndexFunc(faults, func(f finding.Finding) bool { return !f.Skipped }); at >= 0 && (faults.HasErrors() || len(telegrams) == 0) {
		return text.New("the telegram read is not a whole telegram.", "读取报文不是一条完整的报文。").Then(faults[at].Message)
	}
	if len(telegrams) == 0 {
		return text.New("what stands under Telegram read is not a telegram. Paste 208 or 256 hex digits, or leave the cell empty.",
			"读取报文栏的内容不是报文。请粘贴 208 或 256 个十六进制数字，或留空。")
	}
	for _, read := range telegrams {
		if difference := c.compareOne(read, expected); !difference.IsZero() {
			return difference
		}
	}
	return text.Text{}
}

func (c *judgedCopy) compareOne(read verify.Delivered, expected airgap.User) text.Text {
	if read.User != nil && *read.User != expected {
		return c.describe(*read.User, expected)
	}
	if read.Shaped == nil {
		return text.Text{}
	}
	user, faults := airgap.Unshape(*read.Shaped)
	if len(faults) > 0 {
		return text.Format("the telegram read is not validly shaped: %s.", "读取报文不是合法的空口报文：%s。", faults[0].Message)
	}
	if user != expected {
		return c.describe(user, expected)
	}
	return text.Text{}
}

func (c *judgedCopy) describe(read, expected airgap.User) text.Text {
	difference := text.Format("the telegram read differs: %s.", "读取报文与预期不符：%s。", joinClauses(differences(read, expected)))
	if other := c.byBits[read.String()]; other != "" {
		difference = difference.Then(text.Format("It is the telegram of case %s.", "该报文是用例 %s 的预期报文。", other))
	}
	return difference
}

func joinClauses(clauses []text.Text) text.Text {
	const most = 8 // beyond that it is simply another telegram
	joined := text.Clauses(clauses[:min(len(clauses), most)])
	if len(clauses) > most {
		return text.Format("%s; and %d more", "%s；另有 %d 处", joined, len(clauses)-most)
	}
	return joined
}

// namedField is a field under a name that is unique in its telegram.
type namedField struct{ name, value string }

func fieldsOf(user airgap.User) []namedField {
	var fields []namedField
	seen := map[string]int{}
	for _, field := range telegram.Decode(user).Fields {
		if field.Name == telegram.Fill || field.Name == telegram.Unread {
			continue
		}
		name, value := field.Name, fmt.Sprint(field.Value)
		if slices.Contains([]string{"NID_PACKET", "Q_DIR", "L_PACKET", "NID_XUSER"}, name) {
			name = fmt.Sprintf("%s (%d)", name, field.Packet)
		}
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprintf("%s #%d", name, seen[name])
		}
		if field.Name == "D_RESERVED" || field.Name == "D_CITY" {
			value = bitsOf(user, field)
		}
		fields = append(fields, namedField{name, value})
	}
	return fields
}

func bitAt(user airgap.User, n int) byte { return user[n/8] >> (7 - n%8) & 1 }

// bitsOf writes free bits in hex, from the left, as a line gives them.
func bitsOf(user airgap.User, field telegram.Field) string {
	packed := make([]byte, (field.Width+7)/8)
	for i := range field.Width {
		packed[i/8] |= bitAt(user, field.First+i) << (7 - i%8)
	}
	return "0x" + fmt.Sprintf("%X", packed)[:(field.Width+3)/4]
}

// differences is never empty for bits that differ.
func differences(read, expected airgap.User) []text.Text {
	var clauses []text.Text
	got := fieldsOf(read)
	for _, want := range fieldsOf(expected) {
		at := slices.IndexFunc(got, func(f namedField) bool { return f.name == want.name })
		if at < 0 {
			clauses = append(clauses, text.Format("%s is missing", "缺少 %s", want.name))
			continue
		}
		if got[at].value != want.value {
			clauses = append(clauses, text.Format("%s is %s, not %s", "%s 为 %s，应为 %s", want.name, got[at].value, want.value))
		}
		got = slices.Delete(got, at, at+1)
	}
	for _, extra := range got {
		clauses = append(clauses, text.Format("%s = %s is extra", "多出 %s = %s", extra.name, extra.value))
	}
	for n := 0; len(clauses) == 0; n++ {
		if bitAt(read, n) != bitAt(expected, n) {
			clauses = append(clauses, text.Format("its values agree, but its fill or order of packets differs from bit %d", "各字段的值相同，但填充或信息包顺序自第 %d 位起不同", n))
		}
	}
	return clauses
}
