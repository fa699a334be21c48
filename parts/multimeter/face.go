package multimeter

import (
	"fmt"
	"math"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// showVolts writes picovolts with six digits.
func showVolts(picovolts int64) string {
	v, unit := float64(picovolts)/part.Volt, "V"
	if v != 0 && math.Abs(v) < 0.1 {
		v, unit = v*1000, "mV"
	}
	return fmt.Sprintf("%+.*f %s", 6-len(fmt.Sprintf("%.0f", math.Floor(math.Abs(v)))), v, unit)
}

// drawFace is a front panel: the display, the input's jacks, and the knob of the source wired to them.
func drawFace(f *part.Face) {
	doing := ""
	if f.Value(triggerColumn) != idle {
		doing = f.State(triggerColumn).Name
	}
	instrument.DrawInterface(f, doing, draw.Count)
	input := int64(f.Value(inputColumn))
	window := draw.Rc(part.Margin, 54, f.Width(), 70)
	f.Panel(window, 4, draw.Well, draw.Metal)
	if f.Powered() {
		drawDisplay(f, window.Inset(8), input)
	}

	knob := draw.Pt(part.Margin+f.Width()-32, 160)
	toward := func(turn, radius float64) draw.Point { // A turn runs from -1 to 1, over three quarters of a circle.
		sin, cos := math.Sincos(turn * 0.75 * math.Pi)
		return knob.Add(draw.Pt(float32(sin*radius), float32(-cos*radius)))
	}
	for tick := -4.0; tick <= 4; tick++ {
		f.Line(toward(tick/4, 24), toward(tick/4, 28), 1.2, draw.Metal)
	}
	f.Dot(knob, 20, draw.Metal)
	f.Dot(knob, 16, draw.Package)
	turn := math.Asinh(float64(input)/part.Volt) / math.Asinh(1000)
	f.Line(toward(turn, 5), toward(turn, 18), 2.5, draw.Ink)
	for i, c := range []draw.Color{draw.Interrupt, draw.Muted} {
		jack := draw.Pt(part.Margin+16+44*float32(i), 152)
		f.Dot(jack, 9, draw.Package)
		f.Ring(jack, 9, 3, c)
		f.Text(jack.Add(draw.Pt(0, 19)), []string{"HI", "LO"}[i], part.Label, draw.Centre, draw.Muted)
	}
	f.Write(194, "Input", part.Label, draw.Muted)
	f.WriteRight(194, showVolts(input), part.Digits, draw.Ink)
}

// drawDisplay shows the last reading or text. Before any, a meter in local follows its input.
func drawDisplay(f *part.Face, r draw.Rect, input int64) {
	text := f.State(displayColumn).Name
	switch {
	case text != "":
	case instrument.Remote(f.View):
		text = "-------"
	default:
		text = showVolts(input)
	}
	large, small := draw.Font{Face: draw.Mono, Size: 21}, draw.Font{Face: draw.Mono, Size: 10}
	f.Text(draw.Pt(r.Right(), r.Y+16), f.Fit(text, large, r.W), large, draw.Right, draw.Peripheral)
	f.Text(draw.Pt(r.X, r.Bottom()-5), fmt.Sprintf("STB %02X", f.Value(statusColumn)), small, draw.Left, draw.Muted)
	if n := f.Value(errorsColumn); n > 0 {
		f.Text(draw.Pt(r.Right(), r.Bottom()-5), spell.Plural(n, "error"), small, draw.Right, draw.Interrupt)
	}
}
