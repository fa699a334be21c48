package diagnose

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
)

// NewLink describes a link of a run. The host or the processor, if there is one, is the first of ends.
func NewLink(name string, link bus.Link, ends []End) *Link {
	l := &Link{Name: name, Ends: ends}
	switch link := link.(type) {
	case *ieee1284.Cable:
		l.Cable, l.Net = link.Checker, ends[0].net()
		l.Delay, l.Strands = link.Delay(), link.Strands()
	case *gpib.Bus:
		l.GPIB, l.Net = link.Decoder, link.Net
	case *cpu.Link:
		l.Cycles = link.Decoder
	default:
		l.Net = link.Nets()[0]
	}
	return l
}

// Followable reports whether a diagnosis knows the link's bus. Only such links belong in [Bench.Links].
func (l *Link) Followable() bool { return l.Cable != nil || l.GPIB != nil || l.Cycles != nil }
