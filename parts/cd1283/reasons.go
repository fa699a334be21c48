package cd1283

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

var senses = []part.Sense{
	{Field: inA1284, Wire: "nSelectIn"}, {Field: inNInit, Wire: "nInit"}, {Field: inHstBsy, Wire: "nAutoFd"}, {Field: inHstClk, Wire: "nStrobe"},
}

// pipelineTopic is the processor, to fill or empty the pipeline.
const pipelineTopic = "pipeline service"

var (
	room     = []string{peripheral.Room}
	anyData  = []string{peripheral.Room, peripheral.Data}
	toSend   = []string{peripheral.Data}
	firmware = part.On(part.Firmware)
	wantsDMA = part.Has(svrr, dmaREQ)
)

const everyPath = part.Receive | part.Send | part.DMAIn | part.DMAOut

func facing(v *part.View) part.Path {
	if dmaDir.In(v.Register(pfcr)) {
		return part.Send
	}
	return part.Receive
}

// belowThreshold reports whether received bytes wait, too few of them for DMA to be requested.
func belowThreshold(v *part.View) bool {
	return facing(v) == part.Receive && hrData.In(v.Register(pfsr)) && v.Register(pfqr) < v.Register(pftr) && !stale.In(v.Register(pfsr))
}

func holdsCount(v *part.View) bool {
	status := v.Register(hrsr)
	return hr1Tag.In(status) && v.Register(pfhr1) < 0x80 || hr2Tag.In(status) && v.Register(pfhr2) < 0x80
}

func hasDataForHost(v *part.View) bool {
	status := v.Register(pfsr)
	return revRq.In(v.Register(scr)) || facing(v) == part.Send && (hrData.In(status) || !ffEmpty.In(status))
}

func holdsReceived(v *part.View) bool {
	return facing(v) == part.Receive && hrData.In(v.Register(pfsr)) && !stale.In(v.Register(pfsr))
}

func hasNoStalePeriod(v *part.View) bool { return v.Register(sdtpr) == 0 }

func staleDeadline(v *part.View) engine.Time { return engine.Time(v.Value(staleDeadlineColumn)) }

func inDeviceID(v *part.View) bool {
	code := result.Get(v.Register(nsr))
	return code > resultNibble && code%2 == 1
}

func inECP(v *part.View) bool { return result.Get(v.Register(nsr)) >= resultECP }

func pulseOf(v *part.View) engine.Time {
	return engine.ClockOf(v.Settings["clock"].Int).Cycles(max(int(v.Register(spr)), 1))
}

// maskedEvents is the events that have happened while PCIER did not enable them, and that it still does not.
func maskedEvents(v *part.View) uint16 { return uint16(v.Value(maskedColumn)) &^ v.Register(pcier) }

// masksEveryEvent reports whether the port has had an event, and nothing at all can request service.
func masksEveryEvent(v *part.View) bool {
	return maskedEvents(v) != 0 && v.Register(pcier) == 0 && v.Column(part.FlowColumn).Count(v.At) == 0
}

// progress is what firmware waits on while data moves.
var progress = []string{part.Interrupt, part.Request, part.Drain, pfsr.Name, pfqr.Name, hrsr.Name, svrr.Name}

var reasons = slices.Concat([]part.Reason{
	{For: []string{part.DeviceID}, When: part.Lacks(ner, enableRID), Text: enableRID.Name + " is clear in {part}'s NER", Register: ner},
	{For: []string{part.DeviceID}, Text: "{part}'s NER does not enable the mode", Register: ner},
	{For: []string{part.Anything}, When: part.Has(pcrr, pChReset), Text: "PCRR holds {part}'s channel in reset", Register: pcrr, Blocks: everyPath, Then: firmware},
	{For: peripheral.Answers, When: part.Has(pcr, manMd), Text: "ManMd in PCR has {part} in manual mode, where firmware makes every edge", Register: pcr, Then: firmware},
	{
		Blocks: part.Receive | part.Send, When: part.All(part.Has(pcr, manMd), part.Lacks(pcier, sigCh)), Register: pcr,
		Text: "ManMd in PCR has {part} in manual mode, where firmware makes every edge",
	},
	{
		For: peripheral.Answers, When: part.All(peripheral.Asked, part.Lacks(pcr, e1284)), Register: pcr, Blocks: part.Receive | part.Send, Then: firmware,
		Text: "E1284 is clear in {part}'s PCR, so it answers no negotiation",
	},
	{For: []string{"Select"}, When: part.Lacks(ovr, xFlag), Text: "XFlag is clear in {part}'s OVR", Register: ovr, Then: firmware},

	{
		For: []string{"nFault"}, When: part.All(inECP, part.Lacks(scr, revRq), part.Has(ivr, inNInit), hasDataForHost), Register: scr, Final: true,
		Text: "{part} has data for the host, but in ECP only RevRq in SCR tells it so, and that is clear{written}", Advice: "Set RevRq when there is data to send.",
	},

	{For: []string{peripheral.Ready, "Busy"}, When: part.Has(scr, setPs), Text: "SetPs in {part}'s SCR holds Busy high", Register: scr, Then: firmware},
	{For: anyData, When: part.Lacks(pcr, eTxfr), Text: "ETxfr is clear in {part}'s PCR, so no data may cross", Register: pcr, Blocks: part.Receive | part.Send, Then: firmware},
	{For: anyData, When: part.Has(pfcr, fifoRes), Text: "FIFOres in {part}'s PFCR holds the FIFO empty", Register: pfcr, Blocks: everyPath, Then: firmware},
	{For: room, When: part.Has(pacr, fifoLock), Text: "FIFOlock in {part}'s PACR makes the FIFO look full", Register: pacr, Blocks: part.Receive, Then: firmware},
	{For: room, When: part.Has(pfcr, dmaDir), Text: "DMAdir in {part}'s PFCR has the pipeline facing the host", Register: pfcr, Blocks: part.DMAIn, Directs: true, Then: firmware},
	{Blocks: part.DMAOut, Directs: true, When: part.Lacks(pfcr, dmaDir), Text: "DMAdir is clear in {part}'s PFCR, so the pipeline receives", Register: pfcr},
	{For: room, Text: "{part}'s FIFO is full", Register: pfsr, Then: part.On(pipelineTopic)},
	{
		For: toSend, When: part.All(part.Has(pfcr, rleEn), part.Has(pfcr, dmaDir), part.Has(hrsr, hr2Full)), Register: pfcr, Then: part.On(pipelineTopic),
		Text: "RLEen in {part}'s PFCR holds the last bytes back, in case a run goes on",
	},
	{For: []string{peripheral.Data, part.Reply}, Text: "{part} has nothing to send", Register: pfsr, Then: part.On(pipelineTopic), Advice: part.ReplyAdvice},
	{For: []string{pipelineTopic}, When: wantsDMA, Then: part.AwaitDMA},
	{
		For: []string{pipelineTopic}, When: part.Waits(pipelineColumn), Register: hrsr, Then: firmware,
		Text: "{part} waits for {detail}", Detail: func(v *part.View) string { return v.State(pipelineColumn).Wait.For },
	},
	{For: []string{pipelineTopic}, Then: firmware},

	{For: []string{part.Interrupt}, When: part.Lacks(pfcr, intEn), Text: "IntEn is clear in {part}'s PFCR", Register: pfcr, Final: true},
	{
		For: []string{part.Interrupt}, When: part.InState(serviceColumn, serviceStates[serviceUnderWay].Name), Register: eosrr, Final: true,
		Text: "{part} is still in service: EOSRR has not been written since the last acknowledge",
	},
	{For: []string{part.Request}, When: part.Lacks(pfcr, dmaEn), Text: "DMAen is clear in {part}'s PFCR", Register: pfcr, Final: true, Blocks: part.DMAIn | part.DMAOut},
	{
		Blocks: part.DMAIn | part.DMAOut, When: func(v *part.View) bool { return v.Register(pftr) > fifoDepth }, Register: pftr,
		Text: "{part}'s PFTR is above the FIFO's 64 bytes, so the threshold is never reached",
	},
	{
		Blocks: part.DMAIn, When: part.All(belowThreshold, hasNoStalePeriod), Register: sdtpr,
		Text:   "SDTPR is 0, so {part}'s stale timer never runs out, and the last bytes stay in the FIFO, below the threshold in PFTR",
		Advice: "Write a period to SDTPR, so that data which has stopped coming goes stale and is handed over.",
	},
	{
		Blocks: part.DMAIn, When: part.All(belowThreshold, part.Has(pacr, staleOff)), Register: pacr,
		Text: "StaleOff is set in {part}'s PACR, so the last bytes stay in the FIFO, below the threshold in PFTR",
	},
	{
		Blocks: part.DMAIn, When: part.All(part.Lacks(pfcr, rleEn), holdsCount), Register: pfcr,
		Text: "RLEen is clear in {part}'s PFCR, so a run-length count waits in a holding register for firmware",
	},
	{
		For: []string{part.Drain}, When: part.All(part.Has(pfcr, rleEn), part.Has(pfcr, dmaDir), part.Has(pfsr, ffEmpty)), Register: pfcr, Final: true,
		Text: "RLEen in {part}'s PFCR holds the last bytes back, in case a run goes on", Advice: "Clear RLEen after the last byte.",
	},
	{For: []string{part.Drain}, When: part.Waits(pipelineColumn), Then: part.On(pipelineTopic)},
	{For: []string{part.Consent}, Text: "{part}'s NER is {detail}, which does not enable that mode", Detail: part.Hex(ner), Register: ner, Final: true},
	{
		For: []string{part.Finished}, When: func(v *part.View) bool { return v.Value(unendedColumn) != 0 }, Register: pir,
		Text:   "{part}'s service request is never ended: its cause has been dealt with, but IntEn is not toggled, PIR not cleared and EOSRR not written, and a real chip may then request no more",
		Advice: "End the service routine as 6.2.2 of the data sheet does: write EOSRR after an acknowledge; otherwise clear PIR, and toggle IntEn in PFCR.",
	},
	{
		For: []string{part.Finished}, When: part.InState(serviceColumn, serviceStates[serviceUnderWay].Name), Register: eosrr,
		Text: "{part} is still in service: EOSRR has not been written since the last acknowledge", Advice: "Write EOSRR at the end of the service routine.",
	},
	{For: []string{part.Interrupt, pfsr.Name, pfqr.Name, hrsr.Name, svrr.Name}, When: wantsDMA, Then: part.AwaitDMA},
	{
		For: []string{part.Interrupt, timeout.Name, stale.Name, oneChar.Name}, When: part.All(holdsReceived, hasNoStalePeriod), Register: sdtpr, Final: true,
		Text: "{part} holds data, but SDTPR is 0, so its stale timer never runs out{written}", Advice: "Write a period to SDTPR.",
	},
	{
		For: []string{part.Interrupt, timeout.Name, stale.Name, oneChar.Name}, When: part.All(holdsReceived, part.Has(pacr, staleOff)), Register: pacr, Final: true,
		Text: "{part} holds data, but StaleOff in PACR keeps it from going stale{written}",
	},
	{
		For: progress, When: part.All(holdsReceived, func(v *part.View) bool { return staleDeadline(v) > v.At }), Register: sdtpr,
		Text:   "{part} holds its last bytes until the stale timer runs out, which SDTPR puts at {detail}",
		Detail: func(v *part.View) string { return staleDeadline(v).Rounded().String() }, Advice: "Wait longer, or write a shorter period to SDTPR.",
	},
	{
		For: []string{part.Interrupt, dirCh.Name}, Register: pcier, Final: true,
		When: func(v *part.View) bool {
			return dirCh.In(maskedEvents(v)) && v.Value(pipelineColumn) == pipelineAwaitsTurn
		},
		Text: "the host has turned the channel round, but DirCh is clear in {part}'s PCIER{written}",
	},
	{
		For: []string{part.Interrupt, pcisr.Name}, When: masksEveryEvent, Register: pcier, Final: true, Guess: true,
		Text: "{part} has had {detail}, but PCIER enables no event", Advice: "Enable the event in PCIER.", Detail: func(v *part.View) string { return part.FieldsIn(pcier, maskedEvents(v)) },
	},

	{
		For: []string{"t-p", "t-ack"}, When: func(v *part.View) bool { return pulseOf(v) < 500*engine.Nanosecond }, Register: spr, Final: true,
		Text: "{part}'s SPR makes its pulses {detail} long{written}", Detail: func(v *part.View) string { return pulseOf(v).Rounded().String() },
	},
	{For: []string{part.Discard}, When: part.AsOf(pfcr, dmaDir, part.All(inDeviceID, part.Has(pfcr, dmaDir)))}, // A host need not read all of a Device ID.
	{For: []string{part.Discard}, When: part.Has(pcrr, pChReset), Text: "PChReset resets {part}'s channel", Register: pcrr},
	{For: []string{part.Discard}, When: part.Has(pfcr, fifoRes), Text: "FIFOres empties {part}'s FIFO and pipeline", Register: pfcr},
	{For: []string{part.Discard}, When: func(v *part.View) bool { return v.Register(gfrcr) == 0 }, Text: "the reset command resets {part}", Register: rcr},
}, peripheral.Offering(hasDataForHost, progress...), peripheral.Reasons)
