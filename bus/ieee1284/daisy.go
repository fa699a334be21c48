package ieee1284

// daisy follows the command packets of IEEE 1284.3, which come in compatibility mode. It returns 0 for an edge that
// is no part of one.
func (d *Decoder) daisy(changed uint64) (used uint64) {
	p := &d.compat.packet
	before := p.Stage
	switch {
	case changed&Data != 0:
		p.Data(d.was, d.levels)
		return d.packetByte(before)
	case changed&Control != 0:
		if p.Answered && p.Control(changed) {
			return d.commandStrobe()
		}
		*p = Packet{}
		if before != NoPacket {
			d.enter(Compatibility)
		}
	case before != NoPacket && changed&ReplyLines != 0:
		return d.name(eventChainReply, ReplyLines)
	}
	return 0
}

func (d *Decoder) packetByte(before Stage) (used uint64) {
	c := &d.compat
	stage := c.packet.Stage
	switch {
	case stage == NoPacket && before == NoPacket:
		return 0
	case stage == NoPacket:
		d.enter(Compatibility)
		c.wasReady = false // The status lines are about to pass to another device.
		d.dataAt = d.now
		return d.name(eventChainEnd, Data)
	case before == NoPacket: // The replies hide the end of any handshake.
		d.abandonWait()
		d.confirmStrobe()
		packet := c.packet
		c.forget()
		c.packet, d.chained = packet, true
		d.Phases.Set(d.now, uint64(Daisy))
	case before == Commands && stage == Commands:
		return d.deferEdge(eventCompatData, Data, 0)
	}
	return d.deferEdge(eventChainPreamble, Data, 0)
}

func (d *Decoder) commandStrobe() uint64 {
	if d.high(NStrobe) {
		d.atLeast(&tStrobe, d.strobeAt, NStrobe, "nStrobe rose", "it fell")
		return d.name(eventCompatStrobeEnd, NStrobe)
	}
	d.atLeast(&tSetup, d.dataAt, NStrobe|Data, "nStrobe fell", "the command was put out")
	d.begin()
	d.latch(d.now, newOctet(Daisy, Command, d.data(), 0))
	d.strobeAt = d.now
	d.gaveEvent2, d.compat.usesAck = false, false // What was known of the peripheral may not hold for the next.
	return d.name(eventChainStrobe, NStrobe)
}
