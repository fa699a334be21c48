package processor

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/parts/part"
)

// manualWriteColumn is 1 while the processor's bus cycle is a register write by the user, and not by the script.
const manualWriteColumn = "manual-write"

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

// dispatch starts the next access, if the bus is free and one is waiting.
func (c *Core) dispatch() {
	switch turn := &c.arbiter; {
	case turn.busy:
	case len(turn.manual) > 0:
		access := turn.manual[0]
		turn.manual, turn.busy = turn.manual[1:], true
		c.markManualWrite(true)
		c.Master.Start(access)
	case turn.scriptWaits:
		turn.busy, turn.scriptWaits = true, false
		c.Master.Start(turn.script)
	}
}

func (c *Core) markManualWrite(on bool) {
	c.arbiter.inManualWrite = on
	c.manualWrites.Set(c.env.Now(), part.Flag(on))
	c.timesheet.inManual = on
	c.timesheet.update(c.env.Now())
}

func (c *Core) accessDone(data uint32) {
	c.arbiter.busy = false
	if c.arbiter.inManualWrite || c.arbiter.script.Strobe != 0 {
		c.timesheet.usage.Cycles++
	}
	if c.arbiter.inManualWrite {
		c.markManualWrite(false)
		c.wakeForHandler() // The write may have unmasked a line.
	} else {
		c.scriptAccessDone(data)
	}
	c.dispatch()
}
