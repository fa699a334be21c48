package engine

// Show gives recorded levels to a net that nothing taps, at the present instant.
func (n *Net) Show(l Levels) {
	if l == n.levels {
		return
	}
	n.levels, n.changedAt = l, n.sim.now
	n.sim.mix(n.id, l)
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
