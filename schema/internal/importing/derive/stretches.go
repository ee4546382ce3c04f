package derive

import (
	"cmp"
	"slices"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/record"
)

// piece is the part of a stretch that lies in one section.
type piece struct {
	*record.Record
	from, to int64
}

type cutter struct {
	set    *record.Set
	table  *form.Table
	track  *layout.Layout
	pieces map[*layout.Section][]piece
}

// cutStretches turns the stretches that are given by section and offset into one row for each section,
// joins those that are 1 cm apart, and fills the rest of a section with the value that its own row gives.
func cutStretches(set *record.Set, table *form.Table, track *layout.Layout) {
	c := &cutter{set: set, table: table, track: track, pieces: map[*layout.Section][]piece{}}
	set.Remove(table.Key, func(r *record.Record) bool {
		if r.Maps("slope") && (r.Number("permille") < 0 || r.Number("permille") > 0 && !r.Has("slope")) {
			c.leaveOut(r, "slope", text.New("A gradient needs its direction in one place: as a sign, or in this column.", "坡向须写明，且只能写在一处：用正负号，或写在此列。"))
			return true
		} else if r.Text("slope") == "falling" {
			negate(r)
		}
		byOffset := len(set.Of(form.Sections.Key)) > 0 && r.Maps("section") && !r.Maps("track") && !r.Maps("from_chainage") && !r.Maps("to_chainage") && !r.Maps("length_m")
		return byOffset && c.cut(r)
	})
	for _, row := range set.Of(form.Sections.Key) {
		section := track.Sections[row.Name()]
		if section == nil {
			continue
		}
		for _, p := range c.fill(row, section, join(c.pieces[section], section.Length)) {
			p.Put("section", p.Place("section"), section.Name)
			p.Put("from_m", p.Place("from_m"))
			p.Put("to_m", p.Place("to_m"))
			if p.from > 0 || p.to < section.Length {
				p.PutDistance("from_m", p.Place("from_m"), p.from)
				p.PutDistance("to_m", p.Place("to_m"), p.to)
			}
			set.Add(p.Record)
		}
		delete(c.pieces, section)
	}
}

func negate(gradient *record.Record) {
	if gradient.Has("permille") {
		gradient.Put("permille", gradient.Place("permille"), form.Gradients.Column("permille").Spell(-gradient.Number("permille")))
	}
}

func (c *cutter) leaveOut(r *record.Record, key string, why text.Text) {
	c.set.Gather(c.table.Key+".left_out", r.Place(key), text.Format("%s is left out, since only the map needs it.", "%s 仅用于电子地图，已略去。", r.At.InFile()).Then(why))
}

// cut reports whether it has dealt with a row. One on a section that is not known is left for the check.
func (c *cutter) cut(r *record.Record) bool {
	first := c.track.Sections[r.Text("section")]
	last := cmp.Or(c.track.Sections[r.Text("to_section")], first)
	switch {
	case !r.Has("section") || r.Maps("to_section") && !r.Has("to_section"):
		c.leaveOut(r, "section", text.New("It names no section.", "该行未填写轨道区段。"))
		return true
	case first == nil:
		return r.Has("to_section")
	}
	from, to := c.offset(r, "from_m", first, 0), c.offset(r, "to_m", last, last.Length)
	path := layout.Path{{To: layout.Heading{Section: first, Up: true}}}
	if first == last {
		from, to = min(from, to), max(from, to)
	} else if path = c.wayUp(r, path, last); path == nil {
		c.leaveOut(r, "to_section", text.Format("No track leads up from %s to %s.", "从 %s 沿上行方向到不了 %s。", first.Name, last.Name))
		return true
	}
	var pieces []piece
	for i, step := range path {
		h := step.To
		enters, leaves := h.Into(0), h.Into(h.Section.Length)
		if i == 0 {
			enters = from
		}
		if i == len(path)-1 {
			leaves = to
		}
		if enters == leaves {
			continue
		}
		p := piece{r.Clone(), min(enters, leaves), max(enters, leaves)}
		if !h.Up {
			negate(p.Record)
		}
		pieces, c.pieces[h.Section] = append(pieces, p), append(c.pieces[h.Section], p)
	}
	// A vertical curve lies at the change of gradient, where the last piece ends.
	for i, p := range pieces {
		if i < len(pieces)-1 || p.Number("vertical_radius_m") == 0 {
			delete(p.Fields, "vertical_radius_m")
		}
	}
	if len(pieces) == 0 {
		c.leaveOut(r, "to_m", text.New("It has no length.", "其长度为零。"))
	}
	return true
}

func (c *cutter) offset(r *record.Record, key string, section *layout.Section, otherwise int64) int64 {
	if !r.Has(key) {
		return otherwise
	}
	if r.Number(key) > section.Length+1 {
		c.set.Gather(c.table.Key+".clipped", r.Place(key), text.Format("The offset in %s is beyond %s, which is %s long, and is taken for its end.",
			"%s 的偏移量超出了 %s（长 %s），按该区段的末端处理。", r.Place(key).InFile(), section.Name, metres(section.Length)))
	}
	return min(r.Number(key), section.Length)
}

// reverseCost is the cm by which a way over a reverse switch must be shorter to be chosen: profiles follow the main track.
const reverseCost = 500_00

// wayUp finds the track from the start of a stretch to its last section, or gives nil.
func (c *cutter) wayUp(r *record.Record, start layout.Path, last *layout.Section) layout.Path {
	type reached struct {
		step   layout.Step
		before *reached
		cost   int64
	}
	open, seen := []*reached{{step: start[0]}}, map[layout.Heading]bool{}
	for len(open) > 0 {
		at := open[0]
		open = open[1:]
		if seen[at.step.To] {
			continue
		}
		if seen[at.step.To] = true; at.step.To.Section == last {
			var path layout.Path
			for ; at != nil; at = at.before {
				path = append(path, at.step)
			}
			slices.Reverse(path)
			c.noteSwitches(r, path)
			return path
		}
		for _, step := range at.step.To.Steps() {
			next := &reached{step: step, before: at, cost: at.cost + at.step.To.Section.Length}
			if step.Reverse {
				next.cost += reverseCost
			}
			i, _ := slices.BinarySearchFunc(open, next.cost+1, func(other *reached, cost int64) int { return cmp.Compare(other.cost, cost) })
			open = slices.Insert(open, i, next)
		}
	}
	return nil
}

// noteSwitches marks a stretch that passes a facing switch and then a trailing one, since another way may join it there.
func (c *cutter) noteSwitches(r *record.Record, path layout.Path) {
	divided := false
	for i, step := range path[1:] {
		if divided && len(step.To.Reversed().Steps()) > 1 {
			c.set.Gather(c.table.Key+".way", r.At, text.Format(
				"The stretch in %s runs over switches, and is taken to follow the shortest way that keeps to their normal legs where it can.",
				"%s 的区间经过道岔，按尽量走定位的最短径路处理。", r.At.InFile()))
			return
		}
		divided = divided || len(path[i].To.Steps()) > 1
	}
}

// join sorts a section's pieces, and closes the gaps of 1 cm that a source leaves by starting each row after the last.
func join(pieces []piece, length int64) []piece {
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	covered := int64(0)
	for i := range pieces {
		if pieces[i].from == covered+1 {
			pieces[i].from = covered
		}
		covered = max(covered, pieces[i].to)
	}
	if n := len(pieces); n > 0 && covered == length-1 && pieces[n-1].to == covered {
		pieces[n-1].to = length
	}
	return pieces
}

// fill adds pieces with the value of the section's own row, wherever no stretch lies.
func (c *cutter) fill(row *record.Record, section *layout.Section, pieces []piece) (all []piece) {
	key := map[*form.Table]string{form.SpeedLimits: "speed_kmh", form.Gradients: "permille"}[c.table]
	if !row.Has(key) {
		return pieces
	}
	if key == "permille" && row.Number(key) != 0 {
		c.set.Gather("sections.permille.sign", row.Place(key), text.Format("The uniform gradient of %s has no direction, and is taken as it stands: positive climbs going up.",
			"%s 的统一坡度没有坡向，按原值处理：正值表示沿上行方向上坡。", section.Name))
	}
	covered := int64(0)
	fillTo := func(offset int64) {
		if offset > covered {
			uniform := record.New(record.TableByKey(c.table.Key), row.At)
			uniform.Fields[key] = row.Fields[key]
			all = append(all, piece{uniform, covered, offset})
		}
	}
	for _, p := range pieces {
		fillTo(p.from)
		if p.Number(key) != row.Number(key) {
			c.set.Gather(c.table.Key+".uniform", p.At, text.Format(
				"%s has a uniform value, and another in %s. Of two speeds the lower is taken, and of two gradients that of the row.",
				"%s 既有统一值，又在 %s 另有取值。限速取较低者，坡度取该行的值。", section.Name, p.At.InFile()))
		}
		if key == "speed_kmh" && p.Number(key) > row.Number(key) {
			p.Fields[key] = row.Fields[key]
		}
		all, covered = append(all, p), max(covered, p.to)
	}
	fillTo(section.Length)
	return all
}
