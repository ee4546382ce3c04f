package cbtcdata_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// floors lists the packages from the bottom up; each stands for those below its folder too.
// A package imports from its own floor and lower ones.
var floors = [][]string{
	{"internal/text", "internal/parallel", "internal/rule", "internal/finding"},
	{"internal/charset", "internal/input", "internal/output", "internal/manifest", "internal/xlsx", "internal/watch", "examples"},
	{"codec", "internal/mapfield", "internal/hexlines", "internal/recording", "internal/survey", "internal/printer"},
	{"schema"},
	{"verify", "compile", "internal/track"},
	{"internal/delivery", "internal/build", "internal/change", "internal/describe", "internal/importer"},
	{"render"},
	{"."},
	{"internal/cli"},
	{"cmd", "internal/release", "internal/linegen", "golden"},
}

// walls lists what a package may not import, although it is on a floor that it can reach.
var walls = map[string][]string{
	"verify":         {"compile", "internal/track"},
	"compile":        {"verify"},
	"internal/track": {"verify"},
	"internal/cli":   {"compile", "verify", "internal/track", "internal/build", "internal/change", "internal/delivery"},
}

// roomOf returns the entry of floors that a package belongs to.
func roomOf(t *testing.T, pkg string) (room string, floor int) {
	for floor, rooms := range floors {
		for _, room := range rooms {
			if pkg == room || strings.HasPrefix(pkg, room+"/") {
				return room, floor
			}
		}
	}
	t.Fatalf("%s is on no floor", pkg)
	return "", 0
}

func TestImportsGoDownTheFloors(t *testing.T) {
	imports := 0
	err := fs.WalkDir(os.DirFS("."), ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || entry.Name() == ".git"):
			return fs.SkipDir
		case !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") || strings.HasSuffix(path.Dir(file), "test"):
			return nil
		}
		room, floor := roomOf(t, path.Dir(file))
		for _, spec := range must(parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)).Imports {
			if rest, isOurs := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "cbtcdata"); isOurs {
				imports++
				if other, otherFloor := roomOf(t, path.Clean("."+rest)); otherFloor > floor || slices.Contains(walls[room], other) {
					t.Errorf("%s imports %s", file, spec.Path.Value)
				}
			}
		}
		return nil
	})
	if err != nil || imports == 0 {
		t.Fatalf("%d imports were read: %v", imports, err)
	}
}
