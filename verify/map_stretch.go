package verify

import (
	"cmp"
	"fmt"
	"slices"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/mapfield"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// mapStretch is a part of a section over which a speed, gradient, curve radius or tunnel flag holds.
type mapStretch struct {
	from, to       schema.Cm
	value          int64
	otherwise      int64       // the value under the other gradient_rounding
	verticalRadius schema.Cm   // of a gradient, at to
	row            *schema.Row // nil in the map, and where the line is silent
}

// The values of stretches that are not numbers.
const (
	mapOpenAir  = 0
	mapCovered  = 1
	mapStraight = 0xFFFFFFFF
)

func mapStretchOf(row *schema.Row, span schema.Span, value int64) mapStretch {
	return mapStretch{from: span.From, to: span.To, value: value, otherwise: value, row: row}
}

// mapProfile is one of the four lists that cover a section.
type mapProfile struct {
	list, field string // in the record
	key         string // in the line's row
	absent      int64  // the value where the line is silent
	show        func(int64) text.Text
	read        func(*emap.Section) []mapStretch
	given       func(*mapSection) []mapStretch
	dangerous   func(found, want int64, running schema.Direction) bool // may be nil
}

func mapFound(s emap.Stretch, value int64) mapStretch {
	return mapStretch{from: mapCm(s.Offset), to: mapCm(s.Offset) + mapCm(s.Length), value: value}
}

var mapProfiles = [...]mapProfile{{
	list: "speeds", field: "speed_kmh", key: "speed_kmh",
	show: func(v int64) text.Text { return mapShowKmh(schema.Kmh(v)) },
	read: func(s *emap.Section) []mapStretch {
		return mapEach(s.Speeds, func(s emap.Speed) mapStretch { return mapFound(s.Stretch, int64(s.Kmh)) })
	},
	given:     func(s *mapSection) []mapStretch { return s.speeds },
	dangerous: func(found, want int64, _ schema.Direction) bool { return found > want },
}, {
	list: "gradients", field: "permille", key: "permille",
	show: func(v int64) text.Text { return text.Same(fmt.Sprintf("%d‰", v)) },
	read: func(s *emap.Section) []mapStretch {
		return mapEach(s.Gradients, func(g emap.Gradient) mapStretch {
			stretch := mapFound(g.Stretch, int64(g.Permille))
			stretch.verticalRadius = mapCm(g.VerticalRadius)
			return stretch
		})
	},
	given: func(s *mapSection) []mapStretch { return s.gradients },
	// A train that counts on more of a climb than there is brakes too late.
	dangerous: func(found, want int64, running schema.Direction) bool {
		return (found > want) == (running == schema.Up)
	},
}, {
	list: "curves", field: "radius_cm", key: "radius_m", absent: mapStraight,
	show: func(v int64) text.Text {
		return mapEither(v == mapStraight, text.New("straight", "直线"), mapShowCm(schema.Cm(v)))
	},
	read: func(s *emap.Section) []mapStretch {
		return mapEach(s.Curves, func(c emap.Curve) mapStretch { return mapFound(c.Stretch, int64(c.Radius)) })
	},
	given: func(s *mapSection) []mapStretch { return s.curves },
}, {
	list: "tunnels", field: "tunnel", absent: mapOpenAir,
	show: func(v int64) text.Text {
		return mapEither(v == mapCovered, text.New("tunnel", "隧道"), text.New("open air", "露天"))
	},
	read: func(s *emap.Section) []mapStretch {
		return mapEach(s.Tunnels, func(t emap.Tunnel) mapStretch {
			return mapFound(t.Stretch, mapEither[int64](t.Covered, mapCovered, mapOpenAir))
		})
	},
	given: func(s *mapSection) []mapStretch { return s.tunnels },
}}

func (r *mapRecord) profiles(record *emap.Section, s *mapSection) {
	for i := range mapProfiles {
		p := &mapProfiles[i]
		found, want := p.read(record), mapFill(p.given(s), s.Length, p.absent)
		// A list that fits a wrong length is not a second mistake.
		length := mapCm(record.Length)
		if len(found) > 0 && found[len(found)-1].to == s.Length {
			length = s.Length
		}
		if path, problem := p.uncovered(found, length); path != "" {
			r.report(rule.EmapCover, path, s.At(""), text.Format("%s: %s The line gives %s.", "%s：%s按线路数据应为 %s。",
				r.subject(), problem, mapShowList(want, p.showStretch)))
			continue
		}
		r.profile(p, found, want, s)
	}
}

// mapFill sorts the line's stretches, and fills the gaps between them with one value.
func mapFill(given []mapStretch, length schema.Cm, absent int64) []mapStretch {
	slices.SortFunc(given, func(a, b mapStretch) int { return cmp.Compare(a.from, b.from) })
	filled := make([]mapStretch, 0, len(given)+1)
	var reached schema.Cm
	fillTo := func(to schema.Cm) {
		if to > reached {
			filled = append(filled, mapStretchOf(nil, schema.Span{From: reached, To: to}, absent))
		}
	}
	for _, stretch := range given {
		fillTo(stretch.from)
		filled, reached = append(filled, stretch), stretch.to
	}
	fillTo(length)
	return filled
}

func (p *mapProfile) path(i int, field string) string {
	return fmt.Sprintf("%s[%d].%s", p.list, i, field)
}

func (p *mapProfile) showStretch(s mapStretch) text.Text {
	return text.Format("%s (%s)", "%s（%s）", mapShowSpan(s.from, s.to), p.show(s.value))
}

func mapShowSpan(from, to schema.Cm) text.Text {
	return text.Format("%s–%s", "%s～%s", from.Metres(), to)
}

// uncovered returns the field at which a list stops covering a section exactly once, or "".
func (p *mapProfile) uncovered(list []mapStretch, length schema.Cm) (path string, problem text.Text) {
	var reached schema.Cm
	for i, stretch := range list {
		if stretch.from != reached {
			path = p.path(i, "offset_cm")
			break
		}
		reached = stretch.to
	}
	switch {
	case path != "":
	case len(list) == 0:
		path = p.list
	case reached != length:
		path = p.path(len(list)-1, "length_cm")
	default:
		return "", text.Text{}
	}
	return path, text.Format("its %s do not cover its %s exactly once: the map has %s.", "其%s分段没有不重不漏地覆盖 %s 的长度：地图中为 %s。",
		mapfield.Label(p.list), length, mapShowList(list, p.showStretch))
}

// profile walks up both lists together, and compares them wherever both hold.
func (r *mapRecord) profile(p *mapProfile, found, want []mapStretch, s *mapSection) {
	before, sameCuts := len(r.findings), len(found) == len(want)
	for i, j := 0, 0; i < len(found) && j < len(want); {
		f, w := found[i], want[j]
		r.stretch(p, i, f, w, s)
		lastOfBoth := i == len(found)-1 && j == len(want)-1
		foundEnds, wantEnds := f.to <= w.to || lastOfBoth, w.to <= f.to || lastOfBoth
		// A vertical radius belongs to the point where its stretch ends.
		if got, given := mapEither(foundEnds, f.verticalRadius, 0), mapEither(wantEnds, w.verticalRadius, 0); got != given {
			what := text.Format("vertical radius at %s", "竖曲线半径（%s 处）", min(f.to, w.to))
			r.differsIn(p.path(i, "vertical_radius_cm"), what, w.source(s, "vertical_radius_m"), mapShowCm(got), mapShowCm(given))
		}
		sameCuts = sameCuts && foundEnds && wantEnds
		i, j = i+mapEither(foundEnds, 1, 0), j+mapEither(wantEnds, 1, 0)
	}
	if !sameCuts && len(r.findings) == before && found[len(found)-1].to == s.Length {
		r.report(rule.EmapCuts, p.list, s.At(""), text.Format("%s: its %s have the line's values, but are cut differently: %s.", "%s 的%s取值与线路数据一致，但分段不同：%s。",
			r.subject(), mapfield.Label(p.list), mapShowList(found, p.showStretch)))
	}
}

func (r *mapRecord) stretch(p *mapProfile, i int, found, want mapStretch, s *mapSection) {
	if found.value == want.value {
		r.confirmed[mapRounding] = r.confirmed[mapRounding] || want.value != want.otherwise
		return
	}
	what := text.Format("%s over %s", "%s（%s）", mapfield.Label(p.field), mapShowSpan(max(found.from, want.from), min(found.to, want.to)))
	f := r.differsIn(p.path(i, p.field), what, want.source(s, p.key), p.show(found.value), p.show(want.value))
	f.Dangerous = p.dangerous != nil && p.dangerous(found.value, want.value, s.Running)
	if found.value == want.otherwise {
		f.excuse = mapRounding
	}
}

func (stretch mapStretch) source(s *mapSection, key string) finding.Place {
	if stretch.row == nil {
		return s.At("")
	}
	return stretch.row.At(key)
}
