package record

import (
	"strings"
	"testing"
)

func TestIDsAreUnique(t *testing.T) {
	// The first two differ only after their first 40 bits of hash.
	ids := CaseIDs([][]string{{"T", "681915"}, {"T", "910956"}, {"T", "a"}, {"T", "a"}})
	if len(ids[0]) != 2+longID || ids[0] == ids[1] || len(ids[2]) != 2+shortID || ids[2] == ids[3] || !isID(ids[0]) || !isID(ids[2]) {
		t.Errorf("the ids are %q", ids)
	}
}

func TestSheetNamesAreSafeAndUnique(t *testing.T) {
	long := strings.Repeat("𠮷", 20)
	w := newWorkbook("")
	for _, test := range [][2]string{
		{"a/b", "a_b"}, {"A:B", "A_B (2)"}, {"'x'", "_x_"}, {"history", "history (2)"}, {siteSheet, siteSheet + " (2)"},
		{long + "1", strings.Repeat("𠮷", 15)}, {long + "2", strings.Repeat("𠮷", 13) + " (2)"},
	} {
		if got := w.addSheet(test[0], siteSheet); got != test[1] || w.err != nil {
			t.Errorf("%q becomes %q, want %q (%v)", test[0], got, test[1], w.err)
		}
	}
}
