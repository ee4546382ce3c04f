package frames

import (
	"net/netip"
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// controllers is the line's ZCs, CIs and ATSs.
type controllers struct {
	all          []*controller
	zc, ci, ats  map[uint32]*controller
	borders      map[[2]*schema.Controller]bool
	atLineBorder map[*schema.Controller]bool
	agreements   map[agreementKey]*agreement
	strangers    map[*recording.Seen]*stranger
}

type controller struct {
	*schema.Controller
	word            uint32
	hasWord, mapped bool // mapped: the word is from a map
	heard           bool
}

var kinds = [...]schema.ControllerKind{schema.ZC, schema.CI, schema.ATS}

func newControllers(line *schema.Line, maps [][]byte) *controllers {
	cs := &controllers{
		zc: map[uint32]*controller{}, ci: map[uint32]*controller{}, ats: map[uint32]*controller{},
		borders: map[[2]*schema.Controller]bool{}, atLineBorder: map[*schema.Controller]bool{},
		agreements: map[agreementKey]*agreement{}, strangers: map[*recording.Seen]*stranger{},
	}
	for _, row := range line.Controllers {
		if byID := cs.of(row.Kind); byID != nil {
			byID[row.ID] = &controller{Controller: row, word: row.MapCheck, hasWord: row.HasMapCheck}
			cs.all = append(cs.all, byID[row.ID])
		}
	}
	for _, data := range maps {
		if file, err := emap.Decode(data); err == nil {
			cs.takeWords(file.Map)
		}
	}
	for _, s := range line.Sections {
		for _, kind := range kinds {
			cs.addBorders(s, kind)
		}
	}
	return cs
}

func (cs *controllers) of(kind schema.ControllerKind) map[uint32]*controller {
	switch kind {
	case schema.ZC:
		return cs.zc
	case schema.CI:
		return cs.ci
	case schema.ATS:
		return cs.ats
	}
	return nil
}

func (cs *controllers) takeWords(m *emap.Map) {
	take := func(c *controller, word uint32) {
		if c != nil && !c.mapped {
			c.word, c.hasWord, c.mapped = word, true, true
		}
	}
	for _, zc := range m.ZCs {
		take(cs.zc[zc.ID], zc.CheckWord)
	}
	for _, ci := range m.CIs {
		take(cs.ci[ci.ID], ci.CheckWord)
	}
	for _, ats := range m.ATSs {
		take(cs.ats[ats.ID], ats.CheckWord)
	}
}

func (cs *controllers) addBorders(s *schema.Section, kind schema.ControllerKind) {
	own := ownerOf(s, kind)
	border := func(other *schema.Controller) {
		if other != own {
			cs.borders[[2]*schema.Controller{own, other}], cs.borders[[2]*schema.Controller{other, own}] = true, true
		}
	}
	for _, next := range []*schema.Section{s.Up, s.Down} {
		if next != nil {
			border(ownerOf(next, kind))
		}
	}
	for _, handover := range handoversOf(s, kind) {
		border(handover.Controller)
	}
	if s.UpExternalID != 0 || s.DownExternalID != 0 {
		cs.atLineBorder[own] = true
	}
}

func ownerOf(s *schema.Section, kind schema.ControllerKind) *schema.Controller {
	switch kind {
	case schema.ZC:
		return s.ZC
	case schema.CI:
		return s.CI
	}
	return s.ATS
}

func handoversOf(s *schema.Section, kind schema.ControllerKind) []schema.Handover {
	switch kind {
	case schema.ZC:
		return s.HandoverZC
	case schema.ATS:
		return s.HandoverATS
	}
	return nil
}

// name is a controller's, or says what else the id is.
func (cs *controllers) name(kind schema.ControllerKind, id uint32) text.Text {
	switch c := cs.of(kind)[id]; {
	case c != nil:
		return text.Same(c.Name)
	case id == frame.NoID:
		return text.New("none", "默认值")
	}
	return text.Format("%s %d", "%s %d", kindName(kind), id)
}

// sender names the controller of the link in hand.
func (c *checker) sender() text.Text { return c.controllers.name(c.link.kind, c.link.wayside) }

func (c *checker) checkController(byTrain bool) {
	known := c.link.controller
	if known == nil {
		c.noteStranger()
		return
	}
	known.heard = true
	address := c.recorded.From
	if byTrain {
		address = c.recorded.To
	}
	if n := &known.Network; address.IsValid() && address != n.A1 && address != n.B1 && address != n.A2 && address != n.B2 && n.A1.IsValid() {
		c.noteAddress(known, address)
	}
	if !known.hasWord {
		c.checkAgreement(known, byTrain)
	} else if c.frame.CheckWord != known.word {
		c.noteWord(known)
	}
}

func (c *checker) noteAddress(known *controller, address netip.AddrPort) {
	if seen := c.note(rule.FrameControllerWarning, string(known.Kind), known.ID, 0); seen != nil {
		key := "address_a1"
		if address.Addr() == known.Network.B1.Addr() {
			key = "address_b1"
		}
		pointAt(seen, known.Row, key)
		seen.Message = text.Format("%s is at %s in the capture, which is none of its addresses.",
			"抓包中 %s 的地址为 %s，不是线路数据中该设备的地址。", known.Name, address)
	}
}

// stranger is a wayside id that is no controller of the line.
type stranger struct {
	metAtHome, metAbroad bool
	owner                *schema.Controller // of that kind, under the train
}

func (c *checker) noteStranger() {
	l, t := c.link, c.train
	seen, isNew := c.count(rule.FrameController, string(l.kind), l.wayside, 0)
	if seen == nil {
		return
	}
	s := c.controllers.strangers[seen]
	if s == nil {
		s = &stranger{}
		c.controllers.strangers[seen] = s
	}
	if s.metAbroad = s.metAbroad || t.abroad; t.place.sound && !s.metAtHome {
		s.metAtHome, s.owner = true, ownerOf(t.place.path.last().Section, l.kind)
	}
	if !isNew {
		return
	}
	seen.Message = text.Format("Train %d talks to %s %d, but the line has no %[2]s with that id.", "列车 %d 与 %s %d 通信，但线路数据中没有该编号的 %[2]s。",
		t.id, kindName(l.kind), l.wayside)
	c.atEnd = append(c.atEnd, func() {
		seen.Dropped = s.metAbroad && !s.metAtHome
		if s.owner != nil && !c.controllers.of(l.kind)[s.owner.ID].heard {
			pointAt(seen, s.owner.Row, "id")
			seen.Message = seen.Message.Then(text.Format("The track there is %s's, whose id is %d.", "该处属于 %s，其编号为 %d。", s.owner.Name, s.owner.ID))
		}
	})
}

// dropIfStranger leaves out a finding on a controller's id that is reported as a stranger's.
func (c *checker) dropIfStranger(seen *recording.Seen, kind schema.ControllerKind, id uint32) {
	c.dropIfFound(seen, rule.FrameController, string(kind), id, 0)
}

func (c *checker) noteWord(known *controller) {
	if seen := c.note(rule.FrameCheckWord, string(known.Kind), known.ID, 0); seen != nil {
		source := text.New("its map_check is", "其“地图校验信息”为")
		if known.mapped {
			source = text.New("the map has", "电子地图中为")
		}
		pointAt(seen, known.Row, "map_check")
		seen.Message = text.Format("Frames of %s carry the check word %08X, but %s %08X.", "%s 的通信帧中数据版本校验信息为 %08X，而%s %08X。",
			known.Name, c.frame.CheckWord, source, known.word)
	}
}

type agreementKey struct {
	file       int
	controller *controller
}

// agreement is the first check word that a file has for a controller, and the frames that have it.
type agreement struct {
	word        uint32
	byTrain     bool
	count       int
	first, last recording.Moment
}

func (c *checker) checkAgreement(known *controller, byTrain bool) {
	if c.link.words == nil {
		key := agreementKey{c.recorded.File, known}
		if c.controllers.agreements[key] == nil {
			c.controllers.agreements[key] = &agreement{word: c.frame.CheckWord, byTrain: byTrain, first: c.recorded.Moment}
		}
		c.link.words = c.controllers.agreements[key]
	}
	first := c.link.words
	if c.frame.CheckWord == first.word {
		first.count, first.last = first.count+1, c.recorded.Moment
		return
	}
	seen := c.note(rule.FrameCheckWord, string(known.Kind), known.ID, 0)
	if seen == nil {
		return
	}
	side := map[bool]text.Text{true: text.New("a train", "列车"), false: text.New("the wayside", "地面")}
	pointAt(seen, known.Row, "map_check")
	seen.Message = text.Format("Frames of %s carry two check words: %08X from %s, and %08X from %s.",
		"%s 的通信帧中有两种数据版本校验信息：%08X（%s发送）和 %08X（%s发送）。",
		known.Name, first.word, side[first.byTrain], c.frame.CheckWord, side[byTrain])
	c.atEnd = append(c.atEnd, func() {
		if first.count < seen.Count { // the rarer word is taken to be the wrong one
			seen.Count, seen.First, seen.Last = first.count, first.first, first.last
		}
	})
}

func (cs *controllers) wordsNotChecked() []text.Text {
	var names []string
	for _, c := range cs.all {
		if c.heard && !c.hasWord {
			names = append(names, c.Name)
		}
	}
	if slices.Sort(names); names == nil {
		return nil
	}
	return []text.Text{text.Format("the check words of %s, beyond that all their frames agree; give the map beside the recording, or state map_check",
		"%s 的数据版本校验信息（仅核对了各帧是否一致；请同时提供电子地图，或填写“地图校验信息”）", text.Names(names))}
}
