package chainage

import (
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// Tracks finds the track and the position that a row's cells mean, and reports those that mean none.
type Tracks struct {
	All  []*Track
	Lost bool // a track may be missing, and that has been reported

	faults   *form.Faults
	byName   map[string]*Track
	byBare   map[string][]*Track // those with an area, by their name within it
	byPrefix map[string][]*Track
	unknown  map[string]int // a name that no track has, and the index of its finding
}

// NewTracks starts with no track.
func NewTracks(faults *form.Faults) *Tracks {
	return &Tracks{faults: faults, byName: map[string]*Track{}, byBare: map[string][]*Track{}, byPrefix: map[string][]*Track{}, unknown: map[string]int{}}
}

// Find returns the track with a full name, or nil.
func (ts *Tracks) Find(name string) *Track { return ts.byName[form.MatchKey(name)] }

// Enter returns the track with a full name, new if need be, and notes the prefixes of a row's start and end as its own.
func (ts *Tracks) Enter(name string, row *form.Row) *Track {
	t := ts.Find(name)
	if t == nil {
		key := form.MatchKey(name)
		t = &Track{Name: name}
		ts.All, ts.byName[key] = append(ts.All, t), t
		if _, bare, hasArea := strings.Cut(key, ":"); hasArea {
			ts.byBare[bare] = append(ts.byBare[bare], t)
		}
	}
	ts.own(t, row.Get("start").Post(), row.Get("end").Post())
	return t
}

func (ts *Tracks) own(t *Track, posts ...form.Post) {
	for _, post := range posts {
		if post.Prefix != "" && !t.Has(post.Prefix) {
			t.prefixes, ts.byPrefix[post.Prefix] = append(t.prefixes, post.Prefix), append(ts.byPrefix[post.Prefix], t)
		}
	}
}

// Of returns the track that a row names or, if it names none, the only one with the prefix of its chainage under key.
// It returns nil after spoiling the row.
func (ts *Tracks) Of(row *form.Row, key string) *Track {
	if !row.Typed("track") {
		switch owners := ts.byPrefix[row.Get(key).Post().Prefix]; {
		case len(owners) == 1 && !row.Doubtful:
			return owners[0]
		case ts.Lost || row.Get(key).Bad:
			ts.faults.Spoil(row, "track")
			return nil
		}
	}
	return ts.Named(row, "track")
}

// Named returns the track that a row names under key, or nil after spoiling the row.
func (ts *Tracks) Named(row *form.Row, key string) *Track {
	if !ts.faults.Require(row, key) {
		return nil
	}
	name := row.Get(key).Text
	for _, full := range []string{form.Qualify(row.Get("area").Text, name), name} {
		if t := ts.Find(full); t != nil {
			return t
		}
	}
	switch found := ts.byBare[form.MatchKey(name)]; {
	case len(found) == 1:
		return found[0]
	case len(found) > 1:
		ts.faults.Fail(row, key, rule.AmbiguousName, text.Format(
			"%s may mean %s. Write one of these in full, or give the row its area.", "%s 可能指 %s。请写全名，或为本行填写联锁区。", name, namesOf(found)))
	case ts.faults.Spoil(row, key) && !ts.Lost:
		ts.reportUnknown(row, key, name)
	}
	return nil
}

// reportUnknown lists the tracks rather than suggest one: 左线 is as near to 右线 as a slip of the pen is.
func (ts *Tracks) reportUnknown(row *form.Row, key, name string) {
	findings := &ts.faults.Document.Findings
	if i, reported := ts.unknown[name]; reported {
		(*findings)[i].Related = append((*findings)[i].Related, row.At(key))
		return
	}
	ts.unknown[name] = len(*findings)
	message := text.Format("There is no track named %s.", "没有名为 %s 的线别。", name)
	const mostSearches = 100
	if len(ts.unknown) <= mostSearches && slices.ContainsFunc(ts.All, func(t *Track) bool { return t.Name != "" }) {
		message = message.Then(text.Format("The tracks are %s.", "现有线别：%s。", namesOf(ts.All)))
	}
	ts.faults.Note(row, key, rule.UnknownName, message)
}

func namesOf(tracks []*Track) text.Text {
	const most = 12
	var names []string
	for _, t := range tracks {
		if t.Name != "" {
			names = append(names, t.Name)
		}
	}
	slices.Sort(names)
	return text.Abridged(names, most)
}

// Read returns the points of a track that the chainage under key may mean. With none, it has spoilt the row.
func (ts *Tracks) Read(row *form.Row, key string, t *Track) []Position {
	if !ts.checkPrefix(row, key, t) {
		return nil
	}
	value := row.Get(key)
	post := value.Post()
	positions := t.Positions(post)
	if len(positions) > 0 {
		return positions
	}
	message := text.Format("%s does not exist: the chain breaks of %s give that prefix no such chainage.",
		"里程 %s 不存在：按 %s 的断链，该冠号下没有这个里程。", value.Text, t.Name,
	).Then(text.New("Check the breaks too: back and ahead are read going toward higher chainage, whichever way is up.",
		"也请核对断链：断前、断后里程按里程增大方向填写，与上下行无关。"))
	var related []finding.Place
	if post.Overlong {
		message = text.Format("%s has metres past 1000, but no long chain reaches that far. Mend it, or add the chain break.",
			"里程 %s 的米数超过 1000，但该处没有相应的长链。请改正里程，或补填断链。", value.Text)
	}
	for _, b := range t.Breaks {
		if b.Back.Cm < post.Cm && post.Cm < b.Ahead.Cm && !post.Overlong {
			related = []finding.Place{b.Row.At("back")}
			message = text.Format("%s does not exist: a short chain jumps from %s to %s.",
				"里程 %s 不存在：此处为短链，里程由 %s 跳至 %s。", value.Text, b.Back, b.Ahead)
		}
	}
	ts.faults.Fail(row, key, rule.Chainage, message).Related = related
	return nil
}

// checkPrefix refuses a chainage that is written as another track's are. A bare K belongs to no track.
func (ts *Tracks) checkPrefix(row *form.Row, key string, t *Track) bool {
	prefix := row.Get(key).Post().Prefix
	if prefix == "" || prefix == "K" || t.Has(prefix) {
		return true
	}
	owners := ts.byPrefix[prefix]
	if len(owners) == 0 && (len(t.prefixes) == 0 || slices.ContainsFunc(t.prefixes, func(own string) bool { return Akin(own, prefix) })) {
		return true
	}
	message := text.Format("%s is not a chainage of %s.", "%s 不是 %s 的里程。", row.Get(key).Text, t.Name)
	if len(t.prefixes) > 0 {
		message = text.Format("%s is not a chainage of %s, which is written with %s.",
			"%s 不是 %s 的里程，该线别的冠号是 %s。", row.Get(key).Text, t.Name, text.Names(slices.Sorted(slices.Values(t.prefixes))))
	}
	if len(owners) > 0 {
		message = message.Then(text.Format("%s is the prefix of %s.", "%s 是 %s 的冠号。", prefix, namesOf(owners)))
	}
	advice := text.New("Either the track or the chainage is wrong.", "线别和里程中有一个有误。")
	ts.faults.Fail(row, key, rule.ChainagePrefix, message.Then(advice)).Related = []finding.Place{row.At("track")}
	return false
}
