package recording

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"cbtcdata/internal/recording/recordingtest"
)

// packet is an IP packet.
type packet struct {
	time time.Time
	data []byte
}

type link struct {
	name   string
	number layers.LinkType
	header string
}

var links = []link{
	{"Ethernet", 1, "020000000001020000000002" + "0800"},
	{"VLAN", 1, "020000000001020000000002" + "81000064" + "0800"},
	{"two VLANs", 1, "020000000001020000000002" + "88a80001" + "81000064" + "0800"},
	{"cooked", 113, "000000010006" + "0200000000010000" + "0800"},
	{"cooked with a VLAN", 113, "000000010006" + "0200000000010000" + "81000064" + "0800"},
	{"cooked 2", 276, "08000000" + "00000002" + "00010006" + "0200000000010000"},
	{"raw", 101, ""},
	{"loopback", 0, "02000000"},
}

func writeCapture(l link, ng bool, packets []packet) []byte {
	var out bytes.Buffer
	var write func(gopacket.CaptureInfo, []byte) error
	flush := func() error { return nil }
	if ng {
		writer := must(pcapgo.NewNgWriter(&out, l.number))
		write, flush = writer.WritePacket, writer.Flush
	} else {
		writer := pcapgo.NewWriter(&out)
		must(0, writer.WriteFileHeader(65535, l.number))
		write = writer.WritePacket
	}
	for _, p := range packets {
		data := append(must(hex.DecodeString(l.header)), p.data...)
		must(0, write(gopacket.CaptureInfo{Timestamp: p.time, CaptureLength: len(data), Length: len(data)}, data))
	}
	must(0, flush())
	return out.Bytes()
}

func pcapOf(packets []packet) []byte { return writeCapture(links[0], false, packets) }

// overTCP sends each frame in a segment of its own. The sequence numbers wrap round.
func overTCP(run []recordingtest.Sent, networkB bool) (packets []packet) {
	sent := map[recordingtest.Flow]uint32{}
	for i, s := range run {
		flow, data := recordingtest.FlowOf(s.Frame, networkB), recordingtest.RSSP2(s.Bytes(), []byte{0x06, 0x86, 0x87, 0x88}[i%4])
		packets = append(packets, packet{s.Time, flow.TCP(sent[flow]-1000, recordingtest.ACK, data)})
		sent[flow] += uint32(len(data))
	}
	return packets
}

func overUDP(run []recordingtest.Sent) (packets []packet) {
	for _, s := range run {
		packets = append(packets, packet{s.Time, recordingtest.FlowOf(s.Frame, false).UDP(slices.Concat([]byte("\x01\x80 RSSP-I header "), s.Bytes(), []byte("CR")))})
	}
	return packets
}

func TestTheRecordedCapture(t *testing.T) {
	got := read(recordingtest.Pcap())
	if got.expect(t, recordingtest.Run(), 0, 0); !slices.Equal(got.times, read(recordingtest.Text()).times) {
		t.Errorf("the times start %v", got.times[:3])
	}
}

func TestTheHeaderOfRSSP2(t *testing.T) {
	header := must(hex.DecodeString("0011011A000101038D12"))
	if size := aleBytes(header); size != 19 {
		t.Errorf("%d bytes", size)
	}
	if header[4]++; aleBytes(header) != 0 {
		t.Error("a wrong CRC passes")
	}
}

func TestEveryLinkLayerInBothFormats(t *testing.T) {
	run := recordingtest.Run()[:30]
	for _, l := range links {
		t.Run(l.name, func(t *testing.T) {
			for _, ng := range []bool{false, true} {
				for _, packets := range [][]packet{overTCP(run, false), overUDP(run)} {
					data := writeCapture(l, ng, packets)
					if read(data).expect(t, run, 0, 0); !Is(data) {
						t.Error("it is not taken for a recording")
					}
				}
			}
		})
	}
	flow := recordingtest.Flow{From: netip.MustParseAddrPort("[2001:db8::1]:1"), To: netip.MustParseAddrPort("[2001:db8::2]:2")}
	read(writeCapture(links[6], true, []packet{{run[0].Time, flow.UDP(run[0].Bytes())}})).expect(t, run[:1], 0, 0)
}

// oneLink is what the ZC sends, and its stream of bytes with other RSSP-II packets among them.
func oneLink(wrap func([]byte) []byte) (run []recordingtest.Sent, flow recordingtest.Flow, stream []byte) {
	for _, s := range recordingtest.Run() {
		if s.Source == 1 {
			run, stream = append(run, s), append(stream, wrap(s.Bytes())...)
			stream = append(stream, recordingtest.RSSP2(nil, 0x06)...)
			stream = append(stream, recordingtest.RSSP2(s.Bytes(), 0x01)...) // no data, whatever it looks like
		}
	}
	return run, recordingtest.FlowOf(run[0].Frame, false), stream
}

func inRSSP2(data []byte) []byte { return recordingtest.RSSP2(data, 0x06) }

func TestTCPThatIsSplitRepeatedAndOutOfOrder(t *testing.T) {
	for seed := range uint64(16) {
		wrap := inRSSP2
		if seed%4 == 3 {
			wrap = func(data []byte) []byte { return slices.Concat([]byte("vendor's"), data) }
		}
		run, flow, stream := oneLink(wrap)
		random, start := rand.New(rand.NewPCG(seed, 1)), uint32(1<<32-5000)
		packets := []packet{{run[0].Time, flow.TCP(start-1, recordingtest.SYN, nil)}}
		for at := 0; at < len(stream); {
			to := min(len(stream), at+1+random.IntN(4+int(seed)*80))
			packets = append(packets, packet{run[0].Time, flow.TCP(start+uint32(at), recordingtest.ACK, stream[at:to])})
			switch n := len(packets); random.IntN(6) {
			case 0: // again, with some of what came before
				from := max(0, at-random.IntN(200))
				packets = append(packets, packet{run[0].Time, flow.TCP(start+uint32(from), recordingtest.ACK, stream[from:to])})
			case 1:
				if other := n - 1 - random.IntN(5); other > 0 {
					packets[n-1], packets[other] = packets[other], packets[n-1]
				}
			}
			at = to
		}
		read(pcapOf(packets)).expect(t, run, 0, 0)
	}
}

func TestTCPBegunInMidStream(t *testing.T) {
	run, flow, _ := oneLink(inRSSP2)
	run = run[3:8]
	var stream []byte
	for _, s := range run {
		stream = append(stream, inRSSP2(s.Bytes())...)
	}
	for from := range len(inRSSP2(run[0].Bytes())) {
		want := run
		if from > saiEnd {
			want = run[1:]
		}
		read(pcapOf([]packet{{run[0].Time, flow.TCP(77, recordingtest.ACK, stream[from:])}})).expect(t, want, 0, 0)
	}
}

func TestAConnectionThatIsOpenedAgainOnTheSamePorts(t *testing.T) {
	run, flow, _ := oneLink(inRSSP2)
	read(pcapOf([]packet{
		{run[0].Time, flow.TCP(5000, recordingtest.ACK, slices.Concat(inRSSP2(run[0].Bytes()), inRSSP2(run[9].Bytes())[:40]))},
		{run[1].Time, flow.TCP(99, recordingtest.SYN, nil)},
		{run[1].Time, flow.TCP(100, recordingtest.ACK, inRSSP2(run[1].Bytes()))},
		{run[2].Time, flow.TCP(1<<31, recordingtest.ACK, inRSSP2(run[2].Bytes()))}, // whose SYN was not captured
	})).expect(t, run[:3], 0, 0)
}

func TestALostSegmentLosesOnlyItsFrame(t *testing.T) {
	run := recordingtest.Run()
	for _, lost := range []int{100, len(run) - 10} {
		got := read(pcapOf(slices.Delete(overTCP(run, false), lost, lost+1)))
		if len(got.frames) != len(run)-1 || len(got.losses) != 1 || !strings.Contains(got.losses[0], "Gaps: 1.") {
			t.Errorf("%d frames; %v", len(got.frames), got.losses)
		}
	}
}

func TestBothNetworksAndOtherTraffic(t *testing.T) {
	run := recordingtest.Run()
	a, b := overTCP(run, false), overTCP(run, true)
	other := recordingtest.Flow{From: netip.MustParseAddrPort("192.0.2.77:80"), To: netip.MustParseAddrPort("192.0.2.78:81")}
	random := rand.NewChaCha8([32]byte{})
	var packets []packet
	for i := range run {
		noise := make([]byte, 1000)
		must(random.Read(noise[:i]))
		copy(noise[900:], "\x01\x02")
		packets = append(packets, a[i], b[i], packet{a[i].time, other.UDP(noise)}, packet{a[i].time, other.TCP(uint32(1000*i), recordingtest.ACK, noise)},
			packet{a[i].time, []byte("no IP")}, packet{a[i].time, recordingtest.FlowOf(run[i].Frame, false).TCP(0, recordingtest.ACK, nil)})
	}
	read(pcapOf(packets)).expect(t, run, len(run), 3*len(run))
}

func TestAWrongLengthInACaptureIsNotPassedOver(t *testing.T) {
	run := recordingtest.Run()[:20]
	run[12].Raw = append(run[12].Bytes(), 0)
	run[12].Raw[30] += 3
	read(pcapOf(overTCP(run, false))).expect(t, run, 0, 0)
	read(pcapOf(overUDP(run))).expect(t, run, 0, 0)
}

func TestACutCaptureIsReadAsFarAsItGoes(t *testing.T) {
	packets := overTCP(recordingtest.Run()[:3], false)
	for _, ng := range []bool{false, true} {
		whole, two := writeCapture(links[0], ng, packets), writeCapture(links[0], ng, packets[:2])
		for size := len(two) + 1; size < len(whole); size++ {
			if got := read(whole[:size]); len(got.frames) != 2 || len(got.losses) != 1 || !strings.Contains(got.losses[0], "packet 3: The file is cut short") {
				t.Fatalf("%d of %d bytes: %d frames, %v %v", size, len(whole), len(got.frames), got.losses, got.err)
			}
		}
	}
}

func TestAWrongPacketLengthDoesNotReadTheRestIntoMemory(t *testing.T) {
	packets := overTCP(recordingtest.Run()[:3], false)
	for ng, lengthAt := range map[bool]int{false: 8, true: 20} {
		data := append(writeCapture(links[0], ng, packets), make([]byte, maxBlockBytes+1<<20)...)
		at := len(writeCapture(links[0], ng, packets[:2])) + lengthAt
		binary.LittleEndian.PutUint64(data[at:], 1<<30<<32|1<<30)
		if got := read(data); len(got.frames) != 2 || len(got.losses) != 1 || !strings.Contains(got.losses[0], "damaged here") {
			t.Errorf("%d frames, %v", len(got.frames), got.losses)
		}
	}
}
