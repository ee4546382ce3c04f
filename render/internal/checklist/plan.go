package checklist

import (
	"cmp"
	"slices"

	"cbtcdata/compile"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/schema"
)

// plan is every case of one test. The checklist and the record are two prints of it.
type plan struct {
	Input
	words     wording            // with full names
	telegrams []compile.Telegram // of the data under test
	dataHash  string
	delivered *paper.Delivery // nil for our own data

	matrix []matrixRow
	walks  []walk
	areas  []areaCases
}

func newPlan(in Input) (p *plan, err error) {
	if known := areaNames(in.Line); in.Area != "" && !slices.Contains(known, in.Area) {
		if len(known) == 0 {
			return nil, text.Errorf("there is no area %q: no row of this line has an area", "没有联锁区“%s”：本线路的各行均未填写联锁区", in.Area)
		}
		return nil, text.Errorf("there is no area %q; the areas are %s", "没有联锁区“%s”；现有联锁区：%s", in.Area, text.Names(known))
	}
	p = &plan{Input: in, words: newWording(in.Line, in.Language), telegrams: in.Data.Telegrams, dataHash: in.Manifest.DataHash}
	var remarks map[schema.State]text.Text
	if in.Delivery != nil {
		p.dataHash, p.delivered = in.Delivery.Hash(), in.Delivery.statement(in.Line)
		if p.telegrams, remarks, err = in.Delivery.adopt(p.telegrams); err != nil {
			return nil, err
		}
	}
	telegrams := make([]*testCase, len(p.telegrams))
	for i := range p.telegrams {
		t := &p.telegrams[i]
		w := p.words.in(baliseArea(t.Balise))
		telegrams[i] = w.telegramCase(t)
		telegrams[i].remark = remarks[t.State]
		if p.knowsInputs(t) {
			telegrams[i].settings = append(telegrams[i].settings, w.Labelled("Mask", "掩码", t.Mask))
		}
	}
	assignIDs(telegrams)

	telegrams = slices.DeleteFunc(telegrams, func(c *testCase) bool { return !p.covers(baliseArea(c.telegram.Balise)) })
	p.matrix = picker{wording: p.words, area: in.Area, telegrams: telegrams}.matrix()
	p.walks = p.walkThroughs()
	assignIDs(slices.Concat(p.matrixCases(siteCase), p.matrixCases(papersCase), p.walkCases()))
	for _, w := range p.walks {
		sortNaturally(w.cases, walkedArea) // only now, since twins are numbered in their order
	}
	if in.Since != nil {
		telegrams = p.keepRetests(telegrams)
	}
	p.areas = walkingOrder(in.Line, telegrams)
	return p, nil
}

// knowsInputs reports whether a telegram's mask holds for the data under test. Inputs that we chose are not a vendor's.
func (p *plan) knowsInputs(t *compile.Telegram) bool {
	return t.Mask != "" && (p.Delivery == nil || t.Balise.Inputs != nil)
}

// covers reports whether what stands in an area is to be printed.
func (p *plan) covers(area string) bool { return p.Area == "" || p.Area == area }

// areaOf is a row's own area, or else that of the section where it stands.
func areaOf(row schema.Row, on *schema.Section) string { return cmp.Or(row.Area(), on.Area()) }

func baliseArea(b *schema.Balise) string {
	if b.Area() == "" && b.Signal != nil {
		return cmp.Or(b.Signal.Area(), b.Section.Area())
	}
	return areaOf(b.Row, b.Section)
}

// rowsWithAreas returns the rows of the tables that make up an interlocking area.
func rowsWithAreas(line *schema.Line) (rows []schema.Row) {
	for _, s := range line.Sections {
		rows = append(rows, s.Row)
	}
	for _, s := range line.Switches {
		rows = append(rows, s.Row)
	}
	for _, s := range line.Signals {
		rows = append(rows, s.Row)
	}
	for _, b := range line.Balises {
		rows = append(rows, b.Row)
	}
	for _, r := range line.Routes {
		rows = append(rows, r.Row)
	}
	for _, o := range line.Overlaps {
		rows = append(rows, o.Row)
	}
	return rows
}

func areaNames(line *schema.Line) []string {
	names := paper.Strings(rowsWithAreas(line), schema.Row.Area)
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// matrixCases returns the site cases or the papers cases.
func (p *plan) matrixCases(kind string) []*testCase {
	var cases []*testCase
	for _, row := range p.matrix {
		for _, c := range row.cases {
			if c.identity[0] == kind {
				cases = append(cases, c)
			}
		}
	}
	return cases
}

func (p *plan) walkCases() []*testCase {
	var cases []*testCase
	for _, w := range p.walks {
		cases = append(cases, w.cases...)
	}
	return cases
}
