// Package maptest gives tests small lines that have a map.
package maptest

import (
	"fmt"
	"testing"

	"cbtcdata/internal/linetest"
)

// AddSection adds a level section of 50 m. rest holds its other keys, such as its links.
func AddSection(d *linetest.Draft, name string, id int, rest string) {
	d.Add("sections", fmt.Sprintf(`{"name": %q, "id": %d, "length_m": 50, "running": "up", %s}`, name, id, rest)).
		Add("speed_limits", fmt.Sprintf(`{"section": %q, "speed_kmh": 40}`, name)).
		Add("gradients", fmt.Sprintf(`{"section": %q, "permille": 0}`, name))
}

// BareLine has the junction's line record, and one balise and signal on the named section.
func BareLine(t *testing.T, section string) *linetest.Draft {
	d := linetest.Junction(t)
	d.Tables = map[string][]linetest.Row{"line": d.Tables["line"], "profile": d.Tables["profile"]}
	place := fmt.Sprintf(`"id": 1, "section": %q, "offset_m": 5`, section)
	return d.Add("balises", `{"name": "FB", "kind": "fixed", `+place+`}`).Add("signals", `{"name": "X", "direction": "up", "kinds": ["block"], `+place+`}`)
}
