package airgap

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// randomUsers makes user bits; every other one ends in ones, as real telegrams do.
func randomUsers(seed uint64, n int) []User {
	random := rand.New(rand.NewPCG(seed, 0))
	users := make([]User, n)
	for i := range users {
		filledFrom := len(User{}) - i%2*random.IntN(90)
		for j := range users[i] {
			if users[i][j] = 0xFF; j < filledFrom {
				users[i][j] = byte(random.Uint32())
			}
		}
		users[i][103] &^= 3
	}
	return users
}

// judge compares Unshape with the plain version, and returns the conditions that fail.
func judge(t *testing.T, shaped Shaped) []Condition {
	t.Helper()
	user, faults := Unshape(shaped)
	wantUser, want := plainUnshape(shaped)
	if !slices.Equal(failed(faults), want) {
		t.Fatalf("%s fails %v, want %v", shaped, failed(faults), want)
	}
	if !slices.Contains(want, Alphabet) && user != wantUser {
		t.Fatalf("%s unshapes to\n%s, want\n%s", shaped, user, wantUser)
	}
	return want
}

func TestShapeAgreesWithThePlainVersion(t *testing.T) {
	t.Parallel()
	for _, user := range randomUsers(2, 40) {
		if got, want := must(Shape(user)), plainShape(user); got != want {
			t.Fatalf("%s shapes to\n%s, want\n%s", user, got, want)
		}
	}
}

func TestShapeAllKeepsOrderAndUnshapes(t *testing.T) {
	t.Parallel()
	for _, n := range []int{0, 1, 33, 5000} {
		users := randomUsers(3, n)
		shaped := must(ShapeAll(users))
		if len(shaped) != n {
			t.Fatalf("%d telegrams came back as %d", n, len(shaped))
		}
		for i := range shaped {
			if user, faults := Unshape(shaped[i]); user != users[i] || faults != nil {
				t.Fatalf("telegram %d of %d came back as %s with faults %v", i, n, user, failed(faults))
			}
		}
	}
}

func TestShapeAllNamesTheFirstFailure(t *testing.T) {
	users := randomUsers(4, 100)
	users[40][103], users[90][103] = 1, 2
	if _, err := ShapeAll(users); err == nil || !strings.HasPrefix(err.Error(), "telegram 41: the two padding bits") {
		t.Errorf("error %v", err)
	}
}

func TestUnshapeAcceptsEveryValidCandidate(t *testing.T) {
	t.Parallel()
	user, accepted := randomUsers(5, 1)[0], 0
	for b := range plainCandidates(user) {
		if !b.alphabetHolds() || judge(t, b.shaped()) != nil {
			continue
		}
		if got, _ := Unshape(b.shaped()); got != user {
			t.Fatalf("%s unshapes to %s", b.shaped(), got)
		}
		if accepted++; accepted == 8 {
			break
		}
	}
}

func TestEveryFlippedBitIsCaught(t *testing.T) {
	sound := must(Shape(randomUsers(6, 1)[0]))
	for n := range 1024 {
		damaged := sound
		damaged[n/8] ^= 0x80 >> (n % 8)
		want := CheckBits
		if n == 1023 {
			want = Padding
		}
		if _, faults := Unshape(damaged); len(faults) == 0 || faults[0].Condition != want || Readable(faults) != (want == Padding) {
			t.Fatalf("bit %d flipped: fails %v, readable %v", n, failed(faults), Readable(faults))
		}
	}
}

func TestAnInvertedTelegramIsReadTheRightWayUp(t *testing.T) {
	user := randomUsers(7, 1)[0]
	shaped := must(Shape(user))
	for i := range shaped {
		shaped[i] = ^shaped[i]
	}
	shaped[127] &^= 1
	got, faults := Unshape(shaped)
	if got != user || !slices.Equal(failed(faults), []Condition{ControlBits, Inverted}) {
		t.Errorf("unshaped to %s, failing %v", got, failed(faults))
	}
}

// Random damage hardly ever comes near a limit, so each case plants a pattern
// just within or just past one, anywhere in a sound telegram.
func TestUnshapeAgreesWithThePlainVersionAtTheLimits(t *testing.T) {
	plantRun := func(b *plainTelegram, random *rand.Rand, at, length int) {
		for n := range length {
			b.put(at-11*n, 11, plainWords[random.IntN(1024)])
		}
		b.put(at+11, 11, 0) // 0 is no valid word
		b.put(at-11*length, 11, 0)
	}
	for condition, plant := range map[Condition]func(*plainTelegram, *rand.Rand, int){
		Alphabet: func(b *plainTelegram, random *rand.Rand, row int) {
			b.put(11*row, 11, random.IntN(2048))
		},
		OffSynch: func(b *plainTelegram, random *rand.Rand, row int) {
			offset, longest := 1+random.IntN(10), 10
			if offset == 1 || offset == 10 {
				longest = 2
			}
			plantRun(b, random, 11*row+offset, longest+random.IntN(2))
		},
		Aperiodicity: func(b *plainTelegram, random *rand.Rand, row int) {
			alike := b.get(11*row, 22)
			for range 1 + random.IntN(3) {
				alike ^= 1 << random.IntN(22)
			}
			b.put(11*row-341+random.IntN(9)-4, 22, alike)
		},
		UnderSampling: func(b *plainTelegram, random *rand.Rand, row int) {
			sampled, k := *b, 1+random.IntN(5)
			plantRun(&sampled, random, 11*row+random.IntN(11), 30+random.IntN(2))
			for j, bit := range sampled {
				b[mod(j<<k)] = bit
			}
		},
	} {
		t.Run(condition.String(), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(8, uint64(condition)))
			const cases = 4 * 93
			failures := 0
			for i, user := range randomUsers(9, cases) {
				b := plainFrom(must(Shape(user)))
				plant(b, random, i%93)
				if slices.Contains(judge(t, b.shaped()), condition) {
					failures++
				}
			}
			if failures < cases/10 || failures > cases*9/10 {
				t.Errorf("%d of %d cases fail, so they do not straddle the limit", failures, cases)
			}
		})
	}
}

// FuzzAirGap takes its input as hex, as shaped bits and as user bits.
func FuzzAirGap(f *testing.F) {
	for _, row := range readVectors(f, "rejected.csv") {
		shaped := must(ParseShaped(row[1]))
		f.Add(shaped[:])
	}
	vector := readVectors(f, "shaping.csv")[2]
	f.Add([]byte(vector[2]))
	f.Add([]byte(" 0x" + strings.ToLower(vector[3])))
	f.Add([]byte{})
	f.Fuzz(func(t *testing.T, data []byte) {
		var shaped Shaped
		var user User
		copy(shaped[:], data)
		copy(user[:], data)
		user[103] &^= 3
		if parsed, err := ParseShaped(string(data)); err == nil {
			shaped = must(ParseShaped(parsed.String()))
		}
		if parsed, err := ParseUser(string(data)); err == nil {
			user = must(ParseUser(parsed.String()))
		}
		judge(t, shaped)
		if got, failing := plainUnshape(must(Shape(user))); got != user || failing != nil {
			t.Fatalf("%s came back as %s, failing %v", user, got, failing)
		}
	})
}
