// Package chainage turns chainage, with its prefixes and chain breaks, into distance along a track.
package chainage

import (
	"math/bits"
	"slices"
	"strings"

	"cbtcdata/schema/internal/form"
)

// Position is a point of a track in cm, running on through chain breaks. Before the first break it equals the chainage.
type Position int64

// Tolerance is how far two typed values for one distance may differ, in cm, each having been rounded.
const Tolerance = 1

// Break is a point where a track's chainage jumps.
type Break struct {
	Row         *form.Row
	Back, Ahead form.Post
	At          Position
}

func (b Break) changesPrefix() bool {
	return b.Back.Prefix != b.Ahead.Prefix && b.Back.Prefix != "" && b.Ahead.Prefix != ""
}

// Track is one named run of chainage. Its breaks cut it into runs: run i ends at Breaks[i].
type Track struct {
	Name     string
	Breaks   []Break // going toward higher chainage
	Doubtful bool    // a row that measures it has an error

	prefixes []string // those that its ends and breaks are written with
	changes  bool     // a break changes the prefix, so prefixes tell its runs apart
}

// Has reports whether the track's own ends or breaks are written with a prefix.
func (t *Track) Has(prefix string) bool { return slices.Contains(t.prefixes, prefix) }

// ChangesPrefix reports whether a break from low to high changes the prefix.
func (t *Track) ChangesPrefix(low, high Position) bool {
	return slices.ContainsFunc(t.Breaks, func(b Break) bool { return b.changesPrefix() && low <= b.At && b.At <= high })
}

// Positions returns every point that a post may mean: none in a short chain, two in a long one.
func (t *Track) Positions(post form.Post) []Position {
	var found, unlikely []Position
	var shift int64
	for i := 0; i <= len(t.Breaks); i++ {
		switch position := Position(post.Cm + shift); {
		case !t.runHolds(i, post):
		case !post.Overlong && t.overlongAt(i, post.Cm):
			unlikely = append(unlikely, position)
		default:
			found = append(found, position)
		}
		if i < len(t.Breaks) {
			shift += t.Breaks[i].Back.Cm - t.Breaks[i].Ahead.Cm
		}
	}
	if len(found) == 0 {
		return unlikely
	}
	return slices.Compact(found)
}

func (t *Track) runHolds(i int, post form.Post) bool {
	var bounds []form.Post
	repeated := false // a long chain at the run's end gives the same chainage again
	if i > 0 {
		if bounds = append(bounds, t.Breaks[i-1].Ahead); post.Cm < bounds[0].Cm {
			return false
		}
	}
	if i < len(t.Breaks) {
		b := t.Breaks[i]
		if post.Cm > b.Back.Cm {
			return false
		}
		bounds, repeated = append(bounds, b.Back), b.Ahead.Cm <= post.Cm && !b.changesPrefix()
	}
	if t.changes && t.Has(post.Prefix) && !slices.ContainsFunc(bounds, func(p form.Post) bool { return p.Prefix == post.Prefix }) {
		return false
	}
	return !post.Overlong || repeated || slices.ContainsFunc(bounds, func(p form.Post) bool { return p.Overlong && p.Km == post.Km })
}

// overlongAt reports whether run i writes a chainage with metres past 1000.
func (t *Track) overlongAt(i int, cm int64) bool {
	return i < len(t.Breaks) && t.Breaks[i].Back.Overlong && cm >= (t.Breaks[i].Back.Km+1)*form.Kilometre
}

// Post returns the chainage at a position; at a break, the one before the jump. It has the given prefix unless a break changes prefixes.
func (t *Track) Post(position Position, prefix string) form.Post {
	post, i := form.Post{Prefix: prefix, Cm: int64(position)}, 0
	for ; i < len(t.Breaks) && position > t.Breaks[i].At; i++ {
		post.Cm += t.Breaks[i].Ahead.Cm - t.Breaks[i].Back.Cm
	}
	switch {
	case t.changes && i > 0:
		post.Prefix = t.Breaks[i-1].Ahead.Prefix
	case t.changes:
		post.Prefix = t.Breaks[0].Back.Prefix
	}
	if t.overlongAt(i, post.Cm) {
		post.Overlong, post.Km = true, t.Breaks[i].Back.Km
	}
	return post
}

// Akin reports whether one prefix may be the other written short, as K and YK are YDK.
func Akin(a, b string) bool {
	if a == b {
		return true
	}
	initials := func(prefix string) string {
		return strings.ReplaceAll(strings.ReplaceAll(prefix, "右", "Y"), "左", "Z")
	}
	if a, b = initials(a), initials(b); len(a) > len(b) {
		a, b = b, a
	}
	for _, letter := range a {
		var found bool
		if _, b, found = strings.Cut(b, string(letter)); !found {
			return false
		}
	}
	return true
}

// Scale turns a distance along a projection that is span long into one along its true length, to the nearest cm.
// The distance is at most the span.
func Scale(distance, length, span int64) int64 {
	high, low := bits.Mul64(uint64(distance), uint64(length))
	whole, rest := bits.Div64(high, low, uint64(span))
	if 2*rest >= uint64(span) {
		whole++
	}
	return int64(whole)
}
