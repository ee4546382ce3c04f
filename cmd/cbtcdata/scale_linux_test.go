package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"cbtcdata/internal/linegen"
)

// BenchmarkScale runs whole processes on one core, on a line of 30 stations and on one ten times as long.
//
//	go test ./cmd/cbtcdata -run '^$' -bench Scale -benchtime 10x
func BenchmarkScale(b *testing.B) {
	program := buildProgram(b)
	for _, stations := range []int{30, 300} {
		dir := b.TempDir()
		line := linegen.Metro(linegen.Options{Stations: stations, Pieces: 4})
		for name, data := range map[string][]byte{"line.json": line, "new.json": bytes.Replace(line, []byte(`"edition": 1`), []byte(`"edition": 2`), 1)} {
			if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
				b.Fatal(err)
			}
		}
		peakMB(b, program, dir, "convert line.json line.xlsx", 0)
		peakMB(b, program, dir, "compile line.json -o old", 0)
		for _, run := range []struct {
			name, args string
			status     int
		}{
			{"compile", "compile line.json -o compiled", 0},
			{"verify", "verify line.json old/telegrams.csv old/emap.bin", 0},
			{"diff", "diff old new.json", 1},
			{"workbook", "check line.xlsx", 0},
			{"build", "build line.json -o built", 0},
		} {
			b.Run(fmt.Sprintf("%s/stations=%d", run.name, stations), func(b *testing.B) {
				var peak float64
				for b.Loop() {
					peak = max(peak, peakMB(b, program, dir, run.args, run.status))
				}
				b.ReportMetric(peak, "MB-peak")
			})
		}
	}
}

func buildProgram(b *testing.B) string {
	program := filepath.Join(b.TempDir(), "cbtcdata")
	if said, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, said)
	}
	return program
}

// peakMB runs the program under GNU time. The usage that os/exec reports would count this process's own memory too.
func peakMB(b *testing.B, program, dir, args string, status int) float64 {
	const gnuTime = "/usr/bin/time"
	if _, err := os.Stat(gnuTime); err != nil {
		b.Skip("this benchmark needs GNU time")
	}
	cmd := exec.Command(gnuTime, append([]string{"--quiet", "-f", "%M", "taskset", "-c", "0", program}, strings.Fields(args)...)...)
	var said bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &said
	err := cmd.Run()
	kilobytes, notANumber := strconv.Atoi(strings.TrimSpace(said.String()))
	if cmd.ProcessState.ExitCode() != status || notANumber != nil {
		b.Fatalf("%s: %v\n%s", args, err, &said)
	}
	return float64(kilobytes) / 1024
}
