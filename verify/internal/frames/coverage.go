package frames

import (
	"slices"
	"strings"
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// progress is how a train has got on, by min_front.
type progress struct {
	front     *way
	along     schema.Cm
	at        time.Duration
	travelled schema.Cm
	broken    bool      // since the last sample of the replay
	underway  []onRoute // each with the index of the way that the front is on
}

// drive follows the train from its last place to a new one.
func (c *checker) drive(p *place) {
	const longestSilence, longestJump = time.Minute, 2000 * schema.Metre
	g := &c.train.progress
	under := p.path[:p.path.indexAt(p.minFront)+1]
	front := under.last()
	along := p.minFront - front.entry
	if p.speed == 0 {
		front.stoppedAt = true
	}
	silent := c.now-g.at > longestSilence
	switch i := slices.IndexFunc(under, func(s passage) bool { return s.way == g.front }); {
	case g.front == nil:
	case i >= 0:
		g.travelled += p.minFront - (under[i].entry + g.along)
		g.run(under[i:])
	case slices.ContainsFunc(p.path, func(s passage) bool { return s.way == g.front.back }): // it has changed ends
		g.underway = g.underway[:0]
	case front.next == g.front || front.reverse == g.front: // it has set back, or its envelope has widened
		g.travelled -= front.Length - along + g.along
		g.setBack()
	case !silent && c.leadsTo(passage{g.front, -g.along}, longestJump, func(w *way) bool { return w == under[0].way }):
		g.travelled += c.searched.last().entry - under[0].entry + p.minFront
		c.searched.markDriven()
		g.run(c.searched)
		g.run(under)
	default:
		g.underway, g.broken = g.underway[:0], true
	}
	if front.way != g.front {
		under.markDriven()
	}
	g.front, g.along, g.at, g.broken = front.way, along, c.now, g.broken || silent
}

func (p path) markDriven() {
	for i, s := range p {
		if s.driven = true; i == 0 {
			continue
		}
		before := p[i-1]
		facing, trailing := before.lieInto(s.way)
		before.facing.markDriven(facing)
		before.trailing.markDriven(trailing)
	}
}

func (p *points) markDriven(lie frame.Lie) {
	switch lie {
	case frame.Normal:
		p.drivenNormal = true
	case frame.Reverse:
		p.drivenReverse = true
	}
}

// run takes the front from the first passage of a path over the others.
func (g *progress) run(p path) {
	for _, s := range p[1:] {
		still := g.underway[:0]
		for _, r := range g.underway {
			if r.index++; r.index < len(r.ways) && r.ways[r.index] == s.way {
				still = append(still, r)
			}
		}
		for _, r := range s.routes {
			if r.index == 0 {
				still = append(still, r)
			}
		}
		for _, r := range still {
			r.driven = r.driven || r.index == len(r.ways)-1
		}
		g.underway = still
	}
}

func (g *progress) setBack() {
	g.underway = slices.DeleteFunc(g.underway, func(r onRoute) bool { return r.index == 0 })
	for i := range g.underway {
		g.underway[i].index--
	}
}

func (c *Covered) add(name string, exercised bool) {
	if exercised {
		c.Exercised = append(c.Exercised, name)
	} else {
		c.Never = append(c.Never, name)
	}
}

func (c *checker) coverage() *Coverage {
	none := Covered{Exercised: []string{}, Never: []string{}}
	all := &Coverage{none, none, none, none}
	for _, r := range c.routes {
		if r.Kind == schema.TrainRoute {
			all.Routes.add(r.Name, r.driven)
		}
	}
	for i := range c.sections {
		s := &c.sections[i]
		if all.Sections.add(s.Name, s.driven); s.platform != nil {
			all.Platforms.add(s.Name, s.stoppedAt)
		}
	}
	for _, s := range c.switches {
		all.Switches.add(s.Name+" "+string(schema.Normal), s.drivenNormal)
		all.Switches.add(s.Name+" "+string(schema.Reverse), s.drivenReverse)
	}
	return all
}

// Summary says what the files held, what they exercised, and what is left to drive.
func (r *Result) Summary() (lines []text.Text) {
	for _, file := range r.Files {
		lines = append(lines, file.Text())
	}
	if r.Coverage == nil {
		return lines
	}
	inChinese := strings.NewReplacer(" normal", " "+schema.Normal.Text().Zh, " reverse", " "+schema.Reverse.Text().Zh)
	list := func(names []string, arePositions bool) text.Text {
		listed := text.Names(names)
		if arePositions {
			listed.Zh = inChinese.Replace(listed.Zh)
		}
		return text.New(text.Printable(listed.En), text.Printable(listed.Zh))
	}
	add := func(kind text.Text, covered *Covered) {
		done, left := len(covered.Exercised), len(covered.Never)
		if done+left == 0 {
			return
		}
		line := text.Format("%s exercised: %d of %d", "已覆盖%s %d/%d", kind, done, done+left)
		if done > 0 && left > 0 {
			line = text.Format("%s (%s)", "%s（%s）", line, list(covered.Exercised, covered == &r.Coverage.Switches))
		}
		line = text.Format("%s.", "%s。", line)
		if left > 0 {
			line = line.Then(text.Format("Never: %s.", "未覆盖：%s。", list(covered.Never, covered == &r.Coverage.Switches)))
		}
		lines = append(lines, line)
	}
	add(text.New("Routes", "进路"), &r.Coverage.Routes)
	add(text.New("Sections", "轨道区段"), &r.Coverage.Sections)
	add(text.New("Switch positions", "道岔位置"), &r.Coverage.Switches)
	add(text.New("Platforms", "站台"), &r.Coverage.Platforms)
	return lines
}
