package form

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"cbtcdata/internal/text"
)

const (
	centimetreDigits = 2
	decimalDigits    = 6
	maxNumberLength  = 100
)

// ParseNumber reads decimal notation exactly. The exponent is bounded, since 1e999999999 would fill memory.
func ParseNumber(typed string) (decimal.Decimal, bool) {
	typed = strings.Replace(typed, "−", "-", 1)
	if len(typed) > maxNumberLength || strings.Contains(typed, ".-") || strings.Contains(typed, ".+") {
		return decimal.Decimal{}, false
	}
	number, err := decimal.NewFromString(typed)
	return number, err == nil && number.Exponent() >= -maxNumberLength && number.Exponent() <= maxNumberLength
}

// scaled rounds once, half away from zero, to a whole number of 10^-digits.
func scaled(number decimal.Decimal, digits int32) (int64, bool) {
	const surelyFits = 18 // digits
	if shift := number.Exponent() + digits; shift >= 0 && number.NumDigits()+int(shift) <= surelyFits {
		return number.CoefficientInt64() * int64(math.Pow10(int(shift))), true
	}
	whole := number.Shift(digits).Round(0).BigInt()
	return whole.Int64(), whole.IsInt64()
}

func (c *Column) parseInteger(typed string) (Value, error) {
	n, err := strconv.ParseInt(typed, 10, 64)
	fits := err == nil
	if digits, isHex := strings.CutPrefix(strings.ToLower(typed), "0x"); isHex {
		unsigned, err := strconv.ParseUint(digits, 16, 63)
		n, fits = int64(unsigned), err == nil
	} else if !fits {
		number, ok := ParseNumber(typed)
		if !ok || !number.IsInteger() {
			return Value{}, text.Errorf("%q is not a whole number.", "%q 不是整数。", typed)
		}
		n, fits = scaled(number, 0)
	}
	if !fits || n < c.Min || n > c.Max {
		return Value{}, text.Errorf("%s is not a whole number from %d to %d.", "%s 不是 %d 至 %d 之间的整数。", typed, c.Min, c.Max)
	}
	return Value{Text: strconv.FormatInt(n, 10), Number: n}, nil
}

func (c *Column) digits() int32 {
	if c.Kind == Decimal {
		return decimalDigits
	}
	return centimetreDigits
}

// Spell writes a Number of this Distance or Decimal column in the column's own unit.
func (c *Column) Spell(number int64) string { return spellScaled(number, c.digits()) }

// spellScaled writes a whole number of 10^-digits as a decimal with no trailing zeros.
func spellScaled(number int64, digits int32) string {
	unit := uint64(math.Pow10(int(digits)))
	spelt, size := make([]byte, 0, 32), uint64(number)
	if number < 0 {
		spelt, size = append(spelt, '-'), -size
	}
	spelt = append(strconv.AppendUint(spelt, size/unit, 10), '.')
	for rest := size % unit; rest > 0; rest %= unit {
		unit /= 10
		spelt = append(spelt, '0'+byte(rest/unit))
	}
	return string(bytes.TrimSuffix(spelt, []byte(".")))
}

// readExactly reads what most cells hold, unsigned digits that need no rounding, without the cost of a decimal.
func readExactly(typed string, digits int32) (int64, bool) {
	whole, fraction, _ := strings.Cut(typed, ".")
	if whole == "" || len(fraction) > int(digits) {
		return 0, false
	}
	number, err := strconv.ParseUint(whole+fraction+"000000"[:int(digits)-len(fraction)], 10, 63)
	return int64(number), err == nil
}

func (c *Column) parseDecimal(typed string) (Value, error) {
	if n, ok := readExactly(typed, c.digits()); ok && n >= c.Min && n <= c.Max {
		return Value{Text: c.Spell(n), Number: n}, nil
	}
	number, ok := ParseNumber(typed)
	if !ok {
		return Value{}, text.Errorf("%q is not a number.", "%q 不是数字。", typed)
	}
	n, fits := scaled(number, c.digits())
	if !fits || n < c.Min || n > c.Max {
		return Value{}, text.Errorf("%s is not from %s to %s.", "%s 超出范围，应在 %s 至 %s 之间。", typed, c.Spell(c.Min), c.Spell(c.Max))
	}
	return Value{Text: number.String(), Number: n}, nil
}
