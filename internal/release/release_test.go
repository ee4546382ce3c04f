package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var host = platform{runtime.GOOS, runtime.GOARCH}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestNoticesCoverEveryLinkedModule(t *testing.T) {
	check(t, checkNotices("../..", []platform{host}))
}

// smallCheckout stands in for the project, which takes long to build.
func smallCheckout(t *testing.T) string {
	root := t.TempDir()
	check(t, txtar.Write(txtar.Parse([]byte(`
-- go.mod --
module cbtcdata
go 1.26
require example.com/part v1.0.0
replace example.com/part => ./part
-- part/go.mod --
module example.com/part
-- part/part.go --
package part
-- part/LICENSE.txt --
Use it freely.
-- internal/manifest/version.go --
package manifest
var ToolVersion = "unstamped"
-- cmd/cbtcdata/main.go --
package main
import ("cbtcdata/internal/manifest"; _ "example.com/part")
func main() { print(manifest.ToolVersion) }
-- LICENSE --
-- README.md --
-- README.zh-CN.md --
-- docs/page.md --
-- THIRD-PARTY-NOTICES.md --
Credits.
`)), root))
	return root
}

func TestReleaseNeedsCurrentNotices(t *testing.T) {
	root := smallCheckout(t)
	err := writeRelease(root, filepath.Join(root, "dist"), "1.2.3", "")
	if err == nil || !strings.Contains(err.Error(), "lacks the licence of example.com/part v1.0.0") {
		t.Errorf("error %v", err)
	}
	check(t, writeNotices(root))
	check(t, writeNotices(root))
	notices, err := os.ReadFile(filepath.Join(root, noticesFile))
	check(t, err)
	if want := "Credits.\n" + noticesMarker + "\n### example.com/part v1.0.0\n\n```text\nUse it freely.\n```\n"; string(notices) != want {
		t.Errorf("notices are\n%s", notices)
	}
}

func TestReleaseIsReproducibleAndRuns(t *testing.T) {
	if !slices.Contains(platforms, host) {
		t.Skip("no release for ", host)
	}
	var sums [2][]byte
	var archive []byte
	var name string
	for i := range sums {
		root, dist := smallCheckout(t), t.TempDir()
		check(t, writeNotices(root))
		check(t, writeRelease(root, dist, "1.2.3", host.String()))
		var err error
		sums[i], err = os.ReadFile(filepath.Join(dist, "SHA256SUMS"))
		check(t, err)
		name = strings.Fields(string(sums[i]))[1]
		archive, err = os.ReadFile(filepath.Join(dist, name))
		check(t, err)
	}
	if want := fmt.Sprintf("%x  %s\n", sha256.Sum256(archive), name); string(sums[0]) != want || string(sums[1]) != want {
		t.Fatalf("two checkouts gave\n%s%swant\n%s", sums[0], sums[1], want)
	}

	members := unpack(t, name, archive)
	var names []string
	for _, m := range members[1:] {
		names = append(names, strings.TrimPrefix(m.name, "cbtcdata-1.2.3-"+host.os+"-"+host.arch+"/"))
	}
	if want := []string{"LICENSE", noticesFile, "README.md", "README.zh-CN.md", "docs/page.md"}; !slices.Equal(names, want) {
		t.Errorf("beside the program are %v, want %v", names, want)
	}
	program := filepath.Join(t.TempDir(), filepath.Base(members[0].name))
	check(t, os.WriteFile(program, members[0].data, members[0].mode))
	if said, err := exec.Command(program).CombinedOutput(); string(said) != "1.2.3" {
		t.Errorf("the program says %q, %v", said, err)
	}
}

func TestWindowsGetsAZip(t *testing.T) {
	archive, err := pack(platform{"windows", "amd64"}, "1.2.3", []member{{"cbtcdata.exe", 0o755, []byte("MZ")}})
	check(t, err)
	got := fmt.Sprint(archive.Name, unpack(t, archive.Name, archive.Data))
	if want := "cbtcdata-1.2.3-windows-amd64.zip[{cbtcdata-1.2.3-windows-amd64/cbtcdata.exe 493 [77 90]}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func unpack(t *testing.T, name string, archive []byte) (members []member) {
	if strings.HasSuffix(name, ".zip") {
		reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
		check(t, err)
		for _, file := range reader.File {
			data, err := fs.ReadFile(reader, file.Name)
			check(t, err)
			members = append(members, member{file.Name, file.Mode(), data})
		}
		return members
	}
	plain, err := gzip.NewReader(bytes.NewReader(archive))
	check(t, err)
	for reader := tar.NewReader(plain); ; {
		header, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return members
		}
		check(t, err)
		data, err := io.ReadAll(reader)
		check(t, err)
		members = append(members, member{header.Name, header.FileInfo().Mode(), data})
	}
}
