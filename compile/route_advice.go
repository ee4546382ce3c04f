package compile

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// mendSections advises on a route's section cell. Two mends lengthen an authority: adding a section, and deleting
// one that lies in rear of where the layout starts the route, since the red authority reaches that start.
func (c *checker) mendSections(route *schema.Route, path *routePath, gap sectionGap) advice {
	cl := routeClaim(route)
	var effect text.Text
	var suspects []suspect
	strays := claim{Locking: schema.Locking{Switches: cl.Switches, Sections: gap.stray}}
	if len(path.body) > 0 {
		if rear := c.walk(strays, path.body[0].To.Reversed(), 0, nil); rear != nil {
			effect = text.Format("That lengthens the authority by %s when %s is at red.", "这样修改会使 %[2]s 红灯时的移动授权延长 %[1]s。",
				rear.length(), route.From.Name)
			suspects = []suspect{placeOf(route.From.Row), detectionOf(rear[0].To.Section)}
		}
	}
	if added := gap.unlisted; added != nil {
		if gap.stray == nil {
			effect = effect.Then(lengthens(added.length()))
		} else {
			effect = effect.Then(text.Format("The authority then takes in %s of track that the row does not have now.",
				"修改后移动授权将包含该行现在没有的 %s 轨道。", added.length()))
		}
		switch {
		case route.To != nil && added.enters(route.To.Section.Detection):
			suspects = append(suspects, placeOf(route.To.Row))
		case added[0] == path.body[0] && suspects == nil:
			suspects = append(suspects, placeOf(route.From.Row))
		}
		suspects = append(suspects, detectionOf(added[0].To.Section))
	}
	if suspects == nil {
		return gap.mend(cl)
	}
	return gap.mend(cl).caution(effect, suspects...)
}

// otherSignal finds a signal that would make a row right, and the column that it belongs in.
func (c *checker) otherSignal(route *schema.Route) (key string, meant *schema.Signal, path *routePath) {
	for _, signal := range c.signalsAround(route.Sections) {
		if signal == route.From || signal == route.To {
			continue
		}
		if path := c.fit(route, route.From, signal); path != nil {
			return "to", signal, path
		}
		if path := c.fit(route, signal, route.To); path != nil {
			return "from", signal, path
		}
	}
	return "", nil, nil
}

// blameSignal reports a route whose switches and sections are right for another entry or exit signal.
// typed is the path between the row's own two signals, if there is one.
func (c *checker) blameSignal(route *schema.Route, typed *routePath) bool {
	key, meant, path := c.otherSignal(route)
	var named schema.Row
	mend := advice{cells: []finding.Place{route.At("sections")}}
	switch {
	case key == "":
		return false
	case key == "from":
		named, mend.message = route.From.Row, text.Format("The switches and sections of %s start at %s, not at %s. Write %[2]s.",
			"按所列道岔和区段，%s 的始端是 %s 而不是 %s，应写作 %[2]s。", route.Name, meant.Name, route.From.Name)
	case route.To == nil && namedStop(route) == nil:
		c.advise(rule.RoutePath, route.Row, key, advice{text.Format("The switches and sections of %s lead to %s. Write %[2]s.",
			"按所列道岔和区段，%s 的终端是 %s，应写作 %[2]s。", route.Name, meant.Name), mend.cells})
		return true
	default:
		named = exitOf(route)
		mend.message = text.Format("The switches and sections of %s lead to %s, not to %s. Write %[2]s.",
			"按所列道岔和区段，%s 的终端是 %s 而不是 %s，应写作 %[2]s。", route.Name, meant.Name, named.Object().Name)
	}
	var effect text.Text
	switch length := path.body.length(); {
	case typed == nil:
		effect = text.Format("The authority then takes in %s of track.", "修改后移动授权将包含 %s 轨道。", length)
	case length > typed.body.length():
		effect = lengthens(length - typed.body.length())
	}
	c.advise(rule.RoutePath, route.Row, key, mend.caution(effect, placeOf(named)))
	return true
}

// exitOf returns the row of the signal or buffer stop that a route names as its end.
func exitOf(route *schema.Route) schema.Row {
	if route.To != nil {
		return route.To.Row
	}
	return route.ToBufferStop.Row
}

// signalsAround returns the signals in these detection sections and in their neighbours.
func (c *checker) signalsAround(detections []*schema.Detection) []*schema.Signal {
	var around steps
	for _, d := range detections {
		for _, s := range d.Sections {
			around = append(around, track.Step{To: track.Heading{Section: s}})
			around = append(around, c.neighbours(s)...)
		}
	}
	var signals []*schema.Signal
	for _, d := range around.detections() {
		for _, s := range d.Sections {
			signals = append(signals, c.signalsOn[s]...)
		}
	}
	return signals
}

func (c *checker) neighbours(s *schema.Section) steps {
	return slices.Concat(c.graph.Steps(track.Heading{Section: s, Direction: schema.Down}), c.graph.Steps(track.Heading{Section: s, Direction: schema.Up}))
}
