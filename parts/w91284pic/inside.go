package w91284pic

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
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
				{Pin: part.Pin{Name: "Data", Port: "bus"}, Wires: engine.Spread(cpu.Data, 0xFF), Tone: draw.DMA, Doc: "The low byte of the processor's data bus."},
				{Pin: pinDMAREQ, Tone: draw.DMA, Doc: "High while the chip asks for DMA."},
				{Pin: part.Pin{Name: "nDMA_ACK", Port: "bus", Wire: "nDACK"}, Tone: draw.DMA, Doc: "Low while a DMA cycle moves a byte."},
			},
		}},
	},
	Blocks: []part.Block{
		{
			Title: "Handshake", Section: "2.1", Register: pcsr, Machine: &part.Machine{Column: peripheral.StateColumn, Diagrams: handshakeDiagrams},
			Doc: "The peripheral's state machine. A number is the last event of IEEE 1284's Annex B.",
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

func chainIsOff(v *part.View) bool {
	return !v.Settings.Bool("chain") || dcDisable.In(v.Register(pccr))
}

func chainNote(v *part.View) string {
	switch address := v.Value(addressColumn); {
	case chainIsOff(v):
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
