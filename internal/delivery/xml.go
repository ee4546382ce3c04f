package delivery

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
)

// element is an XML element, with all that is needed of it.
type element struct {
	name       string
	attributes []field
	text       []textLine // each piece, and the line that it starts on
	line       int
	parent     *element
	children   []*element
	from, to   int // the telegrams found in it
}

// parseXML returns nil for a text that is not well formed, which is then read as any other.
func parseXML(content string) (root *element, comments []textLine) {
	const maxBytes, maxDepth = 64 << 20, 200
	if len(content) > maxBytes || !strings.HasPrefix(strings.TrimLeftFunc(content, isSpace), "<") {
		return nil, nil
	}
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	root = &element{}
	for open, depth := root, 0; depth <= maxDepth; {
		line, _ := decoder.InputPos()
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) && open == root {
			return root, comments
		} else if err != nil {
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := &element{name: token.Name.Local, line: line, parent: open}
			for _, a := range token.Attr {
				e.attributes = append(e.attributes, field{name: a.Name.Local, text: a.Value})
			}
			open.children = append(open.children, e)
			open, depth = e, depth+1
		case xml.EndElement:
			if open == root || open.name != token.Name.Local {
				return nil, nil
			}
			open, depth = open.parent, depth-1
		case xml.CharData:
			if slices.ContainsFunc(token, func(b byte) bool { return b > ' ' }) {
				open.text = append(open.text, textLine{text: string(token), number: line})
			}
		case xml.Comment:
			comments = append(comments, textLine{text: string(token), number: line})
		}
	}
	return nil, nil
}

// readXML reads each attribute and each element's text by itself, so that nothing is joined across a tag.
func (c *collector) readXML(root *element, comments []textLine) {
	s := newScanner(c, func(at spot) finding.Place { return finding.Place{File: c.file, Line: at.line} })
	for _, comment := range comments {
		if hexRun(comment.text) >= shortestTelegram {
			c.commented.add(s.place(spot{line: comment.number}))
		}
	}
	s.scanElement(root)
	c.recordElement(root, nil)
}

func (s *scanner) scanElement(e *element) {
	e.from = len(s.telegrams)
	for _, a := range e.attributes {
		s.scanValue(e.name+" "+a.name, textLine{text: a.text, number: e.line})
	}
	for _, piece := range e.text {
		s.scanValue(e.name, piece)
	}
	for _, child := range e.children {
		s.scanElement(child)
	}
	e.to = len(s.telegrams)
}

func (s *scanner) scanValue(tag string, value textLine) {
	if len(value.text) < longWord {
		return
	}
	s.part, s.underKey = tag, saysKey(tag)
	for line := range lines(value.text) {
		s.scan(line.text, spot{line: value.number + line.number - 1})
		s.newline()
	}
	s.flush()
}

// recordElement makes a record of the outermost element that holds just one telegram. outer is what encloses e.
func (c *collector) recordElement(e *element, outer []field) {
	telegrams := c.telegrams[e.from:e.to]
	if len(telegrams) == 0 {
		return
	}
	if isOne(telegrams) {
		r := &record{fields: e.allFields(nil), outer: outer}
		numberRepeats(r.fields)
		for i := range telegrams {
			telegrams[i].record = r
		}
		return
	}
	outer = slices.Concat(outer, e.ownFields())
	shared := &record{outer: outer}
	for i := range telegrams {
		telegrams[i].record = shared // unless an element further in does better
	}
	for _, child := range e.children {
		c.recordElement(child, outer)
	}
}

// allFields appends every value in and below the element.
func (e *element) allFields(fields []field) []field {
	fields = append(fields, e.attributes...)
	for _, piece := range e.text {
		fields = append(fields, field{name: e.name, text: strings.TrimSpace(piece.text)})
	}
	for _, child := range e.children {
		fields = child.allFields(fields)
	}
	return fields
}

// ownFields are the attributes, and the simple children that occur once: in a flat list, nothing says which name is whose.
func (e *element) ownFields() []field {
	fields, count := slices.Clone(e.attributes), map[string]int{}
	for _, child := range e.children {
		count[child.name]++
	}
	for _, child := range e.children {
		switch isSimple := count[child.name] == 1 && child.from == child.to && len(child.children) == 0; {
		case isSimple && len(child.text) == 1:
			fields = append(fields, field{name: child.name, text: strings.TrimSpace(child.text[0].text)})
		case isSimple && saysName(child.name):
			fields = append(fields, child.attributes...)
		}
	}
	return fields
}

// numberRepeats tells apart the fields of one name, as the cells of a spreadsheet in XML are.
func numberRepeats(fields []field) {
	seen := make(map[string]int, len(fields))
	for i := range fields {
		fields[i].column = seen[fields[i].name]
		seen[fields[i].name]++
	}
}
