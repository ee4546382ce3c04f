package airgap

import "testing"

// Enough different telegrams that the processor cannot learn their branches.
const benchmarkTelegrams = 4096

func BenchmarkShape(b *testing.B) {
	users := randomUsers(1, benchmarkTelegrams)
	for i := 0; b.Loop(); i++ {
		must(Shape(users[i%len(users)]))
	}
}

func BenchmarkUnshape(b *testing.B) {
	shaped := must(ShapeAll(randomUsers(1, benchmarkTelegrams)))
	for i := 0; b.Loop(); i++ {
		if _, faults := Unshape(shaped[i%len(shaped)]); faults != nil {
			b.Fatal(faults)
		}
	}
}
