package change

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/mapfield"
	"cbtcdata/internal/text"
)

// fieldsOf returns a record's fields in order, each as in emap.json, so that a field added to the codec is compared too.
func fieldsOf[Record any](r *Record) []value {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	if encoder.Encode(r) != nil {
		return nil // the record is then compared byte by byte
	}
	return parts(value{shown: text.Same(encoded.String())})
}

// parts returns the members of a JSON object, or the objects of a list, and nothing for any other value.
func parts(whole value) []value {
	isList := strings.HasPrefix(whole.shown.En, "[{")
	if !isList && !strings.HasPrefix(whole.shown.En, "{") {
		return nil
	}
	decoder := json.NewDecoder(strings.NewReader(whole.shown.En))
	var list []value
	for _, err := decoder.Token(); err == nil && decoder.More(); {
		label := text.Format("%s[%d]", "%s[%d]", whole.label, len(list))
		if !isList {
			token, _ := decoder.Token()
			key, _ := token.(string)
			label = text.New(key, mapfield.Label(key).Zh)
			if strings.HasSuffix(key, "_cm") {
				label.Zh += "（cm）"
			}
			if !whole.label.IsZero() {
				label = text.Format("%s.%s", "%s.%s", whole.label, label)
			}
		}
		var member json.RawMessage
		err = decoder.Decode(&member)
		list = append(list, value{label: label, shown: text.Same(string(member))})
	}
	return list
}

// spread breaks objects and lists that differ down to their fields. A list that grew or shrank stays whole.
func spread(before, after []value) (older, newer []value) {
	for _, p := range match(before, after, func(v *value) string { return v.label.En }) {
		if p.kind() == Changed {
			if p.old.shown == p.new.shown {
				continue
			}
			a, b := parts(*p.old), parts(*p.new)
			if len(a) > 0 && len(b) > 0 && (len(a) == len(b) || strings.HasPrefix(p.old.shown.En, "{")) {
				a, b = spread(a, b)
				older, newer = slices.Concat(older, a), slices.Concat(newer, b)
				continue
			}
		}
		if p.old != nil {
			older = append(older, readable(*p.old))
		}
		if p.new != nil {
			newer = append(newer, readable(*p.new))
		}
	}
	return older, newer
}

// readable unquotes a string, and in Chinese gives the keys of an object or list their labels.
func readable(v value) value {
	if plain, err := strconv.Unquote(v.shown.En); err == nil {
		v.shown = text.Same(plain)
		return v
	}
	members := parts(value{shown: v.shown})
	switch {
	case len(members) == 0:
	case v.shown.En[0] == '[':
		v.shown.Zh = strings.Join(items(members, func(m value) string { return readable(m).shown.Zh }), "；")
	default:
		v.shown.Zh = strings.Join(items(members, func(m value) string { return m.label.Zh + " " + readable(m).shown.Zh }), "，")
	}
	return v
}
