package frames

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/gopacket/gopacket/tcpassembly"

	"cbtcdata/internal/recording"
	"cbtcdata/internal/recording/recordingtest"
)

func TestMemoryDoesNotGrowWithTheRecording(t *testing.T) {
	line := junction(t).Set("sections", "B2", `{"length_m": 40}`).Line()
	allocated := func(frames int) uint64 {
		var capture bytes.Buffer
		must(0, recordingtest.WriteLongPcap(&capture, frames))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		result := judge(t, line, Options{}, capture.Bytes())
		runtime.ReadMemStats(&after)
		if expect(t, result, "error frame-offset /sections/3/length_m dangerous"); result.Files[0].Frames != frames {
			t.Errorf("%+v", result.Files)
		}
		return after.TotalAlloc - before.TotalAlloc
	}
	if short, long := allocated(20_000), allocated(60_000); long > short+50_000 {
		t.Errorf("%d bytes were allocated, and %d for three times the frames", short, long)
	}
}

// discard is a TCP stream that only counts its bytes.
type discard struct{ bytes int }

func (d *discard) New(_, _ gopacket.Flow) tcpassembly.Stream { return d }
func (d *discard) ReassemblyComplete()                       {}
func (d *discard) Reassembled(parts []tcpassembly.Reassembly) {
	for i := range parts {
		d.bytes += len(parts[i].Bytes)
	}
}

// reassemble is gopacket at its fastest: no copies, and layers that are used again.
func reassemble(from io.Reader) (size int) {
	var ip layers.IPv4
	var tcp layers.TCP
	parser := gopacket.NewDecodingLayerParser(layers.LayerTypeEthernet, &layers.Ethernet{}, &ip, &tcp)
	parser.IgnoreUnsupported = true
	stream, decoded := &discard{}, make([]gopacket.LayerType, 0, 3)
	reader, assembler := must(pcapgo.NewReader(bufio.NewReaderSize(from, recording.HeadBytes))), tcpassembly.NewAssembler(tcpassembly.NewStreamPool(stream))
	for {
		data, info, err := reader.ZeroCopyReadPacketData()
		if errors.Is(err, io.EOF) {
			assembler.FlushAll()
			return stream.bytes
		}
		must(0, parser.DecodeLayers(data, &decoded))
		assembler.AssembleWithTimestamp(ip.NetworkFlow(), &tcp, info.Timestamp)
	}
}

func BenchmarkAMillionFrames(b *testing.B) {
	const frames = 1_000_000
	file := must(os.Create(filepath.Join(b.TempDir(), "run.pcap")))
	defer file.Close()
	must(0, recordingtest.WriteLongPcap(file, frames))
	line := junction(b).Line()
	b.Run("gopacket", func(b *testing.B) {
		for b.Loop() {
			if must(file.Seek(0, io.SeekStart)); reassemble(file) < frames*60 {
				b.Fatal("the streams were not put together")
			}
		}
	})
	for name, options := range map[string]Options{"verify": {}, "verify with a replay": {Replay: true}} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(file.Seek(0, io.SeekStart))
				if result := must(Verify(line, []recording.File{{From: file}}, options)); len(result.Findings) > 0 || result.Files[0].Frames != frames {
					b.Fatal(result.Findings, result.Files)
				}
			}
		})
	}
	b.Run("tshark", func(b *testing.B) {
		if _, err := exec.LookPath("tshark"); err != nil {
			b.Skip(err)
		}
		for b.Loop() {
			// Port 5000 is another protocol's by default, which it would try to dissect.
			// With its analysis of sequence numbers it does not finish in nine minutes.
			must(0, exec.Command("tshark", "-n", "-r", file.Name(), "-o", "tcp.analyze_sequence_numbers:false",
				"-d", "tcp.port==5000,data", "-T", "fields", "-e", "tcp.payload").Run())
		}
	})
}
