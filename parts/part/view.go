package part

import (
	"strconv"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
)

// View is a part's recorded state at one instant. Reading a view cannot change a run.
type View struct {
	Name     string
	Type     *Type
	Settings Settings
	Trace    *engine.Trace
	Bus      cpu.Bus
	Cables   map[string]*engine.Net
	// Ledger is the part's totals as they are now, whatever At is. It is nil in a capture.
	Ledger *Ledger
	At     engine.Time
	// Recent is how long an event stays lit: enough to be seen at the speed of playback.
	Recent engine.Time
	// Memo is for the part's drawing to keep work from one frame to the next.
	Memo any
}

// Column returns the named column of the part's trace.
func (v *View) Column(name string) *engine.Column { return v.Trace.Column(v.Name, name) }

// Value is a column's value.
func (v *View) Value(name string) uint64 { return v.Column(name).At(v.At) }

// State is a machine's state.
func (v *View) State(name string) engine.State { return v.Column(name).StateAt(v.At) }

// Register is a register's value.
func (v *View) Register(r *Register) uint16 { return uint16(v.Value(r.Column())) }

// Powered reports whether the part has power.
func (v *View) Powered() bool { return v.Value(PowerColumn) != 0 }

// Lately reports whether a column has had an entry within Recent.
func (v *View) Lately(name string) bool {
	e, ok := v.Column(name).Before(v.At)
	return ok && e.At > 0 && v.At-e.At <= v.Recent
}

// FIFO is the contents of the part's FIFO, oldest first.
func (v *View) FIFO() []Slot { return v.Queued(FIFOLevel, FIFOPushes) }

// MovedColumn names the column in which a chip publishes the [ParamIRQ] or [ParamDMA] that its software chose. The
// column holds the number plus one, so that 0 means no choice.
func MovedColumn(param string) string { return "moved." + param }

// Resource returns the chip's current [ParamIRQ] or [ParamDMA]: the one that software chose, or else the setting.
func (v *View) Resource(param string) int {
	if moved := v.Value(MovedColumn(param)); moved != 0 {
		return int(moved) - 1
	}
	return v.Settings.Int(param)
}

// Wire finds the net and the bit of a pin's wire.
func (v *View) Wire(port, name string) (*engine.Net, uint64) {
	if cable, ok := v.Cables[port]; ok {
		return cable, cable.Wires.Mask(name)
	}
	switch name {
	case "IRQ":
		name += strconv.Itoa(v.Resource(ParamIRQ))
	case "DRQ", "nDACK":
		name += strconv.Itoa(v.Resource(ParamDMA))
	}
	if mask := v.Bus.Requests.Wires.Mask(name); mask != 0 {
		return v.Bus.Requests, mask
	}
	return v.Bus.Cycle, v.Bus.Cycle.Wires.Mask(name)
}

// Pin is a pin's level: '0', '1', 'Z' or 'X'.
func (v *View) Pin(p Pin) byte {
	levels, wire := engine.Levels{Ones: v.Value(p.Wire)}, uint64(1)
	if p.Port != "" {
		var net *engine.Net
		net, wire = v.Wire(p.Port, p.Wire)
		levels = net.At(v.At)
	}
	if p.Inverted {
		levels.Ones ^= wire &^ levels.Unknown
	}
	return levels.Symbol(wire)
}

// Flipped returns the bits of a column that have changed within Recent.
func (v *View) Flipped(name string) uint64 { return v.flippedIn(v.Column(name)) }

// Moved reports whether a wire has changed within Recent.
func (v *View) Moved(net *engine.Net, wire uint64) bool { return v.flippedIn(net.Ones)&wire != 0 }

func (v *View) flippedIn(c *engine.Column) uint64 {
	var sum [1]engine.Summary
	from := max(v.At-v.Recent, 0)
	c.Sample(from, max(v.At-from, 1), sum[:])
	return sum[0].Flipped
}
