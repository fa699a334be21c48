package wd9914

import (
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/parts/part"
)

var senses = func() (all []part.Sense) {
	for _, f := range busStatus.Fields {
		all = append(all, part.Sense{Field: f, Wire: f.Name, Inverted: true})
	}
	return append(all, part.Sense{Field: isATN, Wire: "ATN", Inverted: true})
}()

// addressOf is the address that firmware has given the chip. In reset it answers to none.
func addressOf(v *part.View) (gpib.Address, bool) {
	return gpib.Address{Primary: primary.Get(v.Register(address)), Secondary: gpib.NoSecondary}, !inReset(v)
}

func inReset(v *part.View) bool { return v.Value(resetColumn) != 0 }

func in(s state) func(*part.View) bool {
	return func(v *part.View) bool { return v.Value(diagrams[s.diagram()].column) == uint64(uint8(s)) }
}

func not(holds func(*part.View) bool) func(*part.View) bool {
	return func(v *part.View) bool { return !holds(v) }
}

func waits(d diagram) func(*part.View) bool { return part.Waits(diagrams[d].column) }

// followWait is the reason that passes the search on to whatever a diagram waits for.
func followWait(d diagram) part.Reason {
	return part.Reason{For: []string{part.Anything}, When: waits(d), Then: part.On(diagrams[d].column)}
}

// maskedTransferEvents is BI and BO, where they are set and IntMask0 masks them.
func maskedTransferEvents(v *part.View) uint16 {
	return v.Register(intStatus0) &^ v.Register(intMask0) & (intBI.Mask | intBO.Mask)
}

func allMasked(v *part.View) bool { return v.Register(intMask0)|v.Register(intMask1) == 0 }

func facing(v *part.View) part.Path {
	if isTADS.In(v.Register(addressStatus)) {
		return part.Send
	}
	return part.Receive
}

func hasFeature(feature auxCommand) func(*part.View) bool {
	return func(v *part.View) bool { return v.Value(featuresColumn)>>feature&1 != 0 }
}

func hasLeftIdle(v *part.View, d diagram) bool {
	return explain.LastFlip(v.Column(diagrams[d].column), 0xFF, v.At) > 0
}

// lacksSecondary reports whether the chip has been sent its primary address, and has never been addressed by it.
func lacksSecondary(v *part.View) bool {
	heardPrimary := hasLeftIdle(v, listenerPrimary) || hasLeftIdle(v, talkerPrimary)
	return heardPrimary && !hasLeftIdle(v, listener) && !hasLeftIdle(v, talker)
}

func hasSeenNoController(v *part.View) bool {
	return v.High("port", "ATN") && v.LastEdge("port", "ATN") == 0
}

func lastCommandIs(code auxCommand) func(*part.View) bool {
	return func(v *part.View) bool { return auxCommand(auxCode.Get(v.Register(auxiliaryCmd))) == code }
}

var (
	byteOut, byteIn = []string{intBO.Name}, []string{intBI.Name, intEND.Name}
	discard         = []string{part.Discard}
)

const endHoldoffText = "{part} is in the RFD holdoff that hdfe starts at the end of a message, which only rhdf releases"

var awaitFirmware = part.On(part.Firmware)

var reasons = []part.Reason{
	{For: []string{part.Anything}, When: inReset, Text: "swrst holds {part} in reset", Register: auxiliaryCmd, Blocks: part.Receive | part.Send, Then: awaitFirmware},
	{For: []string{"NDAC"}, When: part.All(part.Has(address, dal), in(lids)), Text: "dal in {part}'s Address disables its listener", Register: address, Final: true},
	{For: []string{"DAV"}, When: part.All(part.Has(address, dat), in(tids)), Text: "dat in {part}'s Address disables its talker", Register: address, Final: true},
	{
		For: []string{part.Addressing, part.Anything}, When: part.All(part.Has(intMask1, intAPT), lacksSecondary, not(waits(adhs))),
		Register: intMask1, Final: true, Advice: "Clear APT, or send a secondary address and accept it with dacr.",
		Text: "APT is set in {part}'s IntMask1, so its primary address counts only with a secondary one that firmware accepts{written}",
	},
	{For: []string{part.Addressing}, When: part.All(not(inReset), in(cids)), Text: "{part}'s Address register holds {detail}", Detail: part.Hex(address), Register: address},
	{For: []string{part.Interrupt}, When: hasFeature(dai), Text: "dai is set in {part}'s AuxiliaryCmd, which disables every interrupt", Register: auxiliaryCmd, Final: true},
	{For: []string{part.Interrupt}, When: allMasked, Text: "{part}'s IntMask0 and IntMask1 let nothing interrupt", Register: intMask0, Final: true},

	{For: []string{"NDAC"}, When: waits(adhs), Text: "{part} is in a DAC holdoff on a command that IntMask1 unmasks, which only dacr releases", Register: intStatus1, Then: awaitFirmware},
	{
		For: []string{"NRFD", intBI.Name}, When: waits(aehs), Register: auxiliaryCmd, Then: awaitFirmware,
		Text: endHoldoffText,
	},
	{
		For: []string{"NRFD", intBI.Name}, When: part.All(waits(anhs), hasFeature(hdfa)), Register: auxiliaryCmd, Then: awaitFirmware,
		Text: "hdfa has {part} hold off after every byte, until rhdf is written to AuxiliaryCmd", Advice: "Write rhdf after each byte, or clear hdfa.",
	},
	{
		For: []string{"NRFD"}, When: waits(anhs), Register: dataIn, Then: awaitFirmware,
		Text: "{part} is in the RFD holdoff on a byte, which a read of Data In releases, or under hdfa only rhdf",
	},
	{
		For: []string{part.MessageEnd}, Text: "feoi was not written to {part}'s AuxiliaryCmd before that byte", Register: auxiliaryCmd,
		Advice: "Write feoi just before the last byte, or end the read on that byte.",
	},
	followWait(source),
	{
		For: []string{"DAV", part.Reply}, When: in(tacs), Text: "{part} is the talker, and has no byte in Data Out", Register: dataOut, Then: awaitFirmware,
		Advice: part.ReplyAdvice,
	},
	{For: []string{"SRQ"}, When: in(nprs), Text: "{part} requests no service: neither rsv1 nor rsv2 is set, in SerialPoll or by AuxiliaryCmd", Register: serialPoll, Then: awaitFirmware},
	{For: gpib.Wires.Of(gpib.ATN | gpib.IFC | gpib.REN | gpib.EOI | gpib.DAV), Then: awaitFirmware},
	{
		For: []string{part.Anything}, When: part.All(in(cwas), in(lids)), Register: auxiliaryCmd, Final: true, Advice: "Use tca when the chip is not listening.",
		Text: "tcs in {part}'s AuxiliaryCmd takes control only between the bytes that it listens to, and it is not a listener{written}",
	},
	followWait(controller),
	{
		For: slices.Concat(byteOut, byteIn), When: hasFeature(sic), Register: auxiliaryCmd, Final: true, Advice: "Clear sic after 100 µs.",
		Text: "sic is still set in {part}'s AuxiliaryCmd, so IFC keeps every device unaddressed",
	},
	{
		For: byteOut, When: in(cpws), Register: auxiliaryCmd, Final: true, Advice: "Clear rpp once the answer has been read.",
		Text: "rpp is still set in {part}'s AuxiliaryCmd, so its parallel poll goes on",
	},
	{
		For: byteIn, When: in(cacs), Register: auxiliaryCmd, Final: true, Advice: "Write gts once the talker is addressed.",
		Text: "{part} still asserts ATN, so no device may talk: gts has not been written to AuxiliaryCmd since it took control{written}",
	},
	{
		For: byteIn, When: part.All(in(csbs), in(lids), not(hasFeature(shdw))), Register: auxiliaryCmd, Final: true,
		Text:   "{part} is not a listener: a controller does not hear its own listen address, and lon has not been set in AuxiliaryCmd{written}",
		Advice: "Set lon before gts.",
	},
	{
		For: byteOut, When: part.All(in(csbs), in(tids)), Register: auxiliaryCmd, Final: true,
		Text:   "{part} is in standby, and is not the talker: a controller does not hear its own talk address, and ton has not been set in AuxiliaryCmd{written}",
		Advice: "Set ton before gts to send data, or take control with tca to send commands.",
	},
	{
		For: byteOut, When: part.All(in(sgns), part.Lacks(intStatus0, intBO), not(in(cids))), Register: auxiliaryCmd, Final: true,
		Text: "a read of IntStatus0 has cleared BO, which comes again only after a byte, or as gts, tca or tcs in AuxiliaryCmd changes {part}'s role{written}",
	},
	{
		For: byteOut, When: part.All(in(cids), in(tids), hasSeenNoController), Register: auxiliaryCmd, Then: part.On(part.Peer),
		Text: "{part} is neither addressed nor in charge: ATN has never been asserted, and sic has not been set in AuxiliaryCmd",
	},
	{
		For: []string{part.Interrupt}, When: part.All(part.Has(intMask1, intSRQ), not(in(cids)), not(waits(acceptor))),
		Text: "{part} interrupts on SRQ", Register: intMask1, Then: engine.Wait{Port: "port", Wire: "SRQ"},
	},
	{For: []string{intSRQ.Name}, Then: engine.Wait{Port: "port", Wire: "SRQ"}},
	followWait(acceptor),
	{
		For: []string{part.Interrupt}, When: waits(aehs), Register: auxiliaryCmd,
		Text: endHoldoffText,
	},
	{
		For: []string{part.Interrupt}, When: func(v *part.View) bool { return maskedTransferEvents(v) != 0 }, Register: intMask0,
		Text: "{part} has {detail} set, but IntMask0 keeps that from interrupting",
		Detail: func(v *part.View) string {
			if intBI.In(maskedTransferEvents(v)) {
				return intBI.Name
			}
			return intBO.Name
		},
	},
	{For: []string{part.Anything}, When: part.All(in(cids), in(tids), in(lids)), Text: "{part} is addressed neither to talk nor to listen", Register: addressStatus, Then: part.On(part.Peer)},
	{For: []string{part.Anything}, When: in(cids), Then: part.On(part.Peer)},

	{Blocks: part.DMAIn, Directs: true, When: in(tacs), Register: addressStatus, Text: "{part} is the talker, and requests DMA for bytes to send"},
	{Blocks: part.DMAOut, Directs: true, When: in(lacs), Register: addressStatus, Text: "{part} is a listener, and requests DMA for bytes that have come"},

	{For: []string{part.Drain}, When: part.All(waits(source), func(v *part.View) bool { return facing(v) == part.Send }), Then: part.On(diagrams[source].column)},
	{For: discard, When: inReset, Text: "swrst resets {part}", Register: auxiliaryCmd},
	{
		For: discard, When: part.All(in(acds1), lastCommandIs(rhdf)), Register: dataIn, Advice: "Read DataIn before writing rhdf.",
		Text: "rhdf has let the next byte come before DataIn was read",
	},
	{For: discard, When: part.All(lastCommandIs(nbaf), not(isOn(shfs))), Text: "nbaf empties {part}'s DataOut", Register: auxiliaryCmd},
	{For: discard, When: in(tacs)}, // The chip warns of a byte that is overwritten as it talks.
	{For: discard, Text: "{part} holds only one byte, and the next takes its place", Register: dataOut, Advice: "Wait for BO before each write to DataOut."},
}
