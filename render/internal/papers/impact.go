package papers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cbtcdata/internal/change"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/pdf"
)

var (
	impactTitle   = text.New("Change-impact statement", "变更影响分析")
	changeHeading = text.New("Change", "变更")
	fieldsHeading = text.New("Before → after", "变更前 → 变更后")
	nothing       = text.New("None.", "无。")
)

// impact is always about the whole line: an area's papers must not hide that another needs reprogramming.
func (p *plan) impact() ([]byte, error) {
	report := p.Since
	var counters, others []change.Telegram
	for _, t := range report.Telegrams {
		if t.Kind == change.CounterOnly {
			counters = append(counters, t)
		} else {
			others = append(others, t)
		}
	}
	document := pdf.Document{
		Title: both(impactTitle) + " · " + p.Line.Name, Footer: p.versions(), Producer: p.producer(), Front: p.printImpactCover,
		Parts: numbered([]pdf.Part{
			{Title: "须重新写入的设备 What to reprogram", NewPage: true, Body: p.printReprogramming},
			{Title: "输入数据的变更 What changed in the line", Body: listing(report.Input, inputRow, objectHeading)},
			{Title: "报文的变更 Telegrams", Body: listing(others, telegramRow, text.New("Telegram", "报文"))},
			{Title: "仅计数器变化的报文 Telegrams whose counter alone changed", Body: listing(counters, telegramRow, text.New("Telegram", "报文"))},
			{Title: "电子地图记录 Map records", Body: listing(report.Map, recordRow, text.New("Record", "记录"))},
			{Title: "地图校验信息 Check words", Body: listing(report.CheckWords, checkWordRow, text.New("Controller", "控制设备"))},
			{Title: "版本管理 Version discipline", Body: func(f *pdf.Flow) {
				if printFindings(f, report.Findings); len(report.Findings) == 0 {
					say(f, text.New("No findings.", "未发现问题。"))
				}
			}},
		}),
	}
	return document.Render()
}

func (p *plan) printImpactCover(f *pdf.Flow) {
	report := p.Since
	printTitle(f, impactTitle, p.Line.Name)
	side := func(name text.Text, value func(change.Versions) string) pdf.Row {
		return row(label(name), cell(cmp.Or(value(report.Old), none), valueStyle), cell(cmp.Or(value(report.New), none), valueStyle))
	}
	halved := func(hash string) string { return strings.TrimSpace(hash[:len(hash)/2] + "\n" + hash[len(hash)/2:]) }
	f.Table(pdf.Table{Widths: []float64{44, 68, 68}, Head: head(text.New("Version", "版本"), text.New("Before", "变更前"), text.New("After", "变更后")), Rows: slices.Values([]pdf.Row{
		side(text.Same("M_EDITION"), func(v change.Versions) string { return fmt.Sprint(v.Edition) }),
		side(text.New("Map version", "电子地图版本"), func(v change.Versions) string { return v.MapVersion }),
		side(text.Same(manifest.Telegrams+" SHA-256"), func(v change.Versions) string { return halved(v.Telegrams) }),
		side(text.Same(manifest.Map+" SHA-256"), func(v change.Versions) string { return halved(v.Map) }),
	})})
	style := pdf.Strong
	if slices.ContainsFunc(report.Telegrams, func(t change.Telegram) bool { return t.Longer }) {
		style = pdf.Alert
	}
	f.Paragraphs(bilingual(report.Verdict(), style)...)
	if len(report.Findings) > 0 {
		f.Paragraphs(bilingual(text.New("There are findings on version numbers: see the last part.", "版本号存在问题，见最后一节。"), pdf.Alert)...)
	}
	retest := p.caseCounts()
	retest.label = text.New("Cases to retest", "须复测的用例")
	if p.Area != "" {
		retest.label = text.Format("Cases to retest in %s", "%s 须复测的用例", p.Area)
	}
	printFacts(f, append([]fact{retest, {dataHashLabel, p.Manifest.DataHash}}, dated(p.Date)...))
	printSignatures(f, signOffRoles...)
	printContents(f)
	f.Space(4)
	f.Paragraphs(pdf.Para{Text: stacked(notCertified), Style: pdf.Aside})
}

func (p *plan) printReprogramming(f *pdf.Flow) {
	if len(p.Since.Balises) == 0 {
		say(f, text.New("No balise's bits have changed.", "各应答器的报文均无变化。"))
	} else {
		job := func(needed bool, kind change.Kind) pdf.Cell {
			switch {
			case !needed:
				return cell("不变 unchanged", pdf.Aside)
			case kind == change.Removed:
				return pdf.Cell{Boxes: []string{"撤除 remove"}}
			}
			return pdf.Cell{Boxes: []string{"写入 program"}}
		}
		f.Table(pdf.Table{
			Widths: []float64{48, 28, 36, 32, 36},
			Head:   head(baliseHeading, changeHeading, text.New("Its own memory", "应答器自身存储"), text.Same("LEU"), text.New("Its telegrams in the LEU", "LEU 中的报文")),
			Rows: rowsOf(p.Since.Balises, func(b change.Balise) pdf.Row {
				return row(plain(b.Name), plain(both(b.Kind.Text())), job(b.Memory, b.Kind), plain(b.LEU), job(b.LEUTable, b.Kind))
			}),
		})
	}
	if len(p.Since.LEUs) > 0 {
		f.Paragraphs(pdf.Para{Text: labelled("LEUs to reprogram", "须重新写入的 LEU", listed(p.Since.LEUs)), Style: pdf.Body})
	}
	if len(p.Since.Map) > 0 {
		say(f, text.New("The map has changed: load the new one on every train.", "电子地图已变更，所有列车均须更新。"))
	}
}

// listing prints a table of things that changed, or says that there are none.
func listing[T any](items []T, rowOf func(T) pdf.Row, what text.Text) func(*pdf.Flow) {
	return func(f *pdf.Flow) {
		if len(items) == 0 {
			say(f, nothing)
			return
		}
		f.Table(pdf.Table{Widths: []float64{54, 24, 102}, Head: head(what, changeHeading, fieldsHeading), Rows: rowsOf(items, rowOf)})
	}
}

func changeRow(what string, kind change.Kind, was string, fields []change.Field) pdf.Row {
	var lines []string
	if was != "" {
		lines = append(lines, labelled("Formerly", "原名", was))
	}
	for _, field := range fields {
		values := cmp.Or(both(field.Old), none) + " → " + cmp.Or(both(field.New), none)
		if kind == change.Added || kind == change.Removed {
			values = both(cmp.Or(field.New, field.Old))
		}
		lines = append(lines, both(field.Label)+": "+values)
	}
	return row(plain(what), phrase(kind.Text()), expectedCell(lines))
}

func inputRow(r change.Row) pdf.Row {
	return changeRow(both(r.Table)+"\n"+r.Name, r.Kind, r.Was, r.Fields)
}

func telegramRow(t change.Telegram) pdf.Row {
	was := ""
	if t.Was != t.State && t.Was != (change.State{}) {
		was = t.Was.Text().Zh
	}
	name := strings.Replace(t.State.Text().En, t.State.Balise+" "+string(t.State.Kind), t.State.Balise+" "+both(t.State.Kind.Text())+"\n", 1)
	r := changeRow(name, t.Kind, was, t.Fields)
	if t.Longer {
		r.Cells[1].Paras = append(r.Cells[1].Paras, pdf.Para{Text: "授权变长\nlonger", Style: pdf.Alert})
	}
	return r
}

func recordRow(r change.Record) pdf.Row {
	return changeRow(both(r.Table)+"\n"+r.Name+" "+r.ID, r.Kind, "", r.Fields)
}

func checkWordRow(w change.CheckWord) pdf.Row {
	name := fmt.Sprintf("%s (%s %d)", w.Name, strings.ToUpper(string(w.Kind)), w.ID)
	return row(plain(name), phrase(change.Changed.Text()), cell(fmt.Sprintf("0x%08X → 0x%08X", w.Old, w.New), valueStyle))
}
