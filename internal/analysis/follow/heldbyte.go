package follow

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/parts/part"
)

// maxWireLag bounds how long after a part acts the wires show it.
const maxWireLag = 100 * engine.Nanosecond

// path is one way through a part.
type path struct {
	Tracer
	flow
	part *bench.Part
	// outbound is true of a queue that only ever leads to the cable.
	outbound bool
	// host is true of a host's port, which folds and expands runs between its FIFO and the cable. A peripheral's
	// FIFO is next to the cable.
	host bool
}

func (s Tracer) path(p *bench.Part, outbound bool) path {
	v, name := s.Run.Views[p.Name], part.FlowColumn
	if outbound {
		name = part.OutflowColumn
	}
	way := path{Tracer: s, flow: flow{column: v.Column(name), level: v.Column(part.FIFOLevel)}, part: p, outbound: outbound}
	way.isDevice = !slices.ContainsFunc(p.Type.Ports, part.Port.OnProcessorBus)
	if port, ok := linkview.DataPort(p.Type); ok && port.End.Family.Presentation.TagsCommands {
		way.tags, way.host = part.Tag, port.End.Leads
	}
	return way
}

func (p path) isChip() bool { return !p.isDevice }

func (p path) pushes() *engine.Column { return p.Run.Views[p.part.Name].Column(part.FIFOPushes) }

// heldByte is a byte on its way through a part.
type heldByte struct {
	path
	passage
	expanded int // The entry at which the byte was copied out of a run, or noEntry.
}

// entering returns a copy of the byte that came in at an entry.
func (p path) entering(in, nth int) place {
	found, expanded := p.fate(in, nth)
	return heldByte{p, found, expanded}
}

// held returns the byte of a passage that has been found from its far end.
func (p path) held(found passage) place {
	if found.in >= p.column.First() {
		return p.entering(found.in, found.copy)
	}
	e := p.column.Entry(found.out)
	_, s := p.read(e.Value)
	if !s.Tagged() && p.column.First() > 0 {
		return p.unseen(byte(s))
	}
	return heldByte{p, passage{in: noEntry, out: found.out, fate: found.fate}, noEntry}
}

// slot returns the byte in a slot of the path's FIFO.
func (p path) slot(n int, at engine.Time) (place, bool) {
	var copies []passage
	for _, it := range p.before(p.column.Count(at)).items {
		for nth := it.gone; nth <= it.copies; nth++ {
			copies = append(copies, passage{in: it.in, copy: nth})
		}
	}
	slots := p.view(p.part, at).FIFO()
	switch {
	case len(copies) == 0 || !p.outbound && n >= len(slots):
		return nil, false
	case p.outbound:
	case !p.host && copies[0].in >= p.column.First() && p.fromBus(copies[0].in):
		n = p.unfolded(slots, n, copies)
	default:
		n += len(copies) - len(slots)
	}
	if n < 0 || n >= len(copies) || copies[n].in < p.column.First() {
		return nil, false
	}
	return p.entering(copies[n].in, copies[n].copy), true
}

// fromBus reports whether a cycle of the processor bus has caused an entry.
func (p path) fromBus(in int) bool {
	_, ok := p.onBus(in)
	return ok
}

// unfolded returns the index in held of the byte in slot n, for a FIFO on the way out whose slots hold counts too.
func (p path) unfolded(slots []part.Slot, n int, held []passage) (index int) {
	for i := 0; i < n && index < len(held); i++ {
		_, s := p.read(p.column.Entry(held[index].in).Value)
		isOwnCount := slots[i].IsCount() && !s.Tagged()
		switch {
		case !isOwnCount:
			index++
		case i+1 < n:
			index += int(byte(slots[i]))
		}
	}
	return index
}

func (h heldByte) stops() (stops []Stop) {
	in, ok := tracequery.EntryOf(h.column, h.in)
	if !ok {
		return nil
	}
	add := func(at engine.Time, kind StopKind, text string) {
		stops = append(stops, Stop{At: at, Kind: kind, Text: h.part.Name + text, Byte: byte(in.Value), Part: h.part.Name})
	}
	fifo := func(at engine.Time) {
		hasFIFO := h.pushes().Len() > 0
		if h.outbound {
			hasFIFO = h.isChip() && h.tags != 0
		}
		if hasFIFO {
			add(at, InFIFO, " FIFO")
		} else if h.isChip() {
			add(at, InPart, "'s data register")
		}
	}
	expanded, isCopy := tracequery.EntryOf(h.column, h.expanded)
	expansion := fmt.Sprintf(", expanded: copy %d of a run", h.copy+1)
	folded := func() {
		if h.run > 1 {
			add(h.column.Entry(h.fold).At, InRun, fmt.Sprintf(", folded: byte %d of a run of %d", h.member+1, h.run))
		}
	}
	switch {
	case h.refused(h.in), h.fate == part.Folded && h.out == h.in+1:
	case isCopy && h.host:
		add(expanded.At, InRun, expansion)
		fifo(expanded.At)
	case isCopy:
		fifo(in.At)
		add(expanded.At, InRun, expansion)
	case h.host:
		fifo(in.At)
		folded()
	default:
		folded()
		fifo(h.pushedAt(in.At))
	}
	return stops
}

// pushedAt returns when the byte entered the FIFO. One that leaves from there for the cable may have come in earlier.
func (h heldByte) pushedAt(in engine.Time) engine.Time {
	leavesForCable := h.fate == part.Out && !h.outbound
	if !leavesForCable || !h.isChip() || !h.fromBus(h.in) {
		return in
	}
	out, pushes := h.column.Entry(h.out).At, h.pushes()
	e, _ := tracequery.EntryOf(pushes, pushes.Count(out-1)-int(h.level.At(out-1)))
	return max(e.At, in)
}

func (h heldByte) back() place {
	in, ok := tracequery.EntryOf(h.column, h.in)
	if !ok {
		e := h.column.Entry(h.out)
		return endpoint{At: e.At, Kind: InPart, Text: h.part.Name + " makes it", Byte: byte(e.Value), Part: h.part.Name}
	}
	b := byte(in.Value)
	if in.At < h.Run.Sim.Trace.Horizon() {
		return h.unseen(b)
	}
	if c, ok := h.onBus(h.in); ok {
		return c
	}
	if w, ok := h.arrival(h.in); ok {
		w.nth = h.copy
		return w
	}
	if h.part.Scripted() {
		return h.script(h.part, in.At, b)
	}
	return endpoint{At: in.At, Kind: InPart, Text: h.part.Name + " has it to send", Byte: b, Part: h.part.Name}
}

func (h heldByte) onward() []place { return []place{h.exit()} }

// exit returns where the byte goes as it leaves the part, or nil if it has yet to.
func (h heldByte) exit() place {
	out, ok := tracequery.EntryOf(h.column, h.out)
	name, b := h.part.Name, byte(out.Value)
	if in, held := tracequery.EntryOf(h.column, h.in); held && h.fate != part.Out {
		b = byte(in.Value)
	}
	_, s := h.read(out.Value)
	isChannel := s.Tagged() && !s.IsCount()
	switch {
	case !ok:
		return nil
	case h.fate == part.Folded:
		return endpoint{At: out.At, Kind: InRun, Text: name + " takes it as a count", Byte: b, Part: name}
	case h.fate == part.Dropped && h.isDevice && isChannel:
		return endpoint{At: out.At, Kind: InPart, Text: name + " takes it as a channel", Byte: b, Part: name}
	case h.fate == part.Dropped && h.refused(h.in):
		return dropped(h.part, out.At, b, name+" drops it as it comes")
	case h.fate == part.Dropped:
		return dropped(h.part, out.At, b, name+" drops it with what it holds")
	}
	if c, ok := h.onBus(h.out); ok {
		return c
	}
	if l := linkview.DataLink(h.Bench, h.part); l != nil {
		cable, _ := h.carrierOf(l)
		if w, ok := cable.during(out.At); ok && w.sender().Part == h.part {
			if p, i := w.departure(h.part); p.column == h.column && i == h.out {
				w.nth = h.member
				return w
			}
		}
	}
	switch {
	case h.part.Scripted():
		return h.script(h.part, out.At, b)
	case !h.isChip() && !h.outbound:
		return endpoint{At: out.At, Kind: InPart, Text: name + " takes it", Byte: b, Part: name}
	case h.unfinished():
		return nil
	}
	return dropped(h.part, out.At, b, name+" sends it, but no byte crosses")
}

// unfinished reports whether a handshake or a cycle that the part is in has yet to end.
func (h heldByte) unfinished() bool {
	at := h.column.Entry(h.out).At
	return slices.ContainsFunc(h.part.Type.Ports, func(port part.Port) bool {
		l := h.Bench.LinkAt(h.part, port.Name)
		if l == nil {
			return false
		}
		if c, ok := h.carrierOf(l); ok {
			return tracequery.SpanAt(c.octets, at+maxWireLag) == c.octets.Len()
		}
		cycles := h.processorBus(l).Decoder.Cycles
		return tracequery.SpanAt(cycles, at) == cycles.Len()
	})
}
