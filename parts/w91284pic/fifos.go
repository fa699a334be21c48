package w91284pic

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// fifos is the two data paths (3.1, 3.8). A FIFO that is off is a holding register of one byte.
type fifos struct {
	flow     part.Flow
	txFlow   part.Flow
	rx       *part.FIFO
	tx       []byte
	txPushes *engine.Column
	lastSent byte
}

func (c *chip) initFIFOs() {
	c.flow, c.rx, c.txPushes = c.env.Flow(), c.env.FIFO(fifoDepth), c.env.Column(txPushesColumn)
	c.txFlow, c.tx = c.env.Outflow(), make([]byte, 0, fifoDepth)
}

func (c *chip) depth(enable *part.Field) int {
	if c.reg(fdcr).Has(enable) {
		return fifoDepth
	}
	return 1
}

func (c *chip) rxFull() bool { return c.rx.Len() >= c.depth(recvEnable) }

func (c *chip) txFull() bool { return len(c.tx) >= c.depth(xmitEnable) }

func (c *chip) canReceive() bool { return !c.rxFull() && !c.reg(fdcr).Has(recvReset) }

func (c *chip) canQueue() bool { return !c.txFull() && !c.reg(fdcr).Has(xmitReset) }

// hasData is what nFault tells the host outside compatibility mode (4.3.1, 4.4.1).
func (c *chip) hasData() bool { return len(c.tx) > 0 || c.reg(pccr).Has(reverseRequest) }

func (c *chip) showFIFOs() {
	c.reg(rfcr).Set(uint16(c.rx.Len()))
	c.reg(tfcr).Set(uint16(len(c.tx)))
	c.reg(fdsr).Set(xmitFull.If(c.txFull()) | xmitEmpty.If(len(c.tx) == 0) | recvFull.If(c.rxFull()) | recvEmpty.If(c.rx.Len() == 0))
	if c.rx.Len() > 0 {
		c.reg(data).Set(uint16(c.rx.Peek()))
	}
}

func (c *chip) writeFDCR(v uint16) {
	c.dataIn = c.readManually()
	c.reg(fdcr).Set(v)
	if recvReset.In(v) {
		c.rx.Reset(c.flow)
	}
	if xmitReset.In(v) {
		c.dropTransmit()
	}
	if recvEnable.In(v) != xmitEnable.In(v) {
		c.warn("fifo-enables", "3.8", "only one FIFO is enabled; the two must be turned on and off together")
	}
	c.checkManual()
}

func (c *chip) checkManual() {
	if c.drivesManually() && c.reg(pccr).Has(interfaceEn) {
		c.warn("manual-direction", "3.8", "ManualDataDir drives the data lines while the state machine is on")
	}
}

func (c *chip) drivesManually() bool {
	return c.reg(fdcr).Value&(manualDir.Mask|xmitEnable.Mask|recvEnable.Mask) == manualDir.Mask
}

// readManually is manual mode's data in register, which never gives back the data out register (3.1).
func (c *chip) readManually() byte {
	if c.drivesManually() {
		return c.dataIn
	}
	return dataOf(c.in)
}

func (c *chip) dropTransmit() {
	for _, b := range c.tx {
		c.txFlow.Note(part.Dropped, part.Slot(b))
	}
	c.tx, c.fromFIFO = c.tx[:0], false
}

// receive takes a data byte from the cable.
func (c *chip) receive(b byte) {
	c.flow.Note(part.In, part.Slot(b))
	c.raise(isr1, dataReceive)
	if !c.canReceive() { // Firmware has reset the FIFO in mid-handshake.
		c.flow.Note(part.Dropped, part.Slot(b))
		return
	}
	c.rx.Push(part.Slot(b))
	if c.rxFull() {
		c.raise(isr1, recvFilled)
	}
}

// receiveAddress takes an ECP channel address or an EPP address, which goes past the FIFO (3.2).
func (c *chip) receiveAddress(b byte) {
	c.reg(cadr).Set(uint16(b))
	c.reg(pcsr).Put(addrIn, true)
	c.raise(isr1, dataReceive)
	c.addressDue = true
}

// takeReceived is a read of the receive FIFO. An empty one gives its last byte again.
func (c *chip) takeReceived() byte {
	if c.rx.Len() == 0 {
		c.warn("fifo-underrun", "3.9", "the receive FIFO is read while it is empty")
		return byte(c.reg(data).Value)
	}
	s := c.rx.Pop()
	c.flow.Note(part.Out, s)
	return byte(s)
}

// queueTransmit is a write to the transmit FIFO.
func (c *chip) queueTransmit(b byte) {
	c.txFlow.Note(part.In, part.Slot(b))
	switch {
	case c.canQueue():
		c.tx = append(c.tx, b)
		c.txPushes.Add(c.env.Now(), uint64(b))
		return
	case c.txFull():
		c.warn("fifo-overrun", "3.9", "%02X is written while the transmit FIFO is full, and is lost", b)
	default:
		c.warn("fifo-overrun", "3.8", "%02X is written while XmitReset is still set in FDCR, and is lost", b)
	}
	c.txFlow.Note(part.Dropped, part.Slot(b))
}

// byteSent removes the byte that the host has taken. Until then it stays, so a handshake that is broken off loses nothing.
func (c *chip) byteSent() {
	if !c.fromFIFO {
		return
	}
	c.lastSent, c.fromFIFO = c.offer, false
	c.txFlow.Note(part.Out, part.Slot(c.offer))
	c.tx = c.tx[:copy(c.tx, c.tx[1:])]
	if len(c.tx) == 0 {
		c.raise(isr1, xmitEmptied)
	}
}
