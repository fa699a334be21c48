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
		h = busyHold(d.levels, d.link.Missing, d.phase)
		if d.down&PeripheralLogicHigh != 0 {
			h.Reason = "Peripheral Logic High has fallen, so the peripheral has lost power"
		}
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

// busyHold is the hold of a link whose Busy is high between bytes. The other status lines say why.
func busyHold(high, missing uint64, phase Phase) bus.Hold {
	h := bus.Hold{Symptom: "the host can send no byte until Busy is low", Wire: Busy, Rule: busyHeld, Source: "IEEE 1284, 7.3", Certain: true}
	status := Status &^ missing
	switch low := status &^ high; {
	case phase == ECPForward: // The status lines are all high whenever it is busy.
		h.Reason, h.Source = "the peripheral withholds event 32, as when its buffer is full", "IEEE 1284, event 32"
	case status&(PError|NFault) == PError|NFault && low == 0:
		h.Reason = "every status line is high, as when nothing drives them: the peripheral is off or unplugged, rather than busy or out of paper"
		h.Rule, h.Shows, h.Advice = noPeripheral, status, "Switch the peripheral on, and plug it in."
	case status&high&PError != 0:
		h.Reason = "PError is high, so the peripheral is out of paper"
	case low&Select != 0:
		h.Reason = "Select is low, so the peripheral is off line"
	case low&NFault != 0:
		h.Reason = "nFault is low, so the peripheral has an error"
	default:
		h.Reason = "the peripheral shows no error, so its buffer may be full"
	}
	return h
}
