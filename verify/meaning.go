package verify

import (
	"bytes"
	"cmp"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// telegramCheck collects all that is wrong with one telegram.
type telegramCheck struct {
	*match
	lineIndex *lineIndex
	matching  *matching // nil when the header names no balise of the line
	findings  finding.List
}

// judge returns the telegram's findings: those on its form, and those on its meaning.
func (x *lineIndex) judge(v *match, m *matching) finding.List {
	c := telegramCheck{match: v, lineIndex: x, matching: m, findings: slices.Clone(v.form)}
	switch {
	case !v.legible() || v.Unjudged:
	case v.state == nil:
		c.add(rule.TelegramBalise, x.unknownBalise(v.says), x.line.At("id"))
	case addressOf(v.state.Balise) != v.address():
		c.wrongAddress()
	default:
		c.checkLabel()
		c.checkAuthority()
		c.checkEdition()
		c.checkQDir()
		c.checkCustom()
	}
	if v.state != nil {
		for i := range c.findings {
			f := &c.findings[i]
			f.Object = v.state.Balise.Object()
			f.Message = text.Format("%s: %s", "%s：%s", c.subject(), f.Message)
		}
	}
	return c.findings
}

// subject names the telegram, and is no surer of its state than the evidence allows.
func (c *telegramCheck) subject() text.Text {
	switch {
	case c.exact || c.labelled || c.state.Balise.Kind == schema.Fixed:
		return c.state.Text()
	case !c.legible():
		return text.Same(c.state.Balise.Name)
	}
	return text.Format("Closest to %s", "最接近 %s", c.state.Text())
}

func (c *telegramCheck) add(r *rule.Rule, message text.Text, related ...finding.Place) *finding.Finding {
	f := c.findings.Add(r, c.Delivered.Where, finding.Object{}, message)
	f.Related = related
	return f
}

func sentence(phrases ...text.Text) text.Text {
	return text.Format("%s.", "%s。", text.Clauses(phrases)).Capitalised()
}

func (x *lineIndex) unknownBalise(t telegram.Telegram) text.Text {
	message := text.Format("The line has no balise with NID_L %d and NID_BG %d.", "线路数据中没有 NID_L 为 %d、NID_BG 为 %d 的应答器。", t.Line, t.Balise)
	if t.Line != x.line.ID {
		message = message.Then(text.Format("The line's own id is %d.", "本线的线路编号为 %d。", x.line.ID))
	}
	return message
}

func (c *telegramCheck) wrongAddress() {
	balise := c.state.Balise
	var phrases []text.Text
	key := "line"
	if c.says.Line != balise.LineID {
		phrases = append(phrases, foundExpected("NID_L", numberText(c.says.Line), numberText(balise.LineID)))
	}
	if c.says.Balise != balise.ID {
		phrases, key = append(phrases, foundExpected("NID_BG", numberText(c.says.Balise), numberText(balise.ID))), "id"
	}
	message := sentence(append(phrases, differences(c.says.Common, c.state.common, c.lineIndex.switches)...)...)
	if !c.labelled {
		message = message.Then(text.New("As addressed the telegram is unknown to the line; its content is that of this state, which has no other telegram.",
			"按其帧标志，线路数据中没有这条报文；其内容与该状态相符，而该状态没有其他报文。"))
	}
	broken, balises := rule.TelegramBalise, c.lineIndex.line.Balises
	if i := slices.IndexFunc(balises, func(b *schema.Balise) bool { return addressOf(b) == c.address() }); i >= 0 && c.labelled {
		broken, message = rule.TelegramLabel, text.Format("The row holds a telegram of %s.", "该行实际存放的是 %s 的报文。", balises[i].Name).Then(message)
	}
	warning := danger(c.says.Common, c.state.common)
	c.add(broken, message.Then(warning), c.cell(key)).Dangerous = !warning.IsZero()
}

// cell is where the line gives a value that a balise's row may override.
func (c *telegramCheck) cell(key string) finding.Place {
	switch balise, line := c.state.Balise, c.lineIndex.line; {
	case balise.Has(key):
		return balise.At(key)
	case key == "line":
		return line.At("id")
	case key == "q_dir":
		return line.Profile.At(key)
	default:
		return line.At(key)
	}
}

// checkAuthority gives one finding for all of packet 203, for one slip often changes several of its fields.
func (c *telegramCheck) checkAuthority() {
	if c.exact {
		return
	}
	phrases := differences(c.says.Common, c.state.common, c.lineIndex.switches)
	if len(phrases) == 0 {
		if c.eitherDefault() {
			return // only its M_MCOUNT is wrong, which is a fault of form
		}
		phrases = []text.Text{text.New("the interlocking table does not allow the run that this telegram describes", "联锁表不允许该报文所描述的走行")}
	}
	warning := danger(c.says.Common, c.state.common)
	message := sentence(phrases...).Then(warning).Then(c.whereabouts())

	f := c.sameSlip()
	switch {
	case f != nil && f.Rule == rule.TelegramDefault && c.kind == c.state.Kind:
		f.Message = f.Message.Then(warning) // it has given the fields already
	case f != nil:
		f.Message = f.Message.Then(message)
	case c.surplus():
		f = c.add(rule.TelegramSurplus, text.New("The telegram is surplus: it fits no state, and this one has its own.",
			"该报文多余：它不对应任何状态，而此状态已有正确的报文。").Then(message))
	default:
		f = c.add(rule.TelegramAuthority, message)
		if other := c.matching.fitting(c.received); other != nil {
			f.Rule, f.Message = rule.TelegramLabel, text.Format("The row holds the telegram of %s.", "该行实际存放的是：%s。", other.Text()).Then(message)
		}
	}
	f.Dangerous, f.Related = !warning.IsZero(), c.lineIndex.cells(c.state)
}

// sameSlip returns a finding on the form that comes of the same wrong bits in packet 203, or nil.
func (c *telegramCheck) sameSlip() *finding.Finding {
	for i := range c.findings {
		switch f := &c.findings[i]; f.Rule {
		case rule.TelegramAspect, rule.TelegramDistance, rule.TelegramSwitchState, rule.TelegramDefault:
			return f
		case rule.TelegramCount, rule.TelegramPackets:
			if c.kind != c.state.Kind {
				return f
			}
		}
	}
	return nil
}

// whereabouts tells where the train ends up, when that is not where it should.
func (c *telegramCheck) whereabouts() text.Text {
	if c.run == nil || c.state.authority == nil {
		return text.Text{}
	}
	allowed := c.state.authority.PlaceAt(c.state.authority.End)
	if c.run.Halted.IsZero() && c.run.PlaceAt(c.run.Stands) == allowed {
		return text.Text{}
	}
	return c.run.Outcome().Then(text.Format("The table ends it at %s.", "联锁表规定的终点在 %s。", layout.PlaceText(allowed)))
}

// rows are those of the interlocking table that make up a state.
func (s *state) rows() []finding.Place {
	var cells []finding.Place
	for _, route := range [...]*schema.Route{s.Route, s.NextRoute} {
		if route != nil {
			cells = append(cells, route.At("name"))
		}
	}
	if s.Overlap != nil {
		cells = append(cells, s.Overlap.At("name"))
	}
	return cells
}

// cells are those of the line that decide a state's packet 203.
func (x *lineIndex) cells(s *state) []finding.Place {
	if s.authority == nil {
		return []finding.Place{s.Balise.At("kind")}
	}
	primary := s.Balise
	if primary.Kind == schema.Infill {
		primary = x.primary[primary.Signal]
	}
	return append(s.rows(), primary.AtPlace())
}

func (c *telegramCheck) checkEdition() {
	hasEdition := slices.ContainsFunc(c.Decoded.Fields, func(f telegram.Field) bool { return f.Packet == telegram.EditionPacket })
	if want := c.state.Balise.Edition; hasEdition && c.says.Edition != want {
		c.add(rule.TelegramEdition, sentence(foundExpected("M_EDITION", numberText(c.says.Edition), numberText(want))), c.cell("edition"))
	}
}

// packetsNotFacing returns the Q_DIR fields that have another legal value.
func (r *received) packetsNotFacing(dir telegram.QDir) []telegram.Field {
	var others []telegram.Field
	for _, f := range r.Decoded.Fields {
		if f.Name == "Q_DIR" && f.Value != uint32(dir) && f.Value <= uint32(telegram.QDirBoth) {
			others = append(others, f)
		}
	}
	return others
}

func (c *telegramCheck) checkQDir() {
	want := c.matching.qDir(c.matching.conventions.qDir)
	var phrases []text.Text
	for _, f := range c.packetsNotFacing(want) {
		phrases = append(phrases, text.Format("Q_DIR of packet %d is %s, expected %s", "%d 包的 Q_DIR 为%s，应为%s",
			f.Packet, telegram.QDir(f.Value).Text(), want.Text()))
	}
	if len(phrases) > 0 {
		c.add(rule.TelegramQDir, sentence(phrases...), c.cell("q_dir"))
	}
}

func (c *telegramCheck) checkCustom() {
	if !c.counted() || c.state.authority == nil {
		return // the form rules allow other kinds no custom packets
	}
	want, cells := c.matching.customPackets()
	found := slices.Clone(c.says.Custom)
	slices.SortFunc(found, compareCustom)
	if slices.CompareFunc(found, want, compareCustom) == 0 {
		return
	}
	if len(cells) == 0 {
		cells = append(cells, c.state.Balise.At("name"))
	}
	c.add(rule.TelegramCustom, text.Format("The custom packets are %s, expected %s.", "自定义包为 %s，应为 %s。", customText(found), customText(want)), cells...)
}

// customPackets returns those of the balise's red and proceed telegrams, sorted, and the cells that give them.
func (b *baliseData) customPackets() (packets []telegram.Custom, cells []finding.Place) {
	for _, row := range slices.Concat(b.custom[nil], b.custom[b.balise]) {
		data := row.Data[:min(len(row.Data), (row.Bits+7)/8)]
		packets = append(packets, telegram.Custom{City: row.Kind == schema.CityPacket, ID: row.ID, Data: data, Bits: row.Bits})
		cells = append(cells, row.At("data"))
	}
	slices.SortFunc(packets, compareCustom)
	return packets, cells
}

func compareCustom(a, b telegram.Custom) int {
	return cmp.Or(cmp.Compare(a.Packet(), b.Packet()), cmp.Compare(a.ID, b.ID), cmp.Compare(a.Bits, b.Bits), bytes.Compare(a.Data, b.Data))
}
