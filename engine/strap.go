package engine

// strap is one end of some copper between two nets. Its tap stands for whatever drives the other net.
type strap struct {
	tap, far *Tap
	mask     uint64
}

// Strap joins the wires of mask on two of the part's connectors, with no delay. Being copper, it needs no power.
// A net takes one strap.
func (s *Scope) Strap(a, b *Net, mask uint64) {
	end := func(n *Net, name string) *Tap {
		t := &Tap{Part: s.Name, net: n, driven: s.Column(name + ".driven"), overruled: s.Column(name + ".overruled")}
		n.taps = append(n.taps, t)
		return t
	}
	near, far := end(a, "strap0"), end(b, "strap1")
	a.strap, b.strap = &strap{near, far, mask}, &strap{far, near, mask}
}

// pass hands on every driver of n but the strap itself, so that nothing comes back to hold a wire.
func (s *strap) pass(n *Net) {
	var d drive
	if e := n.end; e != nil {
		d = drive{e.arrived.high &^ e.broken, e.arrived.low &^ e.broken, e.arrived.pullUp &^ e.broken}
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
