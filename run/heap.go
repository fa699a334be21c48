package run

import (
	"fmt"
	"runtime"
	"runtime/metrics"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/heapcap"
)

// heapGuard limits a run's memory. Starlark does not count memory, so the guard looks at the whole process, from outside
// the simulation: the one thing that a run depends on besides its bench.
type heapGuard struct {
	limit  uint64
	sample []metrics.Sample
}

func newHeapGuard(limit uint64) heapGuard {
	return heapGuard{limit: min(limit, heapcap.Bytes), sample: []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}}
}

func (g heapGuard) inUse() uint64 {
	metrics.Read(g.sample)
	return g.sample[0].Value.Uint64()
}

// exceeded reports whether the heap is over the limit, even without its garbage.
func (g heapGuard) exceeded() bool {
	if g.inUse() <= g.limit {
		return false
	}
	runtime.GC()
	return g.inUse() > g.limit
}

// abandon ends a run that has outgrown its memory.
func (r *Run) abandon() {
	r.abandoned = true
	r.Sim.Report(engine.Finding{
		Severity: engine.Error, Rule: "script",
		Text: fmt.Sprintf("the run was abandoned at %v: it has grown past %d MiB of memory", r.Sim.Now(), r.heap.limit>>20),
	})
	r.end(Failed)
	r.Close()
}
