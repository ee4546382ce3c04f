package plancheck

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify/internal/layout"
)

// checkDetections finds the pieces of track that counters enclose. Each must lie in
// one detection section, and it takes a row of the plan in each for two to share one.
func checkDetections(line *schema.Line, l layout.Layout, counted map[layout.Heading]bool) (findings finding.List) {
	rows := map[*schema.Detection]int{}
	for _, track := range line.Plan.Tracks {
		for _, mark := range track.Marks {
			rows[mark.Detection]++
		}
	}
	seen, pieces := make(map[*schema.Section]bool, len(line.Sections)), make(map[*schema.Detection]int, len(line.Detections))
	for _, first := range line.Sections {
		if seen[first] {
			continue
		}
		for _, s := range enclosedWith(first, l, counted, seen) {
			if s.Detection != first.Detection {
				report(&findings, s.Row, "", text.Format("%s and %s are in different detection sections, with no counter between them.",
					"%s 与 %s 分属不同的计轴区段，但二者之间没有计轴点。", first.Name, s.Name))
				return findings
			}
		}
		if pieces[first.Detection]++; pieces[first.Detection] > max(1, rows[first.Detection]) {
			report(&findings, first.Row, "", text.Format("%s is part of %s, although counters part it from the rest.",
				"%s 被划入 %s，但计轴点已将它与其余部分隔开。", first.Name, first.Detection.Name))
			return findings
		}
	}
	return nil
}

// enclosedWith returns the sections that no counter parts from one, and marks them seen.
func enclosedWith(first *schema.Section, l layout.Layout, counted map[layout.Heading]bool, seen map[*schema.Section]bool) []*schema.Section {
	var piece []*schema.Section
	add := func(headings ...layout.Heading) {
		for _, h := range headings {
			if h.OnTrack() && !seen[h.Section] {
				piece, seen[h.Section] = append(piece, h.Section), true
			}
		}
	}
	add(l.Heading(first, true))
	for i := 0; i < len(piece); i++ {
		for _, upward := range [...]bool{false, true} {
			out := l.Heading(piece[i], upward)
			joint := out.Ahead()
			if !passesCounter(out, counted) {
				add(joint.Next, joint.Reverse)
			}
			if joint.Trailing != nil { // no counter can stand between the legs at their tip
				tip := joint.Next.Turned().Ahead()
				add(tip.Next, tip.Reverse)
			}
		}
	}
	return piece
}

// passesCounter reports whether a counter stands on the joint ahead. One at a tip parts the toe from both legs, whichever track it is typed on.
func passesCounter(out layout.Heading, counted map[layout.Heading]bool) bool {
	if out.Ahead().Trailing != nil {
		out = out.Ahead().Next.Turned()
	}
	return counted[out] || counted[out.Ahead().Next.Turned()] || counted[out.Ahead().Reverse.Turned()]
}
