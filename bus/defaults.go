package bus

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
)

// recorded keeps a zero byte apart from the zero that marks a span's start.
const recorded = 1 << 8

// RecordByte adds a byte of data to a column of spans, in the form that the defaults of a [View] read.
// The start may not be earlier than the end of the byte before.
func RecordByte(spans *engine.Column, start, end engine.Time, b byte) {
	spans.Add(start, 0)
	spans.Add(end, recorded|uint64(b))
}

// ViewOf returns a link's view, with a default for each field that its bus leaves out.
func ViewOf(link Link, c Context) *View {
	v := link.View(c)
	d := defaults{view: &v, link: link, Context: c}
	if v.Bytes == nil {
		v.Bytes = new(engine.Column)
	}
	if v.Events == nil {
		v.Events = link.Nets()[0].Ones
	}
	if v.Narrate == nil {
		v.Narrate = d.narrate
	}
	if v.StartsByte == nil {
		v.StartsByte = func(uint64) bool { return false }
	}
	if v.Contents == nil {
		v.Contents = func(value uint64) (uint32, int, int) { return uint32(byte(value)), 1, 1 }
	}
	if v.Describe == nil {
		v.Describe = d.describe
	}
	if v.Rows == nil {
		v.Rows = d.rows
	}
	if v.Draw == nil {
		v.Draw = d.draw
	}
	if v.OverviewColor == nil {
		v.OverviewColor = func(engine.Time) draw.Color { return draw.Peripheral }
	}
	if v.Totals == nil {
		v.Totals = d.totals
	}
	if v.Overhead == nil {
		v.Overhead = d.overhead
	}
	if v.Route.Sender == nil {
		v.Route.Sender = func(engine.Time, uint64) int { return c.Leader() }
	}
	if v.Route.Receivers == nil {
		v.Route.Receivers = d.receivers
	}
	return &v
}

// Leader returns the index of the first leading end, or -1.
func (c Context) Leader() int {
	return slices.IndexFunc(c.Ends, func(a Attachment) bool { return a.End.Leads })
}

// defaults works out a view's missing fields from the link's wires and the fields that are set.
type defaults struct {
	Context
	view *View
	link Link
}

func (d defaults) family() *Family { return d.Ends[0].End.Family }

// narrate names the byte that ends at an event, or else the wires that change there.
func (d defaults) narrate(e engine.Entry) Line {
	if last, ok := d.view.Bytes.Before(e.At); ok && last.At == e.At && last.Value != 0 {
		return Line{"Byte", fmt.Sprintf("%s carries %s.", d.Name, d.view.Describe(last).Label), ToneHost}
	}
	net, data := d.link.Nets()[0], d.family().Presentation.DataWires
	before, now := net.At(e.At-1), net.At(e.At)
	changed := (before.Ones ^ now.Ones) | (before.Unknown ^ now.Unknown)
	var changes []string
	if changed&data != 0 {
		changes = append(changes, "the data lines go to "+WireValue(now, data))
	}
	for _, name := range net.Wires.Of(changed &^ data) {
		changes = append(changes, name+" goes to "+WireValue(now, net.Wires.Mask(name)))
	}
	if changes == nil {
		return Line{"Edge", "A wire of " + d.Name + " changes and changes back.", TonePlain}
	}
	return Line{"Edge", "On " + d.Name + ", " + strings.Join(changes, ", ") + ".", TonePlain}
}

func (d defaults) describe(e engine.Entry) Description {
	data, size, copies := d.view.Contents(e.Value)
	x := Description{Hex: fmt.Sprintf("%0*X", 2*size, data)}
	x.Transfer = Transfer{At: e.At, Link: d.Name, Mode: d.family().ID, What: "data", Byte: byte(data)}
	x.Label = x.Hex
	if copies == 0 {
		x.What = "command"
	}
	return x
}

func (d defaults) rows() []Row {
	label := func(value uint64) (string, string, draw.Color) {
		x := d.view.Describe(engine.Entry{Value: value})
		return x.Label, x.Hex, draw.Ink
	}
	rows := []Row{{Kind: ByteRow, ID: "bytes", Rank: Handshake, Color: draw.Ink, Column: d.view.Bytes, Label: label}}
	data := d.family().Presentation.DataWires
	for _, net := range d.link.Nets() {
		if data != 0 {
			rows = append(rows, Row{ID: "data", Rank: Handshake, Color: draw.Ink, Net: net, Wires: data})
		}
		rows = append(rows, WireRows(net, ^data, draw.Host, Handshake)...)
		rows = append(rows, WireRows(net, data, draw.Ink, OnRequest)...)
		data = 0 // The data lines are in the first net.
	}
	return rows
}

func (d defaults) draw(c *Canvas) {
	c.DrawWires(d.link.Nets()[0], d.family().Presentation.DataWires, d.Name)
	value, start, end, ok := Around(d.view.Bytes, c.At)
	if ok && c.At <= end+(end-start)/2 {
		text := d.view.Describe(engine.Entry{At: end, Value: value}).Label
		c.Token(c.Along(0.3+0.4*c.Progress(start, end)), text, draw.Ink, start)
	}
}

func (d defaults) totals(at engine.Time) Totals {
	const payload, wire = 0, 1
	tally := tracequery.Tally{Column: d.view.Bytes, Topic: "totals", Add: func(to *tracequery.Sums, _, e engine.Entry) {
		if e.Value == 0 {
			return
		}
		_, size, copies := d.view.Contents(e.Value)
		to[payload] += int64(size * copies)
		to[wire] += int64(size * min(copies, 1))
	}}
	sums := tally.UpTo(d.view.Bytes.Count(at))
	return Totals{Payload: int(sums[payload]), Wire: int(sums[wire])}
}

func (d defaults) overhead(from, to engine.Time) int {
	spans := d.view.Bytes
	transfers := tracequery.CountSpans(spans, spans.Count(to)) - tracequery.CountSpans(spans, spans.Count(from))
	wire := uint32(d.view.Totals(to).Wire - d.view.Totals(from).Wire)
	return max(transfers-int(wire), 0)
}

func (d defaults) receivers(_ engine.Time, sender int) (ends []int) {
	for end := range d.Ends {
		if end != sender {
			ends = append(ends, end)
		}
	}
	return ends
}
