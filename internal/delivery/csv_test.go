package delivery

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"testing"
)

func TestPlainRowsAreWhatTheCSVLibraryReads(t *testing.T) {
	list := func(rows iter.Seq2[int, []string]) (all string) {
		for line, fields := range rows {
			all += fmt.Sprintf("%d %q\n", line, fields)
		}
		return all
	}
	random, characters := rand.New(rand.NewPCG(1, 2)), []rune(",,;\t \u3000\r\n\nA岔#")
	for range 5000 {
		content := make([]rune, random.IntN(12))
		for i := range content {
			content[i] = characters[random.IntN(len(characters))]
		}
		for _, comma := range ",;\t" {
			if got, want := list(plainRows(string(content), comma)), list(quotedRows(string(content), comma)); got != want {
				t.Fatalf("%q cut at %q gives\n%swant\n%s", string(content), comma, got, want)
			}
		}
	}
}
