package instrument

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

const (
	acceptorColumn = "acceptor"
	talkerColumn   = "talker"
	listenerColumn = "listener"
	remoteColumn   = "remote"
	serviceColumn  = "service"
)

// Remote reports whether an instrument is under the bus's control.
func Remote(v *part.View) bool { return v.Value(remoteColumn)&1 != 0 }

// DrawInterface writes an instrument's address and what it is doing under the title, and its lamps along the bottom.
func DrawInterface(f *part.Face, doing string, c draw.Color) {
	address := "Address " + AddressOf(f.Settings).String()
	if f.Powered() && doing != "" {
		f.Write(part.Status, address+" · "+doing, part.Words, c)
	} else {
		f.Write(part.Status, address, part.Words, draw.Muted)
	}
	for i, lamp := range []struct {
		label string
		on    bool
		color draw.Color
	}{
		{"TLK", f.Value(talkerColumn) != 0, draw.Host},
		{"LSN", f.Value(listenerColumn) != 0, draw.Peripheral},
		{"REM", Remote(f.View), draw.Count},
		{"SRQ", f.Value(serviceColumn) != 0, draw.Interrupt},
	} {
		f.Lamp(draw.Pt(part.Margin+float32(i)*f.Width()/4, part.Height-17), lamp.label, lamp.on && f.Powered(), false, lamp.color)
	}
}
