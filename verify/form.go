package verify

import (
	"hash/maphash"
	"math/bits"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/parallel"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// Form applies the rules that need no line: those of the air gap, and those on
// a telegram's form. It starts from the shaped bits when there are any, and
// falls back on the user bits only if those are too damaged to read. The bool
// is false, and the Decoded empty, when there are no usable bits.
func Form(d Delivered) (telegram.Decoded, bool, finding.List) {
	r := received{Reading: &Reading{Delivered: d}}
	r.read()
	r.listFields()
	return r.Decoded, r.Usable, r.form
}

// KindOf tells from a telegram's content in which circumstance it is sent.
func KindOf(t telegram.Telegram) schema.TelegramKind {
	switch c := t.Common; {
	case c == nil:
		return schema.FixedTelegram
	case c.LEUBalise:
		return schema.BaliseDefault
	case c.CILEU:
		return schema.LEUDefault
	case c.Aspect == telegram.Red:
		return schema.Red
	}
	return schema.Proceed
}

// received is one delivered telegram while it is being judged.
type received struct {
	*Reading
	index int // in the delivery
	slot  int // among its balise's telegrams
	form  finding.List
	// says is the telegram's content. From damaged bits it is a guess, good only
	// for telling which state should not be reported as missing too.
	says   telegram.Telegram
	kind   schema.TelegramKind
	run    *layout.Run // nil when there is no authority to drive
	sameAs *received   // an earlier telegram of the same balise, with the same bits and label

	wrongLabel *wrongLabel
	wrongRow   bool // its row of an LEU table is at fault
}

// legible reports whether the whole telegram could be read, so that its meaning can be judged.
func (r *received) legible() bool { return r.Usable && r.Decoded.Complete }

func (r *received) counted() bool { return r.kind == schema.Red || r.kind == schema.Proceed }

func (r *received) fault(broken *rule.Rule, message text.Text) {
	r.form.Add(broken, r.Delivered.Where, finding.Object{}, message)
}

// deliveredBits is all that reading a telegram depends on.
type deliveredBits struct {
	user               airgap.User
	shaped             airgap.Shaped
	hasUser, hasShaped bool
}

func bitsOf(d Delivered) (b deliveredBits) {
	if b.hasUser = d.User != nil; b.hasUser {
		b.user = *d.User
	}
	if b.hasShaped = d.Shaped != nil; b.hasShaped {
		b.shaped = *d.Shaped
	}
	return b
}

// readAll reads the bits of each telegram. Those of a repeat are read once, for a delivery often holds each several times.
func readAll(delivered []Delivered) ([]Reading, []received) {
	readings, telegrams := make([]Reading, len(delivered)), make([]received, len(delivered))
	seed := maphash.MakeSeed()
	seen, firsts := make(map[uint64]int, len(delivered)), make([]int, len(delivered))
	for i, d := range delivered {
		readings[i].Delivered, telegrams[i] = d, received{Reading: &readings[i], index: i}
		key := maphash.Comparable(seed, bitsOf(d))
		if first, repeat := seen[key]; repeat && bitsOf(delivered[first]) == bitsOf(d) {
			firsts[i] = first
		} else {
			firsts[i], seen[key] = i, i
		}
	}
	parallel.For(len(telegrams), func(i int) {
		if firsts[i] == i {
			telegrams[i].read()
		}
	})
	for i, first := range firsts {
		if first != i {
			telegrams[i].repeat(&telegrams[first])
		}
	}
	return readings, telegrams
}

func (r *received) repeat(first *received) {
	r.Usable, r.User, r.Decoded, r.says, r.kind = first.Usable, first.User, first.Decoded, first.says, first.kind
	for _, f := range first.form {
		r.fault(f.Rule, f.Message)
	}
}

func (r *received) read() {
	user := r.unshape()
	decoded := telegram.Outline(user)
	r.says, r.kind = decoded.Telegram, KindOf(decoded.Telegram)
	if !r.Usable {
		return
	}
	r.User, r.Decoded = user, decoded
	for _, fault := range decoded.Faults {
		r.fault(structureRules[fault.Kind], fault.Message)
	}
	if decoded.Complete {
		r.checkKind()
	}
}

// listFields completes what read has only outlined.
func (r *Reading) listFields() {
	if r.Usable {
		r.Decoded = telegram.Decode(r.User)
	}
}

var structureRules = [...]*rule.Rule{
	telegram.BadHeader:      rule.TelegramHeader,
	telegram.BadPacket:      rule.TelegramPackets,
	telegram.BadLength:      rule.TelegramLength,
	telegram.BadFill:        rule.TelegramFill,
	telegram.SpareQDir:      rule.TelegramSpareQDir,
	telegram.BadSwitchState: rule.TelegramSwitchState,
}

// unshape returns the best user bits there are, and sets Usable if they can be trusted.
func (r *received) unshape() airgap.User {
	beside := r.Delivered.User
	var user airgap.User
	if r.Delivered.Shaped != nil {
		var faults []airgap.Fault
		user, faults = airgap.Unshape(*r.Delivered.Shaped)
		r.Usable = airgap.Readable(faults)
		if len(faults) > 0 {
			r.fault(rule.AirGap, airGapMessage(faults))
		}
	} else if beside == nil {
		r.fault(rule.AirGap, text.New("There are neither user bits nor shaped bits.", "既没有用户报文，也没有空口报文。"))
	}
	switch {
	case beside == nil:
	case !r.Usable:
		user, r.Usable = *beside, true
	case *beside != user:
		r.fault(rule.ShapedUser, disagreement(user, *beside))
	}
	return user
}

func airGapMessage(faults []airgap.Fault) text.Text {
	phrases := make([]text.Text, len(faults))
	for i, fault := range faults {
		phrases[i] = fault.Message
	}
	return text.Format("The shaped bits are not valid: %s.", "空口报文无效：%s。", text.Clauses(phrases))
}

func disagreement(unshaped, beside airgap.User) text.Text {
	i := 0
	for unshaped[i] == beside[i] {
		i++
	}
	bit := 8*i + bits.LeadingZeros8(unshaped[i]^beside[i])
	field := telegram.Fill
	for _, f := range telegram.Decode(unshaped).Fields {
		if f.First <= bit {
			field = f.Name
		}
	}
	return text.Format("The shaped bits do not carry the user bits beside them: they first differ at bit %d, in %s.",
		"空口报文解码后与同一行的用户报文不一致，第一处不同在第 %d 位（%s）。", bit, field)
}

// checkKind applies what depends on the kind of telegram. If the content does
// not suit the kind, the kind is in doubt, and no more is concluded from it.
func (r *received) checkKind() {
	t := &r.says
	switch {
	case r.counted():
		r.checkValues(t.Common)
	case t.Common != nil && r.checkDefault(t.Common):
		return
	case len(t.Custom) > 0:
		r.fault(rule.TelegramPackets, text.Format("A telegram of kind %s must not have packet %d.", "%s不应包含 %d 包。", r.kind.Text(), t.Custom[0].Packet()))
		return
	}
	if want := legalCount(r.kind, t.MCount); !want.IsZero() {
		r.fault(rule.TelegramCount, text.Format("M_MCOUNT is %d, expected %s in a telegram of kind %s.", "M_MCOUNT 为 %[1]d，%[3]s中应为 %[2]s。",
			t.MCount, want, r.kind.Text()))
	} else if t.Common != nil && t.Common.LEUBalise && t.Common.CILEU {
		r.fault(rule.TelegramBothFlags, text.New("C_CI_LEU is 1 in a balise default, expected 0. A train ignores it there.",
			"应答器默认报文的 C_CI_LEU 为 1，应为 0；列车此时不采用该位。"))
	}
}

// legalCount says what M_MCOUNT should be, or nothing if it is legal (table 1, note a).
func legalCount(kind schema.TelegramKind, count uint8) text.Text {
	var want uint8
	switch kind {
	case schema.FixedTelegram:
		want = telegram.MCountFixed
	case schema.BaliseDefault:
		want = telegram.MCountBaliseDefault
	case schema.LEUDefault:
		want = telegram.MCountLEUDefault
	default:
		if count == telegram.MCountFixed || (count > telegram.MCountLEUDefault && count < telegram.MCountBaliseDefault) {
			return text.Text{}
		}
		return text.New("1 to 251, or 255,", "1～251 或 255")
	}
	if count == want {
		return text.Text{}
	}
	return text.Format("%d", "%d", want)
}

// checkDefault reports whether a default telegram has more in it than its flag.
func (r *received) checkDefault(c *telegram.Common) bool {
	bare := &telegram.Common{Aspect: telegram.Red, CILEU: c.CILEU, LEUBalise: c.LEUBalise}
	if sameCommon(c, bare) {
		return false
	}
	flag := "C_CI_LEU"
	if c.LEUBalise {
		flag = "C_LEU_BALISE"
	}
	r.fault(rule.TelegramDefault, text.Format("%s is 1, which marks a default telegram, but %s.", "%s 为 1，表示默认报文，但 %s。",
		flag, text.Clauses(differences(c, bare, nil))))
	return true
}

func (r *received) checkValues(c *telegram.Common) {
	if !c.Aspect.Valid() {
		r.fault(rule.TelegramAspect, impossibleAspect("Q_SIGNAL_ASPECT", c.Aspect))
	}
	switch {
	case c.AspectPre == telegram.NoAspect:
	case c.Aspect == telegram.Red:
		r.fault(rule.TelegramAspect, text.Format("Q_SIGNAL_ASPECT_PRE is %s, but must be 0 while the signal is at red.",
			"Q_SIGNAL_ASPECT_PRE 为 %s，而红灯时应为 0。", aspectText(c.AspectPre)))
	case !c.AspectPre.Valid():
		r.fault(rule.TelegramAspect, impossibleAspect("Q_SIGNAL_ASPECT_PRE", c.AspectPre))
	}
	if c.Distance > telegram.MaxDistance {
		r.fault(rule.TelegramDistance, text.Format("D_DIS is %s, which is over 160 km.", "D_DIS 为 %s，超过 160 km。", distanceText(c.Distance)))
	} else if c.OverlapDistance > c.Distance {
		r.fault(rule.TelegramDistance, text.Format("D_DIS_OVERLAP is %s, beyond the end of authority at D_DIS %s.",
			"D_DIS_OVERLAP 为 %s，超出了 D_DIS %s所示的移动授权终点。", distanceText(c.OverlapDistance), distanceText(c.Distance)))
	}
}

func impossibleAspect(field string, a telegram.Aspect) text.Text {
	if a.Reserved() {
		return text.Format("%s is %d, with a reserved bit set.", "%s 为 %d，预留位不为 0。", field, uint32(a))
	}
	return text.Format("%s is %d, which is no aspect of the standard.", "%s 为 %d，不是标准规定的信号显示。", field, uint32(a))
}
