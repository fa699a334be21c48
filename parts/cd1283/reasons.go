package cd1283

import (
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

var reasons = append([]part.Reason{
	{For: []string{part.DeviceID}, When: part.Lacks(ner, enableRID), Text: enableRID.Name + " is clear in {part}'s NER", Register: ner},
	{For: []string{part.DeviceID}, Text: "{part}'s NER does not enable the mode", Register: ner},
	{For: []string{part.Anything}, When: part.Has(pcrr, pChReset), Text: "PCRR holds {part}'s channel in reset", Register: pcrr, Then: firmware},
	{For: peripheral.Answers, When: part.Has(pcr, manMd), Text: "{part} is in manual mode, where firmware makes every edge", Register: pcr, Then: firmware},
	{
		For: peripheral.Answers, When: part.All(peripheral.Asked, part.Lacks(pcr, e1284)), Register: pcr, Then: firmware,
		Text: "E1284 is clear in {part}'s PCR, so it answers no negotiation",
	},
	{For: []string{"Select"}, When: part.Lacks(ovr, xFlag), Text: "XFlag is clear in {part}'s OVR", Register: ovr, Then: firmware},

	{For: []string{peripheral.Ready, "Busy"}, When: part.Has(scr, setPs), Text: "SetPs in {part}'s SCR holds Busy high", Register: scr, Then: firmware},
	{For: anyData, When: part.Lacks(pcr, eTxfr), Text: "ETxfr is clear in {part}'s PCR, so no data may cross", Register: pcr, Then: firmware},
	{For: anyData, When: part.Has(pfcr, fifoRes), Text: "FIFOres in {part}'s PFCR holds the FIFO empty", Register: pfcr, Then: firmware},
	{For: room, When: part.Has(pacr, fifoLock), Text: "FIFOlock in {part}'s PACR makes the FIFO look full", Register: pacr, Then: firmware},
	{For: room, When: part.Has(pfcr, dmaDir), Text: "DMAdir in {part}'s PFCR has the pipeline facing the host", Register: pfcr, Then: firmware},
	{For: room, Text: "{part}'s FIFO is full", Register: pfsr, Then: part.On(pipelineTopic)},
	{For: toSend, Text: "{part} has nothing to send", Register: pfsr, Then: part.On(pipelineTopic)},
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
	{For: []string{part.Request}, When: part.Lacks(pfcr, dmaEn), Text: "DMAen is clear in {part}'s PFCR", Register: pfcr, Final: true},
	{For: []string{part.Interrupt, pfsr.Name, pfqr.Name, hrsr.Name, svrr.Name}, When: wantsDMA, Then: part.AwaitDMA},
}, peripheral.Reasons...)
