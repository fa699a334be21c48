package avr

import "math/bits"

// Bits of UCSR0A, UCSR0B and UCSR0C. An interrupt's enable bit in B is in the same place as its flag in A.
const (
	bitMPCM = 0x01 // A
	bitU2X  = 0x02
	bitDOR  = 0x08
	bitUDRE = 0x20
	bitTXC  = 0x40
	bitRXC  = 0x80

	bitTXB8  = 0x01 // B
	bitUCSZ2 = 0x04
	bitTXEN  = 0x08
	bitRXEN  = 0x10

	bitUSBS  = 0x08 // C
	bitUPM0  = 0x10
	bitUPM1  = 0x20
	bitUMSEL = 0xC0
)

// receiveDepth is the two bytes of the receive buffer, and the one that can wait in the shift register (20.7.4).
const receiveDepth = 3

// usart is the USART and the terminal at its far end, which always has the same speed and frame.
type usart struct {
	txd       Pins   // pinTXD while the line is high.
	frame     uint16 // The bits still to send, lowest first.
	frameBits int
	sending   byte
	buffered  byte // Valid while UDRE is clear.
	nextBit   int64

	typed       []byte // What the terminal has yet to send.
	received    []byte
	nextArrival int64
}

func (c *Chip) resetUSART() {
	const eightBits = 0x06
	c.usart = usart{txd: pinTXD, nextBit: never, nextArrival: never, typed: c.usart.typed}
	c.memory[regUCSR0A], c.memory[regUCSR0C] = bitUDRE, eightBits
}

// SendSerial has the terminal send some bytes from a cycle on, after any that it has already. They wait while the
// receiver is off.
func (c *Chip) SendSerial(cycle int64, text []byte) {
	c.usart.typed = append(c.usart.typed, text...)
	c.startArrival(cycle)
	c.usart.nextArrival = max(c.usart.nextArrival, c.Cycle) // The chip may have run past the cycle.
	c.reschedule()
}

// SerialWaiting returns how many typed bytes are waiting because the receiver is off.
func (c *Chip) SerialWaiting() int {
	if c.memory[regUCSR0B]&bitRXEN != 0 {
		return 0
	}
	return len(c.usart.typed)
}

// bitCycles returns the length of a bit on the serial line (Table 20-1).
func (c *Chip) bitCycles() int64 {
	cycles := 16 * (int64(c.pair(regUBRR0L)&0xFFF) + 1)
	if c.memory[regUCSR0A]&bitU2X != 0 {
		return cycles / 2
	}
	return cycles
}

func (c *Chip) dataBits() int {
	if c.memory[regUCSR0B]&bitUCSZ2 != 0 {
		return 9
	}
	return 5 + int(c.memory[regUCSR0C]>>1&3)
}

// frameOf returns the bits that carry a byte, from the start bit up, and how many they are (20.4).
func (c *Chip) frameOf(value byte) (frame uint16, length int) {
	format := c.memory[regUCSR0C]
	data := (uint16(value) | uint16(c.memory[regUCSR0B]&bitTXB8)<<8) & (1<<c.dataBits() - 1)
	frame, length = data<<1, 1+c.dataBits()
	if format&bitUPM1 != 0 {
		odd := uint16(bitsIf(1, format&bitUPM0 != 0))
		frame |= (uint16(bits.OnesCount16(data))&1 ^ odd) << length
		length++
	}
	return frame | 3<<length, length + 1 + int(bitsIf(1, format&bitUSBS != 0))
}

// transmitterOn is true also while a transmitter that has been disabled finishes its bytes (20.6.5).
func (c *Chip) transmitterOn() bool {
	return c.memory[regUCSR0B]&bitTXEN != 0 || c.usart.nextBit != never
}

func (c *Chip) writeUSART(address uint16, value byte, cycle int64) {
	m, u := &c.memory, &c.usart
	switch address {
	case regUCSR0A:
		m[address] = m[address]&^(value&bitTXC|bitU2X|bitMPCM) | value&(bitU2X|bitMPCM)
	case regUCSR0B:
		m[address] = value
		if value&bitRXEN == 0 {
			u.received, u.nextArrival = nil, never
			m[regUCSR0A] &^= bitRXC | bitDOR
		}
		c.startArrival(cycle)
		c.drivePins(cycle)
	case regUCSR0C:
		m[address] = value
		if value&bitUMSEL != 0 {
			c.notModelled(cycle, "the USART's synchronous or SPI mode")
		}
	case regUDR0:
		if m[regUCSR0B]&bitTXEN == 0 || m[regUCSR0A]&bitUDRE == 0 { // The write is ignored (20.11.1).
			return
		}
		u.buffered = value
		m[regUCSR0A] &^= bitUDRE
		if u.nextBit == never {
			c.loadFrame()
			c.sendBit(cycle)
		}
	}
}

func (c *Chip) loadFrame() {
	u := &c.usart
	u.sending = u.buffered & byte(1<<c.dataBits()-1)
	u.frame, u.frameBits = c.frameOf(u.buffered)
	c.memory[regUCSR0A] |= bitUDRE
}

// sendBit puts the next bit on TXD, or ends the frame.
func (c *Chip) sendBit(cycle int64) {
	u := &c.usart
	if u.frameBits == 0 {
		c.emit(ByteSent, cycle, u.sending)
		if c.memory[regUCSR0A]&bitUDRE != 0 {
			c.memory[regUCSR0A] |= bitTXC
			u.nextBit = never
			c.drivePins(cycle)
			return
		}
		c.loadFrame()
	}
	u.txd = pinTXD * Pins(u.frame&1)
	u.frame >>= 1
	u.frameBits--
	u.nextBit = cycle + c.bitCycles()
	c.drivePins(cycle)
}

func (c *Chip) startArrival(cycle int64) {
	u := &c.usart
	if len(u.typed) > 0 && u.nextArrival == never && c.memory[regUCSR0B]&bitRXEN != 0 {
		_, length := c.frameOf(0)
		u.nextArrival = cycle + int64(length)*c.bitCycles()
	}
}

func (c *Chip) receiveByte(cycle int64) {
	u := &c.usart
	value := u.typed[0] & byte(1<<c.dataBits()-1)
	u.typed, u.nextArrival = u.typed[1:], never
	c.emit(ByteArrived, cycle, value)
	switch {
	case !c.clocks().ioClock:
		c.fault(cycle, UARTOverrun, "a serial byte is lost, as the USART has no clock in this sleep mode")
	case len(u.received) == receiveDepth:
		u.received[receiveDepth-1] = value
		c.memory[regUCSR0A] |= bitDOR
		c.fault(cycle, UARTOverrun, "a serial byte is lost, as the program has not read the ones before it from UDR0")
	default:
		u.received = append(u.received, value)
		c.memory[regUCSR0A] |= bitRXC
	}
	c.startArrival(cycle)
}

func (c *Chip) readUDR() byte {
	m, u := &c.memory, &c.usart
	if len(u.received) > 0 {
		m[regUDR0], u.received = u.received[0], u.received[1:]
	}
	m[regUCSR0A] &^= bitDOR | bitsIf(bitRXC, len(u.received) == 0)
	c.reschedule()
	return m[regUDR0]
}
