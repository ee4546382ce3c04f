// Package pdftest reads PDF files back for tests, with poppler's pdftotext.
package pdftest

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Tool finds a program. Without it the test is skipped, or fails when CBTCDATA_REQUIRE_TOOLS is set.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CBTCDATA_REQUIRE_TOOLS") != "" {
		t.Fatalf("%s is required: %v", name, err)
	}
	if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}

// Text returns the text of a PDF, with a form feed after each page. A file that poppler complains of fails the test.
func Text(t testing.TB, pdf []byte, options ...string) string {
	t.Helper()
	command := exec.Command(Tool(t, "pdftotext"), append(options, "-enc", "UTF-8", "-", "-")...)
	var complaints bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(pdf), &complaints
	text, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("pdftotext: %v %s", err, &complaints)
	}
	return string(text)
}

// Pages returns the text of each page, in the order it was drawn.
func Pages(t testing.TB, pdf []byte) []string {
	t.Helper()
	return strings.Split(strings.TrimSuffix(Text(t, pdf, "-raw"), "\f"), "\f")
}

// Squeeze drops all white space, so that text is found wherever its lines break.
func Squeeze(s string) string { return strings.Join(strings.Fields(s), "") }

// Expect looks for each phrase in a document's text, wherever its lines break.
func Expect(t testing.TB, text string, phrases ...string) {
	t.Helper()
	text = Squeeze(text)
	for _, phrase := range phrases {
		if !strings.Contains(text, Squeeze(phrase)) {
			t.Errorf("the document lacks %q", phrase)
		}
	}
}

// ExpectNot fails the test for each phrase that a document's text has.
func ExpectNot(t testing.TB, text string, phrases ...string) {
	t.Helper()
	text = Squeeze(text)
	for _, phrase := range phrases {
		if strings.Contains(text, Squeeze(phrase)) {
			t.Errorf("the document has %q", phrase)
		}
	}
}
