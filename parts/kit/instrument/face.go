package instrument

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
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

// Bounds on a caption: its length, and the distinct texts kept.
const (
	maxCaption  = 80
	maxCaptions = 1 << 14
)

// Caption publishes lines of text, as the states of a machine.
type Caption struct {
	scope  *engine.Scope
	column *engine.Column
	ids    map[string]uint64
}

// NewCaption makes a part's caption, which starts blank.
func NewCaption(s *engine.Scope, name string) *Caption {
	return &Caption{s, s.Machine(name, named("", "…")), map[string]uint64{"": 0}}
}

// Show publishes a line, with a dot for each byte that has no letter.
func (c *Caption) Show(text string) {
	line := make([]rune, min(len(text), maxCaption))
	for i := range line {
		line[i] = rune(text[i])
		if text[i] < ' ' || text[i] > '~' {
			line[i] = '·'
		}
	}
	text = string(line)
	id, known := c.ids[text]
	switch {
	case known:
	case len(c.ids) >= maxCaptions:
		id = 1
	default:
		id = uint64(len(c.column.States))
		c.ids[text], c.column.States = id, append(c.column.States, engine.State{Name: text})
	}
	c.column.Add(c.scope.Now(), id)
}
