package delivery

import (
	"path/filepath"
	"slices"
	"strings"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/internal/manifest"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// maxLabel is longer than any name, and shorter than a telegram.
const maxLabel = 100

// saysName reports whether a tag, attribute or heading is that of a balise's own name.
func saysName(name string) bool {
	name = strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == '_' || r == ' ' || r == '-' }), "")
	return slices.Contains([]string{"name", "nom", "balise", "beacon", "balisename", "beaconname", "名称", "应答器", "应答器名", "应答器名称"}, name)
}

// labels returns the groups of words that may name a telegram's balise; see [verify.Beside].
func (t *found) labels(isName func(string) bool, ofFile []string) (groups [][]string) {
	var named, all []string
	if t.record != nil && t.Label == nil {
		for _, f := range slices.Concat(t.record.fields, t.record.outer) {
			switch {
			case len(f.text) > maxLabel:
			case isName(f.name):
				named, all = append(named, f.text), append(all, f.text)
			case !isNumber(f.text): // a row's number is not the name of the balise called 3
				all = append(all, f.text)
			}
		}
	}
	if len(all) == len(named) {
		all = nil
	}
	var sheet []string
	if t.Where.Sheet != "" {
		sheet = []string{t.Where.Sheet}
	}
	for _, group := range [...][]string{named, all, slices.DeleteFunc(t.above, isNumber), sheet, ofFile} {
		if len(group) > 0 && group[0] != "" {
			groups = append(groups, group)
		}
	}
	return groups
}

func isNumber(word string) bool { return strings.Trim(word, "0123456789") == "" }

// fileLabel is the file's name. Where all its telegrams are one balise's, that name may be any part of it.
func fileLabel(name string, telegrams []found) []string {
	base := filepath.Base(name)
	if base == manifest.Telegrams || base == manifest.LEU { // a balise may be called LEU
		return nil
	}
	stem := strings.TrimSuffix(base, filepath.Ext(name))
	const separators = "_-. ()（）"
	if !strings.ContainsAny(stem, separators) || !ofOneBalise(telegrams) {
		return slices.DeleteFunc([]string{stem}, isNumber)
	}
	// A name may have separators of its own, so each run of parts is offered.
	starts, ends := []int{0}, []int{len(stem)}
	for i, r := range stem {
		if strings.ContainsRune(separators, r) {
			starts, ends = append(starts, i+len(string(r))), append(ends, i)
		}
	}
	var words []string
	for _, start := range starts {
		for _, end := range ends {
			if start < end && !isNumber(stem[start:end]) {
				words = append(words, stem[start:end])
			}
		}
	}
	return words
}

// address is what a header calls a balise, or a row of our own tables does.
type address struct {
	line, balise uint16
	name         string
}

// header returns the telegram's balise, and whether an LEU picks it by a mask.
func (t *found) header() (balise address, masked bool) {
	if t.Label != nil {
		return address{name: t.Label.Balise}, t.Label.Kind == string(schema.Red) || t.Label.Kind == string(schema.Proceed)
	}
	if t.kind == "" {
		user := t.User
		if user == nil {
			bits, _ := airgap.Unshape(*t.Shaped) // the verifier reports the faults
			user = &bits
		}
		sent := telegram.Outline(*user).Telegram
		t.balise, t.kind = address{line: sent.Line, balise: sent.Balise}, verify.KindOf(sent)
	}
	return t.balise, t.kind == schema.Red || t.kind == schema.Proceed
}

func ofOneBalise(telegrams []found) bool {
	for i := 1; i < len(telegrams); i++ {
		first, _ := telegrams[0].header()
		if balise, _ := telegrams[i].header(); balise != first {
			return false
		}
	}
	return true
}

// setBeside tells the verifier what the file says beside each telegram.
func setBeside(file string, telegrams []found) {
	known := map[string]bool{}
	isName := func(name string) bool {
		if _, seen := known[name]; !seen {
			known[name] = saysName(name)
		}
		return known[name]
	}
	ofFile, masks := fileLabel(file, telegrams), masksOf(telegrams)
	for i := range telegrams {
		t := &telegrams[i]
		t.Beside = &verify.Beside{Mask: masks[t]}
		if t.record != nil {
			t.Beside.Inputs = t.record.inputs
		}
		t.Beside.Names = t.labels(isName, ofFile)
	}
}
