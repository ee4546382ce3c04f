package checklist

import (
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/record"
	"cbtcdata/verify"
)

// surveyRows are the measurements that would fix every place in the area to print.
func (p *plan) surveyRows() (rows []record.SurveyRow) {
	for _, m := range verify.SurveyPlaces(p.Line) {
		if p.covers(m.Place.Section.Area()) {
			rows = append(rows, record.SurveyRow{
				Name: m.Name, Kind: p.Language.Inline(m.Kind), Place: m.Place.Describe(), From: m.From, Distance: m.Distance.Metres(), Tolerance: m.Tolerance.Metres(),
			})
		}
	}
	return rows
}

var unsurveyed = paper.Fact{Label: record.SurveyedLabel, Value: text.New(
	"0 so far: every place is as the line gives it. The record has a sheet for measurements, which the report judges.",
	"目前为 0：各位置均取自线路数据。实测值可填入记录表的测量表，由报告判定。")}
