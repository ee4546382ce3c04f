package airgap

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestPartsOfShapedTelegramsResembleThemAndKeysDoNot(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var user User
		var key []byte
		for i := range len(user) - 1 {
			user[i], key = byte(random.Uint32()), fmt.Appendf(key, "%02X", byte(random.Uint32()))
		}
		shaped, err := ShapeAll([]User{user})
		if err != nil {
			t.Fatal(err)
		}
		digits := []byte(shaped[0].String())
		if !Resembles(digits[:40]) || !Resembles(digits[101:180]) {
			t.Errorf("parts of %s are not known", digits)
		}
		if Resembles(key[:32]) || Resembles(key) {
			t.Errorf("%s is taken for a telegram", key)
		}
	}
}
