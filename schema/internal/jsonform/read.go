// Package jsonform reads and writes the JSON spelling of a line, and makes its JSON Schema.
package jsonform

import (
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"cbtcdata/internal/charset"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// MaxSize is the largest file that is read, in bytes.
const MaxSize = 64 << 20

// Read reads a line. Faults in its rows are the document's findings.
func Read(name string, data []byte) (*form.Document, error) {
	if len(data) > MaxSize {
		return nil, text.Errorf("%s is past the file size limit of %d MB.", "%s 超过 %d MB 的文件大小上限。", name, MaxSize>>20)
	}
	assumed := charset.Assumed(data)
	data, err := charset.DecodeBytes(data)
	if err != nil {
		return nil, text.Errorf("%s: %s", "%s：%s", name, err)
	}
	if err := scan(name, data); err != nil {
		return nil, err
	}
	r := reader{decoder: newDecoder(data), document: form.NewDocument(name, false), source: string(data), verdicts: map[string]bool{}}
	if err := r.top(); err != nil {
		return nil, err
	}
	if lines := r.document.Sheet(form.Line).Rows; assumed && len(lines) > 0 {
		r.report(rule.EncodingAssumed, "", text.Format("The file was read as GB 18030, which makes the line's name %q. If that is wrong, save it as UTF-8.",
			"文件已按 GB 18030 编码读取，线路名称为 %q。若不正确，请把文件另存为 UTF-8。", lines[0].Get("name").Text))
	}
	return r.document, nil
}

// reader walks JSON that scan has accepted. Should the decoder still fail, err keeps the first failure.
type reader struct {
	decoder  *jsontext.Decoder
	document *form.Document
	lacking  int // see form.Row.Lacking
	err      error

	source   string          // the whole file, which the texts of the values are parts of
	entries  []string        // of the value being read
	shape    []byte          // likewise: all that the schema can judge it by
	verdicts map[string]bool // the schema's, by shape
}

func (r *reader) keep(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) bracket() {
	_, err := r.decoder.ReadToken()
	r.keep(err)
}

// scalar reads a key, string, number or truth value.
func (r *reader) scalar() string {
	value, err := r.decoder.ReadValue()
	r.keep(err)
	end := int(r.decoder.InputOffset())
	written := r.source[end-len(value) : end]
	if !strings.Contains(written, `\`) {
		return strings.Trim(written, `"`)
	}
	unquoted, err := jsontext.AppendUnquote(nil, value)
	r.keep(err)
	return string(unquoted)
}

func (r *reader) skip() { r.keep(r.decoder.SkipValue()) }

// each enters an object or array, and calls visit before each member until its end.
func (r *reader) each(visit func()) {
	r.bracket()
	for kind := r.decoder.PeekKind(); kind != '}' && kind != ']' && r.err == nil; kind = r.decoder.PeekKind() {
		visit()
	}
	r.bracket()
}

func (r *reader) report(broken *rule.Rule, pointer string, message text.Text) {
	r.document.Findings.Add(broken, finding.Place{File: r.document.File, Pointer: pointer}, finding.Object{}, message)
}

func givenTwice(key string) text.Text {
	return text.Format("The key %q is given twice. Delete one.", "%q 重复出现，请删去其一。", key)
}

func (r *reader) top() error {
	seen := map[string]bool{}
	format := ""
	r.each(func() {
		key := r.scalar()
		pointer := string(r.decoder.StackPointer())
		table := form.TableByKey(key)
		switch {
		case seen[key]:
			r.report(rule.DuplicateKey, pointer, givenTwice(key))
			r.damage(key)
		case key == "format":
			value, err := r.decoder.ReadValue()
			r.keep(err)
			format = string(value)
		case key == "$schema":
			r.skip()
		case table == nil:
			meant := text.Nearest(key, tableKeys())
			r.report(rule.UnknownKey, pointer, text.Format("There is no table %q.", "没有名为 %q 的表。", key).Then(text.DidYouMean(meant)))
			r.damage(meant)
		default:
			r.table(r.document.Sheet(table))
		}
		seen[key] = true
	})
	if r.err != nil {
		return r.err
	}
	return r.checkFormat(format, seen["line"] || seen["sections"] || seen["tracks"])
}

// damage skips a value that was probably meant for a table, so that references to its rows are not reported too.
func (r *reader) damage(key string) {
	if table := form.TableByKey(key); table != nil {
		r.document.Sheet(table).Damaged = true
	}
	r.skip()
}

func (r *reader) checkFormat(format string, hasTables bool) error {
	version, err := strconv.ParseFloat(format, 64)
	switch {
	case format == "" && !hasTables:
		return text.Errorf("%s is not a line: it has no format, line or sections.", "%s 不是线路文件：其中没有 format、line 和 sections。", r.document.File)
	case format == "":
		r.report(rule.MissingKey, "/format", text.Format(`The format is missing. Add "format": %d.`, `缺少格式版本，请添加 "format": %d。`, form.FormatVersion))
	case err == nil && version > form.FormatVersion:
		r.report(rule.BadValue, "/format", text.Format("The file is in format %s, and this cbtcdata reads up to format %d. Use a newer cbtcdata.",
			"该文件的格式版本为 %s，本程序最高支持 %d，请使用新版 cbtcdata。", format, form.FormatVersion))
	case version != form.FormatVersion:
		r.report(rule.BadValue, "/format", text.Format("The format must be the number %d.", "格式版本应为数字 %d。", form.FormatVersion))
	}
	return nil
}

func tableKeys() []string {
	keys := make([]string, len(form.Tables))
	for i, table := range form.Tables {
		keys[i] = table.Key
	}
	return keys
}

func (r *reader) table(sheet *form.Sheet) {
	sheet.Name = sheet.Table.Key
	switch {
	case sheet.Table.Single:
		r.row(sheet, 0)
	case r.decoder.PeekKind() != '[':
		r.report(rule.BadValue, "/"+sheet.Table.Key, text.Format("%s must be an array of rows.", "%s 应是由各行组成的数组。", sheet.Table.Key))
		r.damage(sheet.Table.Key)
	default:
		index := 0
		r.each(func() {
			r.row(sheet, index)
			index++
			if len(r.document.Findings)+r.lacking > form.MaxFindings {
				r.keep(text.Errorf("%s is past the limit of %d faults, in %s. Compare it with a file from init.",
					"%s 中的错误超过 %d 处的上限（位于 %s）。请对照 init 生成的文件检查。", r.document.File, form.MaxFindings, sheet.Table.Key))
			}
		})
	}
}

func (r *reader) row(sheet *form.Sheet, index int) {
	if r.decoder.PeekKind() != '{' {
		r.damage(sheet.Table.Key)
		r.report(rule.BadValue, string(r.decoder.StackPointer()), text.New("This must be an object of keys and values.", "此处应是由键和值组成的对象。"))
		return
	}
	row := sheet.AddRow(index)
	seen := make([]bool, len(row.Values))
	r.each(func() {
		key := r.scalar()
		switch column := sheet.Table.Index(key); {
		case column < 0:
			r.unknownKey(row, key)
		case seen[column]:
			r.skip()
			row.Refuse(column, rule.DuplicateKey, givenTwice(key))
		default:
			seen[column] = true
			r.cell(row, column)
		}
	})
	r.lacking += row.Lacking()
}

func (r *reader) unknownKey(row *form.Row, key string) {
	table := row.Sheet.Table
	keys := make([]string, len(table.Columns))
	for i, column := range table.Columns {
		keys[i] = column.Key
	}
	meant := text.Nearest(key, keys)
	row.Broken, row.Doubtful = true, row.Doubtful || meant != ""
	advice := text.DidYouMean(meant)
	if meant != "" && changesMeaning(key, meant) {
		advice = text.Format("Its keys are: %s.", "可用的项有：%s。", text.Names(keys))
	}
	r.report(rule.UnknownKey, string(r.decoder.StackPointer()),
		text.Format("%s has no key %q.", "%s 中没有 %q 这一项。", table.Key, key).Then(advice))
	r.skip()
}

// changesMeaning reports whether a value would be read as something else under the other key:
// in another unit, from another datum, or for the other side.
func changesMeaning(typed, other string) bool {
	const telling = " m cm mm km kmh mps cmps mph s ms min percent pct degrees chainage mileage kilometre kilometer kp post offset length" +
		" up down from to left right normal reverse min max a1 a2 b1 b2 a b not no non "
	same := strings.NewReplacer("start", "from", "end", "to")
	has := strings.Split(same.Replace(other), "_")
	words := strings.FieldsFunc(same.Replace(strings.ToLower(typed)), func(r rune) bool { return r == '_' || r == '-' || r == ' ' })
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(telling, " "+word+" ") && !slices.Contains(has, word) })
}

func (r *reader) cell(row *form.Row, column int) {
	c, from := row.Sheet.Table.Columns[column], r.decoder.InputOffset()
	r.entries, r.shape = r.entries[:0], appendType(r.shape[:0], row.Sheet.Table, c)
	r.value(c.Kind == form.Choice || c.Kind == form.Counter)
	if row.Set(column, r.entries...); !row.Values[column].Bad && r.err == nil {
		r.validate(row, column, r.source[from:r.decoder.InputOffset()])
	}
}

// value reads any JSON value. It collects its scalars as text for the column to parse, and their types as its shape.
// Where the schema lists spellings, those are part of the shape too.
func (r *reader) value(spelt bool) {
	kind := r.decoder.PeekKind()
	r.shape = append(r.shape, byte(kind))
	switch kind {
	case '{', 'n':
		r.skip()
	case '[':
		r.each(func() { r.value(spelt) })
		r.shape = append(r.shape, ']')
	default:
		scalar := r.scalar()
		if r.entries = append(r.entries, scalar); spelt {
			r.shape = quote(r.shape, scalar)
		}
	}
}
