// Package delivery reads telegram and map files as vendors, programming tools
// and testers hand them over.
//
// It is liberal about layout and strict about content: whatever looks like a
// telegram is either delivered whole or reported, with its line or cell.
package delivery

import (
	"bytes"
	"encoding/hex"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/charset"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/verify"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = input.MaxFileBytes

// File is what one delivered file holds: telegrams, or a map.
type File struct {
	Telegrams []verify.Delivered
	Map       []byte // not nil when the file is a map, whole or damaged

	holds content
	whole wholeRuns
	// mayBeKeys says that its runs of hex have a telegram's length, and nothing else of one.
	mayBeKeys bool
}

// content says whether a file's errors stand when other files have the data.
type content uint8

const (
	someData    content = iota // telegrams or a map, whole or damaged
	startsAlone                // only the first digits of telegrams
	otherHex                   // only hex that is like no telegram
)

// Read tells what a file is, by its content first and its name second, and
// finds the telegrams in it. The findings are for data that looks like a
// telegram and is not one. A file with neither is an error.
func Read(name string, data []byte) (File, finding.List, error) {
	if len(data) > MaxBytes {
		return File{}, nil, text.Errorf("%s is larger than %d MB, the limit for delivered data", "%s 超过了交付数据的大小上限 %d MB", name, MaxBytes>>20)
	}
	c := collector{file: name}
	if xlsx.Resembles(data) {
		if err := c.readWorkbook(data); err != nil {
			return File{}, nil, &refusal{text.Errorf("%s: %s", "%s：%s", name, err), true}
		}
		return c.result()
	}
	if emap.Resembles(data) {
		return File{Map: data}, nil, nil
	}
	decoded, notText := charset.Decode(data)
	if notText != nil && bytes.IndexByte(data, 0) < 0 {
		// Another code page garbles only labels: in a telegram, a stray byte is still an error.
		decoded = strings.ToValidUTF8(string(data), string(utf8.RuneError))
	}
	if isDocumentOrImage(decoded) {
		return File{}, nil, &refusal{c.noTelegram(), false}
	}
	if root, comments := parseXML(decoded); root != nil {
		c.inXML = true
		c.readXML(root, comments)
	} else {
		c.readText(decoded)
	}
	switch {
	case c.sawTelegram():
	case namedAsMap(name) && (notText != nil || len(data) < emap.LineTable.RecordSize()):
		_, err := emap.Decode(data)
		if err = text.Errorf("%s: %s", "%s：%s", name, err); !saysMap(name) {
			err = &refusal{err, true} // an LEU's image has the same extension
		}
		return File{}, nil, err
	case notText != nil:
		return File{}, nil, &refusal{text.Errorf("%s is neither a map nor a telegram file: %s", "%s 既不是电子地图，也不是报文文件：%s", name, notText), false}
	}
	return c.result()
}

// Hex finds the telegrams in one cell or argument, which stands at where.
func Hex(where finding.Place, written string) ([]verify.Delivered, finding.List) {
	c := collector{file: where.File}
	s := newScanner(&c, func(spot) finding.Place { return where })
	s.scanCell(written, spot{})
	s.flush()
	c.failAll(c.odd)
	return c.delivered(), c.findings
}

// namedAsMap decides only how to refuse a file whose content is of no kind.
func namedAsMap(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".bin", ".emap", ".map":
		return true
	}
	return false
}

// saysMap reports whether a file's name leaves no doubt that it should be a map. A linker's .map file is text, and never gets here.
func saysMap(name string) bool {
	base := strings.ToLower(filepath.Base(name))
	return strings.Contains(base, "map") || strings.Contains(base, "地图")
}

// isDocumentOrImage knows a PDF file, and a memory image in Intel HEX or S-records by the checksum of its first line.
func isDocumentOrImage(decoded string) bool {
	first, _, _ := strings.Cut(decoded[:min(len(decoded), 1024)], "\n")
	first = strings.TrimSpace(first)
	fits := func(digits string, uncounted int, total byte) bool {
		record, err := hex.DecodeString(digits)
		for _, b := range record {
			total -= b
		}
		return err == nil && len(record) > 3 && len(record) == int(record[0])+uncounted && total == 0
	}
	return strings.HasPrefix(first, "%PDF-") || len(first) > 2 && (first[0] == ':' && fits(first[1:], 5, 0) || first[0] == 'S' && fits(first[2:], 1, 0xFF))
}
