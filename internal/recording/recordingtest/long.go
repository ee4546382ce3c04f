package recordingtest

import (
	"bufio"
	"encoding/binary"
	"io"
	"time"

	"cbtcdata/codec/frame"
)

// WriteLongPcap writes a capture of so many frames: twenty trains side by side, each making the run over and over.
// Each frame is in one TCP segment, on network A alone.
func WriteLongPcap(to io.Writer, frames int) error {
	const trains, every = 20, 3 * time.Minute
	out := bufio.NewWriter(to)
	put := func(words ...uint32) {
		for _, word := range words {
			_, _ = out.Write(binary.LittleEndian.AppendUint32(nil, word)) // Flush returns any error
		}
	}
	const magic, version, snapLength, ethernet = 0xA1B2C3D4, 4<<16 | 2, 65535, 1
	put(magic, version, 0, 0, snapLength, ethernet)
	run, sent := Run(), map[Flow]uint32{}
	for n := range frames {
		s, lap := run[n/trains%len(run)], n/trains/len(run)
		f, cycles := *s.Frame, uint32(lap)*uint32(every/time.Second)
		if f.Source > 3 {
			f.Source += uint32(n % trains)
		} else {
			f.Target += uint32(n % trains)
		}
		if f.Seq += cycles; f.PeerSeq != frame.NoCount {
			f.PeerSeq, f.SeqAtReceipt = f.PeerSeq+cycles, f.SeqAtReceipt+cycles
		}
		flow, data, at := FlowOf(&f, false), RSSP2(Sent{Frame: &f}.Bytes(), 0x06), s.Time.Add(time.Duration(lap)*every)
		packet := Ethernet(flow.TCP(sent[flow]+1, ACK, data))
		if sent[flow] == 0 {
			opening := Ethernet(flow.TCP(0, SYN, nil))
			put(uint32(at.Unix()), uint32(at.Nanosecond()/1000), uint32(len(opening)), uint32(len(opening)))
			_, _ = out.Write(opening)
		}
		put(uint32(at.Unix()), uint32(at.Nanosecond()/1000), uint32(len(packet)), uint32(len(packet)))
		_, _ = out.Write(packet)
		sent[flow] += uint32(len(data))
	}
	return out.Flush()
}
