package form

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"cbtcdata/internal/text"
)

// None is the entry of a route's overlaps that stands for no overlap.
const None = "none"

// Lengths in characters; the first is well inside what a workbook cell holds.
const (
	maxTextLength = 10_000
	maxNameLength = 500
)

// Parse reads a value: one entry, or each entry of a list. Blank is absent.
func (c *Column) Parse(entries ...string) (Value, error) {
	var items []Value
	for i, entry := range entries {
		entry = compose(strings.TrimFunc(entry, IsBlank))
		if entry == "" {
			continue
		}
		if !c.List {
			return c.parseOne(entry)
		}
		parts := []string{entry}
		if c.Kind == SwitchEntry {
			parts = partSwitches(entry)
		}
		for _, part := range parts {
			value, err := c.parseOne(part)
			if err != nil {
				return value, err
			}
			items = append(slices.Grow(items, len(entries)-i), value)
		}
	}
	if items == nil {
		return Value{}, nil
	}
	return Value{items: new(items)}, nil
}

// IsBlank includes the invisible characters that come with pasted text.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
}

// compose joins a letter and its accent, which macOS keeps apart.
func compose(s string) string {
	for _, r := range s {
		if r >= '\u0300' && r <= '\u036f' {
			return norm.NFC.String(s)
		}
	}
	return s
}

// Fold turns full-width letters, digits and punctuation into ASCII.
func Fold(s string) string {
	if strings.ContainsFunc(s, mayFold) { // the library copies what it is given
		return width.Fold.String(s)
	}
	return s
}

// mayFold is false for ASCII and for Chinese characters, which have one width.
func mayFold(r rune) bool { return r >= utf8.RuneSelf && (r < '\u4e00' || r > '\u9fff') }

func (c *Column) parseOne(typed string) (Value, error) {
	if len(typed) > maxTextLength && utf8.RuneCountInString(typed) > maxTextLength {
		return Value{}, text.Errorf("the text is past the limit of %d characters.", "文字超过 %d 个字符的上限。", maxTextLength)
	}
	switch c.Kind {
	case Text:
		if c.Key != "note" && strings.ContainsFunc(typed, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }) {
			return Value{}, text.Errorf("%q holds a control character. Remove it.", "%q 中含有控制字符，请删除。", typed)
		}
		return Value{Text: strings.ReplaceAll(typed, "\r\n", "\n")}, nil
	case Name:
		if c.Refers == "overlaps" && (strings.EqualFold(Fold(typed), None) || typed == "无") {
			return Value{Text: None}, nil
		}
		name, err := cleanName(typed)
		return Value{Text: name}, err
	case SwitchEntry, SectionEntry:
		return c.parseNotation(typed)
	case Handover:
		return parseHandover(typed)
	}
	folded := Fold(typed)
	switch c.Kind {
	case Integer:
		return c.parseInteger(folded)
	case Distance, Decimal:
		return c.parseDecimal(folded)
	case Chainage:
		return parseChainage(folded)
	case Counter:
		return parseCounter(folded)
	case Bool:
		return parseBool(folded)
	case Choice:
		if c.Several {
			return parseSeveral(c.Options, folded)
		}
		return parseChoice(c.Options, folded)
	case Hex:
		return parseHex(folded)
	case Version:
		return parseVersion(folded)
	}
	return parseAddress(folded, c.Kind == Address)
}

// cleanName folds what an input method widens by accident. A Chinese name keeps its own punctuation.
func cleanName(typed string) (string, error) {
	if strings.ContainsFunc(typed, unicode.IsControl) {
		return "", text.Errorf("the name %q holds a line break or control character. Remove it.", "名称 %q 中含有换行或控制字符，请删除。", typed)
	}
	if utf8.RuneCountInString(typed) > maxNameLength {
		return "", text.Errorf("the name is past the limit of %d characters.", "名称超过 %d 个字符的上限。", maxNameLength)
	}
	// Without a wide letter or digit the punctuation is meant, as in X1～X3, and outputs show and sort by it.
	if !strings.ContainsFunc(typed, func(r rune) bool { return r >= '０' && r <= 'ｚ' && (unicode.IsLetter(r) || unicode.IsDigit(r)) }) {
		return typed, nil
	}
	if !strings.ContainsFunc(typed, func(r rune) bool { return unicode.Is(unicode.Han, r) }) {
		return Fold(typed), nil
	}
	return strings.Map(func(r rune) rune {
		narrow := width.LookupRune(r).Narrow()
		if narrow != 0 && narrow < utf8.RuneSelf && !strings.ContainsRune("()[]{}<>,;!?", narrow) {
			return narrow
		}
		return r
	}, typed), nil
}

var truths = []Option{option("true", "是", "yes", "y", "1", "√"), option("false", "否", "no", "n", "0", "×")}

func parseBool(typed string) (Value, error) {
	value, err := parseChoice(truths, typed)
	if value.Text == "true" {
		value.Number = 1
	}
	return value, err
}

func parseChoice(options []Option, typed string) (Value, error) {
	underscored := strings.ReplaceAll(typed, " ", "_")
	same := func(word string) bool { return strings.EqualFold(word, underscored) }
	for _, o := range options {
		if same(o.Key) || same(o.Zh) || slices.ContainsFunc(o.Aliases, same) {
			return Value{Text: o.Key}, nil
		}
	}
	words := make([]text.Text, len(options))
	for i, o := range options {
		words[i] = text.New(o.Key, o.Zh)
	}
	return Value{}, text.Errorf("%q is not one of: %s.", "%q 不是可选的值，应为以下之一：%s。", typed, text.Join(words))
}

// Or joins the options of a canonical value that has several.
const Or = " or "

// parseSeveral reads "U或UU" or "green or yellow". Within one option, lamps may be parted as in "U、U".
func parseSeveral(options []Option, typed string) (Value, error) {
	chosen := map[string]bool{}
	for part := range strings.SplitSeq(strings.ReplaceAll(typed, "或", Or), Or) {
		value, err := parseChoice(options, strings.TrimSpace(part))
		if lamps := strings.FieldsFunc(part, func(r rune) bool { return IsSeparator(r) || IsBlank(r) || r == '+' }); err != nil && len(lamps) > 1 {
			value, err = parseChoice(options, strings.Join(lamps, ""))
		}
		if err != nil {
			return Value{}, err
		}
		chosen[value.Text] = true
	}
	var keys []string
	for _, o := range options {
		if chosen[o.Key] {
			keys = append(keys, o.Key)
		}
	}
	return Value{Text: strings.Join(keys, Or)}, nil
}

// Show gives one canonical value, or one entry of a list, as each language writes it.
func (c *Column) Show(canonical string) text.Text {
	if first, rest, several := strings.Cut(canonical, Or); several && c.Several {
		return text.Format("%s or %s", "%s或%s", c.Show(first), c.Show(rest))
	}
	options := c.Options
	switch c.Kind {
	case Bool:
		options = truths
	case Counter:
		options = []Option{sequence}
	case Name:
		if c.Refers == "overlaps" {
			options = []Option{option(None, "无")}
		}
	case Handover:
		if controller, way := SplitHandover(canonical); way != "" {
			return text.Format("%s %s", "%s %s", controller, direction("", "").Show(way))
		}
	}
	for _, o := range options {
		if o.Key == canonical {
			return text.New(o.Key, o.Zh)
		}
	}
	return text.Same(canonical)
}

var sequence = option("sequence", "顺序")

func parseCounter(typed string) (Value, error) {
	if value, err := parseChoice([]Option{sequence}, typed); err == nil {
		return value, nil
	}
	// T/CAMET 04011.1 table 1: 0 and 252 mark the defaults, and 253 and 254 are forbidden.
	value, err := integer("", "", 1, 255).parseInteger(typed)
	if err != nil || value.Number >= 252 && value.Number <= 254 {
		return Value{}, text.Errorf("%q is not sequence, a number from 1 to 251, or 255.", "%q 无效，应为“顺序”、1 至 251 的整数或 255。", typed)
	}
	return value, nil
}

func parseHex(typed string) (Value, error) {
	digits := strings.TrimPrefix(strings.ToUpper(strings.Join(strings.Fields(typed), "")), "0X")
	if digits == "" || strings.Trim(digits, "0123456789ABCDEF") != "" {
		return Value{}, text.Errorf("%q is not hex digits.", "%q 不是十六进制数字。", typed)
	}
	return Value{Text: digits}, nil
}

// parseVersion packs X, Y and Z into Number as the map does: 8, 8 and 16 bits.
func parseVersion(typed string) (Value, error) {
	refusal := text.Errorf("%q is not a version X.Y.Z, with X and Y up to 255 and Z up to 65535.",
		"%q 不是 X.Y.Z 形式的版本号（X、Y 不超过 255，Z 不超过 65535）。", typed)
	parts := strings.Split(strings.TrimLeft(typed, "vV"), ".")
	if len(parts) != 3 {
		return Value{}, refusal
	}
	var packed int64
	for i, bits := range []int{8, 8, 16} {
		n, err := strconv.ParseUint(parts[i], 10, bits)
		if err != nil {
			return Value{}, refusal
		}
		packed, parts[i] = packed<<bits|int64(n), strconv.FormatUint(n, 10)
	}
	return Value{Text: strings.Join(parts, "."), Number: packed}, nil
}

func parseAddress(typed string, withPort bool) (Value, error) {
	if withPort {
		if address, err := netip.ParseAddrPort(typed); err == nil && address.Addr().Is4() {
			return Value{Text: address.String()}, nil
		}
		return Value{}, text.Errorf("%q is not an IPv4 address and port, such as 192.0.2.1:5000.", "%q 不是 IPv4 地址加端口，应形如 192.0.2.1:5000。", typed)
	}
	if address, err := netip.ParseAddr(typed); err == nil && address.Is4() {
		return Value{Text: address.String()}, nil
	}
	return Value{}, text.Errorf("%q is not an IPv4 address, such as 192.0.2.1.", "%q 不是 IPv4 地址，应形如 192.0.2.1。", typed)
}

func parseHandover(typed string) (Value, error) {
	words := strings.Fields(typed)
	if last := len(words) - 1; last > 0 {
		words[last] = Fold(words[last])
	}
	spaced := strings.Join(words, " ")
	for _, way := range Directions {
		for _, suffix := range []string{" " + way.Key, " " + way.Aliases[0], way.Zh} {
			if cut := len(spaced) - len(suffix); cut > 0 && strings.EqualFold(spaced[cut:], suffix) {
				controller, err := cleanName(strings.TrimSpace(spaced[:cut]))
				return Value{Text: controller + " " + way.Key}, err
			}
		}
	}
	return Value{}, text.Errorf("%q is not a controller and a direction, such as ZC2 up.", "%q 应为设备名称加方向，如“ZC2 上行”。", typed)
}

// SplitHandover takes a canonical handover entry apart.
func SplitHandover(canonical string) (controller, direction string) {
	if i := strings.LastIndexByte(canonical, ' '); i >= 0 {
		return canonical[:i], canonical[i+1:]
	}
	return canonical, ""
}
