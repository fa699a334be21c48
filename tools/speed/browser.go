package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

// stopwatch runs in every frame before its own scripts. It adds the time of each animation callback to top.work.
const stopwatch = `if (window !== top) {
	const request = requestAnimationFrame.bind(window);
	window.requestAnimationFrame = f => request(t => {
		const start = performance.now();
		f(t);
		top.work = (top.work ?? 0) + performance.now() - start;
		top.painted?.();
	});
}`

// browser is Chromium on the page, which is served by a server that counts what it sends.
type browser struct {
	ctx  context.Context
	url  string
	sent atomic.Int64
	stop func()
}

type counter struct {
	http.ResponseWriter
	sent *atomic.Int64
}

func (c counter) Write(p []byte) (int, error) {
	c.sent.Add(int64(len(p)))
	return c.ResponseWriter.Write(p)
}

// openBrowser starts Chromium on a blank page. If Chromium is missing, openBrowser says so and returns nil.
func openBrowser(scratch string) (*browser, error) {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		log.Print("the page is left out: chromium is not installed")
		return nil, nil
	}
	built := filepath.Join(scratch, "page")
	if _, _, err := timed("go", "run", "./web/build", built); err != nil {
		return nil, err
	}
	files, err := server.Page(os.DirFS(built))
	if err != nil {
		return nil, err
	}
	return startBrowser(chromium, files)
}

// startBrowser serves files, and starts Chromium on a blank page.
func startBrowser(chromium string, files http.Handler) (b *browser, err error) {
	b = &browser{}
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { files.ServeHTTP(counter{w, &b.sent}, r) }))
	flags := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(chromium), chromedp.Headless, chromedp.NoFirstRun, chromedp.DisableGPU, chromedp.WindowSize(1440, 900),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("enable-unsafe-swiftshader", true), chromedp.Flag("force-prefers-reduced-motion", true),
	}
	for _, flag := range []string{"quic", "background-networking", "component-update", "sync", "dev-shm-usage"} {
		flags = append(flags, chromedp.Flag("disable-"+flag, true))
	}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), flags...)
	ctx, closeTab := chromedp.NewContext(allocator)
	b.ctx, b.url, b.stop = ctx, site.URL+"/", func() {
		closeTab()
		stopBrowser()
		site.Close()
	}
	if err = chromedp.Do(ctx, chromedp.EmulateViewport(1440, 900)); err == nil {
		_, err = chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: stopwatch})
	}
	if err != nil {
		b.stop()
	}
	return b, err
}

// eval calls a function of the page's with one argument, and awaits its result.
func eval[T any](b *browser, function string, argument any) (T, error) {
	quoted, _ := json.Marshal(argument)
	return chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf("(%s)(%s)", function, quoted), chromedp.EvalAwaitPromise))
}

func (b *browser) visit(address string) error {
	if err := chromedp.Do(b.ctx, chromedp.Navigate("about:blank"), chromedp.Navigate(b.url+address)); err != nil {
		return err
	}
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(50 * time.Millisecond) {
		if _, err := eval[bool](b, "() => strobe.ready.then(() => true)", nil); err == nil || time.Now().After(deadline) {
			return err
		}
	}
}

// runToEnd times a bench from its text to its end, which must be the one given.
func (b *browser) runToEnd(source string, want run.Result) (seconds float64, err error) {
	if err := b.visit("?new"); err != nil {
		return 0, err
	}
	got, err := eval[struct {
		run.Result
		Seconds float64 `json:"seconds"`
	}](b, `async text => {
		const start = performance.now();
		await strobe.load(text);
		return {...await strobe.runToEnd(), seconds: (performance.now() - start) / 1000};
	}`, source)
	if err == nil && got.Result != want {
		err = fmt.Errorf("the bench ends %+v in Chromium and %+v natively", got.Result, want)
	}
	return got.Seconds, err
}
