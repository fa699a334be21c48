package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/run"
)

const (
	// viewsPerZoom is how many places are visited at each zoom in a round. Each place is new, so no cache helps.
	viewsPerZoom = 3
	zoomStep     = 5

	withLayout = "  with the page's style and layout"
)

// timeLayout has the browser restyle and lay out the page now, and gives the milliseconds that took. Some builds force
// that work within their frame and others leave it until after, so only the sum compares them in full.
const timeLayout = `(() => {
	const start = performance.now();
	document.body.offsetWidth;
	return performance.now() - start;
})()`

// visitViews follows links to views of the open bench. For each it gives the milliseconds of the frame, of the frame with
// the page's layout, and of the seek.
const visitViews = `async views => {
	const times = [];
	for (const view of views) {
		await new Promise(rested => setTimeout(rested, 100));
		const frame = new Promise(resolve => window.painted = () => resolve(` + timeLayout + `));
		const start = performance.now();
		showView(view);
		const seek = performance.now() - start;
		window.work = 0;
		const layout = await frame;
		times.push([work, work + layout, seek]);
	}
	return times;
}`

// play plays the open bench from its start for three seconds, and gives the mean milliseconds of a frame, without
// and with the page's layout.
const play = `async () => {
	const press = id => document.getElementById(id).click();
	let count = 0, layout = 0;
	press("to-start");
	press("play");
	window.work = 0;
	window.painted = () => {
		count++;
		layout += ` + timeLayout + `;
	};
	await new Promise(played => setTimeout(played, 3000));
	const means = [work / count, (work + layout) / count];
	press("to-start");
	return means;
}`

// compareFrames measures frames, seeks and rest.
func compareFrames(scratch string) error {
	pages, err := openPages(scratch, reducedMotion)
	if pages == nil {
		return err
	}
	defer pages.stop()
	printHeading("Milliseconds of our own work in Chromium")
	if err := pages.measurePlaying(); err != nil {
		return err
	}
	for _, edges := range []int{10_000, 10_000_000} {
		if err := pages.measureViews(edges); err != nil {
			return err
		}
	}
	return pages[0].measureRest()
}

func (all browsers) measurePlaying() error {
	for _, b := range all {
		if err := b.visit(""); err != nil {
			return err
		}
		if _, err := eval[run.Result](b, "() => strobe.runToEnd()", nil); err != nil {
			return err
		}
	}
	figures, err := all.inTurn(func(b *browser, _ int) ([]float64, error) {
		return eval[[]float64](b, play, nil)
	})
	if err == nil {
		printRow("a frame of the main example, playing", figures[0]...)
		printRow(withLayout, figures[1]...)
	}
	return err
}

func (all browsers) measureViews(edges int) error {
	source, first, end, err := streamCutAt(edges)
	if err != nil {
		return err
	}
	for _, b := range all {
		if _, err := eval[run.Result](b, "text => strobe.load(text).then(strobe.runToEnd)", source); err != nil {
			return err
		}
	}
	figures, err := all.inTurn(func(b *browser, round int) ([]float64, error) {
		return b.slowestZoom(first, end, round)
	})
	if err == nil {
		printRow("a frame, "+spell.Plural(edges, "edge"), figures[0]...)
		printRow(withLayout, figures[1]...)
		printRow("a seek, "+spell.Plural(edges, "edge"), figures[2]...)
	}
	return err
}

// streamCutAt returns the ecp-stream example, cut short that many edges after its first byte, and the times of that
// byte and of the end.
func streamCutAt(edges int) (source string, from, to engine.Time, err error) {
	source, _ = assets.Example("ecp-stream")
	parsed, err := bench.Parse(source)
	if err != nil {
		return "", 0, 0, err
	}
	r, err := run.Start(parsed, run.Options{})
	if err != nil {
		return "", 0, 0, err
	}
	defer r.Close()
	octets, changes := r.Link("cable").(*ieee1284.Cable).Decoder.Octets, func() (n int) {
		for _, l := range parsed.Links {
			for _, net := range r.Nets(l.Name) {
				n += net.Ones.Len()
			}
		}
		return n
	}
	for octets.Len() < 3 { // The negotiation's byte has two entries.
		r.Step(r.Sim.Now() + engine.Microsecond)
	}
	from = r.Sim.Now()
	for before := changes(); changes()-before < edges; {
		r.Step(r.Sim.Now() + 10*engine.Microsecond)
	}
	cut, _, err := parsed.Apply(bench.Op{Kind: bench.OpSet, Key: "until", Text: r.Sim.Now().String()})
	if err != nil {
		return "", 0, 0, err
	}
	return cut.Source(), from, r.Sim.Now(), nil
}

// slowestZoom visits a stretch of the run at each zoom, and returns the highest of each figure that [visitViews] gives.
// A zoom's figure is the median of its places.
func (b *browser) slowestZoom(first, end engine.Time, round int) ([]float64, error) {
	const places = rounds * viewsPerZoom
	slowest := make([]float64, 3)
	for span := end - first; span > 100*engine.Nanosecond; span /= zoomStep {
		var views []string
		for i := engine.Time(round); i < places; i += rounds {
			shown := span - i*span/64
			from := first + (end-first-shown)/places*i
			views = append(views, fmt.Sprintf("select=chip&at=%dps&from=%dps&to=%dps", from+shown/2, from, from+shown))
		}
		visits, err := eval[[][]float64](b, visitViews, views)
		if err != nil {
			return nil, err
		}
		for figure := range slowest {
			var times []float64
			for _, visit := range visits {
				times = append(times, visit[figure])
			}
			slowest[figure] = max(slowest[figure], median(times))
		}
	}
	return slowest, nil
}

// measureRest prints the share of a core that the paused page's process takes.
func (b *browser) measureRest() error {
	const settling, period = 3 * time.Second, 5 * time.Second
	if _, err := chromedp.Call(b.ctx, performance.Enable, performance.EnableParams{}); err != nil {
		return err
	}
	var used []float64
	for _, wait := range []time.Duration{settling, period} {
		time.Sleep(wait)
		got, err := chromedp.Call(b.ctx, performance.GetMetrics, struct{}{})
		if err != nil {
			return err
		}
		used = append(used, got.Metrics[slices.IndexFunc(got.Metrics, func(m *performance.Metric) bool { return m.Name == "ProcessTime" })].Value)
	}
	fmt.Printf("Paused, the page takes %.2f%% of a core\n", 100*(used[1]-used[0])/period.Seconds())
	return nil
}
