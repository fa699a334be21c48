package ieee1284

import "github.com/strobe/strobe/engine"

// nibbleOf reads the status lines as bits 0 to 3 (7.5.1).
func nibbleOf(levels uint64) (nibble byte) {
	for bit, wire := range [...]uint64{NFault, Select, PError, Busy} {
		if levels&wire != 0 {
			nibble |= 1 << bit
		}
	}
	return nibble
}

// reverse follows nibble mode and byte mode (7.5.1, 7.5.2), which differ in the wires that carry the data.
func (d *Decoder) reverse(changed uint64) (used uint64) {
	if changed&NStrobe != 0 && !d.rose(changed, NAutoFd) {
		return d.hostClk()
	}
	if d.idle {
		return d.reverseIdle(changed)
	}
	carriers, put := nibbleLines, Event(8)
	if d.phase == ByteMode {
		carriers, put = Data, 15
	}
	switch d.last {
	case 7, 12, 8, 15:
		return d.offering(changed, carriers, put)
	case 9:
		return d.offered(changed, carriers)
	case 10, 13:
		return d.taken(changed)
	}
	switch {
	case d.fell(changed, NAutoFd) && d.phase == NibbleMode && d.link.Captured: // The nibble may be in the same sample.
		return d.hostReady()
	case changed&carriers&Data != 0 && (d.last == 6 || d.last == 21):
		return d.name(14, Data)
	case changed&carriers != 0 && (d.half || d.phase == ByteMode):
		d.dataAt = d.now
		return carriers
	case changed&nibbleLines != 0:
		return d.name(13, nibbleLines)
	case d.fell(changed, NAutoFd):
		return d.hostReady()
	}
	return d.reportStray(changed&^d.levels&NAck, "before the host had asked for data (event 7)")
}

// hostReady handles event 7, or 12.
func (d *Decoder) hostReady() uint64 {
	if d.half {
		return d.step(12, NAutoFd)
	}
	if d.phase == ByteMode && d.low(NStrobe) {
		d.reportOutOfOrder(NAutoFd, "before nStrobe had risen (event 17)")
	}
	d.checkReceipt()
	empty := d.levels&d.was&NFault != 0
	d.idle = empty && d.origin != configured
	if !d.idle {
		d.begin()
	}
	d.step(7, NAutoFd)
	d.optional = empty
	if empty { // With nothing to send, the peripheral owes no answer.
		d.allowed = engine.Never
	}
	return NAutoFd
}

// hostClk follows byte mode's acknowledgment, which runs beside the handshake.
func (d *Decoder) hostClk() uint64 {
	switch {
	case d.phase == NibbleMode && d.low(NStrobe):
		return d.reportStray(NStrobe, "in nibble mode, where it stays high")
	case d.phase == NibbleMode:
		return NStrobe
	case d.high(NStrobe):
		d.atLeast(&tP, d.strobeAt, NStrobe, "nStrobe rose", "it fell at event 16")
		return d.name(17, NStrobe)
	}
	d.owesReceipt = false
	d.strobeAt = longAgo // Before event 11 the pulse needs no least width.
	if d.high(NAck) {
		d.strobeAt = d.now
	}
	return d.name(16, NStrobe)
}

// offering follows the peripheral as it puts data on the wires in carriers, which is the event put, until event 9.
func (d *Decoder) offering(changed, carriers uint64, put Event) (used uint64) {
	switch {
	case changed&carriers != 0:
		d.dataAt = d.now
		return d.within(put, carriers)
	case d.fell(changed, NAck):
		if d.last == put {
			d.atLeast(&tP, d.dataAt, NAck|carriers, "nAck fell", "the data was put out")
		}
		d.checkDriven(carriers, false)
		switch {
		case d.phase == ByteMode:
			d.value, d.owesReceipt = d.data(), d.high(NStrobe)
		case d.half:
			d.value |= nibbleOf(d.levels) << 4
		default:
			d.value = nibbleOf(d.levels)
		}
		return d.step(9, NAck)
	case d.rose(changed, NAutoFd):
		if !d.optional {
			d.reportOutOfOrder(NAutoFd, "before nAck had fallen (event 9)")
		}
		d.abandonWait()
		d.last = 11
		return NAutoFd
	}
	return 0
}

// offered follows data that is valid, from event 9 to event 10.
func (d *Decoder) offered(changed, carriers uint64) (used uint64) {
	switch {
	case d.rose(changed, NAutoFd):
		d.step(10, NAutoFd)
		d.half = d.phase == NibbleMode && !d.half
		if !d.half {
			if !d.partial {
				d.latchReverse(d.now, newOctet(d.phase, DataByte, d.value, 1))
			}
			d.partial = false
		}
		return NAutoFd
	case d.rose(changed, NAck):
		d.allowed = engine.Never
		d.reportOutOfOrder(NAck, "before the host had taken the data (event 10)")
		return d.within(7, NAck|carriers)
	case changed&carriers != 0:
		return d.reportUnsteady(false, changed&carriers, "nAck is low and the host has not answered (events 9 to 10)")
	}
	return 0
}

// taken follows the end of the handshake, from event 10 to event 11.
func (d *Decoder) taken(changed uint64) (used uint64) {
	switch {
	case changed&nibbleLines != 0 && !d.half:
		if changed&statusLines != 0 {
			d.statusAt = d.now
		}
		return d.within(13, nibbleLines)
	case d.rose(changed, NAck):
		d.atLeast(&tPStatus, d.statusAt, NAck|NFault, "nAck rose", "the status was put out at event 13")
		d.id.more = d.low(NFault)
		d.step(11, NAck)
		if !d.half {
			d.checkDataAvailable(11)
			d.allowed = engine.Never // Between bytes the host may stay busy for ever.
		}
		if d.low(NAutoFd) && changed&NAutoFd == 0 {
			d.hostReady()
		}
		return NAck
	}
	return d.reportStray(changed&^d.levels&NAutoFd, "before nAck had risen (event 11)")
}

// reverseIdle follows events 18 to 21, by which a peripheral that had nothing to send calls the host.
func (d *Decoder) reverseIdle(changed uint64) (used uint64) {
	switch {
	case d.fell(changed, NAck) && d.high(NFault):
		d.reportOutOfOrder(NAck, "in reverse idle, with nFault high (event 18 lowers both)")
		fallthrough
	case d.fell(changed, NAck):
		d.strobeAt, d.id.more = d.now, true
		return d.step(18, NAck|NFault)
	case d.rose(changed, NAck):
		d.atLeast(&tP, d.strobeAt, NAck, "nAck rose", "it fell at event 18")
		if d.last == 20 {
			return d.name(19, NAck)
		}
		return d.step(19, NAck)
	case d.rose(changed, NAutoFd) && d.last == 7: // The host is busy again, or about to terminate.
		d.idle, d.last, d.allowed = false, 11, engine.Never
		return NAutoFd
	case d.rose(changed, NAutoFd):
		d.step(20, NAutoFd)
		d.optional = d.low(PError)
		return NAutoFd
	case d.last == 20 && d.fell(changed, PError):
		d.idle = false
		return d.step(21, PError)
	case d.last == 20 && d.fell(changed, NAutoFd):
		if d.high(PError) {
			d.reportOutOfOrder(NAutoFd, "before PError had fallen (event 21)")
		}
		d.abandonWait()
		return d.hostReady()
	}
	return 0
}

// latchReverse takes a byte from the peripheral.
func (d *Decoder) latchReverse(at engine.Time, o Octet) {
	d.checkCarriers()
	if d.id.wanted {
		for range o.Copies() {
			d.id.add(o.Byte())
		}
	}
	d.latch(at, o|reverseBit)
}
