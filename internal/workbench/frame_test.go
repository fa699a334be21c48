package workbench

import (
	"fmt"
	"testing"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

// BenchmarkFrame is for profiling. `make bench` gives the figures, in a browser.
func BenchmarkFrame(b *testing.B) {
	source, _ := assets.Example("ecp-stream")
	for _, until := range []engine.Time{4 * engine.Millisecond, 1100 * engine.Millisecond} {
		w := New(nil)
		w.Options.Until = &until
		w.Resize(areas)
		w.Open(NewHistory(benchtest.Parse(b, source)))
		w.Simulate(time.Hour)
		for span := until; span > engine.Microsecond; span /= 3 {
			b.Run(fmt.Sprint(until, "/", span.Rounded()), func(b *testing.B) {
				for i := engine.Time(0); b.Loop(); i++ {
					w.waves.Span = span - i%8*span/64
					w.waves.From = (until - w.waves.Span) * (5 + i%3) / 8
					w.at = w.waves.From + w.waves.Span/2
					b.ReportMetric(float64(len(w.Picture())), "shapes")
					w.Transport()
				}
			})
		}
	}
}
