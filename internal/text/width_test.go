package text

import "testing"

func TestWideCharactersTakeTwoColumns(t *testing.T) {
	for s, want := range map[string]int{"": 0, "X01": 3, "北京南:1DG": 10, "（Ｐ）": 6, "ｱé": 2} {
		if got := Width(s); got != want {
			t.Errorf("%q fills %d columns, want %d", s, got, want)
		}
	}
}
