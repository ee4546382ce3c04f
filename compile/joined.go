package compile

import (
	"cbtcdata/compile/internal/joined"
	"cbtcdata/internal/finding"
	"cbtcdata/schema"
)

// CheckJoined checks what crosses the boundaries between a line and others, and
// between those others: links, ids, connected lines, handovers and balises.
// The lines must have no errors of their own. Whatever may lead to a line that
// is not among them is left unchecked. The order of others does not matter.
func CheckJoined(line *schema.Line, others []*schema.Line) finding.List {
	return joined.Check(line, others)
}
