package onboard

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// steepest bounds the slope of track for which a line with no map gives no gradient. It has no source.
const steepest = 60 * schema.One

// height is in nanometres, so that a gradient to 0.01 ‰ over whole centimetres is exact, with room for any line.
type height int64

const heightPerCm height = 10_000_000

func riseOver(length schema.Cm, permille schema.Millionths) height {
	return height(length) * height(permille) / 100
}

func (h height) cm() schema.Cm { return schema.Cm((h + heightPerCm/2) / heightPerCm) }

func abs[T ~int64](v T) T { return max(v, -v) }

// checkHeights adds up the gradients round the layout's loops. They need no map.
func (c *checker) checkHeights() {
	if len(c.line.Gradients) == 0 {
		return
	}
	if c.line.Profile.Broken() || c.line.Incomplete("gradients") {
		c.skip(rule.HeightMisclosure)
		return
	}
	limit := height(c.line.Profile.MaxHeightMisclosure) * heightPerCm
	layout := newLevelling(c.levelledSections(), c.graph)
	loops := layout.shortLoops()
	if !slices.ContainsFunc(loops, func(l *loop) bool { return l.fails(limit) }) {
		loops = append(loops, layout.worstLongLoop(limit)...)
	}
	s := newSuspects(loops, limit)
	for _, l := range s.failing() {
		if !l.fails(limit) || l.explained {
			continue
		}
		ranked := s.rank(l)
		c.reportMisclosure(l, ranked)
		s.settle(ranked[0])
	}
}

// levelledSections leaves out a section whose gradients have an error of their own, or overlap.
func (c *checker) levelledSections() []*levelled {
	var all []*levelled
	for _, s := range c.sections {
		l, usable := &levelled{sectionContents: s}, !c.graph.Doubtful(s.Section)
		var covered schema.Cm
		for span, g := range withGaps(s.Section, s.gradients, gradientPart) {
			if g == nil {
				l.leeway += riseOver(span.To-span.From, steepest)
				usable = usable && !c.line.HasMap
			} else {
				l.rise += riseOver(span.To-span.From, g.Permille)
				usable = usable && span.From >= covered && !c.failed[cell{g.Row, "permille"}]
			}
			covered = span.To
		}
		if usable {
			all = append(all, l)
		}
	}
	return all
}

const rowsNamed = 3

func (c *checker) reportMisclosure(l *loop, ranked []suspect) {
	first := ranked[0]
	by := text.Same(abs(l.misclosure).cm().String())
	if l.leeway > 0 {
		by = text.Format("at least %s", "至少 %s", (abs(l.misclosure) - l.leeway).cm())
	}
	message := text.Format(
		"Heights do not close: the two ways round the loop over %s differ by %s, more than %s.",
		"高程不闭合：经 %s 的闭合环，两条径路的高差相差 %s，超过 %s。", l.outline(), by, c.line.Profile.MaxHeightMisclosure)
	message = message.Then(text.Format("The likeliest row is %s.", "最可疑的坡段是 %s。", first.describe()))
	if first.slip {
		message = message.Then(text.Format("With %s ‰ the loop would close.", "若为 %s‰ 则可闭合。", first.mended))
	}
	var others []text.Text
	var related []finding.Place
	for _, other := range ranked[1:min(len(ranked), rowsNamed)] {
		others, related = append(others, other.describe()), append(related, other.At("permille"))
	}
	if len(others) > 0 {
		message = message.Then(text.Format("Next come %s.", "其次是 %s。", text.Join(others)))
	}
	c.add(rule.HeightMisclosure, first.At("permille"), first.Section.Object(), message.Then(text.New(
		"Check them against the longitudinal section before changing any: a gradient is positive when it climbs going up.",
		"修改前请对照线路纵断面图核对；沿上行方向上坡为正。")), related...)
}

// outline names a few sections, evenly spread round the loop.
func (l *loop) outline() text.Text {
	const most = 4
	var names []string
	for i := range min(most, len(l.passes)) {
		names = append(names, l.passes[i*len(l.passes)/min(most, len(l.passes))].Name)
	}
	return text.Names(names)
}

func (s suspect) describe() text.Text {
	return text.Format("%s ‰ on %s", "%[2]s 上的 %[1]s‰", s.Permille, s.Section.Name)
}

// share is how far a loop runs up one row of gradients, less how far it runs down it.
type share struct {
	*schema.Gradient // the row's first part in the loop
	loop             *loop
	index            int // among the shares of the row
	run              schema.Cm
}

// suspects finds the row that best explains a loop that fails, from the other loops that the row is in.
type suspects struct {
	limit  height
	loops  []*loop
	ofLoop map[*loop][]*share
	ofRow  map[schema.Row][]*share
}

func newSuspects(loops []*loop, limit height) *suspects {
	s := &suspects{limit: limit, loops: loops, ofLoop: map[*loop][]*share{}, ofRow: map[schema.Row][]*share{}}
	if len(s.failing()) == 0 {
		return s
	}
	for _, l := range loops {
		for _, p := range l.passes {
			for _, g := range p.gradients {
				shares := s.ofRow[g.Row]
				if len(shares) == 0 || shares[len(shares)-1].loop != l {
					shares = append(shares, &share{Gradient: g, loop: l, index: len(shares)})
					s.ofRow[g.Row], s.ofLoop[l] = shares, append(s.ofLoop[l], shares[len(shares)-1])
				}
				shares[len(shares)-1].run += schema.Cm(p.sign) * (g.To - g.From)
			}
		}
	}
	return s
}

// failing returns the loops that fail, the worst first.
func (s *suspects) failing() []*loop {
	loops := slices.DeleteFunc(slices.Clone(s.loops), func(l *loop) bool { return !l.fails(s.limit) })
	slices.SortStableFunc(loops, func(a, b *loop) int { return cmp.Compare(abs(b.misclosure), abs(a.misclosure)) })
	return loops
}

// suspect is a row, supposed to be the one that is wrong.
type suspect struct {
	*share
	mended   schema.Millionths // the value that would close the loop
	slip     bool              // that value is one that people mistype as the row's
	residual height            // what the loop would still be out by
	closes   int               // how many loops it would close, less those that it would open
}

// rank orders the rows of a loop that fails, the likeliest first.
func (s *suspects) rank(l *loop) []suspect {
	values := recordsOf(s.ofLoop[l], func(row *share) schema.Millionths { return row.Permille })
	slices.Sort(values)
	ranked := recordsOf(s.ofLoop[l], func(row *share) suspect { return s.suppose(row, values) })
	last := func(condition bool) int {
		if condition {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(ranked, func(a, b suspect) int {
		return cmp.Or(
			cmp.Compare(last(a.run == 0 || abs(a.mended) > steepest), last(b.run == 0 || abs(b.mended) > steepest)),
			cmp.Compare(b.closes, a.closes),
			cmp.Compare(last(!a.slip), last(!b.slip)),
			cmp.Compare(a.residual.cm(), b.residual.cm()),
			cmp.Compare(abs(a.mended)-abs(a.Permille), abs(b.mended)-abs(b.Permille)), // of two that fit, the steeper is wrong
		)
	})
	return ranked
}

// suppose works out what a row would have to be. values are those of the loop's rows, in order.
func (s *suspects) suppose(row *share, values []schema.Millionths) suspect {
	l, typed := row.loop, row.Permille
	if row.run == 0 {
		return suspect{share: row, mended: typed}
	}
	exact := typed - schema.Millionths(l.misclosure/height(row.run))*100
	found := suspect{share: row, mended: exact}

	// The slips are the sign, the decimal point, and a value that differs from the other track's.
	above, _ := slices.BinarySearch(values, exact)
	slips := []schema.Millionths{-typed, typed / 10, typed * 10, typed / 100, values[max(above-1, 0)], values[min(above, len(values)-1)]}
	nearest := slices.MinFunc(slips, func(a, b schema.Millionths) int { return cmp.Compare(abs(a-exact), abs(b-exact)) })
	if residual := abs(l.misclosure + riseOver(row.run, nearest-typed)); residual <= l.leeway+min(s.limit, abs(l.misclosure)/5) {
		found.mended, found.slip, found.residual = nearest, true, residual
	}

	// Only the nearest loops are asked, so that a row as long as the line does not cost its length for each finding.
	const reach = 32
	shares := s.ofRow[row.Row]
	for _, other := range shares[max(row.index-reach, 0):min(row.index+reach, len(shares))] {
		after := *other.loop
		after.misclosure += riseOver(other.run, found.mended-typed)
		if other.loop.fails(s.limit) {
			found.closes++
		}
		if after.fails(s.limit) {
			found.closes--
		}
	}
	return found
}

// settle marks every loop that the named row's error may account for, so that one slip gives one finding.
func (s *suspects) settle(named suspect) {
	for _, other := range s.ofRow[named.Row] {
		other.loop.explained = true
	}
}
