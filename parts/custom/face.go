package custom

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

const (
	propertyRows  = 5
	messageRows   = 4
	rowHeight     = 14
	messageColumn = "message"
	nameSeparator = " = "
	maxName       = 32
)

// How a line of the message column begins.
const (
	received  = "> "
	sent      = "< "
	signalled = "! "
)

func propertyColumn(row int) string { return "property." + strconv.Itoa(row+1) }

// display publishes what the face shows: the last messages, and the properties that were set most recently.
type display struct {
	messages *instrument.Caption
	rows     [propertyRows]*instrument.Caption
	names    []string // By row.
	byAge    []int    // The rows in use, the longest unchanged first.
}

func newDisplay(scope *engine.Scope) *display {
	d := &display{messages: instrument.NewCaption(scope, messageColumn)}
	for row := range d.rows {
		d.rows[row] = instrument.NewCaption(scope, propertyColumn(row))
	}
	return d
}

func (d *display) reset() {
	for row := range d.names {
		d.rows[row].Show("")
	}
	d.names, d.byAge = nil, nil
	d.messages.Show("")
}

func (d *display) log(mark, text string) { d.messages.Show(mark + text) }

// showProperty keeps a property in its row. A new one takes a free row, or else that of the longest unchanged.
func (d *display) showProperty(name, value string) {
	row := slices.Index(d.names, name)
	switch {
	case row >= 0:
	case len(d.names) < propertyRows:
		row, d.names = len(d.names), append(d.names, name)
	default:
		row = d.byAge[0]
		d.names[row] = name
	}
	d.byAge = append(slices.DeleteFunc(d.byAge, func(other int) bool { return other == row }), row)
	d.rows[row].Show(name[:min(len(name), maxName)] + nameSeparator + value)
}

func drawFace(f *part.Face) {
	doing := ""
	if f.Value(parserColumn) == executing {
		doing = "busy"
	}
	instrument.DrawInterface(f, doing, draw.Count)
	window := draw.Rc(part.Margin, 54, f.Width(), propertyRows*rowHeight+8)
	terminal := draw.Rc(part.Margin, window.Bottom()+6, f.Width(), messageRows*rowHeight+8)
	f.Panel(window, 4, draw.Well, draw.Metal)
	f.Panel(terminal, 4, draw.Well, draw.Metal)
	if f.Powered() {
		drawProperties(f, window.Inset(4))
		drawMessages(f, terminal.Inset(4))
		f.WriteRight(part.Status, fmt.Sprintf("STB %02X", f.Value(statusColumn)), part.Digits, draw.Muted)
	}
}

func rowMiddle(r draw.Rect, row int) float32 { return r.Y + (float32(row)+0.5)*rowHeight }

func drawProperties(f *part.Face, r draw.Rect) {
	const inset, gap = 3, 10
	if f.State(propertyColumn(0)).Name == "" {
		f.Text(draw.Pt(r.X+inset, rowMiddle(r, 0)), "No properties", part.Label, draw.Left, draw.Muted)
	}
	for row := range propertyRows {
		name, value, _ := strings.Cut(f.State(propertyColumn(row)).Name, nameSeparator)
		name = f.Fit(name, part.Label, r.W*0.6)
		room := r.W - 2*inset - gap - f.Measure(name, part.Label)
		f.Text(draw.Pt(r.X+inset, rowMiddle(r, row)), name, part.Label, draw.Left, draw.Muted)
		f.Text(draw.Pt(r.Right()-inset, rowMiddle(r, row)), f.Fit(value, part.Digits, room), part.Digits, draw.Right, draw.Ink)
	}
}

func drawMessages(f *part.Face, r draw.Rect) {
	const inset = 3
	column := f.Column(messageColumn)
	var lines []string
	for i := column.Count(f.At) - 1; i >= column.First() && len(lines) < messageRows; i-- {
		line := column.States[column.Entry(i).Value].Name
		if line == "" { // The power came on.
			break
		}
		lines = slices.Insert(lines, 0, line)
	}
	if len(lines) == 0 {
		f.Text(draw.Pt(r.X+inset, rowMiddle(r, 0)), "No messages yet", part.Label, draw.Left, draw.Muted)
	}
	for row, line := range lines {
		color := draw.Count
		if strings.HasPrefix(line, received) {
			color = draw.Host
		} else if strings.HasPrefix(line, sent) {
			color = draw.Peripheral
		}
		f.Text(draw.Pt(r.X+inset, rowMiddle(r, row)), f.Fit(line, part.Digits, r.W-2*inset), part.Digits, draw.Left, color)
	}
}
