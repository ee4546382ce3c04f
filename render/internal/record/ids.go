package record

import (
	"crypto/sha256"
	"encoding/base32"
	"strconv"
	"strings"
)

// Crockford's alphabet has no I, L, O or U, so an id survives being read aloud or written by hand.
const idAlphabet = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"

const shortID, longID = 8, 20

// CaseIDs gives each case an id that follows from its identity alone, whose first entry is the id's letter.
// The few whose short ids collide all get long ones, so the order of cases plays no part.
func CaseIDs(identities [][]string) []string {
	encoding := base32.NewEncoding(idAlphabet)
	ids := make([]string, len(identities))
	twins := map[[sha256.Size]byte]int{}
	users := make(map[string]int, len(identities))
	for i, identity := range identities {
		sum := digest(identity)
		// Rows that nothing tells apart, such as two equal stop points, are numbered.
		if twins[sum]++; twins[sum] > 1 {
			sum = digest([]string{string(sum[:]), strconv.Itoa(twins[sum])})
		}
		ids[i] = identity[0] + "-" + encoding.EncodeToString(sum[:])[:longID]
		users[ids[i][:2+shortID]]++
	}
	for i, long := range ids {
		if short := long[:2+shortID]; users[short] == 1 {
			ids[i] = short
		}
	}
	return ids
}

func isID(s string) bool {
	_, digits, _ := strings.Cut(s, "-")
	return (len(s) == 2+shortID || len(s) == 2+longID) && len(digits) == len(s)-2 && strings.Trim(digits, idAlphabet) == ""
}

// digest hashes a list of strings so that no two lists give the same bytes.
func digest[T string | []byte](parts []T) [sha256.Size]byte {
	var buffer [usualCell]byte
	joined := buffer[:0]
	for _, part := range parts {
		joined = strconv.AppendInt(joined, int64(len(part)), 10)
		joined = append(append(joined, ':'), part...)
	}
	return sha256.Sum256(joined)
}
