package change

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cbtcdata/internal/text"
)

// entry is one thing that differs, in words.
type entry struct {
	title   text.Text
	details []text.Text
}

// part is a heading of the report and its entries.
type part struct {
	heading text.Text
	entries []entry
}

// Text is the report for a terminal: the input, then what follows from it. It leaves the findings and Verdict to the caller.
func (r *Report) Text(lang text.Lang) string {
	var out strings.Builder
	out.WriteString(indented(lang, 0, []entry{
		{title: text.Format("Old: %s", "旧版：%s", r.Old.text())},
		{title: text.Format("New: %s", "新版：%s", r.New.text())},
	}))
	for _, p := range r.parts() {
		if len(p.entries) > 0 {
			out.WriteString("\n" + p.heading.In(lang) + "\n" + indented(lang, 1, p.entries))
		}
	}
	return out.String()
}

func indented(lang text.Lang, depth int, entries []entry) string {
	var out strings.Builder
	margin := strings.Repeat("  ", depth)
	for _, e := range entries {
		out.WriteString(margin + text.Printable(e.title.In(lang)) + "\n")
		for _, detail := range e.details {
			out.WriteString(margin + "  " + text.Printable(detail.In(lang)) + "\n")
		}
	}
	return out.String()
}

func (r *Report) parts() []part {
	telegrams := func(kinds ...Kind) []entry {
		others := func(t Telegram) bool { return !slices.Contains(kinds, t.Kind) }
		return items(slices.DeleteFunc(slices.Clone(r.Telegrams), others), Telegram.entry)
	}
	return []part{
		{text.New("Input", "输入数据"), items(r.Input, Row.entry)},
		{text.New("Telegrams", "报文"), telegrams(Changed, Added, Removed)},
		{text.New("Telegrams in which only the counter changed", "仅计数器变化的报文"), telegrams(CounterOnly)},
		{text.New("Telegrams with a new name and the same bits", "名称变化而内容不变的报文"), telegrams(Renamed)},
		{text.New("LEU tables in which inputs or masks changed", "输入或掩码有变化的 LEU 报文表"), items(r.LEUTables, LEUTable.entry)},
		{text.New("Map records", "电子地图记录"), items(r.Map, Record.entry)},
		{text.New("Check words", "地图校验信息"), items(r.CheckWords, CheckWord.entry)},
		{text.New("Balises to reprogram", "须重新写入的应答器"), items(r.Balises, Balise.entry)},
		{text.New("LEUs to reprogram", "须重新写入的 LEU"), items(r.LEUs, func(name string) entry { return entry{title: text.Same(name)} })},
	}
}

// Verdict sums the report up in a sentence or two.
func (r *Report) Verdict() text.Text {
	switch {
	case r.Same() && len(r.LEUs) > 0:
		return text.New("The telegrams and the map are the same, but balises have moved between LEUs.", "报文和电子地图均相同，但有应答器改接了 LEU。")
	case r.Same() && len(r.Input) > 0:
		return text.New("The input differs, but the data is the same. Nothing needs reprogramming.", "输入有变化，但数据相同，无须重新写入。")
	case r.Same():
		return text.New("The data is the same.", "数据相同。")
	}
	verdict := text.Format("The data differs. Balises: %d, LEUs: %d, map records: %d, check words: %d.",
		"数据有变化：应答器 %d 个，LEU %d 个，电子地图记录 %d 条，地图校验信息 %d 个。", len(r.Balises), len(r.LEUs), len(r.Map), len(r.CheckWords))
	if longer := len(slices.DeleteFunc(slices.Clone(r.Telegrams), func(t Telegram) bool { return !t.Longer })); longer > 0 {
		verdict = verdict.Then(text.Format("Longer authorities: %d.", "其中 %d 条报文的授权变长。", longer))
	}
	if len(r.Input) == 0 && r.Old.LineName != "" && r.New.LineName != "" {
		verdict = verdict.Then(text.New("The input is the same, so the data was edited, or made by another version of cbtcdata.",
			"输入数据相同，因此数据文件曾被改动，或由其他版本的 cbtcdata 生成。"))
	}
	return verdict
}

func (v Versions) text() text.Text {
	const hashDigits = 12
	var facts []text.Text
	if v.MapVersion != "" {
		facts = append(facts, text.Format("map %s", "地图版本号 %s", v.MapVersion))
	}
	if v.LineName != "" {
		facts = append(facts, text.Format("edition %d", "地图版本信息 %d", v.Edition))
	}
	facts = append(facts, text.Format("data %.*s", "数据摘要 %.*s", hashDigits, v.DataHash))
	return text.Format("%s (%s)", "%s（%s）", v.Source, text.Join(facts))
}

// words joins the phrases that are not empty.
func words(phrases ...text.Text) text.Text {
	joined := text.JoinWith(slices.DeleteFunc(phrases, text.Text.IsZero), text.Same(" "))
	joined.Zh = tightBrackets.Replace(joined.Zh)
	return joined
}

// Full-width brackets carry their own space.
var tightBrackets = strings.NewReplacer(" （", "（", " 【", "【")

// Text reads "d_dis: 29.75 m → 28.75 m".
func (f Field) Text() text.Text {
	none := text.New("(none)", "（无）")
	return text.Format("%s: %s → %s", "%s：%s → %s", f.Label, cmp.Or(f.Old, none), cmp.Or(f.New, none))
}

// details gives a line to each field that changed, and one line to all those of something added or removed.
func details(kind Kind, fields []Field) []text.Text {
	if kind != Added && kind != Removed {
		return items(fields, Field.Text)
	}
	if len(fields) == 0 {
		return nil
	}
	values := items(fields, func(f Field) text.Text { return words(f.Label, cmp.Or(f.New, f.Old)) })
	return []text.Text{text.Clauses(values)}
}

func formerly(name text.Text) text.Text {
	if name.IsZero() {
		return name
	}
	return text.Format("(was %s)", "（原为 %s）", name)
}

func (row Row) entry() entry {
	where := text.Format("at %s", "位于 %s", row.Where.String())
	return entry{words(row.Kind.Text(), row.Table, text.Same(row.Name), formerly(text.Same(row.Was)), where), details(row.Kind, row.Fields)}
}

func (t Telegram) entry() entry {
	var was, longer text.Text
	if t.Kind != Added && t.Was != t.State {
		was = formerly(t.Was.Text())
	}
	if t.Longer {
		longer = text.New("[LONGER AUTHORITY]", "【授权变长】")
	}
	switch t.Kind {
	case Renamed:
		return entry{title: words(t.State.Text(), was)}
	case CounterOnly:
		return entry{title: text.Format("%s, %s", "%s，%s", words(t.State.Text(), was), t.Fields[0].Text())}
	}
	return entry{words(t.Kind.Text(), t.State.Text(), was, longer), details(t.Kind, t.Fields)}
}

func (r Record) entry() entry {
	var id text.Text
	if r.ID != "" {
		id = text.Format("(id %s)", "（编号 %s）", r.ID)
	}
	return entry{words(r.Kind.Text(), r.Table, text.Same(r.Name), id), details(r.Kind, r.Fields)}
}

func (w CheckWord) controller() string {
	return strings.ToUpper(string(w.Kind)) + " " + cmp.Or(w.Name, strconv.FormatUint(uint64(w.ID), 10))
}

func (w CheckWord) entry() entry {
	return entry{title: text.Same(fmt.Sprintf("%s: 0x%08X → 0x%08X", w.controller(), w.Old, w.New))}
}

// Action says what has to be written for the balise: its own memory, its LEU, or both.
func (b Balise) Action() text.Text {
	leu := text.New("its LEU", "其 LEU")
	if b.LEU != "" {
		leu = text.Format("its LEU (%s)", "其 LEU（%s）", b.LEU)
	}
	switch {
	case b.Kind == Removed && b.LEUTable:
		return text.Format("removed: take it off the track and out of %s", "已删除：拆除应答器，并删除%s中的报文", leu)
	case b.Kind == Removed:
		return text.New("removed: take it off the track", "已删除：拆除应答器")
	}
	action := text.New("its own memory", "应答器本体")
	if b.LEUTable && b.Memory {
		action = text.Format("%s and %s", "%s及%s", action, leu)
	} else if b.LEUTable {
		action = text.Format("only %s", "仅%s", leu)
	}
	if b.Kind == Added {
		return text.Format("added: %s", "新增：%s", action)
	}
	return action
}

func (b Balise) entry() entry {
	return entry{title: text.Format("%s: %s", "%s：%s", b.Name, b.Action())}
}
