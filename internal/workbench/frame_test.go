package workbench

import (
	"fmt"
	"testing"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
)

// BenchmarkFrame is for profiling. `make bench` gives the figures, in a browser.
func BenchmarkFrame(b *testing.B) {
	source, _ := assets.Example("ecp-stream")
	for _, until := range []engine.Time{4 * engine.Millisecond, 1100 * engine.Millisecond} {
		w := New(nil)
		w.Doc.Options.Until = &until
		w.Resize(areas)
		w.Open(document.NewHistory(benchtest.Parse(b, source)))
		w.Simulate(time.Hour)
		for span := until; span > engine.Microsecond; span /= 3 {
			b.Run(fmt.Sprint(until, "/", span.Rounded()), func(b *testing.B) {
				for i := engine.Time(0); b.Loop(); i++ {
					w.Waves.Span = span - i%8*span/64
					w.Waves.From = (until - w.Waves.Span) * (5 + i%3) / 8
					w.Player.At = w.Waves.From + w.Waves.Span/2
					b.ReportMetric(float64(len(w.Picture())), "shapes")
					w.Panels.Transport()
				}
			})
		}
	}
}
