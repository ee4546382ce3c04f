package linegen

import "slices"

func (g *generator) applyConventions() {
	c := g.layout.conventions
	if c.NoAnnouncedOverlap {
		g.profile.AnnouncedOverlap = new(false)
	}
	for _, b := range slices.Clone(g.balises) {
		if c.SomeBranches && b.Announces {
			g.chooseBranches(b)
		}
		if c.ExtraPrimaries && b.kind == "primary" {
			g.addExtra(b)
		}
	}
	for i, s := range g.sections {
		if !c.Unwired {
			break
		}
		if d := g.dice("unwired balise on " + s.Name); i == 0 || d.chance(10) {
			g.addBalise("UB"+s.Name, "unwired", 12000+i, place{s, d.distance(0, s.length)})
		}
	}
	for _, s := range g.signals {
		if c.InsideRoutes && s.typedAhead && s.heading().atBoundary() {
			s.inside = g.dice("mast of "+s.Name).distance(1, 5*metre)
		}
	}
}

// chooseBranches keeps one of the signals that end a balise's routes, and some of the others.
func (g *generator) chooseBranches(b *balise) {
	d := g.dice("announced signals of " + b.Name)
	for _, i := range d.Perm(len(b.signal.routes)) {
		if r := b.signal.routes[i]; r.itc && !slices.Contains(b.announced, r.to) && (b.announced == nil || d.chance(30)) {
			b.announced = append(b.announced, r.to)
		}
	}
}

// addExtra puts a second primary balise between the first and its signal, in the first one's section.
func (g *generator) addExtra(primary *balise) {
	d, s := g.dice("extra balise of "+primary.Name), primary.signal
	room := primary.approach.left(primary.offset)
	if primary.section == s.section {
		room -= s.heading().left(s.offset)
	}
	if room < 2 || d.chance(30) {
		return
	}
	at := primary.approach.before(primary.approach.left(primary.offset) - d.distance(1, room-1))
	extra := g.addBalise("XB"+s.Name, "primary", 2000+int(s.id), at)
	extra.signal, extra.announced = s, primary.announced
	extra.Extra, extra.Announces, extra.LEU = true, primary.Announces, primary.LEU
}
