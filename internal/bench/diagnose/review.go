package diagnose

import "github.com/strobe/strobe/internal/engine"

// review is one pass over a finished trace.
type review struct {
	*Bench
	sim *engine.Sim
	end engine.Time
}

// Review looks over a trace that ends at end, once its decoders have been flushed, and reports to sim the faults
// that no single edge shows. Of a capture's links it needs only Name, the decoder, Net and Missing.
func (b *Bench) Review(sim *engine.Sim, end engine.Time) {
	r := &review{Bench: b, sim: sim, end: end}
	for _, l := range b.Links {
		if l.GPIB != nil {
			r.secondaries(l)
		}
	}
}
