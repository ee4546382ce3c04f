package recording

import (
	"encoding/binary"

	"cbtcdata/codec/frame"
)

// RSSP-II, TB/T 3528.2.
const (
	aleHeaderBytes = 10
	maxALEBytes    = 4096 // far more than a frame needs
	saiEnd         = 26
	macBytes       = 8
)

// aleBytes returns the size of the RSSP-II packet that starts data, or 0. The header's CRC only serves to find it.
func aleBytes(data []byte) int {
	size := 2 + int(binary.BigEndian.Uint16(data))
	if size < aleHeaderBytes || size > maxALEBytes || data[6] > 1 {
		return 0
	}
	crc := uint16(0xFFFF)
	for _, b := range data[:8] { // polynomial 0x1021, a byte at a time
		x := crc>>8 ^ uint16(b)
		x ^= x >> 4
		crc = crc<<8 ^ x<<12 ^ x<<5 ^ x
	}
	if crc != binary.BigEndian.Uint16(data[8:]) {
		return 0
	}
	return size
}

// frameInALE returns where the frame is in an RSSP-II packet; from equals to if it has none.
func frameInALE(packet []byte) (from, to int) {
	const aleData, maslData, saiTimeStamps, saiCycleCount = 0x03, 5, 0x06, 0x86
	if len(packet) < saiEnd+macBytes || packet[7] != aleData || packet[10]>>1&0x0F != maslData {
		return 0, 0
	}
	switch sai := packet[11]; {
	case sai == saiTimeStamps:
		from = saiEnd
	case sai >= saiCycleCount && sai <= saiCycleCount+2:
		from = saiEnd + 4
	default:
		return 0, 0
	}
	if to = len(packet) - macBytes; from > to || !frame.Starts(packet[from:to]) {
		return 0, 0
	}
	return from, to
}

// nextFrame finds the first frame in data, in RSSP-II or by its own header and lengths, and where to look for the next.
// If there is none, from equals to, and rest is what must be kept if more data is to come.
func nextFrame(data []byte, version uint8, moreToCome bool) (from, to, rest int) {
	for ; rest+aleHeaderBytes <= len(data); rest++ {
		here := data[rest:]
		size := aleBytes(here)
		inALE := size > 0
		if !inALE && here[0]-1 < 2 { // as every interface code starts
			size = frame.Measure(here, version)
		}
		switch {
		case size == 0:
		case size > len(here):
			if moreToCome {
				return 0, 0, rest
			}
		case !inALE:
			return rest, rest + size, rest + size
		default:
			if from, to = frameInALE(here[:size]); from < to {
				return rest + from, rest + to, rest + size
			}
			rest += size - 1
		}
	}
	return 0, 0, rest
}
