package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"cbtcdata/internal/input"
	"cbtcdata/internal/output"
	"cbtcdata/internal/text"
	"cbtcdata/internal/watch"
)

// follower keeps an open page in step with the runs of --watch. It is nil without that flag, or without a page.
type follower struct {
	newsPath string
	news     watch.News
}

func (a *app) watchFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("watch", false, a.tr("run again each time the line is saved; an open page follows", "每次保存线路文件后自动重新运行，已打开的页面随之更新"))
}

// following returns the page to write at path.
func (f *follower) following(page []byte, path string) []byte {
	if f != nil && page != nil {
		page, f.news = watch.Following(page, path, f.newsPath)
	}
	return page
}

// watch runs a command at each save of its inputs, until it is interrupted. page is the file that it writes, if any.
func (a *app) watch(inputs []string, page string, run func() error) error {
	inputs = slices.DeleteFunc(inputs, func(path string) bool { return path == "" })
	for _, path := range inputs {
		if path == "-" {
			return text.Errorf("--watch needs a file, not standard input.", "--watch 只能用于文件，不能用于标准输入。")
		}
		file, err := input.Open(a.source(path), input.MaxFileBytes)
		if err != nil {
			return err
		}
		file.Close()
	}
	if page != "" {
		a.follower = &follower{newsPath: watch.NewsPath(page)}
		defer os.Remove(a.follower.newsPath)
	}
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	watch.Files(interrupted, inputs, func(last bool) bool {
		before := a.follower.latest()
		err := run()
		if errors.Is(err, errFailed) {
			err = nil
		}
		if err != nil && !last {
			a.follower.announce(before, "")
			return false
		}
		a.concludeWatched(before, err, filepath.Base(inputs[0]))
		return true
	})
	return nil
}

func (a *app) concludeWatched(before watch.News, err error, name string) {
	if err == nil {
		a.follower.announce(a.follower.latest(), "")
	} else {
		a.unable(err)
		a.follower.announce(before, a.say(text.Format("This page is out of date. %s", "本页面已过期。%s", err)))
	}
	fmt.Fprintln(a.stderr, a.say(text.Format("[%s] Waiting for %s to be saved. Ctrl+C stops.", "[%s] 正在等待 %s 再次保存。按 Ctrl+C 结束。",
		time.Now().Format(time.TimeOnly), name)))
}

func (f *follower) latest() watch.News {
	if f == nil {
		return watch.News{}
	}
	return f.news
}

// announce tells open pages of the latest one. If that fails they only stay as they are, and the run has said the rest.
func (f *follower) announce(news watch.News, problem string) {
	if f != nil {
		f.news, news.Problem = news, problem
		_ = output.WriteFile(f.newsPath, news.Script())
	}
}
