package compile

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// justPast is how far beyond an axle counter a signal may well be one that stands inside its own route.
const justPast = 10 * schema.Metre

// checkSignalsPastCounters refuses to choose between the two readings of a signal just beyond a counter
// (T/CAMET 04010.3 5.6.2): they are a whole detection section apart, and the table can be made to fit either.
func (c *checker) checkSignalsPastCounters() {
	hasRoute := map[*schema.Signal]bool{}
	for _, route := range c.line.Routes {
		hasRoute[route.From], hasRoute[route.To] = true, true
	}
	for _, signal := range c.line.Signals {
		if !hasRoute[signal] || signal.Unusable() || c.signalInDoubt[signal] || signal.Has("inside_route") {
			continue
		}
		behind, rear := c.counterJustBehind(signal)
		if rear == nil {
			continue
		}
		heading := headingOf(signal)
		lead, bounded := c.toBoundary(heading, unset)
		if ahead := heading.Section.Length - heading.Into(signal.Offset) + lead.length(); bounded && behind < ahead && !c.inDoubt(heading, lead) {
			c.signalInDoubt[signal] = true
			c.reportPastCounter(signal, rear, behind, ahead)
		}
	}
}

// counterJustBehind returns how far a signal is past the boundary in rear of it, and the detection section on the
// other side. That is nil when the boundary is further than justPast.
func (c *checker) counterJustBehind(signal *schema.Signal) (behind schema.Cm, rear *schema.Detection) {
	heading := headingOf(signal)
	into := heading.Into(signal.Offset)
	if into > justPast {
		return 0, nil
	}
	metDoubt := c.explore(heading.Reversed(), noFaults, func(w *waypoint) bool {
		if behind = into + w.distance; behind <= justPast && w.step.To.Section.Detection != signal.Section.Detection {
			rear = w.step.To.Section.Detection
		}
		return rear == nil && behind <= justPast
	})
	if metDoubt {
		return 0, nil
	}
	return behind, rear
}

func (c *checker) reportPastCounter(signal *schema.Signal, rear *schema.Detection, behind, ahead schema.Cm) {
	message := text.Format("%s stands %s past the axle counter between %s and %s, which can be read in two ways.",
		"%s 位于 %[3]s 与 %[4]s 之间的计轴点内方 %[2]s 处，可以有两种理解。", signal.Name, behind, rear.Name, signal.Section.Detection.Name,
	).Then(text.Format("If it protects %s, set inside_route to true: an authority up to it then ends at that counter, %s in rear of it.",
		"若它防护 %s，请把“位于进路内方”填为“是”：到该信号机的移动授权止于该计轴点，即其外方 %s 处。", signal.Section.Detection.Name, behind),
	).Then(text.Format("With false, it ends at the end of %s, and a train may run %s past the red signal. Check its place too.",
		"若填“否”，移动授权止于 %s 的末端，列车可越过红灯 %s。也请核对其位置。", signal.Section.Detection.Name, ahead))
	c.findings.Add(rule.SignalPastCounter, signal.AtPlace(), signal.Object(), message).Related = []finding.Place{signal.At("inside_route")}
}

// checkSignalsFarFromCounters warns once for each signal that an authority overruns by more than the profile allows.
func (c *checker) checkSignalsFarFromCounters() {
	type overrun struct {
		distance schema.Cm
		last     *schema.Section
	}
	worst := map[*schema.Signal]overrun{}
	measure := func(signal *schema.Signal, run steps) {
		heading := headingOf(signal)
		if distance, _ := c.reach(heading, heading.Into(signal.Offset), run); distance > max(worst[signal].distance, c.line.Profile.MaxSignalToCounter) {
			worst[signal] = overrun{distance, run.end(heading).Section}
		}
	}
	for _, route := range c.trainRoutes {
		if path := c.routePaths[route]; path != nil {
			if measure(route.From, path.lead); route.To != nil {
				measure(route.To, path.tail)
			}
		}
	}
	// A signal with no route still has a red telegram.
	for _, b := range c.line.Balises {
		if c.approaches[b] != nil && c.routesFrom[b.Signal] == nil {
			lead, _ := c.toBoundary(headingOf(b.Signal), unset)
			measure(b.Signal, lead)
		}
	}
	for _, signal := range c.line.Signals {
		if far, found := worst[signal]; found {
			c.findings.Add(rule.SignalFarFromCounter, signal.AtPlace(), signal.Object(), text.Format(
				"The routes of %s start or end %s beyond it, in %s, so a train may run that far past it at red. The profile allows %s. "+
					"Check its place, and whether an axle counter is missing.",
				"%s 的进路始端或终端在其内方 %s 处（%s），列车可越过红灯这么远，而工程约定的上限为 %s。请核对其位置，以及是否漏了计轴点。",
				signal.Name, far.distance, far.last.Name, c.line.Profile.MaxSignalToCounter,
			)).Related = []finding.Place{signal.Section.At("detection"), far.last.At("length_m")}
		}
	}
}
