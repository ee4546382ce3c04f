package joined

import (
	"slices"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

type baliseIdentity struct{ line, id uint16 }

func identityOf(b *schema.Balise) baliseIdentity { return baliseIdentity{b.LineID, b.ID} }

func (n *network) checkBalises() {
	type listing struct {
		line *schema.Line
		*schema.Balise
	}
	// The owners' own balises go in first, so that a clash is reported at the guest.
	listed := map[baliseIdentity]listing{}
	var guests []listing
	for _, line := range n.lines {
		for _, b := range line.Balises {
			if b.LineID == line.ID {
				listed[identityOf(b)] = listing{line, b}
			} else {
				guests = append(guests, listing{line, b})
			}
		}
	}
	for _, guest := range guests {
		n.checkOwner(guest.line, guest.Balise)
		if first, taken := listed[identityOf(guest.Balise)]; taken {
			n.checkListedTwice(guest.Balise, first.Balise, first.line)
			continue
		}
		listed[identityOf(guest.Balise)] = guest
		if owner := n.byID[guest.LineID]; owner != nil && owner.Edition != guest.Edition {
			n.add(rule.NetworkEdition, guest.Row, "edition", text.Format("%s belongs to line %d, whose edition is %d, but has the edition %d.",
				"%s 属于线路 %d，该线的地图版本信息为 %d，而该应答器为 %d。", guest.Name, owner.ID, owner.Edition, guest.Edition), owner.At("edition"))
		}
	}
}

func (n *network) checkOwner(host *schema.Line, b *schema.Balise) {
	reported := n.linked[[2]*schema.Line{host, n.byID[b.LineID]}] // as a line that is joined but not listed
	if !slices.Contains(host.ConnectedLines, b.LineID) && !reported {
		n.add(rule.NetworkBalise, b.Row, "line", text.Format("%s belongs to line %d, which is not a connected line of line %d. Mend one of the two.",
			"%s 属于线路 %d，而该线不是线路 %d 的相连线路。请改正其一。", b.Name, b.LineID, host.ID), host.At("connected_lines"))
	}
}

func (n *network) checkListedTwice(b, other *schema.Balise, otherLine *schema.Line) {
	if !n.onOneJoint(b.Place, other.Place) {
		n.add(rule.NetworkBalise, b.Row, "id", text.Format(
			"%s at %s is balise %d of line %d, and so is %s at %s on line %d. "+
				"Give one another id or, if they are one balise, list it only on the line where it stands.",
			"%s（%s）是线路 %[4]d 的 %[3]d 号应答器，而线路 %[7]d 上的 %[5]s（%[6]s）也是。请修改其一的编号；若为同一个应答器，只在其所在线路中列出。",
			b.Name, b.Describe(), b.ID, b.LineID, other.Name, other.Describe(), otherLine.ID), other.At("id"))
		return
	}
	differs := func(key string, here, there text.Text) {
		if here != there {
			n.add(rule.NetworkBalise, b.Row, key, text.Format("%s is also listed by line %d, where its %s is %s and not %s.",
				"线路 %[2]d 也列出了 %[1]s，但其%[3]s为 %[4]s，此处为 %[5]s。", b.Name, otherLine.ID, b.Entry(key).Label, there, here), other.At(key))
		}
	}
	differs("kind", b.Entry("kind").Value, other.Entry("kind").Value)
	differs("edition", text.Format("%d", "%d", b.Edition), text.Format("%d", "%d", other.Edition))
}

func (n *network) onOneJoint(a, b schema.Place) bool {
	atEnd := func(p schema.Place, s lineSection, end schema.Direction) bool {
		return p == track.Heading{Section: s.Section, Direction: end}.At(s.Length)
	}
	return slices.ContainsFunc(n.joints, func(j externalLink) bool { return atEnd(a, j.from, j.end) && atEnd(b, j.to, j.farEnd) })
}
