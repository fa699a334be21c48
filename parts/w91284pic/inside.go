package w91284pic

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

var inside = &part.Inside{
	Document: "W91284PIC",
	Path: [][]part.Block{
		{{
			Title: "Port", Section: "2.1", Register: pcsr, Tone: draw.Peripheral, Width: 170, LeftLeads: peripheral.CableLeads,
			Doc:    "Makes the handshakes on the cable. An address goes to CADR, past the FIFO.",
			Status: func(v *part.View) string { return modeTitles[mode.Get(v.Register(pcsr))] }, Latches: addressLatch, Note: chainNote,
		}},
		{
			{
				Title: "Receive FIFO", Section: "3.8", Register: rfcr, Width: 440, Status: fifoStatus(recvEnable, recvReset),
				Doc:   "The bytes from the host, until DMA or a read of DATA takes them.",
				Queue: &part.Queue{Level: part.FIFOLevel, Pushes: part.FIFOPushes, Depth: part.Depth(fifoDepth)},
			},
			{
				Title: "Transmit FIFO", Section: "3.8", Register: tfcr, Width: 440, Status: fifoStatus(xmitEnable, xmitReset),
				Doc: "The bytes for the host. Each stays until its handshake is over.", Leftward: func(*part.View) bool { return true },
				Queue: &part.Queue{Level: tfcr.Column(), Pushes: txPushesColumn, Depth: part.Depth(fifoDepth), Store: part.SecondGrid},
			},
		},
		{{
			Title: "Bus and DMA", Section: "4.2", Register: pccr, Tone: draw.DMA, Width: 150, Latches: dataLatch, Note: dmaNote,
			Doc: "Moves one byte for each DMA request, or for each access to DATA.",
			RightLeads: []part.Lead{
				{Pin: part.Pin{Name: "Data", Port: "bus"}, Wires: cpu.Data & (cpu.Data >> 24), Tone: draw.DMA, Doc: "The low byte of the processor's data bus."},
				{Pin: pinDMAREQ, Tone: draw.DMA, Doc: "High while the chip asks for DMA."},
				{Pin: part.Pin{Name: "nDMA_ACK", Port: "bus", Wire: "nDACK"}, Tone: draw.DMA, Doc: "Low while a DMA cycle moves a byte."},
			},
		}},
	},
	Blocks: []part.Block{
		{
			Title: "Handshake", Section: "2.1", Register: pcsr, Machine: &part.Machine{Column: peripheral.StateColumn, Diagrams: handshakeDiagrams},
			Doc: "The peripheral's annexb.State machine. A number is the last event of IEEE 1284's Annex B.",
		},
		{
			Title: "Interrupt", Section: "3.6 and 3.15", Register: isr1, Doc: "An event is noted only while it is enabled. A read of its register clears it.",
			RightLeads: []part.Lead{{Pin: part.Pin{Name: "Int", Wire: intColumn}, Tone: draw.Interrupt, Doc: "The interrupt pin. IRQLevel in PCCR sets which level is active."}},
			Requests: &part.Requests{
				Groups: []part.SourceGroup{
					{Title: "ISR1, IER1", Sources: part.Sources(isr1, ier1, sources1...)},
					{Title: "ISR2, IER2", Sources: part.Sources(isr2, ier2, sources2...)},
				},
				Enable: part.Switch(pccr, globalIntEn), Active: interrupting, Interrupts: true,
			},
		},
		{
			Title: "Daisy chain", Section: "4.6", Register: pccr, Doc: "Decides whether the chip or the next device has the cable.",
			Machine: &part.Machine{Now: chainState, Reads: []string{selectedColumn, packetColumn}, Diagrams: []part.Diagram{{
				States: []part.Node{
					part.NodeOf("thru", "transparent", chainTransparent), part.NodeOf("cmd", "command packet", chainInPacket),
					part.NodeOf("own", "has the cable", chainSelected),
				},
				Moves: []part.Move{
					{From: "thru", To: "cmd", On: "a packet's preamble"}, {From: "cmd", To: "own", On: "selected"},
					{From: "cmd", To: "thru", On: "not selected"}, {From: "own", To: "cmd", On: "a preamble"}, {From: "thru", To: "own", On: "DCDisable"},
				},
			}}},
		},
	},
}

var handshakeDiagrams = []part.Diagram{
	{
		Tab: "Off", Title: "off the cable",
		States: []part.Node{part.NodeOf("off", "state machine off", disabled), part.NodeOf("thru", "transparent", transparent)},
	},
	{
		Tab: "Compat.", Title: "compatibility mode", Citation: "IEEE 1284, 7.3",
		States: []part.Node{
			part.NodeOf("idle", "between bytes", annexb.CompatIdle), part.NodeOf("busy", "byte strobed", annexb.CompatStrobed, annexb.CompatBusy),
			part.NodeOf("held", "strobe over", annexb.CompatTaken), part.NodeOf("ack", "acknowledging", annexb.CompatAcking, annexb.CompatAcked),
		},
		Moves: []part.Move{
			{From: "idle", To: "busy", On: "nStrobe ↓"}, {From: "busy", To: "held", On: "nStrobe ↑"}, {From: "held", To: "ack", On: "room for more"},
			{From: "ack", To: "idle", On: "the time that TCPR sets"}, {From: "held", To: "idle", On: "room, with nAck late or off"}, {From: "idle", On: "a negotiation"},
		},
	},
	{
		Tab: "Negotiate", Title: "negotiation", Citation: "IEEE 1284, 7.4",
		States: []part.Node{
			part.NodeOf("2", "host answered", annexb.Event2), part.NodeOf("3", "request latched", annexb.Event3),
			part.NodeOf("5", "verdict shown", annexb.Event5),
			part.NodeOf("6", "ECP accepted", annexb.Event6), part.NodeOf("no", "refused", annexb.Refused),
		},
		Moves: []part.Move{
			{From: "2", To: "3", On: "nStrobe ↓"}, {From: "3", To: "5", On: "nStrobe ↑"}, {From: "5", To: "6", On: "ECP"},
			{From: "5", To: "no", On: "a mode not in NEMR"}, {From: "5", On: "another mode"},
		},
	},
	{
		Tab: "Nibble, byte", Title: "nibble and byte mode", Citation: "IEEE 1284, 7.5.1 and 7.5.2",
		States: []part.Node{
			part.NodeOf("11", "first nibble taken", annexb.Event11), part.NodeOf("9", "data offered", annexb.Event8, annexb.Event9),
			part.NodeOf("13", "host busy", annexb.Event13, hostBusy),
			part.NodeOf("idle", "reverse idle", annexb.ReverseIdle), part.NodeOf("19", "host interrupted", annexb.Event18, annexb.Event19),
		},
		Moves: []part.Move{
			{From: "11", To: "9", On: "HostBusy ↓"}, {From: "9", To: "11", On: "half sent"}, {From: "9", To: "13", On: "byte sent"},
			{From: "13", To: "9", On: "host asks"}, {From: "13", To: "idle", On: "asked, no data"}, {From: "idle", To: "19", On: "data comes"},
			{From: "19", To: "13", On: "HostBusy ↑"},
		},
	},
	{
		Tab: "Forward", Title: "ECP forward", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{
			part.NodeOf("32", "idle", annexb.Event32), part.NodeOf("36", "answered", annexb.Event36), part.NodeOf("37", "latched", annexb.Event37),
			part.NodeOf("73", "host recovering", annexb.Event73), part.NodeOf("48", "turning forward", annexb.Event48),
		},
		Moves: []part.Move{
			{From: "32", To: "36", On: "HostClk ↓"}, {From: "36", To: "37", On: "HostClk ↑"}, {From: "37", To: "32", On: "room in the FIFO"},
			{From: "36", To: "73", On: "nReverseRequest ↓"}, {From: "73", To: "37", On: "event 74"}, {From: "48", To: "37", On: "nAckReverse ↑"},
		},
	},
	{
		Tab: "Reverse", Title: "ECP reverse", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{
			part.NodeOf("45", "between bytes", annexb.Event45), part.NodeOf("42", "data set up", annexb.Event42),
			part.NodeOf("43", "byte offered", annexb.Event43),
		},
		Moves: []part.Move{{From: "45", To: "42", On: "HostAck low, and a byte"}, {From: "42", To: "43", On: "PeriphClk ↓"}, {From: "43", To: "45", On: "HostAck ↑"}},
	},
	{
		Tab: "EPP", Title: "EPP", Citation: "IEEE 1284, 7.5.4",
		States: []part.Node{
			part.NodeOf("idle", "between cycles", annexb.EPPIdle), part.NodeOf("56", "strobed", annexb.EPPStrobed),
			part.NodeOf("65", "ready", annexb.Event65),
			part.NodeOf("58", "answered", annexb.Event58), part.NodeOf("59", "strobe over", annexb.Event59),
		},
		Moves: []part.Move{
			{From: "idle", To: "56", On: "a strobe"}, {From: "56", To: "65", On: "FIFO ready"}, {From: "65", To: "58", On: "nWait ↑"},
			{From: "58", To: "59", On: "strobe ↑"}, {From: "59", To: "idle", On: "nWait ↓"},
		},
	},
	{
		Tab: "End", Title: "termination", Citation: "IEEE 1284, 7.7.1",
		States: []part.Node{
			part.NodeOf("22", "host leaving", annexb.Event22), part.NodeOf("23", "Busy raised", annexb.Event23),
			part.NodeOf("24", "host answered", annexb.Event24),
			part.NodeOf("26", "status restored", annexb.Event26), part.NodeOf("27", "done", annexb.Event27),
		},
		Moves: []part.Move{
			{From: "22", To: "23", On: "its clock"}, {From: "23", To: "24", On: "nAck ↓"}, {From: "24", To: "26", On: "nAutoFd ↓"}, {From: "26", To: "27", On: "nAck ↑"},
		},
	},
}

// The states of the chain's diagram.
const (
	chainTransparent = iota
	chainInPacket
	chainSelected
)

func chainState(v *part.View) uint64 {
	switch {
	case v.Value(packetColumn) != 0:
		return chainInPacket
	case v.Value(selectedColumn) != 0:
		return chainSelected
	}
	return chainTransparent
}

func interrupting(v *part.View) bool {
	return v.Value(intColumn) == part.Flag(irqLevel.In(v.Register(pccr)))
}

func fifoStatus(enable, reset *part.Field) func(*part.View) string {
	return func(v *part.View) string {
		switch control := v.Register(fdcr); {
		case reset.In(control):
			return "held empty by " + reset.Name
		case !enable.In(control):
			return "off, so it holds one byte"
		}
		return ""
	}
}

func addressLatch(v *part.View) []part.Latch {
	return []part.Latch{{Register: cadr, Text: fmt.Sprintf("%02X", v.Register(cadr)), Tone: inkIf(addrIn.In(v.Register(pcsr)), draw.Count)}}
}

func dataLatch(v *part.View) []part.Latch {
	latch := part.Latch{Register: data, Tone: draw.DMA}
	if v.Value(part.FIFOLevel) > 0 {
		latch.Text = fmt.Sprintf("%02X", v.Register(data))
	}
	return []part.Latch{latch}
}

func chainNote(v *part.View) string {
	switch address := v.Value(addressColumn); {
	case !v.Settings.Bool("chain") || dcDisable.In(v.Register(pccr)):
		return "the daisy chain is off"
	case address != 0:
		return fmt.Sprintf("device %d of the chain", address-1)
	}
	return "no address in the chain yet"
}

func dmaNote(v *part.View) string {
	switch control := v.Register(pccr); {
	case !dmaEn.In(control):
		return "no DMA: DMAEn is clear"
	case dmaDir.In(control):
		return "DMA fills the transmit FIFO"
	}
	return "DMA empties the receive FIFO"
}
