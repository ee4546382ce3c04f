package compile

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// placePrimaries traces the approach from each primary balise of one signal, and reports whether all are sound.
func (c *checker) placePrimaries(signal *schema.Signal, primaries map[*schema.Signal][]*schema.Balise) (sound bool) {
	balises := primaries[signal]
	if main := slices.DeleteFunc(slices.Clone(balises), func(b *schema.Balise) bool { return b.Extra }); len(main) > 1 {
		c.reportPrimaryTwice(main[0], main[1], primaries)
		return false
	}
	sound = true
	for _, b := range balises {
		sound = c.placePrimary(b) && sound
	}
	return sound
}

func (c *checker) sightFromSignal(b *schema.Balise) sighting {
	return c.sight(b, headingOf(b.Signal), b.Signal.Offset)
}

// reportPrimaryTwice must not offer to keep a balise for this signal when it stands before another: a train would then
// be given this signal's authority at that one.
func (c *checker) reportPrimaryTwice(own, other *schema.Balise, primaries map[*schema.Signal][]*schema.Balise) {
	seen, otherSeen := c.sightFromSignal(own), c.sightFromSignal(other)
	// The one that stands nearer is more likely the signal's own.
	if !otherSeen.beyond && (seen.beyond || otherSeen.distance < seen.distance) {
		own, other, seen, otherSeen = other, own, otherSeen, seen
	}
	var mend text.Text
	switch before := c.otherSignalOf(other, otherSeen, primaries); {
	case before != nil:
		mend = text.Format("%s stands before %s: check which signal it is for.", "%s 位于 %s 外方，请核对它属于哪架信号机。", other.Name, before.Name)
	case !otherSeen.inRear():
		mend = text.Format("%s is not in rear of that signal: check its signal and its place.", "%s 不在该信号机外方，请核对其信号机和位置。", other.Name)
	default:
		mend = text.Format("Make %s an infill balise, or mend its signal. If both are meant, set extra on it: "+
			"it then measures from itself, which lengthens the authority by %s.",
			"请把 %s 改为填充应答器，或改正其信号机。若确有两个主应答器，请把它的“附加主应答器”填为“是”：此时距离自其本身起算，移动授权延长 %s。",
			other.Name, otherSeen.distance-seen.distance)
	}
	cause := text.Format("%s and %s are both primary balises of %s.", "%s 和 %s 都是 %s 的主应答器。", other.Name, own.Name, own.Signal.Name)
	c.add(rule.PrimaryTwice, other.Row, "signal", cause.Then(mend), own.At("signal"))
}

// otherSignalOf returns a signal that a balise is more likely for than its own: one on the way to that,
// or a nearer one of either direction that lacks a primary balise.
func (c *checker) otherSignalOf(b *schema.Balise, seen sighting, primaries map[*schema.Signal][]*schema.Balise) *schema.Signal {
	nearest := unreachable
	if seen.inRear() {
		if passed := c.signalPassed(b, seen.way); passed != nil {
			return passed
		}
		nearest = seen.distance
	}
	var likely *schema.Signal
	for _, signal := range c.signalsAround([]*schema.Detection{b.Section.Detection}) {
		if primaries[signal] != nil || !c.startsITCRoutes(signal) {
			continue
		}
		if from := c.sight(b, headingOf(signal), signal.Offset); from.inRear() && from.distance < nearest {
			likely, nearest = signal, from.distance
		}
	}
	return likely
}

func (c *checker) placePrimary(b *schema.Balise) bool {
	signal, seen := b.Signal, c.sightFromSignal(b)
	lead, bounded := c.toBoundary(headingOf(signal), unset)
	full := way{first: seen.way.first, into: seen.way.into, run: slices.Concat(seen.way.run, lead)}
	switch facing := full.run.firstFacing(); {
	case seen.metDoubt || c.inDoubt(headingOf(signal), lead):
		c.skip(rule.PrimaryPlace, b.Row)
	case !seen.inRear():
		c.reportPrimaryMisplaced(b, seen)
	case facing != nil:
		c.findings.Add(rule.PrimaryFacingSwitch, b.AtPlace(), b.Object(), text.Format(
			"The facing switch %s lies between %s and the start of the routes from %s. "+
				"Check the places of both, and whether a detection boundary is missing before the switch.",
			"对向道岔 %s 位于 %s 与 %s 的进路始端之间。请核对应答器和信号机的位置，以及道岔之前是否漏了计轴点。",
			facing.Name, b.Name, signal.Name)).Related = []finding.Place{facing.At("toe"), signal.AtPlace(), facing.Toe.At("detection")}
	case !bounded:
		c.add(rule.PrimaryPlace, b.Row, "signal", text.Format("The track beyond %s is a ring with no detection boundary, so its routes have no start.",
			"%s 内方的轨道成环且没有计轴点，无法确定进路始端。", signal.Name))
	default:
		c.approaches[b] = &approach{way: full, balise: b, toSignal: seen.distance}
		if other := c.signalPassed(b, seen.way); other != nil {
			c.add(rule.PrimaryOtherSignal, b.Row, "signal", text.Format("%s stands between %s and its signal %s, so its telegrams let a train pass %[1]s.",
				"%s 位于 %s 与其信号机 %s 之间，该应答器的报文会允许列车越过 %[1]s。", other.Name, b.Name, signal.Name), other.AtPlace())
		}
		return true
	}
	return false
}

// misplaced says that a balise is not in rear of a signal, or of another balise.
func misplaced(b *schema.Balise, seen sighting, name string, place schema.Place) text.Text {
	if seen.distance == unreachable {
		return text.Format("%s at %s is not on the way to %s at %s. Mend its place or its signal.",
			"%s（%s）不在驶向 %s（%s）的径路上。请改正其位置或信号机。", b.Name, b.Describe(), name, place.Describe())
	}
	return text.Format("%s at %s is %s past %s at %s, and must be in rear of it. Mend its place or its signal.",
		"%s（%s）越过了 %[4]s（%[5]s）%[3]s，而它应在其外方。请改正其位置或信号机。", b.Name, b.Describe(), seen.distance, name, place.Describe())
}

// reportPrimaryMisplaced cautions against moving the balise back, since every distance is measured from it.
func (c *checker) reportPrimaryMisplaced(b *schema.Balise, seen sighting) {
	signal := b.Signal
	mend := advice{misplaced(b, seen, signal.Name, signal.Place), []finding.Place{b.At("signal"), signal.At("direction")}}
	var effect text.Text
	if signal.InsideRoute {
		effect = text.Format("%s is inside its route, so it counts as standing at the axle counter.", "%s 位于进路内方，视为立在计轴点处。", signal.Name)
	}
	if seen.distance != unreachable {
		effect = effect.Then(text.Format("Moving the balise back lengthens the authority by at least %s.",
			"把应答器后移会使移动授权至少延长 %s。", seen.distance))
	}
	mend = mend.caution(effect, placeOf(signal.Row))
	c.findings.Add(rule.PrimaryPlace, b.AtPlace(), b.Object(), mend.message).Related = mend.cells
}

// signalPassed returns the first signal with ITC routes on the way from a balise to its own, or nil.
func (c *checker) signalPassed(b *schema.Balise, toSignal way) *schema.Signal {
	for _, other := range c.signalsAlong(toSignal) {
		if other == b.Signal {
			break
		}
		if c.startsITCRoutes(other) {
			return other
		}
	}
	return nil
}
