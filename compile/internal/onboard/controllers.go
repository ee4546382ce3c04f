package onboard

import (
	"net/netip"
	"slices"
	"strings"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// KindName spells a kind of controller as messages do.
func KindName(kind schema.ControllerKind) string { return strings.ToUpper(string(kind)) }

func (c *checker) checkControllersOf(s *schema.Section) {
	c.checkOwnController(s, schema.ZC, s.ZC)
	c.checkOwnController(s, schema.CI, s.CI)
	c.checkOwnController(s, schema.ATS, s.ATS)
	c.checkHandovers(s, schema.ZC, s.HandoverZC)
	c.checkHandovers(s, schema.ATS, s.HandoverATS)
}

// isOfKind checks a reference to a controller. One row of controllers may be
// behind many bad references, so only the first to each is reported.
func (c *checker) isOfKind(row schema.Row, key string, named *schema.Controller, kind schema.ControllerKind) bool {
	if named.Kind != kind {
		c.misnamed(row, key, named, "kind", text.Format("%s is of the kind %s, but this must name a controller of the kind %s.",
			"%s 的类型为 %s，而此处应填写 %s。", named.Name, KindName(named.Kind), KindName(kind)))
	}
	return named.Kind == kind
}

func (c *checker) misnamed(row schema.Row, key string, named *schema.Controller, cause string, message text.Text) {
	if once := (cell{named.Row, cause + " named in " + key}); !c.failed[once] {
		c.failed[once] = true
		c.fail(rule.MapController, row, key, message, named.At(cause))
	}
}

func (c *checker) checkOwnController(s *schema.Section, kind schema.ControllerKind, own *schema.Controller) {
	if key := string(kind); own != nil && c.isOfKind(s.Row, key, own, kind) && own.External {
		c.misnamed(s.Row, key, own, "external", text.Format("%s is external, so it has no record and cannot be the %s of %s. Name one of this line's.",
			"%s 是外线设备，在电子地图中没有记录，不能作为 %[3]s 的所属 %[2]s。请填写本线的设备。", own.Name, KindName(kind), s.Name))
	}
}

func (c *checker) checkHandovers(s *schema.Section, kind schema.ControllerKind, handovers []schema.Handover) {
	key := "handover_" + string(kind)
	c.fitsList(s.Row, key, len(handovers), emap.MaxHandovers)
	for i, h := range handovers {
		if c.isOfKind(s.Row, key, h.Controller, kind) && slices.Contains(handovers[:i], h) {
			c.fail(rule.MapRepeated, s.Row, key, text.Format("%s %s is listed twice.", "“%s %s”重复填写。", h.Controller.Name, h.Direction.Text()))
		}
	}
}

// checkZCBoundaries reports a section once, since one wrong zc makes a boundary at each of its joints.
func (c *checker) checkZCBoundaries() {
	reported := map[*schema.Section]bool{}
	for _, s := range c.line.Sections {
		for _, end := range bothDirections {
			here := track.Heading{Section: s, Direction: end}
			for _, step := range c.graph.Steps(here) {
				there := step.To.Reversed()
				switch other := there.Section; {
				case s.ZC == nil || other.ZC == nil || s.ZC == other.ZC || handsOver(here, other.ZC) || reported[s] || reported[other]:
				case c.zcInDoubt(s) || c.zcInDoubt(other):
					c.skip(rule.MapNoHandover)
				default:
					reported[s], reported[other] = true, true
					c.reportNoHandover(here, there)
				}
			}
		}
	}
}

func handsOver(from track.Heading, to *schema.Controller) bool {
	return slices.Contains(from.Section.HandoverZC, schema.Handover{Controller: to, Direction: from.Direction})
}

func (c *checker) zcInDoubt(s *schema.Section) bool {
	notZC := func(h schema.Handover) bool { return h.Controller.Kind != schema.ZC }
	return s.Broken() || s.ZC.Kind != schema.ZC || s.ZC.External || c.failed[cell{s.Row, "handover_zc"}] || slices.ContainsFunc(s.HandoverZC, notZC)
}

// reportNoHandover takes the two ends that meet, of which the first lacks its handover.
func (c *checker) reportNoHandover(here, there track.Heading) {
	s, other := here.Section, there.Section
	entry := func(from track.Heading, to *schema.Controller) text.Text {
		return text.Format(`%s lacks "%s %s"`, "%s 缺少“%s %s”", from.Section.Name, to.Name, from.Direction.Text())
	}
	missing := []text.Text{entry(here, other.ZC)}
	related := []finding.Place{s.At("zc"), other.At("zc")}
	if !handsOver(there, s.ZC) {
		missing, related = append(missing, entry(there, s.ZC)), append(related, other.At("handover_zc"))
	}
	c.add(rule.MapNoHandover, s.At("handover_zc"), s.Object(), text.Format(
		"%s of %s meets %s of %s with no handover: %s. Add that to handover_zc, or mend a section's zc.",
		"%s（属 %s）与 %s（属 %s）相接，但未设移交：%s。请补填移交ZC，或改正区段的所属ZC。",
		s.Name, s.ZC.Name, other.Name, other.ZC.Name, text.Join(missing)), related...)
}

func (c *checker) checkControllers() {
	for _, controller := range c.line.Controllers {
		if controller.Broken() {
			c.skip(rule.MapController)
			continue
		}
		if controller.External {
			continue
		}
		c.checkAddresses(controller.Row, "", controller.Network)
		c.checkAddresses(controller.Row, "check_", controller.CheckNetwork)
		if controller.Kind == schema.ZC && controller.DSU != nil {
			c.isOfKind(controller.Row, "dsu", controller.DSU, schema.DSU)
		}
		for _, entry := range controller.Entries() {
			if key := entry.Label.En; !hasFieldFor(controller.Kind, key) {
				c.fail(rule.MapUnusedValue, controller.Row, key, text.Format("%s is of the kind %s, whose record has no %s. The value is not written.",
					"%s 的类型为 %s，其记录中没有“%s”，该值不会写入电子地图。", controller.Name, KindName(controller.Kind), entry.Label), controller.At("kind"))
				break
			}
		}
	}
}

func hasFieldFor(kind schema.ControllerKind, key string) bool {
	switch key {
	case "dsu":
		return kind == schema.ZC
	case "map_check":
		return kind != schema.MSS && kind != schema.DSU
	}
	return kind == schema.DSU || !strings.HasPrefix(key, "check_")
}

func (c *checker) checkAddresses(row schema.Row, prefix string, network schema.Network) {
	zeros := netip.AddrPortFrom(netip.IPv4Unspecified(), 0)
	message := text.New("The address is all zeros, which the map allows only for the second pair.", "地址为全 0，而电子地图只允许第二对地址为全 0。")
	if network.A1 == zeros {
		c.fail(rule.MapFieldSize, row, prefix+"address_a1", message)
	}
	if network.B1 == zeros {
		c.fail(rule.MapFieldSize, row, prefix+"address_b1", message)
	}
}

func (c *checker) checkSafetyStacks() {
	stacks, repeated := map[schema.ControllerKind]*schema.SafetyStack{}, false
	for _, stack := range c.line.SafetyStacks {
		if first := stacks[stack.Kind]; first != nil {
			repeated = true
			c.fail(rule.MapRepeated, stack.Row, "kind", text.Format("There are two safety stacks for %s. Delete one, or mend its kind.",
				"%s 的安全协议栈填写了两行。请删去其一，或改正其类型。", KindName(stack.Kind)), first.At("kind"))
		}
		stacks[stack.Kind] = stack
	}
	for _, kind := range []schema.ControllerKind{schema.ZC, schema.CI, schema.ATS, schema.DSU} {
		own := slices.DeleteFunc(ownControllers(c.line, kind), (*schema.Controller).Broken)
		switch {
		case len(own) == 0 || stacks[kind] != nil:
		case repeated || c.line.Incomplete("safety_stacks"):
			c.skip(rule.MapSafetyStack)
		default:
			c.fail(rule.MapSafetyStack, own[0].Row, "kind", text.Format("%s needs a safety stack. Add a row of the kind %s to safety_stacks.",
				"%s 缺少安全协议栈参数。请在安全协议栈表中添加类型为 %s 的一行。", own[0].Name, text.New(string(kind), KindName(kind))))
		}
	}
}
