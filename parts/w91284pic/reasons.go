package w91284pic

import (
	"slices"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

var senses = []part.Sense{
	{Field: selectInIn, Wire: "nSelectIn"}, {Field: autoFdIn, Wire: "nAutoFd"}, {Field: initIn, Wire: "nInit"}, {Field: strobeIn, Wire: "nStrobe"},
}

func inMode(code int) func(*part.View) bool {
	return func(v *part.View) bool { return mode.Get(v.Register(pcsr)) == code }
}

func deselected(v *part.View) bool { return v.Value(selectedColumn) == 0 }

// endsChain reports whether nothing is plugged in behind the chip. The pins of a loose port are named after it.
func endsChain(v *part.View) bool { return v.Cables["thru"].Link == v.Name+".thru" }

const (
	passesOnText    = "{part} is not selected, DCDisable being clear in its PCCR, and passes on what is behind it"
	selectionAdvice = "Set DCDisable in PCCR, or have the host give the chip an address and select it."
)

func neverWroteSSCR(v *part.View) bool {
	last, _ := v.Column(sscr.Column()).Before(v.At)
	return last.At == 0
}

// servesDeviceID reports whether the host reads the Device ID, or stopped too recently for firmware to have noticed.
func servesDeviceID(v *part.View) bool {
	const lag = 50 * engine.Microsecond
	for _, e := range explain.Latest(v.Column(pcsr.Column()), v.At, explain.MaxRecentEntries) {
		if mode.Get(uint16(e.Value)) == modeDeviceID {
			return true
		}
		if e.At < v.At-lag {
			break
		}
	}
	return false
}

func holdsBusy(v *part.View) bool { return pausesHost(v.Register(sscr)) }

// refusesAny reports whether NEMR leaves out a mode that the chip has.
func refusesAny(v *part.View) bool {
	all := allowEPP.Mask | allowECP.Mask | allowByte.Mask
	return v.Register(nemr)&all != all
}

func facing(v *part.View) part.Path {
	if reverse.In(v.Register(pcsr)) {
		return part.Send
	}
	return part.Receive
}

func hasNothingToSend(v *part.View) bool {
	return xmitEmpty.In(v.Register(fdsr)) && (reverse.In(v.Register(pcsr)) || inMode(modeEPP)(v))
}

var (
	forRoom       = []string{peripheral.Room, "Busy"}
	forData       = []string{peripheral.Data, "nAck", "nFault"}
	awaitFirmware = part.On(part.Firmware)
	byDMA         = part.Has(pccr, dmaEn)
	rxIsFull      = part.Has(fdsr, recvFull)
)

func hasDataForHost(v *part.View) bool {
	return !xmitEmpty.In(v.Register(fdsr)) || reverseRequest.In(v.Register(pccr))
}

// awaitsOnlyMode reports whether a change of mode can interrupt, and a byte from the host cannot.
func awaitsOnlyMode(v *part.View) bool {
	enabled := v.Register(ier1)
	return modeChange.In(enabled) && enabled&(dataReceive.Mask|recvFilled.Mask|dmaTC.Mask) == 0 && recvEmpty.In(v.Register(fdsr))
}

// maskedEvents is the events that have happened while IER1 did not enable them, and that it still does not.
func maskedEvents(v *part.View) uint16 { return uint16(v.Value(maskedColumn)) &^ v.Register(ier1) }

// maskedWork is the masked events that leave firmware something to do: bytes to read, or a DMA block that has ended.
func maskedWork(v *part.View) uint16 {
	return maskedEvents(v) & (dmaTC.Mask | dataReceive.If(!recvEmpty.In(v.Register(fdsr))))
}

// maskedSources has a reason for each event of ISR1 that a script may poll for.
func maskedSources() (all []part.Reason) {
	for _, source := range sources1 {
		all = append(all, part.Reason{
			For: []string{source.Name}, When: part.Lacks(ier1, source), Register: ier1, Final: true,
			Text: source.Name + " is clear in {part}'s IER1, and ISR1 shows only the events that are enabled there{written}",
		})
	}
	return all
}

// intIsInverted reports whether IRQLevel disagrees with the way in which the board wires Int.
func intIsInverted(v *part.View) bool {
	wiring := v.Settings.Text("int_wiring")
	return wiring != "matched" && irqLevel.In(v.Register(pccr)) != (wiring == "direct")
}

// transferWaits is what firmware waits on while data moves.
var transferWaits = []string{part.Interrupt, part.Request, part.Drain, fdsr.Name, tfcr.Name, isr1.Name}

var reasons = slices.Concat(maskedSources(), []part.Reason{
	{For: []string{part.DeviceID}, When: part.Lacks(nemr, allowID), Text: "AllowID, bit 2 of {part}'s NEMR, is clear, as it is after reset", Register: nemr},
	{For: []string{part.DeviceID}, Text: "{part} gives its Device ID only in nibble mode", Register: nemr},
	{
		For: peripheral.Answers, When: part.All(deselected, inMode(modeDisabled)), Register: pccr, Then: awaitFirmware,
		Text: "{part} has not been set up: it is transparent, and InterfaceEn is clear in PCCR",
	},
	{
		For: peripheral.Answers, When: part.All(deselected, endsChain), Text: passesOnText, Register: pccr, Then: engine.Wait{Port: "thru"},
		Advice: selectionAdvice,
	},
	{For: peripheral.Answers, When: deselected, Text: passesOnText, Register: pccr, Then: engine.Wait{Port: "thru"}},
	{For: ieee1284.Wires.Of(ieee1284.Control), When: deselected, Text: "{part} passes on what the host does", Then: engine.Wait{Port: "port"}},
	{For: ieee1284.Wires.Of(ieee1284.Control), Text: "{part} is selected, and keeps the host from the devices behind it", Register: pcsr},
	{For: peripheral.Answers, When: inMode(modeDisabled), Text: "InterfaceEn is clear in {part}'s PCCR", Register: pccr, Blocks: part.Receive | part.Send, Then: awaitFirmware},
	{
		For: []string{"Busy"}, When: part.All(inMode(modeCompatible), part.Lacks(pccr, autoCentronics), neverWroteSSCR), Register: pccr, Final: true,
		Text:   "AutoCentronics is clear in {part}'s PCCR{written}, and firmware does not make the handshake in SSCR either",
		Advice: "Set AutoCentronics.",
	},
	{
		For: []string{"Busy", "nAck"}, When: part.All(inMode(modeCompatible), part.Lacks(pccr, autoCentronics)), Register: pccr, Then: awaitFirmware,
		Text: "AutoCentronics is clear in {part}'s PCCR, so firmware makes the handshake",
	},

	{For: forRoom, When: part.All(inMode(modeCompatible), holdsBusy), Text: "{part}'s SSCR holds Busy high", Register: sscr, Then: awaitFirmware},
	{For: forRoom, When: part.Has(fdcr, recvReset), Text: "RecvReset in {part}'s FDCR holds the receive FIFO empty", Register: fdcr, Blocks: part.Receive | part.DMAIn, Then: awaitFirmware},
	{Blocks: part.Send | part.DMAOut, When: part.Has(fdcr, xmitReset), Text: "XmitReset in {part}'s FDCR holds the transmit FIFO empty", Register: fdcr},
	{Blocks: part.DMAIn, When: part.Lacks(fdcr, recvEnable), Text: "RecvEnable is clear in {part}'s FDCR", Register: fdcr},
	{Blocks: part.DMAOut, When: part.Lacks(fdcr, xmitEnable), Text: "XmitEnable is clear in {part}'s FDCR", Register: fdcr},
	{For: forRoom, When: part.All(rxIsFull, byDMA), Text: "{part}'s receive FIFO is full", Register: fdsr, Then: part.AwaitDMA},
	{For: forRoom, When: rxIsFull, Text: "{part}'s receive FIFO is full", Register: fdsr, Then: awaitFirmware},
	{For: forData, When: part.All(hasNothingToSend, byDMA), Text: "{part}'s transmit FIFO is empty", Register: fdsr, Then: part.AwaitDMA},
	{
		For: append([]string{part.Reply}, forData...), When: hasNothingToSend, Text: "{part}'s transmit FIFO is empty", Register: fdsr, Then: awaitFirmware,
		Advice: part.ReplyAdvice,
	},

	{
		For: []string{part.Interrupt, "fifo-underrun"}, When: intIsInverted, Register: pccr, Final: true,
		Text: "IRQLevel in {part}'s PCCR disagrees with the board's wiring of Int, so it interrupts when it has no cause, and only then{written}",
	},
	{For: []string{part.Interrupt}, When: part.Lacks(pccr, globalIntEn), Text: "GlobalIntEn is clear in {part}'s PCCR", Register: pccr, Final: true},
	{
		For: []string{part.Interrupt}, When: func(v *part.View) bool { return v.Register(ier1)|v.Register(ier2) == 0 },
		Text: "{part}'s IER1 and IER2 enable no interrupt", Register: ier1, Final: true,
	},
	{For: []string{part.Interrupt}, When: func(v *part.View) bool { return v.High("bus", "DRQ") }, Then: part.AwaitDMA},
	{
		For: []string{part.Interrupt}, Register: ier1, Final: true, Guess: true,
		When: func(v *part.View) bool { return maskedWork(v) != 0 && !hasDataForHost(v) },
		Text: "{part} has had {detail}, which IER1 does not enable", Advice: "Enable the event in IER1.",
		Detail: func(v *part.View) string { return part.FieldsIn(ier1, maskedWork(v)) },
	},
	{
		For: []string{part.Interrupt}, When: part.All(awaitsOnlyMode, inMode(modeCompatible), part.Has(fdsr, xmitEmpty)), Register: ier1, Then: part.On(part.Negotiation),
		Text: "IER1 has {part} interrupt when the mode changes, and it is in compatibility mode", Advice: "Have the host negotiate a mode.",
	},
	{For: []string{part.Request}, When: part.Lacks(pccr, dmaEn), Text: "DMAEn is clear in {part}'s PCCR", Register: pccr, Final: true, Blocks: part.DMAIn | part.DMAOut},
	{Blocks: part.DMAIn, Directs: true, When: part.Has(pccr, dmaDir), Text: "DMADir is set in {part}'s PCCR, so DMA serves the transmit FIFO", Register: pccr},
	{Blocks: part.DMAOut, Directs: true, When: part.Lacks(pccr, dmaDir), Text: "DMADir is clear in {part}'s PCCR, so DMA serves the receive FIFO", Register: pccr},
	{
		For: []string{part.Consent}, When: refusesAny, Register: nemr, Final: true,
		Text: "{part}'s NEMR is {detail}, which does not allow that mode", Detail: part.Hex(nemr),
	},
	{For: []string{part.Intake}, When: part.All(deselected, part.Lacks(pccr, dcDisable)), Text: "{part} is not selected, and DCDisable is clear in its PCCR", Register: pccr, Advice: selectionAdvice},

	{
		For: []string{part.Finished}, When: part.Has(pcsr, addrIn), Register: cadr, Advice: "Read CADR when AddrIn is set in PCSR.",
		Text: "the host has sent {part} the address {detail}, and CADR is never read", Detail: part.Hex(cadr),
	},
	{For: []string{part.Discard}, When: part.All(part.Lacks(fdcr, recvReset), part.AsOf(fdsr, xmitEmpty, servesDeviceID))}, // A host need not read all of a Device ID.
	{For: []string{part.Discard}, When: part.All(part.Has(fdcr, recvReset), part.Has(fdcr, xmitReset)), Text: "RecvReset and XmitReset empty {part}'s FIFOs", Register: fdcr},
	{For: []string{part.Discard}, When: part.Has(fdcr, recvReset), Text: "RecvReset empties {part}'s receive FIFO", Register: fdcr},
	{For: []string{part.Discard}, When: part.Has(fdcr, xmitReset), Text: "XmitReset empties {part}'s transmit FIFO", Register: fdcr},
}, peripheral.Offering(hasDataForHost, transferWaits...), peripheral.Reasons)
