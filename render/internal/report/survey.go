package report

import (
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/survey"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// surveyed is the measurements in all the copies, judged as check --survey judges them.
type surveyed struct {
	summary  text.Text
	findings finding.List
}

func (j *judgement) judgeSurvey() (s surveyed) {
	var rows []survey.Row
	for _, c := range j.copies {
		rows, s.findings = append(rows, c.Survey.Rows...), append(s.findings, c.Survey.Findings...)
	}
	s.summary = text.New("0: no measurement confirms any place.", "0 处：没有任何位置经实测证实。")
	if len(rows) == 0 {
		return s
	}
	line, _, err := schema.Read(manifest.Line, j.issued.Line())
	if err != nil || !line.Whole() {
		s.summary = text.New("0: the record has measurements, but no line to hold them against. Judge them with check --survey.",
			"0 处：记录表中有实测值，但没有可供核对的线路数据。请用 check --survey 判定。")
		s.findings.Add(rule.RecordSurvey, rows[0].Name.At, finding.Object{}, text.New(
			"This record does not carry its line, so its measurements were not judged. Judge them with check --survey, or copy them into a fresh record.",
			"该记录表不含线路数据，其中的实测值未经判定。请用 check --survey 判定，或复制到重新生成的记录表中。"))
		return s
	}
	verdict := verify.Survey(line, rows)
	return surveyed{verdict.Summary, append(s.findings, verdict.Findings...)}
}
