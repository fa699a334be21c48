package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// This file declares the signals of each kind of link, and of a part.

func wireSignal(name string, net *engine.Net, wires uint64, c draw.Color, r rank, word wording) *Signal {
	if word == nil && wires&(wires-1) != 0 {
		word = func(l engine.Levels, _ engine.Time) string { return wireValue(l, wires) }
	}
	return &Signal{ID: name, Net: net, Wires: wires, color: c, rank: r, draw: func(w *Waves, lane draw.Rect) {
		w.drawWires(lane, net, wires, c, word)
	}}
}

// singleWires is the wires of a group, each by itself.
func singleWires(net *engine.Net, wires uint64, c draw.Color) (all Signals) {
	for _, name := range net.Wires.Of(wires) {
		all = append(all, wireSignal(name, net, net.Wires.Mask(name), c, onRequest, nil))
	}
	return all
}

func spanSignal(id string, column *engine.Column, c draw.Color, r rank, describe func(uint64) (string, string, draw.Color)) *Signal {
	return &Signal{ID: id, column: column, height: rowHeight + 3, rank: r, draw: func(w *Waves, lane draw.Rect) {
		w.drawSpans(lane, column, c, describe)
	}}
}

// carrying makes a row of spans the one that bears its link's name, and whose bytes can be followed.
func (s *Signal) carrying(l *bench.Link) *Signal {
	s.name, s.bytes = l.Name, true
	return s
}

func edgeSignal(id string, column *engine.Column, name func(uint64) (string, bool)) *Signal {
	return &Signal{ID: id, column: column, height: rowHeight - 2, rank: handshake, draw: func(w *Waves, lane draw.Rect) {
		w.drawEdges(lane, column, name)
	}}
}

func stateSignal(id string, column *engine.Column, c draw.Color, r rank, describe func(uint64) string) *Signal {
	return &Signal{ID: id, column: column, height: rowHeight + 2, rank: r, draw: func(w *Waves, lane draw.Rect) {
		w.drawStates(lane, column, c, describe)
	}}
}

func cableSignals(l *bench.Link, c *run.Cable, together bool) Signals {
	d := c.Decoder
	all := Signals{
		spanSignal("bytes", d.Octets, draw.Ink, handshake, func(v uint64) (string, string, draw.Color) {
			o := ieee1284.Octet(v)
			long, short := o.Labels()
			if o.Copies() > 1 {
				return long, short, draw.Count
			}
			return long, short, octetColor(o)
		}).carrying(l),
		edgeSignal("event", d.Edges, func(v uint64) (string, bool) {
			return ieee1284.Edge(v).Event().Label(), ieee1284.Edge(v).Event().ByHost()
		}),
		stateSignal("mode", d.Phases, draw.Peripheral, onRequest, func(v uint64) string { return ieee1284.Phase(v).String() }),
	}
	for i, wire := range []uint64{
		ieee1284.Data, ieee1284.NStrobe, ieee1284.Busy, ieee1284.NAutoFd, ieee1284.NAck,
		ieee1284.NSelectIn, ieee1284.NInit, ieee1284.PError, ieee1284.Select, ieee1284.NFault,
	} {
		s := wireSignal(ieee1284.Wires.Of(wire)[0], c.Net, wire, wireColor(wire), handshake, nil)
		s.rename = func(at engine.Time) string { return ieee1284.Phase(d.Phases.At(at)).WireName(wire) }
		if wire == ieee1284.Data {
			s.ID = "data"
		}
		if i >= 5 && !together {
			s.rank = detail
		}
		all = append(all, s)
	}
	return append(all, singleWires(c.Net, ieee1284.Data, draw.Ink)...)
}

func gpibSignals(l *bench.Link, g *run.GPIB) Signals {
	d := g.Decoder
	words := func(id string, column *engine.Column, c draw.Color) *Signal {
		return spanSignal(id, column, c, handshake, func(v uint64) (string, string, draw.Color) { return d.Text(column, v), "", c })
	}
	all := Signals{
		words("message", d.Messages, draw.Host),
		stateSignal("roles", d.Roles, draw.Count, handshake, func(v uint64) string {
			if v == 0 {
				return ""
			}
			return d.Text(d.Roles, v)
		}),
		spanSignal("bytes", d.Octets, draw.Ink, handshake, func(v uint64) (string, string, draw.Color) {
			long, short := gpib.Octet(v).Labels()
			return long, short, gpibOctetColor(gpib.Octet(v))
		}).carrying(l),
		edgeSignal("handshake", d.Edges, func(v uint64) (string, bool) { return gpib.Edge(v).Label(), gpib.Edge(v).ByTalker() }),
	}
	for _, wire := range gpibLines {
		s := wireSignal(gpibName(wire), g.Net, wire, gpibColor(wire), handshake, func(_ engine.Levels, at engine.Time) string {
			return gpibValue(g.Net, at, wire)
		})
		s.Inverted = wire == gpib.DIO
		if wire&(gpib.IFC|gpib.REN) != 0 {
			s.rank = detail
		}
		all = append(all, s)
	}
	return slices.Concat(all, Signals{words("poll", d.Polls, draw.Interrupt)}, singleWires(g.Net, gpib.DIO, draw.Ink))
}

func busSignals(l *bench.Link, b *run.Bus) Signals {
	all := Signals{spanSignal("cycles", b.Decoder.Cycles, draw.DMA, busTraffic, func(v uint64) (string, string, draw.Color) {
		c := cpu.Cycle(v)
		var long string
		switch c.Kind() {
		case cpu.Read:
			long = explain.Place(l, c) + ": "
		case cpu.Write:
			long = explain.Place(l, c) + " = "
		case cpu.Acknowledge:
			long = "vector "
		default:
			long = "DMA "
		}
		return long + c.Hex(), c.Hex(), cycleColor(c)
	}).carrying(l)}
	wire := func(net *engine.Net, wire uint64, c draw.Color, r rank) {
		if !slices.ContainsFunc(all, func(s *Signal) bool { return s.Net == net && s.Wires == wire }) {
			all = append(all, wireSignal(net.Wires.Of(wire)[0], net, wire, c, r, nil))
		}
	}
	for _, e := range l.Ends {
		irq, interrupts := e.Part.Settings[part.ParamIRQ]
		if dma, has := e.Part.Settings[part.ParamDMA]; has && dma.Int != cpu.None {
			wire(b.Requests, cpu.DRQ(int(dma.Int)), draw.DMA, busTraffic)
			wire(b.Cycle, cpu.NDACK(int(dma.Int)), draw.DMA, detail)
		}
		if interrupts && irq.Int != cpu.None {
			wire(b.Requests, cpu.IRQ(int(irq.Int)), draw.Interrupt, busTraffic)
		}
	}
	for _, strobe := range []uint64{cpu.TC, cpu.NRD, cpu.NWR, cpu.Ready} {
		wire(b.Cycle, strobe, draw.Muted, detail)
		all[len(all)-1].name = all[len(all)-1].ID + " " + l.Name
	}
	address := wireSignal("SA", b.Cycle, cpu.Address, draw.Ink, onRequest, nil)
	data := wireSignal("SD", b.Cycle, cpu.Data&^(cpu.Data<<16), draw.Ink, onRequest, nil)
	address.name, data.name = "SA0–SA15", "SD0–SD15"
	wire(b.Cycle, cpu.AEN, draw.Muted, onRequest)
	wire(b.Cycle, cpu.NINTA, draw.Interrupt, onRequest)
	for channel := range 8 { // Software can move a chip to any of them.
		wire(b.Requests, cpu.DRQ(channel), draw.DMA, onRequest)
		wire(b.Cycle, cpu.NDACK(channel), draw.DMA, onRequest)
	}
	for line := range 16 {
		wire(b.Requests, cpu.IRQ(line), draw.Interrupt, onRequest)
	}
	return append(all, address, data)
}

func partSignals(p *bench.Part, v *part.View, onBus bool) (all Signals) {
	c := draw.Host
	if Side(p.Type) < 0 {
		c = draw.Peripheral
	}
	if g := p.Type.Watch; g != nil {
		gauge := &Signal{ID: g.Label, column: v.Column(g.Column), height: rowHeight + 6, draw: func(w *Waves, lane draw.Rect) { w.drawGauge(lane, p, c) }}
		all = append(all, gauge)
		if onBus {
			gauge.rank = level
		}
	}
	if p.Scripted() {
		all = append(all, stateSignal("line", v.Column(firmware.LineColumn), draw.Host, onRequest, func(line uint64) string {
			return strings.TrimPrefix(fmt.Sprint(line), "0")
		}))
	}
	for _, column := range v.Trace.Columns(p.Name) {
		if column.States != nil {
			all = append(all, stateSignal(column.Name, column, c, onRequest, func(state uint64) string {
				return column.States[min(int(state), len(column.States)-1)].Name
			}))
		}
	}
	for _, r := range p.Type.Registers {
		all = append(all, stateSignal(r.Name, v.Column(r.Column()), draw.DMA, onRequest, func(value uint64) string {
			return fmt.Sprintf("%02X", value)
		}))
	}
	for _, s := range all {
		s.name = p.Name + " " + s.ID
	}
	return all
}
