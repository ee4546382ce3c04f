package verify

import (
	"fmt"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/schema"
)

// address is what a header calls a balise: NID_L and NID_BG.
type address struct{ line, balise uint16 }

func addressOf(b *schema.Balise) address { return address{b.LineID, b.ID} }

func (it *item) address() address { return address{it.says.Line, it.says.Balise} }

// deliver hands each telegram to its balise, and returns those that have none.
// A label that names a state outranks the header, which is then found wrong.
func deliver(items []item, posts []*post, stated conventions) (strays []*item) {
	byAddress, byName := make(map[address]*post, len(posts)), make(map[string]*post, len(posts))
	for _, p := range posts {
		byAddress[addressOf(p.balise)], byName[p.balise.Name] = p, p
	}
	states := map[*post]*hearing{}
	for i := range items {
		it := &items[i]
		p := byAddress[it.address()]
		if label := it.Delivered.Label; label != nil {
			if named := byName[label.Balise]; named != nil && named != p {
				if states[named] == nil {
					states[named] = &hearing{post: named}
					states[named].duties, _ = named.duties(stated)
				}
				if states[named].named(label) != nil {
					p = named
				}
			}
		}
		if p == nil {
			strays = append(strays, it)
		} else {
			p.items = append(p.items, it)
		}
	}
	return strays
}

// driveAll runs a train on each of the balise's telegrams, and marks the repeats.
func (p *post) driveAll() {
	type identity struct {
		user  airgap.User
		label Label
	}
	first := map[identity]*item{}
	for _, it := range p.items {
		if it.Usable && len(p.items) > 1 {
			id := identity{user: it.User}
			if it.Delivered.Label != nil {
				id.label = *it.Delivered.Label
			}
			if it.sameAs = first[id]; it.sameAs == nil {
				first[id] = it
			}
		}
		if it.Usable && it.counted() && p.origin != nil {
			it.trip = p.origin.drive(it.says.Common)
		}
	}
}

// lostProperty finds the owner of a telegram whose header is wrong in NID_L or
// in NID_BG: the one state without a telegram that has its content and the
// other half of its address. Such a slip is then not a missing telegram too.
type lostProperty map[clue][]*duty

type clue struct {
	half    address // the other half is unknownID
	edition uint16
	common  string
}

const unknownID = 0xFFFF

func cluesTo(a address, edition uint16, common *telegram.Common) [2]clue {
	content := fmt.Sprint(common)
	return [...]clue{{address{unknownID, a.balise}, edition, content}, {address{a.line, unknownID}, edition, content}}
}

// readdress gives owners to those of the verdicts that have one.
func readdress(lost []*verdict, hearings []*hearing) {
	if len(lost) == 0 {
		return
	}
	owners := lostProperty{}
	for _, h := range hearings {
		for i := range h.duties {
			if d := &h.duties[i]; !d.claimed {
				for _, c := range cluesTo(addressOf(d.Balise), d.Balise.Edition, d.common) {
					owners[c] = append(owners[c], d)
				}
			}
		}
	}
	for _, v := range lost {
		for _, c := range cluesTo(v.address(), v.says.Edition, v.says.Common) {
			if found := owners[c]; len(found) == 1 && addressOf(found[0].Balise) != v.address() {
				v.duty, v.exact, found[0].claimed = found[0], true, true
				break
			}
		}
	}
}
