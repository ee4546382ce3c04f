// Package examples holds the made-up line that the tool ships as its starter.
package examples

import _ "embed"

//go:embed lines/junction/line.json
var junction string

// Junction returns the junction line as JSON.
func Junction() []byte { return []byte(junction) }

//go:embed lines/junction/plan.json
var junctionPlan string

// JunctionPlan returns the junction as a signalling plan, in JSON. It gives the same telegrams, and no map.
func JunctionPlan() []byte { return []byte(junctionPlan) }
