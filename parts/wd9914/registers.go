package wd9914

import "github.com/strobe/strobe/parts/part"

// Int Status 0 and Int Mask 0.
var (
	int0    = part.Bit("INT0", 7, "An unmasked bit of this register is set.")
	int1    = part.Bit("INT1", 6, "An unmasked bit of IntStatus1 is set.")
	intBI   = part.Bit("BI", 5, "A byte is in DataIn.")
	intBO   = part.Bit("BO", 4, "DataOut can take a byte.")
	intEND  = part.Bit("END", 3, "The byte came with EOI.")
	intSPAS = part.Bit("SPAS", 2, "A serial poll has taken a status byte with RQS.")
	intRLC  = part.Bit("RLC", 1, "The chip has gone remote or local.")
	intMAC  = part.Bit("MAC", 0, "A command has addressed or unaddressed the chip.")

	events0 = []*part.Field{intBI, intBO, intEND, intSPAS, intRLC, intMAC}
)

// Int Status 1 and Int Mask 1.
var (
	intGET  = part.Bit("GET", 7, "Group execute trigger. Unmasked, it holds NDAC until dacr.")
	intERR  = part.Bit("ERR", 6, "A byte is ready and there is no acceptor.")
	intUNC  = part.Bit("UNC", 5, "A command that the chip leaves to firmware. Unmasked, it holds NDAC.")
	intAPT  = part.Bit("APT", 4, "A secondary address. Unmasked, it turns secondary addressing on and holds NDAC.")
	intDCAS = part.Bit("DCAS", 3, "Device clear. Unmasked, it holds NDAC.")
	intMA   = part.Bit("MA", 2, "The chip's talk or listen address. Unmasked, it holds NDAC.")
	intSRQ  = part.Bit("SRQ", 1, "SRQ is asserted and the chip is in charge.")
	intIFC  = part.Bit("IFC", 0, "Another device has sent IFC.")

	events1 = []*part.Field{intGET, intERR, intUNC, intAPT, intDCAS, intMA, intSRQ, intIFC}
)

// Address Status.
var (
	isREM  = part.Bit("REM", 7, "Remote: REMS or RWLS.")
	isLLO  = part.Bit("LLO", 6, "Locked out: LWLS or RWLS.")
	isATN  = part.Bit("ATN", 5, "ATN is asserted.")
	isLPAS = part.Bit("LPAS", 4, "The last primary command was its listen address.")
	isTPAS = part.Bit("TPAS", 3, "The last primary command was its talk address.")
	isLADS = part.Bit("LADS", 2, "Addressed to listen.")
	isTADS = part.Bit("TADS", 1, "Addressed to talk.")
	isULPA = part.Bit("ulpa", 0, "The low bit of the last address that it recognised.")
)

// Bus Status.
const lineDoc = "The line is asserted."

var (
	lineATN, lineDAV, lineNDAC = part.Bit("ATN", 7, lineDoc), part.Bit("DAV", 6, lineDoc), part.Bit("NDAC", 5, lineDoc)
	lineNRFD, lineEOI, lineSRQ = part.Bit("NRFD", 4, lineDoc), part.Bit("EOI", 3, lineDoc), part.Bit("SRQ", 2, lineDoc)

	lineIFC = part.Bit("IFC", 1, "IFC is asserted, and not by this chip.")
	lineREN = part.Bit("REN", 0, lineDoc)
)

var (
	auxSet  = part.Bit("cs", 7, "Sets the feature; 0 clears it.")
	auxCode = part.Bits("aux", 4, 0, "The command, f4 to f0 in Table 3.", auxNames[:]...)

	edpa    = part.Bit("edpa", 7, "Answers to two addresses, by ignoring the low bit.")
	dal     = part.Bit("dal", 6, "Disables the listener.")
	dat     = part.Bit("dat", 5, "Disables the talker.")
	primary = part.Bits("A", 4, 0, "The primary address.")

	rsv1 = part.Bit("rsv1", 6, "Requests service.")
)

func readable(name string, offset uint16, doc string, fields ...*part.Field) *part.Register {
	return &part.Register{Name: name, Offset: offset, Access: part.ReadOnly, Section: "Table 1", Doc: doc, Fields: fields}
}

func writable(name string, offset uint16, doc string, fields ...*part.Field) *part.Register {
	return &part.Register{Name: name, Offset: offset, Access: part.WriteOnly, Section: "Table 2", Doc: doc, Fields: fields}
}

var (
	intStatus0    = readable("IntStatus0", 0, "Events of transfers. Reading clears it.", append([]*part.Field{int0, int1}, events0...)...)
	intStatus1    = readable("IntStatus1", 1, "Events of commands and bus management. Reading clears it.", events1...)
	addressStatus = readable("AddressStatus", 2, "How the chip is addressed.", isREM, isLLO, isATN, isLPAS, isTPAS, isLADS, isTADS, isULPA)
	busStatus     = readable("BusStatus", 3, "The handshake and management lines.", lineATN, lineDAV, lineNDAC, lineNRFD, lineEOI, lineSRQ, lineIFC, lineREN)
	cmdPassThru   = readable("CmdPassThru", 6, "The data lines as they are now.")
	dataIn        = readable("DataIn", 7, "The last data byte received. Reading it ends the usual RFD holdoff.")

	intMask0     = writable("IntMask0", 0, "A 1 lets that bit of IntStatus0 interrupt.", events0...)
	intMask1     = writable("IntMask1", 1, "A 1 lets that bit of IntStatus1 interrupt.", events1...)
	auxiliaryCmd = writable("AuxiliaryCmd", 3, "Auxiliary commands, at least five clocks apart.", auxSet, auxCode)
	address      = writable("Address", 4, "The chip's address on the GPIB.", edpa, dal, dat, primary)
	serialPoll   = writable("SerialPoll", 5, "The status byte.",
		part.Bit("S8", 7, "The device's own status."), rsv1, part.Bits("S", 5, 0, "More of it, S6 to S1."))
	parallelPoll = writable("ParallelPoll", 6, "The data lines to assert in a parallel poll.")
	dataOut      = writable("DataOut", 7, "The next data byte or command to send.")

	registers = []*part.Register{
		intStatus0, intStatus1, addressStatus, busStatus, cmdPassThru, dataIn,
		intMask0, intMask1, auxiliaryCmd, address, serialPoll, parallelPoll, dataOut,
	}
)
