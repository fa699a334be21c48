package ecpport

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

var inside = &part.Inside{
	Document: "ECP ISA standard",
	Path: [][]part.Block{
		{{
			Title: "Bus", Section: "DMA", Register: ecr, Tone: draw.DMA, Width: 130, Leftward: facesHost,
			Doc:     "Lets the processor or DMA fill and empty the FIFO.",
			Latches: hexLatches(ecr), Note: serviceNote,
			LeftLeads: []part.Lead{
				{Pin: part.Pin{Name: "SD0-SD7", Port: "bus"}, Wires: engine.Spread(cpu.Data, 0xFF), Tone: draw.DMA, Doc: "The low byte of the processor's data bus."},
				{Pin: pinDRQ, Tone: draw.DMA, Doc: "High while the port asks for DMA."},
				{Pin: pinDACK, Tone: draw.DMA, Doc: "Low while DMA has the bus for the port."},
			},
		}},
		{{
			Title: "FIFO", Section: "Table 8", Register: ecpDFifo, Width: 300, Leftward: facesHost, Status: fifoStatus,
			Doc:   "Holds the bytes of modes 010, 011 and 110. The ringed place is the threshold for a service interrupt.",
			Queue: &part.Queue{Level: part.FIFOLevel, Pushes: part.FIFOPushes, Depth: fifoBytes, Mark: thresholdLevel},
		}},
		{{
			Title: "Run-length coder", Section: "Table 13", Register: cnfgB, Tone: draw.Count, Width: 200, Leftward: facesHost,
			Doc:    "Forward, with compress set, turns equal bytes into a count and one byte. In reverse it always expands.",
			Status: coderStatus, Latches: runLatches, Bar: runProgress,
		}},
		{{
			Title: "Port", Section: "Tables 10 and 11", Register: dcr, Tone: draw.Host, Width: 150, RightLeads: peripheral.CableLeads,
			Doc:   "Drives the data and control lines, and reads the status lines.",
			Takes: data.Column(), Status: portStatus, Latches: hexLatches(data, dcr, dsr),
		}},
	},
	Blocks: []part.Block{
		{
			Title: "Handshake", Section: "Table 14", Register: ecr, Machine: handshakeMachine, Width: 460,
			Doc: "The port's own handshakes. A number is the last event of IEEE 1284's Annex B. In modes 000 and 001 software makes every edge.",
		},
		{
			Title: "Interrupt", Section: "Interrupts", Register: ecr, Width: 400, Doc: "A short low pulse on an ISA bus, and otherwise a level.",
			RightLeads: []part.Lead{{Pin: pinIRQ, Tone: draw.Interrupt, Doc: "The interrupt line."}},
			Requests: &part.Requests{
				Groups: []part.SourceGroup{{Title: "Masked in ecr and dcr", Sources: []part.Source{
					{Name: "Threshold or terminal count", Doc: serviceIntr.Doc, Register: ecr, Mask: ecr, Raised: interruptsFor(byService), Enabled: part.Lacks(ecr, serviceIntr)},
					{Name: "nFault falls", Doc: nErrIntrEn.Doc, Register: dsr, Mask: ecr, Raised: interruptsFor(byFault), Enabled: part.All(inMode(modeECP), part.Lacks(ecr, nErrIntrEn))},
					{Name: "nAck rises", Doc: ackIntEn.Doc, Register: dsr, Mask: dcr, Raised: interruptsFor(byAck), Enabled: part.Has(dcr, ackIntEn)},
				}}},
				Active: interruptsFor(byService | byFault | byAck), Interrupts: true,
			},
		},
		{
			Title: "DMA request", Section: "DMA", Register: ecr, Doc: "The port asks while it has data or room, and pauses after 32 cycles.",
			Machine: &part.Machine{Column: serviceColumn, Diagrams: []part.Diagram{{
				States: []part.Node{part.NodeOf("idle", "not asking", 0), part.NodeOf("dRq", "requesting DMA", 1)},
				Moves:  []part.Move{{From: "idle", To: "dRq", On: "dmaEn, with data or room"}, {From: "dRq", To: "idle", On: "served"}},
			}}},
		},
	},
}

// States that the port publishes as idle, which each mode's diagram has for its own.
const (
	idleInFIFO = awaitsEvent58 + 1 + iota
	idleInEPP
	idleInSoftware
)

func handshakeState(v *part.View) uint64 {
	s := v.Value(handshakeColumn)
	switch {
	case s != uint64(idle) || modeOf(v) == modeECP:
		return s
	case modeOf(v) == modeFIFO:
		return uint64(idleInFIFO)
	case modeOf(v) == modeEPP:
		return uint64(idleInEPP)
	}
	return uint64(idleInSoftware)
}

var handshakeMachine = &part.Machine{Column: handshakeColumn, Now: handshakeState, Reads: []string{ecr.Column()}, Diagrams: []part.Diagram{
	{
		Tab: "Software", Title: "no hardware handshake",
		States: []part.Node{part.NodeOf("off", "software drives the lines", idleInSoftware)},
		Moves:  []part.Move{{From: "off", On: "mode 010, 011 or 100 in ecr"}},
	},
	{
		Tab: "FIFO", Title: "mode 010", Citation: "IEEE 1284, 7.3",
		States: []part.Node{
			part.NodeOf("idle", "FIFO empty", idleInFIFO), part.NodeOf("set", "data set up", awaitsReady),
			part.NodeOf("low", "strobe", strobing), part.NodeOf("hold", "data held", holding),
		},
		Moves: []part.Move{
			{From: "idle", To: "set", On: "a byte"}, {From: "set", To: "low", On: "Busy low"}, {From: "low", To: "hold", On: "750 ns"},
			{From: "hold", To: "set", On: "the next byte"}, {From: "hold", To: "idle", On: "an empty FIFO"},
		},
	},
	{
		Tab: "ECP forward", Title: "ECP forward", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{part.NodeOf("idle", "nothing to send", idle), part.NodeOf("35", "byte offered", awaitsEvent36), part.NodeOf("37", "byte handed over", awaitsEvent32)},
		Moves: []part.Move{
			{From: "idle", To: "35", On: "a byte"}, {From: "35", To: "37", On: "PeriphAck ↑"}, {From: "37", To: "35", On: "PeriphAck ↓"},
			{From: "37", To: "idle", On: "no more to send"},
		},
	},
	{
		Tab: "ECP reverse", Title: "ECP reverse", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{part.NodeOf("46", "ready", awaitsEvent43), part.NodeOf("43", "offered, no room", awaitsRoom), part.NodeOf("44", "answered", awaitsEvent45)},
		Moves: []part.Move{
			{From: "46", To: "43", On: "a full FIFO"}, {From: "43", To: "44", On: "room"}, {From: "46", To: "44", On: "PeriphClk ↓"},
			{From: "44", To: "46", On: "PeriphClk ↑"},
		},
	},
	{
		Tab: "EPP", Title: "EPP", Citation: "IEEE 1284, 7.5.4",
		States: []part.Node{part.NodeOf("idle", "between cycles", idleInEPP), part.NodeOf("due", "cycle held back", awaitsEvent60), part.NodeOf("56", "strobe", awaitsEvent58)},
		Moves: []part.Move{
			{From: "idle", To: "due", On: "an access, nWait high"}, {From: "due", To: "56", On: "nWait ↓"}, {From: "idle", To: "56", On: "an access"},
			{From: "56", To: "idle", On: "nWait ↑"},
		},
	},
}}

func facesHost(v *part.View) bool { return inReverse(v) && modeOf(v) != modeSPP }

// interruptsFor is the condition that the latest interrupt had one of some causes, and has not ended.
func interruptsFor(causes cause) func(*part.View) bool {
	return func(v *part.View) bool {
		e, ok := v.Column(interruptColumn).Before(v.At)
		isLevel := e.Value&heldAsLevel != 0
		lasts := v.At-e.At <= max(pulseWidth, v.Recent) || isLevel && v.Pin(pinIRQ) == '1'
		return ok && cause(e.Value)&causes != 0 && lasts
	}
}

func hexLatches(registers ...*part.Register) func(*part.View) []part.Latch {
	return func(v *part.View) (latches []part.Latch) {
		for _, r := range registers {
			if r != ecr || isExtended(v.Settings) {
				latches = append(latches, part.Latch{Register: r, Text: fmt.Sprintf("%02X", v.Register(r))})
			}
		}
		return latches
	}
}

func portStatus(v *part.View) string {
	if !isExtended(v.Settings) {
		return "a plain " + v.Settings.Text("card") + " card"
	}
	return modeTitle(v.Register(ecr))
}

func serviceNote(v *part.View) string {
	switch control := v.Register(ecr); {
	case !hasFIFO(v):
		return "software moves each byte, past the FIFO"
	case serviceIntr.In(control):
		return "asks for nothing: serviceIntr is set"
	case dmaEn.In(control):
		return "DMA serves the FIFO"
	}
	return "interrupts at the threshold"
}

func fifoStatus(v *part.View) string {
	switch {
	case !isExtended(v.Settings):
		return "not on this card"
	case !hasFIFO(v):
		return "unused in this mode"
	case facesHost(v):
		return fmt.Sprint("threshold: ", v.Settings.Int("read_threshold"), " held")
	}
	return fmt.Sprint("threshold: ", v.Settings.Int("write_threshold"), " free")
}

// thresholdLevel is the number of bytes held at which the port interrupts.
func thresholdLevel(v *part.View) int {
	switch pword := v.Settings.Int("pword"); {
	case !hasFIFO(v):
		return 0
	case facesHost(v):
		return pword * v.Settings.Int("read_threshold")
	default:
		return fifoBytes(v.Settings) - pword*v.Settings.Int("write_threshold")
	}
}

func coderStatus(v *part.View) string {
	switch {
	case modeOf(v) != modeECP:
		return "off"
	case facesHost(v):
		return "expands"
	case compress.In(v.Register(cnfgB)):
		return "compresses"
	}
	return "off"
}

func runLatches(v *part.View) []part.Latch {
	latches := []part.Latch{
		{Name: "byte", Doc: "The byte that the run repeats."},
		{Name: "length", Doc: "Forward, the bytes gathered so far. In reverse, the copies still to be made.", Tone: draw.Count},
	}
	if run := v.Value(runColumn); byte(run) != 0 {
		latches[0].Text, latches[1].Text = fmt.Sprintf("%02X", byte(run>>8)), fmt.Sprint(byte(run))
	}
	return latches
}

func runProgress(v *part.View) part.Amount {
	length := int(byte(v.Value(runColumn)))
	switch share := float32(length) / longestRun; {
	case length == 0:
		return part.Amount{Text: "no run"}
	case facesHost(v):
		return part.Amount{Text: spell.Plural(length, "repeat") + " to go", Share: share}
	default:
		return part.Amount{Text: fmt.Sprintf("%d gathered, of at most %d", length, longestRun), Share: share}
	}
}
