package cli

import (
	"github.com/spf13/cobra"

	"cbtcdata"
	"cbtcdata/internal/printer"
)

func (a *app) verifyCommand() *cobra.Command {
	var partial bool
	var page string
	cmd := &cobra.Command{
		Use:   "verify LINE DATA...",
		Short: a.tr("Judge telegrams, maps and recordings against a line", "对照线路数据校验报文、电子地图和车地通信记录"),
		Long: a.tr("DATA is any mix of build folders, telegram files, map files, recordings and folders of them.\nThe last lines say what was not checked.",
			"DATA 可以是输出目录、报文文件、电子地图文件、车地通信记录或存放这些文件的目录，可以混合指定。\n最后几行列出未检查的内容。"),
		Example: "  cbtcdata verify line.xlsx out\n  cbtcdata verify line.xlsx readback.txt --partial --html review.html\n" +
			"  cbtcdata verify line.xlsx run.pcap emap.bin --html run.html",
		Args: arguments(2, 0),
		RunE: func(_ *cobra.Command, args []string) error { return a.verify(args[0], args[1:], partial, page) },
	}
	cmd.Flags().BoolVar(&partial, "partial", false, a.tr("accept missing telegrams", "允许缺少部分报文"))
	cmd.Flags().StringVar(&page, "html", "", a.tr("write the review page to `FILE`", "把审查页面写入 `FILE`"))
	return cmd
}

type verifyJSON struct {
	printer.Envelope
	Verified   *cbtcdata.Verified         `json:"verified,omitempty"`
	NotChecked []string                   `json:"not_checked,omitempty"`
	Recordings []cbtcdata.RecordingCounts `json:"recordings,omitempty"`
	Coverage   *cbtcdata.Coverage         `json:"coverage,omitempty"`
}

func (a *app) verify(linePath string, paths []string, partial bool, page string) error {
	result, err := cbtcdata.Verify(a.source(linePath), a.sources(paths), cbtcdata.VerifyOptions{
		Partial: partial, Page: page != "", Progress: a.progress,
	})
	if err != nil {
		return err
	}
	report := outcomeOf(result.Result)
	report.json = func(envelope printer.Envelope) printer.Object {
		object := verifyJSON{Envelope: envelope, Verified: result.Verified, Recordings: result.Recordings, Coverage: result.Coverage}
		for _, what := range result.NotChecked {
			object.NotChecked = append(object.NotChecked, a.say(what))
		}
		return object
	}
	if err := report.write(page, result.Page, result.Paths); err != nil {
		return err
	}
	return a.conclude(report)
}
