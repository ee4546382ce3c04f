package linegen

import (
	"bytes"
	"slices"
	"testing"
)

func anyRoute(g *generator, has func(*route) bool) bool {
	return slices.ContainsFunc(g.signals, func(s *signal) bool { return slices.ContainsFunc(s.routes, has) })
}

func anyOverlap(g *generator, has func(*overlap) bool) bool {
	return anyRoute(g, func(r *route) bool { return slices.ContainsFunc(r.overlaps, has) })
}

// The property tests of other packages are only as good as the layouts, so each hard case must keep turning up.
var features = map[string]func(g *generator) bool{
	"a toe at both ends": func(g *generator) bool {
		toes := each(g.turnouts, func(t *turnout) string { return t.toe().Name })
		slices.Sort(toes)
		return len(slices.Compact(toes)) < len(g.turnouts)
	},
	"a balloon loop": func(g *generator) bool {
		return slices.ContainsFunc(g.turnouts, func(t *turnout) bool {
			h := t.joint.ends[1].turned()
			for range g.sections {
				if next := h.moves(); len(next) == 1 && next[0].via.turnout == nil {
					h = next[0].heading
				}
			}
			return h == t.joint.ends[2]
		})
	},
	"a route whose direction flips": func(g *generator) bool {
		return anyRoute(g, func(r *route) bool { return r.from.way != r.to.way })
	},
	"a buffer stop in a route": func(g *generator) bool {
		return anyRoute(g, func(r *route) bool { return r.path.hasBuffer() })
	},
	"a buffer stop in an overlap": func(g *generator) bool {
		return anyOverlap(g, func(o *overlap) bool { return o.path.hasBuffer() })
	},
	"an overlap that ends on a switch tip": func(g *generator) bool {
		return anyOverlap(g, func(o *overlap) bool { return o.length == o.path.length() && len(o.path.last().moves()) == 2 })
	},
	"a route that starts on a switch tip": func(g *generator) bool {
		return anyRoute(g, func(r *route) bool { return r.path[0].via.turnout != nil })
	},
	"a route that passes a signal": func(g *generator) bool {
		return anyRoute(g, func(r *route) bool {
			first := r.path[0].section
			return first.signals[r.path[0].way] != nil && first.detection != r.to.section.detection
		})
	},
	"two routes with the same ends": func(g *generator) bool {
		return anyRoute(g, func(r *route) bool {
			return slices.ContainsFunc(r.from.routes, func(other *route) bool { return other != r && other.to == r.to })
		})
	},
	"alternative overlaps and none": func(g *generator) bool {
		return anyRoute(g, func(r *route) bool { return len(r.overlaps) > 1 && r.withoutOverlap })
	},
	"a route that is not for ITC": func(g *generator) bool { return anyRoute(g, func(r *route) bool { return !r.itc }) },
	"flank and conditional entries": func(g *generator) bool {
		return anyRoute(g, func(r *route) bool { return len(r.flank) > 0 && len(r.conditional) > 0 })
	},
	"a signal typed beyond its boundary": func(g *generator) bool {
		return slices.ContainsFunc(g.signals, func(s *signal) bool { return s.typedAhead })
	},
	"a trailing switch after a primary balise": func(g *generator) bool {
		return slices.ContainsFunc(g.balises, func(b *balise) bool {
			return b.kind == "primary" && b.section != b.signal.section && slices.ContainsFunc(g.turnouts, func(t *turnout) bool {
				return t.toe() == b.signal.section && t.joint.ends[2].section == b.section
			})
		})
	},
	"an announcing balise": func(g *generator) bool {
		return slices.ContainsFunc(g.balises, func(b *balise) bool { return b.Announces })
	},
	"another line's balise": func(g *generator) bool {
		return slices.ContainsFunc(g.balises, func(b *balise) bool { return b.Line != 0 })
	},
	"custom packets": func(g *generator) bool { return len(g.packets) > 1 },
}

func TestRandomLayoutsHaveEveryFeature(t *testing.T) {
	var layouts []*generator
	for seed := range uint64(200) {
		layouts = append(layouts, Random(seed).generate())
	}
	for name, has := range features {
		found := len(slices.DeleteFunc(slices.Clone(layouts), func(g *generator) bool { return !has(g) }))
		if found < 4 {
			t.Errorf("%d of %d layouts have %s", found, len(layouts), name)
		}
	}
}

func TestFormsAreRepeatableAndDiffer(t *testing.T) {
	layout := Random(1)
	plain := layout.JSON()
	if !bytes.Equal(plain, layout.Mirrored().Mirrored().JSON()) {
		t.Error("mirroring twice does not give the layout back")
	}
	for name, form := range map[string]Layout{"shuffled": layout.Shuffled(1), "mirrored": layout.Mirrored()} {
		if bytes.Equal(plain, form.JSON()) {
			t.Errorf("the %s form is the plain one", name)
		}
		if first := form.JSON(); !bytes.Equal(first, form.JSON()) {
			t.Errorf("the %s form differs from one call to the next", name)
		}
	}
}

func TestStationNamesDifferAndFitTheMap(t *testing.T) {
	seen := map[string]bool{}
	for i := range 500 {
		name := stationName(i)
		if seen[name] || len([]rune(name)) > 6 {
			t.Fatalf("station %d is named %s", i, name)
		}
		seen[name] = true
	}
}
