package record

import (
	"bytes"
	"encoding/base64"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"cbtcdata/internal/input"
	"cbtcdata/internal/text"
)

// SurveySheet is for measurements on site. Its headings are those of any survey, so check --survey reads it too.
const SurveySheet = "测量 Survey"

// SurveyRow is one measurement that the sheet proposes. Lengths are in metres.
type SurveyRow struct{ Name, Kind, Place, From, Distance, Tolerance string }

func (issue *Issue) writeSurvey(w *workbook) {
	if len(issue.Survey) == 0 {
		return
	}
	columns := []column{
		{heading: text.New("name", "名称"), width: 24}, {heading: text.New("Kind", "类型"), width: 22},
		{heading: text.New("Design place", "设计位置"), width: 44}, {heading: text.New("from", "参照物"), width: 24},
		{heading: text.New("Design (m)", "设计距离（m）"), width: 15}, {heading: text.New("Tolerance (m)", "允许偏差（m）"), width: 15},
		{heading: text.New("distance_m", "实测距离（m）"), width: 16}, {heading: text.New("chainage", "实测里程"), width: 18},
		{heading: text.New("Surveyor", "测量人"), width: 12}, {heading: DateHeading, width: 12},
	}
	const note = "选填：沿轨道至参照物的距离，或里程。Optional: the distance along the track from the object named, or the chainage."
	issue.writeTable(w, w.addSheet(SurveySheet), note, columns, len(issue.Survey), func(s *sheetWriter) {
		for _, row := range issue.Survey {
			s.put(w.styles.plain, row.Name, row.Kind, row.Place, row.From, row.Distance, row.Tolerance).put(w.styles.input, "", "", "", "").endRow(0)
		}
	})
}

// packLine returns the cells that hold a line: its JSON, in gzip and then base64.
func packLine(line []byte) (cells []string) {
	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid, and a buffer takes every write
	_, _ = packer.Write(line)
	_ = packer.Close()
	for chunk := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, packed.Bytes()), longestCell) {
		cells = append(cells, string(chunk))
	}
	return cells
}

// Line returns the line that the record was issued for, in JSON; nil if the record has none, or it is damaged.
func (x *Index) Line() []byte {
	packed, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(Squeeze(strings.Join(x.line, "")))))
	if err != nil {
		return nil
	}
	line, err := io.ReadAll(io.LimitReader(packed, input.MaxLineBytes))
	if err != nil {
		return nil
	}
	return line
}
