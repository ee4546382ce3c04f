package mapping

import (
	"errors"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"cbtcdata/internal/text"
)

// node is a TOML value with its line, which the library's decoder does not keep.
// A scalar stays as it was typed, so 0x55 and "0x55" are the same.
type node struct {
	key      string
	line     int
	shape    shape
	text     string
	children []*node // a list's entries, or a table's values
}

type shape uint8

const (
	table shape = iota
	list
	scalar
)

func (n *node) child(key string) *node {
	if i := slices.IndexFunc(n.children, func(c *node) bool { return c.key == key }); i >= 0 {
		return n.children[i]
	}
	return nil
}

// parse returns the tree, or the line of a fault in the syntax and what it is.
func parse(content []byte) (root *node, line int, fault text.Text) {
	if err := toml.Unmarshal(content, &struct{}{}); err != nil {
		line = 1
		if placed, isPlaced := errors.AsType[*toml.DecodeError](err); isPlaced {
			line, _ = placed.Position()
		}
		return nil, line, text.Format(
			"This is not TOML (%s). Put text, and any Chinese before an =, in straight quotes, and give each setting once.",
			"此处不符合 TOML 格式（%s）。文字以及等号左边的中文须加半角双引号，每个设置项只能写一次。", strings.TrimPrefix(err.Error(), "toml: "))
	}
	var p parser
	p.Reset(content)
	root = &node{line: 1}
	for current := root; p.NextExpression(); {
		switch e := p.Expression(); e.Kind {
		case unstable.KeyValue:
			p.fill(p.descend(current, e), e.Value())
		case unstable.Table:
			current = p.descend(root, e)
		case unstable.ArrayTable:
			all := p.descend(root, e)
			current = &node{key: all.key, line: p.line}
			all.shape, all.children = list, append(all.children, current)
		}
	}
	return root, 0, text.Text{}
}

type parser struct {
	unstable.Parser
	line int // of the last key
}

// descend follows a dotted key, through the last table of each list, and makes what is missing.
func (p *parser) descend(from *node, keyed *unstable.Node) *node {
	for keys := keyed.Key(); keys.Next(); {
		if from.shape == list {
			from = from.children[len(from.children)-1]
		}
		key := string(keys.Node().Data)
		p.line = p.Shape(keys.Node().Raw).Start.Line
		if from.child(key) == nil {
			from.children = append(from.children, &node{key: key, line: p.line})
		}
		from = from.child(key)
	}
	return from
}

func (p *parser) fill(n *node, value *unstable.Node) {
	switch value.Kind {
	case unstable.InlineTable:
		for pairs := value.Children(); pairs.Next(); {
			p.fill(p.descend(n, pairs.Node()), pairs.Node().Value())
		}
	case unstable.Array:
		n.shape = list
		for entries := value.Children(); entries.Next(); {
			entry := &node{key: n.key, line: n.line}
			p.fill(entry, entries.Node())
			n.children = append(n.children, entry)
		}
	default:
		n.shape, n.text = scalar, string(value.Data)
	}
}
