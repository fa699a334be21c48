package follow

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/tracequery"
)

// carrier is a link between devices, which carries one byte at a time.
type carrier struct {
	Tracer
	link     *bench.Link
	linkView *bus.View
	route    *bus.Route
	octets   *engine.Column
	delay    engine.Time // From end to end.
}

// carrierOf returns a link as a carrier. It fails for a processor bus, whose cycles are followed as a [busByte].
func (s Tracer) carrierOf(l *bench.Link) (carrier, bool) {
	if l == nil || s.processorBus(l) != nil {
		return carrier{}, false
	}
	view := s.Open(l).View
	return carrier{Tracer: s, link: l, linkView: view, route: &view.Route, octets: view.Bytes, delay: view.Route.Delay}, true
}

// isDataPort reports whether a part's own data comes and goes at an end.
func isDataPort(e bench.End) bool {
	port, ok := linkview.DataPort(e.Part.Type)
	return ok && port.Name == e.Port.Name
}

// wireByte is a byte that has crossed a carrier.
type wireByte struct {
	carrier
	entry       int
	start, end  engine.Time
	octet       uint64
	value       byte
	copies      int
	label, what string
	reverse     bool
	nth         int // Which of its copies is followed.
}

func (c carrier) byteAt(entry int) (wireByte, bool) {
	begun, held := tracequery.EntryOf(c.octets, entry-1)
	e, ended := tracequery.EntryOf(c.octets, entry)
	if !held || !ended || e.Value == 0 {
		return wireByte{}, false
	}
	w := wireByte{carrier: c, entry: entry, start: begun.At, end: e.At, octet: e.Value}
	data, _, copies := c.linkView.Contents(e.Value)
	w.value, w.copies = byte(data), copies
	description := c.linkView.Describe(e)
	w.label, w.what, w.reverse = description.Label, description.What, description.Reverse
	return w, true
}

// nearest returns the first byte on the way from an entry, forward or backward.
func (c carrier) nearest(entry, step int) (wireByte, bool) {
	return c.byteAt(tracequery.SpanEnd(c.octets, entry, step))
}

// after returns the first byte to be latched after a time.
func (c carrier) after(at engine.Time) (wireByte, bool) { return c.nearest(c.octets.Count(at), 1) }

func (w wireByte) previous() (wireByte, bool) { return w.nearest(w.entry-1, -1) }

// during returns the byte that a part at either end means when it takes or gives one at a time. A part does so
// once the byte is latched, unless the bus's route says that parts act early.
func (c carrier) during(at engine.Time) (wireByte, bool) {
	if c.route.Early > 0 {
		return c.byteAt(tracequery.SpanAt(c.octets, at+c.route.Early))
	}
	return c.nearest(c.octets.Count(at+c.delay)-1, -1)
}
