package pc

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/parts/part"
)

// writes is the cycles that put a value in one of the pc's own registers. An 8237 takes an address or a count a byte
// at a time, after its flip-flop is cleared, and has one port for the modes of all four channels.
func writes(r *part.Register, value uint32) ([]cpu.Access, error) {
	out := func(address uint16, data uint32) cpu.Access {
		return cpu.Access{Strobe: cpu.NWR, Address: address, Size: 1, Data: data & 0xFF}
	}
	for n, ch := range channelRegs {
		switch {
		case r == ch.address || r == ch.count:
			return []cpu.Access{out(dmaPort(n, dmaClearFlipFlop), 0), out(r.Offset, value), out(r.Offset, value>>8)}, nil
		case r == ch.mode && modeChannel.Get(uint16(value)) != n%4:
			return nil, fmt.Errorf("bits 1:0 of a mode choose the channel, so for %s write 0x%02X, not 0x%02X",
				r.Name, uint16(value)&^modeChannel.Mask|modeChannel.Of(n%4), value)
		}
	}
	return []cpu.Access{out(r.Offset, value)}, nil
}
