package engine

// Show sets the levels of a net that has no taps, at the present instant. Captures are replayed this way.
func (n *Net) Show(l Levels) {
	if l == n.levels {
		return
	}
	n.levels, n.changedAt = l, n.sim.now
	n.sim.addToHash(n.id, l)
	n.Unknown.Set(n.sim.now, l.Unknown)
	n.Ones.Set(n.sim.now, l.Ones)
	for _, watch := range n.watchers {
		watch(n.sim.now, l)
	}
}

// Sample is the levels of a net from an instant on.
type Sample struct {
	At     Time
	Levels Levels
}
