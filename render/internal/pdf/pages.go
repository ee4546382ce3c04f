package pdf

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/klauspost/compress/zlib"
)

// An entry of the cross-reference table starts with its object's offset in the file (ISO 32000-1 7.5.4).
const entryLength, offsetLength = 20, 10

// pageContent is the operators of one page, in the pieces that they were drawn in.
type pageContent [][]byte

// fillPages gives each page of a file that gofpdf wrote its content, compressed, and corrects the cross-reference table.
func fillPages(file []byte, pages []pageContent) ([]byte, error) {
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

	const usualPage = 5 << 10 // bytes, compressed
	out := bytes.NewBuffer(append(make([]byte, 0, len(file)+usualPage*len(pages)), file[:starts[0]]...))
	packer, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // the level is a valid one
	var packed bytes.Buffer
	afterPage := false // a page's content is the object after it
	for i, entry := range entries {
		copy(entry, fmt.Sprintf("%0*d", offsetLength, out.Len()))
		object := file[starts[i]:starts[i+1]]
		name, body, _ := bytes.Cut(object, []byte("\n"))
		if afterPage {
			if err := deflate(&packed, packer, pages[0]); err != nil {
				return nil, err
			}
			fmt.Fprintf(out, "%s\n<</Filter /FlateDecode /Length %d>>\nstream\n%s\nendstream\nendobj\n", name, packed.Len(), packed.Bytes())
			pages = pages[1:]
		} else {
			out.Write(object)
		}
		afterPage = bytes.HasPrefix(body, []byte("<</Type /Page\n"))
	}
	if len(pages) > 0 {
		return nil, errors.New("the PDF lacks a page")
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

func deflate(to *bytes.Buffer, packer *zlib.Writer, page pageContent) error {
	to.Reset()
	packer.Reset(to)
	for _, piece := range page {
		if _, err := packer.Write(piece); err != nil {
			return err
		}
	}
	return packer.Close()
}
