package record

import (
	"archive/zip"
	"bytes"
	"encoding/hex"
	"fmt"
	"io"
)

// A record's identifier property is a hash of the archive's own checksums of
// all its other parts. Typing into the record and saving it changes those.
const (
	propertiesPart = "docProps/core.xml"
	unstamped      = "cbtcdata-unstamped"
)

// Untouched reports whether a file is a record exactly as it was issued, so that
// replacing it loses nobody's work. It unpacks only the workbook's properties.
func Untouched(record []byte) bool {
	archive, err := zip.NewReader(bytes.NewReader(record), int64(len(record)))
	if err != nil {
		return false
	}
	properties, err := readProperties(archive)
	return err == nil && bytes.Contains(properties, stampOf(archive))
}

func readProperties(archive *zip.Reader) ([]byte, error) {
	const longest = 64 << 10
	part, err := archive.Open(propertiesPart)
	if err != nil {
		return nil, err
	}
	defer part.Close()
	return io.ReadAll(io.LimitReader(part, longest))
}

func stampOf(archive *zip.Reader) []byte {
	var parts []string
	for _, part := range archive.File {
		if part.Name != propertiesPart {
			parts = append(parts, fmt.Sprint(part.Name, " ", part.CRC32, " ", part.UncompressedSize64))
		}
	}
	sum := digest(parts)
	return hex.AppendEncode(nil, sum[:])
}

// stamp puts the hash in place of unstamped, copying the other parts as they are packed.
func stamp(record []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(record), int64(len(record)))
	if err != nil {
		return nil, err
	}
	properties, err := readProperties(archive)
	if err != nil {
		return nil, err
	}
	properties = bytes.Replace(properties, []byte(unstamped), stampOf(archive), 1)
	stamped := bytes.NewBuffer(make([]byte, 0, len(record)+len(properties)))
	out := zip.NewWriter(stamped)
	for _, part := range archive.File {
		if part.Name == propertiesPart {
			err = writePart(out, part, properties)
		} else {
			err = out.Copy(part)
		}
		if err != nil {
			return nil, err
		}
	}
	err = out.Close()
	return stamped.Bytes(), err
}

func writePart(out *zip.Writer, like *zip.File, content []byte) error {
	part, err := out.CreateHeader(&zip.FileHeader{Name: like.Name, Method: zip.Deflate, Modified: like.Modified.UTC()})
	if err == nil {
		_, err = part.Write(content)
	}
	return err
}
