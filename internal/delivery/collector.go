package delivery

import (
	"cbtcdata/codec/airgap"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// The hex digits of the two forms of a telegram.
const (
	userDigits   = 2 * len(airgap.User{})
	shapedDigits = 2 * len(airgap.Shaped{})
)

// maxErrors bounds the work and the report for a file that is all damage.
const maxErrors = 1000

// found is a telegram, and the lines or rows that it takes up.
type found struct {
	verify.Delivered
	first, last int
	part        string // see collector.part

	balise address // with kind, what its header says, once that has been asked
	kind   schema.TelegramKind

	record *record  // nil if nothing stands beside it
	above  []string // the words of a label or heading above it
}

// appendDigits takes a telegram in one form.
func (t *found) appendDigits(to []byte) []byte {
	if t.User != nil {
		return t.User.AppendHex(to)
	}
	return t.Shaped.AppendHex(to)
}

// tally counts things of one kind that were left unread, for one notice.
type tally struct {
	count int
	first finding.Place
}

func (t *tally) add(where finding.Place) {
	if t.count++; t.count == 1 {
		t.first = where
	}
}

// collector gathers what is found in one file.
type collector struct {
	file      string
	telegrams []found
	findings  finding.List
	errors    int

	// part is the sheet or the XML tag being read. What one part holds says nothing of another.
	part                 string
	odd                  []oddRun
	inXML                bool
	commented, otherData tally
	recordSheet          bool
	dotted               bool // it has .DATAL or .TGML records
	whole                wholeRuns
}

// results grows with every telegram and every error.
func (c *collector) results() int { return len(c.telegrams) + len(c.odd) + c.errors }

func (c *collector) sawTelegram() bool { return c.results() > 0 }

func (c *collector) gaveUp() bool { return c.errors > maxErrors }

func (c *collector) fail(r *rule.Rule, where finding.Place, message text.Text) {
	if c.gaveUp() {
		return
	}
	if c.errors++; c.gaveUp() {
		message = text.Format("More than %d telegrams cannot be read, so reading stops here.", "无法读取的报文超过 %d 条，读取到此为止。", maxErrors)
	}
	c.findings.Add(r, where, finding.Object{}, message)
}

// add takes hex digits of either whole length.
func (c *collector) add(digits []byte, where finding.Place, first, last int) {
	telegram := found{Delivered: verify.Delivered{Where: where}, first: first, last: last, part: c.part}
	c.whole.add(c.part, digits)
	var err error
	if len(digits) == userDigits {
		telegram.User = new(airgap.User)
		*telegram.User, err = airgap.ParseUserBytes(digits)
	} else {
		telegram.Shaped = new(airgap.Shaped)
		*telegram.Shaped, err = airgap.ParseShapedBytes(digits)
	}
	if err != nil {
		c.fail(rule.HexPadding, where, text.Format("This is not a telegram: %s.", "这不是有效的报文：%s。", err))
		return
	}
	c.telegrams = append(c.telegrams, telegram)
}

// delivered lists the telegrams, each with what the file says beside it.
func (c *collector) delivered() []verify.Delivered {
	telegrams := c.joinForms()
	setBeside(c.file, telegrams)
	all := make([]verify.Delivered, len(telegrams))
	for i := range telegrams {
		all[i] = telegrams[i].Delivered
	}
	return all
}

func (c *collector) result() (File, finding.List, error) {
	if !c.sawTelegram() {
		return File{}, nil, &refusal{c.noTelegram(), c.recordSheet}
	}
	holds := c.judgeOdd()
	if holds == startsAlone {
		return File{holds: holds}, c.findings, nil
	}
	c.notice(c.commented, text.Format("Comments that hold a telegram were not read: %d, from here on.",
		"自此处起有 %d 行注释含有报文，未予读取。", c.commented.count))
	c.notice(c.otherData, text.Format("Values were taken for state strings, checksums, keys, headers or other columns, and passed over: %d, from here on.",
		"自此处起有 %d 个值被视为状态串、校验值、密钥、文件头或其他列的内容，未予读取。", c.otherData.count))
	if c.recordSheet {
		c.findings.Add(rule.HexUnread, finding.Place{File: c.file}, finding.Object{}, text.New(
			"This is a record sheet, so only the telegrams read on site were taken, not the expected ones. Use report to judge the record itself.",
			"这是测试记录表，因此只采用了“读取报文”列，未读取预期报文。如需评定记录本身，请使用 report 命令。"))
	}
	mayBeKeys := !c.dotted && c.whole.unlike > 0 && c.whole.unlike == len(c.telegrams)+c.errors
	return File{Telegrams: c.delivered(), holds: holds, whole: c.whole, mayBeKeys: mayBeKeys}, c.findings, nil
}

func (c *collector) notice(t tally, message text.Text) {
	if t.count > 0 {
		c.findings.Add(rule.HexUnread, t.first, finding.Object{}, message)
	}
}

func (c *collector) noTelegram() error {
	switch {
	case c.recordSheet:
		return text.Errorf("%s is a record sheet with no telegram in its \"telegram read\" column; its expected values are not delivered data. Use report to judge a record sheet",
			"%s 是测试记录表，其“读取报文”列中没有报文；预期值不属于交付数据。评定测试记录请使用 report 命令", c.file)
	case c.commented.count > 0:
		return text.Errorf("%s has no telegram outside its comments", "%s 中除注释外没有任何报文", c.file)
	}
	return text.Errorf("%s has no telegram in it: a telegram is 208 hex digits of user bits, or 256 of shaped bits",
		"%s 中没有报文：一条报文应为 208 个十六进制数字（用户报文）或 256 个（空口报文）", c.file)
}
