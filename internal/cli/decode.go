package cli

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata"
	"cbtcdata/codec/airgap"
	"cbtcdata/internal/describe"
	"cbtcdata/internal/input"
	"cbtcdata/internal/printer"
)

// decodeJSON is what decode prints for scripts.
type decodeJSON struct {
	printer.Envelope
	*describe.Decoded
}

func (a *app) decodeCommand() *cobra.Command {
	var linePath string
	cmd := &cobra.Command{
		Use:   "decode FILE...|HEX|-",
		Short: a.tr("Show telegrams, a map or a recording, field by field", "逐字段显示报文、电子地图或车地通信记录"),
		Example: "  cbtcdata decode out/telegrams.csv --line line.xlsx\n  cbtcdata decode out/emap.bin vendor-folder\n  cbtcdata decode 90007F80E0008B10183280…\n" +
			"  cbtcdata decode run.pcap --line line.xlsx --type authority --from 08:01:30",
		Args: arguments(1, 0),
	}
	cmd.Flags().StringVar(&linePath, "line", "", a.tr("a line, for the names that go with the ids", "线路数据文件，用于显示各编号对应的名称"))
	filter := a.filterFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return a.decodeAny(a.filesOrHex(args), linePath, *filter) }
	return cmd
}

// filesOrHex takes the arguments for hex when they are no file's name, and could not well be one.
func (a *app) filesOrHex(args []string) []cbtcdata.Source {
	const shortestHex = 24
	written := strings.Join(args, " ")
	if written == "-" {
		return []cbtcdata.Source{input.Stream("stdin", a.stdin)}
	}
	if _, missing := os.Stat(args[0]); missing == nil || args[0] == "-" || len(written) < shortestHex || strings.ContainsAny(written, `./\`) {
		return a.sources(args)
	}
	// Whole telegrams each get a line: side by side, they would be two forms of one.
	var data []byte
	for _, arg := range args {
		separator := " "
		if len(arg) >= 2*len(airgap.User{}) {
			separator = "\n"
		}
		data = append(data, arg+separator...)
	}
	return []cbtcdata.Source{cbtcdata.Bytes("argument", data)}
}

func (a *app) decode(sources []cbtcdata.Source, linePath string) error {
	a.step("Decoding", "正在解码")
	line, lineErrors, err := describe.LineForNames(a.source(linePath))
	if err != nil {
		return err
	}
	decoded, err := describe.Decode(sources, line, a.Lang, a.format == formatText)
	if err != nil {
		return err
	}
	result := outcome{findings: append(lineErrors, decoded.Findings...), body: decoded.Text}
	result.json = func(envelope printer.Envelope) printer.Object { return decodeJSON{envelope, decoded} }
	return a.concludeDecoding(result)
}

// concludeDecoding sets the findings apart from the tables above them, and gives JUnit a pass to count.
func (a *app) concludeDecoding(result outcome) error {
	if result.body != "" && len(result.findings) > 0 {
		result.body += "\n"
	}
	if !result.findings.HasErrors() {
		result.cases = []printer.Case{{Class: "decode", Name: "well-formed"}}
	}
	return a.conclude(result)
}
