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

// viewsPerZoom is how many places are visited at each zoom. Each place is new, so no cache helps.
const viewsPerZoom = 15

// visitViews follows links to views of the open bench. For each it gives the milliseconds of the seek, and of the frame.
const visitViews = `async views => {
	const times = [];
	for (const view of views) {
		await new Promise(rested => setTimeout(rested, 150));
		const frame = new Promise(resolve => window.painted = resolve);
		history.replaceState(null, "", "#" + view);
		const start = performance.now();
		onpopstate();
		const seek = performance.now() - start;
		window.work = 0;
		await frame;
		times.push([seek, work]);
	}
	return times;
}`

// measurePage measures visits, frames, seeks and rest.
func measurePage(scratch string) error {
	b, err := openBrowser(scratch)
	if b == nil || err != nil {
		return err
	}
	defer b.stop()
	for _, visit := range []string{"first", "second"} {
		if err := b.visit(""); err != nil {
			return err
		}
		when, err := eval[[2]float64](b, `() => [performance.getEntriesByType("resource").find(r => r.name.includes("posters/")).responseEnd,
			frames[0].performance.timeOrigin - performance.timeOrigin + frames[0].performance.getEntriesByType("resource").find(r => r.name.includes(".wasm")).responseEnd]`, nil)
		if err != nil {
			return err
		}
		fmt.Printf("The %s visit transfers %s. The picture is there at %.0f ms, and the module at %.0f ms\n", visit, spell.Plural(b.sent.Swap(0), "byte"), when[0], when[1])
	}

	fmt.Printf("Milliseconds of our own work in Chromium: at each zoom the median of %d places, and of those the slowest\n", viewsPerZoom)
	var frames []float64
	for _, edges := range []int{10_000, 10_000_000} {
		seek, frame, err := b.slowestZoom(edges)
		if err != nil {
			return err
		}
		frames = append(frames, frame)
		fmt.Printf("  %16s   a frame %5.1f, %.2f times the first; a seek %4.1f\n", spell.Plural(edges, "edge"), frame, frame/frames[0], seek)
	}
	return b.measureRest()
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

func (b *browser) slowestZoom(edges int) (seek, frame float64, err error) {
	source, first, end, err := streamCutAt(edges)
	if err == nil {
		_, err = eval[run.Result](b, "text => strobe.load(text).then(strobe.runToEnd)", source)
	}
	for span := end - first; span > 100*engine.Nanosecond && err == nil; span /= 3 {
		var views []string
		for i := range engine.Time(viewsPerZoom) {
			shown := span - i*span/64
			from := first + (end-first-shown)/viewsPerZoom*i
			views = append(views, fmt.Sprintf("select=chip&at=%dps&from=%dps&to=%dps", from+shown/2, from, from+shown))
		}
		var times [][2]float64
		if times, err = eval[[][2]float64](b, visitViews, views); err == nil {
			var seeks, frames []float64
			for _, t := range times {
				seeks, frames = append(seeks, t[0]), append(frames, t[1])
			}
			seek, frame = max(seek, median(seeks)), max(frame, median(frames))
		}
	}
	return seek, frame, err
}

// measureRest is the share of a core that the paused page's process takes.
func (b *browser) measureRest() error {
	const settling, period = 5 * time.Second, 10 * time.Second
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
