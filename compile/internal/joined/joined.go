// Package joined checks what crosses the boundaries between lines.
package joined

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// network is several lines, checked for what crosses between them.
type network struct {
	lines    []*schema.Line // the line being checked comes last, so that a clash is reported in its file
	byID     map[uint16]*schema.Line
	joints   []externalLink           // the links that are returned; a joint is here once from each side
	linked   map[[2]*schema.Line]bool // some link leads from the one line to the other, either way round
	adrift   map[*schema.Line]bool    // it has a link that could not be followed
	findings finding.List
}

type lineSection struct {
	line *schema.Line
	*schema.Section
}

// Check is compile.CheckJoined.
func Check(line *schema.Line, others []*schema.Line) finding.List {
	n := &network{
		byID:   map[uint16]*schema.Line{},
		linked: map[[2]*schema.Line]bool{}, adrift: map[*schema.Line]bool{},
	}
	byID := func(a, b *schema.Line) int { return cmp.Compare(a.ID, b.ID) }
	n.lines = append(slices.SortedStableFunc(slices.Values(others), byID), line)
	if !n.checkLineIDs() {
		return n.findings
	}
	n.checkIDs()
	n.checkLinks()
	n.checkConnectedLines()
	n.checkHandovers()
	n.checkBalises()
	return n.findings
}

func (n *network) add(r *rule.Rule, row schema.Row, key string, message text.Text, related ...finding.Place) {
	n.findings.Add(r, row.At(key), row.Object(), message).Related = related
}

// hasAllNeighbours reports whether every line that this one says it joins was given.
func (n *network) hasAllNeighbours(line *schema.Line) bool {
	return len(line.ConnectedLines) > 0 && !slices.ContainsFunc(line.ConnectedLines, func(id uint16) bool { return n.byID[id] == nil })
}

// checkLineIDs stops the rest when two files are one line, since nearly every id in them would clash.
func (n *network) checkLineIDs() bool {
	for _, line := range n.lines {
		if first := n.byID[line.ID]; first != nil {
			n.add(rule.NetworkID, line.Row, "id", text.Format("Two of the files are line %d. Give each line once, with an id of its own.",
				"有两个文件的线路编号都是 %d。每条线路只应提供一次，且编号各不相同。", line.ID), first.At("id"))
		}
		n.byID[line.ID] = line
	}
	return len(n.byID) == len(n.lines)
}

func (n *network) checkIDs() {
	type identity struct {
		kind string
		id   uint32
	}
	type holder struct {
		line *schema.Line
		row  schema.Row
		key  string
	}
	holders := map[identity]holder{}
	for _, line := range n.lines {
		eachID(line, func(kind string, id uint32, row schema.Row, key string) {
			switch first, taken := holders[identity{kind, id}]; {
			case id == 0:
			case !taken:
				holders[identity{kind, id}] = holder{line, row, key}
			case first.line != line:
				owner := first.row.TableLabel()
				if name := first.row.Object().Name; name != "" {
					owner = text.Same(name)
				}
				n.add(rule.NetworkID, row, key, text.Format("The id %d is also used on line %d (%s). Ids must be unique across joined lines.",
					"编号 %d 已在线路 %d 中使用（%s）。相连线路之间的编号不得重复。", id, first.line.ID, owner), first.row.At(first.key))
			}
		})
	}
}

// eachID visits the 32-bit ids that a line gives out. They are unique within their kind.
func eachID(line *schema.Line, visit func(kind string, id uint32, row schema.Row, key string)) {
	for _, s := range line.Sections {
		visit("section", s.ID, s.Row, "id")
	}
	for _, s := range line.Switches {
		visit("switch", s.ID, s.Row, "id")
	}
	for _, s := range line.Signals {
		visit("signal", s.ID, s.Row, "id")
	}
	for _, b := range line.BufferStops {
		visit("buffer stop", b.ID, b.Row, "id")
	}
	for _, a := range line.TurnbackAreas {
		visit("turnback area", a.ID, a.Row, "id")
	}
	for _, g := range line.FloodGates {
		visit("flood gate", g.ID, g.Row, "id")
	}
	for _, p := range line.Platforms {
		visit("platform", p.LeftID, p.Row, "left_id")
		visit("platform", p.RightID, p.Row, "right_id")
		visit("screen door", p.PSDLeftID, p.Row, "psd_left_id")
		visit("screen door", p.PSDRightID, p.Row, "psd_right_id")
		for _, id := range p.EmergencyIDs {
			visit("emergency button", id, p.Row, "emergency_ids")
		}
	}
	for _, c := range line.Controllers {
		if !c.External {
			visit(string(c.Kind), c.ID, c.Row, "id")
		}
	}
}

func (n *network) checkConnectedLines() {
	for i, a := range n.lines {
		for _, b := range n.lines[i+1:] {
			aLists, bLists := slices.Contains(a.ConnectedLines, b.ID), slices.Contains(b.ConnectedLines, a.ID)
			switch linked := n.linked[[2]*schema.Line{a, b}]; {
			case linked:
				n.requireListed(a, b, aLists)
				n.requireListed(b, a, bLists)
			case aLists && !bLists:
				n.reportOneSided(a, b)
			case bLists && !aLists:
				n.reportOneSided(b, a)
			case aLists && !n.adrift[a] && !n.adrift[b]:
				n.add(rule.NetworkUnlinked, b.Row, "connected_lines", text.Format(
					"Lines %d and %d list each other, but no section of either links to the other. Give the boundary sections their external ids.",
					"线路 %d 与 %d 互列为相连线路，但没有任何区段链接到对方。请为分界处的区段填写外线区段编号。", b.ID, a.ID), a.At("connected_lines"))
			}
		}
	}
}

func (n *network) requireListed(line, neighbour *schema.Line, listed bool) {
	if !listed {
		n.add(rule.NetworkConnected, line.Row, "connected_lines", text.Format("Line %d joins line %d, but does not list it. Add %[2]d.",
			"线路 %d 与线路 %d 相连，但相连线路中没有列出。请添加 %[2]d。", line.ID, neighbour.ID), neighbour.At("id"))
	}
}

func (n *network) reportOneSided(line, listed *schema.Line) {
	n.add(rule.NetworkConnected, line.Row, "connected_lines", text.Format(
		"Line %d lists line %d, which neither lists it nor links to it. Mend one of the lists.",
		"线路 %d 把线路 %d 列为相连线路，但对方既未列出本线，也没有区段与之链接。请改正其一。", line.ID, listed.ID), listed.At("connected_lines"))
}
