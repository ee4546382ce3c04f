package review

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// stopBrowser ends the one browser that all tests share.
var stopBrowser = func() {}

func TestMain(m *testing.M) {
	code := m.Run()
	stopBrowser()
	os.Exit(code)
}

func findBrowser() string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

var startBrowser = sync.OnceValues(func() (context.Context, error) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser()), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // Chromium has no sandbox for root
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	browser, _ := chromedp.NewContext(allocator)
	stopBrowser = func() {
		_ = chromedp.Cancel(browser)
		stopAllocator()
	}
	return browser, chromedp.Do(browser)
})

// tab is the page, open in a browser. Its test fails on any console message and any request but for the file itself.
type tab struct {
	t       *testing.T
	ctx     context.Context
	path    string
	file    string // as an address
	allowed string // a part of the other addresses that the page may ask for

	mutex      sync.Mutex
	complaints []string
}

// open shows a page in a browser whose language is lang.
func open(t *testing.T, in Input, lang string) *tab {
	t.Helper()
	if findBrowser() == "" {
		if os.Getenv("CBTCDATA_REQUIRE_BROWSER") != "" {
			t.Fatal("CBTCDATA_REQUIRE_BROWSER is set, but there is no Chromium on PATH")
		}
		t.Skip("the review page was not tested in a browser: there is no Chromium on PATH")
	}
	browser, err := startBrowser()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "review.html")
	if err := os.WriteFile(path, page(t, in), 0o600); err != nil {
		t.Fatal(err)
	}
	p := &tab{t: t, path: path, file: (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()}
	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithListener(p.listen))
	ctx, stopTimer := context.WithTimeout(ctx, 2*time.Minute)
	p.ctx = ctx
	t.Cleanup(func() {
		closeTab()
		stopTimer()
		for _, complaint := range p.takeComplaints() {
			t.Error(complaint)
		}
	})
	p.do(chromedp.EmulateViewport(1400, 860))
	if _, err := chromedp.Call(ctx, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "test", AcceptLanguage: lang}); err != nil {
		t.Fatal(err)
	}
	p.do(chromedp.Navigate(p.file))
	return p
}

func (p *tab) listen(event any) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		p.complaints = append(p.complaints, "exception: "+event.ExceptionDetails.Exception.Description)
	case *runtime.EventConsoleAPICalled:
		p.complaints = append(p.complaints, fmt.Sprint("console.", event.Type))
	case *log.EventEntryAdded:
		p.complaints = append(p.complaints, "log: "+event.Entry.Text)
	case *network.EventRequestWillBeSent:
		if address := event.Request.URL; address != p.file && address != "data:," && (p.allowed == "" || !strings.Contains(address, p.allowed)) {
			p.complaints = append(p.complaints, "request: "+address)
		}
	}
}

func (p *tab) takeComplaints() []string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	complaints := p.complaints
	p.complaints = nil
	return complaints
}

// do acts, and waits for the page to be drawn.
func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	drawn := chromedp.Evaluate[chromedp.Void](`new Promise((done) => setTimeout(() => requestAnimationFrame(done)))`, chromedp.EvalAwaitPromise)
	if err := chromedp.Do(p.ctx, append(actions, drawn)...); err != nil {
		p.t.Fatal(err)
	}
}

func evaluate[T any](p *tab, format string, args ...any) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	if err != nil {
		p.t.Fatalf("%s: %v", fmt.Sprintf(format, args...), err)
	}
	return value
}

// texts returns the text of each element that the selector finds, with its white space tidied.
func (p *tab) texts(selector string) []string {
	p.t.Helper()
	return evaluate[[]string](p, `Array.from(document.querySelectorAll(%q), (e) => (e.innerText ?? e.textContent).replace(/\s+/g, " ").trim())`, selector)
}

// eventually waits for a complaint to go away, since the browser follows an address in its own time.
func (p *tab) eventually(complaint func() string) {
	p.t.Helper()
	for deadline := time.Now().Add(20 * time.Second); complaint() != ""; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatal(complaint())
		}
	}
}

// shows checks that the selector's elements, between them, hold each of the phrases.
func (p *tab) shows(selector string, phrases ...string) {
	p.t.Helper()
	p.eventually(func() string {
		all := strings.Join(p.texts(selector), " | ")
		for _, phrase := range phrases {
			if !strings.Contains(all, phrase) {
				return fmt.Sprintf("%s lacks %q: %s", selector, phrase, all)
			}
		}
		return ""
	})
}

// lists checks the exact text of each of the selector's elements.
func (p *tab) lists(selector string, want ...string) {
	p.t.Helper()
	p.eventually(func() string {
		if got := p.texts(selector); fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
			return fmt.Sprintf("%s is %q, want %q", selector, got, want)
		}
		return ""
	})
}

// centre finds, on the screen, the first of the selector's elements that holds the phrase.
func (p *tab) centre(selector, phrase string) [2]float64 {
	p.t.Helper()
	p.shows(selector, phrase)
	return evaluate[[2]float64](p, `{
		const all = Array.from(document.querySelectorAll(%q));
		const element = all.find((e) => e.textContent === %q) ?? all.find((e) => e.textContent.includes(%[2]q));
		if (element instanceof HTMLElement) element.scrollIntoView({ block: "nearest" });
		const box = element.getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2];
	}`, selector, phrase)
}

func (p *tab) click(selector, phrase string) {
	p.t.Helper()
	p.clickAt(p.centre(selector, phrase))
}

func (p *tab) clickAt(at [2]float64) {
	p.t.Helper()
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

// comesToShow is shows for a page that may be loading itself again, and then cannot be asked.
func (p *tab) comesToShow(selector, phrase string) {
	p.t.Helper()
	p.eventually(func() string {
		shown, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](fmt.Sprintf(`document.querySelector(%q).innerText`, selector)))
		if !strings.Contains(shown, phrase) {
			return fmt.Sprintf("%s lacks %q: %s %v", selector, phrase, shown, err)
		}
		return ""
	})
}

func (p *tab) allow(part string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.allowed = part
}

func (p *tab) press(keys ...string) {
	p.t.Helper()
	for _, key := range keys {
		p.do(chromedp.KeyEvent(key))
	}
}

// paste replaces what is in the search box.
func (p *tab) paste(query string) {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](`document.querySelector("#search").focus(); document.querySelector("#search").select()`))
	if _, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: query}); err != nil {
		p.t.Fatal(err)
	}
	p.do()
}

// visit loads the page afresh at an address.
func (p *tab) visit(fragment string) {
	p.t.Helper()
	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate(p.file+fragment))
}
