// Release builds the release archives and their checksums. Run it in the root
// of the checkout:
//
//	go run ./internal/release
//
// The same source and Go version give the same bytes on any machine.
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
)

const mainPackage = "./cmd/cbtcdata"

// platform is a system and processor, as GOOS and GOARCH name them.
type platform struct{ os, arch string }

func (p platform) String() string { return p.os + "/" + p.arch }

var platforms = []platform{
	{"darwin", "amd64"}, {"darwin", "arm64"},
	{"linux", "amd64"}, {"linux", "arm64"},
	{"windows", "amd64"}, {"windows", "arm64"},
}

func main() {
	dir := flag.String("o", "dist", "the `folder` to write to")
	release := flag.String("version", manifest.ToolVersion, "the `version` to stamp")
	only := flag.String("only", "", "build one `platform` only, such as linux/amd64")
	notices := flag.Bool("notices", false, "rewrite "+noticesFile+" instead")
	flag.Parse()

	var err error
	switch {
	case flag.NArg() > 0:
		err = fmt.Errorf("unexpected argument %q", flag.Arg(0))
	case *notices:
		err = writeNotices(".")
	default:
		err = writeRelease(".", *dir, *release, *only)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// writeRelease builds the checkout at root, and writes all archives or none.
func writeRelease(root, dir, release, only string) error {
	if !regexp.MustCompile(`^[0-9][0-9A-Za-z.+-]*$`).MatchString(release) {
		return fmt.Errorf("%q is not a version such as 1.2.0", release)
	}
	chosen := slices.DeleteFunc(slices.Clone(platforms), func(p platform) bool { return only != "" && only != p.String() })
	if len(chosen) == 0 {
		return fmt.Errorf("%s is not one of %v", only, platforms)
	}
	if err := checkNotices(root, chosen); err != nil {
		return err
	}
	papers, err := readPapers(root)
	if err != nil {
		return err
	}
	var files []output.File
	var sums bytes.Buffer
	for _, p := range chosen {
		program, err := compile(root, p, release)
		if err != nil {
			return err
		}
		archive, err := pack(p, release, append([]member{program}, papers...))
		if err != nil {
			return err
		}
		files = append(files, archive)
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive.Data), archive.Name)
		fmt.Fprintln(os.Stderr, "built", archive.Name)
	}
	return output.WriteFolder(dir, append(files, output.File{Name: "SHA256SUMS", Data: sums.Bytes()}), output.Options{})
}

// readPapers reads what goes with the program. The manual is among it, since
// users work without a network.
func readPapers(root string) (papers []member, err error) {
	for _, pattern := range []string{"LICENSE", noticesFile, "README*.md", "docs/*.md"} {
		names, _ := fs.Glob(os.DirFS(root), pattern)
		if len(names) == 0 {
			return nil, fmt.Errorf("no %s in %s", pattern, root)
		}
		for _, name := range names {
			data, err := os.ReadFile(filepath.Join(root, name))
			if err != nil {
				return nil, err
			}
			papers = append(papers, member{name, 0o644, data})
		}
	}
	return papers, nil
}

func compile(root string, p platform, release string) (member, error) {
	scratch, err := os.MkdirTemp("", "cbtcdata-release")
	if err != nil {
		return member{}, err
	}
	defer os.RemoveAll(scratch)
	name := "cbtcdata"
	if p.os == "windows" {
		name += ".exe"
	}
	path := filepath.Join(scratch, name)
	_, err = runGo(root, p, "build", "-trimpath", "-buildvcs=false", "-o", path,
		"-ldflags=-s -w -buildid= -X cbtcdata/internal/manifest.ToolVersion="+release, mainPackage)
	if err != nil {
		return member{}, err
	}
	data, err := os.ReadFile(path)
	return member{name, 0o755, data}, err
}

// runGo runs the go command for a platform, overriding the local settings that
// would change its output or tie it to newer processors.
func runGo(root string, p platform, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = root
	cmd.Env = append(os.Environ(), "GOOS="+p.os, "GOARCH="+p.arch, "CGO_ENABLED=0",
		"GOAMD64=v1", "GOARM64=v8.0", "GOFLAGS=-mod=readonly -buildvcs=false", "GOWORK=off")
	out, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", fmt.Errorf("go %s for %s: %s", args[0], p, strings.TrimSpace(string(failed.Stderr)))
	}
	return string(out), err
}
