package build

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"cbtcdata/codec/telegram"
	"cbtcdata/compile"
	"cbtcdata/schema"
)

func telegramsCSV(telegrams []compile.Telegram) ([]byte, error) {
	return writeCSV("balise,kind,route,next_route,overlap,m_mcount,aspect,aspect_pre,d_dis,d_dis_overlap,switches", telegrams, appendTelegramRow)
}

// leuCSV has a row for each telegram that an LEU picks by its inputs.
func leuCSV(telegrams []compile.Telegram) ([]byte, error) {
	inputs := map[*schema.Balise]string{}
	return writeCSV("leu,port,balise,kind,route,next_route,overlap,inputs,mask", telegrams, func(row []string, t *compile.Telegram) []string {
		if t.Mask == "" {
			return row
		}
		if inputs[t.Balise] == "" {
			inputs[t.Balise] = joinInputs(t.Inputs)
		}
		var port string
		if t.Balise.Port != 0 {
			port = strconv.Itoa(t.Balise.Port)
		}
		return append(appendState(append(row, GuardCell(t.Balise.LEU), port), t), inputs[t.Balise], t.Mask)
	})
}

// writeCSV ends each row with the telegram's bits, and leaves out a telegram that has no row.
func writeCSV(headings string, telegrams []compile.Telegram, appendRow func([]string, *compile.Telegram) []string) ([]byte, error) {
	const bytesPerRow, byteOrderMark = 560, "\ufeff"
	table := append(make([]byte, 0, len(telegrams)*bytesPerRow), byteOrderMark+headings+",user,shaped\n"...)
	var row []string
	var cells bytes.Buffer
	writer := csv.NewWriter(&cells)
	for i := range telegrams {
		t := &telegrams[i]
		if row = appendRow(row[:0], t); len(row) == 0 {
			continue
		}
		cells.Reset()
		if err := writer.WriteAll([][]string{row}); err != nil {
			return nil, err
		}
		// Hex is most of the file, and needs no quotes.
		table = append(table, bytes.TrimSuffix(cells.Bytes(), []byte("\n"))...)
		table = t.User.AppendHex(append(table, ','))
		table = append(t.Shaped.AppendHex(append(table, ',')), '\n')
	}
	// Without the mark Excel reads Chinese names in the local code page.
	if bare := table[len(byteOrderMark):]; !slices.ContainsFunc(bare, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return bare, nil
	}
	return table, nil
}

func appendState(row []string, t *compile.Telegram) []string {
	route, nextRoute, overlap := t.Names()
	return append(row, GuardCell(t.Balise.Name), string(t.Kind), GuardCell(route), GuardCell(nextRoute), GuardCell(overlap))
}

func joinInputs(inputs []schema.Input) string {
	names := make([]string, len(inputs))
	for i, input := range inputs {
		names[i] = input.String()
	}
	return strings.Join(names, "; ")
}

func appendTelegramRow(row []string, t *compile.Telegram) []string {
	row = append(appendState(row, t), strconv.Itoa(int(t.Fields.MCount)))
	common := t.Fields.Common
	if common == nil {
		return append(row, "", "", "", "", "")
	}
	for _, value := range []int64{int64(common.Aspect), int64(common.AspectPre), int64(common.Distance), int64(common.OverlapDistance)} {
		row = append(row, strconv.FormatInt(value, 10))
	}
	switches := make([]string, len(common.Switches))
	for i, sw := range common.Switches {
		switches[i] = strconv.Itoa(int(sw.ID)) + "N"
		if sw.State == telegram.Reverse {
			switches[i] = strconv.Itoa(int(sw.ID)) + "R"
		}
	}
	return append(row, strings.Join(switches, " "))
}

// GuardCell puts an apostrophe before a name that a spreadsheet would run as a formula. The delivery reader takes it off.
func GuardCell(name string) string {
	if bare := strings.TrimLeft(name, "'"); bare != "" && strings.ContainsAny(bare[:1], "=+-@") {
		return "'" + name
	}
	return name
}
