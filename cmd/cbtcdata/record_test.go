package main

import (
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"cbtcdata/internal/linetest/recordtest"
)

// fillCommand types into a record and saves it under another name:
//
//	fill RECORD COPY ROWS HEADING=VALUE...
//
// ROWS is "all" for every case, "details" for the Details sheet, or HEADING=VALUE for the rows that have it.
// A value @HEADING is the row's own under that heading. Headings are in English.
func fillCommand(ts *testscript.TestScript, _ bool, args []string) {
	e := recordtest.Open([]byte(ts.ReadFile(args[0])))
	rows := e.Cases()
	if heading, value, some := strings.Cut(args[2], "="); some {
		rows = slices.DeleteFunc(e.Rows(heading), func(row recordtest.Row) bool { return row.Get(heading) != value })
	}
	if len(rows) == 0 {
		ts.Fatalf("no row has %s", args[2])
	}
	for _, entry := range args[3:] {
		heading, value, _ := strings.Cut(entry, "=")
		if args[2] == "details" {
			e.SetDetail(heading, value)
			continue
		}
		for _, row := range rows {
			if from, own := strings.CutPrefix(value, "@"); !own {
				row.Set(heading, value)
			} else if row.Get(from) != "" {
				row.Set(heading, row.Get(from))
			}
		}
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), e.Bytes(), 0o666))
}

// pdfCommand prints the text of a PDF on one line, after its count of pages. It needs pdftotext.
//
//	pdf FILE [LAST-PAGE]
func pdfCommand(ts *testscript.TestScript, _ bool, args []string) {
	options := []string{"-raw", "-enc", "UTF-8"}
	if len(args) > 1 {
		options = append(options, "-l", args[1])
	}
	text, err := exec.Command("pdftotext", append(options, ts.MkAbs(args[0]), "-")...).Output()
	ts.Check(err)
	_, err = ts.Stdout().Write([]byte("pages: " + strconv.Itoa(strings.Count(string(text), "\f")) + "\n" + strings.Join(strings.Fields(string(text)), " ") + "\n"))
	ts.Check(err)
}
