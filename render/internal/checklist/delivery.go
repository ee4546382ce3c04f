package checklist

import (
	"cmp"
	"slices"
	"strings"

	"cbtcdata/codec/airgap"
	"cbtcdata/compile"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render/internal/paper"
	"cbtcdata/render/internal/pdf"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// Delivery is a vendor's data, and the verifier's verdict on it.
type Delivery struct {
	Files      []paper.File
	Readings   []verify.Reading
	Maps       [][]byte
	Findings   finding.List
	NotChecked []text.Text
}

// Hash stands for the delivered files, whatever their names and order: the SHA-256 of their sorted hashes, each on a line.
func (d *Delivery) Hash() string {
	hashes := paper.Strings(d.Files, func(f paper.File) string { return f.SHA256 + "\n" })
	slices.Sort(hashes)
	return manifest.Hash([]byte(strings.Join(hashes, "")))
}

func (d *Delivery) telegrams() int {
	return paper.Count(d.Readings, func(r verify.Reading) bool { return !r.Missing })
}

// rightMap returns a delivered map, unless there is none or the verifier found fault with one.
func (d *Delivery) rightMap() []byte {
	if len(d.Maps) == 0 || slices.ContainsFunc(d.Findings.Errors(), func(f finding.Finding) bool { return f.Rule.Stage == rule.DeliveredMap }) {
		return nil
	}
	return d.Maps[0]
}

// adopt returns the line's telegrams with the vendor's bits in place of ours, and for each of the others, why not.
func (d *Delivery) adopt(ours []compile.Telegram) ([]compile.Telegram, map[schema.State]text.Text, error) {
	right, wrong := map[schema.State]*verify.Reading{}, map[schema.State]bool{}
	for i := range d.Readings {
		switch r := &d.Readings[i]; {
		case r.Missing:
		case !r.Right:
			wrong[r.State] = true
		case right[r.State] == nil || right[r.State].Delivered.Shaped == nil && r.Delivered.Shaped != nil:
			right[r.State] = r
		}
	}
	telegrams, remarks := slices.Clone(ours), map[schema.State]text.Text{}
	for i := range telegrams {
		t := &telegrams[i]
		switch r := right[t.State]; {
		case r == nil && wrong[t.State]:
			remarks[t.State] = text.New("The delivered telegram is WRONG; these values are cbtcdata's.", "交付的报文有误，此处为 cbtcdata 生成的值。")
		case r == nil:
			remarks[t.State] = text.New("Not delivered; these values are cbtcdata's.", "未交付该报文，此处为 cbtcdata 生成的值。")
		default:
			if err := takeBits(t, r); err != nil {
				return nil, nil, err
			}
			if wrong[t.State] {
				remarks[t.State] = text.New("The delivery also holds a WRONG telegram for this case.", "交付数据中还有一条对应本用例的错误报文。")
			}
		}
	}
	return telegrams, remarks, nil
}

func takeBits(t *compile.Telegram, r *verify.Reading) (err error) {
	switch {
	case r.Delivered.Shaped != nil:
		t.Shaped = *r.Delivered.Shaped
	case r.User != t.User:
		t.Shaped, err = airgap.Shape(r.User)
	}
	t.User, t.Fields = r.User, r.Decoded.Telegram
	return err
}

// Verdict is the verdict, and what stands under it.
func (d *Delivery) Verdict() []text.Text {
	stated := d.summary()
	return append([]text.Text{stated.Verdict()}, stated.Reasons()...)
}

func (d *Delivery) summary() *paper.Delivery {
	right := paper.Count(d.Readings, func(r verify.Reading) bool { return r.Right })
	return &paper.Delivery{
		Failed: d.Findings.HasErrors(), NotChecked: d.NotChecked, Files: slices.Clone(d.Files),
		Tally: text.Format("Files: %d. Telegrams right: %d of %d. States with no telegram: %d. Maps: %d. Errors: %d. Warnings: %d.",
			"文件 %[1]d 个；%[3]d 条报文中有 %[2]d 条正确，%[4]d 种状态没有报文；电子地图 %[5]d 份；错误 %[6]d 个，警告 %[7]d 个。",
			len(d.Files), right, d.telegrams(), len(d.Readings)-d.telegrams(), len(d.Maps), d.Findings.Count(rule.Error), d.Findings.Count(rule.Warning)),
	}
}

// statement is the delivery as the documents state it.
func (d *Delivery) statement(line *schema.Line) *paper.Delivery {
	stated := d.summary()
	sortNaturally(stated.Files, func(f paper.File) string { return f.Name })
	findings := slices.DeleteFunc(slices.Clone(d.Findings), func(f finding.Finding) bool { return f.Skipped })
	slices.SortStableFunc(findings, func(a, b finding.Finding) int { return cmp.Compare(gravity(&b), gravity(&a)) })
	for _, f := range findings {
		printed := paper.Printable(f)
		if f.Where.File != line.At("").File {
			printed.Where = strings.TrimSpace(printed.Where + "\n" + f.Where.String())
		}
		stated.Findings = append(stated.Findings, printed)
	}
	return stated
}

func gravity(f *finding.Finding) int {
	if f.Dangerous {
		return int(rule.Error) + 1
	}
	return int(f.Rule.Severity)
}

func (p *plan) printDelivery(f *pdf.Flow) {
	const most = 200 // findings
	d := p.delivered
	p.Language.PrintVerdict(f, d.Verdict(), !d.Failed, d.Reasons()...)
	p.Language.PrintFindings(f, d.Findings[:min(most, len(d.Findings))])
	if len(d.Findings) > most {
		p.Language.Say(f, text.Format("Further findings, which record.xlsx lists: %d.", "另有 %d 项，见 record.xlsx。", len(d.Findings)-most))
	}
	p.Language.PrintFiles(f, d.Files)
}
