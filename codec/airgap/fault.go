package airgap

import (
	"fmt"
	"slices"

	"cbtcdata/internal/text"
)

// Condition is one of the requirements on a shaped telegram.
type Condition uint8

// The conditions, in the order in which [Unshape] reports them.
const (
	CheckBits     Condition = iota + 1 // b84–b0 are the check bits of the rest
	ControlBits                        // b109–b107 are 001
	Inverted                           // b109 is 0: the bits are not inverted
	Alphabet                           // all 93 words are valid
	OffSynch                           // no long run of valid words off the word boundaries
	Aperiodicity                       // the telegram cannot be taken for a short one
	UnderSampling                      // no long run of valid words in every 2nd, 4th, 8th or 16th bit
	Padding                            // the bit appended to fill the last byte is 0
)

// conditions gives each condition its name, and says what it means to fail it.
var conditions = [...]struct{ name, en, zh string }{
	CheckBits: {"check",
		"the check bits do not match the rest of the telegram, so it is damaged",
		"校验位与报文其余部分不符，报文已损坏"},
	ControlBits: {"control",
		"the control bits b109 to b107 are not 001",
		"控制位 b109～b107 不是 001"},
	Inverted: {"inverted",
		"the telegram is inverted: control bit b109 is 1, which means that every bit is the opposite of what it should be",
		"报文被取反：控制位 b109 为 1，表示所有位均已反转"},
	Alphabet: {"alphabet",
		"the alphabet condition fails: an 11-bit word is not one of the 1024 valid words",
		"不满足字母表条件：有 11 位字不属于 1024 个有效字"},
	OffSynch: {"off-synch",
		"the off-synch condition fails: read off the word boundaries, too many words in a row are valid",
		"不满足失步解析条件：偏离字边界读取时，连续的有效字过多"},
	Aperiodicity: {"aperiodicity",
		"the aperiodicity condition fails: bits about 341 apart are so alike that it could be taken for a short telegram",
		"不满足非周期条件：相隔约 341 位的两段过于相似，可能被误认为短报文"},
	UnderSampling: {"under-sampling",
		"the under-sampling condition fails: read at every 2nd, 4th, 8th or 16th bit, over 30 words in a row are valid",
		"不满足欠采样条件：按每 2、4、8 或 16 位取一位读取时，连续的有效字超过 30 个"},
	Padding: {"padding",
		"the padding bit after the 1023 shaped bits is not zero: the last hex digit must be even",
		"1023 位空口报文之后的填充位不为 0：最后一个十六进制数字应为偶数"},
}

// String returns check, control, inverted, alphabet, off-synch, aperiodicity,
// under-sampling or padding.
func (c Condition) String() string {
	if c < CheckBits || c > Padding {
		return fmt.Sprintf("Condition(%d)", uint8(c))
	}
	return conditions[c].name
}

func (c Condition) fault() Fault {
	return Fault{Condition: c, Message: text.New(conditions[c].en, conditions[c].zh)}
}

// Fault is a condition that a shaped telegram fails.
type Fault struct {
	Condition Condition
	Message   text.Text // a phrase with no full stop, which names the condition
}

// Readable reports whether the user bits that [Unshape] returned with these
// faults are those that were shaped. They are unless the check bits, the
// control bits or the alphabet fail. A readable telegram that has faults is
// still not fit to be programmed.
func Readable(faults []Fault) bool {
	return !slices.ContainsFunc(faults, func(f Fault) bool {
		return f.Condition == CheckBits || f.Condition == ControlBits || f.Condition == Alphabet
	})
}
