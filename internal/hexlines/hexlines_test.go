package hexlines

import (
	"encoding/csv"
	"errors"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// vectors returns the shaping vectors, repeated to fill several pieces.
func vectors(t *testing.T) (users, shaped []string) {
	file, err := os.Open("../../codec/airgap/testdata/shaping.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range slices.Repeat(rows[1:], 8) {
		users, shaped = append(users, row[2]), append(shaped, row[3])
	}
	return users, shaped
}

// convert reads a text and writes it.
func convert(t *testing.T, d Direction, source io.Reader) (*Batch, string) {
	t.Helper()
	batch, err := d.Read("f", source)
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	if err := batch.Write(&output); err != nil {
		t.Fatal(err)
	}
	return batch, output.String()
}

func lined(telegrams []string) string { return strings.Join(telegrams, "\n") + "\n" }

func places(b *Batch) (places []string) {
	for _, f := range b.Findings {
		places = append(places, f.Where.String())
	}
	return places
}

func TestConvertsInOrderWhateverTheLineEnds(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	users, shaped := vectors(t)
	for between, linesEach := range map[string]int{"\n": 1, "\r\n": 1, "\r": 1, "\r\r\n": 2, "\t\n \n\uFEFF0x": 2} {
		for direction, sides := range map[Direction][2][]string{Shape: {users, shaped}, Unshape: {shaped, users}} {
			input := strings.ToLower(strings.Join(sides[0], between))
			// A pipe may stop anywhere, as between CR and LF.
			for _, source := range []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input))} {
				batch, output := convert(t, direction, source)
				if output != lined(sides[1]) {
					t.Fatalf("%q, shaping %v: wrong output, with findings %v", between, direction, batch.Findings)
				}
				telegrams, err := batch.Telegrams()
				if err != nil || len(telegrams) != len(users) {
					t.Fatalf("%d telegrams, %v", len(telegrams), err)
				}
				for i, got := range telegrams {
					if want := (Telegram{1 + i*linesEach, users[i], shaped[i]}); got != want {
						t.Fatalf("%q, shaping %v: got %v, want %v", between, direction, got, want)
					}
				}
			}
		}
	}
}

func TestReadsWhatWindowsSaves(t *testing.T) {
	users, shaped := vectors(t)
	for name, saved := range map[string]encoding.Encoding{
		"UTF-8 with a mark":  unicode.UTF8BOM,
		"UTF-16 with a mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"unmarked UTF-16":    unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"GB 18030":           simplifiedchinese.GB18030,
	} {
		source := transform.NewReader(strings.NewReader(strings.Join(users, "\u3000\r\n")), saved.NewEncoder())
		if batch, output := convert(t, Shape, source); output != lined(shaped) {
			t.Errorf("%s: wrong output, with findings at %v", name, places(batch))
		}
	}
}

func TestBadLinesAreNamedAndNothingIsWritten(t *testing.T) {
	users, _ := vectors(t)
	users[2], users[400] = "12", "站"
	batch, output := convert(t, Shape, strings.NewReader(lined(users)))
	if !slices.Equal(places(batch), []string{"f:3", "f:401"}) || output != "" || !batch.IsEmpty() || batch.CutShort {
		t.Errorf("findings at %v, %d bytes of output, cut short %v", places(batch), len(output), batch.CutShort)
	}
}

func TestAFileOfRubbishIsCutShort(t *testing.T) {
	batch, _ := convert(t, Unshape, strings.NewReader(strings.Repeat(strings.Repeat("x", 99)+"\n", 50*mostFindings)))
	if n := len(batch.Findings); !batch.CutShort || n != mostFindings || batch.Findings[n-1].Where.Line != mostFindings {
		t.Errorf("%d findings, cut short %v", n, batch.CutShort)
	}
}

func TestALongLineIsRefusedAndNotCut(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	users, _ := vectors(t)
	users[400] = strings.Repeat("x", longestLine)
	batch, output := convert(t, Shape, strings.NewReader(lined(users)))
	if !slices.Equal(places(batch), []string{"f:401"}) || !strings.Contains(batch.Findings[0].Message.En, "64 KB") || !batch.CutShort || output != "" {
		t.Errorf("findings %v, %d bytes of output, cut short %v", batch.Findings, len(output), batch.CutShort)
	}
}

func TestATextThatBreaksOffGivesNoTelegrams(t *testing.T) {
	users, _ := vectors(t)
	broken := errors.New("broken")
	for _, good := range []int{0, 1, len(users)} {
		source := io.MultiReader(strings.NewReader(lined(users[:good])), iotest.ErrReader(broken))
		if _, err := Shape.Read("f", source); !errors.Is(err, broken) {
			t.Errorf("after %d lines: %v", good, err)
		}
	}
	for _, notText := range []string{"\x00", "\xFF\xFF"} {
		if _, err := Shape.Read("f", strings.NewReader(lined(users)+notText)); err == nil || !strings.Contains(err.Error(), "not text") {
			t.Errorf("ending in %q: %v", notText, err)
		}
	}
}

// terminal is typed into again after each end of file.
type terminal struct{ typed []string }

func (t *terminal) Read(to []byte) (int, error) {
	if len(t.typed) == 0 {
		return 0, io.EOF
	}
	n := copy(to, t.typed[0])
	if t.typed[0] = t.typed[0][n:]; t.typed[0] != "" {
		return n, nil
	}
	t.typed = t.typed[1:]
	return n, io.EOF
}

func TestOneEndOfFileIsEnough(t *testing.T) {
	users, shaped := vectors(t)
	for _, n := range []int{1, 9} {
		if _, output := convert(t, Shape, &terminal{[]string{lined(users[:n]), "more"}}); output != lined(shaped[:n]) {
			t.Errorf("%d telegrams: read on after the end", n)
		}
	}
}

// fullDisk fails its second write only.
type fullDisk struct{ writes int }

func (d *fullDisk) Write(data []byte) (int, error) {
	if d.writes++; d.writes == 2 {
		return 0, io.ErrShortWrite
	}
	return len(data), nil
}

func TestNothingFollowsAFailedWrite(t *testing.T) {
	users, _ := vectors(t)
	batch, _ := convert(t, Shape, strings.NewReader(lined(users)))
	disk := new(fullDisk)
	if err := batch.Write(disk); !errors.Is(err, io.ErrShortWrite) || disk.writes != 2 {
		t.Errorf("%d writes, and %v", disk.writes, err)
	}
}

func TestQueueWritesInOrderWhatIsMadeOutOfOrder(t *testing.T) {
	var output strings.Builder
	q := &queue{to: &output, waiting: make([]printout, 4)}
	var buffer []byte
	for _, step := range []struct {
		piece   int
		written string
	}{{2, ""}, {0, "a"}, {3, "a"}, {1, "abcd"}} {
		buffer, _ = q.put(step.piece, printout{lines: append(buffer[:0], "abcd"[step.piece]), ready: true})
		if output.String() != step.written {
			t.Fatalf("after piece %d: %q, want %q", step.piece, &output, step.written)
		}
	}
}
