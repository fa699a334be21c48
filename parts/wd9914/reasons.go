package wd9914

import (
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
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

var firmware = part.On(part.Firmware)

var reasons = []part.Reason{
	{For: []string{part.Anything}, When: inReset, Text: "swrst holds {part} in reset", Register: auxiliaryCmd, Blocks: part.Receive | part.Send, Then: firmware},
	{For: []string{"NDAC"}, When: part.All(part.Has(address, dal), at(lids)), Text: "dal in {part}'s Address disables its listener", Register: address, Final: true},
	{For: []string{"DAV"}, When: part.All(part.Has(address, dat), at(tids)), Text: "dat in {part}'s Address disables its talker", Register: address, Final: true},
	{For: []string{part.Addressing}, When: func(v *part.View) bool { return !inReset(v) && at(cids)(v) }, Text: "{part}'s Address register holds {detail}", Detail: part.Hex(address), Register: address},
	{For: []string{part.Interrupt}, When: allMasked, Text: "{part}'s IntMask0 and IntMask1 let nothing interrupt", Register: intMask0, Final: true},

	{For: []string{"NDAC"}, When: waiting(adhs), Text: "{part} is in a DAC holdoff on a command that IntMask1 unmasks, which only dacr releases", Register: intStatus1, Then: firmware},
	{
		For: []string{"NRFD", intBI.Name}, When: waiting(aehs), Register: auxiliaryCmd, Then: firmware,
		Text: "{part} is in the RFD holdoff that hdfe starts at the end of a message, which only rhdf releases",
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
	{For: []string{"DAV"}, When: at(tacs), Text: "{part} is the talker, and has no byte in Data Out", Register: dataOut, Then: firmware},
	{For: []string{"SRQ"}, When: at(nprs), Text: "{part} requests no service: neither rsv1 nor rsv2 is set", Register: serialPoll, Then: firmware},
	{For: gpib.Wires.Of(gpib.ATN | gpib.IFC | gpib.REN | gpib.EOI | gpib.DAV), Then: firmware},
	following(controller),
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
}
