package recording

import (
	"errors"
	"io"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// The ways in which a file can have lost frames.
const (
	cutShort = iota
	unreadable
	badHex
	lostBytes
	damages
)

type damage struct {
	times int
	first Moment
}

func (s *source) damaged(how int) {
	if s.damage[how].times++; s.damage[how].times == 1 {
		s.damage[how].first = s.moment
	}
}

// stop ends a file that cannot be read on.
func (s *source) stop(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		s.damaged(cutShort)
	case !errors.Is(err, io.EOF):
		s.damaged(unreadable)
	}
	return io.EOF
}

// losses reports what could not be read.
func (r *Reader) losses() (findings finding.List) {
	for _, s := range r.sources {
		for how, d := range s.damage {
			if d.times == 0 {
				continue
			}
			findings.Add(rule.RecordingDamaged, r.Place(d.first), finding.Object{}, [...]text.Text{
				cutShort:   text.New("The file is cut short here. It was read as far as it goes.", "文件在此处被截断，已读到截断处为止。"),
				unreadable: text.New("The file is damaged here, and the rest of it was not read.", "文件在此处损坏，其后的内容未读取。"),
				badHex: text.Format("A frame has an odd digit, or one that is not hex, and was not checked. Lines like this: %d.",
					"帧的十六进制数据位数为奇数或含有非法字符，未作检查。此类行共 %d 行。", d.times),
				lostBytes: text.Format("The capture lacks some bytes of a train's link, so frames may have gone unchecked. Gaps: %d.",
					"抓包缺少车地通信链路的部分数据，可能有帧未被检查。缺口共 %d 处。", d.times),
			}[how])
		}
	}
	return findings
}
