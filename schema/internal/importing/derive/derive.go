// Package derive works out what a source does not say. Whatever is not certain becomes an assumption,
// and of two readings the one that gives the shorter authority is taken.
package derive

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/importing/layout"
	"cbtcdata/schema/internal/importing/mapping"
	"cbtcdata/schema/internal/importing/record"
)

// Rows completes the rows that need no walk along the track. After it, they make a line whose layout can be read.
func Rows(set *record.Set, asked []mapping.Derivation) {
	if slices.Contains(asked, mapping.UniqueNames) {
		makeNamesUnique(set)
	}
	if link(set); set.Findings.HasErrors() {
		return
	}
	holdPlaces(set)
	groupWays(set, slices.Contains(asked, mapping.UniqueNames))
	joinSwitches(set)
	sidePlatforms(set)
}

// Along derives the rest, by walking the layout.
func Along(set *record.Set, asked []mapping.Derivation, track *layout.Layout) {
	traceRoutes(set, track)
	if slices.Contains(asked, mapping.BaliseSignals) {
		proposeBaliseSignals(set, track)
	}
	if slices.Contains(asked, mapping.BufferStopDirections) {
		directBufferStops(set, track)
	}
	for _, table := range record.Stretches() {
		cutStretches(set, table, track)
	}
}

// holdPlaces fills in what every line needs and few sources have.
func holdPlaces(set *record.Set) {
	lines := set.Of(form.Line.Key)
	line := record.New(record.TableByKey(form.Line.Key), finding.Place{})
	for _, part := range lines {
		for key, field := range part.Fields {
			if !line.Has(key) {
				line.Fields[key] = field
			}
		}
	}
	for key, value := range map[string]string{"id": "1", "edition": "1", "name": "未命名线路 Unnamed line"} {
		if line.Has(key) {
			continue
		}
		line.Propose(key, value)
		statement := text.Format("The source does not give the line's %s, so %s stands in for it.", "源文件未给出%s，暂填为“%s”。", form.Line.Column(key).Label(), value)
		if key != "name" {
			statement = statement.Then(text.New("Every telegram carries it: type the right one in line.", "每条报文都含有此值，请在“线路”表中改为实际的值。"))
		}
		set.Assume(record.Assumption{Topic: "line." + key, Value: value, Statement: statement})
	}
	set.Remove(form.Line.Key, func(*record.Record) bool { return true })
	set.Add(line)
}

// metres writes a distance in cm for a statement.
func metres(cm int64) string { return form.Sections.Column("length_m").Spell(cm) + " m" }

func directBufferStops(set *record.Set, track *layout.Layout) {
	for _, stop := range set.Of(form.BufferStops.Key) {
		at, placed := track.BufferStops[stop.Name()]
		if !placed || stop.Has("direction") {
			continue
		}
		up, down := toTrackEnd(at, true), toTrackEnd(at, false)
		if up == down {
			continue
		}
		direction := "down"
		if up < down {
			direction = "up"
		}
		stop.Propose("direction", direction)
		set.Gather("buffer_stops.direction", stop.At, text.Format("The buffer stop %s is taken to stop trains running %s, toward the nearer end of its track.",
			"车挡 %s 按阻挡%s列车处理，即朝向较近的线路尽头。", stop.Name(), form.BufferStops.Column("direction").Show(direction)))
	}
}

const never = int64(1) << 62

func toTrackEnd(at layout.Place, up bool) int64 {
	from := layout.Heading{Section: at.Section, Up: up}
	for distance, h := range from.Plain {
		if len(h.Steps()) == 0 {
			return distance + h.Section.Length - from.Into(at.Offset)
		}
	}
	return never
}

// sidePlatforms turns a side as seen going up into the line's, which is as seen in the running direction.
// Two platforms beside one track become one row.
func sidePlatforms(set *record.Set) {
	sections, bySection := set.ByName(form.Sections.Key), map[string]*record.Record{}
	set.Remove(form.Platforms.Key, func(p *record.Record) bool {
		if !p.Maps("side") {
			return false
		}
		section, side := sections[p.Text("section")], p.Text("side")
		if section == nil || side == "" || !section.Has("running") {
			set.Gather("platforms.doors", p.Place("side"), text.Format(
				"The platform in %s has no side or ids, since its side, its section or that section's running direction is missing.",
				"%s 的站台缺少所在侧、轨道区段或该区段的运行方向，因此未填写开门侧和编号。", p.At.InFile()))
			return false
		}
		if section.Text("running") == "down" {
			side = map[string]string{"left": "right", "right": "left"}[side]
		}
		row, doors := p, side
		if other := bySection[section.Name()]; other != nil && other.Text("doors") != side && other.Text("doors") != "both" {
			row, doors = other, "both"
			row.Put("emergency_ids", row.Place("emergency_ids"), slices.Concat(row.Texts("emergency_ids"), p.Texts("emergency_ids"))...)
		}
		bySection[section.Name()] = row
		row.Put("doors", p.Place("side"), doors)
		row.Fields[side+"_id"], row.Fields["psd_"+side+"_id"] = p.Fields["id"], p.Fields["psd_id"]
		return row != p
	})
}
