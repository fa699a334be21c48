package render

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

// This file reads the trace a pixel at a time, and joins neighbouring pixels that look alike.

// samples is a column's summary for each pixel of the plot.
type samples struct {
	column *engine.Column
	pixels []engine.Summary
}

// sample reads a column once a frame, however many rows show it.
func (w *Waves) sample(c *engine.Column) []engine.Summary {
	for _, s := range w.samples {
		if s.column == c {
			return s.pixels
		}
	}
	n, width := len(w.samples), w.width()
	w.samples = slices.Grow(w.samples, 1)[:n+1]
	pixels := slices.Grow(w.samples[n].pixels[:0], width)[:width]
	c.Sample(w.from, w.step, pixels)
	w.samples[n] = samples{c, pixels}
	return pixels
}

// forgetSamples lets go of the columns, which would keep their run in memory.
func (w *Waves) forgetSamples() {
	for i := range w.samples {
		w.samples[i].column = nil
	}
	w.samples = w.samples[:0]
}

// runs splits 0 to n into stretches over which key stays the same.
func runs[K comparable](n int, key func(i int) K, each func(from, to int, k K)) {
	for from := 0; from < n; {
		k, to := key(from), from+1
		for to < n && key(to) == k {
			to++
		}
		each(from, to, k)
		from = to
	}
}

// pixel is what one pixel of a row of wires shows.
type pixel struct {
	levels   engine.Levels
	changing bool
}

// wireRuns is [runs] over the pixels of a row of wires. This is the inner loop of drawing, so it calls no key function.
func wireRuns(ones, unknown []engine.Summary, wires uint64, each func(from, to int, p pixel)) {
	unknown = unknown[:len(ones)]
	from, shown := 0, pixel{}
	for i := range ones {
		next := pixel{changing: true}
		if (ones[i].Flipped|unknown[i].Flipped)&wires == 0 {
			next = pixel{levels: engine.Levels{Ones: ones[i].Last & wires, Unknown: unknown[i].Last & wires}}
		}
		if i > 0 && next != shown {
			each(from, i, shown)
			from = i
		}
		shown = next
	}
	if from < len(ones) {
		each(from, len(ones), shown)
	}
}
