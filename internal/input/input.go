// Package input reads files and folders, from the disk or from memory, within a limit.
// Its errors are worded for the user.
package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
)

// Limits on what is read into memory. The readers have tighter ones of their own.
const (
	MaxLineBytes = 64 << 20
	MaxFileBytes = 256 << 20
)

// Source is a file or a folder. The zero value is none.
type Source struct {
	name string
	kind kind

	data   []byte
	stream io.Reader
	files  []output.File
}

type kind uint8

const (
	none kind = iota
	fileOnDisk
	folderOnDisk
	fileInMemory
	folderInMemory
	stream
)

// Name is how findings refer to the source.
func (s Source) Name() string { return s.name }

// Bytes is a file in memory.
func Bytes(name string, data []byte) Source {
	return Source{name: name, kind: fileInMemory, data: data}
}

// Files is a folder in memory.
func Files(name string, files []output.File) Source {
	return Source{name: name, kind: folderInMemory, files: files}
}

// Stream can be read only once.
func Stream(name string, from io.Reader) Source {
	return Source{name: name, kind: stream, stream: from}
}

// Path is a file or folder on the disk.
func Path(path string) Source {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return Source{name: path, kind: folderOnDisk}
	}
	return Source{name: path, kind: fileOnDisk}
}

// Given reports whether s is not the zero value.
func Given(s Source) bool { return s.kind != none }

// IsFolder reports whether s is a folder.
func IsFolder(s Source) bool { return s.kind == folderOnDisk || s.kind == folderInMemory }

// Paths lists the sources that are on the disk, for an output not to replace them.
func Paths(sources ...Source) (paths []string) {
	for _, s := range sources {
		if s.kind == fileOnDisk || s.kind == folderOnDisk {
			paths = append(paths, s.name)
		}
	}
	return paths
}

// Entries lists a folder by name, once any build that was killed in it has been undone.
// A link is listed as a file, so that no walk can loop.
func Entries(folder Source) ([]Source, error) {
	var entries []Source
	if folder.kind == folderInMemory {
		for _, file := range folder.files {
			entries = append(entries, Bytes(filepath.Join(folder.name, file.Name), file.Data))
		}
		return entries, nil
	}
	if err := output.Recover(folder.name); err != nil {
		return nil, err
	}
	listed, err := os.ReadDir(folder.name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, text.Errorf("There is no folder %s.", "目录 %s 不存在。", folder.name)
	} else if err != nil {
		return nil, cannotRead(folder.name, err)
	}
	for _, entry := range listed {
		s := Source{name: filepath.Join(folder.name, entry.Name()), kind: fileOnDisk}
		// Windows lists a cloud-synced folder as irregular, and only a second look shows what it is.
		if entry.IsDir() || entry.Type()&fs.ModeIrregular != 0 && IsFolder(Path(s.name)) {
			s.kind = folderOnDisk
		}
		entries = append(entries, s)
	}
	return entries, nil
}

// Find returns the file of this plain name among a folder's entries, or none.
func Find(entries []Source, name string) Source {
	if i := slices.IndexFunc(entries, func(s Source) bool { return !IsFolder(s) && filepath.Base(s.name) == name }); i >= 0 {
		return entries[i]
	}
	return Source{}
}

// Read reads a file whole.
func Read(s Source, limit int64) ([]byte, error) {
	if s.kind == fileInMemory && int64(len(s.data)) <= limit {
		return s.data, nil
	}
	file, err := Open(s, limit)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content := bytes.NewBuffer(make([]byte, 0, file.Size+bytes.MinRead))
	if _, err := content.ReadFrom(file); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

// Peek returns the first bytes of a file of any size, and a source from which all of it can still be read.
func Peek(s Source, most int) (head []byte, whole Source, err error) {
	if s.kind == fileInMemory {
		return s.data[:min(most, len(s.data))], s, nil
	}
	file, err := Open(s, math.MaxInt64)
	if err != nil {
		return nil, s, err
	}
	read := bytes.NewBuffer(make([]byte, 0, min(int64(most), file.Size)+bytes.MinRead))
	_, err = read.ReadFrom(io.LimitReader(file, int64(most)))
	head = read.Bytes()
	switch {
	case len(head) < most:
		s = Bytes(s.name, head)
	case file.Size == 0: // a pipe cannot be opened again, so it stays open
		return head, Stream(s.name, io.MultiReader(bytes.NewReader(head), file)), err
	}
	file.Close()
	return head, s, err
}

// File is an open file, which fails past its limit.
type File struct {
	io.ReadCloser
	Size int64 // 0 if it is not known

	name        string
	read, limit int64
}

// Open opens a file.
func Open(s Source, limit int64) (*File, error) {
	file := &File{name: s.name, limit: limit}
	switch s.kind {
	case stream:
		file.ReadCloser = io.NopCloser(s.stream)
		return file, nil
	case none:
		return nil, cannotRead(`""`, fs.ErrNotExist)
	case fileInMemory:
		file.ReadCloser, file.Size = io.NopCloser(bytes.NewReader(s.data)), int64(len(s.data))
		return file, nil
	case folderInMemory, folderOnDisk:
		return nil, isFolder(s.name)
	}
	opened, err := os.Open(s.name)
	if err != nil {
		return nil, cannotRead(s.name, err)
	}
	switch info, statErr := opened.Stat(); {
	case statErr != nil:
		err = cannotRead(s.name, statErr)
	case info.IsDir():
		err = isFolder(s.name)
	case info.Size() > limit:
		err = file.tooBig()
	default:
		file.ReadCloser, file.Size = opened, info.Size()
		return file, nil
	}
	opened.Close()
	return nil, err
}

func (f *File) Read(to []byte) (int, error) {
	n, err := f.ReadCloser.Read(to)
	f.read += int64(n)
	switch {
	case f.read > f.limit:
		return 0, f.tooBig()
	case err != nil && err != io.EOF:
		return n, cannotRead(f.name, err)
	}
	return n, err
}

func (f *File) tooBig() error {
	return text.Errorf("%s is past the file size limit of %d MB.", "%s 超过 %d MB 的文件大小上限。", f.name, f.limit>>20)
}

func isFolder(name string) error {
	return text.Errorf("%s is a folder. Give a file.", "%s 是目录，请指定文件。", name)
}

func cannotRead(name string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return text.Errorf("There is no file %s.", "找不到文件 %s。", name)
	}
	return text.Errorf("%s cannot be read: %s", "无法读取 %s：%s", name, err)
}
