// Package biff reads the records of an .xls workbook: BIFF8, as Excel 97 to 2003
// and WPS save it. Clause numbers are those of [MS-XLS].
package biff

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"
)

// Why a sound file is not read. Any other error is damage.
var (
	ErrEncrypted   = errors.New("encrypted")
	ErrOlder       = errors.New("older than Excel 97")
	ErrNotWorkbook = errors.New("another kind of compound file")
)

const compoundFile = "\xd0\xcf\x11\xe0"

// Resembles reports whether a file starts as a compound file does, or as the bare records that Excel wrote up to version 4.
func Resembles(data []byte) bool {
	return bytes.HasPrefix(data, []byte(compoundFile)) ||
		len(data) > 4 && data[0] == 0x09 && slices.Contains([]byte{0, 2, 4, 8}, data[1]) && data[2] >= 4 && data[2] <= 16 && data[3] == 0
}

// workbookStream takes the records out of their container.
func workbookStream(data []byte) (stream []byte, err error) {
	if !bytes.HasPrefix(data, []byte(compoundFile)) {
		return data, nil
	}
	// mscfb trusts some of the indexes in a file.
	defer func() {
		if cause := recover(); cause != nil {
			stream, err = nil, fmt.Errorf("%v", cause)
		}
	}()
	container, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	err = ErrNotWorkbook
	for _, entry := range container.File {
		// An embedded object has streams of the same names, further down.
		if len(entry.Path) > 0 {
			continue
		}
		switch strings.ToLower(entry.Name) {
		case "workbook":
			return readStream(entry, len(data))
		case "book":
			err = ErrOlder
		case "encryptedpackage":
			return nil, ErrEncrypted
		}
	}
	return nil, err
}

func readStream(entry *mscfb.File, fileSize int) ([]byte, error) {
	if entry.Size > int64(fileSize) {
		return nil, errCutShort
	}
	// mscfb takes time by the square of the sectors in one read.
	const step = 32 << 10
	stream := make([]byte, entry.Size)
	for part := range slices.Chunk(stream, step) {
		if _, err := io.ReadFull(entry, part); err != nil {
			return nil, err
		}
	}
	return stream, nil
}
