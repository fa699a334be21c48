package engine

// strap is one end of a direct connection between two nets. The strap's tap repeats the other net's drivers.
type strap struct {
	tap, far *Tap
	mask     uint64
}

// Strap joins the wires of mask on two of the part's connectors, with no delay. A strap needs no power. A net can have
// only one.
func (s *Scope) Strap(a, b *Net, mask uint64) {
	near, far := s.newTap(a, "strap0"), s.newTap(b, "strap1")
	a.strap, b.strap = &strap{near, far, mask}, &strap{far, near, mask}
	a.unusual, b.unusual = true, true
}

// forward copies the drivers of n to the other net. The strap's own tap is left out, or a wire would latch itself.
func (s *strap) forward(n *Net) {
	var d drive
	if e := n.end; e != nil {
		d = drive{n.arrived.high &^ e.broken, n.arrived.low &^ e.broken, n.arrived.pullUp &^ e.broken}
	}
	for _, t := range n.taps {
		if t != s.tap {
			d = drive{d.high | t.high, d.low | t.low, d.pullUp | t.pullUp}
		}
	}
	if e := n.end; e != nil {
		d.high, d.low = d.high&^e.stuckLow|e.stuckHigh, d.low&^e.stuckHigh|e.stuckLow
	}
	s.far.set(d.high&s.mask, d.low&s.mask)
	if s.far.pullUp != d.pullUp&s.mask {
		s.far.PullUp(d.pullUp & s.mask)
	}
}
