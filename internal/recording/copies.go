package recording

import (
	"encoding/binary"
	"hash/maphash"
	"time"

	"cbtcdata/codec/frame"
)

const (
	// A frame is a copy of one with the same bytes that came at most so many frames of its link, and so long, before.
	copyFrames = 64
	copyWindow = 30 * time.Second

	// MaxLinks is how many links are remembered at once. Past it, all are forgotten and learnt again.
	MaxLinks = 4096
)

// copies tells the frames that came before, as on the other network.
type copies struct {
	seed  maphash.Seed
	links map[uint64]*sentOnLink // by source and target
}

// sentOnLink is one side's latest frames, each in the slot of its sequence number.
type sentOnLink struct {
	count  int32
	latest [copyFrames]sent
}

type sent struct {
	hash        uint64
	nanos       int64
	count, file int32
}

// see returns the file in which the frame came first, if it is a copy.
func (c *copies) see(f *Frame) (file int, isCopy bool) {
	if len(f.Data) < frame.HeaderBytes {
		return 0, false
	}
	if c.links == nil || len(c.links) > 2*MaxLinks {
		c.seed, c.links = maphash.MakeSeed(), map[uint64]*sentOnLink{}
	}
	ends := binary.BigEndian.Uint64(f.Data[2:])
	link := c.links[ends]
	if link == nil {
		link = &sentOnLink{}
		c.links[ends] = link
	}
	// The interface moves the slot, since controllers of two kinds may share an id.
	slot := &link.latest[(binary.BigEndian.Uint32(f.Data[14:])+11*uint32(f.Data[1]))%copyFrames]
	hash := maphash.Bytes(c.seed, f.Data)
	if slot.hash == hash && link.count-slot.count < copyFrames && time.Duration(f.Time.Nanos-slot.nanos).Abs() <= copyWindow {
		return int(slot.file), true
	}
	link.count++
	*slot = sent{hash, f.Time.Nanos, link.count, int32(f.File)}
	return 0, false
}
