package form

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"cbtcdata/internal/text"
)

// SwitchRole is why a route or overlap names a switch.
type SwitchRole uint8

// The roles: 1 is on the path, [1] protects its flank, {1} is driven along.
const (
	OnPath SwitchRole = iota
	Flank
	Driven
)

// SwitchNotation is one entry of a switch cell.
type SwitchNotation struct {
	Names   string // one name, or a coupled pair joined by a slash
	Reverse bool
	Role    SwitchRole
}

func (n SwitchNotation) String() string {
	spelt := n.Names
	if n.Reverse {
		spelt = "(" + spelt + ")"
	}
	return [...]string{OnPath: spelt, Flank: "[" + spelt + "]", Driven: "{" + spelt + "}"}[n.Role]
}

var brackets = strings.NewReplacer(
	"（", "(", "）", ")", "［", "[", "］", "]", "【", "[", "】", "]", "〔", "[", "〕", "]", "｛", "{", "｝", "}",
	"＜", "<", "＞", ">", "〈", "<", "〉", ">", "《", "<", "》", ">", "／", "/")

func plainBrackets(s string) string {
	if strings.ContainsFunc(s, mayFold) {
		return brackets.Replace(s)
	}
	return s
}

// unwrap removes one pair of brackets that encloses all of s.
func unwrap(s string, opening, closing byte) (string, bool) {
	if len(s) < 2 || s[0] != opening || s[len(s)-1] != closing {
		return s, false
	}
	depth := 0
	for i := range len(s) - 1 {
		switch s[i] {
		case opening:
			depth++
		case closing:
			depth--
		}
		if depth == 0 {
			return s, false
		}
	}
	return strings.TrimSpace(s[1 : len(s)-1]), true
}

func balanced(s string) bool {
	for _, pair := range []string{"()", "[]", "{}"} {
		if strings.Count(s, pair[:1]) != strings.Count(s, pair[1:]) {
			return false
		}
	}
	return true
}

// ParseSwitch reads 1, (1), 1/3, (1/3), (1)/(3), and each of them inside [ ] or { }.
func ParseSwitch(typed string) (SwitchNotation, error) {
	var n SwitchNotation
	var flank, driven, reverseInside bool
	rest := strings.TrimSpace(plainBrackets(typed))
	rest, n.Reverse = unwrap(rest, '(', ')')
	if rest, flank = unwrap(rest, '[', ']'); flank {
		n.Role = Flank
	} else if rest, driven = unwrap(rest, '{', '}'); driven {
		n.Role = Driven
	}
	rest, reverseInside = unwrap(rest, '(', ')')

	members := strings.Split(rest, "/")
	reversedMembers := 0
	wellFormed := balanced(rest) && (!n.Reverse || !reverseInside)
	n.Reverse = n.Reverse || reverseInside
	for i, member := range members {
		bare, reversed := unwrap(strings.TrimSpace(member), '(', ')')
		if reversed {
			reversedMembers++
		}
		members[i] = bare
		wellFormed = wellFormed && bare != "" && !strings.ContainsAny(bare[:1], "([{")
	}
	if !wellFormed || reversedMembers > 0 && (n.Reverse || reversedMembers < len(members)) {
		return n, text.Errorf("%q is not switch notation. Write 1, (1), 1/3, (1/3), [1] or {1}; a coupled pair has one position.",
			"%q 不是有效的道岔写法，应形如 1、(1)、1/3、(1/3)、[1] 或 {1}；双动道岔的位置应一致。", typed)
	}
	n.Reverse = n.Reverse || reversedMembers > 0
	var err error
	n.Names, err = cleanName(strings.Join(members, "/"))
	return n, err
}

// partSwitches cuts entries that are typed with no comma between them, as in [5/7](1/3) and 1/3(5). A name such as P1(E) stays whole.
func partSwitches(typed string) []string {
	const opening, closing = "([{", ")]}"
	if !strings.ContainsAny(typed, ")]}）］】〕｝") {
		return []string{typed}
	}
	plain := plainBrackets(typed)
	var parts []string
	start, depth := 0, 0
	for i := range len(plain) {
		if before := strings.TrimSpace(plain[start:i]); depth == 0 && before != "" && plain[i] != '/' && plain[i] != ' ' {
			last := before[len(before)-1:]
			afterGroup := strings.Contains(opening, before[:1]) && strings.Contains(closing, last)
			beforeGroup := last >= "0" && last <= "9" && (plain[i] == '[' || plain[i] == '{' || plain[i] == '(' && endsInDigit(plain[i:]))
			if afterGroup || beforeGroup {
				parts, start = append(parts, before), i
			}
		}
		switch {
		case strings.IndexByte(opening, plain[i]) >= 0:
			depth++
		case strings.IndexByte(closing, plain[i]) >= 0:
			depth--
		}
	}
	if start == 0 {
		return []string{typed}
	}
	return append(parts, plain[start:])
}

// endsInDigit reports whether what stands in the bracket that opens s ends as a switch's name does.
func endsInDigit(s string) bool {
	inside, _, _ := strings.Cut(s, ")")
	return strings.TrimRight(inside, "0123456789") != inside
}

// SectionNotation is one entry of a section cell.
type SectionNotation struct {
	Name       string
	Conditions []SwitchNotation // with any, the section is a conditional check, off the path
}

func (n SectionNotation) String() string {
	if len(n.Conditions) == 0 {
		return n.Name
	}
	conditions := make([]string, len(n.Conditions))
	for i, condition := range n.Conditions {
		conditions[i] = condition.String()
	}
	return "<" + strings.Join(conditions, ",") + ">" + n.Name
}

// ParseSection reads 5DG, <1/3>5DG, <(1),3>5DG and <1><3>5DG.
func ParseSection(typed string) (SectionNotation, error) {
	var n SectionNotation
	rest := typed
	if plain := plainBrackets(typed); strings.HasPrefix(plain, "<") {
		rest = plain
	}
	for strings.HasPrefix(rest, "<") {
		inside, after, closed := strings.Cut(rest[1:], ">")
		rest = strings.TrimSpace(after)
		entries := strings.FieldsFunc(inside, IsSeparator)
		if !closed || rest == "" || len(entries) == 0 {
			return n, text.Errorf("%q is not a conditional section. Write it as <1/3>5DG.", "%q 不是有效的条件检查区段，应形如 <1/3>5DG。", typed)
		}
		for _, entry := range entries {
			condition, err := ParseSwitch(entry)
			if err != nil {
				return n, err
			}
			n.Conditions = append(n.Conditions, condition)
		}
	}
	var err error
	n.Name, err = cleanName(rest)
	return n, err
}

// IsSeparator reports whether r parts the entries of a list.
func IsSeparator(r rune) bool { return strings.ContainsRune(",，、､;；\n\r", r) }

func (c *Column) parseNotation(typed string) (Value, error) {
	if c.Kind == SwitchEntry {
		n, err := ParseSwitch(typed)
		return Value{Text: n.String()}, err
	}
	n, err := ParseSection(typed)
	return Value{Text: n.String()}, err
}

// MatchKey is the form in which names are compared, so that the width of a bracket, or Ⅱ for II, makes no difference.
func MatchKey(name string) string {
	if !strings.ContainsFunc(name, mayFold) {
		return name
	}
	for _, r := range name {
		if r >= 'Ⅰ' && r <= 'Ⅻ' {
			name = strings.ReplaceAll(name, string(r), norm.NFKC.String(string(r)))
		}
	}
	return brackets.Replace(Fold(name))
}
