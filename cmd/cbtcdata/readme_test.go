package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func projectFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("..", "..", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// The commands of each README are run in order, in an empty folder.
func TestReadmeCommands(t *testing.T) {
	params := scriptParams(t)
	params.Dir = t.TempDir()
	for _, readme := range []string{"README.md", "README.zh-CN.md"} {
		var script strings.Builder
		for line := range strings.Lines(projectFile(t, readme)) {
			if strings.HasPrefix(line, "cbtcdata ") && !strings.Contains(line, "**") {
				script.WriteString("exec " + line)
			}
		}
		script.WriteString("exists out/checklist.pdf\n")
		if err := os.WriteFile(filepath.Join(params.Dir, readme+".txtar"), []byte(script.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	testscript.Run(t, params)
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	project := filepath.Join("..", "..")
	var pages []string
	for _, pattern := range []string{"README*.md", "docs/*.md", "examples/*.md", "golden/*.md"} {
		matches, err := filepath.Glob(filepath.Join(project, pattern))
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, matches...)
	}
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, page := range pages {
		name, _ := filepath.Rel(project, page)
		for _, match := range link.FindAllStringSubmatch(projectFile(t, name), -1) {
			target := name
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(name), match[1])
			}
			if _, err := os.Stat(filepath.Join(project, target)); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if match[2] != "" && !hasHeading(projectFile(t, target), match[2]) {
				t.Errorf("%s: %s has no heading #%s", name, target, match[2])
			}
		}
	}
}

func hasHeading(page, anchor string) bool {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for line := range strings.Lines(page) {
		title := punctuation.ReplaceAllString(strings.TrimLeft(line, "# "), "")
		if line[0] == '#' && strings.ReplaceAll(strings.ToLower(title), " ", "-") == anchor {
			return true
		}
	}
	return false
}
