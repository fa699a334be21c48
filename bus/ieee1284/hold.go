package ieee1284

import (
	"fmt"

	"github.com/strobe/strobe/bus"
)

// Hold is what the link waits for after the last levels, if anything. Call it before [Decoder.Flush].
func (d *Decoder) Hold() (h bus.Hold, ok bool) {
	h = bus.Hold{Source: "IEEE 1284, " + phases[d.phase].clause, Certain: true}
	owed, owes := answers[d.awaited]
	ready := d.phase == Compatibility || d.phase == ECPForward && d.last != 36
	answerOwed := owes && d.awaited == d.last && d.phase != Compatibility
	answerHasLimit := d.allowed < tH.most*2 && !d.optional
	switch {
	case d.phase == ECPForward && d.last == 35:
		h.Symptom, h.Wire = fmt.Sprintf("the host offers %02X, and waits for Busy high (event 36)", d.data()), Busy
		h.Reason, h.Source = "the peripheral takes no more, as when its buffer is full", "IEEE 1284, event 36"
	case d.phase == ECPReverse && d.last == 43:
		h.Symptom, h.Wire = fmt.Sprintf("the peripheral offers %02X, and waits for nAutoFd high (event 44)", d.data()), NAutoFd
		h.Reason, h.Source, h.Certain = "the host takes no more, as when its FIFO is full", "IEEE 1284, event 44", false
	case ready && d.high(Busy):
		h.Symptom, h.Wire, h.Reason = "the host can send no byte until Busy is low", Busy, d.whyBusy()
	case answerOwed && (d.last == 1 || answerHasLimit):
		waiter, ower := "host", "peripheral"
		if owed.wire&Control != 0 {
			waiter, ower = ower, waiter
		}
		h.Symptom, h.Wire = fmt.Sprintf("after event %s the %s waits for %s", d.last.Label(), waiter, owed.what), owed.wire&-owed.wire
		h.Reason = "the " + ower + " has not answered"
		if d.last == 1 {
			h.Reason, h.Certain = "the peripheral is off, or from before IEEE 1284", false
		}
	case d.phase == EPP && d.cycle.strobe == 0 && d.high(Busy):
		h.Symptom, h.Wire = "the host can start no cycle until Busy is low (event 60)", Busy
		h.Reason, h.Certain = "the peripheral holds off the next cycle", false
	default:
		return h, false
	}
	h.Leader = h.Wire&Control != 0
	return h, h.Wire&d.link.Missing == 0
}

// whyBusy reads the other status lines.
func (d *Decoder) whyBusy() string {
	status := Status &^ d.link.Missing
	switch {
	case d.down&PeripheralLogicHigh != 0:
		return "Peripheral Logic High has fallen, so the peripheral has lost power"
	case status&(PError|NFault) == PError|NFault && d.high(status) && d.phase == Compatibility:
		return "every status line is high, as when nothing drives them: the peripheral is off or unplugged, rather than busy or out of paper"
	case d.phase != Compatibility:
		return "the peripheral withholds event 32, as when its buffer is full"
	case d.high(PError):
		return "PError is high, so the peripheral is out of paper"
	case d.low(Select):
		return "Select is low, so the peripheral is off line"
	case d.low(NFault):
		return "nFault is low, so the peripheral has an error"
	}
	return "the peripheral shows no error, so its buffer may be full"
}
