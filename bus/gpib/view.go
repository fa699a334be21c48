package gpib

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

var presentation = bus.Presentation{
	Title: "GPIB", Height: 9 * bus.LinePitch, LabelRoom: holderRoom, DrawUnlinked: drawUnlinked,
	ActiveLow: true, Triggers: []bus.Trigger{commandTrigger}, Synonyms: breakpointSynonyms,
}

// transceiverDelay bounds how long before the bus shows DAV a chip may have asserted it.
const transceiverDelay = 100 * engine.Nanosecond

// view presents one GPIB.
type view struct {
	bus.Context
	net     *engine.Net
	decoder *Decoder
}

// View implements [bus.Link].
func (b *Bus) View(context bus.Context) bus.View {
	v := &view{context, b.Net, b.Decoder}
	return bus.View{
		Events:     b.Decoder.Edges,
		Narrate:    v.narrate,
		StartsByte: func(edge uint64) bool { return Edge(edge).Wire() == DIO },
		Bytes:      b.Decoder.Octets,
		Contents:   octetContents,
		Describe:   v.describe,
		Rows:       v.rows,
		Draw:       v.draw,
		Match:      v.matchCommand,
		Totals:     v.totals,
		Overhead:   func(from, to engine.Time) int { return v.totals(to).Commands - v.totals(from).Commands },
		Phases:     v.timeByActivity,
		Waits:      v.timeByMover,
		Route:      bus.Route{Early: transceiverDelay, Sender: v.talker, Receivers: v.acceptors},
	}
}

// narrate adds to the decoder's words who made the edge: the first to pull a line, or the last to let it go.
func (v *view) narrate(e engine.Entry) bus.Line {
	edge := Edge(e.Value)
	line := bus.Line{Label: edge.Label(), Text: edge.Narrate(), Tone: bus.TonePeripheral}
	if edge.byTalker() {
		line.Tone = bus.ToneHost
	}
	who, _ := firstHolders(v.net, e.At, edge.Wire())
	if who == "" {
		who, _ = firstHolders(v.net, e.At-1, edge.Wire())
	}
	if who != "" {
		line.Text = who + ": " + line.Text
	}
	return line
}

func octetContents(value uint64) (data uint32, size, copies int) {
	o := Octet(value)
	if value == 0 || o.Command() {
		return uint32(o.Byte()), 1, 0
	}
	return uint32(o.Byte()), 1, 1
}

func (v *view) describe(e engine.Entry) bus.Description {
	o := Octet(e.Value)
	label, _ := o.Labels()
	return bus.Description{Transfer: o.transfer(e.At, v.Name), Hex: fmt.Sprintf("%02X", o.Byte()), Label: label}
}

// endsAsserting returns the ends that pull a line low at a time.
func (v *view) endsAsserting(line uint64, at engine.Time) (ends []int) {
	for i, end := range v.Ends {
		pulls := func(tap *engine.Tap) bool {
			if tap.Part != end.Part {
				return false
			}
			driven, ones := tap.Meant(at)
			return driven&^ones&line != 0
		}
		if slices.ContainsFunc(v.net.Taps(), pulls) {
			ends = append(ends, i)
		}
	}
	return ends
}

func (v *view) talker(start engine.Time, _ uint64) int {
	if ends := v.endsAsserting(DAV, start); ends != nil {
		return ends[0]
	}
	return -1
}

func (v *view) acceptors(start engine.Time, talker int) []int {
	return slices.DeleteFunc(v.endsAsserting(NDAC, start), func(end int) bool { return end == talker })
}

func (v *view) rows() []bus.Row {
	d := v.decoder
	textRow := func(kind bus.RowKind, id string, column *engine.Column, c draw.Color) bus.Row {
		label := func(value uint64) (string, string, draw.Color) {
			if value == 0 {
				return "", "", c
			}
			return d.Text(column, value), "", c
		}
		return bus.Row{Kind: kind, ID: id, Rank: bus.Handshake, Color: c, Column: column, Label: label}
	}
	rows := []bus.Row{
		textRow(bus.SpanRow, "message", d.Messages, draw.Host),
		textRow(bus.StateRow, "roles", d.Roles, draw.Count),
		{Kind: bus.ByteRow, ID: "bytes", Rank: bus.Handshake, Color: draw.Ink, Column: d.Octets, Label: labelOctet},
		{Kind: bus.EdgeRow, ID: "handshake", Rank: bus.Handshake, Column: d.Edges, Label: labelEdge},
	}
	for _, wire := range drawnLines {
		row := bus.Row{ID: lineName(wire), Rank: bus.Handshake, Color: lineColor(wire), Net: v.net, Wires: wire, Inverted: wire == DIO}
		row.Caption = func(at engine.Time) string { return lineCaption(v.net, at, wire) }
		if wire&(IFC|REN) != 0 {
			row.Rank = bus.Detail
		}
		rows = append(rows, row)
	}
	rows = append(rows, textRow(bus.SpanRow, "poll", d.Polls, draw.Interrupt))
	return append(rows, bus.WireRows(v.net, DIO, draw.Ink, bus.OnRequest)...)
}

func labelOctet(value uint64) (long, short string, c draw.Color) {
	long, short = Octet(value).Labels()
	return long, short, octetColor(Octet(value))
}

func labelEdge(value uint64) (long, short string, c draw.Color) {
	edge := Edge(value)
	if edge.byTalker() {
		return edge.Label(), "", draw.Host
	}
	return edge.Label(), "", draw.Peripheral
}
