package xlsx

import (
	"net/url"
	"path"
	"strings"
)

// relationship leads from one part to another, or out of the workbook.
type relationship struct {
	id       string
	kind     string // the last word of its type, which strict and transitional workbooks share
	typeName string
	target   string // the part's name from the top of the archive, unless external
	external bool
}

type relationships []relationship

func (all relationships) target(kind string) string {
	for _, r := range all {
		if r.kind == kind {
			return r.target
		}
	}
	return ""
}

// relationshipsPart names the part that lists the relationships of another, or with no name those of the archive.
func relationshipsPart(part string) string {
	folder, base := path.Split(part)
	return folder + "_rels/" + base + ".rels"
}

func (p *parts) relationships(part string) (all relationships, err error) {
	list := relationshipsPart(part)
	err = p.scan(list, list, func(s *scanner) {
		for range s.children {
			r := relationship{id: s.attribute("Id"), typeName: s.attribute("Type"), target: s.attribute("Target")}
			r.kind, r.external = path.Base(r.typeName), s.attribute("TargetMode") == "External" || strings.HasPrefix(r.target, "#")
			if !r.external {
				r.target = p.resolve(path.Dir(part), r.target)
			}
			if all = append(all, r); len(all) > maxParts {
				s.fail(errTooManyParts())
			}
		}
	})
	return all, err
}

// resolve names the part that a reference means. A reference is a URI, but not every program escapes it.
func (p *parts) resolve(folder, reference string) string {
	name := strings.ReplaceAll(reference, `\`, "/")
	if !strings.HasPrefix(name, "/") {
		name = path.Join(folder, name)
	}
	name = strings.TrimPrefix(path.Clean(name), "/")
	if unescaped, err := url.PathUnescape(name); err == nil && !p.has(name) {
		return unescaped
	}
	return name
}
