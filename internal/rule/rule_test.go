package rule

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

func TestEveryRuleIsComplete(t *testing.T) {
	isHan := func(r rune) bool { return unicode.Is(unicode.Han, r) }
	wellFormed := regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)
	for _, r := range All() {
		if !wellFormed.MatchString(r.ID) || Find(r.ID) != r {
			t.Errorf("the id %q is badly formed, or used twice", r.ID)
		}
		if r.Title.En == "" || r.Detail.En == "" || !strings.ContainsFunc(r.Title.Zh, isHan) || !strings.ContainsFunc(r.Detail.Zh, isHan) {
			t.Errorf("%s lacks text in one language", r.ID)
		}
	}
}

// A rule that no test names, by its id or its variable, has never been seen to fire.
func TestEveryRuleIsNamedByATest(t *testing.T) {
	var tests, definitions strings.Builder
	project := os.DirFS(filepath.Join("..", ".."))
	err := fs.WalkDir(project, ".", func(path string, _ fs.DirEntry, err error) error {
		into := &tests
		if !strings.HasSuffix(path, "_test.go") && !strings.HasSuffix(path, ".txtar") {
			if into = &definitions; !strings.HasPrefix(path, "internal/rule/") {
				return err
			}
		}
		content, err := fs.ReadFile(project, path)
		into.Write(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	defined := regexp.MustCompile(`(\w+) += define\(Rule\{\s+ID: +"([^"]+)"`).FindAllStringSubmatch(definitions.String(), -1)
	if len(defined) != len(All()) {
		t.Errorf("found %d definitions of %d rules", len(defined), len(All()))
	}
	for _, match := range defined {
		if !strings.Contains(tests.String(), match[2]) && !strings.Contains(tests.String(), "rule."+match[1]) {
			t.Errorf("no test names %s", match[2])
		}
	}
}

const pageHead = `# Rules

This page is made from the rule catalogue by ` + "`go test ./internal/rule -update`" + `. ` + "`cbtcdata explain RULE --lang zh`" + ` gives the same in Chinese.

- An **error** means that the data is wrong or unsafe. Nothing is written, and no flag lowers it.
- A **warning** needs an engineer's look. It fails the run only under ` + "`--strict`" +
	`, and a row of the ` + "`waivers`" + ` table accepts it, with a reason that the documents print.
- A **notice** only informs.

One slip gives one finding: checks that depend on a row with an error are listed as not evaluated. A rule with no clause is the tool's own.
`

func page() string {
	var out strings.Builder
	out.WriteString(pageHead)
	escape := strings.NewReplacer("|", `\|`, "<", `\<`).Replace
	rules := All()
	for i, r := range rules {
		if i == 0 || r.Stage != rules[i-1].Stage {
			fmt.Fprintf(&out, "\n## %s\n\n| Rule | Severity | What must hold | Clause |\n|---|---|---|---|\n", r.Stage.Text().En)
		}
		fmt.Fprintf(&out, "| `%s` | %s | **%s.** %s | %s |\n", r.ID, r.Severity.Text().En, escape(r.Title.En), escape(r.Detail.En), r.Clause)
	}
	return out.String()
}

func TestRulesPageIsCurrent(t *testing.T) {
	path := filepath.Join("..", "..", "docs", "rules.md")
	if *update {
		if err := os.WriteFile(path, []byte(page()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if written, err := os.ReadFile(path); err != nil || string(written) != page() {
		t.Errorf("%s is stale (%v); run go test ./internal/rule -update", path, err)
	}
}
