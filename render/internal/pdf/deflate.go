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

// deflateStreams compresses the plain streams of a file that gofpdf wrote, and corrects its cross-reference
// table (ISO 32000-1 7.5.4). gofpdf can do it, but takes a new compressor of over 1 MB for every page.
func deflateStreams(file []byte) ([]byte, error) {
	const entryLength, offsetLength = 20, 10
	end := bytes.LastIndex(file, []byte("\nxref\n")) + 1
	table, _, found := bytes.Cut(file[end:], []byte("startxref\n"))
	_, entries, _ := bytes.Cut(table, []byte(" f \n"))
	entries, _, _ = bytes.Cut(entries, []byte("trailer"))
	if end == 0 || !found || len(entries) == 0 {
		return nil, errors.New("the PDF has no cross-reference table")
	}
	// Their offsets are of one width, so the entries sort into the order of the objects in the file.
	objects := slices.SortedFunc(slices.Chunk(entries, entryLength), bytes.Compare)
	starts := make([]int, len(objects), len(objects)+1)
	for i, entry := range objects {
		starts[i], _ = strconv.Atoi(string(entry[:offsetLength]))
	}
	starts = append(starts, end)

	out := bytes.NewBuffer(append(make([]byte, 0, len(file)/4), file[:starts[0]]...))
	var packed bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed) // the level is a valid one
	for i, entry := range objects {
		copy(entry, fmt.Sprintf("%0*d", offsetLength, out.Len()))
		object := file[starts[i]:starts[i+1]]
		name, body, _ := bytes.Cut(object, []byte("\n"))
		dictionary, stream, _ := bytes.Cut(body, []byte("\nstream\n"))
		stream = bytes.TrimSuffix(stream, []byte("\nendstream\nendobj\n"))
		if string(dictionary) != fmt.Sprintf("<</Length %d>>", len(stream)) {
			out.Write(object)
			continue
		}
		packed.Reset()
		packer.Reset(&packed)
		_, err := packer.Write(stream)
		if err = cmp.Or(err, packer.Close()); err != nil {
			return nil, err
		}
		fmt.Fprintf(out, "%s\n<</Filter /FlateDecode /Length %d>>\nstream\n%s\nendstream\nendobj\n", name, packed.Len(), packed.Bytes())
	}
	fmt.Fprintf(out, "%sstartxref\n%d\n%%%%EOF\n", table, out.Len())
	return out.Bytes(), nil
}
