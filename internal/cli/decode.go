package cli

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata/codec/airgap"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/describe"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

// decodeJSON is what decode prints for scripts.
type decodeJSON struct {
	printer.Envelope
	Telegrams []describe.Telegram `json:"telegrams"`
	Map       *describe.Map       `json:"map,omitempty"`
}

func (a *app) decodeCommand() *cobra.Command {
	var linePath string
	cmd := &cobra.Command{
		Use:     "decode FILE|HEX|-",
		Short:   a.tr("Show telegrams or a map, field by field", "逐字段显示报文或电子地图"),
		Example: "  cbtcdata decode out/telegrams.csv --line line.xlsx\n  cbtcdata decode out/emap.bin\n  cbtcdata decode 90007F80E0008B10183280…",
		Args:    arguments(1, 0),
	}
	cmd.Flags().StringVar(&linePath, "line", "", a.tr("a line, for the names of balises, switches and states", "线路数据文件，用于显示应答器、道岔和状态的名称"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name, data, err := a.fileOrHex(cmd, args)
		if err != nil {
			return err
		}
		file, findings, err := delivery.Read(name, data)
		if err != nil {
			return err
		}
		line, lineErrors, err := a.lineForNames(linePath)
		if err != nil {
			return err
		}
		a.step("Decoding", "正在解码")
		findings = append(findings, lineErrors...)
		if file.Map != nil {
			return a.decodeMap(name, file.Map, line, findings)
		}
		return a.decodeTelegrams(file.Telegrams, line, findings)
	}
	return cmd
}

// fileOrHex takes the arguments for hex when they are no file's name, and could not well be one.
func (a *app) fileOrHex(cmd *cobra.Command, args []string) (name string, data []byte, err error) {
	const shortestHex = 24
	written := strings.Join(args, " ")
	_, missing := os.Stat(args[0])
	if missing == nil || args[0] == "-" || len(written) < shortestHex || strings.ContainsAny(written, `./\`) {
		if err := arguments(1, 1)(cmd, args); err != nil {
			return "", nil, err
		}
		data, err = a.readFile(args[0])
		if args[0] == "-" {
			return "stdin", data, err
		}
		return args[0], data, err
	}
	// Whole telegrams each get a line: side by side, they would be two forms of one.
	for _, arg := range args {
		separator := " "
		if len(arg) >= 2*len(airgap.User{}) {
			separator = "\n"
		}
		data = append(data, arg+separator...)
	}
	return "argument", data, nil
}

// lineForNames returns no line when there is no path, or when the line has errors.
func (a *app) lineForNames(path string) (*schema.Line, finding.List, error) {
	if path == "" {
		return nil, nil, nil
	}
	line, findings, err := a.checkLine(path)
	if err != nil || findings.HasErrors() {
		return nil, findings, err
	}
	return line, nil, nil
}

func (a *app) decodeTelegrams(delivered []verify.Delivered, line *schema.Line, findings finding.List) error {
	telegrams, form := describe.Telegrams(delivered, line, a.Lang)
	result := outcome{
		findings: append(findings, form...),
		json:     func(e printer.Envelope) printer.Object { return decodeJSON{Envelope: e, Telegrams: telegrams} },
	}
	if a.format == formatText {
		result.body = describe.TelegramsText(telegrams, a.Lang)
	}
	return a.concludeDecoding(result)
}

func (a *app) decodeMap(name string, data []byte, line *schema.Line, findings finding.List) error {
	file, form, err := verify.MapForm(name, data)
	if err != nil {
		return text.Errorf("%s: %s", "%s：%s", name, err)
	}
	result := outcome{
		findings: append(findings, form...),
		json: func(e printer.Envelope) printer.Object {
			return decodeJSON{Envelope: e, Telegrams: []describe.Telegram{}, Map: describe.MapOf(file)}
		},
	}
	if a.format == formatText {
		if result.body, err = describe.MapText(file, line, a.Lang); err != nil {
			return err
		}
	}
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
