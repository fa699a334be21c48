package wd9914

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

var inside = &part.Inside{
	Document: "WD9914",
	Path: [][]part.Block{
		{{
			Title: "GPIB", Section: "Transceiver Connections", Register: busStatus, Tone: draw.Peripheral, Width: 260,
			Doc:    "The transceivers, and the chip's address. Every line is asserted when low.",
			Status: status, Latches: hexLatches(address, addressStatus, serialPoll), Note: rolesInWords,
			LeftLeads: []part.Lead{
				{Pin: part.Pin{Name: "DIO1-8", Port: "port", Inverted: true}, Wires: gpib.DIO, Doc: "The data lines, on which a low wire is a 1."},
				busLead("DAV", draw.Host, "Low while the source's byte is valid."),
				busLead("NRFD", draw.Peripheral, "Low while any acceptor is not ready."),
				busLead("NDAC", draw.Peripheral, "Low until every acceptor has the byte."),
				busLead("ATN", draw.Count, "Low while the bytes are commands."),
			},
		}},
		{
			{
				Title: "Data In", Section: "Data In Register", Register: dataIn, Width: 260, Takes: dataIn.Column(),
				Doc:     "Holds the last data byte. The acceptor is not ready for another until it is read.",
				Status:  statusIf(part.Has(intStatus0, intBI), "BI: a byte has come"),
				Latches: hexLatches(dataIn, cmdPassThru),
			},
			{
				Title: "Data Out", Section: "Data Out Register", Register: dataOut, Width: 260, Takes: dataOut.Column(),
				Doc: "Holds the next byte or command for the source handshake.", Leftward: func(*part.View) bool { return true },
				Status:  statusIf(isOn(shfs), "still to be sent"),
				Latches: hexLatches(dataOut),
			},
		},
		{{
			Title: "Bus and DMA", Section: "Direct Memory Access", Register: auxiliaryCmd, Tone: draw.DMA, Width: 170,
			Doc:     "Lets the processor or DMA reach the data registers, and takes auxiliary commands.",
			Latches: hexLatches(auxiliaryCmd), Note: lastCommand,
			RightLeads: []part.Lead{
				{Pin: part.Pin{Name: "D0-D7", Port: "bus"}, Wires: engine.Spread(cpu.Data, 0xFF), Tone: draw.DMA, Doc: "The low byte of the processor's data bus."},
				{Pin: pinACCRQ, Tone: draw.DMA, Doc: "Low while a byte can be read or written by DMA."},
				{Pin: part.Pin{Name: "ACCGR*", Port: "bus", Wire: "nDACK"}, Tone: draw.DMA, Doc: "Low while a DMA cycle moves a byte."},
			},
		}},
	},
	Blocks: append([]part.Block{{
		Title: "Interrupt", Section: "Interrupt Mask and Status Registers", Register: intStatus0,
		Doc:        "An event is noted whether or not it is masked. A read of its register clears it.",
		RightLeads: []part.Lead{{Pin: pinINT, Tone: draw.Interrupt, Doc: "Low while an unmasked event is set."}},
		Requests: &part.Requests{
			Groups: []part.SourceGroup{
				{Title: "IntStatus1, IntMask1", Sources: part.Sources(intStatus1, intMask1, events1...)},
				{Title: "IntStatus0, IntMask0", Sources: part.Sources(intStatus0, intMask0, events0...)},
			},
			Enable: &part.Source{Name: "dai", Doc: "The auxiliary command that disables all interrupts.", Mask: auxiliaryCmd, Enabled: interruptsAllowed},
			Active: func(v *part.View) bool {
				return v.Register(intStatus0)&(int0.Mask|int1.Mask) != 0 && interruptsAllowed(v)
			},
			Interrupts: true,
		},
	}}, machineBlocks()...),
}

func interruptsAllowed(v *part.View) bool { return v.Value(disabledColumn) == 0 }

func isOn(d diagram) func(*part.View) bool {
	return func(v *part.View) bool { return v.Value(diagrams[d].column) != 0 }
}

func statusIf(holds func(*part.View) bool, status string) func(*part.View) string {
	return func(v *part.View) string {
		if holds(v) {
			return status
		}
		return ""
	}
}

func busLead(wire string, tone draw.Color, doc string) part.Lead {
	return part.Lead{Pin: part.Pin{Name: wire, Port: "port", Wire: wire}, Tone: tone, Doc: doc}
}

func hexLatches(registers ...*part.Register) func(*part.View) []part.Latch {
	return func(v *part.View) (latches []part.Latch) {
		for _, r := range registers {
			latches = append(latches, part.Latch{Register: r, Text: fmt.Sprintf("%02X", v.Register(r))})
		}
		return latches
	}
}

func rolesInWords(v *part.View) string {
	return fmt.Sprintf("Talker: %s. Listener: %s. Controller: %s. Source: %s. Acceptor: %s.",
		stateInWords(v, talker), stateInWords(v, listener), stateInWords(v, controller), stateInWords(v, source), stateInWords(v, acceptor))
}

func lastCommand(v *part.View) string {
	value := v.Register(auxiliaryCmd)
	if code := auxCode.Get(value); code < len(auxNames) && v.Column(auxiliaryCmd.Column()).Count(v.At) > 0 {
		return fmt.Sprintf("last command: %s, with cs %d", auxNames[code], auxSet.Get(value))
	}
	return "no auxiliary command yet"
}
