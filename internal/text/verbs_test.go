package text

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// argument stands in for a value of some type: it takes the verbs that suit the type, and notes that it was printed.
type argument struct {
	verbs string
	used  bool
}

func (a *argument) Format(out fmt.State, verb rune) {
	if a.used = true; !strings.ContainsRune(a.verbs, verb) {
		fmt.Fprintf(out, "%%!%c", verb)
	}
}

func verbsFor(of types.Type) string {
	verbs := "v"
	if of = types.Unalias(of); of.Underlying().String() == "[]byte" {
		return "vsqxX"
	}
	has := func(method string) bool {
		found, _, _ := types.LookupFieldOrMethod(of, false, nil, method)
		return found != nil
	}
	if has("String") || has("Error") || of.String() == "cbtcdata/internal/text.Text" {
		verbs += "sq"
	}
	if basic, ok := of.Underlying().(*types.Basic); ok {
		for kind, more := range map[types.BasicInfo]string{types.IsString: "sq", types.IsInteger: "bcdqxXU", types.IsFloat: "efg", types.IsBoolean: "t"} {
			if basic.Info()&kind != 0 {
				verbs += more
			}
		}
	}
	if _, isParameter := of.(*types.TypeParam); isParameter {
		verbs += "sqdxX"
	}
	return verbs
}

// misfit says how a wording does not fit its arguments, and marks those that it prints.
func misfit(wording string, arguments []*argument) string {
	var values []any
	for _, a := range arguments {
		a.used = false
		values = append(values, a)
	}
	// A width or precision that is taken from an argument must be a real number.
	wording = strings.NewReplacer("%.*", "%d%", "%0*", "%d%", "%*", "%d%", "%%", "").Replace(wording)
	if printed := fmt.Sprintf(wording, values...); strings.Contains(printed, "%!") {
		return printed
	}
	return ""
}

// checkCall looks at a call of any function that ends in (en, zh string, args ...any). It reports whether it could.
func checkCall(info *types.Info, call *ast.CallExpr, fail func(string)) bool {
	signature, ok := info.TypeOf(call.Fun).(*types.Signature)
	if !ok || !signature.Variadic() || call.Ellipsis.IsValid() {
		return false
	}
	first := signature.Params().Len() - 3
	if first < 0 || signature.Params().At(first).Name() != "en" || signature.Params().At(first+2).Type().String() != "[]any" {
		return false
	}
	var arguments []*argument
	for _, value := range call.Args[first+2:] {
		arguments = append(arguments, &argument{verbs: verbsFor(info.TypeOf(value))})
	}
	used := map[*argument]bool{}
	for _, wording := range call.Args[first : first+2] {
		value := info.Types[wording].Value
		if value == nil {
			return false
		}
		if printed := misfit(constant.StringVal(value), arguments); printed != "" {
			fail(printed)
		}
		for _, a := range arguments {
			used[a] = used[a] || a.used
		}
	}
	for i, a := range arguments {
		if !used[a] {
			fail(fmt.Sprintf("argument %d is in neither wording", i+1))
		}
	}
	return true
}

type listedPackage struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
	DepOnly                 bool
}

func listPackages(t *testing.T) map[string]listedPackage {
	listed, err := exec.Command("go", "list", "-export", "-deps", "-json=ImportPath,Dir,Export,GoFiles,DepOnly", "cbtcdata/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	packages := map[string]listedPackage{}
	for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
		var p listedPackage
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages[p.ImportPath] = p
	}
	return packages
}

// go vet checks one format string in a call, and our messages have two.
func TestEveryMessageFitsItsArguments(t *testing.T) {
	if testing.Short() {
		t.Skip("it type-checks the whole project")
	}
	packages, places, checked := listPackages(t), token.NewFileSet(), 0
	config := types.Config{Importer: importer.ForCompiler(places, "gc", func(path string) (io.ReadCloser, error) { return os.Open(packages[path].Export) })}
	for _, p := range packages {
		if p.DepOnly {
			continue
		}
		var files []*ast.File
		for _, name := range p.GoFiles {
			file, err := parser.ParseFile(places, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
		info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
		if _, err := config.Check(p.ImportPath, places, files, info); err != nil {
			t.Fatal(err)
		}
		for expression := range info.Types {
			call, isCall := expression.(*ast.CallExpr)
			if isCall && checkCall(info, call, func(fault string) { t.Errorf("%s: %s", places.Position(call.Pos()), fault) }) {
				checked++
			}
		}
	}
	if checked < 500 {
		t.Errorf("only %d messages were found", checked)
	}
}

func TestMisfitsAreSeen(t *testing.T) {
	name, count := &argument{verbs: "vsq"}, &argument{verbs: "vd"}
	for wording, fits := range map[string]bool{"%s %d": true, "%[2]d %[1]s": true, "%d %s": false, "%s": false, "%s %d %d": false, "%[3]s": false} {
		if got := misfit(wording, []*argument{name, count}); (got == "") != fits {
			t.Errorf("%q gave %q", wording, got)
		}
	}
}
