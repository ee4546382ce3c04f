package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"html"
	"io"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"cbtcdata/internal/text"
)

// excelize finds parts by the names that Excel gives them. So it is handed a workbook packed again under those.
const (
	contentTypesPart = "[Content_Types].xml"
	workbookPart     = "xl/workbook.xml"
	stylesPart       = "xl/styles.xml"
	stringsPart      = "xl/sharedStrings.xml"

	relationshipTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
)

func sheetPart(number int) string { return fmt.Sprintf("xl/worksheets/sheet%d.xml", number) }

// packer writes an archive. After the first failure, which err keeps, it writes nothing.
type packer struct {
	out     bytes.Buffer
	archive *zip.Writer
	err     error
}

func newPacker() *packer {
	p := &packer{}
	p.archive = zip.NewWriter(&p.out)
	return p
}

func (p *packer) write(name, content string) {
	if p.err != nil {
		return
	}
	var part io.Writer
	if part, p.err = p.archive.CreateHeader(&zip.FileHeader{Name: name, Modified: savedOn}); p.err == nil {
		_, p.err = io.WriteString(part, content)
	}
}

// copy adds a part as it is zipped.
func (p *packer) copy(name string, from *zip.File) {
	if p.err == nil && from != nil {
		renamed := *from
		renamed.Name = name
		p.err = p.archive.Copy(&renamed)
	}
}

func (p *packer) writeRelationships(part string, all relationships) {
	var list strings.Builder
	list.WriteString(`<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`)
	for _, r := range all {
		target, mode := r.target, ""
		if !r.external {
			relative, _ := filepath.Rel(path.Dir("/"+part), "/"+target) // both are absolute
			target = filepath.ToSlash(relative)
		} else if !strings.HasPrefix(target, "#") {
			mode = ` TargetMode="External"`
		}
		fmt.Fprintf(&list, `<Relationship Id="%s" Type="%s" Target="%s"%s/>`,
			html.EscapeString(r.id), html.EscapeString(r.typeName), html.EscapeString(target), mode)
	}
	p.write(relationshipsPart(part), list.String()+"</Relationships>")
}

func (p *packer) bytes() ([]byte, error) {
	err := cmp.Or(p.err, p.archive.Close())
	return p.out.Bytes(), err
}

// packValues makes a workbook of the sheets and strings alone. Each sheet is named by its position, from 1.
func (b *book) packValues() ([]byte, error) {
	p := newPacker()
	var sheets strings.Builder
	var related relationships
	for i, sheet := range b.sheets {
		fmt.Fprintf(&sheets, `<sheet name="%d" sheetId="%[1]d" r:id="%[1]d"/>`, i+1)
		related = append(related, relationship{id: fmt.Sprint(i + 1), typeName: excelize.SourceRelationshipWorkSheet, target: sheetPart(i + 1)})
		p.copy(sheetPart(i+1), b.file(sheet.part))
	}
	p.copy(stringsPart, b.file(b.stringsPart))
	p.write(workbookPart,
		`<workbook xmlns="`+excelize.NameSpaceSpreadSheet.Value+`" xmlns:r="`+relationshipTypes+`"><sheets>`+sheets.String()+`</sheets></workbook>`)
	p.writeRelationships(workbookPart, related)
	p.writeRelationships("", relationships{{id: "1", typeName: excelize.SourceRelationshipOfficeDocument, target: workbookPart}})
	return p.bytes()
}

// usualNames gives each part that excelize looks for by name that name, by its partKey.
func (b *book) usualNames() map[string]string {
	names := map[string]string{
		partKey(contentTypesPart): contentTypesPart, partKey(b.workbookPart): workbookPart,
		partKey(b.stylesPart): stylesPart, partKey(b.stringsPart): stringsPart,
	}
	// excelize names a new sheet's part by the highest sheet id, which is at least their number.
	for i, sheet := range b.sheets {
		names[partKey(sheet.part)] = sheetPart(i + 1)
	}
	return names
}

// repacker copies a workbook, with some parts renamed or left out.
type repacker struct {
	*packer
	from  *parts
	names map[string]string // by partKey; empty for a part that is left out
	kind  string            // the content type of the workbook part; empty to keep it
}

// nameOf is empty for a part that the copy lacks.
func (r *repacker) nameOf(part string) string {
	file := r.from.file(part)
	if file == nil {
		return ""
	}
	if name, renamed := r.names[partKey(part)]; renamed {
		return name
	}
	name := strings.TrimPrefix(strings.ReplaceAll(file.Name, `\`, "/"), "/")
	for _, taken := range r.names {
		if strings.EqualFold(name, taken) {
			return "" // nothing refers to it as what its name says
		}
	}
	return name
}

// transitional turns the namespaces of a strict workbook into the usual ones, which excelize writes beside them.
func transitional(content string) string {
	const strict, usual = "http://purl.oclc.org/ooxml/", "http://schemas.openxmlformats.org/"
	if !strings.Contains(content, strict) {
		return content
	}
	return strings.NewReplacer(
		` conformance="strict"`, "",
		strict+"officeDocument/relationships/extendedProperties", relationshipTypes+"/extended-properties",
		strict+"officeDocument/relationships/customProperties", relationshipTypes+"/custom-properties",
		strict+"officeDocument/extendedProperties", usual+"officeDocument/2006/extended-properties",
		strict+"officeDocument/customProperties", usual+"officeDocument/2006/custom-properties",
		strict+"officeDocument/", usual+"officeDocument/2006/",
		strict+"spreadsheetml/", usual+"spreadsheetml/2006/",
		strict+"drawingml/", usual+"drawingml/2006/",
	).Replace(content)
}

func (r *repacker) repack() ([]byte, error) {
	r.copyRelationships("", "")
	for _, key := range slices.Sorted(maps.Keys(r.from.files)) {
		switch name := r.nameOf(key); {
		case name == "" || strings.HasSuffix(key, ".rels") || strings.HasSuffix(key, "/"):
		case name == contentTypesPart:
			r.copyContentTypes()
		default:
			r.copyPart(key, name)
			r.copyRelationships(key, name)
		}
	}
	return r.bytes()
}

func (r *repacker) copyPart(part, name string) {
	content, err := r.from.unzip(part)
	r.err = cmp.Or(r.err, err)
	if usual := transitional(string(content)); path.Ext(part) == ".xml" && usual != string(content) {
		r.write(name, usual)
	} else {
		r.copy(name, r.from.file(part))
	}
}

func (r *repacker) copyRelationships(part, name string) {
	if !r.from.has(relationshipsPart(part)) {
		return
	}
	all, err := r.from.relationships(part)
	r.err = cmp.Or(r.err, err)
	for i := range all {
		if all[i].typeName = transitional(all[i].typeName); !all[i].external {
			all[i].target = r.nameOf(all[i].target)
		}
	}
	r.writeRelationships(name, slices.DeleteFunc(all, func(r relationship) bool { return r.target == "" && !r.external }))
}

func (r *repacker) copyContentTypes() {
	var list strings.Builder
	list.WriteString(`<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">`)
	err := r.from.scan(contentTypesPart, contentTypesPart, func(s *scanner) {
		for element := range s.children {
			kind, name := html.EscapeString(s.attribute("ContentType")), r.nameOf(r.from.resolve("", s.attribute("PartName")))
			switch {
			case string(element) == "Default" && (kind != excelize.ContentTypeVBA || r.keepsMacros()):
				fmt.Fprintf(&list, `<Default Extension="%s" ContentType="%s"/>`, html.EscapeString(s.attribute("Extension")), kind)
			case name != "" && (name != workbookPart || r.kind == ""):
				fmt.Fprintf(&list, `<Override PartName="/%s" ContentType="%s"/>`, html.EscapeString(name), kind)
			}
		}
	})
	if r.kind != "" {
		fmt.Fprintf(&list, `<Override PartName="/%s" ContentType="%s"/>`, workbookPart, r.kind)
	}
	r.err = cmp.Or(r.err, err)
	r.write(contentTypesPart, list.String()+"</Types>")
}

func (r *repacker) keepsMacros() bool {
	return r.kind != excelize.ContentTypeSheetML && r.kind != excelize.ContentTypeTemplate
}

// FitName makes a workbook from Decorate the kind of file that its name says, since Excel opens no other.
// A name that allows no macros loses them.
func FitName(name string, data []byte) ([]byte, error) {
	r := &repacker{packer: newPacker(), names: map[string]string{}, kind: excelize.ContentTypeSheetML}
	switch strings.ToLower(filepath.Ext(name)) {
	case ".xlsm":
		r.kind = excelize.ContentTypeMacro
	case ".xltx":
		r.kind = excelize.ContentTypeTemplate
	case ".xltm":
		r.kind = excelize.ContentTypeTemplateMacro
	case ".xls", ".xlsb", ".et", ".ods", ".csv":
		return nil, text.Errorf("The marked copy is an .xlsx workbook, so it cannot be named %s. Give it a name that ends in .xlsx.",
			"标注后的副本是 .xlsx 工作簿，不能命名为 %s。请改用扩展名 .xlsx。", name)
	}
	var err error
	if r.from, err = openParts(data); err != nil {
		return nil, err
	}
	for key := range r.from.files {
		if !r.keepsMacros() && strings.HasPrefix(path.Base(key), "vba") {
			r.names[key] = ""
		}
	}
	return r.repack()
}
