//go:build !race

package verify

// thinning is 1 without the race detector: the long tests run every case.
const thinning = 1
