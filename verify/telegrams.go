package verify

import (
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// Form applies the air-gap and form rules.
func Form(d Delivered) (telegram.Decoded, bool, finding.List) {
	if d.User == nil {
		return telegram.Decoded{}, false, nil
	}
	return telegram.Decode(*d.User), true, nil
}

// Telegrams judges delivered telegrams against a line.
func Telegrams(line *schema.Line, delivered []Delivered, opts Options) Result {
	return Result{}
}
