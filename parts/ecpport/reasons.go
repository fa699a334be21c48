package ecpport

import (
	"fmt"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

var senses = []part.Sense{
	{Field: nBusy, Wire: "Busy", Inverted: true}, {Field: nAck, Wire: "nAck"}, {Field: pError, Wire: "PError"},
	{Field: selectBit, Wire: "Select"}, {Field: nFault, Wire: "nFault"},
}

// The port's own topics.
const (
	flowTopic    = "flow"      // Bytes, to move between the FIFO and the cable.
	serviceTopic = "threshold" // The FIFO, to want the processor.
	roomTopic    = "room"      // The processor, to empty the FIFO.
)

func modeOf(v *part.View) int { return mode.Get(v.Register(ecr)) }

func hasFIFO(v *part.View) bool {
	return modeOf(v) == modeFIFO || modeOf(v) == modeECP || modeOf(v) == modeTest
}

func lacksFIFO(v *part.View) bool { return !hasFIFO(v) }

func inReverse(v *part.View) bool { return modeOf(v) != modeFIFO && direction.In(v.Register(dcr)) }

func isSending(v *part.View) bool { return hasFIFO(v) && modeOf(v) != modeTest && !inReverse(v) }

func inMode(m int) func(*part.View) bool {
	return func(v *part.View) bool { return modeOf(v) == m }
}

// acknowledgesBySoftware reports whether the port is in a mode with no hardware handshake for a byte in reverse.
func acknowledgesBySoftware(v *part.View) bool { return modeOf(v) != modeECP && modeOf(v) != modeEPP }

func modeText(v *part.View) string { return fmt.Sprintf("%03b", modeOf(v)) }

func isPlainCard(v *part.View) bool { return v.Settings.Text("card") == "spp" }

func ignoresDirection(v *part.View) bool {
	return isExtended(v.Settings) && (modeOf(v) == modeSPP || modeOf(v) == modeFIFO)
}

func facing(v *part.View) part.Path {
	switch {
	case isSending(v):
		return part.Send
	case modeOf(v) == modeECP:
		return part.Receive
	}
	return 0
}

// owesStrobe reports whether the port is in compatibility mode, and nAck has answered its last strobe if it has made one.
func owesStrobe(v *part.View) bool {
	atRest := !v.High("port", "nSelectIn") && v.High("port", "nStrobe") && v.High("port", "nAutoFd")
	return atRest && v.LastEdge("port", "nStrobe") <= v.LastEdge("port", "nAck")
}

func wroteCommand(v *part.View) bool {
	_, written := v.Column(ecpAFifo.Column()).Before(v.At)
	return written && v.Register(ecpAFifo) != 0
}

const noInterruptText = "{part} has no interrupt enabled: serviceIntr is set in ecr, and ackIntEn is clear in dcr"

const dma = part.DMAIn | part.DMAOut

func awaitWire(wire string, high bool) engine.Wait {
	return engine.Wait{Port: "port", Wire: wire, High: high}
}

var (
	irq, drq = []string{part.Interrupt}, []string{part.Request}
	fifo     = []string{serviceTopic, part.Request, full.Name, empty.Name, ecr.Name}
	asked    = part.Lacks(ecr, serviceIntr)
)

var reasons = []part.Reason{
	// The interrupt.
	{For: []string{part.Interrupt, serviceIntr.Name}, When: part.All(asked, part.Has(ecr, dmaEn)), Then: part.On(part.TerminalCount)},
	{For: []string{part.Interrupt, serviceIntr.Name}, When: asked, Then: part.On(serviceTopic)},
	{
		For: irq, When: part.All(part.Has(dcr, ackIntEn), part.Lacks(dsr, nAck)), Register: dcr,
		Text: "{part} interrupts when nAck rises", Then: awaitWire("nAck", true),
	},
	{
		For: irq, When: part.All(part.Has(dcr, ackIntEn), owesStrobe), Register: dcr, Then: part.On(part.Firmware),
		Text: "{part} interrupts on the nAck that answers a byte, but no pulse on nStrobe, which dcr's strobe bit makes, is left to answer",
	},
	{For: irq, When: part.Has(dcr, ackIntEn), Text: "{part} interrupts after a pulse on nAck", Register: dcr, Then: awaitWire("nAck", false)},
	{
		For: irq, When: part.All(inMode(modeECP), part.Lacks(ecr, nErrIntrEn)), Register: ecr,
		Text: "{part} interrupts when nFault falls", Then: awaitWire("nFault", false),
	},
	{
		For: []string{part.Interrupt, part.Request}, When: part.All(part.Has(ecr, dmaEn), part.Has(ecr, serviceIntr)), Register: ecr, Final: true, Blocks: dma,
		Text: "serviceIntr is set in {part}'s ecr, which holds off both DMA and its interrupt",
	},
	{For: irq, When: lacksFIFO, Text: noInterruptText, Register: dcr, Final: true, Advice: "Set ackIntEn, bit 4 of dcr, in every write to it; or put ecr in a mode with a FIFO, and clear serviceIntr."},
	{For: irq, Text: noInterruptText, Register: ecr, Final: true},

	// The processor's side of the FIFO.
	{
		For: fifo, When: lacksFIFO, Register: ecr, Final: true, Blocks: dma,
		Text:   "{part} is in mode {detail}, which has no FIFO: it has not been put in mode 010 or 011",
		Detail: modeText,
	},
	{For: drq, When: part.Lacks(ecr, dmaEn), Text: "dmaEn is clear in {part}'s ecr, so it requests no DMA", Register: ecr, Final: true, Blocks: dma},
	{Blocks: part.DMAOut, Directs: true, When: part.All(inMode(modeECP), inReverse), Text: "direction is set in {part}'s dcr, so its FIFO receives", Register: dcr},
	{Blocks: part.DMAIn, Directs: true, When: isSending, Text: "{part}'s FIFO sends: it receives only in mode 011, with direction set in dcr", Register: dcr},
	{For: fifo, When: part.Waits(serviceColumn), Then: part.AwaitDMA},
	{For: fifo, When: part.All(inReverse, part.Has(ecr, empty)), Text: "{part}'s FIFO is empty", Register: ecr, Then: part.On(flowTopic)},
	{For: fifo, When: part.Has(ecr, full), Text: "{part}'s FIFO is full", Register: ecr, Then: part.On(flowTopic)},
	{For: fifo, When: part.Has(ecr, empty), Text: "{part}'s FIFO is empty", Register: ecr, Then: part.On(part.Firmware)},
	{
		For: fifo, Text: "{part}'s FIFO stays at {detail}", Register: ecr, Then: part.On(flowTopic),
		Detail: func(v *part.View) string {
			return fmt.Sprint(v.Value(part.FIFOLevel), " of ", fifoBytes(v.Settings), " bytes")
		},
	},

	// The cable's side.
	{For: []string{flowTopic}, When: inMode(modeTest), Text: "{part} is in test mode, which keeps the FIFO off the cable", Register: ecr, Final: true, Blocks: part.DMAOut},
	{
		For: []string{flowTopic}, When: part.Has(dcr, strobe), Register: dcr, Final: true,
		Text: "the strobe bit of {part}'s dcr holds nStrobe low, which halts the handshake",
	},
	{For: []string{flowTopic}, Then: part.On(handshakeColumn)},
	{For: []string{part.Drain}, When: isSending, Then: part.On(flowTopic)},
	{For: []string{roomTopic}, When: part.Waits(serviceColumn), Text: "{part}'s FIFO is full", Register: ecr, Then: part.AwaitDMA},
	{For: []string{roomTopic}, Text: "{part}'s FIFO is full", Register: ecr, Then: part.On(part.Firmware)},
	{For: ieee1284.Wires.Of(ieee1284.NStrobe | ieee1284.NAutoFd), When: part.Waits(handshakeColumn), Then: part.On(handshakeColumn)},
	{For: []string{"nStrobe"}, When: part.Waits(serviceColumn), Text: "{part} has nothing to send", Then: part.AwaitDMA},
	{For: ieee1284.Wires.Of(ieee1284.Control), Then: part.On(part.Firmware)},

	// Bytes of compatibility mode, for which the port is not set up.
	{
		For: ieee1284.Wires.Of(ieee1284.Data), When: part.All(part.Has(dcr, direction), inMode(modePS2)), Register: dcr, Final: true,
		Text: "direction is set in {part}'s dcr, which releases the data lines", Advice: "Clear the direction bit before sending.",
	},
	{For: []string{part.Handshake}, When: inMode(modeECP), Text: "{part}'s ecr is in mode 011, which makes ECP's handshake", Register: ecr},
	{For: []string{part.Handshake}, When: inMode(modeEPP), Text: "{part}'s ecr is in mode 100, which makes EPP's handshake", Register: ecr},

	// The data lines, in a fight.
	{
		For: []string{part.Release}, When: part.All(part.Has(dcr, direction), isPlainCard), Register: dcr, Final: true,
		Text:   "{part} should not be driving, but an spp card cannot let go of the data lines, whatever dcr's direction bit is",
		Advice: "Use a ps2 or ecp card, or read in nibble mode.",
	},
	{
		For: []string{part.Release}, When: part.All(part.Has(dcr, direction), ignoresDirection), Register: ecr, Final: true,
		Text:   "{part} should not be driving, since direction is set in its dcr, but ecr is in mode {detail}, which ignores that bit",
		Detail: modeText, Advice: "Put ecr in mode 001 before setting the direction bit.",
	},
	{
		For: []string{part.Driving}, When: part.All(part.Lacks(dcr, direction), inMode(modeECP)), Register: ecr, Final: true,
		Text:   "direction is clear in {part}'s dcr, and cannot be set while ecr is in mode 011",
		Advice: "Go to mode 001, set the direction bit, and then return to mode 011.",
	},
	{
		For: []string{part.Driving}, When: part.Lacks(dcr, direction), Register: dcr, Final: true,
		Text: "direction is clear in {part}'s dcr", Advice: "Set the direction bit, in mode 001, before the peripheral drives.",
	},

	// A loop that reads dsr does not say which bit it wants.
	{For: []string{dsr.Name}, When: part.Lacks(dsr, nBusy), Then: awaitWire("Busy", false)},
	{For: []string{dsr.Name}, Then: part.On(part.Peer)},

	{
		For: []string{part.Intake}, When: acknowledgesBySoftware, Register: ecr, Final: true,
		Text: "{part}'s ecr is still in mode {detail}, where a change of autofd acknowledges a byte and the FIFO takes none", Detail: modeText,
		Advice: "Put ecr in mode 011 before letting nAutoFd rise.",
	},

	// Findings.
	{For: []string{"epp-timeout"}, Then: part.On(handshakeColumn)},
	{
		For: []string{"count-without-rle"}, When: part.All(inMode(modeECP), part.Has(dcr, autofd)), Register: dcr, Final: true,
		Text: "autofd in {part}'s dcr holds nAutoFd low, which marks every byte as a command{written}", Advice: "Clear autofd once ECP is set up.",
	},
	{
		For: []string{"count-without-rle"}, When: part.All(inMode(modeECP), wroteCommand), Register: ecpAFifo, Final: true,
		Text: "in mode 011 a write to {part}'s base goes to ecpAFifo, as a command", Advice: "Write data to ecpDFifo, at offset 0x400; or negotiate ECP with RLE.",
	},
	{For: []string{part.Discard}}, // The port warns of a mode change that loses bytes, and a recovery counts them (Appendix C).

	{For: []string{part.Anything}, When: part.Waits(handshakeColumn), Then: part.On(handshakeColumn)},
	{For: []string{part.Anything}, When: part.Waits(serviceColumn), Then: part.On(serviceColumn)},
	{For: []string{part.Anything}, Then: part.On(part.Firmware)},
}
