package workbook

import (
	"strconv"
	"strings"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

// headingOf is a column's heading as it is written: its key, or its Chinese name and unit.
func headingOf(c *form.Column) text.Text {
	if unit := unitSymbol(c); unit != "" {
		return text.New(c.Key, c.Zh+"（"+unit+"）")
	}
	return c.Label()
}

// isNumeric reports whether a column's cells are numbers to Excel. All others have the Text format.
func isNumeric(c *form.Column) bool {
	return !c.List && (c.Kind == form.Integer || c.Kind == form.Distance || c.Kind == form.Decimal || c.Kind == form.Counter)
}

// exactNumber returns a value as Excel would hold it, unless that would lose digits.
func exactNumber(spelt string) (float64, bool) {
	number, err := strconv.ParseFloat(spelt, 64)
	digits := strings.Trim(strings.Replace(spelt, ".", "", 1), "-0")
	return number, err == nil && len(digits) <= xlsx.TypedDigits
}

// spell writes a value so that reading it gives the same value.
func spell(c *form.Column, value *form.Value, lang text.Lang) string {
	if !c.List {
		return spellEntry(c, value.Text, lang)
	}
	entries := make([]string, len(value.Items()))
	for i := range value.Items() {
		entries[i] = spellEntry(c, value.Items()[i].Text, lang)
	}
	return strings.Join(entries, ", ")
}

func spellEntry(c *form.Column, canonical string, lang text.Lang) string {
	shown := c.Show(canonical).In(lang)
	if c.Refers == "overlaps" && canonical == form.None || !needsQuotes(c, shown) {
		return shown
	}
	return quote(shown)
}

// needsQuotes reports whether an entry would be read as something other than itself.
func needsQuotes(c *form.Column, entry string) bool {
	switch c.Kind {
	case form.Text:
		return isNone(entry) || quotesNone(entry)
	case form.Name, form.SwitchEntry, form.SectionEntry, form.Handover:
		if isNone(entry) || isDitto(entry) || strings.HasPrefix(entry, `"`) || strings.HasPrefix(entry, "“") {
			return true
		}
		if c.List {
			return entryEnd(entry+",") != len(entry)
		}
		return strings.HasPrefix(entry, "#") || isLabel(entry) || matches(totalLabel, entry) || isPunctuated(entry)
	}
	return false
}

// options returns the words that a column's drop-down list offers.
func options(c *form.Column, lang text.Lang) []string {
	if c.Kind == form.Bool {
		return []string{c.Show("true").In(lang), c.Show("false").In(lang)}
	}
	var words []string
	for _, o := range c.Options {
		words = append(words, c.Show(o.Key).In(lang))
	}
	return words
}

func needText(c *form.Column) text.Text {
	switch {
	case c.Need == form.Required:
		return text.New("Required.", "必填。")
	case c.Need == form.RequiredForMap:
		return text.New("Required for the map.", "生成电子地图时必填。")
	case c.ForMap:
		return text.New("Optional; for the map.", "选填，用于电子地图。")
	}
	return text.New("Optional.", "选填。")
}

// help is all that a user needs to know to fill in a column.
func help(c *form.Column) text.Text {
	help := needText(c).Then(c.Help)
	if len(c.Options) > 0 {
		help = help.Then(text.New("Values: "+strings.Join(options(c, text.En), ", ")+".", "可选值："+strings.Join(options(c, text.Zh), "、")+"。"))
	}
	if c.List {
		help = help.Then(text.New("Part several with commas.", "多个值用逗号或顿号分隔。"))
	}
	if c.Default != "" {
		help = help.Then(text.Format("Default: %s.", "不填时为 %s。", c.Show(c.Default)))
	}
	return help
}
