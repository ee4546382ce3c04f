package recording

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"net/netip"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const (
	maxPacketBytes = 256 << 10 // as in tcpdump
	maxBlockBytes  = 16 << 20  // of a pcapng file between two packets, so that a wrong length cannot fill the memory
)

func isPcap(head []byte) bool {
	if len(head) < 4 {
		return false
	}
	const microseconds, nanoseconds = 0xA1B2C3D4, 0xA1B23C4D
	big, little := binary.BigEndian.Uint32(head), binary.LittleEndian.Uint32(head)
	return big == microseconds || big == nanoseconds || little == microseconds || little == nanoseconds
}

func isPcapng(head []byte) bool {
	return len(head) >= 12 && string(head[:4]) == "\n\r\r\n" && (string(head[8:12]) == "\x1A\x2B\x3C\x4D" || string(head[8:12]) == "\x4D\x3C\x2B\x1A")
}

// capture reads a pcap or pcapng file.
type capture struct {
	*source
	from    metered
	packets gopacket.ZeroCopyPacketDataSource
	link    layers.LinkType

	ethernet layers.Ethernet
	vlan     layers.Dot1Q
	cooked   layers.LinuxSLL
	cooked2  layers.LinuxSLL2
	ip4      layers.IPv4
	ip6      layers.IPv6
	tcp      layers.TCP
	udp      layers.UDP

	streams   streams
	wrappings map[flow]wrapping
}

// flow is one direction between two ports.
type flow struct {
	from, to         [16]byte
	fromPort, toPort uint16
}

// metered fails once more than maxBlockBytes were read since it was last reset.
type metered struct {
	from io.Reader
	read int
}

func (m *metered) Read(to []byte) (int, error) {
	if m.read > maxBlockBytes {
		return 0, errors.New("a block is too long")
	}
	n, err := m.from.Read(to)
	m.read += n
	return n, err
}

func newCapture(s *source, from io.Reader) *capture {
	c := &capture{source: s, from: metered{from: from}, wrappings: map[flow]wrapping{}}
	c.streams = streams{capture: c, byFlow: map[flow]*stream{}}
	return c
}

func (c *capture) readHeader() error {
	from := bufio.NewReaderSize(&c.from, HeadBytes)
	if c.Format == formatPcapng {
		packets, err := pcapgo.NewNgReader(from, pcapgo.NgReaderOptions{WantMixedLinkType: true})
		c.packets = packets
		return err
	}
	packets, err := pcapgo.NewReader(from)
	if err == nil {
		packets.SetSnaplen(maxPacketBytes)
		c.packets, c.link = packets, packets.LinkType()
	}
	return err
}

func (c *capture) more() error {
	if c.moment.Number++; c.packets == nil {
		if err := c.readHeader(); err != nil {
			return c.stop(err)
		}
	}
	c.from.read = 0
	data, info, err := c.packets.ZeroCopyReadPacketData()
	if err != nil {
		if errors.Is(err, io.EOF) && info.CaptureLength > 0 { // the packet's header was the last thing written
			err = io.ErrUnexpectedEOF
		}
		c.streams.closeAll()
		return c.stop(err)
	}
	if len(info.AncillaryData) > 0 {
		c.link, _ = info.AncillaryData[0].(layers.LinkType)
	}
	c.moment.Time = timeOf(info.Timestamp)
	if !c.readPacket(data) {
		c.Other++
	}
	return nil
}

// readPacket reports false for a packet that is surely other traffic.
func (c *capture) readPacket(data []byte) bool {
	var f flow
	var protocol layers.IPProtocol
	switch data = c.withoutLinkLayer(data); {
	case len(data) == 0:
		return false
	case data[0]>>4 == 4 && decodes(&c.ip4, data) && c.ip4.FragOffset == 0:
		f.from[10], f.from[11], f.to[10], f.to[11] = 0xFF, 0xFF, 0xFF, 0xFF
		copy(f.from[12:], c.ip4.SrcIP)
		copy(f.to[12:], c.ip4.DstIP)
		protocol, data = c.ip4.Protocol, c.ip4.Payload
	case data[0]>>4 == 6 && decodes(&c.ip6, data):
		f.from, f.to, protocol, data = [16]byte(c.ip6.SrcIP), [16]byte(c.ip6.DstIP), c.ip6.NextHeader, c.ip6.Payload
	default:
		return false
	}
	switch {
	case protocol == layers.IPProtocolTCP && decodes(&c.tcp, data):
		f.fromPort, f.toPort = uint16(c.tcp.SrcPort), uint16(c.tcp.DstPort)
		c.streams.add(f, &c.tcp)
		return true
	case protocol == layers.IPProtocolUDP && decodes(&c.udp, data):
		f.fromPort, f.toPort = uint16(c.udp.SrcPort), uint16(c.udp.DstPort)
		return c.readDatagram(f, c.udp.Payload, int(c.udp.Length) > len(data))
	}
	return false
}

func decodes(layer gopacket.DecodingLayer, data []byte) bool {
	return layer.DecodeFromBytes(data, gopacket.NilDecodeFeedback) == nil
}

// withoutLinkLayer returns the IP packet, or nil.
func (c *capture) withoutLinkLayer(data []byte) []byte {
	const rawIP, oldQinQ = 12, 0x9100
	var next layers.EthernetType
	switch {
	case c.link == layers.LinkTypeEthernet && decodes(&c.ethernet, data):
		next, data = c.ethernet.EthernetType, c.ethernet.Payload
	case c.link == layers.LinkTypeLinuxSLL && decodes(&c.cooked, data):
		next, data = c.cooked.EthernetType, c.cooked.Payload
	case c.link == layers.LinkTypeLinuxSLL2 && decodes(&c.cooked2, data):
		next, data = c.cooked2.ProtocolType, c.cooked2.Payload
	case c.link == layers.LinkTypeRaw || c.link == rawIP || c.link == layers.LinkTypeIPv4 || c.link == layers.LinkTypeIPv6:
		return data
	case c.link == layers.LinkTypeNull || c.link == layers.LinkTypeLoop:
		return data[min(4, len(data)):]
	}
	for (next == layers.EthernetTypeDot1Q || next == layers.EthernetTypeQinQ || next == oldQinQ) && decodes(&c.vlan, data) {
		next, data = c.vlan.Type, c.vlan.Payload
	}
	if next != layers.EthernetTypeIPv4 && next != layers.EthernetTypeIPv6 {
		return nil
	}
	return data
}

// wrapping is what stood round the last frame of a UDP flow.
type wrapping struct {
	before, after int
	ends          [10]byte // the frame's interface, source and target
}

func (c *capture) readDatagram(f flow, data []byte, isPart bool) bool {
	found := false
	for at := 0; ; found = true {
		from, to, rest := nextFrame(data[at:], c.version, false)
		if from == to {
			break
		}
		c.take(f, data[at+from:at+to])
		if w := (wrapping{before: from, after: len(data) - to}); at == 0 && to-from >= len(w.ends) {
			if copy(w.ends[:], data[from:]); len(c.wrappings) >= maxStreams {
				clear(c.wrappings)
			}
			c.wrappings[f] = w
		}
		at += rest
	}
	if found {
		return true
	}
	// A frame whose lengths are wrong is known only by where the link's others stood.
	w, isLink := c.wrappings[f]
	switch {
	case !isLink || w.before+w.after > len(data) || !bytes.HasPrefix(data[w.before:len(data)-w.after], w.ends[:]):
		return false
	case isPart:
		c.damaged(lostBytes)
	default:
		c.take(f, data[w.before:len(data)-w.after])
	}
	return true
}

func (c *capture) take(f flow, data []byte) {
	found := c.add(data)
	found.From = netip.AddrPortFrom(netip.AddrFrom16(f.from).Unmap(), f.fromPort)
	found.To = netip.AddrPortFrom(netip.AddrFrom16(f.to).Unmap(), f.toPort)
}
