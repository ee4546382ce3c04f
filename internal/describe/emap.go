package describe

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"cbtcdata/codec/emap"
	"cbtcdata/internal/mapfield"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Map is a map as decode shows it to scripts: the tables of emap.json, and what is known of the file.
type Map struct {
	Variant emap.CRCVariant `json:"map_crc"` // empty when no CRC in the file is right
	Whole   bool            `json:"whole"`
	*emap.Map
}

// MapOf describes a decoded file.
func MapOf(file *emap.File) *Map {
	return &Map{Variant: file.Variant, Whole: file.Whole, Map: file.Map}
}

// MapText lays out every record of a map for people. line may be nil.
//
// It reads the map's JSON form, so that a field cannot be in one and not in the other.
func MapText(file *emap.File, line *schema.Line, lang text.Lang) (string, error) {
	encoded, err := json.Marshal(file.Map)
	if err != nil {
		return "", err
	}
	w := mapWriter{lang: lang, names: namesIn(line), decoder: json.NewDecoder(bytes.NewReader(encoded))}
	w.decoder.UseNumber()
	writeLine(&w.out, mapTitle(file).In(lang))
	tables := map[string]emap.Table{}
	for table := range emap.WholeFile {
		tables[table.String()] = table
	}
	for w.token(); w.more(); {
		table := tables[w.key()]
		if table == emap.LineTable {
			w.record(file.Map, table, 0)
			continue
		}
		w.token()
		for i := 0; w.more(); i++ {
			w.record(file.Map, table, i)
		}
		w.token()
	}
	return w.out.String(), w.err
}

func mapTitle(file *emap.File) text.Text {
	variant := either(file.Variant == "", text.New("unknown", "未知"), text.Same(string(file.Variant)))
	title := text.Format("Onboard map of line %d, version %s. CRC variant (map_crc): %s.", "%d 号线车载电子地图，版本 %s。CRC 算法（map_crc）：%s。",
		file.Map.Line.ID, file.Map.Line.Version.String(), variant)
	if !file.Whole {
		title = title.Then(text.New("Only the records before the damage are shown.", "仅列出损坏处之前的记录。"))
	}
	return title
}

// object identifies a row of the line by the table and id of its record.
type object struct {
	table string
	line  uint16 // of a balise
	id    uint32
}

func namesIn(line *schema.Line) map[object]string {
	names := map[object]string{}
	if line == nil {
		return names
	}
	for _, s := range line.Sections {
		names[object{"sections", 0, s.ID}] = s.Name
	}
	for _, s := range line.Switches {
		names[object{"switches", 0, s.ID}] = s.Name
	}
	for _, a := range line.TurnbackAreas {
		names[object{"turnback_areas", 0, a.ID}] = a.Name
	}
	for _, b := range line.Balises {
		names[object{"balises", b.LineID, uint32(b.ID)}] = b.Name
	}
	for _, s := range line.Signals {
		names[object{"signals", 0, s.ID}] = s.Name
	}
	for _, b := range line.BufferStops {
		names[object{"buffer_stops", 0, b.ID}] = b.Name
	}
	for _, c := range line.Controllers {
		names[object{string(c.Kind), 0, c.ID}] = c.Name
	}
	return names
}

// refersTo gives the table whose ids a field holds.
var refersTo = map[string]string{
	"up_link": "sections", "down_link": "sections", "up_reverse": "sections", "down_reverse": "sections", "section": "sections", "sections": "sections",
	"up_switch": "switches", "down_switch": "switches", "signal": "signals", "zc": "zc", "ci": "ci", "ats": "ats", "dsu": "dsu",
}

type mapWriter struct {
	out     strings.Builder
	lang    text.Lang
	names   map[object]string
	decoder *json.Decoder
	err     error
}

func (w *mapWriter) token() json.Token {
	var token json.Token
	if w.err == nil {
		token, w.err = w.decoder.Token()
	}
	return token
}

func (w *mapWriter) more() bool { return w.err == nil && w.decoder.More() }

func (w *mapWriter) key() string {
	key, _ := w.token().(string)
	return key
}

func (w *mapWriter) record(m *emap.Map, table emap.Table, i int) {
	self := object{table: table.String()}
	if table == emap.BaliseTable {
		self.line = uint16(m.Balises[i].Line)
	}
	var rows [][]string
	for w.token(); w.more(); {
		key := w.key()
		for j, item := range w.items(key) {
			rows = append(rows, []string{either(j == 0, mapfield.Label(key), text.Text{}).In(w.lang), item})
		}
		if key == "id" {
			id, _ := strconv.ParseUint(rows[len(rows)-1][1], 10, 32) // the codec wrote it
			self.id = uint32(id)
		}
	}
	w.token()
	w.out.WriteByte('\n')
	writeLine(&w.out, text.Format("%s record %d, at byte %d  %s", "%s表第 %d 条记录，第 %d 字节起  %s", table.Text(), i+1, m.Offset(table, i), w.names[self]).In(w.lang))
	columns(&w.out, "  ", rows)
}

// items reads a field's value as lines: one for each member of an object or each object of a list, and otherwise one.
func (w *mapWriter) items(key string) []string {
	token := w.token()
	if token == json.Delim('{') {
		return w.members()
	}
	if token != json.Delim('[') {
		return []string{w.scalar(key, token)}
	}
	var lines, scalars []string
	for w.more() {
		if item := w.token(); item == json.Delim('{') {
			lines = append(lines, w.join(w.members()))
		} else {
			scalars = append(scalars, w.scalar(key, item))
		}
	}
	w.token()
	if len(lines) == 0 {
		return []string{w.join(scalars)}
	}
	return lines
}

func (w *mapWriter) members() []string {
	var members []string
	for w.more() {
		key := w.key()
		members = append(members, mapfield.Label(key).In(w.lang)+" "+w.join(w.items(key)))
	}
	w.token()
	return members
}

func (w *mapWriter) join(items []string) string {
	return strings.Join(items, text.New(", ", "，").In(w.lang))
}

func (w *mapWriter) scalar(key string, token json.Token) string {
	switch value := token.(type) {
	case bool:
		return either(value, text.New("yes", "是"), text.New("no", "否")).In(w.lang)
	case string:
		if key == "station" || key == "destination" {
			return value
		}
		return mapfield.Codes(value).In(w.lang)
	case json.Number:
		n, _ := value.Int64() // the codec wrote it
		return w.number(key, n)
	}
	return ""
}

func (w *mapWriter) number(key string, n int64) string {
	switch {
	case key == "radius_cm" && n == int64(emap.Straight):
		return text.New("straight", "直线").In(w.lang)
	case strings.HasSuffix(key, "_cm"):
		return schema.Cm(n).String()
	case strings.HasSuffix(key, "_kmh"):
		return fmt.Sprintf("%d km/h", n)
	case strings.HasSuffix(key, "_s"):
		return fmt.Sprintf("%d s", n)
	case key == "permille":
		return fmt.Sprintf("%d‰", n)
	case key == "check_word":
		return fmt.Sprintf("0x%08X", n)
	}
	if name, ok := w.names[object{refersTo[key], 0, uint32(n)}]; ok {
		return fmt.Sprintf("%d (%s)", n, name)
	}
	return strconv.FormatInt(n, 10)
}
