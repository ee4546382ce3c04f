package airgap

import "sync"

// poly is a polynomial over GF(2) of degree below 128; bit j is the
// coefficient of x^j, as it is of b(j) in a ring.
type poly struct{ low, high uint64 }

const checkBits = esbAt

// The polynomials of the long format (SUBSET-036 4.3.2.4).
var (
	exponentsOfF = []uint{10, 9, 7, 6, 4, 3, 2, 1, 0}
	exponentsOfG = []uint{
		75, 73, 72, 71, 67, 62, 61, 60, 57, 56, 55, 52, 51, 49, 46, 45, 44, 43, 41, 37,
		35, 34, 33, 31, 30, 28, 26, 24, 21, 17, 16, 15, 13, 12, 11, 9, 4, 1, 0,
	}
)

func (p poly) plus(q poly) poly { return poly{p.low ^ q.low, p.high ^ q.high} }

// shifted returns p·x^n, for n up to 64.
func (p poly) shifted(n uint) poly { return poly{p.low << n, p.high<<n | p.low>>(64-n)} }

// word returns the coefficients that stand in one row of a telegram.
func (p poly) word(row int) uint16 {
	at := uint(row * wordBits)
	if at >= 64 {
		return uint16(p.high>>(at-64)) & wordMask
	}
	return uint16(p.low>>at|p.high<<(64-at)) & wordMask
}

func power(n uint) poly { return poly{1 << n, 1 << (n - 64)} }

// divider divides by f·g, 64 bits at a time.
type divider struct {
	g poly
	// overflow[k][v] is v·x^(85+8k) mod f·g.
	overflow [8][256]poly
}

var theDivider = sync.OnceValue(func() *divider {
	d := new(divider)
	for _, n := range exponentsOfG {
		d.g = d.g.plus(power(n))
	}
	var fg poly
	for _, n := range exponentsOfF {
		fg = fg.plus(d.g.shifted(n))
	}
	rest := power(checkBits)
	for k := range d.overflow {
		for bit := 1; bit < 256; bit <<= 1 {
			if rest.high>>(checkBits-64) != 0 {
				rest = rest.plus(fg)
			}
			for v := range bit {
				d.overflow[k][bit|v] = d.overflow[k][v].plus(rest)
			}
			rest = rest.shifted(1)
		}
	}
	return d
})

// mismatch returns what must be added to b84–b0 to make them the check bits of
// the rest. Of a sound telegram it is zero.
func (d *divider) mismatch(r *ring) poly {
	const kept = checkBits - 64
	rest := poly{low: r.topLimb()}
	for i := limbs - 2; i >= 0; i-- {
		over := rest.high<<(64-kept) | rest.low>>kept
		rest = poly{r.limb(i), rest.low & (1<<kept - 1)}.plus(d.reduce(over))
	}
	return rest.plus(d.g)
}

// reduce returns v·x^85 mod f·g.
func (d *divider) reduce(v uint64) poly {
	t := &d.overflow
	low := t[0][byte(v)].plus(t[1][byte(v>>8)]).plus(t[2][byte(v>>16)]).plus(t[3][byte(v>>24)])
	high := t[4][byte(v>>32)].plus(t[5][byte(v>>40)]).plus(t[6][byte(v>>48)]).plus(t[7][byte(v>>56)])
	return low.plus(high)
}

// addedBy returns what esb adds to a telegram: itself, and its check bits.
func (d *divider) addedBy(esb int) poly {
	return poly{high: uint64(esb) << (esbAt - 64)}.plus(d.reduce(uint64(esb)))
}
