package joined

import (
	"slices"

	"cbtcdata/compile/internal/onboard"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// externalLink is an external id at one end of a section, and the section that it leads to, if one was given.
type externalLink struct {
	from   lineSection
	end    schema.Direction
	to     lineSection
	farEnd schema.Direction // the end of to that names from; empty when the link is not returned
}

func (l externalLink) near() track.Heading {
	return track.Heading{Section: l.from.Section, Direction: l.end}
}

// far is the end that should return the link.
func (l externalLink) far() track.Heading {
	return track.Heading{Section: l.to.Section, Direction: l.end.Opposite()}
}

func (n *network) externalLinks() []externalLink {
	sections := map[uint32][]lineSection{} // more than one where ids clash
	for _, line := range n.lines {
		for _, s := range line.Sections {
			sections[s.ID] = append(sections[s.ID], lineSection{line, s})
		}
	}
	var links []externalLink
	for _, line := range n.lines {
		for _, s := range line.Sections {
			for _, end := range []schema.Direction{schema.Up, schema.Down} {
				if onboard.ExternalID(s, end) != 0 {
					links = append(links, followExternal(lineSection{line, s}, end, sections[onboard.ExternalID(s, end)]))
				}
			}
		}
	}
	return links
}

func followExternal(from lineSection, end schema.Direction, named []lineSection) externalLink {
	link := externalLink{from: from, end: end}
	for _, to := range named {
		if to.line == from.line {
			continue
		}
		link.to = to
		for _, farEnd := range []schema.Direction{end.Opposite(), end} {
			if onboard.ExternalID(to.Section, farEnd) == from.ID {
				link.farEnd = farEnd
				return link
			}
		}
	}
	return link
}

func (n *network) checkLinks() {
	var loose []externalLink
	for _, link := range n.externalLinks() {
		if link.to.Section != nil {
			n.linked[[2]*schema.Line{link.from.line, link.to.line}] = true
			n.linked[[2]*schema.Line{link.to.line, link.from.line}] = true
		}
		if link.farEnd == "" {
			loose = append(loose, link)
			continue
		}
		if link.farEnd == link.end && slices.Index(n.lines, link.from.line) > slices.Index(n.lines, link.to.line) {
			n.add(rule.NetworkDirection, link.from.Row, onboard.ExternalKey(link.end), text.Format(
				"%s and %s of line %d meet with their %s ends, so a train's direction flips there, and neither map can say so.",
				"%s 与线路 %[3]d 的 %[2]s 以%[4]s端相接，列车方向在此翻转，而两条线路的电子地图均无法标出。",
				link.from.Name, link.to.Name, link.to.line.ID, link.end.Text()), link.to.At(onboard.ExternalKey(link.farEnd)))
		}
		n.joints = append(n.joints, link)
	}
	n.reportLooseLinks(loose)
}

// reportLooseLinks gives one finding for one wrong id, though that leaves a link loose on each side.
// The slip is in the section that is named by a stranger and itself names another.
func (n *network) reportLooseLinks(loose []externalLink) {
	namedBy, names := map[track.Heading]externalLink{}, map[track.Heading]bool{}
	for _, link := range loose {
		namedBy[link.far()], names[link.near()] = link, true
	}
	for _, link := range loose {
		from, key, id := link.from, onboard.ExternalKey(link.end), onboard.ExternalID(link.from.Section, link.end)
		switch stranger, isNamed := namedBy[link.near()]; {
		case isNamed:
			n.add(rule.NetworkLink, from.Row, key, text.Format("%s names %d at its %s end, but it is %s of line %d that links to it. Write %d.",
				"%s 的%[3]s外线区段编号为 %[2]d，但与它链接的是线路 %[5]d 的 %[4]s，应填 %[6]d。",
				from.Name, id, link.end.Text(), stranger.from.Name, stranger.from.line.ID, stranger.from.ID),
				stranger.from.At(onboard.ExternalKey(stranger.end)))
		case names[link.far()]:
		case link.to.Section != nil:
			n.reportUnreturned(link)
		case n.hasAllNeighbours(from.line):
			n.adrift[from.line] = true
			n.add(rule.NetworkLink, from.Row, key, text.Format("%s names %d at its %s end, but no connected line has a section with that id.",
				"%s 的%[3]s外线区段编号为 %[2]d，但各相连线路中都没有该编号的区段。", from.Name, id, link.end.Text()), from.line.At("connected_lines"))
		}
	}
}

func (n *network) reportUnreturned(link externalLink) {
	from, to, farEnd := link.from, link.to, link.end.Opposite()
	here, there := onboard.ExternalKey(link.end), onboard.ExternalKey(farEnd)
	message := text.Format("%s of line %d names %s of line %d at its %s end, but %[3]s does not name it back.",
		"线路 %[2]d 的 %[1]s 在%[5]s端链接到线路 %[4]d 的 %[3]s，但 %[3]s 没有对应地填写它。", from.Name, from.line.ID, to.Name, to.line.ID, link.end.Text())
	if to.Link(farEnd) == nil && onboard.ExternalID(to.Section, farEnd) == 0 {
		n.add(rule.NetworkLink, to.Row, there, message.Then(text.Format("Write %d here.", "此处应填 %d。", from.ID)), from.At(here))
		return
	}
	n.add(rule.NetworkLink, from.Row, here, message.Then(text.New("That end of it joins another section.", "它的该端已与其他区段相连。")), to.At("id"))
}

func (n *network) checkHandovers() {
	unknown := n.checkExternalControllers()
	for _, joint := range n.joints {
		if !joint.from.line.HasMap {
			continue // its handovers are not read
		}
		n.checkHandover(joint, joint.from.HandoverZC, joint.to.ZC, joint.from.ZC != nil, unknown)
		n.checkHandover(joint, joint.from.HandoverATS, joint.to.ATS, false, unknown)
	}
}

// checkExternalControllers returns those that no other line has, once reported.
func (n *network) checkExternalControllers() map[*schema.Controller]bool {
	unknown := map[*schema.Controller]bool{}
	for _, line := range n.lines {
		unread := func(id uint16) bool { return !n.byID[id].HasMap }
		if !n.hasAllNeighbours(line) || slices.ContainsFunc(line.ConnectedLines, unread) {
			continue
		}
		for _, c := range line.Controllers {
			owns := func(other *schema.Line) bool {
				return slices.ContainsFunc(other.Controllers, func(own *schema.Controller) bool { return !own.External && sameController(own, c) })
			}
			if c.External && !slices.ContainsFunc(n.lines, owns) {
				unknown[c] = true
				n.add(rule.NetworkHandover, c.Row, "id", text.Format("%s is external, but no connected line has its own %s with the id %d.",
					"%s 是外线设备，但各相连线路中都没有编号为 %[3]d 的 %[2]s。", c.Name, onboard.KindName(c.Kind), c.ID), line.At("connected_lines"))
			}
		}
	}
	return unknown
}

func sameController(a, b *schema.Controller) bool { return a.Kind == b.Kind && a.ID == b.ID }

// checkHandover holds a boundary section's handovers of one kind against the controller across the joint.
func (n *network) checkHandover(joint externalLink, handovers []schema.Handover, across *schema.Controller, required bool,
	unknown map[*schema.Controller]bool) {
	if across == nil {
		return
	}
	for _, h := range handovers {
		named, toward := sameController(h.Controller, across), h.Direction == joint.end
		if named && toward || unknown[h.Controller] && toward {
			return
		}
		required = required || named || toward && h.Controller.External
	}
	if required {
		n.add(rule.NetworkHandover, joint.from.Row, "handover_"+string(across.Kind), text.Format(
			"Going %s from %s, a train enters %s of line %d, whose %s is %s (id %d). Name that controller here, with the direction %[1]s.",
			"列车自 %[2]s %[1]s进入线路 %[4]d 的 %[3]s，其所属 %[5]s 为 %[6]s（编号 %[7]d）。请在此填写该设备，方向为%[1]s。",
			joint.end.Text(), joint.from.Name, joint.to.Name, joint.to.line.ID, onboard.KindName(across.Kind), across.Name, across.ID),
			joint.to.At(string(across.Kind)))
	}
}
