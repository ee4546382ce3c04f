package cli

import (
	"cbtcdata"
	"cbtcdata/internal/input"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
)

// source is a file or folder, standard input for "-", or none for a flag that was not given.
func (a *app) source(path string) cbtcdata.Source {
	switch path {
	case "":
		return cbtcdata.Source{}
	case "-":
		return input.Stream(path, a.stdin)
	}
	return cbtcdata.Path(path)
}

func (a *app) sources(paths []string) []cbtcdata.Source {
	sources := make([]cbtcdata.Source, len(paths))
	for i, path := range paths {
		sources[i] = a.source(path)
	}
	return sources
}

// readFile reads a file whole, or standard input for "-".
func (a *app) readFile(path string) ([]byte, error) {
	return input.Read(a.source(path), input.MaxFileBytes)
}

// write writes a file that a flag asked for, if there is one to write, and says so.
func (o *outcome) write(path string, data []byte, inputs []string) error {
	if data == nil {
		return nil
	}
	o.summary = append(o.summary, text.Format("Wrote %s.", "已写入 %s。", path))
	return output.WriteFile(path, data, inputs...)
}
