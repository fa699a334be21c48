package ieee1284

import (
	"fmt"
	"strconv"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

var presentation = bus.Presentation{
	Title: "IEEE 1284 cable", DataWires: Data, Pins: pinLabels,
	Triggers: []bus.Trigger{eventTrigger}, Synonyms: compatibilityNames, TagsCommands: true,
}

// pinLabels returns a wire's pins on connectors A, B and C, with a dash where it has none.
func pinLabels(wire uint64) (labels []string) {
	for _, pin := range ConnectorPins(wire) {
		label := "–"
		if pin != 0 {
			label = strconv.Itoa(pin)
		}
		labels = append(labels, label)
	}
	return labels
}

// eppOffset is how far the EPP registers of a PC's port lie past its data register.
const eppOffset = 3

// view presents one cable.
type view struct {
	bus.Context
	net     *engine.Net
	decoder *Decoder

	volts           *voltSource // Nil in a capture, which has neither voltages nor known connectors.
	judged          bool        // The bench gives electrical settings.
	connectors      [2]connector
	namedConnectors bool // The bench gives them.
}

// View implements [bus.Link].
func (c *Cable) View(context bus.Context) bus.View {
	v := &view{
		Context: context, net: c.Net, decoder: c.Decoder,
		volts: c.volts, judged: c.voltChecker != nil, connectors: connectorsOf(c.spec.Connectors), namedConnectors: c.spec.Connectors != "",
	}
	all := bus.View{
		Events:        c.Decoder.Edges,
		Narrate:       v.narrate,
		StartsByte:    func(edge uint64) bool { return Edge(edge).Event().startsByte() },
		Bytes:         c.Decoder.Octets,
		Contents:      octetContents,
		Describe:      v.describe,
		Rows:          v.rows,
		WireName:      func(at engine.Time, wire uint64) string { return v.phaseAt(at).WireName(wire) },
		Draw:          v.draw,
		OverviewColor: v.overviewColor,
		Match:         v.matchEvent,
		Totals:        v.totals,
		Compresses:    true,
		Phases:        v.timeByPhase,
		Waits:         v.timeByMover,
		Route: bus.Route{
			Delay:        c.Delay(),
			Sender:       v.sender,
			DataRegister: "data",
			Access:       octetAccess,
		},
	}
	if c.volts != nil {
		all.Scope, all.DrawConnectors = c.volts.scope(), v.drawConnectors
	}
	return all
}

func (v *view) phaseAt(at engine.Time) Phase { return Phase(v.decoder.Phases.At(at)) }

func (v *view) narrate(entry engine.Entry) bus.Line {
	edge, host := Edge(entry.Value), v.Leader()
	line := bus.Line{Label: edge.Event().Title(), Text: edge.Narrate(v.Ends[host].Part, v.Ends[1-host].Part), Tone: bus.TonePeripheral}
	line.Text = v.phaseAt(entry.At).withWireNames(line.Text)
	if latched, _, end, ok := v.decoder.Around(entry.At); ok && end == entry.At && edge.Event().latchesInECP() {
		line.Text += latched.meaningInECP()
	}
	if edge.Event().ByHost() {
		line.Tone = bus.ToneHost
	}
	return line
}

func octetContents(value uint64) (data uint32, size, copies int) {
	o := Octet(value)
	if o.What() != DataByte {
		return uint32(o.Byte()), 1, 0
	}
	return uint32(o.Byte()), 1, o.Copies()
}

func (v *view) describe(e engine.Entry) bus.Description {
	o := Octet(e.Value)
	label, _ := o.Labels()
	return bus.Description{Transfer: o.Transfer(e.At, v.Name), Hex: fmt.Sprintf("%02X", o.Byte()), Label: label, Reverse: o.Reverse()}
}

func (v *view) sender(_ engine.Time, value uint64) int {
	if Octet(value).Reverse() {
		return 1 - v.Leader()
	}
	return v.Leader()
}

func octetAccess(value uint64) bus.Access {
	switch Octet(value).Phase() {
	case EPP:
		return bus.Access{CycleOffset: eppOffset}
	case NibbleMode:
		return bus.Access{InPieces: true}
	}
	return bus.Access{}
}

func (v *view) rows() []bus.Row {
	d := v.decoder
	rows := []bus.Row{
		{Kind: bus.ByteRow, ID: "bytes", Rank: bus.Handshake, Color: draw.Ink, Column: d.Octets, Label: labelOctet},
		{Kind: bus.EdgeRow, ID: "event", Rank: bus.Handshake, Column: d.Edges, Label: labelEdge},
		{Kind: bus.StateRow, ID: "mode", Rank: bus.OnRequest, Color: draw.Peripheral, Column: d.Phases, Label: labelPhase},
	}
	const handshake = Data | NStrobe | Busy | NAutoFd | NAck
	for _, wire := range []uint64{Data, NStrobe, Busy, NAutoFd, NAck, NSelectIn, NInit, PError, Select, NFault} {
		row := bus.Row{ID: Wires.Of(wire)[0], Rank: bus.Handshake, Color: wireColor(wire), Net: v.net, Wires: wire, Renamed: true}
		if wire == Data {
			row.ID = "data"
		}
		if wire&handshake == 0 && !v.AllRows {
			row.Rank = bus.Detail
		}
		rows = append(rows, row)
		if wire == NStrobe && v.volts != nil {
			rows = append(rows, v.voltsRow(wire))
		}
	}
	rows = append(rows, bus.WireRows(v.net, Data, draw.Ink, bus.OnRequest)...)
	for _, wire := range wiringOrder {
		if wire != NStrobe && v.volts != nil {
			rows = append(rows, v.voltsRow(wire))
		}
	}
	return rows
}

// voltsRow declares a wire's oscilloscope row. A cable that is judged shows that of nStrobe from the start.
func (v *view) voltsRow(wire uint64) bus.Row {
	row := bus.Row{Kind: bus.VoltsRow, ID: nameOf(wire) + " volts", Color: pinColor(wire), Net: v.net, Wires: wire}
	if v.judged && wire == NStrobe {
		row.Rank = bus.Handshake
	}
	return row
}

func labelOctet(value uint64) (long, short string, c draw.Color) {
	o := Octet(value)
	long, short = o.Labels()
	if o.Copies() > 1 {
		return long, short, draw.Count
	}
	return long, short, octetColor(o)
}

func labelEdge(value uint64) (long, short string, c draw.Color) {
	event := Edge(value).Event()
	if event.ByHost() {
		return event.Label(), "", draw.Host
	}
	return event.Label(), "", draw.Peripheral
}

func labelPhase(value uint64) (long, short string, c draw.Color) {
	return Phase(value).String(), "", draw.Peripheral
}
