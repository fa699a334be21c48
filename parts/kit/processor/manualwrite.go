package processor

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/parts/part"
)

// manualWriteColumn is 1 while the processor's bus cycle is a register write by the user, and not by the script.
const manualWriteColumn = "by-hand"

// arbiter shares the bus between the script and the user's manual writes, one cycle at a time. Manual writes go first.
type arbiter struct {
	busy, inManualWrite bool
	script              cpu.Access
	scriptWaits         bool
	manual              []cpu.Access
}

// InManualWrite reports whether the processor's access at the time of v is a manual write.
func InManualWrite(v *part.View) bool { return v.Powered() && v.Value(manualWriteColumn) != 0 }

// WriteManually runs cycles as soon as the script's current cycle ends. The script's next cycle waits for them.
func (c *Core) WriteManually(cycles []cpu.Access) {
	c.arbiter.manual = append(c.arbiter.manual, cycles...)
	c.dispatch()
}

// start runs an access for the script when its turn comes.
func (c *Core) start(a cpu.Access) {
	c.arbiter.script, c.arbiter.scriptWaits = a, true
	c.dispatch()
}

func (c *Core) dispatch() {
	switch t := &c.arbiter; {
	case t.busy:
	case len(t.manual) > 0:
		a := t.manual[0]
		t.manual, t.busy = t.manual[1:], true
		c.markManualWrite(true)
		c.Master.Start(a)
	case t.scriptWaits:
		t.busy, t.scriptWaits = true, false
		c.Master.Start(t.script)
	}
}

func (c *Core) markManualWrite(on bool) {
	c.arbiter.inManualWrite = on
	c.manualWrites.Set(c.env.Now(), part.Flag(on))
	c.ledger.inManual = on
	c.ledger.update(c.env.Now())
}

func (c *Core) accessDone(data uint32) {
	c.arbiter.busy = false
	if c.arbiter.inManualWrite || c.arbiter.script.Strobe != 0 {
		c.ledger.usage.Cycles++
	}
	if c.arbiter.inManualWrite {
		c.markManualWrite(false)
		c.wakeForHandler() // The write may have unmasked a line.
	} else {
		c.scriptAccessDone(data)
	}
	c.dispatch()
}
