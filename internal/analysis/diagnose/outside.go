package diagnose

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// Low explains a part that polls for a wire of its connector to go low, whatever its script is doing. The finding has
// no severity yet.
func (b *Bench) Low(name, wire string, at engine.Time) engine.Finding {
	w, p := b.walk(b.graph.Search(at)), b.part(name)
	w.Enter(b.node(p), explain.Line{Part: b.node(p)})
	w.Blamed = name
	w.Add(place(p), "%s waits for %s to be low", name, wire)
	w.await(p, engine.Wait{For: wire + " to be low", Port: b.node(p).Port, Wire: wire})
	return w.Finding(at)
}
