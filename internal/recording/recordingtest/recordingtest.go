// Package recordingtest gives tests a recorded run over the junction line, and writes recordings.
//
// The files in testdata are made up, and model-computed by a program written apart from this one. No flag rewrites them.
package recordingtest

import (
	"bytes"
	"compress/gzip"
	"embed"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"net/netip"
	"strings"
	"time"

	"cbtcdata/codec/frame"
)

//go:embed testdata
var testdata embed.FS

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func unzip(name string) []byte {
	return must(io.ReadAll(must(gzip.NewReader(must(testdata.Open("testdata/" + name + ".gz"))))))
}

// Text is the run with a time and a frame on each line.
func Text() []byte { return unzip("run.txt") }

// Pcap is the run in RSSP-II over TCP, with each frame split over two segments.
func Pcap() []byte { return unzip("run.pcap") }

// JSON is the run's decoded values.
func JSON() []byte { return unzip("run.json") }

// Sent is one frame of a run.
type Sent struct {
	Time time.Time
	*frame.Frame
	Raw []byte // if set, it is written in place of the Frame
}

// Bytes is the frame as it is sent.
func (s Sent) Bytes() []byte {
	if s.Raw != nil {
		return s.Raw
	}
	data, _ := frame.Encode(s.Frame) // faults are what tests seed
	return data
}

// Run is the frames of Text, for a test to edit.
func Run() (run []Sent) {
	for line := range strings.Lines(string(Text())) {
		at, digits, _ := strings.Cut(strings.TrimSpace(line), " ")
		run = append(run, Sent{Time: must(time.Parse(time.RFC3339, at)), Frame: frame.NewDecoder(frame.StandardVersion).Decode(must(hex.DecodeString(digits)))})
	}
	return run
}

// AsText writes a run as Text is written.
func AsText(run []Sent) []byte {
	var out bytes.Buffer
	for _, s := range run {
		fmt.Fprintf(&out, "%s %x\n", s.Time.Format("2006-01-02T15:04:05.000Z07:00"), s.Bytes())
	}
	return out.Bytes()
}

// RSSP2 wraps a frame in an RSSP-II data packet of an SAI type.
func RSSP2(data []byte, saiType byte) []byte {
	packet := []byte{0, 0, 0x01, 0x1A, 0, 1, 0x01, 0x03, 0, 0, 0x0A, saiType}
	if packet = append(packet, make([]byte, 14)...); saiType >= 0x86 {
		packet = append(packet, 0, 0, 0, 7)
	}
	packet = append(append(packet, data...), "MAC-MAC!"...)
	binary.BigEndian.PutUint16(packet, uint16(len(packet)-2))
	crc := uint16(0xFFFF)
	for bit := range 64 {
		if crc>>15 != uint16(packet[bit/8]>>(7-bit%8)&1) {
			crc = crc<<1 ^ 0x1021
		} else {
			crc <<= 1
		}
	}
	binary.BigEndian.PutUint16(packet[8:], crc)
	return packet
}

// Flow is one direction of a link.
type Flow struct{ From, To netip.AddrPort }

// FlowOf is where a frame of the junction's run travels, on network A or B.
func FlowOf(f *frame.Frame, networkB bool) Flow {
	network, port := [4]byte{192, 0, 2, 0}, uint16(5000)
	if networkB {
		network, port = [4]byte{198, 51, 100, 0}, 5001
	}
	end := func(id uint32) netip.AddrPort {
		if network[3] = byte(10 + id); id <= 3 {
			return netip.AddrPortFrom(netip.AddrFrom4(network), port)
		}
		network[3] = 100 + byte(id%100)
		return netip.AddrPortFrom(netip.AddrFrom4(network), 40000)
	}
	return Flow{end(f.Source), end(f.Target)}
}

func (f Flow) ip(protocol byte, header, payload []byte) []byte {
	transport := binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(nil, f.From.Port()), f.To.Port())
	size := len(transport) + len(header) + len(payload)
	packet := []byte{0x45, 0, byte((20 + size) >> 8), byte(20 + size), 0, 0, 0, 0, 64, protocol, 0, 0}
	if f.From.Addr().Is6() {
		packet = []byte{0x60, 0, 0, 0, byte(size >> 8), byte(size), protocol, 64}
	}
	return bytes.Join([][]byte{packet, f.From.Addr().AsSlice(), f.To.Addr().AsSlice(), transport, header, payload}, nil)
}

// The flags of a TCP segment.
const (
	SYN = 0x02
	ACK = 0x10
)

// TCP is an IP packet with a segment. It has no checksums.
func (f Flow) TCP(seq uint32, flags byte, payload []byte) []byte {
	return f.ip(6, append(binary.BigEndian.AppendUint32(nil, seq), 0, 0, 0, 1, 0x50, flags, 0x20, 0, 0, 0, 0, 0), payload)
}

// UDP is an IP packet with a datagram.
func (f Flow) UDP(payload []byte) []byte {
	return f.ip(17, []byte{byte((8 + len(payload)) >> 8), byte(8 + len(payload)), 0, 0}, payload)
}

// Ethernet puts an IPv4 packet in a frame.
func Ethernet(packet []byte) []byte {
	return append(append(make([]byte, 12, 14+len(packet)), 0x08, 0), packet...)
}
