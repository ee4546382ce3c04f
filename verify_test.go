package cbtcdata

import (
	"errors"
	"strings"
	"testing"

	"cbtcdata/examples"
	"cbtcdata/internal/build"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

func mustVerify(t testing.TB, line []byte, data ...Source) *VerifyResult {
	t.Helper()
	result, err := Verify(Bytes("line.json", line), data, VerifyOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func mustCompile(t testing.TB, line []byte) []File {
	t.Helper()
	built, err := Build(Bytes("line.json", line), BuildOptions{NoDocuments: true})
	if err != nil || built.Findings.HasErrors() {
		t.Fatal(err, built)
	}
	return built.Files
}

func summaryOf(result Result) string { return text.JoinWith(result.Summary, text.Same("\n")).En }

func TestACompilerFaultIsNotBlamedOnTheLine(t *testing.T) {
	folder := Folder("out", mustCompile(t, examples.Junction()))
	t.Cleanup(func() { compileForStaleness = build.Compile })
	for name, err := range map[string]error{"the verifier objects": nil, "encoding fails": errors.New("out of range")} {
		compileForStaleness = func(line *schema.Line, _ Findings) (*build.Result, error) {
			return &build.Result{Line: line, Findings: Findings{{Rule: rule.SelfCheck}}}, err
		}
		result := mustVerify(t, examples.Junction(), folder)
		if summary := summaryOf(result.Result); result.Findings.HasErrors() || result.Verified.Right != 35 ||
			!strings.Contains(summary, "Not checked: whether the build folder is stale, because of a fault in cbtcdata") {
			t.Errorf("%s: %v\n%s", name, result.Findings.IDs(), summary)
		}
	}
}
