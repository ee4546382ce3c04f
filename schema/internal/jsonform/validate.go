package jsonform

import (
	"bytes"
	"errors"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// The validator takes untyped JSON.
type (
	jsonValue  = any
	jsonObject = map[string]jsonValue
)

var compiledSchema = sync.OnceValues(func() (*jsonschema.Schema, error) {
	const name = "mem:///line.schema.json"
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(name, bytes.NewReader(Schema())); err != nil {
		return nil, err
	}
	return compiler.Compile(name)
})

// validate checks one row against its part of the published schema, row by row so that no copy of the whole
// file is held. The column parsers have already refused values by their text, in better words; what is left
// for the schema to find is a value of the wrong JSON type or spelling. Missing keys are the resolver's.
func validate(row *form.Row, instance jsonObject) error {
	whole, err := compiledSchema()
	if err != nil {
		return err
	}
	table := row.Sheet.Table
	schema := whole.Properties[table.Key]
	if !table.Single {
		schema = schema.Items2020
	}
	for i, column := range table.Columns {
		if row.Values[i].Bad {
			delete(instance, column.Key)
		}
	}
	err = schema.Validate(instance)
	if failure, ok := errors.AsType[*jsonschema.ValidationError](err); ok {
		failed := map[string]bool{}
		collectKeys(failure, failed)
		for i, column := range table.Columns {
			if failed[column.Key] {
				row.Refuse(i, rule.BadValue, text.Format("%s must be %s.", "%s 应为%s。", column.Key, expectation(column)))
			}
		}
		return nil
	}
	return err
}

func collectKeys(failure *jsonschema.ValidationError, keys map[string]bool) {
	key, _, _ := strings.Cut(strings.TrimPrefix(failure.InstanceLocation, "/"), "/")
	keys[key] = true
	for _, cause := range failure.Causes {
		collectKeys(cause, keys)
	}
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
