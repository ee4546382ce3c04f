package jsonform

import (
	"encoding/json"
	"strconv"

	"cbtcdata/schema/internal/form"
)

// node is the part of JSON Schema 2020-12 that the format needs.
type node struct {
	Dialect              string            `json:"$schema,omitempty"`
	Title                string            `json:"title,omitempty"`
	Description          string            `json:"description,omitempty"`
	Type                 types             `json:"type,omitempty"`
	Enum                 []json.RawMessage `json:"enum,omitempty"`
	Pattern              string            `json:"pattern,omitempty"`
	Minimum              json.Number       `json:"minimum,omitempty"`
	Maximum              json.Number       `json:"maximum,omitempty"`
	Items                *node             `json:"items,omitempty"`
	Required             []string          `json:"required,omitempty"`
	Properties           map[string]*node  `json:"properties,omitempty"`
	AdditionalProperties *bool             `json:"additionalProperties,omitempty"`
}

type types []string

// MarshalJSON writes a single type bare, as schemas usually have it.
func (t types) MarshalJSON() ([]byte, error) {
	if len(t) == 1 {
		return json.Marshal(t[0])
	}
	return json.Marshal([]string(t))
}

// Schema returns the JSON Schema of the line format.
func Schema() []byte {
	root := object()
	root.Dialect, root.Title = "https://json-schema.org/draft/2020-12/schema", "A line for cbtcdata"
	root.Required = []string{"format", "line"}
	root.Properties["$schema"] = &node{Type: types{"string"}}
	root.Properties["format"] = &node{Enum: []json.RawMessage{[]byte(strconv.Itoa(form.FormatVersion))}}
	for _, table := range form.Tables {
		schema := rowSchema(table)
		if !table.Single {
			schema = &node{Type: types{"array"}, Items: schema}
		}
		schema.Title, schema.Description = table.Zh, table.Help.En
		root.Properties[table.Key] = schema
	}
	encoded, _ := json.MarshalIndent(root, "", "  ") // a node holds nothing that can fail to encode
	return append(encoded, '\n')
}

func object() *node {
	return &node{Type: types{"object"}, Properties: map[string]*node{}, AdditionalProperties: new(false)}
}

func rowSchema(table *form.Table) *node {
	row := object()
	for _, column := range table.Columns {
		schema := columnSchema(column)
		schema.Title, schema.Description = column.Zh, column.Help.En
		row.Properties[column.Key] = schema
		if column.Need == form.Required && column.Layout == form.EitherLayout {
			row.Required = append(row.Required, column.Key)
		}
	}
	return row
}

func columnSchema(column *form.Column) *node {
	if column.List {
		return &node{Type: types{"array"}, Items: valueSchema(column)}
	}
	return valueSchema(column)
}

func valueSchema(column *form.Column) *node {
	switch column.Kind {
	case form.Integer:
		return &node{Type: types{"integer"}, Minimum: json.Number(strconv.FormatInt(column.Min, 10)), Maximum: json.Number(strconv.FormatInt(column.Max, 10))}
	case form.Distance, form.Decimal:
		// The range applies after rounding, which a schema cannot say.
		return &node{Type: types{"number"}}
	case form.Bool:
		return &node{Type: types{"boolean"}}
	case form.Chainage:
		return &node{Type: types{"string", "number"}}
	case form.Counter:
		return &node{Type: types{"string", "integer"}, Pattern: "^(sequence|顺序)$", Minimum: "1", Maximum: "255"}
	case form.Choice:
		if column.Several {
			break
		}
		return &node{Enum: spellings(column.Options)}
	}
	return &node{Type: types{"string"}}
}

func spellings(options []form.Option) []json.RawMessage {
	var enum []json.RawMessage
	for _, option := range options {
		enum = append(enum, quote(nil, option.Key))
		if _, err := strconv.Atoi(option.Key); err == nil {
			enum = append(enum, []byte(option.Key))
		}
		for _, other := range append([]string{option.Zh}, option.Aliases...) {
			if other != option.Key {
				enum = append(enum, quote(nil, other))
			}
		}
	}
	return enum
}
