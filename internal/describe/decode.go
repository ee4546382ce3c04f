package describe

import (
	"strings"

	"cbtcdata/internal/build"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/input"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Decoded is what some files hold. Its JSON keys are promised to scripts.
type Decoded struct {
	Telegrams []Telegram `json:"telegrams"`
	Map       *Map       `json:"map,omitempty"`        // the first
	OtherMaps []*Map     `json:"other_maps,omitempty"` // in the order given

	Text     string       `json:"-"` // all of it, for a terminal
	Findings finding.List `json:"-"`
}

// LineForNames reads the line that lends its names. There is none without a source, or when it has errors.
func LineForNames(source input.Source) (*schema.Line, finding.List, error) {
	if !input.Given(source) {
		return nil, nil, nil
	}
	line, reading, err := build.Read(source)
	if err != nil {
		return nil, nil, err
	}
	if findings := build.Check(line, reading); findings.HasErrors() {
		return nil, findings, nil
	}
	return line, nil, nil
}

// Decode describes the telegrams and maps in files and folders. line may be nil. The Text is made only if asText.
func Decode(sources []input.Source, line *schema.Line, lang text.Lang, asText bool) (*Decoded, error) {
	delivered, err := delivery.Gather(sources)
	if err != nil {
		return nil, err
	}
	telegrams, form := Telegrams(delivered.Telegrams, line, lang)
	d := &Decoded{Telegrams: telegrams, Findings: append(delivered.Findings, form...)}
	var parts []string
	if asText && len(telegrams) > 0 {
		parts = append(parts, TelegramsText(telegrams, lang))
	}
	for _, file := range delivered.Maps {
		decoded, form, err := verify.MapForm(file.Name, file.Data)
		if err != nil {
			return nil, text.Errorf("%s: %s", "%s：%s", file.Name, err)
		}
		if d.Findings = append(d.Findings, form...); d.Map == nil {
			d.Map = MapOf(decoded)
		} else {
			d.OtherMaps = append(d.OtherMaps, MapOf(decoded))
		}
		if !asText {
			continue
		}
		shown, err := MapText(decoded, line, lang)
		if err != nil {
			return nil, err
		}
		if len(delivered.Files) > 1 {
			shown = text.Printable(file.Name) + "\n" + shown
		}
		parts = append(parts, shown)
	}
	d.Text = strings.Join(parts, "\n")
	return d, nil
}
