package compile

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// spot is a point, and for an object that has one, the way that it faces.
type spot struct {
	schema.Place
	facing schema.Direction
}

// checkPlaces finds two objects of one kind at one point, which is what a copied row leaves behind.
func (c *checker) checkPlaces() {
	// An object that has an error may well be in the wrong place, and has been reported.
	faulty := map[finding.Object]bool{}
	for i := range c.findings {
		if f := &c.findings[i]; f.Counts(rule.Error) {
			faulty[f.Object] = true
		}
	}
	stand := func(taken map[spot]schema.Row, row schema.Row, at spot, why text.Text) {
		switch first, found := taken[at]; {
		case row.Unusable():
		case !found:
			taken[at] = row
		case !faulty[row.Object()] && !faulty[first.Object()]:
			cause := text.Format("%s and %s are both at %s.", "%s 和 %s 都位于 %s。", row.Object().Name, first.Object().Name, at.Describe())
			message := cause.Then(why).Then(text.New("Check both places.", "请核对两者的位置。"))
			c.findings.Add(rule.SamePlace, row.AtPlace(), row.Object(), message).Related = []finding.Place{first.AtPlace()}
		}
	}
	balises, signals, stops := make(map[spot]schema.Row, len(c.line.Balises)), make(map[spot]schema.Row, len(c.line.Signals)), map[spot]schema.Row{}
	for _, b := range c.line.Balises {
		if !b.Unusable() {
			stand(balises, b.Row, spot{Place: c.onePoint(b.Place)}, text.New("A train cannot read two balises there.", "列车无法在同一点读取两个应答器。"))
		}
	}
	for _, s := range c.line.Signals {
		stand(signals, s.Row, spot{s.Place, s.Direction}, text.New("They face the same way.", "两者方向相同。"))
	}
	for _, stop := range c.line.BufferStops {
		stand(stops, stop.Row, spot{stop.Place, stop.Direction}, text.Text{})
	}
}

// onePoint gives a joint one name, whichever side it was typed on: that of a switch's toe, or else of the first section by name.
func (c *checker) onePoint(p schema.Place) schema.Place {
	heading := track.Heading{Section: p.Section, Direction: schema.Up}
	if p.Offset == 0 {
		heading = heading.Reversed()
	}
	if heading.Into(p.Offset) < p.Section.Length {
		return p
	}
	if on := c.graph.Steps(heading); len(on) == 1 && (on[0].Switch != nil || on[0].To.Section.Name < p.Section.Name) {
		return on[0].To.At(0)
	}
	return p
}
