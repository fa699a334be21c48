package ecpport

import (
	"fmt"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/parts/part"
)

// Values of ecr's mode field (Table 14).
const (
	modeSPP, modePS2, modeFIFO, modeECP, modeEPP, modeVendor, modeTest, modeConfig = 0, 1, 2, 3, 4, 5, 6, 7
)

var modeTitles = [8]string{"standard", "PS/2", "FIFO", "ECP", "EPP", "vendor", "test", "config"}

var (
	nBusy      = part.Bit("nBusy", 7, "The inverse of Busy.")
	nAck       = part.Bit("nAck", 6, "The level of nAck.")
	pError     = part.Bit("PError", 5, "The level of PError.")
	selectBit  = part.Bit("Select", 4, "The level of Select.")
	nFault     = part.Bit("nFault", 3, "The level of nFault.")
	eppTimeout = part.Bit("eppTimeout", 0, "In mode 100, an EPP cycle has timed out; write 1 to clear it. In other modes it is 1.")

	direction = part.Bit("direction", 5, "Lets go of the data lines, except in modes 000 and 010. It can be changed only in modes 000, 001 and 100.")
	ackIntEn  = part.Bit("ackIntEn", 4, "Interrupts when nAck rises.")
	selectIn  = part.Bit("SelectIn", 3, "Drives nSelectIn low.")
	nInit     = part.Bit("nInit", 2, "The level of nInit.")
	autofd    = part.Bit("autofd", 1, "Drives nAutoFd low, whatever the hardware handshake wants.")
	strobe    = part.Bit("strobe", 0, "Drives nStrobe low, and halts the hardware handshake.")

	levelIntr          = part.Bit("levelIntr", 7, "Interrupts are levels, not pulses.")
	implID             = part.Bits("implID", 6, 4, "The width of a PWord.", "PWORD2", "PWORD1", "PWORD4")
	longFirstRun       = part.Bit("longFirstRun", 3, "Lets a transfer's first run be longer than the FIFO. Table 12 leaves this bit to the design.")
	nByteInTransceiver = part.Bit("nByteInTransceiver", 2, "The byte being sent still counts as in the FIFO.")
	headBytes          = part.Bits("headBytes", 1, 0, "Bytes left of the PWord that was being sent when the port last left mode 011; 0 if it was whole.")

	compress   = part.Bit("compress", 7, "Sends runs as a count and one byte.")
	intrValue  = part.Bit("intrValue", 6, "The level of the interrupt line.")
	intrLine   = part.Bits("intrLine", 5, 3, "The interrupt line. Writing 0 leaves it as it is.", "JUMPERED", "7", "9", "10", "11", "14", "15", "5")
	dmaChannel = part.Bits("dmaChannel", 2, 0, "The DMA channel. 0 and 4 mean that it is jumpered, and writing them leaves it as it is.")

	mode        = part.Bits("mode", 7, 5, "What the port is.", "SPP", "PS2", "FIFO", "ECP", "EPP", "", "TEST", "CONFIG")
	nErrIntrEn  = part.Bit("nErrIntrEn", 4, "When clear, nFault falling interrupts in mode 011.")
	dmaEn       = part.Bit("dmaEn", 3, "DMA serves the FIFO while serviceIntr is clear.")
	serviceIntr = part.Bit("serviceIntr", 2, "Clear it to ask for service. The port sets it, and interrupts, at terminal count or at the threshold.")
	full        = part.Bit("full", 1, "The FIFO has no room.")
	empty       = part.Bit("empty", 0, "Forward, nothing is left to send. In reverse, the FIFO holds less than a PWord.")
)

var (
	data     = &part.Register{Name: "data", Offset: 0x000, Access: part.ReadWrite, Section: "Table 8", Doc: "Data lines"}
	ecpAFifo = &part.Register{Name: "ecpAFifo", Offset: 0x000, Access: part.WriteOnly, Section: "Table 9", Doc: "Command into the FIFO (011)"}
	dsr      = &part.Register{
		Name: "dsr", Offset: 0x001, Reset: 0x7F, Access: part.ReadWrite, Section: "Table 10", Doc: "Device status",
		Fields: []*part.Field{nBusy, nAck, pError, selectBit, nFault, eppTimeout},
	}
	dcr = &part.Register{
		Name: "dcr", Offset: 0x002, Reset: 0x0C, Access: part.ReadWrite, Section: "Table 11", Doc: "Device control",
		Fields: []*part.Field{direction, ackIntEn, selectIn, nInit, autofd, strobe},
	}
	eppAddress = &part.Register{Name: "eppAddress", Offset: 0x003, Access: part.ReadWrite, Section: "Table 14", Doc: "EPP address cycle (100)"}
	eppData    = &part.Register{Name: "eppData", Offset: 0x004, Access: part.ReadWrite, Section: "Table 14", Doc: "EPP data cycles, to offset 7 (100)"}
	ecpDFifo   = &part.Register{Name: "ecpDFifo", Offset: 0x400, Access: part.ReadWrite, Section: "Table 8", Doc: "ECP data FIFO (011)"}
	cFifo      = &part.Register{Name: "cFifo", Offset: 0x400, Access: part.WriteOnly, Section: "Table 8", Doc: "Centronics data FIFO (010)"}
	tFifo      = &part.Register{Name: "tFifo", Offset: 0x400, Access: part.ReadWrite, Section: "Table 8", Doc: "Test FIFO (110)"}
	cnfgA      = &part.Register{
		Name: "cnfgA", Offset: 0x400, Reset: 0x14, Access: part.ReadWrite, Section: "Table 12", Doc: "Configuration A (111)",
		Fields: []*part.Field{levelIntr, implID, longFirstRun, nByteInTransceiver, headBytes},
	}
	cnfgB = &part.Register{
		Name: "cnfgB", Offset: 0x401, Reset: 0x4B, Access: part.ReadWrite, Section: "Table 13", Doc: "Configuration B (111)",
		Fields: []*part.Field{compress, intrValue, intrLine, dmaChannel},
	}
	ecr = &part.Register{
		Name: "ecr", Offset: 0x402, Reset: 0x15, Access: part.ReadWrite, Section: "Table 14", Doc: "Extended control",
		Fields:  []*part.Field{mode, nErrIntrEn, dmaEn, serviceIntr, full, empty},
		Meaning: modeTitle,
	}
)

func modeTitle(ecr uint16) string {
	return fmt.Sprintf("Mode %03b · %s", mode.Get(ecr), modeTitles[mode.Get(ecr)])
}

// controlLines is the wire of each of dcr's low bits.
var controlLines = [...]struct {
	bit  *part.Field
	wire uint64
}{{strobe, ieee1284.NStrobe}, {autofd, ieee1284.NAutoFd}, {nInit, ieee1284.NInit}, {selectIn, ieee1284.NSelectIn}}

// pwords is the sizes that implID can name, by its value.
var pwords = []int{2, 1, 4}

// irqCodes is the lines that intrLine can name, by its value.
var irqCodes = []int{-1, 7, 9, 10, 11, 14, 15, 5}
