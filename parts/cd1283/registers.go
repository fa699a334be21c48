package cd1283

import (
	"fmt"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

type fields = []*part.Field

const (
	rw, ro, wo = part.ReadWrite, part.ReadOnly, part.WriteOnly

	addresses = 0x80 // A[6:0].
	revisionE = 0x25
)

func counting(noun, rest string) func(uint16) string {
	return func(v uint16) string { return spell.Plural(int(v), noun) + rest }
}

// Global and virtual registers (7.1, 7.2).
var (
	poll          = part.Bits("Poll", 7, 3, "Where polling firmware copies PIR (7.2). They hide nothing.")
	channelSelect = part.Bits("Channel", 2, 0, "0 for the parallel channel; 2 or 3 to reach RCR.")

	ppIreq      = part.Bit("PPireq", 7, "SVCREQP* is active.")
	pPort       = part.Bit("PPort", 6, "The channel's state machine wants service.")
	pipelineBit = part.Bit("Pipeline", 5, "The data pipeline wants service.")

	dmaREQ = part.Bit("DMAREQ", 7, "DMAREQ* is active.")
	srp    = part.Bit("SRP", 3, "SVCREQP* is active.")

	userVector = part.Bits("Vector", 7, 3, "The firmware's own part of the vector.")
	it         = part.Bits("IT", 2, 0, "Who wants service.", "NONE", "", "", "", "PORT", "PIPELINE", "BOTH")

	aer   = &part.Register{Name: "AER", Offset: 0x68, Access: rw, Section: "7.1.1", Doc: "Access enable", Fields: fields{poll, channelSelect}}
	gfrcr = &part.Register{Name: "GFRCR", Offset: 0x4F, Reset: revisionE, Access: rw, Section: "7.1.2", Doc: "Firmware revision"}
	gpdir = &part.Register{Name: "GPDIR", Offset: 0x71, Access: rw, Section: "7.1.3", Doc: "GPIO direction"}
	gpio  = &part.Register{Name: "GPIO", Offset: 0x70, Access: rw, Section: "7.1.4", Doc: "GPIO data"}
	pir   = &part.Register{Name: "PIR", Offset: 0x61, Access: rw, Section: "7.1.5", Doc: "Interrupt source", Fields: fields{ppIreq, pPort, pipelineBit}}
	ppr   = &part.Register{Name: "PPR", Offset: 0x7E, Reset: 0xFF, Access: rw, Section: "7.1.6", Doc: "Prescaler period"}
	svrr  = &part.Register{Name: "SVRR", Offset: 0x67, Access: ro, Section: "7.1.7", Doc: "Service requests", Fields: fields{dmaREQ, srp}}
	eosrr = &part.Register{Name: "EOSRR", Offset: 0x60, Access: wo, Section: "7.2.1", Doc: "End of service"}
	pivr  = &part.Register{Name: "PIVR", Offset: 0x40, Access: ro, Section: "7.2.2", Doc: "Interrupt vector", Fields: fields{userVector, it}}
	rcr   = &part.Register{Name: "RCR", Offset: 0x05, Access: rw, Section: "7.5.1", Doc: "Reset command"}
)

// Pipeline registers (7.3).
var (
	dmaWrErr = part.Bit("DMAwrerr", 7, "DMA wrote DMABUF while it was full, or while receiving.")
	dmaRdErr = part.Bit("DMArderr", 6, "DMA read DMABUF while it was empty.")
	bufWrErr = part.Bit("Bufwrerr", 5, "The processor wrote DMABUF while it was full.")
	bufRdErr = part.Bit("Bufrderr", 4, "The processor read DMABUF while it was empty.")
	hr1WrErr = part.Bit("HR1wrerr", 3, "PFHR1 was written while full.")
	hr1RdErr = part.Bit("HR1rderr", 2, "PFHR1 was read while empty.")
	hr2WrErr = part.Bit("HR2wrerr", 1, "PFHR2 was written while full.")
	hr2RdErr = part.Bit("HR2rderr", 0, "PFHR2 was read while empty.")

	hr1Full  = part.Bit("HR1full", 7, "PFHR1 holds a byte.")
	hr1Tag   = part.Bit("HR1tag", 6, "That byte is a command.")
	hr2Full  = part.Bit("HR2full", 5, "PFHR2 holds a byte.")
	hr2Tag   = part.Bit("HR2tag", 4, "That byte is a command.")
	dmaFull  = part.Bit("DMAfull", 3, "DMABUF holds a word.")
	dmaEmpty = part.Bit("DMAempty", 2, "DMABUF is empty.")
	dmaAct   = part.Bit("DMAact", 1, "DMA is requested.")
	ctNot0   = part.Bit("Ctnot0", 0, "RLCR is not zero: a run is being expanded or counted.")

	shrtTen  = part.Bit("ShrtTen", 7, "The stale timer's prescaler divides by 2, not 250.")
	shrtStal = part.Bit("ShrtStal", 6, "The stale timer skips its divide by ten.")
	staleOff = part.Bit("StaleOff", 5, "Stale stays clear.")
	fifoLock = part.Bit("FIFOlock", 4, "The FIFO looks full to the cable.")
	clearTO  = part.Bit("ClearTO", 3, "Clears Timeout, and holds it and OneChar off while set.")
	asyncDMA = part.Bit("AsyncDMA", 1, "DMAACK* is synchronised to the clock.")

	pChReset = part.Bit("PChReset", 0, "Holds the parallel channel in reset.")

	fifoRes  = part.Bit("FIFOres", 7, "Empties the FIFO and the pipeline, and holds them so.")
	dmaEn    = part.Bit("DMAen", 6, "Requests DMA at the threshold, or when data is stale.")
	dmaDir   = part.Bit("DMAdir", 5, "1 transmits, 0 receives.")
	intEn    = part.Bit("IntEn", 4, "Allows service requests. Toggling it ends one.")
	rleEn    = part.Bit("RLEen", 3, "Expands runs that are received, and compresses those that are sent.")
	setTAG   = part.Bit("setTAG", 2, "Tags the next byte written to PFHR1.")
	errEn    = part.Bit("ErrEn", 1, "DataErr requests service.")
	dmaBufWe = part.Bit("DMAbufWe", 0, "The processor may write DMABUF.")

	ffFull  = part.Bit("FFfull", 7, "The FIFO is full.")
	ffEmpty = part.Bit("FFempty", 6, "The FIFO is empty.")
	timeout = part.Bit("Timeout", 5, "The stale timer has run out and, if receiving, DMA has taken all that it can.")
	hrTag   = part.Bit("HRtag", 4, "A holding register has a command.")
	hrData  = part.Bit("HRdata", 3, "A holding register has a byte.")
	stale   = part.Bit("Stale", 2, "The stale timer has run out.")
	oneChar = part.Bit("OneChar", 1, "One odd byte is left, in PFHR2. The pipeline stands still until it is read.")
	dataErr = part.Bit("DataErr", 0, "DER is not zero.")

	pointer = fields{part.Bits("Pointer", 5, 0, "A place in the FIFO's RAM.")}

	der = &part.Register{
		Name: "DER", Offset: 0x33, Access: ro, Section: "7.3.1", Doc: "Data errors",
		Fields: fields{dmaWrErr, dmaRdErr, bufWrErr, bufRdErr, hr1WrErr, hr1RdErr, hr2WrErr, hr2RdErr},
	}
	dmabuf = &part.Register{Name: "DMABUF", Offset: 0x30, Access: rw, Wide: true, Section: "7.3.2", Doc: "DMA buffer"}
	hrsr   = &part.Register{
		Name: "HRSR", Offset: 0x34, Reset: 0x04, Access: ro, Section: "7.3.3", Doc: "Holding status",
		Fields: fields{hr1Full, hr1Tag, hr2Full, hr2Tag, dmaFull, dmaEmpty, dmaAct, ctNot0},
	}
	htvr = &part.Register{Name: "HTVR", Offset: 0x24, Reset: 0xFF, Access: rw, Section: "7.3.4", Doc: "Host timeout"}
	livr = &part.Register{Name: "LIVR", Offset: 0x18, Access: rw, Section: "7.3.5", Doc: "Local vector", Fields: fields{userVector, it}}
	pacr = &part.Register{
		Name: "PACR", Offset: 0x3F, Access: rw, Section: "7.3.6", Doc: "Auxiliary control",
		Fields: fields{shrtTen, shrtStal, staleOff, fifoLock, clearTO, asyncDMA},
	}
	pcrr = &part.Register{Name: "PCRR", Offset: 0x6C, Access: rw, Section: "7.3.7", Doc: "Channel reset", Fields: fields{pChReset}}
	pfcr = &part.Register{
		Name: "PFCR", Offset: 0x31, Access: rw, Section: "7.3.8", Doc: "FIFO control",
		Fields: fields{fifoRes, dmaEn, dmaDir, intEn, rleEn, setTAG, errEn, dmaBufWe},
	}
	pfep  = &part.Register{Name: "PFEP", Offset: 0x39, Access: rw, Section: "7.3.9", Doc: "FIFO empty pointer", Fields: pointer}
	pffp  = &part.Register{Name: "PFFP", Offset: 0x38, Access: rw, Section: "7.3.10", Doc: "FIFO fill pointer", Fields: pointer}
	pfhr1 = &part.Register{Name: "PFHR1", Offset: 0x35, Access: rw, Section: "7.3.11", Doc: "Holding register 1"}
	pfhr2 = &part.Register{Name: "PFHR2", Offset: 0x36, Access: rw, Section: "7.3.11", Doc: "Holding register 2"}
	pfqr  = &part.Register{Name: "PFQR", Offset: 0x3A, Access: rw, Section: "7.3.12", Doc: "FIFO quantity", Meaning: counting("byte", " held, or free if sending")}
	pfsr  = &part.Register{
		Name: "PFSR", Offset: 0x32, Reset: 0x40, Access: ro, Section: "7.3.13", Doc: "FIFO status",
		Fields: fields{ffFull, ffEmpty, timeout, hrTag, hrData, stale, oneChar, dataErr},
	}
	pftr = &part.Register{
		Name: "PFTR", Offset: 0x3B, Access: rw, Section: "7.3.14", Doc: "FIFO threshold",
		Fields:  fields{part.Bits("Threshold", 6, 0, "DMA is requested when PFQR reaches it.")},
		Meaning: func(v uint16) string { return "DMA at " + spell.Plural(int(v), "byte") },
	}
	rlcr = &part.Register{
		Name: "RLCR", Offset: 0x37, Access: rw, Section: "7.3.15", Doc: "Run-length count",
		Fields:  fields{part.Bits("Count", 6, 0, "Further copies of a byte: still to be made, or counted so far.")},
		Meaning: counting("byte", " to copy"),
	}
	sdtcr = &part.Register{Name: "SDTCR", Offset: 0x3D, Access: rw, Section: "7.3.16", Doc: "Stale timer count"}
	sdtpr = &part.Register{Name: "SDTPR", Offset: 0x3C, Access: rw, Section: "7.3.17", Doc: "Stale timer period"}
)

// Port registers (7.4).
var (
	inA1284  = part.Bit("A1284", 3, "nSelectIn.")
	inNInit  = part.Bit("nInit", 2, "nInit.")
	inHstBsy = part.Bit("HstBsy", 1, "nAutoFd.")
	inHstClk = part.Bit("HstClk", 0, "nStrobe.")
	inputs   = fields{inA1284, inNInit, inHstBsy, inHstClk}

	enableRID = part.Bit("RID", 6, "Accepts Device ID requests.")
	enableEPP = part.Bit("EPP", 4, "Accepts EPP.")
	enableRLE = part.Bit("RLE", 3, "Accepts ECP with RLE, if ECP is set too.")
	enableECP = part.Bit("ECP", 2, "Accepts ECP.")
	enableRVB = part.Bit("RVB", 1, "Accepts byte mode.")
	enableRVN = part.Bit("RVN", 0, "Accepts nibble mode.")

	negOK   = part.Bit("NegOK", 7, "The negotiation or termination succeeded.")
	negFl   = part.Bit("NegFl", 6, "The request was refused.")
	hostTO  = part.Bit("HostTO", 5, "The host timed out.")
	invalid = part.Bit("Invalid", 4, "The host left the mode from an invalid state.")
	result  = part.Bits("Result", 3, 0, "The mode.",
		"COMPATIBLE", "FAILED", "TERMINATED", "", "", "", "EPP", "", "NIBBLE", "NIBBLE_ID", "BYTE", "BYTE_ID", "ECP", "ECP_ID", "RLE", "RLE_ID")

	perBsy = part.Bit("PerBsy", 7, "Busy, in manual mode.")
	perClk = part.Bit("PerClk", 6, "nAck, in manual mode.")
	akDaRq = part.Bit("AkDaRq", 5, "PError, in compatibility, EPP and manual mode.")
	xFlag  = part.Bit("XFlag", 4, "Select, in the same modes.")
	nDatAv = part.Bit("nDatAv", 3, "nFault, in the same modes.")

	negCh  = part.Bit("NegCh", 5, "The mode has changed; see NSR.")
	idReq  = part.Bit("IDReq", 1, "The host wants the Device ID.")
	nINIT  = part.Bit("nINIT", 0, "nInit fell in compatibility mode.")
	timEn  = part.Bit("TimEn", 6, "For factory test: the host timer has run out. It is TimOvr in PCISR.")
	sigCh  = part.Bit("SigCh", 4, "A signal changed in manual mode.")
	eppAW  = part.Bit("EPPAW", 3, "The host wrote an EPP address.")
	dirCh  = part.Bit("DirCh", 2, "The host changed direction, in ECP or EPP.")
	causes = fields{timEn, negCh, sigCh, eppAW, dirCh, idReq, nINIT}

	manMd = part.Bit("ManMd", 7, "Manual mode.")
	e1284 = part.Bit("E1284", 6, "Answers negotiations.")
	eTxfr = part.Bit("ETxfr", 5, "Lets data cross the cable.")
	igSEL = part.Bit("Ig_SEL", 4, "Takes compatibility-mode data whatever nSelectIn is.")

	hTmrTst = part.Bits("HTmrTst", 3, 2, "Both set turn the host timer off.")
	mmDir   = part.Bit("MMDir", 1, "In manual mode, the data lines are outputs.")
	manOE   = part.Bit("ManOE", 0, "Their output enable.")

	testMux = part.Bit("TestMux", 4, "Shows the state machine on GPIO.")
	clrPs   = part.Bit("ClrPs", 3, "Ends the pause, and clears both bits.")
	setPs   = part.Bit("SetPs", 2, "Holds Busy high in compatibility mode.")
	epIrq   = part.Bit("EPIrq", 1, "Sends an EPP interrupt.")
	revRq   = part.Bit("RevRq", 0, "Tells the host that there is data for it.")

	ear = &part.Register{Name: "EAR", Offset: 0x25, Access: rw, Section: "7.4.1", Doc: "EPP address"}
	ivr = &part.Register{Name: "IVR", Offset: 0x2E, Access: ro, Section: "7.4.2", Doc: "Input levels", Fields: inputs}
	mdr = &part.Register{Name: "MDR", Offset: 0x21, Access: rw, Section: "7.4.3", Doc: "Manual data"}
	ner = &part.Register{
		Name: "NER", Offset: 0x28, Access: rw, Section: "7.4.4", Doc: "Modes accepted",
		Fields: fields{enableRID, enableEPP, enableRLE, enableECP, enableRVB, enableRVN},
	}
	nsr = &part.Register{
		Name: "NSR", Offset: 0x29, Access: rw, Section: "7.4.5", Doc: "Negotiation status", Fields: fields{negOK, negFl, hostTO, invalid, result},
	}
	odr = &part.Register{Name: "ODR", Offset: 0x2D, Access: rw, Section: "7.4.6", Doc: "Ones detect", Fields: inputs}
	ovr = &part.Register{
		Name: "OVR", Offset: 0x2B, Reset: 0x48, Access: wo, Section: "7.4.7", Doc: "Output levels",
		Fields: fields{perBsy, perClk, akDaRq, xFlag, nDatAv},
	}
	pcier = &part.Register{Name: "PCIER", Offset: 0x22, Access: rw, Section: "7.4.8", Doc: "Interrupt enable", Fields: causes}
	pcisr = &part.Register{Name: "PCISR", Offset: 0x23, Access: rw, Section: "7.4.9", Doc: "Interrupt status", Fields: causes}
	pcr   = &part.Register{
		Name: "PCR", Offset: 0x20, Access: rw, Section: "7.4.10", Doc: "Configuration",
		Fields: fields{manMd, e1284, eTxfr, igSEL, hTmrTst, mmDir, manOE},
	}
	scr = &part.Register{
		Name: "SCR", Offset: 0x2A, Access: rw, Section: "7.4.11", Doc: "Special command",
		Fields: fields{testMux, clrPs, setPs, epIrq, revRq},
	}
	spr = &part.Register{
		Name: "SPR", Offset: 0x26, Access: rw, Section: "7.4.12", Doc: "Short pulse",
		Meaning: func(v uint16) string { return fmt.Sprintf("Pulses of %d clocks", v) },
	}
	ssr = &part.Register{Name: "SSR", Offset: 0x2F, Access: rw, Section: "7.4.13", Doc: "Signal changes", Fields: inputs}
	zdr = &part.Register{Name: "ZDR", Offset: 0x2C, Access: rw, Section: "7.4.14", Doc: "Zeros detect", Fields: inputs}
)

// registers is all of them, those of the data path first.
var registers = []*part.Register{
	pfcr, pfsr, pfqr, pftr, rlcr, hrsr, pfhr1, pfhr2, dmabuf, svrr, pir, pcr, ner, nsr, ovr, spr, pcier, pcisr,
	livr, pivr, eosrr, sdtpr, sdtcr, pacr, der, pfep, pffp, ivr, scr, htvr, ear, mdr, odr, zdr, ssr,
	aer, gfrcr, rcr, pcrr, ppr, gpdir, gpio,
}

// byOffset finds a register by its address.
var byOffset = func() (table [addresses]*part.Register) {
	for _, r := range registers {
		table[r.Offset] = r
	}
	return table
}()

// inChannel reports whether a register belongs to the parallel channel, and so needs AER to be 0 (4.0).
func inChannel(r *part.Register) bool { return r.Offset >= livr.Offset && r.Offset <= pacr.Offset }

// countsInPipeline reports whether a register is one of the counters that FIFOres holds at its start (7.3.9 to 7.3.16).
func countsInPipeline(r *part.Register) bool {
	return r == pfep || r == pffp || r == pfqr || r == rlcr || r == sdtcr
}
