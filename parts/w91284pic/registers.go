package w91284pic

import (
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

type fields = []*part.Field

const (
	rw, ro = part.ReadWrite, part.ReadOnly

	addresses = 0x20
	fifoDepth = 16
)

// Table 4.
const (
	modeDisabled    = 0x0
	modeDeselected  = 0x1
	modeCompatible  = 0x2
	modeNegotiating = 0x3
	modeTerminating = 0x4
	modeNibble      = 0x5
	modeByte        = 0x6
	modeECPForward  = 0x7
	modeECPReverse  = 0x8
	modeEPP         = 0xB
	modeDeviceID    = 0xC
)

// AckPos (3.12).
const (
	ackNone   = 0
	ackBefore = 1
	ackDuring = 2
	ackAfter  = 3
)

var (
	irqLevel       = part.Bit("IRQLevel", 7, "Int is asserted high, not low.")
	dcDisable      = part.Bit("DCDisable", 6, "The chain is off, and the chip always selected.")
	reverseRequest = part.Bit("ReverseRequest", 5, "nFault says that there is data, even with the transmit FIFO empty.")
	autoCentronics = part.Bit("AutoCentronics", 4, "The chip takes bytes in compatibility mode by itself.")
	dmaDir         = part.Bit("DMADir", 3, "DMA fills the transmit FIFO, instead of emptying the receive FIFO.")
	dmaEn          = part.Bit("DMAEn", 2, "DMA is requested.")
	globalIntEn    = part.Bit("GlobalIntEn", 1, "Int can be asserted.")
	interfaceEn    = part.Bit("InterfaceEn", 0, "The state machine runs the cable.")

	mode = part.Bits("Mode", 7, 4, "The state machine's mode.", "DISABLED", "DESELECTED", "COMPATIBLE", "NEGOTIATING",
		"TERMINATING", "NIBBLE", "BYTE", "ECP_FORWARD", "ECP_REVERSE", "", "", "EPP", "DEVICE_ID")
	reverse = part.Bit("Reverse", 3, "Data goes toward the host.")
	addrIn  = part.Bit("AddrIn", 2, "CADR has an address from the host that is not yet read.")
	addrOut = part.Bit("AddrOut", 1, "CADR has an address that the host has not yet read.")
	active  = part.Bit("Active", 0, "The chip is enabled and selected.")

	allowEPP  = part.Bit("AllowEPP", 6, "Accept EPP.")
	allowECP  = part.Bit("AllowECP", 4, "Accept ECP without RLE.")
	allowBECP = part.Bit("AllowBECP", 3, "Accept bounded ECP. It has no effect on the shipped chip.")
	allowID   = part.Bit("AllowID", 2, "Accept a request for the Device ID in nibble mode.")
	allowByte = part.Bit("AllowByte", 0, "Accept byte mode.")

	xmitEmptied = part.Bit("XmitEmptied", 7, "The transmit FIFO has gone empty.")
	recvFilled  = part.Bit("RecvFilled", 6, "The receive FIFO has gone full.")
	rev2Fwd     = part.Bit("Rev2Fwd", 5, "The link has turned forward while DMA was on.")
	dmaTC       = part.Bit("DMATC", 4, "DMA has reached terminal count.")
	rleError    = part.Bit("RLEError", 3, "A run-length count has come, and is dropped.")
	addressRecv = part.Bit("AddressRecv", 2, "An ECP channel or EPP address has come.")
	dataReceive = part.Bit("DataReceive", 1, "A data or command byte has come.")
	modeChange  = part.Bit("ModeChange", 0, "The mode has changed.")
	sources1    = fields{xmitEmptied, recvFilled, rev2Fwd, dmaTC, rleError, addressRecv, dataReceive, modeChange}

	serviceRequest  = part.Bit("DCServiceRequest", 7, "Ask the host for service through the chain.")
	eppWriteTimeout = part.Bit("EPPWriteTimeout", 3, "The host has given up an EPP write.")
	eppReadTimeout  = part.Bit("EPPReadTimeout", 2, "The host has given up an EPP read.")
	initAsserted    = part.Bit("InitAsserted", 1, "nInit has fallen in compatibility mode.")
	deviceID        = part.Bit("DeviceID", 0, "The host has asked for the Device ID.")
	sources2        = fields{eppWriteTimeout, eppReadTimeout, initAsserted, deviceID}

	manualDir  = part.Bit("ManualDataDir", 4, "With both FIFOs off, DATA drives the data lines.")
	xmitEnable = part.Bit("XmitEnable", 3, "The transmit FIFO is on.")
	recvEnable = part.Bit("RecvEnable", 2, "The receive FIFO is on.")
	xmitReset  = part.Bit("XmitReset", 1, "Holds the transmit FIFO empty.")
	recvReset  = part.Bit("RecvReset", 0, "Holds the receive FIFO empty.")

	xmitFull  = part.Bit("XmitFull", 3, "The transmit FIFO is full.")
	xmitEmpty = part.Bit("XmitEmpty", 2, "The transmit FIFO is empty.")
	recvFull  = part.Bit("RecvFull", 1, "The receive FIFO is full.")
	recvEmpty = part.Bit("RecvEmpty", 0, "The receive FIFO is empty.")

	error2    = part.Bit("Error2", 7, "Busy high and nFault low, in compatibility mode.")
	error1    = part.Bit("Error1", 6, "Busy and PError high and nFault low, in compatibility mode.")
	pauseBusy = part.Bit("PauseBusy", 5, "Busy high, in compatibility mode.")
	ackOut    = part.Bit("nAck", 4, "The level of nAck, when firmware makes the handshake.")
	busyOut   = part.Bit("Busy", 3, "The level of Busy, when firmware makes the handshake.")
	peOut     = part.Bit("PE", 2, "The level of PError, with the state machine off.")
	faultOut  = part.Bit("nFault", 1, "The level of nFault, with the state machine off.")
	selectOut = part.Bit("Select", 0, "The level of Select, with the state machine off and in EPP.")

	selectInIn = part.Bit("nSelectIn", 3, "The level of the line.")
	autoFdIn   = part.Bit("nAutoFd", 2, "The level of the line.")
	initIn     = part.Bit("nInit", 1, "The level of the line.")
	strobeIn   = part.Bit("nStrobe", 0, "The level of the line.")

	ackPos = part.Bits("AckPos", 7, 6, "Where the nAck pulse comes, against the fall of Busy.", "NONE", "BEFORE", "DURING", "AFTER")
	clkw   = part.Bits("CLKW", 4, 0, "The clocks that make 500 ns.")
)

func bytesHeld(v uint16) string { return spell.Plural(int(v), "byte") }

var (
	data = &part.Register{Name: "DATA", Offset: 0x00, Access: rw, Section: "3.1", Doc: "Data port"}
	cadr = &part.Register{Name: "CADR", Offset: 0x01, Access: rw, Section: "3.2", Doc: "Channel address"}
	pccr = &part.Register{
		Name: "PCCR", Offset: 0x02, Access: rw, Section: "3.3", Doc: "Control",
		Fields: fields{irqLevel, dcDisable, reverseRequest, autoCentronics, dmaDir, dmaEn, globalIntEn, interfaceEn},
	}
	pcsr = &part.Register{Name: "PCSR", Offset: 0x03, Access: ro, Section: "3.4", Doc: "Status", Fields: fields{mode, reverse, addrIn, addrOut, active}}
	nemr = &part.Register{Name: "NEMR", Offset: 0x04, Reset: 0x51, Access: rw, Section: "3.5", Doc: "Modes to accept", Fields: fields{allowEPP, allowECP, allowBECP, allowID, allowByte}}
	isr1 = &part.Register{Name: "ISR1", Offset: 0x05, Access: rw, Section: "3.6", Doc: "Interrupt sources 1; a read clears it", Fields: sources1}
	ier1 = &part.Register{Name: "IER1", Offset: 0x06, Access: rw, Section: "3.7", Doc: "Interrupt enables 1", Fields: sources1}
	fdcr = &part.Register{Name: "FDCR", Offset: 0x07, Reset: 0x0C, Access: rw, Section: "3.8", Doc: "FIFO control", Fields: fields{manualDir, xmitEnable, recvEnable, xmitReset, recvReset}}
	fdsr = &part.Register{Name: "FDSR", Offset: 0x08, Reset: 0x05, Access: ro, Section: "3.9", Doc: "FIFO status", Fields: fields{xmitFull, xmitEmpty, recvFull, recvEmpty}}
	sscr = &part.Register{
		Name: "SSCR", Offset: 0x09, Reset: 0x1A, Access: rw, Section: "3.10", Doc: "Status lines",
		Fields: fields{error2, error1, pauseBusy, ackOut, busyOut, peOut, faultOut, selectOut},
	}
	cssr = &part.Register{Name: "CSSR", Offset: 0x0A, Reset: 0x0F, Access: ro, Section: "3.11", Doc: "Control lines", Fields: fields{selectInIn, autoFdIn, initIn, strobeIn}}
	// Tables 3 and 5 give the reset value; the 0x0A in 3.12 is wrong.
	tcpr = &part.Register{Name: "TCPR", Offset: 0x0B, Reset: 0x08, Access: rw, Section: "3.12", Doc: "Timing", Fields: fields{ackPos, clkw}}
	tfcr = &part.Register{Name: "TFCR", Offset: 0x0C, Access: ro, Section: "3.13", Doc: "Transmit FIFO count", Meaning: bytesHeld}
	rfcr = &part.Register{Name: "RFCR", Offset: 0x0D, Access: ro, Section: "3.14", Doc: "Receive FIFO count", Meaning: bytesHeld}
	isr2 = &part.Register{Name: "ISR2", Offset: 0x0E, Access: rw, Section: "3.15", Doc: "Interrupt sources 2; a read clears it", Fields: sources2}
	ier2 = &part.Register{Name: "IER2", Offset: 0x0F, Access: rw, Section: "3.16", Doc: "Interrupt enables 2", Fields: append(fields{serviceRequest}, sources2...)}
	pcvr = &part.Register{
		Name: "PCVR", Offset: 0x1F, Reset: 0x20, Access: ro, Section: "3.18", Doc: "Version",
		Fields: fields{part.Bits("Major", 7, 4, "The major revision."), part.Bits("Minor", 3, 0, "The minor revision.")},
	}

	registers = []*part.Register{data, cadr, pccr, pcsr, nemr, isr1, ier1, fdcr, fdsr, sscr, cssr, tcpr, tfcr, rfcr, isr2, ier2, pcvr}
)
