package linegen

import (
	"hash/fnv"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
)

// Layout is a small, irregular line with no map, for property tests. It has no errors, but may have warnings.
type Layout struct {
	seed        uint64
	rerolls     map[string]uint64 // the choices that edits have made afresh
	mirrored    bool
	shuffle     *uint64
	conventions Conventions
	drawable    bool
}

// Conventions are what some delivered lines do. Each leaves the rest of a layout as it is.
type Conventions struct {
	NoAnnouncedOverlap bool // profile.announced_overlap is false
	SomeBranches       bool // balises announce beyond only some of their routes
	ExtraPrimaries     bool // signals have a second primary balise
	Unwired            bool // there are switchable balises with no LEU
	InsideRoutes       bool // signals stand past their axle counters
}

// With is the same line under some conventions.
func (l Layout) With(c Conventions) Layout {
	l.conventions = c
	return l
}

// Random returns the layout that a seed stands for.
func Random(seed uint64) Layout { return Layout{seed: seed} }

// Shuffled is the same line with its rows and list entries in another order.
func (l Layout) Shuffled(seed uint64) Layout {
	l.shuffle = &seed
	return l
}

// Mirrored is the same line with up and down swapped, and offsets from the other end.
func (l Layout) Mirrored() Layout {
	l.mirrored = !l.mirrored
	return l
}

// Edited is the line after one valid edit, such as a moved signal, a longer section, another overlap,
// a balise added, or a new name. It also says which choice was made afresh, which may have come out as before.
func (l Layout) Edited(seed uint64) (edited Layout, choice string) {
	choices := l.generate().choices
	choice = choices[rand.New(rand.NewPCG(seed, l.seed)).IntN(len(choices))]
	rerolls := map[string]uint64{}
	maps.Copy(rerolls, l.rerolls)
	rerolls[choice] += seed | 1
	l.rerolls = rerolls
	return l, choice
}

// Drawable is a line like this one that a plan can state: the legs of each switch are in one detection section.
func (l Layout) Drawable() Layout {
	l.drawable = true
	return l
}

// Plan writes the Drawable line as a signalling plan, never mirrored. The seed chooses its tracks and their chainage.
func (l Layout) Plan(seed uint64) []byte {
	m, random := &l.Drawable().generate().model, rand.New(rand.NewPCG(seed, l.seed))
	return spelling{chainage: true, plan: drawPlan(m, random), shuffle: random}.write(m)
}

// JSON writes the line.
func (l Layout) JSON() []byte {
	s := spelling{mirrored: l.mirrored}
	if l.shuffle != nil {
		s.shuffle = rand.New(rand.NewPCG(*l.shuffle, 0))
	}
	return s.write(&l.generate().model)
}

// generator makes each choice with its own dice, so that making one afresh leaves the others as they were.
type generator struct {
	model
	layout  Layout
	choices []string
}

type dice struct{ *rand.Rand }

func (g *generator) dice(choice string) dice {
	g.choices = append(g.choices, choice)
	hash := fnv.New64a()
	hash.Write([]byte(choice))
	return dice{rand.New(rand.NewPCG(g.layout.seed+g.layout.rerolls[choice]<<32, hash.Sum64()))}
}

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

// distance is from low to high, both included.
func (d dice) distance(low, high cm) cm { return low + cm(d.Int64N(int64(high-low+1))) }

func oneOf[T any](d dice, list ...T) T { return list[d.IntN(len(list))] }

func (l Layout) generate() *generator {
	g := &generator{layout: l}
	shape := dice{rand.New(rand.NewPCG(l.seed, 0))}
	g.header = header{ID: uint16(1 + shape.IntN(1000)), Name: "Random " + strconv.FormatUint(l.seed, 10)}
	g.header.Edition = uint16(g.dice("edition").IntN(1 << 16))
	g.chooseProfile()
	g.growTrack(shape)
	g.groupDetections(shape)
	g.coupleSwitches(shape)
	g.placeBuffers()
	g.placeSignals()
	g.fillTable()
	g.placeBalises()
	g.choosePackets()
	g.applyConventions()
	return g
}

func (g *generator) newSection() *section {
	name := "T" + strconv.Itoa(len(g.sections)+1)
	d := g.dice("length of " + name)
	s := &section{label: label{Name: name}, id: 0x80000000 + uint32(len(g.sections)), detection: &label{Name: name}}
	s.length = d.distance(10*metre, oneOf(d, 40*metre, 400*metre))
	g.sections = append(g.sections, s)
	return s
}

// growTrack adds track at open ends, and sometimes joins two of them, which makes loops of every kind.
func (g *generator) growTrack(d dice) {
	const maxSwitches = 8
	first := g.newSection()
	open := []heading{{first, down}, {first, up}}
	take := func() heading {
		i := d.IntN(len(open))
		h := open[i]
		open = slices.Delete(open, i, i+1)
		return h
	}
	flips := oneOf(d, 0, 0, 25)
	// attach returns the near end of a new section, and leaves its far end open.
	attach := func(near way) heading {
		if d.chance(flips) {
			near = near.opposite()
		}
		end := heading{g.newSection(), near}
		open = append(open, end.turned())
		return end
	}
	for range 8 + d.IntN(16) {
		h := take()
		switch roll := d.IntN(100); {
		case roll < 6 && len(g.turnouts)+2 <= maxSwitches:
			// A passing loop: two ways between the same signals.
			a, b := heading{g.newSection(), h.way}, heading{g.newSection(), h.way}
			g.newTurnout([]heading{h, a.turned(), b.turned()})
			g.newTurnout([]heading{attach(h.way.opposite()), a, b})
		case roll < 40 && len(g.turnouts) < maxSwitches:
			ends := []heading{h, attach(h.way.opposite())}
			if roll < 23 {
				ends = append(ends, attach(h.way.opposite()))
			} else {
				ends = []heading{ends[1], h, attach(h.way)}
			}
			if d.chance(50) {
				ends[1], ends[2] = ends[2], ends[1]
			}
			g.newTurnout(ends)
		case roll < 60 && len(open) > 2:
			// Two sections in the link, so that no section meets another at both ends.
			other, a, b := take(), g.newSection(), g.newSection()
			connect(h, heading{a, h.way.opposite()})
			connect(heading{a, h.way}, heading{b, h.way.opposite()})
			connect(heading{b, h.way}, other)
		default:
			connect(h, attach(h.way.opposite()))
		}
	}
}

func (g *generator) newTurnout(ends []heading) {
	n := len(g.turnouts) + 1
	t := g.addTurnout(label{Name: "P" + strconv.Itoa(n)}, 0x0D070000+uint32(n), ends[0], ends[1], ends[2])
	if d := g.dice("telegram id of " + t.Name); d.chance(30) {
		t.telegramID = uint16(n*1000 + d.IntN(1000))
	}
}

// groupDetections puts neighbours into one detection section: at most switches, and at some plain joints.
func (g *generator) groupDetections(d dice) {
	unite := func(a, b *section) {
		kept, dropped := a.detection, b.detection
		kept.Name = "G" + a.Name
		for _, s := range g.sections {
			if s.detection == dropped {
				s.detection = kept
			}
		}
	}
	for _, s := range g.sections {
		for end, j := range s.joints {
			if j == nil || j.ends[0] != (heading{s, way(end)}) {
				continue
			}
			percent := 20
			if j.turnout != nil {
				percent = oneOf(d, 100, 100, 50, 0)
			}
			if j.turnout != nil && g.layout.drawable {
				unite(j.ends[1].section, j.ends[2].section)
			}
			for _, other := range j.ends[1:] {
				if d.chance(percent) {
					unite(s, other.section)
				}
			}
		}
	}
}

func (g *generator) coupleSwitches(d dice) {
	for i := 1; i < len(g.turnouts); i += 2 {
		if d.chance(30) {
			couple(g.turnouts[i-1], g.turnouts[i])
		}
	}
}

// placeBuffers ends most tracks with a buffer stop, and leaves a few in the middle of the layout.
func (g *generator) placeBuffers() {
	for i, s := range g.sections {
		d := g.dice("buffer stop on " + s.Name)
		h, percent := heading{s, way(d.IntN(2))}, 4
		if len(h.moves()) == 0 {
			percent = 70
		}
		if d.chance(percent) {
			g.addBuffer(label{Name: "CD" + s.Name}, uint32(1+i), h, d.distance(1, s.length-1))
		}
	}
}

// placeSignals puts signals only where their routes start at one place, and never on a switch tip.
func (g *generator) placeSignals() {
	for i, s := range g.sections {
		for _, governs := range []way{down, up} {
			h, name := heading{s, governs}, [...]string{up: "S", down: "X"}[governs]+strconv.Itoa(i+1)
			d := g.dice("signal " + name)
			if _, ok := h.toBoundary(); !ok || !d.chance(60) {
				continue
			}
			short, j := d.distance(1, s.length/2), s.joints[governs]
			if (j == nil || j.turnout == nil) && d.chance(30) {
				short = 0
			}
			sig := g.addSignal(label{Name: name}, uint32(1+2*i+int(governs)), h, short)
			// Where up and down flip, the section beyond would leave the direction open to two readings.
			sig.typedAhead = short == 0 && j != nil && h.moves()[0].way == governs && d.chance(50)
		}
	}
}
