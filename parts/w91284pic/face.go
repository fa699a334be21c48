package w91284pic

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

var modeTitles = [16]string{
	modeDisabled: "State machine off", modeDeselected: "Not selected", modeCompatible: "Compatibility mode",
	modeNegotiating: "Negotiating", modeTerminating: "Terminating", modeNibble: "Nibble mode", modeByte: "Byte mode",
	modeECPForward: "ECP forward", modeECPReverse: "ECP reverse", modeEPP: "EPP", modeDeviceID: "Device ID",
}

func drawFace(f *part.Face) {
	status := f.Register(pcsr)
	f.Write(part.Status, modeTitles[mode.Get(status)], part.Words, draw.Peripheral)
	drawChain(f)

	drawFIFO(f, 90, "Receive", f.FIFO())
	f.WriteRight(90, fmt.Sprintf("CADR %02X", f.Register(cadr)), part.Label, inkIf(addrIn.In(status), draw.Count))
	drawFIFO(f, 150, "Transmit", f.Queued(tfcr.Column(), txPushesColumn))
	f.WriteRight(150, "RevReq", part.Label, inkIf(reverseRequest.In(f.Register(pccr)), draw.Count))

	const y = part.Height - 15
	x := float32(part.Margin)
	x += f.PinLamp(draw.Pt(x, y), pinDMAREQ, '1', draw.DMA) + 12
	asserted := interrupting(f.View)
	x += f.Lamp(draw.Pt(x, y), "Int", asserted, f.Lately(intColumn), draw.Interrupt) + 12
	f.Lamp(draw.Pt(x, y), "Mode", f.Value(modeChangeColumn) != 0, f.Lately(modeChangeColumn), draw.Peripheral)
}

func inkIf(on bool, c draw.Color) draw.Color {
	if on {
		return c
	}
	return draw.Muted
}

// drawChain shows whether the chip has the cable, and its address.
func drawChain(f *part.Face) {
	box := draw.Rc(part.Margin, 56, f.Width(), 21)
	f.Panel(box, 4, draw.Well, draw.Edge)
	text, ink := "Transparent", draw.Muted
	switch {
	case f.Value(packetColumn) != 0:
		text, ink = "Command packet", draw.Host
	case f.Value(selectedColumn) != 0:
		text, ink = "Has the cable", draw.Peripheral
		f.Box(box, 4, ink.Faded(0.18))
		f.Outline(box, 4, 1, ink)
	}
	address := "no address"
	if chainIsOff(f.View) {
		address = "chain off"
	} else if n := f.Value(addressColumn); n != 0 {
		address = fmt.Sprint("device ", n-1)
	}
	y := box.Centre().Y
	f.Text(draw.Pt(box.X+7, y), text, part.Label, draw.Left, ink)
	f.Text(draw.Pt(box.X+box.W-7, y), address, part.Label, draw.Right, draw.Muted)
}

func drawFIFO(f *part.Face, y float32, name string, slots []part.Slot) {
	f.Write(y, fmt.Sprintf("%s %d of %d", name, len(slots), fifoDepth), part.Label, draw.Muted)
	f.Slots(draw.Rc(part.Margin, y+9, f.Width(), 38), slots, fifoDepth, 8)
}
