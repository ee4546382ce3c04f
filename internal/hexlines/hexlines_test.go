package hexlines

import (
	"encoding/csv"
	"os"
	"slices"
	"strings"
	"testing"
)

// vectors returns the shaping vectors, repeated to fill several pieces.
func vectors(t *testing.T) (users, shaped []string) {
	file, err := os.Open("../../codec/airgap/testdata/shaping.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range slices.Repeat(rows[1:], 8) {
		users, shaped = append(users, row[2]), append(shaped, row[3])
	}
	return users, shaped
}

func TestConvertsInOrderWhateverTheLineEnds(t *testing.T) {
	users, shaped := vectors(t)
	for between, linesEach := range map[string]int{"\n": 1, "\r\n": 1, "\r": 1, "\t\n \n\uFEFF0x": 2} {
		for direction, sides := range map[Direction][2][]string{Shape: {users, shaped}, Unshape: {shaped, users}} {
			result := direction.Convert("f", strings.ToLower(strings.Join(sides[0], between)))
			if string(slices.Concat(result.Output...)) != strings.Join(sides[1], "\n")+"\n" {
				t.Fatalf("%q, shaping %v: wrong output, with findings %v", between, direction, result.Findings)
			}
			last := len(users) - 1
			if got, want := result.Telegrams()[last], (Telegram{1 + last*linesEach, users[last], shaped[last]}); got != want {
				t.Errorf("%q, shaping %v: the last telegram is %v, want %v", between, direction, got, want)
			}
		}
	}
}

func TestBadLinesAreNamedAndNothingIsWritten(t *testing.T) {
	users, _ := vectors(t)
	users[2], users[400] = "12", "站"
	result := Shape.Convert("f", strings.Join(users, "\n"))
	var places []string
	for _, f := range result.Findings {
		places = append(places, f.Where.String())
	}
	if !slices.Equal(places, []string{"f:3", "f:401"}) || len(result.Output) != 0 || len(result.Telegrams()) != 0 || result.CutShort {
		t.Errorf("findings at %v, %d pieces of output, cut short %v", places, len(result.Output), result.CutShort)
	}
}

func TestAFileOfRubbishIsCutShort(t *testing.T) {
	result := Unshape.Convert("f", strings.Repeat(strings.Repeat("x", 99)+"\n", 50*mostFindings))
	if n := len(result.Findings); !result.CutShort || n != mostFindings || result.Findings[n-1].Where.Line != mostFindings {
		t.Errorf("%d findings, cut short %v", n, result.CutShort)
	}
}
