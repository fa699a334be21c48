package ecpport

import (
	"fmt"
	"math"
	"strings"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

const lampRow = part.Height - 17

func drawFace(f *part.Face) {
	if !isExtended(f.Settings) {
		f.Write(part.Status, strings.ToUpper(strings.Replace(f.Settings.Text("card"), "2", "/2", 1))+" card", part.Words, draw.Host)
		drawLines(f, f.Settings.Text("card") == "ps2")
		f.Lamp(draw.Pt(part.Margin, lampRow), pinIRQ.Name, f.Lately(interruptColumn), false, draw.Interrupt)
		return
	}
	f.Write(part.Status, modeTitle(f.Register(ecr)), part.Words, draw.Host)
	if m := mode.Get(f.Register(ecr)); m == modeEPP {
		drawEPP(f)
	} else {
		reversed := direction.In(f.Register(dcr)) && m != modeSPP && m != modeFIFO
		drawFIFO(f, reversed)
		drawRun(f, reversed)
	}
	drawLamps(f)
}

func way(reversed bool) string {
	if reversed {
		return "in"
	}
	return "out"
}

// drawRegister is a label and a value on one line.
func drawRegister(f *part.Face, y float32, label string, value uint16) {
	f.Write(y, label, part.Label, draw.Muted)
	f.WriteRight(y, fmt.Sprintf("%02X", value), part.Digits, draw.Ink)
}

// drawLines is all that a plain card has.
func drawLines(f *part.Face, turns bool) {
	drawRegister(f, 80, "Data · "+way(turns && direction.In(f.Register(dcr))), uint16(f.Cables["port"].At(f.At).Field(ieee1284.Data)))
	drawRegister(f, 102, "Status", f.Register(dsr))
	drawRegister(f, 124, "Control", f.Register(dcr))
}

func drawEPP(f *part.Face) {
	if !hasEPP(f.Settings) {
		f.Write(65, "not fitted", part.Label, draw.Muted)
		return
	}
	f.Write(65, "EPP "+f.Settings.Text("epp"), part.Label, draw.Muted)
	f.WriteRight(65, way(direction.In(f.Register(dcr))), part.Label, draw.Host)
	drawRegister(f, 92, "Last address", f.Register(eppAddress))
	drawRegister(f, 114, "Last data", f.Register(eppData))
	f.Write(146, f.State(handshakeColumn).Name, part.Digits, draw.Muted)
	f.Lamp(draw.Pt(part.Margin, 175), "timeout", eppTimeout.In(f.Register(dsr)), false, draw.Interrupt)
}

// drawFIFO shows a cell for each byte, in rows of whole PWords.
func drawFIFO(f *part.Face, reversed bool) {
	slots, size, pword := f.FIFO(), fifoBytes(f.Settings), f.Settings.Int("pword")
	label, width := fmt.Sprintf("FIFO %d of %d", len(slots), size), ""
	if pword > 1 {
		label, width = fmt.Sprintf("FIFO %d/%d", len(slots), size), fmt.Sprintf("%d-bit ", 8*pword)
	}
	if pword > 1 && size >= 100 {
		label = strings.TrimPrefix(label, "FIFO ") // There is no room for it beside the width.
	}
	f.Write(65, label, part.Label, draw.Muted)
	f.WriteRight(65, width+way(reversed), part.Label, draw.Host)
	columns := int(math.Sqrt(float64(size-1)))/pword*pword + pword
	f.Slots(draw.Rc(part.Margin, 75, f.Width(), 86), slots, size, columns)
}

// drawRun shows what lies between the FIFO and the cable.
func drawRun(f *part.Face, reversed bool) {
	run := f.Value(runColumn)
	length, value := byte(run), byte(run>>8)
	title, text := "Compressor", fmt.Sprintf("%d × %02X so far", length, value)
	none := "no run"
	switch {
	case reversed:
		title, text = "Expander", fmt.Sprintf("%d × %02X to come", length, value)
	case compress.In(f.Register(cnfgB)):
	case f.Settings.Bool("transceiver"):
		title, text, none = "Transceiver", fmt.Sprintf("%02X", value), "empty"
	default:
		none = "off"
	}
	f.Write(175, title, part.Label, draw.Muted)
	if length == 0 {
		f.Write(191, none, part.Digits, draw.Muted)
	} else {
		f.Write(191, text, part.Digits, draw.Count)
	}
}

func drawLamps(f *part.Face) {
	const y = lampRow
	x := part.Margin + 8 + f.PinLamp(draw.Pt(part.Margin, y), pinDRQ, '1', draw.DMA)
	x += 8 + f.PinLamp(draw.Pt(x, y), pinDACK, '0', draw.DMA)
	f.Lamp(draw.Pt(x, y), pinIRQ.Name, f.Lately(interruptColumn), false, draw.Interrupt)
}
