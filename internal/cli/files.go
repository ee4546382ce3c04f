package cli

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"cbtcdata/internal/build"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// Limits on what is read into memory. The readers have tighter ones of their own.
const (
	maxLineBytes = 64 << 20
	maxFileBytes = 256 << 20
)

// readFile reads a file whole, or standard input for "-".
func (a *app) readFile(path string) ([]byte, error) { return a.readUpTo(path, maxFileBytes) }

func (a *app) readUpTo(path string, limit int64) ([]byte, error) {
	source, err := a.openUpTo(path, limit)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	content := bytes.NewBuffer(make([]byte, 0, source.size+bytes.MinRead))
	if _, err := content.ReadFrom(source); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

// input is a file or standard input. Its errors are worded for the user, and it fails past its limit.
type input struct {
	io.ReadCloser
	path        string
	size        int64 // 0 if it is not known
	read, limit int64
}

func (a *app) openUpTo(path string, limit int64) (*input, error) {
	in := &input{ReadCloser: io.NopCloser(a.stdin), path: path, limit: limit}
	if path == "-" {
		return in, nil
	}
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, cannotRead(path, err)
	case info.IsDir():
		return nil, text.Errorf("%s is a folder. Give a file.", "%s 是目录，请指定文件。", path)
	case info.Size() > limit:
		return nil, in.tooBig()
	default:
		in.size = info.Size()
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	in.ReadCloser = file
	return in, nil
}

func (in *input) Read(to []byte) (int, error) {
	n, err := in.ReadCloser.Read(to)
	in.read += int64(n)
	switch {
	case in.read > in.limit:
		return 0, in.tooBig()
	case err != nil && err != io.EOF:
		return n, cannotRead(in.path, err)
	}
	return n, err
}

func (in *input) tooBig() error {
	return text.Errorf("%s is past the file size limit of %d MB.", "%s 超过 %d MB 的文件大小上限。", in.path, in.limit>>20)
}

func cannotRead(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return text.Errorf("There is no file %s.", "找不到文件 %s。", path)
	}
	return text.Errorf("%s cannot be read: %s", "无法读取 %s：%s", path, err)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// readLine reads a line's file. The findings are those of reading alone.
func (a *app) readLine(path string) (*schema.Line, finding.List, error) {
	a.step("Reading the line", "正在读取线路数据")
	data, err := a.readUpTo(path, maxLineBytes)
	if err != nil {
		return nil, nil, err
	}
	return schema.Read(path, data)
}

// checkLine reads and checks a line.
func (a *app) checkLine(path string) (*schema.Line, finding.List, error) {
	line, reading, err := a.readLine(path)
	if err != nil {
		return nil, nil, err
	}
	a.step("Checking", "正在检查")
	return line, build.Check(line, reading), nil
}

// compileLine reads, checks, compiles and verifies a line.
func (a *app) compileLine(path string) (*build.Result, error) {
	line, reading, err := a.readLine(path)
	if err != nil {
		return nil, err
	}
	a.step("Compiling and verifying", "正在编译和校验")
	return build.Compile(line, reading)
}
