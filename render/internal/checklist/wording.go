package checklist

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/render/internal/paper"
	"cbtcdata/schema"
)

// wording writes things of a line as they read in one language, to someone who stands in one area.
type wording struct {
	paper.Language
	line     *schema.Line
	prefix   string          // "area:"; empty to write full names
	bare     map[string]bool // the names that have no area
	switches map[uint16]*schema.Switch
}

func newWording(line *schema.Line, language paper.Language) wording {
	w := wording{Language: language, line: line, bare: map[string]bool{}, switches: map[uint16]*schema.Switch{}}
	for _, row := range rowsWithAreas(line) {
		if row.Area() == "" {
			w.bare[row.Object().Name] = true
		}
	}
	for _, d := range line.Detections {
		w.bare[d.Name] = !strings.Contains(d.Name, ":")
	}
	for _, s := range line.Switches {
		w.switches[s.TelegramID] = s
	}
	return w
}

func (w wording) in(area string) wording {
	if w.prefix = ""; area != "" {
		w.prefix = area + ":"
	}
	return w
}

// name leaves out the area's own prefix, unless the rest is another thing's whole name.
func (w wording) name(full string) string {
	if short := strings.TrimPrefix(full, w.prefix); !w.bare[short] {
		return short
	}
	return full
}

func (w wording) place(p schema.Place) string {
	return strings.Replace(p.Describe(), p.Section.Name, w.name(p.Section.Name), 1)
}

func (w wording) listed(items []string) string {
	return cmp.Or(strings.Join(items, ", "), w.Inline(paper.None))
}

func (w wording) detections(detections []*schema.Detection) string {
	return w.listed(paper.Strings(detections, func(d *schema.Detection) string { return w.name(d.Name) }))
}

// notation lists switches as the interlocking table does, each once: 1/3, (5), [(7)].
func (w wording) notation(lockings ...schema.Locking) (entries []string) {
	for _, locking := range lockings {
		for _, entry := range locking.Switches {
			written := lying(strings.Join(paper.Strings(entry.Switches, func(s *schema.Switch) string { return w.name(s.Name) }), "/"), entry.Position)
			switch {
			case entry.OffPath && strings.Contains(entry.Notation, "{"):
				written = "{" + written + "}"
			case entry.OffPath:
				written = "[" + written + "]"
			}
			if !slices.Contains(entries, written) {
				entries = append(entries, written)
			}
		}
	}
	return entries
}

func lying(name string, position schema.Position) string {
	if position == schema.Reverse {
		return "(" + name + ")"
	}
	return name
}

// setting names the routes and overlap of a state: "X01-X02 → X02-X05 + O5".
func (w wording) setting(s schema.State) string {
	route, nextRoute, overlap := s.Names()
	setting := w.name(route)
	if nextRoute != "" {
		setting += " → " + w.name(nextRoute)
	}
	if overlap != "" {
		setting += " + " + w.name(overlap)
	}
	return strings.TrimSpace(setting)
}

func decimal[N ~uint8 | ~uint16 | ~uint32 | ~int | ~int64](n N) string {
	return strconv.FormatInt(int64(n), 10)
}
