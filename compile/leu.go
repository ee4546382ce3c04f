package compile

import (
	"reflect"
	"slices"

	"cbtcdata/compile/internal/leu"
	"cbtcdata/internal/rule"
	"cbtcdata/schema"
)

// designLEUTables gives each red and proceed telegram its inputs and its mask.
func (c *checker) designLEUTables() {
	designer := leu.Designer{Profile: c.line.Profile, Rivals: c.rivalRoutes()}
	for rest := c.telegrams; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Balise == rest[0].Balise {
			count++
		}
		if first := slices.IndexFunc(rest[:count], func(t Telegram) bool { return t.Kind == schema.Red }); first >= 0 {
			c.designLEUTable(&designer, rest[first:count])
		}
		rest = rest[count:]
	}
	c.findings = append(c.findings, designer.Findings...)
}

func (c *checker) designLEUTable(designer *leu.Designer, telegrams []Telegram) {
	b := telegrams[0].Balise
	if b.Inputs != nil && c.line.Incomplete("leu_inputs") {
		c.skip(rule.LEUAmbiguous, b.Row)
		return
	}
	rows := make([]leu.Row, len(telegrams))
	for i := range telegrams {
		rows[i].State = telegrams[i].State
		for _, setting := range telegrams[i].Switches {
			if setting.Facing {
				rows[i].Facing = append(rows[i].Facing, setting.Switch)
			}
		}
	}
	table := designer.Table(b, rows, func(i, j int) bool { return reflect.DeepEqual(telegrams[i].Fields, telegrams[j].Fields) })
	for i := range telegrams {
		telegrams[i].Inputs, telegrams[i].Mask = table.Inputs, table.Masks[i]
	}
}

// rivalRoutes finds, for each ITC route, the other train routes from its signal that have no telegram and do not run over all of it.
func (c *checker) rivalRoutes() map[*schema.Route][]*schema.Route {
	rivals := map[*schema.Route][]*schema.Route{}
	for _, rival := range c.trainRoutes {
		if rival.ITC || c.routePaths[rival] == nil {
			continue
		}
		locked := c.routePaths[rival].body
		for _, route := range c.itcRoutes(rival.From) {
			if body := c.routePaths[route].body; len(locked) < len(body) || !slices.Equal(locked[:len(body)], body) {
				rivals[route] = append(rivals[route], rival)
			}
		}
	}
	return rivals
}
