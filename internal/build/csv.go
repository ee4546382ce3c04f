package build

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
	"unicode/utf8"

	"cbtcdata/codec/telegram"
	"cbtcdata/compile"
)

var csvHeadings = []string{
	"balise", "kind", "route", "next_route", "overlap", "m_mcount", "aspect", "aspect_pre", "d_dis", "d_dis_overlap", "switches", "user", "shaped",
}

func telegramsCSV(telegrams []compile.Telegram) ([]byte, error) {
	const bytesPerRow = 560
	var table bytes.Buffer
	table.Grow(len(telegrams) * bytesPerRow)
	writer := csv.NewWriter(&table)
	if err := writer.Write(csvHeadings); err != nil {
		return nil, err
	}
	for i := range telegrams {
		if err := writer.Write(csvRow(&telegrams[i])); err != nil {
			return nil, err
		}
	}
	writer.Flush()
	// Without the mark Excel reads Chinese names in the local code page.
	if bytes.ContainsFunc(table.Bytes(), func(r rune) bool { return r >= utf8.RuneSelf }) {
		return append([]byte("\ufeff"), table.Bytes()...), writer.Error()
	}
	return table.Bytes(), writer.Error()
}

func csvRow(t *compile.Telegram) []string {
	route, nextRoute, overlap := t.Names()
	values := make([]string, 5)
	if common := t.Fields.Common; common != nil {
		for i, value := range []int64{int64(common.Aspect), int64(common.AspectPre), int64(common.Distance), int64(common.OverlapDistance)} {
			values[i] = strconv.FormatInt(value, 10)
		}
		switches := make([]string, len(common.Switches))
		for i, sw := range common.Switches {
			switches[i] = strconv.Itoa(int(sw.ID)) + "N"
			if sw.State == telegram.Reverse {
				switches[i] = strconv.Itoa(int(sw.ID)) + "R"
			}
		}
		values[4] = strings.Join(switches, " ")
	}
	row := []string{GuardCell(t.Balise.Name), string(t.Kind), GuardCell(route), GuardCell(nextRoute), GuardCell(overlap), strconv.Itoa(int(t.Fields.MCount))}
	return append(append(row, values...), t.User.String(), t.Shaped.String())
}

// GuardCell puts an apostrophe before a name that a spreadsheet would run as a formula. The delivery reader takes it off.
func GuardCell(name string) string {
	if bare := strings.TrimLeft(name, "'"); bare != "" && strings.ContainsAny(bare[:1], "=+-@") {
		return "'" + name
	}
	return name
}
