package main

import (
	"cmp"
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/server"
)

// The window is little wider than a README, so that its text can be read there. The density keeps it sharp.
const (
	width, height = 1100, 720
	density       = 1.5
)

// present runs the open bench to its end, and leaves only the bench, the narration and the waveforms in the window.
const present = `(async () => {
	await strobe.ready;
	await strobe.runToEnd();
	document.getElementById("present").click();
	document.getElementById("stop-presenting").style.visibility = "hidden";
	return true;
})()`

// showView follows a link to a view of the open bench, and waits until the canvas has painted it.
const showView = `(async () => {
	history.replaceState(null, "", %q);
	onpopstate();
	for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
	return true;
})()`

// browser is Chromium on the page's main example.
type browser struct {
	ctx   context.Context
	close func()
}

// openPage serves the folder of a built page to a new Chromium.
func openPage(folder string) (*browser, error) {
	files, err := server.Page(os.DirFS(folder))
	if err != nil {
		return nil, err
	}
	site := httptest.NewServer(files)
	limited, cancel := context.WithTimeout(context.Background(), 20*time.Minute)
	allocator, stopBrowser := chromedp.NewExecAllocator(limited,
		chromedp.ExecPath(cmp.Or(os.Getenv("CHROMIUM"), "chromium")), chromedp.Headless, chromedp.NoFirstRun, chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("enable-unsafe-swiftshader", true),
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-dev-shm-usage", true),
		chromedp.Flag("disable-lcd-text", true),             // Coloured fringes would use up the palette.
		chromedp.Flag("force-prefers-reduced-motion", true), // Nothing moves by the wall clock.
	)
	ctx, closeTab := chromedp.NewContext(allocator)
	b := &browser{ctx: ctx, close: func() {
		closeTab()
		stopBrowser()
		cancel()
		site.Close()
	}}
	if err := b.start(site.URL); err != nil {
		b.close()
		return nil, err
	}
	return b, nil
}

func (b *browser) start(url string) error {
	if err := chromedp.Do(b.ctx, chromedp.EmulateViewport(width, height, chromedp.EmulateScale(density)), chromedp.Navigate(url+"/icon.svg")); err != nil {
		return err
	}
	if err := b.await(`localStorage.setItem("strobe.theme", "dark"), true`); err != nil {
		return err
	}
	if err := chromedp.Do(b.ctx, chromedp.Navigate(url+"/?example="+example)); err != nil {
		return err
	}
	return b.await(present)
}

func (b *browser) await(expression string) error {
	_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](expression, chromedp.EvalAwaitPromise))
	return err
}

func (b *browser) screenshot(v view) ([]byte, error) {
	link := fmt.Sprintf("#at=%dps&from=%dps&to=%dps&signals=%s", v.at, v.waves.from, v.waves.to, signals)
	if err := b.await(fmt.Sprintf(showView, link)); err != nil {
		return nil, err
	}
	return chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
}
