package follow

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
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
	// ChangedBy is the part, if it has changed the register itself since the write, and ChangedAt when it last did.
	ChangedBy string      `json:"changedBy,omitempty"`
	ChangedAt engine.Time `json:"changedAt,omitempty,string"`
}

func (w Write) String() string {
	writer := fmt.Sprintf("%s, line %d", w.Part, w.Line)
	if w.ByHand {
		writer = "hand"
	}
	if w.ChangedBy != "" {
		return fmt.Sprintf("Changed by %s itself at %v, since it was last written by %s.", w.ChangedBy, w.ChangedAt.Rounded(), writer)
	}
	return "Written by " + writer + "."
}

func writeIndex(cycles *engine.Column) addressIndex {
	return indexAddresses(cycles, func(entry uint64) (int, int) {
		if c := cpu.Cycle(entry); c.Kind() == cpu.Write {
			return int(c.Address()), 1
		}
		return 0, 0
	})
}

// registerName names the register that a read or write has reached, or else gives its address.
func (c busByte) registerName() string { return cpu.RegisterReached(c.Context(c.link), c.Cycle, c.end) }

// LastWrite returns the last write to a part's register that had taken effect by a time, since the part had power.
func (s Tracer) LastWrite(partName string, r *part.Register, at engine.Time) (Write, bool) {
	p := s.Bench.Part(partName)
	if p == nil || r.Access == part.ReadOnly {
		return Write{}, false
	}
	l := s.processorLink(p)
	if l == nil {
		return Write{}, false
	}
	v, cycles, address := s.view(p, at), s.processorBus(l).Decoder.Cycles, linkview.AddressOf(p, r)
	c, ok := s.cycleAt(l, writeIndex(cycles).last(address, cycles.Count(at)))
	ok = ok && c.chip() == p && c.registerName() == r.Name
	// A register may also be changed by a cycle that is wider, not yet over, or for another port of a processor's.
	change, _ := v.Column(r.Column()).Before(at)
	other, during := s.cycleDuring(p, change.At)
	writesToPart := during && other.Kind() == cpu.Write && other.chip() == p
	if writesToPart && (!ok || other.entry > c.entry) {
		other.lane = address - int(other.Address())
		inUpperLane := other.lane > 0 && other.lane < other.Size() && uint64(other.value()) == change.Value
		if p == other.master() || other.lane == 0 || inUpperLane {
			c, ok = other, true
		}
	}
	power, _ := v.Column(part.PowerColumn).Before(at)
	if !ok || power.Value == 0 || c.start < power.At {
		return Write{}, false
	}
	master := s.view(c.master(), c.start)
	write := Write{At: c.end, Part: master.Name, ByHand: processor.InManualWrite(master)}
	if !write.ByHand {
		write.Line = int(master.Value(firmware.LineColumn))
	}
	if change.At > c.end {
		write.ChangedBy, write.ChangedAt = partName, change.At
	}
	return write, true
}
