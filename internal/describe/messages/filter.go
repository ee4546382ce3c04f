package messages

import (
	"slices"
	"strconv"
	"strings"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/text"
)

// Filter chooses frames, as the user wrote it. A frame must fit each part that is given, and any entry of a list.
type Filter struct {
	Trains      []string // ids
	Controllers []string // ids, names of the line's, or zc, ci and ats for all of a kind
	Types       []string // of messages
	From, To    string   // times; both are included
}

// Given reports whether the filter leaves anything out.
func (f Filter) Given() bool {
	return len(f.Trains)+len(f.Controllers)+len(f.Types) > 0 || f.From != "" || f.To != ""
}

type filter struct {
	trains      []uint32
	controllers []named // with no kind for any, or no id for all
	types       []frame.Type
	from, to    recording.Time
}

func parseID(written string) (uint32, bool) {
	digits, isHex := strings.CutPrefix(strings.ToLower(written), "0x")
	base := 10
	if isHex {
		base = 16
	}
	id, err := strconv.ParseUint(digits, base, 32)
	return uint32(id), err == nil && id != 0
}

func (f Filter) parse(n *names) (parsed filter, err error) {
	for _, written := range f.Trains {
		id, ok := parseID(written)
		if !ok {
			return parsed, text.Errorf("--train takes a train's id, such as 3001 or 0x14070001, and not %q.",
				"--train 应为列车的 ID（如 3001 或 0x14070001），不能是 %q。", written)
		}
		parsed.trains = append(parsed.trains, id)
	}
	for _, written := range f.Controllers {
		controller, err := n.parseController(written)
		if err != nil {
			return parsed, err
		}
		parsed.controllers = append(parsed.controllers, controller)
	}
	for _, written := range f.Types {
		types, err := parseType(written)
		if err != nil {
			return parsed, err
		}
		parsed.types = append(parsed.types, types...)
	}
	if parsed.from, err = parseTime("from", f.From); err == nil {
		parsed.to, err = parseTime("to", f.To)
	}
	return parsed, err
}

func (n *names) parseController(written string) (named, error) {
	known := []string{frame.ZC.String(), frame.CI.String(), frame.ATS.String()}
	kind := slices.Index(known, strings.ToLower(written))
	for _, c := range n.controllers {
		if known = append(known, c.Name); c.Name == written {
			return named{string(c.Kind), c.ID}, nil
		}
	}
	if kind >= 0 {
		return named{kind: known[kind]}, nil
	}
	if id, ok := parseID(written); ok {
		return named{id: id}, nil
	}
	return named{}, &text.Error{Text: text.Format("--controller takes an id, zc, ci or ats, or with --line a controller's name, and not %q.",
		"--controller 应为设备 ID、zc、ci 或 ats，指定 --line 时也可以是设备名称，不能是 %q。", written).Then(text.DidYouMean(text.Nearest(written, known)))}
}

func parseType(written string) (types []frame.Type, err error) {
	var keys []string
	for _, t := range frame.Types() {
		name := t.Text()
		if name.En == written || name.Zh == written {
			types = append(types, t)
		}
		keys = append(keys, name.En)
	}
	if slices.Sort(keys); types == nil {
		return nil, text.Errorf("There is no type %q. --type takes: %s.", "没有 %q 这种信息包。--type 可取：%s。", written, text.Names(slices.Compact(keys)))
	}
	return types, nil
}

func parseTime(flag, written string) (recording.Time, error) {
	t, ok := recording.ParseTime(written)
	if !ok && written != "" {
		return t, text.Errorf("--%s takes a time such as 08:01:30 or 2025-03-01T08:01:30+08:00, and not %q.",
			"--%s 应为时间（如 08:01:30 或 2025-03-01T08:01:30+08:00），不能是 %q。", flag, written)
	}
	return t, nil
}

// passes reports whether a frame is to be shown, and chooses its messages.
func (f *filter) passes(s *shown) bool {
	if t := s.recorded.Time; f.from.Given() && (!t.Given() || t.Since(f.from) < 0) || f.to.Given() && (!t.Given() || t.Since(f.to) > 0) {
		return false
	}
	// Where the sides are not known, either end will do.
	isAt := func(id uint32, source bool) bool {
		return id == s.Source && (source || !s.known) || id == s.Target && (!source || !s.known)
	}
	isController := func(c named) bool {
		return (c.kind == "" || c.kind == s.Interface.String()) && (c.id == 0 || isAt(c.id, !s.byTrain))
	}
	if f.trains != nil && !slices.ContainsFunc(f.trains, func(id uint32) bool { return isAt(id, s.byTrain) }) ||
		f.controllers != nil && !slices.ContainsFunc(f.controllers, isController) {
		return false
	}
	s.messages = s.messages[:0]
	for _, m := range s.Messages {
		if f.types == nil || slices.Contains(f.types, m.Type()) {
			s.messages = append(s.messages, m)
		}
	}
	return f.types == nil || len(s.messages) > 0
}
