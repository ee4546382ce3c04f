package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"cbtcdata/internal/manifest"
	"cbtcdata/internal/text"
)

const dropCommandName = "drop"

// isDropped reports whether the arguments are those of a line file that was dropped on the program.
// No command's name has an extension, so no script's call is taken for that.
func isDropped(args []string) bool {
	if len(args) == 0 || !slices.Contains([]string{".json", ".xlsx", ".xlsm", ".xls", ".et"}, strings.ToLower(filepath.Ext(args[0]))) {
		return false
	}
	info, err := os.Stat(args[0])
	return err == nil && !info.IsDir()
}

func (a *app) dropCommand() *cobra.Command {
	cobra.MousetrapHelpText = ""
	return &cobra.Command{
		Use: dropCommandName + " LINE", Hidden: true, Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error { return a.drop(args[0]) },
	}
}

// drop builds a line into a folder beside it, and opens its page or its findings.
func (a *app) drop(path string) error {
	j := &job{dir: strings.TrimSuffix(path, filepath.Ext(path)) + "-build"}
	j.FindingsPage = true
	opened := false
	run := func() error {
		err := a.runJob(j, path)
		if !opened && (err == nil || errors.Is(err, errFailed)) {
			page := filepath.Join(j.dir, manifest.Review)
			if err != nil {
				page = filepath.Join(j.dir, manifest.Findings)
			}
			a.open(page)
			opened = true
		}
		return err
	}
	// The window that Explorer opens would close on the messages. While it is open, the page may as well follow.
	if mousetrap.StartedByExplorer() {
		return a.watch([]string{path}, filepath.Join(j.dir, manifest.Review), run)
	}
	return run()
}

func (a *app) open(page string) {
	whole, err := filepath.Abs(page)
	if err == nil {
		err = openInBrowser(whole)
	}
	if err != nil {
		fmt.Fprintln(a.stderr, a.say(text.Format("Open %s in a browser.", "请用浏览器打开 %s。", page)))
	}
}
