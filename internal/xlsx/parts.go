package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"strings"
	"unicode/utf8"

	"cbtcdata/internal/text"
	"cbtcdata/internal/xlsx/internal/biff"
)

const saveAs = `"Excel Workbook (*.xlsx)"`

func errDamaged(detail string) error {
	return text.Errorf("the workbook is damaged (%s). "+
		"Open it in Excel or WPS, let it be repaired, check the data and save it again; or go back to an earlier copy",
		"工作簿已损坏（%s）。请用 Excel 或 WPS 打开并修复，核对数据后重新保存，或改用较早的副本", detail)
}

func errOverlap(sheet, cell string) error {
	return text.Errorf("the workbook is damaged: merged cells overlap at %s!%s. Unmerge them and save it again",
		"工作簿已损坏：%s!%s 处的合并单元格互相重叠。请取消合并后重新保存", sheet, cell)
}

func errOtherKind(kind text.Text) error {
	return text.Errorf("this is %s, not an .xlsx workbook. "+
		"Open it in Excel or WPS and use Save As, "+saveAs+"; changing the file's name is not enough",
		"这是%s，不是 .xlsx 工作簿。请用 Excel 或 WPS 打开，另存为“Excel 工作簿 (*.xlsx)”；只改扩展名无效", kind)
}

// Resembles reports whether a file starts as a workbook does: as a zip archive, or as .xls and encrypted files do.
func Resembles(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || biff.Resembles(data)
}

// parts are the files within a workbook.
type parts struct {
	files   map[string]*zip.File // by partKey
	scanned map[string]bool
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// openParts refuses what is no workbook, or too large a one, before any of it is unzipped.
func openParts(data []byte) (*parts, error) {
	if !bytes.HasPrefix(data, []byte("PK")) {
		return nil, nameOtherKind(data)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errDamaged(err.Error())
	}
	if len(archive.File) > maxParts {
		return nil, errTooManyParts()
	}
	var unzipped uint64
	all := &parts{files: make(map[string]*zip.File, len(archive.File)), scanned: map[string]bool{}}
	for _, part := range archive.File {
		// archive/zip reads no more of a part than its header says, so a header that lies is found as damage.
		switch unzipped += min(part.UncompressedSize64, MaxUnzippedSize+1); {
		case unzipped > MaxUnzippedSize:
			return nil, errLimit(MaxUnzippedSize>>20, text.New("MB when unzipped", "MB（解压后的大小）"))
		case part.Flags&1 != 0:
			return nil, errEncrypted()
		case all.has(part.Name):
			return nil, errDamaged(part.Name + " ×2")
		}
		all.files[partKey(part.Name)] = part
	}
	return all, all.checkKind()
}

func (p *parts) file(name string) *zip.File { return p.files[partKey(name)] }

func (p *parts) has(name string) bool { return p.file(name) != nil }

func (p *parts) unzip(name string) ([]byte, error) {
	part := p.file(name)
	if part == nil {
		return nil, fs.ErrNotExist
	}
	content, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	whole := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	_, err = whole.ReadFrom(content)
	return whole.Bytes(), err
}

// scan gives read the outermost element of a part. label is what messages call the part.
// Each is scanned once, so that the limit on their sum bounds the work.
func (p *parts) scan(name, label string, read func(*scanner)) error {
	if p.scanned[partKey(name)] {
		return errDamaged(label)
	}
	p.scanned[partKey(name)] = true
	content, err := p.unzip(name)
	if err == nil && !utf8.Valid(content) {
		err = errors.New("not UTF-8")
	}
	if err == nil {
		s := &scanner{rest: content}
		s.root()
		read(s)
		err = s.err
	}
	if _, worded := errors.AsType[*text.Error](err); err != nil && !worded {
		return errDamaged(label + ": " + err.Error())
	}
	return err
}

func (p *parts) scanIfPresent(name string, read func(*scanner)) error {
	if !p.has(name) {
		return nil
	}
	return p.scan(name, name, read)
}

func errEncrypted() error {
	return text.Errorf("the workbook is encrypted. Open it in Excel or WPS, remove the password or the workbook's protection, and save it again",
		"工作簿已加密。请用 Excel 或 WPS 打开，取消密码或工作簿保护后重新保存")
}

func nameOtherKind(data []byte) error {
	start := bytes.ToLower(bytes.TrimLeft(data[:min(len(data), 512)], "\xef\xbb\xbf \t\r\n"))
	switch {
	case len(data) == 0:
		return text.Errorf("the file is empty, not an .xlsx workbook", "文件是空的，不是 .xlsx 工作簿")
	case bytes.HasPrefix(start, []byte("<")):
		return errOtherKind(text.New("an HTML or XML file", " HTML 或 XML 文件"))
	case bytes.HasPrefix(start, []byte("{")):
		return text.Errorf("this looks like JSON, not an .xlsx workbook. Give the file a name that ends in .json",
			"这像是 JSON 文件，不是 .xlsx 工作簿。请把扩展名改为 .json")
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || !bytes.ContainsFunc(start, func(r rune) bool { return r < '\t' }):
		return errOtherKind(text.New("a CSV or other text file", " CSV 或其他文本文件"))
	}
	return text.Errorf("this is not an .xlsx workbook: it is damaged, of another kind, or encrypted by document protection software. "+
		"If Excel or WPS opens it, save an unprotected copy as "+saveAs,
		"这不是 .xlsx 工作簿：文件已损坏、属于其他类型，或被文档加密软件加密。若 Excel 或 WPS 能打开，请另存一份未加密的“Excel 工作簿 (*.xlsx)”")
}

func (p *parts) checkKind() error {
	switch {
	case p.has("xl/workbook.bin"):
		return errOtherKind(text.New("a binary .xlsb file", "二进制的 .xlsb 文件"))
	case p.has("mimetype") && p.has("content.xml"):
		return errOtherKind(text.New("an OpenDocument (.ods) file", " OpenDocument（.ods）文件"))
	case !p.has("[content_types].xml") || p.has("word/document.xml") || p.has("ppt/presentation.xml"):
		return text.Errorf("this is a zip archive or another kind of document, not an .xlsx workbook", "这是压缩包或其他类型的文档，不是 .xlsx 工作簿")
	}
	return nil
}
