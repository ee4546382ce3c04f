package delivery

import (
	"path/filepath"
	"slices"
)

// wholeRuns notes in which parts of a file the runs of a telegram's length stand. A key of 1,024 bits is one.
type wholeRuns struct {
	likeIn, unlikeIn []string // by whether the bits resemble a telegram's
	unlike           int
}

func (w *wholeRuns) add(part string, digits []byte) {
	const mostParts = 100
	switch {
	case len(w.likeIn) >= mostParts || slices.Contains(w.likeIn, part):
	case resemblesTelegram(digits):
		w.likeIn = append(w.likeIn, part)
	case slices.Contains(w.unlikeIn, part):
		w.unlike++
	case len(w.unlikeIn) < mostParts:
		w.unlike, w.unlikeIn = w.unlike+1, append(w.unlikeIn, part)
	}
}

func saysTelegram(name string) bool {
	return mentions(name, "telegram", "télégram", "tlg", "tgm", "balise", "beacon", "报文", "应答器")
}

// keyFiles returns a test for a folder's files of keys. Where another file of the
// same type has telegrams in the same tag or sheet, such runs are garbled telegrams.
func keyFiles(entries []entry) func(*entry) bool {
	type place struct{ extension, part string }
	hasTelegrams := map[place]bool{}
	for i := range entries {
		for _, part := range entries[i].file.whole.likeIn {
			hasTelegrams[place{filepath.Ext(entries[i].source.Name()), part}] = true
		}
	}
	return func(e *entry) bool {
		if !e.inFolder || !e.file.mayBeKeys || len(hasTelegrams) == 0 {
			return false
		}
		name := filepath.Base(e.source.Name())
		return !slices.ContainsFunc(e.file.whole.unlikeIn, func(part string) bool {
			if part == "" { // plain text has only its name to go by
				return !saysKey(name)
			}
			return hasTelegrams[place{filepath.Ext(name), part}] || saysTelegram(part)
		})
	}
}
