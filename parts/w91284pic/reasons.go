package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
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

func holdsBusy(v *part.View) bool {
	return v.Register(sscr)&(error2.Mask|error1.Mask|pauseBusy.Mask) != 0
}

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

func starved(v *part.View) bool {
	return xmitEmpty.In(v.Register(fdsr)) && (reverse.In(v.Register(pcsr)) || inMode(modeEPP)(v))
}

var (
	room     = []string{peripheral.Room, "Busy"}
	toSend   = []string{peripheral.Data, "nAck", "nFault"}
	firmware = part.On(part.Firmware)
	byDMA    = part.Has(pccr, dmaEn)
	rxIsFull = part.Has(fdsr, recvFull)
)

var reasons = append([]part.Reason{
	{For: []string{part.DeviceID}, When: part.Lacks(nemr, allowID), Text: "AllowID, bit 2 of {part}'s NEMR, is clear, as it is after reset", Register: nemr},
	{For: []string{part.DeviceID}, Text: "{part} gives its Device ID only in nibble mode", Register: nemr},
	{
		For: peripheral.Answers, When: part.All(deselected, inMode(modeDisabled)), Register: pccr, Then: firmware,
		Text: "{part} has not been set up: it is transparent, and InterfaceEn is clear in PCCR",
	},
	{For: peripheral.Answers, When: deselected, Text: "{part} is not selected, DCDisable being clear in its PCCR, and passes on what is behind it", Register: pcsr, Then: engine.Wait{Port: "thru"}},
	{For: ieee1284.Wires.Of(ieee1284.Control), When: deselected, Text: "{part} passes on what the host does", Then: engine.Wait{Port: "port"}},
	{For: ieee1284.Wires.Of(ieee1284.Control), Text: "{part} is selected, and keeps the host from the devices behind it", Register: pcsr},
	{For: peripheral.Answers, When: inMode(modeDisabled), Text: "InterfaceEn is clear in {part}'s PCCR", Register: pccr, Blocks: part.Receive | part.Send, Then: firmware},
	{
		For: []string{"Busy", "nAck"}, When: part.All(inMode(modeCompatible), part.Lacks(pccr, autoCentronics)), Register: pccr, Then: firmware,
		Text: "AutoCentronics is clear in {part}'s PCCR, so firmware makes the handshake",
	},

	{For: room, When: part.All(inMode(modeCompatible), holdsBusy), Text: "{part}'s SSCR holds Busy high", Register: sscr, Then: firmware},
	{For: room, When: part.Has(fdcr, recvReset), Text: "RecvReset in {part}'s FDCR holds the receive FIFO empty", Register: fdcr, Blocks: part.Receive | part.DMAIn, Then: firmware},
	{Blocks: part.Send | part.DMAOut, When: part.Has(fdcr, xmitReset), Text: "XmitReset in {part}'s FDCR holds the transmit FIFO empty", Register: fdcr},
	{Blocks: part.DMAIn, When: part.Lacks(fdcr, recvEnable), Text: "RecvEnable is clear in {part}'s FDCR", Register: fdcr},
	{Blocks: part.DMAOut, When: part.Lacks(fdcr, xmitEnable), Text: "XmitEnable is clear in {part}'s FDCR", Register: fdcr},
	{For: room, When: part.All(rxIsFull, byDMA), Text: "{part}'s receive FIFO is full", Register: fdsr, Then: part.AwaitDMA},
	{For: room, When: rxIsFull, Text: "{part}'s receive FIFO is full", Register: fdsr, Then: firmware},
	{For: toSend, When: part.All(starved, byDMA), Text: "{part}'s transmit FIFO is empty", Register: fdsr, Then: part.AwaitDMA},
	{For: toSend, When: starved, Text: "{part}'s transmit FIFO is empty", Register: fdsr, Then: firmware},

	{For: []string{part.Interrupt}, When: part.Lacks(pccr, globalIntEn), Text: "GlobalIntEn is clear in {part}'s PCCR", Register: pccr, Final: true},
	{
		For: []string{part.Interrupt}, When: func(v *part.View) bool { return v.Register(ier1)|v.Register(ier2) == 0 },
		Text: "{part}'s IER1 and IER2 enable no interrupt", Register: ier1, Final: true,
	},
	{For: []string{part.Interrupt}, When: func(v *part.View) bool { return v.High("bus", "DRQ") }, Then: part.AwaitDMA},
	{For: []string{part.Request}, When: part.Lacks(pccr, dmaEn), Text: "DMAEn is clear in {part}'s PCCR", Register: pccr, Final: true, Blocks: part.DMAIn | part.DMAOut},
	{Blocks: part.DMAIn, When: part.Has(pccr, dmaDir), Text: "DMADir is set in {part}'s PCCR, so DMA serves the transmit FIFO", Register: pccr},
	{Blocks: part.DMAOut, When: part.Lacks(pccr, dmaDir), Text: "DMADir is clear in {part}'s PCCR, so DMA serves the receive FIFO", Register: pccr},
	{
		For: []string{part.Consent}, When: refusesAny, Register: nemr, Final: true,
		Text: "{part}'s NEMR is {detail}, which does not allow that mode", Detail: part.Hex(nemr),
	},
	{For: []string{part.Intake}, When: part.All(deselected, part.Lacks(pccr, dcDisable)), Text: "{part} is not selected, and DCDisable is clear in its PCCR", Register: pccr},
}, peripheral.Reasons...)
