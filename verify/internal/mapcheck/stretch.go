package mapcheck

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

// lineStretch is a part of a section over which a speed, gradient, curve radius or tunnel flag holds.
type lineStretch struct {
	from, to       schema.Cm
	value          int64
	otherwise      int64       // the value under the other gradient_rounding
	verticalRadius schema.Cm   // of a gradient, at to
	row            *schema.Row // nil in the map, and where the line is silent
}

// The values of stretches that are not numbers.
const (
	openAir  = 0
	inTunnel = 1
	straight = 0xFFFFFFFF
)

func stretchOf(row *schema.Row, span schema.Span, value int64) lineStretch {
	return lineStretch{from: span.From, to: span.To, value: value, otherwise: value, row: row}
}

// coverList is one of the four lists that cover a section.
type coverList struct {
	list, field string // in the record
	key         string // in the line's row
	absent      int64  // the value where the line is silent
	show        func(int64) text.Text
	read        func(*emap.Section) []lineStretch
	given       func(*lineSection) []lineStretch
	dangerous   func(found, want int64, running schema.Direction) bool // may be nil
}

func foundStretch(s emap.Stretch, value int64) lineStretch {
	return lineStretch{from: cmOf(s.Offset), to: cmOf(s.Offset) + cmOf(s.Length), value: value}
}

var coverLists = [...]coverList{{
	list: "speeds", field: "speed_kmh", key: "speed_kmh",
	show: func(v int64) text.Text { return showKmh(schema.Kmh(v)) },
	read: func(s *emap.Section) []lineStretch {
		return each(s.Speeds, func(s emap.Speed) lineStretch { return foundStretch(s.Stretch, int64(s.Kmh)) })
	},
	given:     func(s *lineSection) []lineStretch { return s.speeds },
	dangerous: func(found, want int64, _ schema.Direction) bool { return found > want },
}, {
	list: "gradients", field: "permille", key: "permille",
	show: func(v int64) text.Text { return text.Same(fmt.Sprintf("%d‰", v)) },
	read: func(s *emap.Section) []lineStretch {
		return each(s.Gradients, func(g emap.Gradient) lineStretch {
			stretch := foundStretch(g.Stretch, int64(g.Permille))
			stretch.verticalRadius = cmOf(g.VerticalRadius)
			return stretch
		})
	},
	given: func(s *lineSection) []lineStretch { return s.gradients },
	// A train that counts on more of a climb than there is brakes too late.
	dangerous: func(found, want int64, running schema.Direction) bool {
		return (found > want) == (running == schema.Up)
	},
}, {
	list: "curves", field: "radius_cm", key: "radius_m", absent: straight,
	show: func(v int64) text.Text {
		return either(v == straight, text.New("straight", "直线"), showCm(schema.Cm(v)))
	},
	read: func(s *emap.Section) []lineStretch {
		return each(s.Curves, func(c emap.Curve) lineStretch { return foundStretch(c.Stretch, int64(c.Radius)) })
	},
	given: func(s *lineSection) []lineStretch { return s.curves },
}, {
	list: "tunnels", field: "tunnel", absent: openAir,
	show: func(v int64) text.Text {
		return either(v == inTunnel, text.New("tunnel", "隧道"), text.New("open air", "露天"))
	},
	read: func(s *emap.Section) []lineStretch {
		return each(s.Tunnels, func(t emap.Tunnel) lineStretch {
			return foundStretch(t.Stretch, either[int64](t.Covered, inTunnel, openAir))
		})
	},
	given: func(s *lineSection) []lineStretch { return s.tunnels },
}}

func (r *recordCheck) profiles(record *emap.Section, s *lineSection) {
	for i := range coverLists {
		p := &coverLists[i]
		found, want := p.read(record), fillGaps(p.given(s), s.Length, p.absent)
		// A list that fits a wrong length is not a second mistake.
		length := cmOf(record.Length)
		if len(found) > 0 && found[len(found)-1].to == s.Length {
			length = s.Length
		}
		if path, problem := p.uncovered(found, length); path != "" {
			r.report(rule.EmapCover, path, s.At(""), text.Format("%s: %s The line gives %s.", "%s：%s按线路数据应为 %s。",
				r.subject(), problem, showList(want, p.showStretch)))
			continue
		}
		r.profile(p, found, want, s)
	}
}

// fillGaps sorts the line's stretches, and fills the gaps between them with one value.
func fillGaps(given []lineStretch, length schema.Cm, absent int64) []lineStretch {
	slices.SortFunc(given, func(a, b lineStretch) int { return cmp.Compare(a.from, b.from) })
	filled := make([]lineStretch, 0, len(given)+1)
	var reached schema.Cm
	fillTo := func(to schema.Cm) {
		if to > reached {
			filled = append(filled, stretchOf(nil, schema.Span{From: reached, To: to}, absent))
		}
	}
	for _, stretch := range given {
		fillTo(stretch.from)
		filled, reached = append(filled, stretch), stretch.to
	}
	fillTo(length)
	return filled
}

func (p *coverList) path(i int, field string) string {
	return fmt.Sprintf("%s[%d].%s", p.list, i, field)
}

func (p *coverList) showStretch(s lineStretch) text.Text {
	return text.Format("%s (%s)", "%s（%s）", showSpan(s.from, s.to), p.show(s.value))
}

func showSpan(from, to schema.Cm) text.Text {
	return text.Format("%s–%s", "%s～%s", from.Metres(), to)
}

// uncovered returns the field at which a list stops covering a section exactly once, or "".
func (p *coverList) uncovered(list []lineStretch, length schema.Cm) (path string, problem text.Text) {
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
		mapfield.Label(p.list), length, showList(list, p.showStretch))
}

// profile walks up both lists together, and compares them wherever both hold.
func (r *recordCheck) profile(p *coverList, found, want []lineStretch, s *lineSection) {
	before, first, sameCuts := len(r.findings), 0, true
	if p.list == "gradients" {
		first, sameCuts = r.balloonGradient(found, s)
	}
	sameCuts = sameCuts && len(found)-first == len(want)
	for i, j := first, 0; i < len(found) && j < len(want); {
		f, w := found[i], want[j]
		r.stretch(p, i, f, w, s)
		lastOfBoth := i == len(found)-1 && j == len(want)-1
		foundEnds, wantEnds := f.to <= w.to || lastOfBoth, w.to <= f.to || lastOfBoth
		// A vertical radius belongs to the point where its stretch ends.
		if got, given := either(foundEnds, f.verticalRadius, 0), either(wantEnds, w.verticalRadius, 0); got != given {
			what := text.Format("vertical radius at %s", "竖曲线半径（%s 处）", min(f.to, w.to))
			r.differsIn(p.path(i, "vertical_radius_cm"), what, w.source(s, "vertical_radius_m"), showCm(got), showCm(given))
		}
		sameCuts = sameCuts && foundEnds && wantEnds
		i, j = i+either(foundEnds, 1, 0), j+either(wantEnds, 1, 0)
	}
	if !sameCuts && len(r.findings) == before && found[len(found)-1].to == s.Length {
		r.report(rule.EmapCuts, p.list, s.At(""), text.Format("%s: its %s have the line's values, but are cut differently: %s.", "%s 的%s取值与线路数据一致，但分段不同：%s。",
			r.subject(), mapfield.Label(p.list), showList(found, p.showStretch)))
	}
}

// balloonGradient checks the gradient of length 0 that carries the vertical radius at a down balloon boundary, in both
// sections (T/CAMET 04010.3 5.3.15.2). Its slope holds over no track, so any will do, and with no radius it may be left out.
// It returns how many such gradients the list starts with, and whether they are in their place.
func (r *recordCheck) balloonGradient(found []lineStretch, s *lineSection) (count int, inPlace bool) {
	var got, given schema.Cm
	if found[0].to == 0 {
		count, got = 1, found[0].verticalRadius
	}
	source, balloon := s.At(""), atBalloon(s.Section, schema.Down)
	if balloon {
		if row := cmp.Or(s.atBalloon, r.layout.of(s.Down).atBalloon); row != nil {
			source, given = row.At("vertical_radius_m"), row.VerticalRadius
		}
	}
	if got != given {
		r.differsIn("gradients[0].vertical_radius_cm", text.New("vertical radius at its down end", "竖曲线半径（下行端）"), source, showCm(got), showCm(given))
	}
	return count, balloon || count == 0
}

func (r *recordCheck) stretch(p *coverList, i int, found, want lineStretch, s *lineSection) {
	if found.value == want.value {
		r.confirmed[roundingKey] = r.confirmed[roundingKey] || want.value != want.otherwise
		return
	}
	what := text.Format("%s over %s", "%s（%s）", mapfield.Label(p.field), showSpan(max(found.from, want.from), min(found.to, want.to)))
	f := r.differsIn(p.path(i, p.field), what, want.source(s, p.key), p.show(found.value), p.show(want.value))
	f.Dangerous = p.dangerous != nil && p.dangerous(found.value, want.value, s.Running)
	if found.value == want.otherwise {
		f.excuse = roundingKey
	}
}

func (stretch lineStretch) source(s *lineSection, key string) finding.Place {
	if stretch.row == nil {
		return s.At("")
	}
	return stretch.row.At(key)
}
