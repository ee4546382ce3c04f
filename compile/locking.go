package compile

import (
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// claim is a row of the interlocking table: a statement about a path, to be held against the layout.
type claim struct {
	schema.Row
	name string
	schema.Locking
}

// entryFor returns the entry that puts a switch on the path, or else any that names it.
func (cl claim) entryFor(sw *schema.Switch) *schema.SwitchEntry {
	var offPath *schema.SwitchEntry
	for i := range cl.Switches {
		if entry := &cl.Switches[i]; slices.Contains(entry.Switches, sw) {
			if !entry.OffPath {
				return entry
			}
			offPath = entry
		}
	}
	return offPath
}

// lies returns the position that the row gives a switch, or "".
func (cl claim) lies(sw *schema.Switch) schema.Position {
	if entry := cl.entryFor(sw); entry != nil {
		return entry.Position
	}
	return ""
}

func (cl claim) lists(d *schema.Detection) bool { return slices.Contains(cl.Sections, d) }

// holds reports whether a switch lies in the row's sections.
func (cl claim) holds(sw *schema.Switch) bool {
	return slices.ContainsFunc([]*schema.Section{sw.Toe, sw.Normal, sw.Reverse}, func(s *schema.Section) bool { return s != nil && cl.lists(s.Detection) })
}

// localName is a full name as a row of this area would write it.
func localName(area, name string) string {
	if area == "" {
		return name
	}
	return strings.TrimPrefix(name, area+":")
}

// notation writes switches in one position as a row of this area would.
func notation(area string, position schema.Position, switches ...*schema.Switch) string {
	names := make([]string, len(switches))
	for i, sw := range switches {
		names[i] = localName(area, sw.Name)
	}
	if position == schema.Reverse {
		return "(" + strings.Join(names, "/") + ")"
	}
	return strings.Join(names, "/")
}

// conflict finds a switch that two rows, or one row twice, need in opposite positions.
func conflict(a, b schema.Locking) (sw *schema.Switch, inA, inB schema.SwitchEntry) {
	for _, inA := range a.Switches {
		for _, inB := range b.Switches {
			for _, sw := range inA.Switches {
				if inA.Position != inB.Position && slices.Contains(inB.Switches, sw) {
					return sw, inA, inB
				}
			}
		}
	}
	return nil, inA, inB
}

func compatible(a, b schema.Locking) bool {
	sw, _, _ := conflict(a, b)
	return sw == nil
}

// consistent reports whether a row can be traced at all, and says why not.
func (c *checker) consistent(cl claim, traced *rule.Rule, signals ...*schema.Signal) bool {
	if cl.Unusable() || slices.ContainsFunc(signals, func(s *schema.Signal) bool { return c.signalInDoubt[s] }) {
		c.skip(traced, cl.Row)
		return false
	}
	sw, first, second := conflict(cl.Locking, cl.Locking)
	if sw != nil {
		c.findings.Add(rule.SwitchConflict, cl.At("switches"), cl.Object(), text.Format(
			"%s needs %s in both positions: %s and %s. Delete one.",
			"%s 同时要求 %s 的两个位置：%s 和 %s，请删去其一。", cl.name, sw.Name, first.Notation, second.Notation))
	}
	return sw == nil
}

func (c *checker) skip(r *rule.Rule, row schema.Row) { c.findings.Skip(r, row.At(""), row.Object()) }

func (c *checker) add(r *rule.Rule, row schema.Row, key string, message text.Text, related ...finding.Place) {
	c.findings.Add(r, row.At(key), row.Object(), message).Related = related
}
