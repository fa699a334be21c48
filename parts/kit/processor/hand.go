package processor

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/parts/part"
)

// handColumn is 1 while the processor's access is a write by hand, and not its script's.
const handColumn = "by-hand"

// turns shares the processor's one access at a time between its script and writes by hand, which go first.
type turns struct {
	busy, byHand bool
	script       cpu.Access
	scriptWaits  bool
	hand         []cpu.Access
}

// ByHand reports whether the processor's access at the time of v is a write by hand.
func ByHand(v *part.View) bool { return v.Powered() && v.Value(handColumn) != 0 }

// WriteByHand runs cycles as soon as the script's present one is over, and holds back its next until they are.
func (c *Core) WriteByHand(cycles []cpu.Access) {
	c.turns.hand = append(c.turns.hand, cycles...)
	c.dispatch()
}

// start runs an access for the script when its turn comes.
func (c *Core) start(a cpu.Access) {
	c.turns.script, c.turns.scriptWaits = a, true
	c.dispatch()
}

func (c *Core) dispatch() {
	switch t := &c.turns; {
	case t.busy:
	case len(t.hand) > 0:
		a := t.hand[0]
		t.hand, t.busy = t.hand[1:], true
		c.markByHand(true)
		c.Master.Start(a)
	case t.scriptWaits:
		t.busy, t.scriptWaits = true, false
		c.Master.Start(t.script)
	}
}

func (c *Core) markByHand(on bool) {
	c.turns.byHand = on
	c.hand.Set(c.env.Now(), part.Flag(on))
}

func (c *Core) accessDone(data uint32) {
	c.turns.busy = false
	if c.turns.byHand {
		c.markByHand(false)
	} else {
		c.scriptAccessDone(data)
	}
	c.dispatch()
}
