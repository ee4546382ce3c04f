package checklist

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/internal/track"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/record"
	"cbtcdata/schema"
)

// walk is a test of T/CAMET 04012.2 clause 6.4, 6.8 or 6.9 that goes through one table of the line, row by row.
type walk struct {
	requirements []string
	key          string // tells apart the ids of two walks whose first requirement is the same
	title        text.Text
	method       text.Text
	columns      []walkColumn
	lacks        text.Text // what a line with no rows for it lacks
	needsMap     bool
	rows         func() []walkRow
	cases        []*testCase
}

func (w *walk) requirement() string { return strings.Join(w.requirements, "\n") }

// walkColumn is one kind of expected value. The object's column takes the width that these leave of 136 mm.
type walkColumn struct {
	heading text.Text // zero where the values name themselves
	width   float64
	stacked bool // each value has a line of its own
}

func column(en, zh string, width float64) walkColumn {
	return walkColumn{heading: text.New(en, zh), width: width}
}

func (c walkColumn) title() text.Text { return cmp.Or(c.heading, record.ExpectedHeading) }

// walkRow is one object of a walk.
type walkRow struct {
	identity []string // the first name when nil
	area     string
	anyArea  bool       // every area prints it
	names    []string   // in full
	about    text.Text  // what else tells the object
	values   [][]string // for each column, as they read in its area
	remark   text.Text
	touches  []finding.Object
	row      *schema.Row
}

func walkedArea(c *testCase) string {
	if c.walked == nil {
		return ""
	}
	return c.walked.area
}

func functions(ids ...string) []string {
	return paper.Strings(ids, func(id string) string { return "CBTC-F-" + id })
}

func (p *plan) walkThroughs() []walk {
	graph, _ := track.Build(p.Line) // it has no faults: the line has compiled
	walks := slices.Concat(p.interlockingWalks(), p.drivingWalks(graph), p.stationWalks(graph), p.mapWalks())
	for i := range walks {
		walks[i].cases = p.casesOf(&walks[i])
	}
	return walks
}

func (p *plan) casesOf(w *walk) []*testCase {
	kind := []string{walkCase, w.requirements[0] + w.key}
	newCase := func(identity ...string) *testCase {
		return &testCase{identity: slices.Concat(kind, identity), requirement: w.requirement(), name: w.title, setup: w.method}
	}
	absent := newCase()
	if w.needsMap && p.Data.Map == nil {
		absent.excuse = text.New("This line has no map: it gives no map_version.", "本线路未填写地图版本号，没有电子地图。")
		return []*testCase{absent}
	}
	var cases []*testCase
	for _, row := range w.rows() {
		if !row.anyArea && !p.covers(row.area) {
			continue
		}
		if row.identity == nil {
			row.identity = row.names[:1]
		}
		c := newCase(row.identity...)
		c.object = strings.TrimSpace(strings.Join(row.names, "\n") + "\n" + p.Language.Inline(row.about))
		c.walked, c.expected, c.remark, c.touches, c.row = &row, p.labelled(w.columns, row.values), row.remark, row.touches, row.row
		cases = append(cases, c)
	}
	if len(cases) == 0 {
		absent.excuse = lacking(p.Area, w.lacks)
		return []*testCase{absent}
	}
	sortNaturally(cases, func(c *testCase) string { return c.object })
	return cases
}

// labelled writes a row's values for the record, which has one column for them all.
func (p *plan) labelled(columns []walkColumn, values [][]string) (lines []string) {
	for i, column := range columns {
		if column.heading.IsZero() {
			lines = append(lines, values[i]...)
		} else if len(values[i]) > 0 {
			lines = append(lines, p.Language.Inline(column.heading)+": "+strings.Join(values[i], "\n"))
		}
	}
	return lines
}

// entries writes some values of a row, each under its heading. It leaves out those that the row lacks.
func (w wording) entries(row schema.Row, keys ...string) (values []string) {
	for _, key := range keys {
		if e := row.Entry(key); !e.Value.IsZero() {
			values = append(values, w.Inline(e.Label)+": "+w.Inline(e.Value))
		}
	}
	return values
}
