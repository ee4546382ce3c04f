package cbtcdata

import (
	"slices"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// summary is the last lines of a run: what was right, the verdict, and what it says nothing of.
func (v *verdict) summary() (lines []Text) {
	if counts := v.counts(); v.delivered.HasTelegramFile {
		lines = append(lines, text.Format("Telegrams right: %d of %d. States with no telegram: %d.",
			"%[2]d 条报文中有 %[1]d 条正确；%[3]d 种状态没有报文。", counts.Right, counts.Telegrams, counts.Missing))
	}
	if v.recordings != nil {
		lines = append(lines, v.recordings.Summary()...)
	}
	switch {
	case v.findings.HasErrors():
		lines = append(lines, text.New("The data does NOT agree with the line.", "交付的数据与线路数据不一致。"))
	case v.lineHasErrors:
		lines = append(lines, text.New("The line has errors, so the data is NOT accepted. Nothing is wrong in what could be judged.",
			"线路数据有错误，因此校验不通过。能够校验的部分未发现问题。"))
	case !v.delivered.HasTelegramFile && v.recordings == nil:
		lines = append(lines, text.New("The map agrees with the line. No telegrams were given.", "电子地图与线路数据一致。本次未提供报文。"))
	default:
		lines = append(lines, text.New("The data agrees with the line.", "交付的数据与线路数据一致。"))
	}
	for _, what := range v.notChecked() {
		lines = append(lines, finding.NotChecked(what))
	}
	return lines
}

// notChecked lists what a pass would not cover. Each is a phrase.
func (v *verdict) notChecked() (gaps []Text) {
	if v.compilerFault {
		gaps = append(gaps, text.New(
			"whether the build folder is stale, because of a fault in cbtcdata's compiler (please report it, with the line)",
			"输出目录是否过期（cbtcdata 的编译器存在缺陷，请连同线路文件一起反馈）"))
	}
	if v.delivered.HasTelegramFile {
		gaps = slices.Concat(gaps, v.telegramGaps(), v.leuGaps())
	} else {
		gaps = append(gaps, text.New("the telegrams, since none was given", "应答器报文（本次未提供）"))
	}
	if len(v.delivered.Maps) == 0 {
		gaps = append(gaps, text.New("the map, since none was given", "电子地图（本次未提供）"))
	} else if v.lineHasErrors {
		gaps = append(gaps, text.New("the map, since the line has errors", "电子地图（线路数据有错误）"))
	}
	if v.recordings != nil {
		gaps = append(gaps, v.recordings.NotChecked...)
	} else if len(v.delivered.Recordings) > 0 {
		gaps = append(gaps, text.New("the recordings, since the line has errors", "车地通信记录（线路数据有错误）"))
	}
	if passed := v.delivered.PassedOver; len(passed) > 0 {
		gaps = append(gaps, text.Format("files passed over (%d): %s", "已略过的 %d 个文件：%s", len(passed), text.Abridged(passed, namedInFull)))
	}
	return append(gaps, derivedGaps(v.line.Line)...)
}

// namedInFull is how many balises or files a phrase names before it counts the rest.
const namedInFull = 5

func someOf(balises []*schema.Balise) Text {
	names := make([]string, len(balises))
	for i, b := range balises {
		names[i] = b.Name
	}
	return text.Abridged(names, namedInFull)
}

func (v *verdict) labelled() (n int) {
	for i := range v.telegrams.Readings {
		if v.telegrams.Readings[i].Labelled {
			n++
		}
	}
	return n
}

func (v *verdict) telegramGaps() (gaps []Text) {
	if unjudged := v.telegrams.Unjudged; len(unjudged) > 0 {
		gaps = append(gaps, text.Format("the balises that the line's errors touch (%d): %s", "受线路错误影响的 %d 个应答器：%s", len(unjudged), someOf(unjudged)))
	}
	counts, labelled := v.counts(), v.labelled()
	if v.partial && counts.Missing > 0 {
		gaps = append(gaps, text.Format("the states with no telegram (%d)", "没有报文的 %d 种状态", counts.Missing))
	}
	if labelled < counts.Telegrams {
		gaps = append(gaps, text.Format(
			"labels of %d of %d telegrams, since nothing beside them names a balise; they could go into the wrong one",
			"%[2]d 条报文中 %[1]d 条的标签（文件中没有注明应答器名称，无法发现写错应答器）", counts.Telegrams-labelled, counts.Telegrams))
	}
	return gaps
}

func (v *verdict) leuGaps() (gaps []Text) {
	if none := v.telegrams.NoLEUTable; len(none) > 0 {
		gaps = append(gaps, text.Format("which telegram an LEU picks, for the balises with no masks (%d): %s",
			"LEU 选择哪条报文（%d 个应答器没有掩码：%s）", len(none), someOf(none)))
	}
	var unnamed []*schema.Balise
	for _, table := range v.telegrams.LEUTables {
		if !table.Named && !slices.Contains(unnamed, table.Balise) {
			unnamed = append(unnamed, table.Balise)
		}
	}
	if len(unnamed) > 0 {
		gaps = append(gaps, text.Format(
			"whether an LEU picks each telegram in its own state, for the balises whose inputs are not named in leu_inputs (%d): %s",
			"LEU 是否在对应的状态下选中各条报文（%d 个应答器的输入未在“LEU输入”表中注明：%s）", len(unnamed), someOf(unnamed)))
	}
	return gaps
}

// derivedGaps says where the line itself has no second witness.
func derivedGaps(line *schema.Line) (gaps []Text) {
	if slices.ContainsFunc(line.Routes, func(r *schema.Route) bool { return r.SwitchesDerived }) {
		gaps = append(gaps, text.New("switches against an interlocking table, where the import derived them", "导入时推导的道岔位置（未与联锁表核对）"))
	}
	if open := len(line.OpenAssumptions()); open > 0 {
		gaps = append(gaps, text.Format("the import's assumptions that are not confirmed (%d)", "尚未确认的 %d 项导入假定", open))
	}
	return gaps
}
