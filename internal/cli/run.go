// Package cli is the command line: flags, files, printing and exit statuses. It holds no railway logic.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"golang.org/x/term"

	"cbtcdata/internal/finding"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

// The exit statuses.
const (
	exitFine   = 0
	exitFailed = 1 // the data has errors or differences
	exitUnable = 2 // a wrong call, or a file that cannot be used
)

// errFailed ends a command that has already printed why it failed.
var errFailed = errors.New("the data has errors")

// Run runs one command, and returns its exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) (status int) {
	a := newApp(args, stdin, stdout, stderr)
	if isTerminal(stderr) {
		a.meter = printer.StartMeter(stderr)
	}
	defer a.meter.Stop()
	defer func() {
		if fault := recover(); fault != nil {
			a.unable(text.Errorf("internal fault; please report it, with the input: %v\n%s", "内部错误，请连同输入文件一起反馈：%v\n%s", fault, debug.Stack()))
			status = exitUnable
		}
	}()

	root := a.rootCommand()
	if isDropped(args) {
		root.AddCommand(a.dropCommand())
		args = append([]string{dropCommandName}, args...)
	}
	root.SetArgs(args)
	switch err := root.Execute(); {
	case err == nil:
		return exitFine
	case errors.Is(err, errFailed):
		return exitFailed
	default:
		a.unable(err)
		return exitUnable
	}
}

func isTerminal(stream io.Writer) bool {
	file, isFile := stream.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// unable says why nothing was judged. A script that asked for JSON or JUnit still gets it.
func (a *app) unable(err error) {
	a.meter.Clear()
	fmt.Fprintln(a.stderr, "cbtcdata:", a.say(text.Of(err)))
	if a.format != formatText {
		_ = a.conclude(outcome{findings: finding.List{{Rule: rule.Unreadable, Message: text.Of(err)}}}) // the status is already decided
	}
}
