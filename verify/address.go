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

func (r *received) address() address { return address{r.says.Line, r.says.Balise} }

// deliver hands each telegram to its balise, and returns those that have none.
// A label that names a state outranks the header, which is then found wrong.
func deliver(telegrams []received, balises []*baliseData, stated conventions) (unaddressed []*received) {
	byAddress, byName := make(map[address]*baliseData, len(balises)), make(map[string]*baliseData, len(balises))
	for _, b := range balises {
		byAddress[addressOf(b.balise)], byName[b.balise.Name] = b, b
	}
	states := map[*baliseData]*matching{}
	for i := range telegrams {
		r := &telegrams[i]
		b := byAddress[r.address()]
		if label := r.Delivered.Label; label != nil {
			if named := byName[label.Balise]; named != nil && named != b {
				if states[named] == nil {
					states[named] = &matching{baliseData: named}
					states[named].states, _ = named.listStates(stated)
				}
				if states[named].named(label) != nil {
					b = named
				}
			}
		}
		if b == nil {
			unaddressed = append(unaddressed, r)
		} else {
			r.slot, b.telegrams = len(b.telegrams), append(b.telegrams, r)
		}
	}
	return unaddressed
}

// driveAll runs a train on each of the balise's telegrams, marks the repeats, and reads the labels.
func (b *baliseData) driveAll() {
	type identity struct {
		user  airgap.User
		label Label
	}
	first := map[identity]*received{}
	for _, r := range b.telegrams {
		if r.Usable && len(b.telegrams) > 1 {
			id := identity{user: r.User}
			if r.Delivered.Label != nil {
				id.label = *r.Delivered.Label
			}
			if r.sameAs = first[id]; r.sameAs == nil {
				first[id] = r
			}
		}
		if r.sameAs != nil {
			r.run = r.sameAs.run
		} else if r.Usable && r.counted() && b.origin != nil {
			r.run = b.origin.Drive(r.says.Common)
		}
		if r.legible() {
			r.checkLabels(b.balise, b.names)
		}
	}
}

// statesByContent finds the owner of a telegram whose header is wrong in NID_L or
// in NID_BG: the one state without a telegram that has its content and the
// other half of its address. Such a slip is then not a missing telegram too.
type statesByContent map[contentKey][]*state

type contentKey struct {
	half    address // the other half is unknownID
	edition uint16
	common  string
}

const unknownID = 0xFFFF

func contentKeys(a address, edition uint16, common *telegram.Common) [2]contentKey {
	content := fmt.Sprint(common)
	return [...]contentKey{{address{unknownID, a.balise}, edition, content}, {address{a.line, unknownID}, edition, content}}
}

// readdress gives owners to those of the matches that have one.
func readdress(lost []*match, matchings []*matching) {
	if len(lost) == 0 {
		return
	}
	owners := statesByContent{}
	for _, m := range matchings {
		for i := range m.states {
			if s := &m.states[i]; !s.hasTelegram {
				for _, c := range contentKeys(addressOf(s.Balise), s.Balise.Edition, s.common) {
					owners[c] = append(owners[c], s)
				}
			}
		}
	}
	for _, v := range lost {
		for _, c := range contentKeys(v.address(), v.says.Edition, v.says.Common) {
			if found := owners[c]; len(found) == 1 && addressOf(found[0].Balise) != v.address() {
				v.state, v.exact, found[0].hasTelegram = found[0], true, true
				break
			}
		}
	}
}
