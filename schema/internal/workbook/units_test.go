package workbook

import (
	"slices"
	"testing"

	"cbtcdata/internal/xlsx"
	"cbtcdata/schema/internal/form"
)

func TestEverySpellingOfEveryUnit(t *testing.T) {
	tested := 0
	for _, c := range []struct {
		table         *form.Table
		heading, want string // of 1250 in the unit
		spellings     []string
	}{
		{form.Signals, "偏移量", "1250", []string{"m", "米", "metre", "metres", "meter", "meters"}},
		{form.Signals, "偏移量", "12.5", []string{"cm", "厘米"}},
		{form.Signals, "偏移量", "1.25", []string{"mm", "毫米"}},
		{form.Signals, "偏移量", "1250000", []string{"km", "千米", "公里"}},
		{form.SpeedLimits, "限速值", "1250", []string{"km/h", "kmh", "kph", "km/hr", "公里/小时", "千米/小时", "公里/时", "千米/时"}},
		{form.SpeedLimits, "限速值", "4500", []string{"m/s", "米/秒"}},
		{form.SpeedLimits, "限速值", "45", []string{"cm/s", "厘米/秒"}},
		{form.SafetyStacks, "SAI同步定时器", "1250000", []string{"s", "秒", "sec", "seconds"}},
		{form.SafetyStacks, "SAI同步定时器", "1250", []string{"ms", "毫秒"}},
		{form.SafetyStacks, "SAI同步定时器", "75000000", []string{"min", "分钟"}},
		{form.Gradients, "坡度", "1250", []string{"‰", "permille", "千分比", "千分率"}},
		{form.Gradients, "坡度", "12500", []string{"%", "percent", "百分比"}},
		{form.Profile, "常用制动减速度", "1250", []string{"m/s²", "m/s^2", "mps2", "米/秒²"}},
		{form.Profile, "常用制动减速度", "12.5", []string{"cm/s²", "cm/s^2", "厘米/秒²"}},
	} {
		for _, spelling := range c.spellings {
			tested++
			words := vocabularies()[c.table]
			for heading, cell := range map[string]xlsx.Cell{
				c.heading + "（" + spelling + "）": {Kind: xlsx.Number, Text: "1250", Format: &xlsx.Format{}},
				c.heading + "/" + spelling:       {Kind: xlsx.Text, Text: "1250"},
				c.heading:                        {Kind: xlsx.Text, Text: "1250 " + spelling},
				c.heading + "*":                  {Kind: xlsx.Number, Text: "1250", Format: &xlsx.Format{Suffix: spelling}},
			} {
				if got, refused := words.match(heading).entries(cell); refused != nil || !slices.Equal(got, []string{c.want}) {
					t.Errorf("%q under %s: got %q, %v; want %s", cell.Text, heading, got, refused, c.want)
				}
			}
		}
	}
	for _, u := range units {
		tested -= len(u.spellings)
	}
	if tested != 0 {
		t.Errorf("%d spellings have no case", -tested)
	}
}
