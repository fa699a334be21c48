package explain

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// Write is a processor's write to a register.
type Write struct {
	At     engine.Time `json:"at,string"`
	Part   string      `json:"part"`           // The processor.
	Line   int         `json:"line,omitempty"` // Of its script, unless the write was by hand.
	ByHand bool        `json:"byHand,omitempty"`
}

func (w Write) String() string {
	if w.ByHand {
		return "Written by hand."
	}
	return fmt.Sprintf("Written by %s, line %d.", w.Part, w.Line)
}

func writeIndex(cycles *engine.Column) addressIndex {
	return indexAddresses(cycles, func(entry uint64) (int, int) {
		if c := cpu.Cycle(entry); c.Kind() == cpu.Write {
			return int(c.Address()), 1
		}
		return 0, 0
	})
}

func addressOf(p *bench.Part, r *part.Register) int {
	return p.Settings.Int(part.ParamBase) + int(r.Offset)
}

// sharers is the registers at an address that a kind of cycle may reach.
func sharers(p *bench.Part, address int, kind cpu.Kind) []*part.Register {
	return slices.DeleteFunc(slices.Clone(p.Type.Registers), func(r *part.Register) bool {
		return addressOf(p, r) != address || r.Access == part.ReadOnly && kind == cpu.Write || r.Access == part.WriteOnly && kind == cpu.Read
	})
}

// register is the one that a read or write has reached, or nil. Where several share its address, that is the one
// which has last come to hold its data.
func (c busByte) register() (found *part.Register) {
	p := c.chip()
	if p == nil {
		return nil
	}
	candidates := sharers(p, int(c.Address()), c.Kind())
	if len(candidates) == 1 {
		return candidates[0]
	}
	latest := engine.Time(-1)
	for _, r := range candidates {
		if e, _ := c.Run.Views[p.Name].Column(r.Column()).Before(c.end); byte(e.Value) == byte(c.Data()) && e.At > latest {
			found, latest = r, e.At
		}
	}
	return found
}

func (c busByte) place() string {
	if r := c.register(); r != nil {
		return r.Name
	}
	return fmt.Sprintf("0x%X", c.Address())
}

// LastWrite is the last write to a part's register that had taken effect by a time, since the part had power.
func (s Story) LastWrite(partName string, r *part.Register, at engine.Time) (Write, bool) {
	p := s.Bench.Part(partName)
	if p == nil || r.Access == part.ReadOnly {
		return Write{}, false
	}
	l := s.Bench.LinkAt(p, "bus")
	if l == nil {
		return Write{}, false
	}
	v, cycles, address := s.view(p, at), s.Run.Buses[l.Name].Decoder.Cycles, addressOf(p, r)
	c, ok := s.cycleAt(l, writeIndex(cycles).last(address, cycles.Count(at)))
	ok = ok && c.register() == r
	// A register may also be changed by a cycle that is wider, not yet over, or for another port of a processor's.
	change, _ := v.Column(r.Column()).Before(at)
	if other, during := s.cycleDuring(p, change.At); during && other.Kind() == cpu.Write && other.chip() == p && (!ok || other.entry > c.entry) {
		other.lane = address - int(other.Address())
		if p == other.master() || other.lane == 0 || other.lane > 0 && other.lane < other.Size() && uint64(other.value()) == change.Value {
			c, ok = other, true
		}
	}
	if power, _ := v.Column(part.PowerColumn).Before(at); !ok || power.Value == 0 || c.start < power.At {
		return Write{}, false
	}
	master := s.view(c.master(), c.start)
	if processor.InManualWrite(master) {
		return Write{At: c.end, Part: master.Name, ByHand: true}, true
	}
	return Write{At: c.end, Part: master.Name, Line: int(master.Value(firmware.LineColumn))}, true
}
