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

func at(s state) func(*part.View) bool {
	return func(v *part.View) bool { return v.Value(diagrams[s.diagram()].column) == uint64(uint8(s)) }
}

func waiting(d diagram) func(*part.View) bool { return part.Waits(diagrams[d].column) }

func following(d diagram) part.Reason {
	return part.Reason{For: []string{part.Anything}, When: waiting(d), Then: part.On(diagrams[d].column)}
}

// unheard is the events that have happened and are masked, of the two that a transfer turns on.
func unheard(v *part.View) uint16 {
	return v.Register(intStatus0) &^ v.Register(intMask0) & (intBI.Mask | intBO.Mask)
}

func allMasked(v *part.View) bool { return v.Register(intMask0)|v.Register(intMask1) == 0 }

func facing(v *part.View) part.Path {
	if isTADS.In(v.Register(addressStatus)) {
		return part.Send
	}
	return part.Receive
}

// featuresColumn has a bit for each clear/set auxiliary command that is set.
const featuresColumn = "features"

func with(feature auxCommand) func(*part.View) bool {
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

var firmware = part.On(part.Firmware)

var reasons = []part.Reason{
	{For: []string{part.Anything}, When: inReset, Text: "swrst holds {part} in reset", Register: auxiliaryCmd, Blocks: part.Receive | part.Send, Then: firmware},
	{For: []string{"NDAC"}, When: part.All(part.Has(address, dal), at(lids)), Text: "dal in {part}'s Address disables its listener", Register: address, Final: true},
	{For: []string{"DAV"}, When: part.All(part.Has(address, dat), at(tids)), Text: "dat in {part}'s Address disables its talker", Register: address, Final: true},
	{
		For: []string{part.Addressing, part.Anything}, When: part.All(part.Has(intMask1, intAPT), lacksSecondary, func(v *part.View) bool { return !waiting(adhs)(v) }),
		Register: intMask1, Final: true, Advice: "Clear APT, or send a secondary address and accept it with dacr.",
		Text: "APT is set in {part}'s IntMask1, so its primary address counts only with a secondary one that firmware accepts{written}",
	},
	{For: []string{part.Addressing}, When: func(v *part.View) bool { return !inReset(v) && at(cids)(v) }, Text: "{part}'s Address register holds {detail}", Detail: part.Hex(address), Register: address},
	{For: []string{part.Interrupt}, When: with(dai), Text: "dai is set in {part}'s AuxiliaryCmd, which disables every interrupt", Register: auxiliaryCmd, Final: true},
	{For: []string{part.Interrupt}, When: allMasked, Text: "{part}'s IntMask0 and IntMask1 let nothing interrupt", Register: intMask0, Final: true},

	{For: []string{"NDAC"}, When: waiting(adhs), Text: "{part} is in a DAC holdoff on a command that IntMask1 unmasks, which only dacr releases", Register: intStatus1, Then: firmware},
	{
		For: []string{"NRFD", intBI.Name}, When: waiting(aehs), Register: auxiliaryCmd, Then: firmware,
		Text: "{part} is in the RFD holdoff that hdfe starts at the end of a message, which only rhdf releases",
	},
	{
		For: []string{"NRFD", intBI.Name}, When: part.All(waiting(anhs), with(hdfa)), Register: auxiliaryCmd, Then: firmware,
		Text: "hdfa has {part} hold off after every byte, until rhdf is written to AuxiliaryCmd", Advice: "Write rhdf after each byte, or clear hdfa.",
	},
	{
		For: []string{"NRFD"}, When: waiting(anhs), Register: dataIn, Then: firmware,
		Text: "{part} is in the RFD holdoff on a byte, which a read of Data In releases, or under hdfa only rhdf",
	},
	{
		For: []string{part.MessageEnd}, Text: "feoi was not written to {part}'s AuxiliaryCmd before that byte", Register: auxiliaryCmd,
		Advice: "Write feoi just before the last byte, or end the read on that byte.",
	},
	following(source),
	{
		For: []string{"DAV", part.Reply}, When: at(tacs), Text: "{part} is the talker, and has no byte in Data Out", Register: dataOut, Then: firmware,
		Advice: part.ReplyAdvice,
	},
	{For: []string{"SRQ"}, When: at(nprs), Text: "{part} requests no service: neither rsv1 nor rsv2 is set, in SerialPoll or by AuxiliaryCmd", Register: serialPoll, Then: firmware},
	{For: gpib.Wires.Of(gpib.ATN | gpib.IFC | gpib.REN | gpib.EOI | gpib.DAV), Then: firmware},
	{
		For: []string{part.Anything}, When: part.All(at(cwas), at(lids)), Register: auxiliaryCmd, Final: true, Advice: "Use tca when the chip is not listening.",
		Text: "tcs in {part}'s AuxiliaryCmd takes control only between the bytes that it listens to, and it is not a listener{written}",
	},
	following(controller),
	{
		For: slices.Concat(byteOut, byteIn), When: with(sic), Register: auxiliaryCmd, Final: true, Advice: "Clear sic after 100 µs.",
		Text: "sic is still set in {part}'s AuxiliaryCmd, so IFC keeps every device unaddressed",
	},
	{
		For: byteOut, When: at(cpws), Register: auxiliaryCmd, Final: true, Advice: "Clear rpp once the answer has been read.",
		Text: "rpp is still set in {part}'s AuxiliaryCmd, so its parallel poll goes on",
	},
	{
		For: byteIn, When: at(cacs), Register: auxiliaryCmd, Final: true, Advice: "Write gts once the talker is addressed.",
		Text: "{part} still asserts ATN, so no device may talk: gts has not been written to AuxiliaryCmd since it took control{written}",
	},
	{
		For: byteIn, When: part.All(at(csbs), at(lids), func(v *part.View) bool { return !with(shdw)(v) }), Register: auxiliaryCmd, Final: true,
		Text:   "{part} is not a listener: a controller does not hear its own listen address, and lon has not been set in AuxiliaryCmd{written}",
		Advice: "Set lon before gts.",
	},
	{
		For: byteOut, When: part.All(at(csbs), at(tids)), Register: auxiliaryCmd, Final: true,
		Text:   "{part} is in standby, and is not the talker: a controller does not hear its own talk address, and ton has not been set in AuxiliaryCmd{written}",
		Advice: "Set ton before gts to send data, or take control with tca to send commands.",
	},
	{
		For: byteOut, When: part.All(at(sgns), part.Lacks(intStatus0, intBO), func(v *part.View) bool { return !at(cids)(v) }), Register: auxiliaryCmd, Final: true,
		Text: "a read of IntStatus0 has cleared BO, which comes again only after a byte, or as gts, tca or tcs in AuxiliaryCmd changes {part}'s role{written}",
	},
	{
		For: byteOut, When: part.All(at(cids), at(tids), hasSeenNoController), Register: auxiliaryCmd, Then: part.On(part.Peer),
		Text: "{part} is neither addressed nor in charge: ATN has never been asserted, and sic has not been set in AuxiliaryCmd",
	},
	{
		For: []string{part.Interrupt}, When: part.All(part.Has(intMask1, intSRQ), func(v *part.View) bool { return !at(cids)(v) && !waiting(acceptor)(v) }),
		Text: "{part} interrupts on SRQ", Register: intMask1, Then: engine.Wait{Port: "port", Wire: "SRQ"},
	},
	{For: []string{intSRQ.Name}, Then: engine.Wait{Port: "port", Wire: "SRQ"}},
	following(acceptor),
	{
		For: []string{part.Interrupt}, When: waiting(aehs), Register: auxiliaryCmd,
		Text: "{part} is in the RFD holdoff that hdfe starts at the end of a message, which only rhdf releases",
	},
	{
		For: []string{part.Interrupt}, When: func(v *part.View) bool { return unheard(v) != 0 }, Register: intMask0,
		Text: "{part} has {detail} set, but IntMask0 keeps that from interrupting",
		Detail: func(v *part.View) string {
			if intBI.In(unheard(v)) {
				return intBI.Name
			}
			return intBO.Name
		},
	},
	{For: []string{part.Anything}, When: part.All(at(cids), at(tids), at(lids)), Text: "{part} is addressed neither to talk nor to listen", Register: addressStatus, Then: part.On(part.Peer)},
	{For: []string{part.Anything}, When: at(cids), Then: part.On(part.Peer)},

	{Blocks: part.DMAIn, Directs: true, When: at(tacs), Register: addressStatus, Text: "{part} is the talker, and requests DMA for bytes to send"},
	{Blocks: part.DMAOut, Directs: true, When: at(lacs), Register: addressStatus, Text: "{part} is a listener, and requests DMA for bytes that have come"},

	{For: []string{part.Drain}, When: part.All(waiting(source), func(v *part.View) bool { return facing(v) == part.Send }), Then: part.On(diagrams[source].column)},
	{For: discard, When: inReset, Text: "swrst resets {part}", Register: auxiliaryCmd},
	{
		For: discard, When: part.All(at(acds1), lastCommandIs(rhdf)), Register: dataIn, Advice: "Read DataIn before writing rhdf.",
		Text: "rhdf has let the next byte come before DataIn was read",
	},
	{For: discard, When: part.All(lastCommandIs(nbaf), func(v *part.View) bool { return v.Value(diagrams[shfs].column) == 0 }), Text: "nbaf empties {part}'s DataOut", Register: auxiliaryCmd},
	{For: discard, When: at(tacs)}, // The chip warns of a byte that is overwritten as it talks.
	{For: discard, Text: "{part} holds only one byte, and the next takes its place", Register: dataOut, Advice: "Wait for BO before each write to DataOut."},
}
