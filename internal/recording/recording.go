// Package recording reads train–wayside frames out of text, pcap and pcapng files, as a stream.
// It opens nothing itself, and checks no safety code.
package recording

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/netip"

	"cbtcdata/internal/text"
)

// HeadBytes is how much of a file's start [Is] wants.
const HeadBytes = 64 << 10

// Is reports whether a file that starts so is a recording, perhaps in gzip.
func Is(head []byte) bool {
	if isGzip(head) {
		unzipped, err := gzip.NewReader(bytes.NewReader(head))
		if err != nil {
			return false
		}
		head, _ = io.ReadAll(io.LimitReader(unzipped, HeadBytes)) // it is cut short, so it fails at its end
	}
	return isPcap(head) || isPcapng(head) || holdsFrames(head)
}

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte{0x1F, 0x8B}) }

// File is a recording that is open for reading.
type File struct {
	Name string
	From io.Reader
	Size int64 // 0 if it is not known
}

// Moment is where and when a frame was recorded.
type Moment struct {
	Time   Time
	File   int // its index among those given
	Number int // of the line or the packet, from 1
}

// Frame is one frame as it was recorded, without its safety layer.
type Frame struct {
	Moment
	Data     []byte
	From, To netip.AddrPort // in a capture
	Label    []byte         // in a text: what else stands before the frame, in the file's encoding
	// Copy says that another file has the same frame. Copies within one file are left out.
	Copy bool
}

// Counts says what one file held.
type Counts struct {
	File   string `json:"file"`
	Format string `json:"format"` // text, pcap or pcapng
	Frames int    `json:"frames"` // without copies
	Copies int    `json:"copies"` // as from the other network
	Other  int    `json:"other"`  // packets or lines that were passed over
}

// Text words the counts.
func (c Counts) Text() text.Text {
	unit := text.New("packets", "个数据包")
	if c.Format == formatText {
		unit = text.New("lines", "行")
	}
	return text.Format("%s: %d frames; %d copies counted once; %d %s of other traffic passed over.",
		"%s：%d 帧；另有 %d 个重复帧只计一次；略过其他通信 %d %s。", text.Printable(c.File), c.Frames, c.Copies, c.Other, unit)
}

// Options adjusts a [Reader].
type Options struct {
	Version  uint8           // of the protocol
	Progress func(text.Text) // told by Next, now and then, how far the reading is; may be nil
}
