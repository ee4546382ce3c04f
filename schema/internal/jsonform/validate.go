package jsonform

import (
	"encoding/json"
	"strconv"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// validate checks one value against its part of the published schema. The column's parser has already judged it by its
// text and range, in better words; what is left for the schema to find is a wrong JSON type or spelling. So it is
// asked once for each shape of a type of column. Missing keys are the resolver's.
func (r *reader) validate(row *form.Row, column int, afterKey string) {
	c := row.Sheet.Table.Columns[column]
	valid, known := r.verdicts[string(r.shape)]
	if !known {
		var err error
		if valid, err = conforms(c, strings.TrimLeft(afterKey, ": \t\r\n")); err != nil {
			r.keep(err)
			return
		}
		r.verdicts[string(r.shape)] = valid
	}
	if !valid {
		row.Refuse(column, rule.BadValue, text.Format("%s must be %s.", "%s 应为%s。", c.Key, expectation(c)))
	}
}

// appendType appends what a column's schema depends on, but for its range.
func appendType(shape []byte, table *form.Table, c *form.Column) []byte {
	shape = strconv.AppendBool(append(shape, byte(c.Kind)), c.List)
	if c.Kind == form.Choice {
		shape = append(append(append(shape, table.Key...), '/'), c.Key...)
	}
	return append(shape, ':')
}

// compiled holds the schemas that have been needed, by their text. Many columns share one.
var compiled sync.Map

func conforms(c *form.Column, written string) (bool, error) {
	source, _ := json.Marshal(columnSchema(c)) // a node holds nothing that can fail to encode
	schema, found := compiled.Load(string(source))
	if !found {
		var err error
		if schema, err = jsonschema.CompileString("mem:///column.schema.json", string(source)); err != nil {
			return false, err
		}
		compiled.Store(string(source), schema)
	}
	decoder := json.NewDecoder(strings.NewReader(written))
	decoder.UseNumber()
	var instance any // the validator takes untyped JSON
	if err := decoder.Decode(&instance); err != nil {
		return false, err
	}
	return schema.(*jsonschema.Schema).Validate(instance) == nil, nil
}

func expectation(column *form.Column) text.Text {
	one := text.New("a string in quotes", "带引号的字符串")
	switch column.Kind {
	case form.Integer, form.Distance, form.Decimal:
		one = text.New("a number without quotes", "不带引号的数字")
	case form.Bool:
		one = text.New("true or false, without quotes", "不带引号的 true 或 false")
	case form.Counter:
		one = text.New(`"sequence" or a number without quotes`, ` "sequence" 或不带引号的数字`)
	case form.Choice:
		keys := make([]string, len(column.Options))
		for i, option := range column.Options {
			keys[i] = `"` + option.Key + `"`
		}
		one = text.Format("one of %s", " %s 之一", text.Names(keys))
	}
	if column.List {
		return text.Format("an array, each entry %s", "数组，其中每项为%s", one)
	}
	return one
}
