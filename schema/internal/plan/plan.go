// Package plan cuts a signalling plan into track sections. It takes the tracks, tips and counters of a
// document, and leaves in their place the rows of sections that a user could have typed. Each of those
// knows the plan's cells that it came from, so that findings point there.
package plan

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/chainage"
	"cbtcdata/schema/internal/form"
)

// Plan is a plan that has been cut.
type Plan struct {
	Tracks    []*Track // by area and name; those that could be measured
	Chainage  *chainage.Tracks
	Unsure    bool // it has an error, so the names of sections and detection sections may not be those meant
	HighestID int64

	faults  *form.Faults
	byChain map[*chainage.Track]*Track
	blind   bool // a tip or a counter is lost, and may belong on any track
}

// End is one end of a track or a section, and the direction that leads to it.
type End uint8

// The ends.
const (
	Down End = iota
	Up
)

func (e End) opposite() End { return 1 - e }

// String is the end's key, and its value in a direction column.
func (e End) String() string { return [...]string{"down", "up"}[e] }

// Text names the end's direction.
func (e End) Text() text.Text { return text.New(e.String(), [...]string{"下行", "上行"}[e]) }

// ChainageKey is the key of a track's chainage at this end.
func (e End) ChainageKey() string { return [...]string{"start", "end"}[e] }

func endOf(direction string) End {
	if direction == "up" {
		return Up
	}
	return Down
}

// Track is one row of tracks.
type Track struct {
	*chainage.Track
	Row      *form.Row
	Next     [2]*Track  // by end: the track that carries on
	Sections []*Section // going up
	Counters []*form.Row
	Tips     []*Tip
	Marks    []Mark
	Beyond   [2][]finding.Place // by end: the cells whose chainage lies past it

	ends   [2]chainage.Position
	span   int64    // along its chainage
	length int64    // true
	points []*point // going up, both ends included
	byRun  map[int64]*point
	unsure bool // a tip or a counter on it is lost
}

// Tip is a switch as the plan gives it.
type Tip struct {
	Row            *form.Row
	Post           form.Post
	Facing         End
	Branch         *Track
	BranchEnd      End
	NormalToBranch bool

	at *point
}

// Mark is a row of detection_sections, and the section that its point is in.
type Mark struct {
	Row     *form.Row
	Section *Section
}

// Section is a stretch of one track between two points where it is cut.
type Section struct {
	Row *form.Row // of sections

	track      *Track
	points     [2]*point // by end
	piece      *piece
	marks      []*form.Row
	area, name string
	crosses    []*Section
}

// point is where a track is cut or ends.
type point struct {
	track *Track
	run   int64 // along the chainage, from the track's down end
	post  form.Post
	row   *form.Row // with key, the cell that gives it
	key   string
	sides [2]*Section // the track's own sections on each side
	joint *joint
}

// joint is one place of the layout. Two tracks that meet have a point each, and share the joint.
type joint struct {
	ends    []sectionEnd // one where the track ends, or two; at a tip, the toe and then the legs
	tip     *Tip
	counter *form.Row
}

type sectionEnd struct {
	section *Section
	end     End
}

// Cut adds the sections to a plan's document, completes its switches, and takes the plan's own tables and columns out.
func Cut(faults *form.Faults) *Plan {
	p := &Plan{faults: faults, Chainage: chainage.NewTracks(faults), byChain: map[*chainage.Track]*Track{}}
	p.blind = p.sheet(form.AxleCounters).Damaged || p.sheet(form.Switches).Damaged
	p.Unsure = p.blind || p.sheet(form.DetectionSections).Damaged
	p.readTracks()
	counters, tips := p.readCounters(), p.readTips()
	for _, t := range p.Tracks {
		p.slice(t)
	}
	p.joinTracks()
	p.joinBranches(tips)
	p.placeCounters(counters)
	p.name(p.enclose())
	p.writeSections()
	p.writeSwitches(tips)
	faults.Document.Settle(form.SectionLayout)
	return p
}

func (p *Plan) sheet(table *form.Table) *form.Sheet { return p.faults.Document.Sheet(table) }

// rows returns a table's rows with their required values checked, in an order that does not depend on the file's.
func (p *Plan) rows(table *form.Table) []*form.Row {
	rows := slices.Clone(p.sheet(table).Rows)
	for _, row := range rows {
		p.faults.RequireAll(row)
	}
	slices.SortStableFunc(rows, form.CompareRows)
	return rows
}

// doubt notes that the layout of some tracks is not as it was meant. nil stands for a track that is not known.
func (p *Plan) doubt(tracks ...*Track) {
	p.Unsure = true
	for _, t := range tracks {
		if t == nil {
			p.blind = true
		} else {
			t.unsure = true
		}
	}
}

// rowsByName refuses each row that repeats an earlier one's name. It also reports whether every row has a name of its own.
func (p *Plan) rowsByName(table *form.Table) (byName map[string]*form.Row, all bool) {
	sheet := p.sheet(table)
	byName = map[string]*form.Row{}
	for _, row := range sheet.Rows {
		key := form.MatchKey(row.FullName())
		if first := byName[key]; first != nil {
			f := p.faults.Fail(row, "name", rule.DuplicateName, text.Format(
				"%s already has a row named %s. Rename one, or give each its area.", "%s表中已有名为 %s 的行。请改名，或为各行填写联锁区。", table.Label(), row.FullName()))
			f.Related = []finding.Place{first.At("name")}
			p.faults.Spoil(first, "name")
		} else if key != "" && !row.Get("area").Bad {
			byName[key] = row
		}
	}
	return byName, len(byName) == len(sheet.Rows) && !sheet.Damaged
}

func (p *Plan) readTracks() {
	p.faults.RequireTable(form.Tracks, text.Text{})
	_, allNamed := p.rowsByName(form.Tracks)
	p.Chainage.Lost = !allNamed
	var tracks []*Track
	for _, row := range p.rows(form.Tracks) {
		if row.Get("name").Bad || row.Get("area").Bad {
			continue
		}
		t := &Track{Track: p.Chainage.Enter(row.FullName(), row), Row: row, byRun: map[int64]*point{}}
		t.Doubtful = row.Doubtful || row.Get("start").Bad || row.Get("end").Bad || row.Get("length_m").Bad
		p.Chainage.Lost = p.Chainage.Lost || row.Get("start").Bad && row.Get("end").Bad
		tracks = append(tracks, t)
	}
	p.Chainage.ReadBreaks()
	for _, t := range tracks {
		if t.Doubtful = t.Doubtful || !p.measure(t); !t.Doubtful {
			p.Tracks, p.byChain[t.Track] = append(p.Tracks, t), t
		}
	}
	if p.Chainage.Lost || len(p.Tracks) < len(tracks) {
		p.sheet(form.Sections).Damaged, p.Unsure = true, true
	}
}

// measure reads a track's ends and length.
func (p *Plan) measure(t *Track) bool {
	row := t.Row
	var readings [][2]chainage.Position
	downs, ups := p.Chainage.Read(row, "start", t.Track), p.Chainage.Read(row, "end", t.Track)
	for _, down := range downs {
		for _, up := range ups {
			readings = append(readings, [2]chainage.Position{down, up})
		}
	}
	// An end that a long chain repeats is the one that leaves the track's breaks on it.
	if len(readings) > 1 {
		readings = slices.DeleteFunc(readings, func(r [2]chainage.Position) bool {
			return min(r[Down], r[Up]) > t.Breaks[0].At || max(r[Down], r[Up]) < t.Breaks[len(t.Breaks)-1].At
		})
		if len(readings) != 1 {
			p.failRepeated(row, [...]string{"end", "start"}[min(len(downs)-1, 1)])
			return false
		}
	}
	if len(readings) == 0 {
		return false
	}
	t.ends = readings[0]
	t.span = int64(max(t.ends[Up]-t.ends[Down], t.ends[Down]-t.ends[Up]))
	t.length = cmp.Or(row.Get("length_m").Number, t.span)
	if t.span == 0 || t.span > form.MaxDistance {
		p.faults.Fail(row, "end", rule.BadValue, text.Format("Start and end make %s %s m long.", "按起止里程计算，%s 的长度为 %s m。", t.Name, metres(t.span)))
		return false
	}
	const furthest = 3 // no track is drawn at so steep an angle; a slipped decimal point gives 10
	if t.length > furthest*t.span || t.span > furthest*t.length {
		f := p.faults.Note(row, "length_m", rule.TrackLength, text.Format("%s is %s m long, but its chainage covers %s m. Every place on it is scaled by that.",
			"%s 的长度为 %s m，而起止里程只相距 %s m，线上各位置都将按此比例换算。", t.Name, metres(t.length), metres(t.span)))
		f.Related = []finding.Place{row.At("start"), row.At("end")}
	}
	for end, run := range []int64{Down: 0, Up: t.span} {
		key := End(end).ChainageKey()
		t.byRun[run] = &point{track: t, run: run, post: row.Get(key).Post(), row: row, key: key}
	}
	return true
}

func metres(cm int64) string { return form.Tracks.Column("length_m").Spell(cm) }

func (p *Plan) failRepeated(row *form.Row, key string) {
	p.faults.Fail(row, key, rule.Chainage, text.Format(
		"A long chain gives two points the chainage %s. Write the break and what lies before it with metres past 1000, as in K1+1020 = K2+000.",
		"里程 %s 位于长链范围内，对应两处位置。请把断前里程及断链之前的位置写成米数超过 1000 的形式，如 K1+1020 = K2+000。", row.Get(key).Text))
}

// locate returns a row's track, if that is known, and how far along it the row's chainage is.
func (p *Plan) locate(row *form.Row) (t *Track, run int64, ok bool) {
	if t = p.byChain[p.Chainage.Of(row, "chainage")]; t == nil || row.Doubtful || row.Get("chainage").Bad {
		return t, 0, false
	}
	positions := p.Chainage.Read(row, "chainage", t.Track)
	if len(positions) == 0 {
		return nil, 0, false // the track may be what is wrong
	}
	typed := positions[0]
	positions = slices.DeleteFunc(positions, func(at chainage.Position) bool {
		return at < min(t.ends[Down], t.ends[Up]) || at > max(t.ends[Down], t.ends[Up])
	})
	switch len(positions) {
	case 0:
		f := p.faults.Fail(row, "chainage", rule.PlaceOffSection, text.Format("%s is not on %s, which runs from %s to %s. Mend the chainage or the track.",
			"里程 %s 不在 %s 上，该线别自 %s 至 %s。请改正里程或线别。", row.Get("chainage").Text, t.Name, t.Row.Get("start").Text, t.Row.Get("end").Text))
		f.Related = []finding.Place{t.Row.At("start"), t.Row.At("end")}
		p.NoteBeyond(t.Track, typed, row.At("chainage"))
		return nil, 0, false
	case 1:
		return t, int64(max(positions[0]-t.ends[Down], t.ends[Down]-positions[0])), true
	}
	p.failRepeated(row, "chainage")
	return t, 0, false
}

// NoteBeyond records a cell whose chainage is off its track. Where there are several, the track's end is the likelier slip.
func (p *Plan) NoteBeyond(track *chainage.Track, position chainage.Position, cell finding.Place) {
	if t := p.byChain[track]; t != nil {
		end := Down
		if (position > t.ends[Down]) == (t.ends[Up] > t.ends[Down]) {
			end = Up
		}
		t.Beyond[end] = append(t.Beyond[end], cell)
	}
}

// cutAt returns the point where a counter or a tip cuts its track, or nil.
func (p *Plan) cutAt(row *form.Row) *point {
	t, run, ok := p.locate(row)
	if !ok {
		p.doubt(t)
		return nil
	}
	if t.byRun[run] == nil {
		post := row.Get("chainage").Post()
		if !t.Has(post.Prefix) { // its sections must not give the track a new prefix
			position := t.ends[Down] + chainage.Position(run)
			if t.ends[Up] < t.ends[Down] {
				position = t.ends[Down] - chainage.Position(run)
			}
			post.Prefix = t.Post(position, t.byRun[0].post.Prefix).Prefix
		}
		t.byRun[run] = &point{track: t, run: run, post: post, row: row, key: "chainage"}
	}
	return t.byRun[run]
}
