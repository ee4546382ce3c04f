package xlsx

import "testing"

func TestParseFormat(t *testing.T) {
	for code, want := range map[string]Format{
		"":                        {},
		"General":                 {},
		"GENERAL":                 {},
		"[DBNum1][$-804]General":  {},
		"@":                       {},
		"0.00_ ":                  {Digits: 1},
		"000":                     {Digits: 3},
		`0_);[Red]\(0\)`:          {Digits: 1, Bracketed: true},
		"#,##0.00":                {Digits: 1, Grouped: true},
		`0.000,"km"`:              {Digits: 1, Scaled: true, Suffix: "km"},
		"#,##0,":                  {Digits: 1, Grouped: true, Scaled: true},
		"0.00%":                   {Digits: 1, Percent: true},
		`0.0"‰"`:                  {Digits: 1, Suffix: "‰"},
		`0.0\ \m`:                 {Digits: 1, Suffix: "m"},
		`General" mm"`:            {Suffix: "mm"},
		`"YDK"0"+"000.00`:         {Digits: 4, Prefix: "YDK", Infix: "+"},
		`\K0\+000.000`:            {Digits: 4, Prefix: "K", Infix: "+"},
		`K0+000`:                  {Digits: 4, Prefix: "K", Infix: "+"},
		"0.00E+00":                {Digits: 1, Scientific: true},
		`# ?/?`:                   {Fraction: true},
		`m"月"d"日"`:                {date: true, Prefix: "月日"},
		`[$-409]d\-mmm;@`:         {date: true, Prefix: "-"},
		`[h]:mm`:                  {date: true, Prefix: ":"},
		`_ * #,##0_ ;_ * \-#,##0`: {Digits: 1, Grouped: true},
		`G/通用格式`:                  {},
	} {
		want.code = code
		if got := parseFormat(code); *got != want {
			t.Errorf("%s: got %+v, want %+v", code, *got, want)
		}
	}
}
