//go:build !js

package browsertest

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
)

// builtPage is the absolute path of a page that is built already, such as web/dist. Without one the tests build their own.
var builtPage = os.Getenv("STROBE_PAGE")

var pageDir string

func TestMain(m *testing.M) {
	scratch, err := os.MkdirTemp("", "strobe-page")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	pageDir = cmp.Or(builtPage, scratch)
	m.Run()
}

var buildPage = sync.OnceValue(func() error {
	if builtPage != "" {
		_, err := os.Stat(filepath.Join(builtPage, "build.txt"))
		return err
	}
	cmd := exec.Command("go", "run", "./web/build", "-quick", pageDir)
	cmd.Dir = "../.."
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// chromium finds the browser. The headless shell comes first, since it has no browser interface to start and draw.
func chromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("Chromium is not installed")
	}
	t.Skip("Chromium is not on the PATH, and CHROMIUM does not name it")
	return ""
}

// serve starts a server with the page in it, and returns its URL.
func serve(t *testing.T, config server.Config) string {
	t.Helper()
	chromium(t)
	if err := buildPage(); err != nil {
		t.Fatal(err)
	}
	if config.Page == nil {
		config.Page = os.DirFS(pageDir)
	}
	return servertest.Start(t, config).URL()
}

// withMotion lets the page animate. Other browsers prefer reduced motion, since frames drawn in software are slow.
var withMotion = chromedp.Flag("force-prefers-reduced-motion", false)

// withWebGL gives a browser WebGL, which in software takes most of a test's time. The others have the picture as SVG.
var withWebGL = chromedp.Flag("disable-3d-apis", false)

// tab is one person's browser. Each has its own window, since a tab behind another gets no frames.
type tab struct {
	*testing.T
	ctx  context.Context
	held kb.Modifier // While the mouse is used.
}

// open starts a browser on a page that has window.strobe.
func open(t *testing.T, url string, flags ...chromedp.ExecAllocatorOption) tab {
	t.Helper()
	b := launch(t, flags...)
	b.visit(url)
	return b
}

func launch(t *testing.T, flags ...chromedp.ExecAllocatorOption) tab {
	t.Helper()
	flags = slices.Insert(flags, 0, chromedp.Flag("force-prefers-reduced-motion", true), chromedp.Flag("disable-3d-apis", true), chromedp.DisableGPU)
	flags = append(flags, chromedp.ExecPath(chromium(t)), chromedp.Headless, chromedp.NoFirstRun, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("enable-unsafe-swiftshader", true))
	for _, flag := range []string{"quic", "background-networking", "component-update", "sync", "dev-shm-usage"} {
		flags = append(flags, chromedp.Flag("disable-"+flag, true))
	}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), flags...)
	ctx, closeTab := chromedp.NewContext(allocator)
	ctx, cancel := context.WithTimeout(ctx, 8*time.Minute)
	t.Cleanup(func() {
		cancel()
		closeTab()
		stopBrowser()
	})
	b := tab{T: t, ctx: ctx}
	b.do(chromedp.EmulateViewport(1440, 900))
	b.must(chromedp.Listen(ctx, func(event any) {
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			t.Errorf("the page threw: %v", e.ExceptionDetails)
		case *page.EventJavascriptDialogOpening:
			go func() {
				_, _ = chromedp.Call(ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
			}()
		}
	}))
	return b
}

func (b tab) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.must(chromedp.Do(b.ctx, actions...))
}

func (b tab) visit(url string) {
	b.Helper()
	b.navigate(chromedp.Navigate("about:blank"), chromedp.Navigate(url))
}

func (b tab) reload() {
	b.Helper()
	b.navigate(chromedp.Reload())
}

// navigate waits for the new page itself, since an action may return on an earlier page's load event.
func (b tab) navigate(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.eval(nil, "window.left = true")
	b.do(actions...)
	b.await("the new page", func() bool {
		there, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`!window.left && "strobe" in window`))
		return err == nil && there // It fails while one page gives way to the next.
	})
	b.eval(nil, "strobe.ready")
}

// eval awaits an expression, in which each %s is an argument as JSON.
func (b tab) eval(result any, format string, args ...any) {
	b.Helper()
	for i, arg := range args {
		quoted, _ := json.Marshal(arg)
		args[i] = quoted
	}
	raw, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]byte](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	b.must(err)
	if result != nil {
		b.must(json.Unmarshal(raw, result))
	}
}

func (b tab) value(format string, args ...any) (s string) {
	b.Helper()
	b.eval(&s, format, args...)
	return s
}

// scheme makes the system's colours light or dark.
func (b tab) scheme(name string) {
	b.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: name}},
	})
	b.must(err)
}

// npmFile is a file of one of the page's development packages.
func npmFile(t *testing.T, name string) string {
	t.Helper()
	path, _ := filepath.Abs(filepath.Join("../../web/node_modules", name))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is not installed; `make web/node_modules` installs it", name)
	}
	return path
}

// mostlyComputes lets a long test that keeps one core busy run beside others like it, after the rest.
func mostlyComputes(t *testing.T) { t.Parallel() }

// as is the tab within a subtest, which saves starting a browser for each.
func (b tab) as(t *testing.T) tab {
	b.T = t
	return b
}

// beforeEachPage runs a script in each page and frame, before their own.
func (b tab) beforeEachPage(script string) {
	b.Helper()
	_, err := chromedp.Call(b.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	b.must(err)
}

func example(t *testing.T, name string) *benchtest.Outcome {
	t.Helper()
	source, _ := assets.Example(name)
	return benchtest.Run(t, source)
}

// site serves files, from another origin than any Strobe's.
func site(t *testing.T, handler http.Handler) string {
	t.Helper()
	s := httptest.NewServer(handler)
	t.Cleanup(s.Close)
	return s.URL
}

// read goes to a page that has no window.strobe.
func (b tab) read(url string) {
	b.Helper()
	b.do(chromedp.Navigate(url))
	b.arrive(url)
}

// arrive waits until the page at a URL has loaded.
func (b tab) arrive(url string) {
	b.Helper()
	b.await(url, func() bool {
		there, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.readyState === "complete" ? location.href : ""`))
		return err == nil && there == url // It fails while one page gives way to the next.
	})
}
