package cli

import (
	"github.com/spf13/cobra"

	"cbtcdata/internal/hexlines"
	"cbtcdata/internal/input"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/text"
)

// maxHexLinesBytes is room for some 250,000 telegrams.
const maxHexLinesBytes = 64 << 20

func (a *app) shapeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "shape FILE|-",
		Short: a.tr("Code user bits as 1023-bit air-gap telegrams", "把用户报文编码为 1023 位空口报文"),
		Long: a.tr("Reads 208 hex digits a line, and prints 256 a line, in the same order.\nIf any line is bad, no telegram is printed.",
			"每行读入 208 个十六进制数字，按原顺序每行输出 256 个。\n只要有一行有误，就不输出任何报文。"),
		Example: "  cbtcdata shape user.txt > shaped.txt",
		Args:    arguments(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.convertLines(args[0], hexlines.Shape) },
	}
}

func (a *app) unshapeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "unshape FILE|-",
		Short: a.tr("Check air-gap telegrams and recover their user bits", "检查空口报文并还原为用户报文"),
		Long: a.tr("Reads 256 hex digits a line, tests every coding condition, and prints 208 a line,\nin the same order. If any line is bad, no telegram is printed.",
			"每行读入 256 个十六进制数字，检查全部编码条件，按原顺序每行输出 208 个。\n只要有一行有误，就不输出任何报文。"),
		Example: "  cbtcdata unshape shaped.txt > user.txt",
		Args:    arguments(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.convertLines(args[0], hexlines.Unshape) },
	}
}

func (a *app) convertLines(path string, direction hexlines.Direction) error {
	source, err := input.Open(a.source(path), maxHexLinesBytes)
	if err != nil {
		return err
	}
	defer source.Close()
	if path == "-" {
		path = "stdin"
	}
	a.step("Converting telegrams", "正在转换报文")
	batch, err := direction.Read(path, source)
	if err != nil {
		return err
	}
	result := outcome{findings: batch.Findings, isData: true}
	switch {
	case batch.CutShort:
		result.summary = []text.Text{text.New("Later lines were not read. Mend these first.", "其后的行未读取，请先改正以上错误。")}
	case batch.IsEmpty() && len(batch.Findings) == 0:
		result.summary = []text.Text{text.Format("%s holds no telegram.", "%s 中没有报文。", path)}
	}

	var telegrams []hexlines.Telegram
	if a.format == formatText {
		if isTerminal(a.stdout) {
			a.meter.Clear() // the telegrams themselves show the progress
		}
		err = batch.Write(a.stdout)
	} else {
		telegrams, err = batch.Telegrams()
	}
	if err != nil {
		return err
	}
	result.json = func(envelope printer.Envelope) printer.Object {
		return struct {
			printer.Envelope
			Telegrams []hexlines.Telegram `json:"telegrams"`
		}{envelope, telegrams}
	}
	return a.conclude(result)
}
