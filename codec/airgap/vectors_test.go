package airgap

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"testing"
)

// readVectors returns the rows of a file in testdata, without the heading.
func readVectors(t testing.TB, name string) [][]string {
	t.Helper()
	file, err := os.Open("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s: %d rows, %v", name, len(records), err)
	}
	return records[1:]
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func failed(faults []Fault) (conditions []Condition) {
	for _, fault := range faults {
		conditions = append(conditions, fault.Condition)
	}
	return conditions
}

func TestVectorsShapeAndUnshape(t *testing.T) {
	for i, row := range readVectors(t, "shaping.csv") {
		user, shaped := row[2], row[3]
		if got := must(Shape(must(ParseUser(user)))).String(); got != shaped {
			t.Errorf("vector %d: shaped to\n%s, want\n%s", i+1, got, shaped)
		}
		if got, faults := Unshape(must(ParseShaped(shaped))); got.String() != user || faults != nil {
			t.Errorf("vector %d: unshaped to\n%s with faults %v, want\n%s", i+1, got, failed(faults), user)
		}
	}
}

func TestRejectedVectorsFailForTheirReason(t *testing.T) {
	for i, row := range readVectors(t, "rejected.csv") {
		_, faults := Unshape(must(ParseShaped(row[1])))
		want := "[" + row[0] + "]"
		if row[0] == "control" {
			want = "[control inverted]" // that vector is a sound telegram, inverted
		}
		if got := fmt.Sprintf("%v", failed(faults)); got != want {
			t.Errorf("vector %d: fails %s, want %s", i+1, got, want)
		}
	}
}

// The sums are those that SUBSET-036 gives for checking a copy of the list.
func TestSubstitutionWords(t *testing.T) {
	sum := func(words []int) (total int) {
		for _, word := range words {
			total += word
		}
		return total
	}
	if len(plainWords) != 1024 || !slices.IsSorted(plainWords) || sum(plainWords[:512]) != 267528 || sum(plainWords) != 1048064 {
		t.Error("the list of valid words is damaged")
	}
}
