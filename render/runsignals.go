package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// This file turns the rows that a bus declares, and the columns of a part, into signals.

// SignalsOf lists a run's signals: each link's, and then each part's.
func SignalsOf(b *bench.Bench, r *run.Run) (all Signals) {
	add := func(owner string, signals Signals) {
		for _, s := range signals {
			s.ID, s.Owner, s.name = owner+"."+s.ID, owner, cmp.Or(s.name, s.ID)
			s.color, s.height = cmp.Or(s.color, draw.Muted), cmp.Or(s.height, rowHeight)
		}
		all = append(all, signals...)
	}
	for _, l := range b.Links {
		link := linkview.Source{Bench: b, Run: r}.Open(l)
		var signals Signals
		for _, row := range link.Rows() {
			signals = append(signals, linkSignal(link, row))
		}
		signals.linkVolts()
		add(l.Name, signals)
	}
	for _, p := range b.Parts {
		add(p.Name, partSignals(p, r.Views[p.Name], linkview.InternalLink(b, p) != nil))
	}
	return all
}

// linkSignal makes one row of a link drawable.
func linkSignal(l linkview.Link, row bus.Row) *Signal {
	var s *Signal
	switch row.Kind {
	case bus.WireRow:
		s = wireSignal(row)
	case bus.ByteRow, bus.SpanRow:
		s = &Signal{column: row.Column, height: rowHeight + 3, bytes: row.Kind == bus.ByteRow}
		s.draw = func(w *Waves, lane draw.Rect) { w.drawSpans(lane, row.Column, row.Color, row.Label) }
	case bus.VoltsRow:
		leader, _ := l.Leader()
		s = voltsSignal(row, l.Scope, [2]string{leader.Part.Name, l.Other(leader.Part).Part.Name})
	case bus.EdgeRow:
		s = &Signal{column: row.Column, height: rowHeight - 2}
		s.draw = func(w *Waves, lane draw.Rect) { w.drawEdges(lane, row.Column, row.Label) }
	default:
		s = stateSignal(row.ID, row.Column, row.Color, func(value uint64) string {
			label, _, _ := row.Label(value)
			return label
		})
	}
	s.ID, s.name, s.rank = row.ID, row.Name, row.Rank
	if s.bytes {
		s.name = l.Name
	}
	if row.Renamed {
		s.rename = func(at engine.Time) string { return l.WireName(at, row.Wires) }
	}
	return s
}

func wireSignal(row bus.Row) *Signal {
	var caption wireCaption
	several := row.Wires&(row.Wires-1) != 0
	switch {
	case row.Caption != nil:
		caption = func(_ engine.Levels, at engine.Time) string { return row.Caption(at) }
	case several:
		caption = func(l engine.Levels, _ engine.Time) string { return bus.WireValue(l, row.Wires) }
	}
	return &Signal{Net: row.Net, Wires: row.Wires, Inverted: row.Inverted, color: row.Color, draw: func(w *Waves, lane draw.Rect) {
		w.drawWires(lane, row.Net, row.Wires, row.Color, caption)
	}}
}

func stateSignal(id string, column *engine.Column, c draw.Color, describe func(uint64) string) *Signal {
	return &Signal{ID: id, column: column, height: rowHeight + 2, draw: func(w *Waves, lane draw.Rect) {
		w.drawStates(lane, column, c, describe)
	}}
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
			gauge.rank = bus.Level
		}
	}
	if processor.Is(p.Type) {
		all = append(all, processorSignals(p, v)...)
	}
	if p.Scripted() {
		all = append(all, stateSignal("line", v.Column(firmware.LineColumn), draw.Host, func(line uint64) string {
			return strings.TrimPrefix(fmt.Sprint(line), "0")
		}))
	}
	for _, column := range v.Trace.Columns(p.Name) {
		if column.States != nil {
			machine := stateSignal(column.Name, column, c, func(state uint64) string {
				return column.States[min(int(state), len(column.States)-1)].Name
			})
			if slices.Contains(p.Type.Shown, column.Name) {
				machine.rank, machine.onTop = bus.Level, true
			}
			all = append(all, machine)
		}
	}
	for _, r := range p.Type.Registers {
		all = append(all, stateSignal(r.Name, v.Column(r.Column()), draw.DMA, func(value uint64) string {
			return fmt.Sprintf("%02X", value)
		}))
	}
	for _, s := range all {
		s.name = p.Name + " " + s.ID
	}
	return all
}
