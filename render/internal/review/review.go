// Package review makes the review page: one HTML file that shows each telegram's
// authority on the schematic, with no server and no network.
//
// Everything about the railway is worked out here and written into the page as
// JSON. Its script only looks things up and draws them.
package review

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html"
	"slices"
	"strings"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/schematic"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Input is what the page shows.
type Input struct {
	Line     *schema.Line
	Drawing  *schematic.Drawing // of Line
	Readings []verify.Reading   // right, wrong and missing telegrams alike
	Findings finding.List
	DataHash string // may be empty

	Verdict   []text.Text    // shown first
	Replay    *verify.Replay // its moments count in Findings; may be nil
	NameFiles bool           // the readings come from delivered files
}

//go:embed web
var web embed.FS

// scripts are joined into one, in this order.
var scripts = []string{"words.js", "data.js", "dom.js", "address.js", "shapes.js", "view.js", "overview.js", "overlay.js",
	"pins.js", "replay.js", "charts.js", "profiles.js", "browse.js", "object.js", "telegram.js", "main.js"}

// Page returns the HTML file. It holds both languages, and not the name of the line's file.
func Page(in Input) ([]byte, error) {
	data, err := json.Marshal(gather(in)) // escapes <, so that no name can end the script element
	if err != nil {
		return nil, err
	}
	frame, err := read("page.html")
	if err != nil {
		return nil, err
	}
	style, err := read("page.css")
	if err != nil {
		return nil, err
	}
	script, err := read(scripts...)
	if err != nil {
		return nil, err
	}
	script = "\"use strict\";\n" + script
	policy := "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src " + digest(style) + "; script-src " + digest(script)
	fill := strings.NewReplacer("{{policy}}", policy, "{{title}}", html.EscapeString(in.Line.Name), "{{style}}", style, "{{script}}", script).Replace
	head, tail, _ := strings.Cut(frame, "{{data}}")
	return slices.Concat([]byte(fill(head)), data, []byte(fill(tail))), nil
}

func read(names ...string) (string, error) {
	var joined strings.Builder
	for _, name := range names {
		content, err := web.ReadFile("web/" + name)
		if err != nil {
			return "", err
		}
		joined.Write(content)
	}
	return joined.String(), nil
}

// digest names an inline script or style in a Content-Security-Policy.
func digest(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
