package jsonform

import (
	"bytes"
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// The format nests four deep, and its widest row has about thirty keys.
const (
	maxDepth   = 16
	maxEntries = 10_000 // of an object, or of a list in a row
)

func newDecoder(data []byte) *jsontext.Decoder {
	return jsontext.NewDecoder(bytes.NewBuffer(data), jsontext.AllowDuplicateNames(true))
}

// scan checks syntax and limits without keeping anything, so that a hostile file costs no memory.
func scan(name string, data []byte) error {
	decoder := newDecoder(data)
	notALine := text.Errorf("%s is not a line: a line in JSON is one object, starting with {.", "%s 不是线路文件：JSON 格式的线路应是一个以 { 开头的对象。", name)
	outermost := decoder.PeekKind()
	if outermost != '{' && outermost != '[' {
		return notALine
	}
	for {
		if _, err := decoder.ReadToken(); err != nil {
			return syntaxError(name, data, decoder, err)
		}
		depth := decoder.StackDepth()
		if depth == 0 {
			break
		}
		if err := checkLimits(name, decoder, depth); err != nil {
			return err
		}
	}
	if outermost != '{' {
		return notALine
	}
	if _, err := decoder.ReadToken(); !errors.Is(err, io.EOF) {
		return syntaxError(name, data, decoder, errors.New("text after the closing }"))
	}
	return nil
}

func checkLimits(name string, decoder *jsontext.Decoder, depth int) error {
	if depth > maxDepth {
		return text.Errorf("%s is past the limit of %d levels of nesting (JSON depth).", "%s 的嵌套深度超过 %d 层的上限。", name, maxDepth)
	}
	kind, entries := decoder.StackIndex(depth)
	switch {
	case depth == 2 && kind == '[':
		if entries > form.MaxRows {
			return text.Errorf("%s is past the limit of %d rows in one table.", "%s 中有一张表超过 %d 行的上限。", name, form.MaxRows)
		}
	case entries > maxEntries:
		return text.Errorf("%s is past the limit of %d entries in one list or object, at %s.", "%s 中的列表或对象超过 %d 项的上限，位置：%s。", name, maxEntries, decoder.StackPointer())
	}
	return nil
}

func syntaxError(name string, data []byte, decoder *jsontext.Decoder, err error) error {
	offset := decoder.InputOffset()
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, err = syntax.ByteOffset, syntax.Err
	}
	before := data[:min(offset, int64(len(data)))]
	line := bytes.Count(before, []byte("\n")) + 1
	column := len(bytes.Runes(before[bytes.LastIndexByte(before, '\n')+1:])) + 1
	return text.Errorf("%s is not valid JSON at line %d, column %d: %s.", "%s 不是有效的 JSON，错误位于第 %d 行第 %d 列：%s。", name, line, column, err)
}
