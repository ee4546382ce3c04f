package schema

import (
	"math"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/chainage"
	"cbtcdata/schema/internal/form"
)

// NameKey is the same for the spellings of a name that the line takes for one, such as full-width and half-width.
func NameKey(name string) string { return form.MatchKey(name) }

// OffsetTo returns how far up from the place a chainage lies, on the track of its section and through its chain
// breaks. The chainage is written as in the line. Of two points in a long chain, the nearer is meant.
func (p Place) OffsetTo(typed string) (Cm, error) {
	value, err := form.Balises.Column("chainage").Parse(form.Fold(typed))
	if err != nil {
		return 0, err
	}
	c, post := p.Section.chain, value.Post()
	if c == nil {
		return 0, text.Errorf("The line gives %s no start and end chainage. Measure from another object instead.",
			"线路数据未给出 %s 的起止里程，请改用参照物和实测距离。", p.Section.Name)
	}
	own, _ := p.Section.Chainage(p.Offset)
	akin := post.Prefix == "" || post.Prefix == "K" || own.Prefix == "" || c.track.Has(post.Prefix) || chainage.Akin(post.Prefix, own.Prefix)
	if !akin || !p.Section.takesPrefix(post.Prefix) {
		return 0, text.Errorf("%s has another prefix than the line's %s.", "%s 的冠号与线路数据中的 %s 不同。", value.Text, own)
	}
	positions := c.track.Positions(post)
	if len(positions) == 0 {
		return 0, text.Errorf("%s does not exist: the chain breaks of its track leave no such chainage.",
			"里程 %s 不存在：按该线别的断链，没有这个里程。", value.Text)
	}
	here, nearest := p.Section.positionAt(p.Offset), Cm(math.MaxInt64)
	for _, position := range positions {
		if run := Cm(position - here); apart(run, 0) < apart(nearest, 0) {
			nearest = run
		}
	}
	if c.projected {
		nearest = Cm(math.Round(float64(nearest) * float64(c.scale.length) / float64(c.scale.span)))
	}
	if !c.rising() {
		return -nearest, nil
	}
	return nearest, nil
}
