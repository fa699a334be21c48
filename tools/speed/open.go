package main

import (
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// watchForMotion makes window.moving the milliseconds from the visit's start until the canvas has been painted at two
// readings of the clock, with the poster gone.
const watchForMotion = `if (window === top) {
	window.moving = new Promise(resolve => {
		const readings = new Set();
		window.painted = () => {
			if (document.getElementById("loading").hidden) readings.add(document.getElementById("clock").textContent);
			if (readings.size > 1) resolve(performance.now());
		};
	});
}`

// compareOpening visits the page twice with a new Chromium, whose cache is empty at first.
func compareOpening(scratch string) error {
	visits := []string{"first", "second"}
	times, sizes := make([][]series, len(visits)), make([][]series, len(visits))
	for v := range visits {
		times[v], sizes[v] = make([]series, len(binaries())), make([]series, len(binaries()))
	}
	for range rounds {
		pages, err := openPages(scratch)
		if pages == nil {
			return err
		}
		for i, b := range pages {
			for v := range visits {
				milliseconds, err := b.openUntilMoving()
				if err != nil {
					pages.stop()
					return err
				}
				times[v][i] = append(times[v][i], milliseconds)
				sizes[v][i] = append(sizes[v][i], float64(b.sent.Swap(0))/1e6)
			}
		}
		pages.stop()
	}
	printHeading("Opening the page over the loopback")
	for v, visit := range visits {
		printRow(visit+" visit: ms to a moving picture", times[v]...)
		printRow(visit+" visit: MB transferred", sizes[v]...)
	}
	return nil
}

func (b *browser) openUntilMoving() (milliseconds float64, err error) {
	script, err := chromedp.Call(b.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: watchForMotion})
	if err != nil {
		return 0, err
	}
	if err := b.visit(""); err != nil {
		return 0, err
	}
	milliseconds, err = eval[float64](b, "() => moving", nil)
	if err != nil {
		return 0, err
	}
	_, err = chromedp.Call(b.ctx, page.RemoveScriptToEvaluateOnNewDocument, page.RemoveScriptToEvaluateOnNewDocumentParams(script))
	if err != nil {
		return 0, err
	}
	return milliseconds, chromedp.Do(b.ctx, chromedp.Navigate("about:blank"))
}
