package cli

import (
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"cbtcdata/internal/manifest"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/text"
)

// app is one run of the program: its streams, and the flags that every command has.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	follower       *follower
	meter          *printer.Meter

	printer.Printer
	format    string
	langGiven bool // --lang was on the command line
	command   string
}

// The values of --format.
const (
	formatText  = "text"
	formatJSON  = "json"
	formatJUnit = "junit"
)

// newApp reads --lang and --format ahead of cobra, since help and the errors of a wrong call depend on them.
func newApp(args []string, stdin io.Reader, stdout, stderr io.Writer) *app {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, format: formatText}
	early := pflag.NewFlagSet("", pflag.ContinueOnError)
	early.ParseErrorsAllowlist.UnknownFlags = true
	early.SetOutput(io.Discard)
	early.BoolP("help", "h", false, "")
	lang, format := early.String("lang", "", ""), early.String("format", "", "")
	_ = early.Parse(args) // cobra parses them again, and reports what is wrong

	a.Lang, a.langGiven = localeLang(), *lang != ""
	switch *lang {
	case "zh":
		a.Lang = text.Zh
	case "en":
		a.Lang = text.En
	}
	if *format == formatJSON || *format == formatJUnit {
		a.format = *format
	}
	return a
}

// say picks the wording for the user's language.
func (a *app) say(message text.Text) string { return message.In(a.Lang) }

// tr is say for a fixed pair of wordings.
func (a *app) tr(en, zh string) string { return a.say(text.New(en, zh)) }

// step names the work under way, for a terminal to show if it takes long.
func (a *app) step(en, zh string) { a.progress(text.New(en, zh)) }

func (a *app) progress(step text.Text) { a.meter.Step(a.say(step)) }

func (a *app) rootCommand() *cobra.Command {
	cobra.MousetrapHelpText, cobra.MousetrapDisplayDuration = doubleClickHelp, 0
	root := &cobra.Command{
		Use:   "cbtcdata",
		Short: a.tr("Compile and verify the balise telegrams and onboard map of a CBTC line", "编译并校验 CBTC 线路的应答器报文和车载电子地图"),
		Long: a.tr("cbtcdata compiles a CBTC line's tables into balise telegrams and an onboard map,\nverifies them, and prints the acceptance checklists.\n\n"+
			"Exit status: 0 fine; 1 the data has errors; 2 a wrong call or an unreadable file.",
			"cbtcdata 把 CBTC 线路的工程数据表编译为应答器报文和车载电子地图，\n对结果进行校验，并生成验收检查表。\n\n退出状态：0 正常；1 数据有错误；2 命令有误或文件无法读取。"),
		Example:       "  cbtcdata init line.xlsx\n  cbtcdata build line.xlsx -o out",
		Version:       manifest.ToolVersion,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetVersionTemplate("cbtcdata {{.Version}}\n")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error { return wrongCall(cmd, text.Same(err.Error())) })
	a.addCommonFlags(root)
	cobra.EnableCommandSorting = false
	root.AddCommand(
		a.initCommand(), a.checkCommand(), a.buildCommand(), a.compileCommand(), a.renderCommand(),
		a.verifyCommand(), a.decodeCommand(), a.diffCommand(), a.reportCommand(),
		a.routesCommand(), a.importCommand(), a.convertCommand(), a.shapeCommand(), a.unshapeCommand(), a.explainCommand(),
	)
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	a.describeBuiltIns(root)
	return root
}

func (a *app) addCommonFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.BoolVar(&a.Strict, "strict", false, a.tr("fail on warnings too", "有警告时也判为失败"))
	flags.BoolP("help", "h", false, a.tr("show this help", "显示帮助"))
	choices := map[string][]string{"lang": {"zh", "en"}, "format": {formatText, formatJSON, formatJUnit}}
	flags.String("lang", "", a.tr("language of messages: zh or en (default from the locale)", "提示信息的语言：zh 或 en（默认随系统）"))
	flags.String("format", formatText, a.tr("form of the results: text, json or junit", "结果的格式：text、json 或 junit"))
	for name, values := range choices {
		_ = root.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	}
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		a.command = cmd.CommandPath()
		for _, name := range []string{"lang", "format"} {
			if flag := flags.Lookup(name); flag.Changed && !slices.Contains(choices[name], flag.Value.String()) {
				return wrongCall(cmd, text.Format("--%s takes one of: %s", "--%s 只能取以下之一：%s", name, text.Names(choices[name])))
			}
		}
		return nil
	}
}

func (a *app) describeBuiltIns(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Short, cmd.Example = a.tr("Show a command's help", "显示命令的帮助"), "  cbtcdata help build"
		case "completion":
			cmd.Short = a.tr("Print a shell completion script", "输出命令行补全脚本")
			cmd.Example = "  source <(cbtcdata completion bash)\n  cbtcdata completion powershell | Out-String | Invoke-Expression"
		}
	}
	if a.Lang == text.Zh {
		root.SetUsageTemplate(strings.NewReplacer(
			"Usage:", "用法：", "Examples:", "示例：", "Available Commands:", "命令：", "Global Flags:", "通用选项：", "Flags:", "选项：",
			`Use "{{.CommandPath}} [command] --help" for more information about a command.`, `用“{{.CommandPath}} 命令 --help”查看各命令的说明。`,
		).Replace(root.UsageTemplate()))
	}
}

const doubleClickHelp = `cbtcdata 是命令行程序。请在资源管理器的地址栏输入 cmd 并回车，然后运行：
cbtcdata is a command-line program. Type cmd into the address bar of Explorer, then run:

  cbtcdata init line.xlsx
  cbtcdata build line.xlsx -o out

也可以把线路文件拖到本程序上。Or drop a line file on this program.

按回车键关闭。
`

func wrongCall(cmd *cobra.Command, why text.Text) error {
	return text.Errorf("%s\nUsage: %s\nSee %s --help.", "%s\n用法：%s\n详见 %s --help。", why, cmd.UseLine(), cmd.CommandPath())
}

// arguments accepts from least to most arguments; a most of 0 or less is no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return wrongCall(cmd, text.New("An argument is missing.", "缺少参数。"))
		case most > 0 && len(args) > most:
			return wrongCall(cmd, text.Format("%q is one argument too many.", "多余的参数 %q。", args[most]))
		}
		return nil
	}
}

// oneUnlessListed accepts one argument, and further ones that carry on the list of a flag.
func oneUnlessListed(list *[]string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(*list) > 0 {
			return arguments(1, 0)(cmd, args)
		}
		return arguments(1, 1)(cmd, args)
	}
}

// outputFlag adds a required -o.
func outputFlag(cmd *cobra.Command, target *string, usage string) {
	cmd.Flags().StringVarP(target, "output", "o", "", usage)
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		if *target == "" {
			return wrongCall(cmd, text.New("-o is missing.", "缺少 -o 选项。"))
		}
		return nil
	}
}
