package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"cbtcdata/internal/linegen"
)

// BenchmarkCores times shape as a whole process on one core and on two. As a control, it
// also gives each core a process of its own with half the file. Those share nothing, so
// they show what the machine allows. The three take turns, and their medians are compared.
// The fastest runs are compared too, as those least disturbed by a shared host.
//
//	go test ./cmd/cbtcdata -run '^$' -bench Cores -benchtime 50x
func BenchmarkCores(b *testing.B) {
	if runtime.NumCPU() < 2 {
		b.Skip("this benchmark needs two cores")
	}
	program := buildProgram(b)
	long := userTelegrams(b, program, 300)
	for _, users := range [][]string{userTelegrams(b, program, 30), long, slices.Repeat(long, 10)} {
		b.Run(fmt.Sprint("telegrams=", len(users)), func(b *testing.B) {
			whole, first, second := saved(b, users), saved(b, users[:len(users)/2]), saved(b, users[len(users)/2:])
			var one, two, halves []time.Duration
			for b.Loop() {
				one = append(one, timeShaping(b, program, shaping{whole, []int{0}}))
				two = append(two, timeShaping(b, program, shaping{whole, []int{0, 1}}))
				halves = append(halves, timeShaping(b, program, shaping{first, []int{0}}, shaping{second, []int{1}}))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(medianMs(one), "ms-one-core")
			b.ReportMetric(medianMs(two), "ms-two-cores")
			b.ReportMetric(medianMs(one)/medianMs(two), "gain")
			b.ReportMetric(medianMs(one)/medianMs(halves), "gain-of-control")
			b.ReportMetric(slices.Min(one).Seconds()/slices.Min(two).Seconds(), "gain-of-fastest")
		})
	}
}

func medianMs(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds() * 1000
}

func mustWork(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// userTelegrams compiles a made-up line.
func userTelegrams(b *testing.B, program string, stations int) (users []string) {
	line, out := filepath.Join(b.TempDir(), "line.json"), b.TempDir()
	mustWork(b, os.WriteFile(line, linegen.Metro(linegen.Options{Stations: stations}), 0o666))
	mustWork(b, exec.Command(program, "compile", line, "-o", out).Run())
	file, err := os.Open(filepath.Join(out, "telegrams.csv"))
	mustWork(b, err)
	defer file.Close()
	table, err := csv.NewReader(file).ReadAll()
	mustWork(b, err)
	for _, row := range table[1:] {
		users = append(users, row[slices.Index(table[0], "user")])
	}
	return users
}

func saved(b *testing.B, users []string) string {
	path := filepath.Join(b.TempDir(), "user.txt")
	mustWork(b, os.WriteFile(path, []byte(strings.Join(users, "\n")), 0o666))
	return path
}

// shaping is one process.
type shaping struct {
	file  string
	cores []int
}

// timeShaping runs processes side by side, each writing to a file. They inherit
// their cores from this thread, since taskset would add its own start-up.
func timeShaping(b *testing.B, program string, processes ...shaping) time.Duration {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var before unix.CPUSet
	mustWork(b, unix.SchedGetaffinity(0, &before))
	defer func() { mustWork(b, unix.SchedSetaffinity(0, &before)) }()

	commands := make([]*exec.Cmd, len(processes))
	for i, p := range processes {
		output, err := os.Create(p.file + ".shaped")
		mustWork(b, err)
		defer os.Remove(output.Name())
		defer output.Close()
		commands[i] = exec.Command(program, "shape", p.file)
		commands[i].Stdout = output
	}
	start := time.Now()
	for i, p := range processes {
		var cores unix.CPUSet
		for _, core := range p.cores {
			cores.Set(core)
		}
		mustWork(b, unix.SchedSetaffinity(0, &cores))
		mustWork(b, commands[i].Start())
	}
	for _, command := range commands {
		mustWork(b, command.Wait())
	}
	return time.Since(start)
}
