package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"

	"cbtcdata/internal/text"
)

// The limits of one workbook. Rows and cells count those that are formatted but empty.
const (
	MaxFileSize     = 64 << 20
	MaxUnzippedSize = 128 << 20
	MaxRows         = 500_000
	MaxSheetRows    = 200_000
	MaxCells        = 4_000_000

	maxParts = 10_000
)

const saveAs = `"Excel Workbook (*.xlsx)"`

func errDamaged(detail string) error {
	return text.Errorf("the workbook is damaged (%s). Open it in Excel or WPS, let it be repaired, check the data and save it again; or go back to an earlier copy",
		"工作簿已损坏（%s）。请用 Excel 或 WPS 打开并修复，核对数据后重新保存，或改用较早的副本", detail)
}

func errOverlap(sheet, cell string) error {
	return text.Errorf("the workbook is damaged: merged cells overlap at %s!%s. Unmerge them and save it again",
		"工作簿已损坏：%s!%s 处的合并单元格互相重叠。请取消合并后重新保存", sheet, cell)
}

func errOtherKind(kind text.Text) error {
	return text.Errorf("this is %s, not an .xlsx workbook. Open it in Excel or WPS and use Save As, "+saveAs+"; changing the file's name is not enough",
		"这是%s，不是 .xlsx 工作簿。请用 Excel 或 WPS 打开，另存为“Excel 工作簿 (*.xlsx)”；只改扩展名无效", kind)
}

func errLimit(limit int, what text.Text) error {
	return text.Errorf("the workbook is past the limit of %d %s. Delete pictures, unused sheets, and the formatted empty rows and columns beyond each table (Ctrl+End shows where a sheet ends)",
		"工作簿超过上限：%d %s。请删除图片、无用的工作表，以及表格之外带格式的空行和空列（按 Ctrl+End 可查看工作表的末尾）", limit, what)
}

func errTooManyCells() error { return errLimit(MaxCells, text.New("cells", "个单元格")) }

// guard refuses what is no workbook, or too large a one, before any of it is held in memory.
func guard(data []byte) error {
	if len(data) > MaxFileSize {
		return errLimit(MaxFileSize>>20, text.New("MB in file size", "MB（文件大小）"))
	}
	if !bytes.HasPrefix(data, []byte("PK")) {
		return nameOtherKind(data)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return errDamaged(err.Error())
	}
	if err := checkDirectory(archive.File); err != nil {
		return err
	}
	var count tally
	for _, part := range archive.File {
		if err := count.add(part); err != nil {
			return err
		}
	}
	return nil
}

func errEncrypted() error {
	return text.Errorf("the workbook is encrypted. Open it in Excel or WPS, remove the password and save it again",
		"工作簿已加密。请用 Excel 或 WPS 打开，取消密码后重新保存")
}

func nameOtherKind(data []byte) error {
	start := bytes.ToLower(bytes.TrimLeft(data[:min(len(data), 512)], "\xef\xbb\xbf \t\r\n"))
	switch {
	case len(data) == 0:
		return text.Errorf("the file is empty, not an .xlsx workbook", "文件是空的，不是 .xlsx 工作簿")
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		// Both are compound files, whose directory names its streams in UTF-16.
		if bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
			return errEncrypted()
		}
		return errOtherKind(text.New("an old .xls (or WPS .et) file, or one encrypted with a password", "旧版 .xls（或 WPS .et）文件，或设有密码的加密文件"))
	case bytes.HasPrefix(start, []byte("<")):
		return errOtherKind(text.New("an HTML or XML file", " HTML 或 XML 文件"))
	case bytes.HasPrefix(start, []byte("{")):
		return text.Errorf("this looks like JSON, not an .xlsx workbook. Give the file a name that ends in .json", "这像是 JSON 文件，不是 .xlsx 工作簿。请把扩展名改为 .json")
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || !bytes.ContainsFunc(start, func(r rune) bool { return r < '\t' }):
		return errOtherKind(text.New("a CSV or other text file", " CSV 或其他文本文件"))
	}
	return text.Errorf("this is not an .xlsx workbook: it is damaged, of another kind, or encrypted by document protection software. If Excel or WPS opens it, save an unprotected copy as "+saveAs,
		"这不是 .xlsx 工作簿：文件已损坏、属于其他类型，或被文档加密软件加密。若 Excel 或 WPS 能打开，请另存一份未加密的“Excel 工作簿 (*.xlsx)”")
}

func checkDirectory(parts []*zip.File) error {
	if len(parts) > maxParts {
		return errLimit(maxParts, text.New("parts", "个内部文件"))
	}
	var size uint64
	names := make(map[string]bool, len(parts))
	for _, part := range parts {
		// archive/zip reads no more of a part than its header says, so a header that lies is found as damage.
		if size += min(part.UncompressedSize64, MaxUnzippedSize+1); size > MaxUnzippedSize {
			return errLimit(MaxUnzippedSize>>20, text.New("MB when unzipped", "MB（解压后的大小）"))
		}
		if part.Flags&1 != 0 {
			return errEncrypted()
		}
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		if names[name] {
			return errDamaged(part.Name + " ×2")
		}
		names[name] = true
	}
	switch {
	case names["xl/workbook.bin"]:
		return errOtherKind(text.New("a binary .xlsb file", "二进制的 .xlsb 文件"))
	case names["mimetype"] && names["content.xml"]:
		return errOtherKind(text.New("an OpenDocument (.ods) file", " OpenDocument（.ods）文件"))
	case !names["[content_types].xml"] || names["word/document.xml"] || names["ppt/presentation.xml"]:
		return text.Errorf("this is a zip archive or another kind of document, not an .xlsx workbook", "这是压缩包或其他类型的文档，不是 .xlsx 工作簿")
	}
	return nil
}

// tally counts row and cell tags as the parts are unzipped, many times faster than parsing them would.
type tally struct {
	rows, cells int
	rowsBefore  int     // those of earlier parts
	name        [4]byte // the start of the tag's name, after any prefix
	length      int
	inTag       bool
}

func (t *tally) add(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return errDamaged(part.Name + ": " + err.Error())
	}
	defer content.Close()
	sink := io.Discard
	if strings.Contains(strings.ToLower(part.Name), "sheet") {
		sink, t.rowsBefore = t, t.rows
	}
	_, err = io.Copy(sink, content)
	if _, isLimit := errors.AsType[*text.Error](err); err != nil && !isLimit {
		return errDamaged(part.Name + ": " + err.Error())
	}
	return err
}

func (t *tally) Write(chunk []byte) (int, error) {
	for _, b := range chunk {
		switch {
		case b == '<' || t.inTag && b == ':':
			t.inTag, t.length = true, 0
		case !t.inTag:
		case b <= ' ' || b == '>' || b == '/':
			t.inTag = false
			switch string(t.name[:t.length]) {
			case "row":
				t.rows++
			case "c":
				t.cells++
			}
		case t.length < len(t.name):
			t.name[t.length] = b
			t.length++
		}
	}
	switch {
	case t.rows-t.rowsBefore > MaxSheetRows:
		return 0, errLimit(MaxSheetRows, text.New("rows in one sheet", "行（单个工作表）"))
	case t.rows > MaxRows:
		return 0, errLimit(MaxRows, text.New("rows in all", "行（全部工作表）"))
	case t.cells > MaxCells:
		return 0, errTooManyCells()
	}
	return len(chunk), nil
}
