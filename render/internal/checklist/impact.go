package checklist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cbtcdata/internal/change"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/render/internal/record"
)

var (
	impactTitle   = text.New("Change-impact statement", "变更影响分析")
	changeHeading = text.New("Change", "变更")
	fieldsHeading = text.New("Before → after", "变更前 → 变更后")
)

// impact is always about the whole line: an area's papers must not hide that another needs reprogramming.
func (p *plan) impact() ([]byte, error) {
	report, w := p.Since, p.words
	var counters, others []change.Telegram
	for _, t := range report.Telegrams {
		if t.Kind == change.CounterOnly {
			counters = append(counters, t)
		} else {
			others = append(others, t)
		}
	}
	telegram := text.New("Telegram", "报文")
	document := p.document(impactTitle)
	document.Front = p.printImpactCover
	document.Parts = paper.Numbered([]pdf.Part{
		{Title: w.Title("What to reprogram", "须重新写入的设备"), NewPage: true, Body: p.printReprogramming},
		{Title: w.Title("What changed in the line", "输入数据的变更"), Body: listing(w, report.Input, w.inputRow, record.ObjectHeading)},
		{Title: w.Title("Telegrams", "报文的变更"), Body: listing(w, others, w.telegramRow, telegram)},
		{Title: w.Title("Telegrams whose counter alone changed", "仅计数器变化的报文"), Body: listing(w, counters, w.telegramRow, telegram)},
		{Title: w.Title("LEU inputs and masks", "LEU 输入和掩码"), Body: listing(w, report.LEUTables, w.leuTableRow, record.BaliseHeading)},
		{Title: w.Title("Map records", "电子地图记录"), Body: listing(w, report.Map, w.recordRow, text.New("Record", "记录"))},
		{Title: w.Title("Check words", "地图校验信息"), Body: listing(w, report.CheckWords, w.checkWordRow, text.New("Controller", "控制设备"))},
		{Title: w.Title("Version discipline", "版本管理"), Body: func(f *pdf.Flow) {
			var findings []paper.Finding
			for _, found := range report.Findings {
				findings = append(findings, paper.Printable(found))
			}
			if w.PrintFindings(f, findings); len(findings) == 0 {
				w.Say(f, text.New("No findings.", "未发现问题。"))
			}
		}},
	})
	return document.Render()
}

func (p *plan) printImpactCover(f *pdf.Flow) {
	report, l := p.Since, p.Language
	l.PrintTitle(f, impactTitle, p.Line.Name)
	side := func(name text.Text, value func(change.Versions) string) pdf.Row {
		none := l.Inline(paper.None)
		return paper.Row(l.Label(name), paper.Plain(cmp.Or(value(report.Old), none)), paper.Plain(cmp.Or(value(report.New), none)))
	}
	halved := func(hash string) string { return strings.TrimSpace(hash[:len(hash)/2] + "\n" + hash[len(hash)/2:]) }
	f.Table(pdf.Table{
		Widths: []float64{44, 68, 68}, Head: l.Head(text.New("Version", "版本"), text.New("Before", "变更前"), text.New("After", "变更后")),
		Rows: slices.Values([]pdf.Row{
			side(text.Same("M_EDITION"), func(v change.Versions) string { return fmt.Sprint(v.Edition) }),
			side(text.New("Map version", "电子地图版本"), func(v change.Versions) string { return v.MapVersion }),
			side(text.Same(manifest.Telegrams+" SHA-256"), func(v change.Versions) string { return halved(v.Telegrams) }),
			side(text.Same(manifest.Map+" SHA-256"), func(v change.Versions) string { return halved(v.Map) }),
		}),
	})
	style := pdf.Strong
	if slices.ContainsFunc(report.Telegrams, func(t change.Telegram) bool { return t.Longer }) {
		style = pdf.Alert
	}
	f.Paragraphs(l.Paras(report.Verdict(), style)...)
	if len(report.Findings) > 0 {
		f.Paragraphs(l.Paras(text.New("There are findings on version numbers: see the last part.", "版本号存在问题，见最后一节。"), pdf.Alert)...)
	}
	if p.Delivery != nil {
		l.Say(f, text.New("This compares the data that cbtcdata makes from the two lines, not two deliveries.",
			"本文比较的是 cbtcdata 根据前后两版线路数据生成的数据，而不是两次交付的数据。"))
	}
	retest := p.caseCounts()
	retest.Label = text.New("Cases to retest", "须复测的用例")
	if p.Area != "" {
		retest.Label = text.Format("Cases to retest in %s", "%s 须复测的用例", p.Area)
	}
	l.PrintFacts(f, append([]paper.Fact{retest, {Label: record.DataHashLabel, Value: text.Same(p.dataHash)}}, paper.Dated(p.Date)...))
	l.PrintSignatures(f, paper.SignOffRoles...)
	l.PrintContents(f)
	f.Space(4)
	l.PrintNotice(f)
}

func (p *plan) printReprogramming(f *pdf.Flow) {
	w := p.words
	job := func(needed bool, kind change.Kind) pdf.Cell {
		switch {
		case !needed:
			return paper.Cell(w.Title("unchanged", "不变"), pdf.Aside)
		case kind == change.Removed:
			return pdf.Cell{Boxes: []string{w.Title("remove", "撤除")}}
		}
		return pdf.Cell{Boxes: []string{w.Title("program", "写入")}}
	}
	if len(p.Since.Balises) == 0 {
		w.Say(f, text.New("No balise's bits have changed.", "各应答器的报文均无变化。"))
	} else {
		f.Table(pdf.Table{
			Widths: []float64{48, 28, 36, 32, 36},
			Head: w.Head(record.BaliseHeading, changeHeading, text.New("Its own memory", "应答器自身存储"), text.Same("LEU"),
				text.New("Its telegrams in the LEU", "LEU 中的报文")),
			Rows: paper.RowsOf(p.Since.Balises, func(b change.Balise) pdf.Row {
				return paper.Row(paper.Plain(b.Name), paper.Plain(w.Inline(b.Kind.Text())), job(b.Memory, b.Kind), paper.Plain(b.LEU), job(b.LEUTable, b.Kind))
			}),
		})
	}
	if len(p.Since.LEUs) > 0 {
		f.Paragraphs(pdf.Para{Text: w.Labelled("LEUs to reprogram", "须重新写入的 LEU", w.listed(p.Since.LEUs)), Style: pdf.Body})
	}
	if len(p.Since.Map) > 0 {
		w.Say(f, text.New("The map has changed: load the new one on every train.", "电子地图已变更，所有列车均须更新。"))
	}
}

// listing prints a table of things that changed, or says that there are none.
func listing[T any](w wording, items []T, rowOf func(T) pdf.Row, what text.Text) func(*pdf.Flow) {
	return func(f *pdf.Flow) {
		if len(items) == 0 {
			w.Say(f, paper.Nothing)
			return
		}
		f.Table(pdf.Table{Widths: []float64{54, 24, 102}, Head: w.Head(what, changeHeading, fieldsHeading), Rows: paper.RowsOf(items, rowOf)})
	}
}

func (w wording) changeRow(what string, kind change.Kind, was string, fields []change.Field) pdf.Row {
	var lines []string
	if was != "" {
		lines = append(lines, w.Labelled("Formerly", "原名", was))
	}
	for _, field := range fields {
		values := w.Inline(cmp.Or(field.Old, paper.None)) + " → " + w.Inline(cmp.Or(field.New, paper.None))
		if kind == change.Added || kind == change.Removed {
			values = w.Inline(cmp.Or(field.New, field.Old))
		}
		lines = append(lines, w.Inline(field.Label)+": "+values)
	}
	return paper.Row(paper.Plain(what), w.Phrase(kind.Text()), paper.Cell(strings.Join(lines, "\n"), paper.Value))
}

func (w wording) inputRow(r change.Row) pdf.Row {
	return w.changeRow(w.Inline(r.Table)+"\n"+r.Name, r.Kind, r.Was, r.Fields)
}

func (w wording) telegramRow(t change.Telegram) pdf.Row {
	was := ""
	if t.Was != t.State && t.Was != (change.State{}) {
		was = w.Merged(t.Was.Text())
	}
	r := w.changeRow(w.Merged(t.State.Text()), t.Kind, was, t.Fields)
	if t.Longer {
		r.Cells[1].Paras = append(r.Cells[1].Paras, pdf.Para{Text: w.Stacked(text.New("longer", "授权变长")), Style: pdf.Alert})
	}
	return r
}

func (w wording) leuTableRow(t change.LEUTable) pdf.Row {
	return w.changeRow(t.Balise+"\n"+t.LEU, change.Changed, "", t.Fields)
}

func (w wording) recordRow(r change.Record) pdf.Row {
	return w.changeRow(w.Inline(r.Table)+"\n"+r.Name+" "+r.ID, r.Kind, "", r.Fields)
}

func (w wording) checkWordRow(word change.CheckWord) pdf.Row {
	name := fmt.Sprintf("%s (%s %d)", word.Name, strings.ToUpper(string(word.Kind)), word.ID)
	return paper.Row(paper.Plain(name), w.Phrase(change.Changed.Text()), paper.Cell(fmt.Sprintf("0x%08X → 0x%08X", word.Old, word.New), paper.Value))
}
