package emap

import (
	"bytes"
	"encoding/json"
)

// JSON writes a map for people to read, with one line for each field of a record.
// It leaves out empty slots, names codes and property bits, and gives distances in cm.
func JSON(m *Map) ([]byte, error) {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(m); err != nil {
		return nil, err
	}
	return indent(compact.Bytes()), nil
}

// indent breaks the lines of compact JSON down to the fields of a record, and keeps each field's value on its line.
func indent(compact []byte) []byte {
	out := make([]byte, 0, len(compact)*3/2)
	depth, deepest := 0, 0 // deepest is the depth of the fields in the current table's records
	separate := func(level int, inline string) {
		if depth > deepest {
			out = append(out, inline...)
			return
		}
		out = append(out, "\n      "[:1+2*level]...)
	}
	for i := 0; i < len(compact); i++ {
		switch b := compact[i]; b {
		case '"':
			end := stringEnd(compact, i)
			out = append(out, compact[i:end]...)
			i = end - 1
		case '{', '[':
			if depth++; depth == 2 && b == '[' {
				deepest = 3
			} else if depth <= 2 {
				deepest = 2
			}
			out = append(out, b)
			separate(depth, "")
		case '}', ']':
			separate(depth-1, "")
			out = append(out, b)
			depth--
		case ',':
			out = append(out, b)
			separate(depth, " ")
		case ':':
			out = append(out, ": "...)
		default:
			out = append(out, b)
		}
	}
	return out
}

func stringEnd(compact []byte, quote int) int {
	i := quote + 1
	for ; compact[i] != '"'; i++ {
		if compact[i] == '\\' {
			i++
		}
	}
	return i + 1
}
