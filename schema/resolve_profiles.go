package schema

import (
	"cmp"
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// part is one section's part of a row of stretches.
type part struct {
	Row
	Span
	atUpEnd bool // of its row
}

// readProfiles reads the tables of stretches: speeds, gradients, curves and zones.
func (r *resolver) readProfiles() {
	l := r.line
	speeds := r.parts(form.SpeedLimits)
	if l.Profile.LowestSpeed {
		speeds = lowestSpeeds(speeds)
	}
	for _, p := range r.fillByDefault(form.SpeedLimits, "speed_kmh", "default_speed_kmh", speeds) {
		l.SpeedLimits = append(l.SpeedLimits, &SpeedLimit{Row: p.Row, Span: p.Span, Speed: number[Kmh](p.typed, "speed_kmh")})
	}
	for _, p := range r.fillByDefault(form.Gradients, "permille", "default_permille", r.parts(form.Gradients)) {
		g := &Gradient{Row: p.Row, Span: p.Span, Permille: number[Millionths](p.typed, "permille")}
		if p.atUpEnd {
			g.VerticalRadius = number[Cm](p.typed, "vertical_radius_m")
		}
		l.Gradients = append(l.Gradients, g)
	}
	for _, p := range r.parts(form.Curves) {
		if radius := number[Cm](p.typed, "radius_m"); radius > 0 {
			l.Curves = append(l.Curves, &Curve{Row: p.Row, Span: p.Span, Radius: radius})
		}
	}
	zones := func(table *form.Table) (list []*Zone) {
		for _, p := range r.parts(table) {
			list = append(list, &Zone{Row: p.Row, Span: p.Span})
		}
		return list
	}
	l.Tunnels, l.NeutralZones = zones(form.Tunnels), zones(form.NeutralZones)
}

// parts reads a table of stretches, by place.
func (r *resolver) parts(table *form.Table) []part {
	rows := r.sortedRows(table)
	parts := make([]part, 0, len(rows))
	for _, row := range rows {
		if spans := r.stretch(row); r.keep(row) {
			for i, span := range spans {
				parts = append(parts, part{Row{row}, span, i == len(spans)-1})
			}
		}
	}
	closeCentimetres(sortByPlace(parts))
	return parts
}

// bySection cuts parts that are sorted by place into those of each section.
func bySection(parts []part) map[*Section][]part {
	groups := make(map[*Section][]part, len(parts))
	for len(parts) > 0 {
		n := 1
		for n < len(parts) && parts[n].Section == parts[0].Section {
			n++
		}
		groups[parts[0].Section], parts = parts[:n:n], parts[n:]
	}
	return groups
}

// closeCentimetres joins a row that starts 1 cm after another ends, as tables that list no point twice have them.
func closeCentimetres(parts []part) {
	reached := make(map[Place]bool, 2*len(parts))
	for _, p := range parts {
		reached[p.start()], reached[Place{p.Section, p.To}] = true, true
	}
	meets := func(s *Section, end Direction) bool {
		next := s.Link(end)
		return next != nil && reached[Place{next, next.offsetOf(facingEnd(s, end))}]
	}
	for s, group := range bySection(parts) {
		var farthest *part
		for i := range group {
			p := &group[i]
			switch {
			case p.From == p.To:
				continue
			case farthest == nil:
				if p.From == 1 && meets(s, Down) {
					p.From = 0
				}
			case p.From != farthest.To+1:
			case s.chain != nil && !s.chain.rising() && farthest.placeKey() == "from_chainage":
				farthest.To++ // where chainage falls, a row starts at its up end
			default:
				p.From--
			}
			if farthest == nil || p.To > farthest.To {
				farthest = p
			}
		}
		if farthest != nil && farthest.To == s.Length-1 && meets(s, Up) {
			farthest.To++
		}
	}
}

// lowestSpeeds leaves, of limits that overlap, the lowest at each point.
func lowestSpeeds(parts []part) []part {
	var lowest []part
	for s, group := range bySection(parts) {
		var cuts []Cm
		for _, p := range group {
			cuts = append(cuts, p.From, p.To)
		}
		slices.Sort(cuts)
		cuts = slices.Compact(cuts)
		slices.SortStableFunc(group, func(a, b part) int {
			return cmp.Compare(a.typed.Get("speed_kmh").Number, b.typed.Get("speed_kmh").Number)
		})
		taken := make([]int, len(cuts)) // for the stretch from each cut: 0 if it is free, or else a later cut to look at
		for _, p := range group {
			i, _ := slices.BinarySearch(cuts, p.From)
			end, _ := slices.BinarySearch(cuts, p.To)
			for i < end {
				from := i
				if next := taken[i]; next > 0 {
					i, taken[from] = next, max(next, end)
					continue
				}
				for ; i < end && taken[i] == 0; i++ {
					taken[i] = end
				}
				lowest = append(lowest, part{Row: p.Row, Span: Span{s, cuts[from], cuts[i]}})
			}
		}
	}
	return sortByPlace(lowest)
}

// fillByDefault covers what no row does with the line's default, and says how much that was.
func (r *resolver) fillByDefault(table *form.Table, key, defaultKey string, parts []part) []part {
	l := r.line
	if !l.Has(defaultKey) || l.incomplete[table] {
		return parts
	}
	row := r.madeRow(table, l.Row, defaultKey)
	*row.Get(key) = *l.typed.Get(defaultKey)
	var total Cm
	var filled []string
	groups := bySection(parts)
	parts = slices.Clip(parts)
	for _, s := range l.Sections {
		var reach Cm
		before := total
		for _, p := range append(groups[s], part{Span: Span{s, s.Length, s.Length}}) {
			if p.From > reach && !s.Unusable() {
				parts, total = append(parts, part{Row: Row{row}, Span: Span{s, reach, p.From}}), total+p.From-reach
			}
			reach = max(reach, p.To)
		}
		if total > before {
			filled = append(filled, s.Name)
		}
	}
	if total > 0 {
		const most = 8
		entry := l.Entry(defaultKey)
		r.document.Findings.Add(rule.DefaultFilled, l.At(defaultKey), finding.Object{Table: table.Key}, text.Format(
			"%s %s fills %s that no row of %s covers, in %s.", "%[4]s表有 %[3]s 未覆盖，已按%[1]s %[2]s 填充，涉及 %[5]s。",
			entry.Label, entry.Value, total, table.Label(), text.Abridged(filled, most)))
	}
	return sortByPlace(parts)
}
