package airgap

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"
)

var (
	peerPath      = flag.String("peer", os.Getenv("CBTCDATA_PEER"), "the absolute `path` of a balise_codec program to compare with")
	peerTelegrams = flag.Int("telegrams", 2300, "how many telegrams to shape in the comparison")
)

// BenchmarkPeer runs cbtcdata shape and balise_codec as whole processes on the
// same telegrams, and compares their times and their outputs:
//
//	go test ./codec/airgap -run '^$' -bench Peer -peer /path/to/balise_codec
func BenchmarkPeer(b *testing.B) {
	if *peerPath == "" {
		b.Skip("give the path of balise_codec with -peer or CBTCDATA_PEER")
	}
	dir := b.TempDir()
	program, input, peerOutput := filepath.Join(dir, "cbtcdata.exe"), filepath.Join(dir, "user.txt"), filepath.Join(dir, "peer.txt")
	timed(b, exec.Command("go", "build", "-o", program, "cbtcdata/cmd/cbtcdata"))
	users := randomUsers(1, *peerTelegrams)
	var lines []byte
	for _, user := range users {
		lines = fmt.Appendln(lines, user)
	}
	if err := os.WriteFile(input, lines, 0o666); err != nil {
		b.Fatal(err)
	}

	for cores := 1; cores <= min(2, runtime.NumCPU()); cores++ {
		b.Run(fmt.Sprint("cores=", cores), func(b *testing.B) {
			// One run of ours is too short to time alone.
			const ourRuns = 20
			var ours, peers time.Duration
			var shaped string
			for b.Loop() {
				_, took := timed(b, pinned(cores, *peerPath, "-i", input, "-o", peerOutput, "-f", "hex", "-v", "0", "-m", strconv.Itoa(cores)))
				peers += took
				for range ourRuns {
					shaped, took = timed(b, pinned(cores, program, "shape", input))
					ours += took / ourRuns
				}
			}
			skipped := comparePeer(b, users, strings.Fields(shaped), strings.Fields(string(must(os.ReadFile(peerOutput)))))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ours.Seconds()*1000/float64(b.N), "ms-ours")
			b.ReportMetric(peers.Seconds()*1000/float64(b.N), "ms-peer")
			b.ReportMetric(peers.Seconds()/ours.Seconds(), "times-faster")
			b.ReportMetric(float64(skipped), "peer-took-later-candidate")
		})
	}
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
