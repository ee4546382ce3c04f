package messages

import (
	"cbtcdata/codec/frame"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// names is what a line calls the ids in frames.
type names struct {
	byID        map[named]string
	controllers []*schema.Controller
	// trains holds the links whose train a message's type has shown, for their empty frames.
	trains map[link]bool
}

// named is an id, and what it stands for in the words of frame.Field.Names.
type named struct {
	kind string
	id   uint32
}

type link struct {
	of             frame.Interface
	train, wayside uint32
}

func newNames(line *schema.Line) *names {
	n := &names{byID: map[named]string{}, trains: map[link]bool{}}
	if line == nil {
		return n
	}
	add := func(kind, name string, ids ...uint32) {
		for _, id := range ids {
			if id != frame.NoID {
				n.byID[named{kind, id}] = text.Printable(name)
			}
		}
	}
	for _, s := range line.Sections {
		add("section", s.Name, s.ID)
	}
	for _, s := range line.Switches {
		add("switch", s.Name, s.ID)
	}
	for _, s := range line.Signals {
		add("signal", s.Name, s.ID)
	}
	for _, p := range line.Platforms {
		name := p.Section.Name
		if p.Station != "" {
			name = p.Station + " " + name
		}
		add("platform", name, p.LeftID, p.RightID)
		add("screen_door", name, p.PSDLeftID, p.PSDRightID)
		add("button", name, p.EmergencyIDs...)
	}
	for _, c := range line.Controllers {
		add(string(c.Kind), c.Name, c.ID)
	}
	n.controllers = line.Controllers
	return n
}

func (n *names) sidesOf(f *frame.Frame) sides {
	kind := f.Interface.String()
	if from, to := n.byID[named{kind, f.Source}] != "", n.byID[named{kind, f.Target}] != ""; from != to {
		return sides{byTrain: to, known: true}
	}
	fromTrain, toTrain := link{f.Interface, f.Source, f.Target}, link{f.Interface, f.Target, f.Source}
	byTrain, known := recording.SentByTrain(f)
	if !known {
		return sides{n.trains[fromTrain], n.trains[fromTrain] || n.trains[toTrain]}
	}
	if len(n.trains) == recording.MaxLinks {
		clear(n.trains)
	}
	if byTrain {
		n.trains[fromTrain] = true
	} else {
		n.trains[toTrain] = true
	}
	return sides{byTrain, true}
}
