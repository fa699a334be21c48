package run_test

import (
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// BenchmarkECPStream is for profiling. `make bench` gives the figure beside its peer.
func BenchmarkECPStream(b *testing.B) {
	source, _ := assets.Example("ecp-stream")
	b.SetBytes(2 << 20)
	b.ReportAllocs()
	for b.Loop() {
		r, err := run.Start(benchtest.Parse(b, source), run.Options{})
		if err != nil {
			b.Fatal(err)
		}
		if result := r.Finish(); result.Status != run.Done {
			b.Fatalf("the run ended %s", result.Status)
		}
		b.ReportMetric(float64(r.Sim.Events())/(2<<20), "events/byte")
		b.ReportMetric(float64(r.Sim.Trace.Bytes())/(2<<20), "trace-B/byte")
		r.Close()
	}
}
