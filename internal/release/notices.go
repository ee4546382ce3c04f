package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"cbtcdata/internal/output"
)

// The notices file is edited directly down to the marker, and made from the
// linked modules below it.
const (
	noticesFile   = "THIRD-PARTY-NOTICES.md"
	noticesMarker = "<!-- The rest is written by: go run ./internal/release -notices -->\n"
)

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)(\.txt|\.md)?$`)

// moduleNotices returns a section for each module that is linked into the
// program on any of the platforms, in order of name.
func moduleNotices(root string, among []platform) ([]string, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}{{"\t"}}{{.Dir}}{{end}}{{end}}`
	folders := map[string]string{}
	for _, p := range among {
		listed, err := runGo(root, p, "list", "-deps", "-f", format, mainPackage)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(listed) {
			if module, folder, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok {
				folders[module] = folder
			}
		}
	}
	var sections []string
	for _, module := range slices.Sorted(maps.Keys(folders)) {
		licences, err := readLicences(folders[module])
		if err != nil {
			return nil, err
		}
		sections = append(sections, "\n### "+module+"\n"+licences)
	}
	return sections, nil
}

// readLicences quotes the licence files in a module's folder.
func readLicences(folder string) (string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", err
	}
	var quoted strings.Builder
	for _, entry := range entries {
		if !licenceName.MatchString(entry.Name()) {
			continue
		}
		licence, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&quoted, "\n```text\n%s\n```\n", strings.Trim(strings.ReplaceAll(string(licence), "\r", ""), "\n"))
	}
	if quoted.Len() == 0 {
		return "", fmt.Errorf("%s has no licence file", folder)
	}
	return quoted.String(), nil
}

func writeNotices(root string) error {
	sections, err := moduleNotices(root, platforms)
	if err != nil {
		return err
	}
	path := filepath.Join(root, noticesFile)
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	kept, _, _ := strings.Cut(string(old), noticesMarker)
	return output.WriteFile(path, []byte(kept+noticesMarker+strings.Join(sections, "")))
}

// checkNotices fails if a module would be shipped without its licence.
func checkNotices(root string, among []platform) error {
	sections, err := moduleNotices(root, among)
	if err != nil {
		return err
	}
	notices, err := os.ReadFile(filepath.Join(root, noticesFile))
	if err != nil {
		return err
	}
	for _, section := range sections {
		if !strings.Contains(string(notices), section) {
			heading, _, _ := strings.Cut(strings.TrimLeft(section, "\n# "), "\n")
			return fmt.Errorf("%s lacks the licence of %s; run: go run ./internal/release -notices", noticesFile, heading)
		}
	}
	return nil
}
