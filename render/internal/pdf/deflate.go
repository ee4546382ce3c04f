package pdf

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/klauspost/compress/zlib"
)

// An entry of the cross-reference table starts with its object's offset in the file (ISO 32000-1 7.5.4).
const entryLength, offsetLength = 20, 10

// deflateStreams compresses the plain streams of a file that gofpdf wrote, and corrects its cross-reference table.
// gofpdf can do it, but takes a new compressor of over 1 MB for every page, which costs a sixth of a whole build.
func deflateStreams(file []byte) ([]byte, error) {
	tableAt := bytes.LastIndex(file, []byte("\nxref\n")) + 1
	table, _, _ := bytes.Cut(file[tableAt:], []byte("startxref\n"))
	entries := entriesInFileOrder(table)
	if tableAt == 0 || len(entries) == 0 {
		return nil, errors.New("the PDF has no cross-reference table")
	}
	var starts []int
	for _, entry := range entries {
		start, err := strconv.Atoi(string(entry[:offsetLength]))
		if err != nil {
			return nil, err
		}
		starts = append(starts, start)
	}
	starts = append(starts, tableAt)

	out := bytes.NewBuffer(append(make([]byte, 0, len(file)/4), file[:starts[0]]...))
	packer, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // the level is a valid one
	for i, entry := range entries {
		copy(entry, fmt.Sprintf("%0*d", offsetLength, out.Len()))
		if err := writeDeflated(out, packer, file[starts[i]:starts[i+1]]); err != nil {
			return nil, err
		}
	}
	fmt.Fprintf(out, "%sstartxref\n%d\n%%%%EOF\n", table, out.Len())
	return out.Bytes(), nil
}

// entriesInFileOrder returns parts of the table itself, without the free entry that heads it.
func entriesInFileOrder(table []byte) [][]byte {
	_, entries, _ := bytes.Cut(table, []byte(" f \n"))
	entries, _, _ = bytes.Cut(entries, []byte("trailer"))
	return slices.SortedFunc(slices.Chunk(entries, entryLength), bytes.Compare)
}

// writeDeflated leaves an object as it is, unless it is a stream with nothing but a length (7.3.8).
func writeDeflated(out *bytes.Buffer, packer *zlib.Writer, object []byte) error {
	const start, end = "\nstream\n", "\nendstream\nendobj\n"
	name, body, _ := bytes.Cut(object, []byte("\n"))
	dictionary, stream, _ := bytes.Cut(body, []byte(start))
	stream = bytes.TrimSuffix(stream, []byte(end))
	if string(dictionary) != fmt.Sprintf("<</Length %d>>", len(stream)) {
		out.Write(object)
		return nil
	}
	var packed bytes.Buffer
	packer.Reset(&packed)
	_, err := packer.Write(stream)
	err = cmp.Or(err, packer.Close())
	fmt.Fprintf(out, "%s\n<</Filter /FlateDecode /Length %d>>"+start+"%s"+end, name, packed.Len(), packed.Bytes())
	return err
}
