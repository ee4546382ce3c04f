package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/xuri/excelize/v2"
)

// Open opens a workbook to change it, with the checks of Read and tighter limits. Take values from Read.
func Open(data []byte) (file *excelize.File, err error) {
	if err := checkEditable(data); err != nil {
		return nil, err
	}
	// excelize trusts the indexes in a file.
	defer func() {
		if cause := recover(); cause != nil {
			err = errDamaged(fmt.Sprint(cause))
		}
	}()
	// With the two limits equal, excelize makes no temporary files.
	file, err = excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnzippedSize, UnzipXMLSizeLimit: MaxUnzippedSize})
	if err != nil {
		return nil, errDamaged(err.Error())
	}
	return file, nil
}

// Save returns a workbook's bytes, the same from run to run, and closes it.
// excelize alone writes streamed sheets in the order of a map.
func Save(file *excelize.File) ([]byte, error) {
	file.SetZipWriter(func(out io.Writer) excelize.ZipWriter {
		return &sortedZip{out: out, parts: map[string]*bytes.Buffer{}}
	})
	saved, err := file.WriteToBuffer()
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	return saved.Bytes(), nil
}

// sortedZip holds the parts back, and writes them by name with one fixed date.
type sortedZip struct {
	out   io.Writer
	parts map[string]*bytes.Buffer
}

func (z *sortedZip) Create(name string) (io.Writer, error) {
	z.parts[name] = &bytes.Buffer{}
	return z.parts[name], nil
}

func (z *sortedZip) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (z *sortedZip) Close() error {
	archive := zip.NewWriter(z.out)
	for _, name := range slices.Sorted(maps.Keys(z.parts)) {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err != nil {
			return err
		}
		if _, err := z.parts[name].WriteTo(part); err != nil {
			return err
		}
	}
	return archive.Close()
}
