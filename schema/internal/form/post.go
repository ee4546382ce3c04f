package form

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/shopspring/decimal"

	"cbtcdata/internal/text"
)

// Kilometre is 1,000 m in cm.
const Kilometre = 100_000

// Post is a chainage as it is written.
type Post struct {
	Prefix string // "K", "YDK"; empty for plain metres
	Cm     int64
	// In a long chain the metres may pass 1000. K1+1005 is Overlong, with Km 1.
	Overlong bool
	Km       int64
}

// Post takes the value of a Chainage column apart.
func (v *Value) Post() Post {
	if !strings.Contains(v.Text, "+") {
		return Post{Cm: v.Number}
	}
	post := Post{Prefix: ChainagePrefix(v.Text), Cm: v.Number}
	km, metres, _ := strings.Cut(strings.TrimPrefix(v.Text, post.Prefix), "+")
	if whole, _, _ := strings.Cut(metres, "."); len(whole) > 3 {
		post.Overlong = true
		post.Km, _ = strconv.ParseInt(km, 10, 64) // parseChainage wrote it
	}
	return post
}

// Value is the cell that holds the post.
func (p Post) Value() Value { return Value{Text: p.String(), Number: p.Cm} }

// String reads K12+345.67, or plain metres when there is no prefix.
func (p Post) String() string {
	if p.Overlong {
		return spellOverlong(p.Prefix, p.Km, decimal.New(p.Cm-p.Km*Kilometre, -centimetreDigits))
	}
	return spellPost(p.Prefix, spellScaled(p.Cm, centimetreDigits))
}

func spellOverlong(prefix string, km int64, metres decimal.Decimal) string {
	if prefix == "" {
		prefix = "K"
	}
	return prefix + strconv.FormatInt(km, 10) + "+" + metres.String()
}

var kilometrePost = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(-?) *((?:[\pL\p{Nl}]+\d{0,2}[\pL\p{Nl}]|[\pL\p{Nl}])?) *(-?)(\d{1,6}) *\+ *(\d{1,3}|[1-9]\d{3})(\.\d{1,30})?$`)
})

// parseChainage reads K12+345.678 or plain metres. A minus in front of either part of K0+020 negates the whole.
func parseChainage(typed string) (Value, error) {
	if post, ok := readPlainPost(typed); ok {
		return post.Value(), nil
	}
	var metres decimal.Decimal
	var spelt string
	var ok bool
	part := kilometrePost().FindStringSubmatch(strings.ToUpper(typed))
	switch {
	case part == nil || part[1]+part[3] == "--":
		if metres, ok = ParseNumber(typed); ok {
			spelt = SpellMetres("", metres)
		}
	case len(part[5]) <= 3:
		metres, ok = ParseNumber(part[1] + part[3] + part[4] + "000"[len(part[5]):] + part[5] + part[6])
		spelt = SpellMetres(part[2], metres)
	default:
		km, _ := strconv.ParseInt(part[4], 10, 64) // six digits at most
		past, _ := ParseNumber(part[5] + part[6])
		metres, spelt, ok = past.Add(decimal.New(km, 3)), spellOverlong(part[2], km, past), part[1]+part[3] == ""
	}
	var cm int64
	if ok {
		cm, ok = scaled(metres, centimetreDigits)
	}
	if !ok || cm < -MaxDistance || cm > MaxDistance {
		return Value{}, text.Errorf("%q is not a chainage. Write it as K12+345.678, or in plain metres.", "%q 不是有效的里程，应形如 K12+345.678，或直接填米数。", typed)
	}
	return Value{Text: spelt, Number: cm}, nil
}

// readPlainPost reads the usual spelling, YDK12+345.67, without the cost of the pattern.
func readPlainPost(typed string) (Post, bool) {
	digits := strings.TrimLeftFunc(typed, func(r rune) bool { return r >= 'A' && r <= 'Z' })
	km, metres, _ := strings.Cut(digits, "+")
	if len(km) < 1 || len(km) > 4 || len(metres) != 3 && (len(metres) < 5 || metres[3] != '.') || strings.Contains(km+metres[:3], ".") {
		return Post{}, false
	}
	cm, ok := readExactly(km+metres, centimetreDigits)
	return Post{Prefix: typed[:len(typed)-len(digits)], Cm: cm}, ok
}

// SpellMetres writes a chainage whose metres are not yet rounded.
func SpellMetres(prefix string, metres decimal.Decimal) string {
	return spellPost(prefix, metres.String())
}

func spellPost(prefix, metres string) string {
	if prefix == "" {
		return metres
	}
	sign := ""
	if unsigned, negative := strings.CutPrefix(metres, "-"); negative {
		sign, metres = "-", unsigned
	}
	whole, fraction, hasFraction := strings.Cut(metres, ".")
	whole = "0000"[min(len(whole), 4):] + whole
	spelt := sign + prefix + whole[:len(whole)-3] + "+" + whole[len(whole)-3:]
	if hasFraction {
		spelt += "." + fraction
	}
	return spelt
}

// ChainagePrefix returns the letters in front of a canonical chainage.
func ChainagePrefix(canonical string) string {
	return strings.TrimFunc(canonical, func(r rune) bool { return r <= '9' }) // signs, the point and digits
}
