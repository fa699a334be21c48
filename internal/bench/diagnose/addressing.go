package diagnose

import (
	"fmt"

	"github.com/strobe/strobe/internal/bus/gpib"
	"github.com/strobe/strobe/internal/engine"
)

// secondaries finds a secondary address that follows UNT, in a scan of one primary address.
func (r *review) secondaries(l *Link) {
	var primary byte
	var scanning bool
	for i, octets := l.GPIB.Octets.First(), l.GPIB.Octets; i < octets.Len(); i++ {
		e := octets.Entry(i)
		switch o := gpib.Octet(e.Value); {
		case !o.Command():
		case gpib.Group(o.Byte()) != gpib.SAD:
			primary = o.Byte() & 0x7F
		case primary == gpib.UNT && scanning:
			r.sim.Report(engine.Finding{
				At: e.At, Severity: engine.Warning, Rule: "stray-secondary", Link: l.Name,
				Text: fmt.Sprintf("secondary %d follows UNT, so no device expects it", o.Byte()&0x1F),
			})
		default:
			scanning = gpib.Group(primary) == gpib.LAD
		}
	}
}
