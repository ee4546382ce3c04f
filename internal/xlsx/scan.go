package xlsx

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"strings"
)

// maxDepth is several times the nesting of any part that is read.
const maxDepth = 64

var errCutShort = errors.New("unexpected end of XML")

// scanner walks XML in place. encoding/xml takes ten times as long, copies
// each token, and has no bound on nesting. Names are without their prefixes.
// After the first fault, which err keeps, every element seems to end.
type scanner struct {
	rest       []byte
	open       [][]byte // the names of the elements that it is within
	name       []byte   // of the last element opened
	attributes []byte
	empty      bool // that element has no end tag
	err        error
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// children yields the name of each child of the element just opened. What the caller leaves unread of a child is skipped.
func (s *scanner) children(yield func(name []byte) bool) {
	for depth := len(s.open); s.err == nil && len(s.open) >= depth; {
		if _, opened := s.next(); opened && len(s.open) == depth+1 && !yield(s.name) {
			return
		}
	}
}

// root opens the outermost element.
func (s *scanner) root() {
	for s.err == nil && len(s.open) == 0 {
		s.next()
	}
}

// text reads the element just opened to its end.
func (s *scanner) text() string {
	var all strings.Builder
	for depth := len(s.open); s.err == nil && len(s.open) >= depth; {
		literal := !s.empty && bytes.HasPrefix(s.rest, []byte(cdataStart))
		content, _ := s.next()
		switch {
		case all.Len()+len(content) > maxTextBytes:
			s.fail(errTextTooLong())
		case literal || !bytes.ContainsAny(content, "&\r"):
			all.Write(content)
		default:
			all.WriteString(html.UnescapeString(strings.ReplaceAll(string(content), "\r\n", "\n")))
		}
	}
	return all.String()
}

const cdataStart = "<![CDATA["

// next passes one tag or one piece of text.
func (s *scanner) next() (content []byte, opened bool) {
	switch {
	case s.empty:
		s.open, s.empty = s.open[:len(s.open)-1], false
	case len(s.rest) < len("<a>"):
		s.fail(errCutShort)
	case s.rest[0] != '<':
		end := bytes.IndexByte(s.rest, '<')
		if end < 0 {
			end = len(s.rest)
		}
		content, s.rest = s.rest[:end], s.rest[end:]
	case s.rest[1] == '/':
		s.closeElement()
	case s.rest[1] == '?':
		s.through("?>")
	case s.rest[1] != '!':
		s.openElement()
		return nil, s.err == nil
	case bytes.HasPrefix(s.rest, []byte("<!--")):
		s.through("-->")
	case bytes.HasPrefix(s.rest, []byte(cdataStart)):
		s.rest = s.rest[len(cdataStart):]
		content = s.through("]]>")
	default:
		s.fail(errors.New("<!DOCTYPE>")) // which ECMA-376 part 2 forbids
	}
	return content, false
}

func (s *scanner) through(end string) (before []byte) {
	before, after, found := bytes.Cut(s.rest, []byte(end))
	if s.rest = after; !found {
		s.fail(errCutShort)
	}
	return before
}

func (s *scanner) closeElement() {
	name := bytes.TrimSpace(s.through(">")[len("</"):])
	if last := len(s.open) - 1; last >= 0 && bytes.Equal(name, s.open[last]) {
		s.open = s.open[:last]
	} else {
		s.fail(fmt.Errorf("unexpected </%.20s>", name))
	}
}

func (s *scanner) openElement() {
	end := tagEnd(s.rest)
	switch {
	case end < 0:
		s.fail(errCutShort)
		return
	case len(s.open) == maxDepth:
		s.fail(fmt.Errorf("XML deeper than %d", maxDepth))
		return
	}
	tag := s.rest[1:end]
	s.rest = s.rest[end+1:]
	tag, s.empty = bytes.CutSuffix(tag, []byte("/"))
	length := 0
	for length < len(tag) && tag[length] > ' ' {
		length++
	}
	s.open, s.name, s.attributes = append(s.open, tag[:length]), localName(tag[:length]), tag[length:]
}

// tagEnd finds the > that is outside quotes, or returns -1.
func tagEnd(tag []byte) int {
	var quote byte
	for i := 1; i < len(tag); i++ {
		switch b := tag[i]; {
		case b == '<':
			return -1
		case b == quote:
			quote = 0
		case quote != 0:
		case b == '"' || b == '\'':
			quote = b
		case b == '>':
			return i
		}
	}
	return -1
}

func localName(name []byte) []byte { return name[bytes.LastIndexByte(name, ':')+1:] }

// eachAttribute yields those of the element just opened, with their values still escaped.
func (s *scanner) eachAttribute(yield func(name, value []byte) bool) {
	for rest := bytes.TrimSpace(s.attributes); len(rest) > 0; rest = bytes.TrimSpace(rest) {
		name, quoted, _ := bytes.Cut(rest, []byte("="))
		if quoted = bytes.TrimSpace(quoted); len(quoted) == 0 || quoted[0] != '"' && quoted[0] != '\'' {
			s.fail(fmt.Errorf("an attribute of <%.20s>", s.name))
			return
		}
		var value []byte
		value, rest, _ = bytes.Cut(quoted[1:], quoted[:1])
		if !bytes.HasPrefix(name, []byte("xmlns")) && !yield(localName(bytes.TrimSpace(name)), value) {
			return
		}
	}
}

// attribute returns a value of the element just opened, or nothing.
func (s *scanner) attribute(wanted string) string {
	for name, value := range s.eachAttribute {
		if string(name) == wanted {
			return html.UnescapeString(string(value))
		}
	}
	return ""
}

func (s *scanner) flag(name string) bool {
	value := s.attribute(name)
	return value == "1" || value == "true"
}
