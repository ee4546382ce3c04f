package verify

import (
	"cmp"
	"math/bits"
	"slices"

	"cbtcdata/codec/telegram"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/parallel"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// conventions are the keys of the profile on which a telegram can be wrong.
// Another, m_mcount, leads only to warnings.
type conventions struct {
	qDir                  schema.QDir
	redThroughOverlap     bool
	overlapBitOfAuthority bool
	announcedOverlap      bool
	infillOverlap         bool
	switchesFromRoute     bool
}

func conventionsOf(p *schema.Profile) conventions {
	return conventions{p.QDir, p.RedThroughOverlap, p.OverlapBitOfAuthority, p.AnnouncedOverlap, p.InfillOverlap, p.SwitchesFromRoute}
}

// firstListed is the distance from which switches appear in the switch list.
func (c conventions) firstListed(o *layout.Origin) schema.Cm {
	if c.switchesFromRoute {
		return o.RouteStart
	}
	return 0
}

// twoWayKey is a key of the profile that has two values and shapes packet 203.
type twoWayKey struct {
	name, off, on string
	value         *bool
}

func (c *conventions) twoWayKeys() [5]twoWayKey {
	return [...]twoWayKey{
		{"red_distance", "route_end", "overlap_end", &c.redThroughOverlap},
		{"announced_overlap_bit", "route", "authority", &c.overlapBitOfAuthority},
		{"announced_overlap", "false", "true", &c.announcedOverlap},
		{"infill_overlap", "false", "true", &c.infillOverlap},
		{"switches_from", "balise", "route", &c.switchesFromRoute},
	}
}

// flipped changes the i-th two-way key for each bit i of the mask.
func (c conventions) flipped(mask uint) conventions {
	for i, key := range c.twoWayKeys() {
		*key.value = *key.value != (mask>>i&1 == 1)
	}
	return c
}

// flips lists the masks for flipped, the smallest changes first.
func flips() []uint {
	var masks []uint
	for mask := uint(1); mask < 1<<len(new(conventions).twoWayKeys()); mask++ {
		masks = append(masks, mask)
	}
	slices.SortStableFunc(masks, func(a, b uint) int { return bits.OnesCount(a) - bits.OnesCount(b) })
	return masks
}

// misfits counts the balise's different telegrams that fit no state. An
// incomplete balise counts one more, however much it lacks: conventions are
// not better merely for asking less.
func (m *matching) misfits(opts Options) int {
	n := 0
	for _, v := range m.matches {
		if !v.exact && v.legible() && v.sameAs == nil {
			n++
		}
	}
	if !opts.Partial && slices.ContainsFunc(m.states, func(d state) bool { return !d.hasRight }) {
		n++
	}
	return n
}

// bestConventions returns those that the delivery fits best. A key changes
// only if that mends more than it breaks.
func bestConventions(stated conventions, matchings []*matching, opts Options) conventions {
	var misfitting, sound []*baliseData
	least := 0
	for _, m := range matchings {
		if m.origin == nil || len(m.telegrams) == 0 {
			continue
		}
		if n := m.misfits(opts); n > 0 {
			misfitting, least = append(misfitting, m.baliseData), least+n
		} else {
			sound = append(sound, m.baliseData)
		}
	}
	best := stated
	for _, mask := range flips() {
		if least == 0 {
			break
		}
		other := stated.flipped(mask)
		n := misfitsUnder(other, misfitting, opts)
		if n < least {
			n += misfitsUnder(other, sound, opts)
		}
		if n < least {
			best, least = other, n
		}
	}
	best.qDir = commonestQDir(stated.qDir, matchings)
	return best
}

func misfitsUnder(c conventions, balises []*baliseData, opts Options) int {
	counts := make([]int, len(balises))
	parallel.For(len(balises), func(i int) { counts[i] = balises[i].match(c).misfits(opts) })
	total := 0
	for _, n := range counts {
		total += n
	}
	return total
}

var qDirs = [...]schema.QDir{
	telegram.QDirReverse: schema.QDirReverse,
	telegram.QDirNominal: schema.QDirNominal,
	telegram.QDirBoth:    schema.QDirBoth,
}

// qDir is the balise's Q_DIR under a value of the profile.
func (b *baliseData) qDir(profile schema.QDir) telegram.QDir {
	return telegram.QDir(slices.Index(qDirs[:], cmp.Or(b.balise.QDir, profile)))
}

// commonestQDir is the Q_DIR of most telegrams from balises that leave it to the profile.
func commonestQDir(stated schema.QDir, matchings []*matching) schema.QDir {
	var votes [len(qDirs)]int
	for _, m := range matchings {
		for _, r := range m.telegrams {
			dir := r.says.QDir
			if m.balise.QDir == "" && r.legible() && r.sameAs == nil && dir <= telegram.QDirBoth && len(r.packetsNotFacing(dir)) == 0 {
				votes[dir]++
			}
		}
	}
	winner := slices.Index(votes[:], slices.Max(votes[:]))
	if i := slices.Index(qDirs[:], stated); i >= 0 && votes[i] == votes[winner] {
		return stated
	}
	return qDirs[winner]
}

// conventionFinding stands in for the findings that other conventions would make vanish.
func conventionFinding(line *schema.Line, stated, fitting conventions, vanished int, dangerous bool) finding.Finding {
	var values []text.Text
	var cells []finding.Place
	change := func(key, from, to string) {
		if from != to {
			values = append(values, text.Format("%s: %s (the line has %s)", "%s: %s（线路数据中为 %s）", key, to, from))
			cells = append(cells, line.Profile.At(key))
		}
	}
	change("q_dir", string(stated.qDir), string(fitting.qDir))
	theirs := fitting.twoWayKeys()
	for i, key := range stated.twoWayKeys() {
		change(key.name, key.word(), theirs[i].word())
	}
	message := text.Format(
		"The telegrams follow other conventions than the line states. With these values in the profile, %d of the mismatches would vanish: %s. "+
			"State the values if the project has agreed on them; otherwise have the telegrams made again.",
		"报文采用的工程约定与线路数据不同。工程约定改为以下取值后，即可消除 %d 处不一致：%s。若工程已确认采用这些取值，请写入工程约定表；否则应重新生成报文。",
		vanished, text.Clauses(values))
	if dangerous {
		message = message.Then(text.New("As the line stands, some are on the dangerous side: longer or more permissive than allowed.",
			"按现有线路数据，其中部分报文导向危险侧：授权比允许的更长或更宽松。"))
	}
	return finding.Finding{Rule: rule.TelegramConvention, Where: cells[0], Related: slices.Compact(cells)[1:], Message: message, Dangerous: dangerous}
}

func (k twoWayKey) word() string {
	if *k.value {
		return k.on
	}
	return k.off
}
