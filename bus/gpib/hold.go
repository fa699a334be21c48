package gpib

import (
	"fmt"

	"github.com/strobe/strobe/bus"
)

// Hold is what the bus waits for after the last levels, if anything.
func (d *Decoder) Hold() (h bus.Hold, ok bool) {
	h = bus.Hold{Source: "IEEE 488.1, source handshake"}
	roles := "by the commands, " + rolesText(d.roles.packed())
	commanding, addressed := d.is&ATN != 0, d.roles.talker != 0
	last, _, taken, _ := d.Around(d.now)
	fresh := taken < d.atnAt || last.Command() // No data has crossed since ATN was released.
	mayOffer := commanding || fresh || !last.End()
	listenerReady := d.is&(NRFD|NDAC) == NDAC && d.link.Missing&(NRFD|NDAC|ATN) == 0
	switch {
	case d.offered != 0 && d.is&NDAC != 0:
		long, _ := d.offered.Labels()
		h.Symptom, h.Wire, h.Certain = "the source offers "+long+", and waits for NDAC high", NDAC, true
		h.Reason = "some device holds it low and never takes the byte, as one that has hung or has no power may"
	case d.is&DAV != 0:
		h.Symptom, h.Wire, h.Leader, h.Certain = "the acceptors have the byte, and wait for DAV high", DAV, commanding, true
		h.Reason = "the source does not let go"
	case d.is&NRFD != 0 && d.is&DIO != 0 && mayOffer:
		h.Symptom, h.Wire = fmt.Sprintf("%02X is on the data lines, and its source waits for NRFD high", byte(d.is)), NRFD
		h.Reason = "some device holds it low, and is not ready"
		if !commanding {
			h.Reason = "a listener holds it low, as in an RFD holdoff that is never released; " + roles
		}
	case commanding || !addressed || !listenerReady:
		return h, false
	case fresh:
		h.Symptom, h.Wire = "a listener is ready, and waits for DAV low", DAV
		h.Reason = "the talker sends nothing, so it has nothing to say or no device has its address; " + roles
	case !last.End() && !last.Status() && d.link.Missing&EOI == 0:
		_, short := last.Labels()
		h.Symptom, h.Wire = "a listener is ready for more, and waits for DAV low", DAV
		h.Reason = "the talker's last byte, " + short + ", came with no EOI, so the message has not ended; " + roles
	default:
		return h, false
	}
	return h, true
}
