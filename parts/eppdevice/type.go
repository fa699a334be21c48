// Package eppdevice is the simplest use of EPP (IEEE 1284, 6.10): a file of registers on the end of a cable. An
// address cycle chooses one, and data cycles read and write it.
package eppdevice

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the epp-device.
var Type = &part.Type{
	Name: "epp-device", Title: "EPP device", Group: part.Devices, Prefix: "device",
	Icon:    part.Icon{Label: "EPP device", Path: "M6 5h16v14H6zM6 9H2v6h4M10 10h8M16 8l2 2-2 2M18 15h-8M12 13l-2 2 2 2"},
	Summary: "256 registers behind EPP, chosen by the last address written.",
	Ports:   peripheral.Ports,
	Params: slices.Concat(peripheral.Params("MFG:Strobe;MDL:EPP device;CMD:REGISTERS;", "[nibble, epp]"), []part.Param{
		{
			Name: "answer", Fault: true, Kind: part.Duration, Default: "200ns", Min: int64(engine.Nanosecond), Max: int64(engine.Second),
			Doc: "From a strobe's fall until it raises nWait. The standard allows 10 µs.",
		},
		{
			Name: "release", Fault: true, Kind: part.Duration, Default: "20ns", Min: int64(engine.Nanosecond), Max: int64(engine.Second),
			Doc: "From a strobe's rise until it lowers nWait, and heeds strobes again.",
		},
	}),
	Actions: []part.Action{{Name: "interrupt", Doc: "Pulses Intr (nAck), once an EPP cycle has been run."}},
	Pins: part.Pins("port", ieee1284.ControlAndStatus, map[string]string{
		"nStrobe": "nWrite", "nAutoFd": "nDStrb", "nSelectIn": "nAStrb", "nAck": "Intr", "Busy": "nWait",
	}),
	Starter:  starter,
	Reasons:  reasons,
	New:      newDevice,
	Size:     draw.Pt(180, part.Height),
	Body:     part.BoardBody,
	Draw:     drawFace,
	Products: func(v *part.View) []part.Product { return []part.Product{{Bytes: registersAt(v)}} },
}

var reasons = append([]part.Reason{{
	For: []string{part.Intake}, Text: "{part} has only registers behind EPP, and throws away what is sent in compatibility mode", Advice: "Negotiate EPP first.",
}, {
	For: []string{"Busy"}, When: isTooSlow, Final: true,
	Text: "{part} takes {detail} to answer a strobe", Detail: func(v *part.View) string { return v.Settings.Time("answer").String() },
	Advice: "Have it answer within 10 µs, or have the driver check the timeout bit and try again.",
}}, peripheral.Reasons...)

// isTooSlow reports whether the device is in EPP with nWait low, and set to answer later than T_EL allows (Table 5).
func isTooSlow(v *part.View) bool {
	const tEL = 10 * engine.Microsecond
	inEPP := v.State(peripheral.StateColumn).Name == "EPP"
	return inEPP && !v.High("port", "Busy") && v.Settings.Time("answer") > tEL
}

func starter(w part.Wiring) part.Starter {
	return part.Starter{Script: `load("ieee1284.star", "EPP", "epp_read", "epp_write", "epp_write_address", "negotiate", "open_port", "terminate", "wait_online")

` + part.OpenPort(w) + `if not (wait_online(port, 10 * MS) and negotiate(port, EPP)):
    print("The device does not take up EPP.")
elif payload() != None:  # A file has been dropped on the bench. It streams into one register.
    epp_write_address(port, 0)
    print(epp_write(port, payload()), "bytes were written")
    terminate(port)
else:
    # An address cycle chooses a register, and a data cycle writes or reads it.
    for n in range(16):
        epp_write_address(port, 0x11 * n)
        epp_write(port, [0x0F + 0x10 * n])
    epp_write_address(port, 0x44)
    print("Register 0x44 holds", epp_read(port, 1))
    terminate(port)
`}
}

// drawFace shows the registers as a map, each as bright as its value, with the chosen one ringed.
func drawFace(f *part.Face) {
	const side, pitch = 16, 9
	peripheral.WriteState(f)
	well := draw.Around(draw.Pt(f.Type.Size.X/2, 129), side*pitch+5, side*pitch+5)
	f.Panel(well, 4, draw.Well, draw.Edge)
	cell := func(i int) draw.Rect {
		return draw.Rc(well.X+3+pitch*float32(i%side), well.Y+3+pitch*float32(i/side), pitch-1, pitch-1)
	}
	registers, address := registersAt(f.View), int(f.Value(addressColumn))
	for i, value := range registers {
		fill := draw.Edge.Faded(0.55)
		if value != 0 {
			fill = draw.Peripheral.Faded(0.3 + 0.7*float32(value)/0xFF)
		}
		f.Box(cell(i), 1.5, fill)
	}
	f.Outline(cell(address).Inset(-2), 3, 1.5, draw.Host)
	f.Lamp(draw.Pt(part.Margin, part.Height-16), fmt.Sprintf("register %02X holds %02X", address, registers[address]),
		f.Lately(part.FlowColumn), false, draw.Peripheral)
}
