package airgap

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"cbtcdata/internal/linegen"
)

var (
	peerPath     = flag.String("peer", os.Getenv("CBTCDATA_PEER"), "the absolute `path` of a balise_codec program to compare with")
	peerStations = flag.Int("stations", 30, "the size of the line in the comparison")
)

// BenchmarkPeer runs cbtcdata shape and balise_codec as whole processes on the
// telegrams of a made-up line, and compares their times and their outputs. It
// also times the whole compile and build of that line against the peer's shaping alone.
//
//	go test ./codec/airgap -run '^$' -bench Peer -peer /path/to/balise_codec
func BenchmarkPeer(b *testing.B) {
	if *peerPath == "" {
		b.Skip("give the path of balise_codec with -peer or CBTCDATA_PEER")
	}
	dir := b.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	program := in("cbtcdata.exe")
	timed(b, exec.Command("go", "build", "-o", program, "cbtcdata/cmd/cbtcdata"))
	write(b, in("line.json"), linegen.Metro(linegen.Options{Stations: *peerStations}))
	compile := []string{program, "compile", in("line.json"), "-o", in("out")}
	timed(b, pinned(1, compile...))

	table := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(in("out/telegrams.csv"))))).ReadAll())
	var users []User
	var lines []byte
	for _, row := range table[1:] {
		user := must(ParseUser(row[slices.Index(table[0], "user")]))
		users, lines = append(users, user), fmt.Appendln(lines, user)
	}
	write(b, in("user.txt"), lines)

	for cores := 1; cores <= min(2, runtime.NumCPU()); cores++ {
		b.Run(fmt.Sprint("cores=", cores), func(b *testing.B) {
			var peers, shaping, compiling, building time.Duration
			for b.Loop() {
				peers += meanTime(b, 1, cores, *peerPath, "-i", in("user.txt"), "-o", in("peer.txt"), "-f", "hex", "-v", "0", "-m", strconv.Itoa(cores))
				shaping += meanTime(b, 20, cores, program, "shape", in("user.txt"))
				compiling += meanTime(b, 5, cores, compile...)
				building += meanTime(b, 3, cores, program, "build", in("line.json"), "-o", in("built"))
			}
			ours, _ := timed(b, pinned(cores, program, "shape", in("user.txt")))
			skipped := comparePeer(b, users, strings.Fields(ours), strings.Fields(string(must(os.ReadFile(in("peer.txt"))))))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(len(users)), "telegrams")
			b.ReportMetric(float64(skipped), "peer-not-lowest")
			for name, took := range map[string]time.Duration{"peer": peers, "shape": shaping, "compile": compiling, "build": building} {
				b.ReportMetric(took.Seconds()*1000/float64(b.N), "ms-"+name)
			}
			b.ReportMetric(peers.Seconds()/shaping.Seconds(), "peer/shape")
			b.ReportMetric(peers.Seconds()/compiling.Seconds(), "peer/compile")
			b.ReportMetric(peers.Seconds()/building.Seconds(), "peer/build")
		})
	}
}

func write(b *testing.B, path string, data []byte) {
	if err := os.WriteFile(path, data, 0o666); err != nil {
		b.Fatal(err)
	}
}

func meanTime(b *testing.B, runs, cores int, args ...string) (mean time.Duration) {
	for range runs {
		_, took := timed(b, pinned(cores, args...))
		mean += took / time.Duration(runs)
	}
	return mean
}

// pinned confines a program to the first cores, where taskset can do so.
func pinned(cores int, args ...string) *exec.Cmd {
	if _, err := exec.LookPath("taskset"); err == nil {
		args = append([]string{"taskset", "-c", fmt.Sprint("0-", cores-1)}, args...)
	}
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", cores))
	return cmd
}

// timed runs a program with its output sent to a file, so that no reader
// competes for the cores.
func timed(b *testing.B, cmd *exec.Cmd) (string, time.Duration) {
	file := must(os.CreateTemp(b.TempDir(), "output"))
	defer file.Close()
	cmd.Stdout, cmd.Stderr = file, file
	start := time.Now()
	err := cmd.Run()
	took := time.Since(start)
	said := string(must(os.ReadFile(file.Name())))
	if err != nil {
		b.Fatalf("%s: %v\n%s", cmd, err, said)
	}
	return said, took
}

// comparePeer requires equal telegrams, except where the peer passes over a
// valid candidate for a later one. It returns how often that happened.
func comparePeer(b *testing.B, users []User, ours, peerRows []string) (skipped int) {
	if len(ours) != len(users) || len(peerRows) != 1+len(users) {
		b.Fatalf("of %d telegrams, we wrote %d and the peer %d", len(users), len(ours), len(peerRows)-1)
	}
	for i, row := range peerRows[1:] {
		columns := strings.Split(row, ";")
		if len(columns) != 3 || columns[2] != "0" {
			b.Fatalf("telegram %d: the peer wrote %s", i+1, row)
		}
		if columns[1] == ours[i] {
			continue
		}
		user, faults := Unshape(must(ParseShaped(columns[1])))
		if user != users[i] || faults != nil || plainShape(users[i]).String() != ours[i] {
			b.Fatalf("telegram %d: we wrote\n%s and the peer\n%s", i+1, ours[i], columns[1])
		}
		skipped++
	}
	return skipped
}
