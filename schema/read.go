package schema

import (
	"path/filepath"
	"strings"
	"sync"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
	"cbtcdata/schema/internal/jsonform"
	"cbtcdata/schema/internal/workbook"
)

// Read reads a line from the bytes of a JSON file or a workbook; name is how findings refer to the file.
// The error is for a file that is not a line at all. Otherwise there is a line, whole unless the findings have errors.
func Read(name string, data []byte) (*Line, finding.List, error) {
	document, err := readDocument(name, data)
	if err != nil {
		return nil, nil, err
	}
	r := resolveAsItIs(document)
	if r.cut != nil {
		r = r.explainSlip(sync.OnceValue(func() *form.Document {
			typed, _ := readDocument(name, data) // it has been read once
			return typed
		}))
	}
	return r.line, r.document.Findings, nil
}

func readDocument(name string, data []byte) (*form.Document, error) {
	if IsWorkbook(name, data) {
		return workbook.Read(name, data)
	}
	return jsonform.Read(name, data)
}

// IsWorkbook reports whether Read takes a file for a workbook rather than JSON.
// It also claims the spreadsheets that cannot be read, since the workbook reader says what to do about them.
func IsWorkbook(name string, data []byte) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return strings.HasPrefix(extension, ".xl") || extension == ".et" || extension == ".ods" || xlsx.Resembles(data)
}

// CanonicalJSON returns the line as JSON that is the same for every spelling and row order.
func (l *Line) CanonicalJSON() []byte { return jsonform.WriteCanonical(l.document) }

// JSONSchema returns the JSON Schema that lines in JSON are validated against.
func JSONSchema() []byte { return jsonform.Schema() }
