package workbook

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"cbtcdata/schema/internal/form"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/line-format.md")

const (
	referencePage   = "../../../docs/line-format.md"
	referenceMarker = "<!-- The rest is generated: go test ./schema/internal/workbook -update -->\n"
)

func TestReferenceIsCurrent(t *testing.T) {
	page, err := os.ReadFile(referencePage)
	rules, tables, found := strings.Cut(string(page), referenceMarker)
	switch {
	case err != nil || !found:
		t.Fatal("no reference page with a marker", err)
	case *update:
		if err := os.WriteFile(referencePage, []byte(rules+referenceMarker+reference()), 0o666); err != nil {
			t.Fatal(err)
		}
	case tables != reference():
		t.Error("docs/line-format.md is out of date; run this test with -update")
	}
}

func reference() string {
	var page strings.Builder
	escape := strings.NewReplacer("<", `\<`, "[", `\[`, "|", `\|`).Replace
	for _, table := range form.Tables {
		fmt.Fprintf(&page, "\n### %s %s\n\n%s", table.Key, table.Zh, table.Help.En)
		if len(table.Aliases) > 0 {
			fmt.Fprintf(&page, " The sheet may also be named %s.", strings.Join(table.Aliases, " or "))
		}
		page.WriteString("\n\n| Key | Chinese heading | Needed | Value | Meaning | 说明 |\n|---|---|---|---|---|---|\n")
		for _, c := range table.Columns {
			if c.Key == "area" || c.Key == "note" {
				continue
			}
			heading := headingOf(c).Zh
			if len(c.Aliases) > 0 {
				heading += "; also " + strings.Join(c.Aliases, ", ")
			}
			need := [...]string{form.Optional: "", form.Required: "always", form.RequiredForMap: "for the map"}[c.Need]
			if c.Need == form.Required && c.Layout != form.EitherLayout {
				need = [...]string{form.SectionLayout: "with typed sections", form.PlanLayout: "in a plan"}[c.Layout]
			}
			fmt.Fprintf(&page, "| `%s` | %s | %s | %s | %s | %s |\n", c.Key, heading, need, describeValue(c), escape(c.Help.En), escape(c.Help.Zh))
		}
	}
	return page.String()
}

func describeValue(c *form.Column) string {
	value := map[form.Kind]string{
		form.Text: "text", form.Name: "name", form.Bool: "`true` 是, `false` 否", form.Chainage: "chainage", form.Hex: "hex digits",
		form.Version: "X.Y.Z", form.Address: "ip:port", form.IP: "IPv4 address", form.Counter: "`sequence` 顺序, or a number",
		form.SwitchEntry: "switch notation", form.SectionEntry: "detection section", form.Handover: "controller and direction",
	}[c.Kind]
	switch {
	case c.Refers != "":
		value = "name in `" + c.Refers + "`"
	case c.Kind == form.Integer:
		value = fmt.Sprintf("%d to %d", c.Min, c.Max)
	case c.Kind == form.Distance:
		value = "metres, from " + c.Spell(c.Min)
	case c.Kind == form.Decimal:
		value = c.Spell(c.Min) + " to " + c.Spell(c.Max)
	case c.Kind == form.Choice:
		var words []string
		for _, o := range c.Options {
			words = append(words, strings.TrimSuffix("`"+o.Key+"` "+o.Zh, " "+o.Key))
		}
		value = strings.Join(words, ", ")
	}
	if c.List {
		value = "list: " + value
	}
	if c.Default != "" {
		value += "; default `" + c.Default + "`"
	}
	return value
}

// Aliases and the headings made from them must never take a heading from another column.
func TestEveryDeclaredNameIsReadAsItsOwn(t *testing.T) {
	for _, table := range form.Tables {
		for _, name := range append(tableNames(table), strings.TrimSuffix(table.Zh, "表")+"表") {
			if got := tableNamed(name); got != table {
				t.Errorf("the sheet %s is not %s", name, table.Key)
			}
		}
		for _, c := range table.Columns {
			for _, heading := range append([]string{c.Key, c.Zh, headingOf(c).Zh}, c.Aliases...) {
				f := vocabularies()[table].match(heading)
				if f == nil || f.column != c || !f.fault.IsZero() || f.unit != nil && f.unit != f.own {
					t.Errorf("%s: %s is read as %+v", table.Key, heading, f)
				}
			}
			if own, _ := unitOf(c); c.Kind == form.Distance && own != metre {
				t.Errorf("%s.%s is a distance, but its key does not end in _m", table.Key, c.Key)
			}
		}
	}
}
