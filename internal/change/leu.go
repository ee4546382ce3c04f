package change

import (
	"slices"
	"strings"

	"cbtcdata/internal/text"
)

// LEUTable is a balise whose telegrams an LEU picks otherwise than before.
type LEUTable struct {
	Balise, LEU string
	Fields      []Field // the port, the inputs, and the mask of each state
}

// selection is what leu.csv says of a telegram. It is zero without such a row.
type selection struct {
	port, inputs, mask string
	otherBits          string // the row's user bits, where they are not those of telegrams.csv
}

// addSelections reads leu.csv into the telegrams.
func addSelections(telegrams []stored, path string, data []byte) error {
	byState := make(map[State]*stored, len(telegrams))
	for i := range telegrams {
		byState[telegrams[i].State] = &telegrams[i]
	}
	return readRows(path, data, []string{"port", "inputs", "mask"}, func(row stored, more []string) {
		if t := byState[row.State]; t != nil {
			if t.selection = (selection{port: more[0], inputs: more[1], mask: more[2]}); row.user != t.user || row.shaped != t.shaped {
				t.otherBits = row.user
			}
		}
	})
}

// renamedInputs gives each input of the old side the name that it has on the new one.
type renamedInputs map[string]string

func renamesIn(rows []Row) renamedInputs {
	renamed := renamedInputs{}
	for _, row := range rows {
		for kind, table := range inputTables {
			if row.Was != "" && row.Table.En == table {
				renamed[string(kind)+" "+row.Was] = string(kind) + " " + row.Name
			}
		}
	}
	return renamed
}

func (r renamedInputs) of(s selection) []string {
	inputs := strings.Split(s.inputs, "; ")
	for i, input := range inputs {
		if name, renamed := r[input]; renamed {
			inputs[i] = name
		}
	}
	return inputs
}

// conditions is what a mask asks of its inputs. Where the compiler chose the inputs, their order follows their names
// and means nothing; where the line states them, it is the wiring.
func conditions(inputs []string, mask string, wired bool) string {
	if wired || len(inputs) != len(mask) {
		return strings.Join(inputs, "; ") + "=" + mask
	}
	asked := make([]string, len(inputs))
	for i, input := range inputs {
		asked[i] = input + "=" + mask[i:i+1]
	}
	slices.Sort(asked)
	return strings.Join(asked, "; ")
}

// selectionFields lists what differs in how the LEU picks the telegrams that a balise has on both sides.
func selectionFields(states []pair[stored], renamed renamedInputs, wired bool) (fields []Field) {
	add := func(label text.Text, before, after string) {
		field := Field{Label: label, Old: text.Same(before), New: text.Same(after)}
		if before != after && !slices.Contains(fields, field) {
			fields = append(fields, field)
		}
	}
	for _, p := range states {
		if p.kind() != Changed {
			continue
		}
		before, after, state := p.old.selection, p.new.selection, p.new.Text()
		add(text.New("port", "端口"), before.port, after.port)
		add(text.Format("other bits for %s", "%s 的报文与 telegrams.csv 不同", state), before.otherBits, after.otherBits)
		oldInputs := renamed.of(before)
		if conditions(oldInputs, before.mask, wired) != conditions(renamedInputs(nil).of(after), after.mask, wired) {
			add(text.New("inputs", "输入"), strings.Join(oldInputs, "; "), after.inputs)
			add(text.Format("mask of %s", "%s 的掩码", state), before.mask, after.mask)
		}
	}
	return fields
}

func (t LEUTable) entry() entry {
	var leu text.Text
	if t.LEU != "" {
		leu = text.Format("(%s)", "（%s）", t.LEU)
	}
	return entry{words(text.Same(t.Balise), leu), items(t.Fields, Field.Text)}
}
