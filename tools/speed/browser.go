package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"os/exec"
	"sync/atomic"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/run"
)

// stopwatch runs in the page and in its frame, before their own scripts. It adds to top.work the milliseconds of each
// animation callback, and of each message by which the frame runs the engine between those. It keeps the longest in
// top.longest. After each frame of the canvas it calls top.painted. It also gives the page showView, which follows a
// link to a view of the open bench.
const stopwatch = `{
	const request = requestAnimationFrame.bind(window);
	top.work ??= 0;
	top.longest ??= 0;
	window.timed = f => {
		const start = performance.now();
		f();
		const taken = performance.now() - start;
		top.work += taken;
		top.longest = Math.max(top.longest, taken);
	};
	window.showView = view => {
		const fragment = new URLSearchParams(location.hash.slice(1));
		for (const [key, value] of new URLSearchParams(view)) fragment.set(key, value);
		history.replaceState(null, "", "#" + fragment);
		onpopstate();
	};
	window.requestAnimationFrame = f => request(t => {
		timed(() => f(t));
		if (window !== top) top.painted?.();
	});
	if (window !== top) {
		const listen = Object.getOwnPropertyDescriptor(MessagePort.prototype, "onmessage").set;
		Object.defineProperty(MessagePort.prototype, "onmessage", {set(f) { listen.call(this, event => timed(() => f(event))); }});
	}
}`

// reducedMotion keeps a page from playing by itself.
var reducedMotion = chromedp.Flag("force-prefers-reduced-motion", true)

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

// browsers is a Chromium for each of the binaries, in their order.
type browsers []*browser

func (all browsers) stop() {
	for _, b := range all {
		b.stop()
	}
}

// openPages has each binary serve its page to a Chromium of its own. If Chromium is missing, it says so and returns none.
func openPages(scratch string, options ...chromedp.ExecAllocatorOption) (all browsers, err error) {
	if _, err := exec.LookPath("chromium"); err != nil {
		log.Print("the page is left out: chromium is not installed")
		return nil, nil
	}
	for _, binary := range binaries() {
		b, err := openPage(binary, scratch, options...)
		if err != nil {
			all.stop()
			return nil, err
		}
		all = append(all, b)
	}
	return all, nil
}

func openPage(binary, scratch string, options ...chromedp.ExecAllocatorOption) (*browser, error) {
	address, stopServer, err := serve(binary, scratch)
	if err != nil {
		return nil, err
	}
	b, err := startBrowser(httputil.NewSingleHostReverseProxy(address), options...)
	if err != nil {
		stopServer()
		return nil, err
	}
	stopBrowser := b.stop
	b.stop = func() {
		stopBrowser()
		stopServer()
	}
	return b, nil
}

// startBrowser serves files, and starts Chromium on a blank page, with an empty cache.
func startBrowser(files http.Handler, options ...chromedp.ExecAllocatorOption) (b *browser, err error) {
	b = &browser{}
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { files.ServeHTTP(counter{w, &b.sent}, r) }))
	flags := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath("chromium"), chromedp.Headless, chromedp.NoFirstRun, chromedp.DisableGPU, chromedp.WindowSize(1440, 900),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("enable-unsafe-swiftshader", true),
	}
	for _, flag := range []string{"quic", "background-networking", "component-update", "sync", "dev-shm-usage"} {
		flags = append(flags, chromedp.Flag("disable-"+flag, true))
	}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), append(flags, options...)...)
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

// runToEnd times a bench from its text to its end.
func (b *browser) runToEnd(source string) (end run.Result, seconds float64, err error) {
	if err := b.visit("?new"); err != nil {
		return end, 0, err
	}
	got, err := eval[struct {
		run.Result
		Seconds float64 `json:"seconds"`
	}](b, `async text => {
		const start = performance.now();
		await strobe.load(text);
		return {...await strobe.runToEnd(), seconds: (performance.now() - start) / 1000};
	}`, source)
	if err == nil { // A page that is left open goes on painting, and would slow whatever is timed next.
		err = chromedp.Do(b.ctx, chromedp.Navigate("about:blank"))
	}
	return got.Result, got.Seconds, err
}

// inTurn measures each page once a round. It returns each figure's series, for each page.
func (all browsers) inTurn(measure func(b *browser, round int) ([]float64, error)) (figures [][]series, err error) {
	for round := range rounds {
		for i, b := range all {
			values, err := measure(b, round)
			if err != nil {
				return nil, err
			}
			for len(figures) < len(values) {
				figures = append(figures, make([]series, len(all)))
			}
			for figure, value := range values {
				figures[figure][i] = append(figures[figure][i], value)
			}
		}
	}
	return figures, nil
}
