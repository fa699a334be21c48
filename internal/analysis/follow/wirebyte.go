package follow

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// maxSenderLag is how long after a byte is latched its sender may let go of it.
const maxSenderLag = 100 * engine.Microsecond

func (w wireByte) stops() []Stop {
	text := w.link.Name
	if w.copies > 1 {
		text += ", as " + w.label
	} else if w.copies == 0 {
		text += ", " + w.label
	}
	return []Stop{{At: w.start, Kind: OnCable, Text: text, Byte: w.value, Link: w.link.Name}}
}

func (w wireByte) number() int {
	if w.copies == 0 {
		return 0
	}
	return w.linkView.Totals(w.end).Payload - w.copies + min(w.nth, w.copies-1) + 1
}

// sender returns the end that sent the byte. That end has no part if it is not known.
func (w wireByte) sender() bench.End {
	end := w.route.Sender(w.start, w.octet)
	if end < 0 {
		return bench.End{}
	}
	return w.link.Ends[end]
}

func (w wireByte) receivers() (ends []bench.End) {
	for _, end := range w.route.Receivers(w.start, w.route.Sender(w.start, w.octet)) {
		ends = append(ends, w.link.Ends[end])
	}
	return ends
}

// find returns the first entry of a path with a fate that is about this byte, or noEntry.
func (w wireByte) find(p path, wanted part.Fate, until engine.Time) int {
	from := w.end - w.delay
	if w.route.Early > 0 {
		from = w.start - w.route.Early
	}
	for i := max(p.column.Count(from-1), p.column.First()); i < p.column.Len(); i++ {
		e := p.column.Entry(i)
		if other, ok := w.during(e.At); e.At > until || !ok || other.entry != w.entry {
			break
		}
		if fate, _ := p.read(e.Value); fate == wanted && !p.fromBus(i) {
			return i
		}
	}
	return noEntry
}

// departure returns the entry at which a part sent the byte, or noEntry.
func (w wireByte) departure(sender *bench.Part) (path, int) {
	p := w.path(sender, true)
	if i := w.find(p, part.Out, w.end+maxSenderLag); i != noEntry {
		return p, i
	}
	p = w.path(sender, false)
	i := w.find(p, part.Out, w.end+maxSenderLag)
	if i != noEntry && !p.isChip() { // A device's own bytes come in and go out at once; the rest it has received.
		before, _ := tracequery.EntryOf(p.column, i-1)
		if fate, _ := p.read(before.Value); fate != part.In || before.At != p.column.Entry(i).At {
			i = noEntry
		}
	}
	return p, i
}

// arrival returns the byte on the cable that came in at an entry. A byte that has waited in a latch comes in after the
// later ones that were refused meanwhile.
func (p path) arrival(in int) (wireByte, bool) {
	cable, ok := p.carrierOf(linkview.DataLink(p.Bench, p.part))
	if !ok || p.outbound {
		return wireByte{}, false
	}
	w, ok := cable.during(p.column.Entry(in).At)
	for n := 0; ok && n < maxScanEntries && w.sender().Part != p.part; n++ {
		first := w.find(p, part.In, engine.Never)
		if first == in || first == noEntry {
			return w, true
		}
		if !p.refused(first) || p.refused(in) {
			break
		}
		w, ok = w.previous()
	}
	return w, false
}

// entrance returns the entry at which the byte came into a path, or noEntry. It is the inverse of [path.arrival].
func (w wireByte) entrance(p path) int {
	if i := w.find(p, part.In, engine.Never); i != noEntry {
		return i
	}
	first := max(p.column.Count(w.end), p.column.First())
	for i := first; i < min(first+maxScanEntries, p.column.Len()); i++ {
		if fate, _ := p.read(p.column.Entry(i).Value); fate == part.In && !p.refused(i) {
			if other, ok := p.arrival(i); ok && other.entry == w.entry && !p.fromBus(i) {
				return i
			}
			break
		}
	}
	return noEntry
}

// relayed returns the same byte on the other cable of a part in a daisy chain.
func (w wireByte) relayed(e bench.End, onward bool) (place, bool) {
	for _, port := range e.Part.Type.Ports {
		c, ok := w.carrierOf(w.Bench.LinkAt(e.Part, port.Name))
		if !ok || port.Name == e.Port.Name {
			continue
		}
		slack := w.delay + c.delay + engine.Nanosecond
		if other, ok := c.after(w.end - slack); ok && other.end <= w.end+slack && other.reverse == w.reverse {
			other.nth = w.nth
			if onward {
				return relay{e.Part, w, other}, true
			}
			return relay{e.Part, other, w}, true
		}
	}
	return nil, false
}

// relay is a byte that passes through a part in a daisy chain.
type relay struct {
	part     *bench.Part
	from, to wireByte
}

func (r relay) stops() []Stop {
	return []Stop{{At: r.from.start, Kind: InPart, Text: r.part.Name + " passes it on", Byte: r.from.value, Part: r.part.Name}}
}

func (r relay) back() place     { return r.from }
func (r relay) onward() []place { return []place{r.to} }

func (w wireByte) back() place {
	e := w.sender()
	switch {
	case e.Part == nil:
		return nil
	case w.start < w.Run.Sim.Trace.Horizon():
		return w.unseen(w.value)
	case isDataPort(e):
		if p, i := w.departure(e.Part); i != noEntry {
			return p.held(p.source(i, w.nth))
		}
	}
	if r, ok := w.relayed(e, false); ok {
		return r
	}
	if c, ok := w.cycleOf(e.Part); ok && !w.holds(e.Part) {
		return c
	}
	return w.atSoftware(e, w.start, e.Part.Name+" sends it")
}

// holds reports whether a part's FIFO still has bytes where the trace ends, so that it may yet let go of this one.
func (w wireByte) holds(p *bench.Part) bool {
	now := w.Run.Sim.Now()
	return now < w.end+maxSenderLag && w.view(p, now).Value(part.FIFOLevel) > 0
}

// atSoftware ends a trail at the script that works the wires of an end, or else at the part itself.
func (w wireByte) atSoftware(e bench.End, at engine.Time, otherwise string) place {
	if e.Part.Scripted() && e.Part.Script() != "" {
		return w.script(e.Part, at, w.value)
	}
	if processor := w.Bench.Processor(e.Part); processor != nil && e.Port.End.Leads && isDataPort(e) {
		return w.script(processor, at, w.value)
	}
	return endpoint{At: at, Kind: InPart, Text: otherwise, Byte: w.value, Part: e.Part.Name}
}

func (w wireByte) onward() (places []place) {
	for _, e := range w.receivers() {
		places = append(places, w.into(e))
	}
	if sender := w.sender().Part; places == nil && sender != nil && sender.Type.Group != part.Probes {
		return []place{endpoint{At: w.end, Kind: Dropped, Text: "nobody listens", Byte: w.value, Link: w.link.Name}}
	}
	return places
}

func (w wireByte) into(e bench.End) place {
	if isDataPort(e) {
		p := w.path(e.Part, false)
		if i := w.entrance(p); i != noEntry {
			return p.entering(i, w.nth)
		}
	}
	if r, ok := w.relayed(e, true); ok {
		return r
	}
	if c, ok := w.cycleOf(e.Part); ok {
		return c
	}
	_, more := w.after(w.end)
	switch {
	case w.copies == 0:
		return endpoint{At: w.end, Kind: InPart, Text: fmt.Sprintf("%s takes the %s", e.Part.Name, w.what), Byte: w.value, Part: e.Part.Name}
	case e.Part.Scripted(), e.Port.End.Leads && isDataPort(e):
		return w.atSoftware(e, w.end, e.Part.Name+" takes it")
	case e.Part.Type.Console != nil: // A compiled program does not say what it does with a byte.
		return endpoint{At: w.end, Kind: InPart, Text: "the pins of " + e.Part.Name, Byte: w.value, Part: e.Part.Name}
	case !more && w.Run.Status == run.Running:
		return nil
	}
	return dropped(e.Part, w.end, w.value, e.Part.Name+" does not take it")
}
