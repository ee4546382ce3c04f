package workbook

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

type quantity uint8

const (
	length quantity = iota
	speed
	duration
	slope
	acceleration
)

type unit struct {
	quantity  quantity
	size      decimal.Decimal // in the quantity's smallest usual unit
	spellings []string        // squeezed; the first is the symbol
}

func (u *unit) symbol() string { return strings.Replace(u.spellings[0], "s2", "s²", 1) }

func newUnit(q quantity, size string, spellings ...string) *unit {
	return &unit{quantity: q, size: decimal.RequireFromString(size), spellings: spellings}
}

var (
	metre       = newUnit(length, "1000", "m", "米", "metre", "metres", "meter", "meters")
	kmPerHour   = newUnit(speed, "1", "km/h", "kmh", "kph", "km/hr", "公里/小时", "千米/小时", "公里/时", "千米/时")
	second      = newUnit(duration, "1000", "s", "秒", "sec", "seconds")
	millisecond = newUnit(duration, "1", "ms", "毫秒")
	permille    = newUnit(slope, "1", "‰", "permille", "千分比", "千分率")
	percent     = newUnit(slope, "10", "%", "percent", "百分比")
	metrePerS2  = newUnit(acceleration, "100", "m/s2", "m/s^2", "mps2", "米/秒2")

	keyUnits = map[string]*unit{"m": metre, "kmh": kmPerHour, "s": second, "ms": millisecond, "mps2": metrePerS2, "permille": permille}

	units = []*unit{
		metre, newUnit(length, "10", "cm", "厘米"), newUnit(length, "1", "mm", "毫米"), newUnit(length, "1000000", "km", "千米", "公里"),
		kmPerHour, newUnit(speed, "3.6", "m/s", "米/秒"), newUnit(speed, "0.036", "cm/s", "厘米/秒"),
		second, millisecond, newUnit(duration, "60000", "min", "分钟"),
		permille, percent,
		metrePerS2, newUnit(acceleration, "1", "cm/s2", "cm/s^2", "厘米/秒2"),
	}
)

// findUnit reads "cm", "(cm)" or "单位：cm". It returns nil for anything else.
func findUnit(typed string) *unit {
	typed = strings.Trim(squeeze(typed), "()[]【】")
	for _, lead := range []string{"单位为", "单位", "units", "unit"} {
		typed = strings.TrimPrefix(typed, lead)
	}
	for _, u := range units {
		if slices.Contains(u.spellings, typed) {
			return u
		}
	}
	return nil
}

// unitOf returns the unit that a column's values are kept in, or nil, and its key without that unit.
func unitOf(c *form.Column) (own *unit, stem string) {
	if i := strings.LastIndexByte(c.Key, '_'); i > 0 && keyUnits[c.Key[i+1:]] != nil {
		return keyUnits[c.Key[i+1:]], c.Key[:i]
	}
	switch {
	case c.Kind == form.Chainage:
		return metre, c.Key
	case c.Key == "permille":
		return permille, c.Key
	}
	return nil, c.Key
}

// unitSymbol is the symbol of the unit that a column's heading shows, or empty.
func unitSymbol(c *form.Column) string {
	if own, _ := unitOf(c); own != nil && c.Kind != form.Chainage {
		return own.symbol()
	}
	return ""
}

// convert is exact, since every column's own unit is a power of ten.
func convert(number decimal.Decimal, from, to *unit) decimal.Decimal {
	return number.Mul(from.size).Shift(1 - int32(len(to.size.String())))
}

func unfitUnit(typed string, c *form.Column) text.Text {
	own, _ := unitOf(c)
	if own == nil {
		return text.Format("%s takes no unit, but %q is given. Remove it.", "%s没有单位，但此处写了 %q，请删除。", c.Label(), typed)
	}
	var symbols []string
	for _, u := range units {
		if u.quantity == own.quantity {
			symbols = append(symbols, u.symbol())
		}
	}
	return text.Format("%q is not a unit of %s. Use one of: %s.", "%q 不是%s的单位，可用的单位有：%s。", typed, c.Label(), text.Names(symbols))
}
