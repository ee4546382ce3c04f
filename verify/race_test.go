//go:build race

package verify

// thinning makes the long tests run one case in so many, as the race detector slows them tenfold.
const thinning = 13
