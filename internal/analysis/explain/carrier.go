package explain

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/run"
)

// transceiverDelay bounds how long before the bus shows DAV a chip may have asserted it.
const transceiverDelay = 100 * engine.Nanosecond

// carrier is a cable or a GPIB, as far as the two are alike.
type carrier struct {
	Story
	link   *bench.Link
	cable  *run.Cable // One of these two is set.
	gpib   *run.GPIB
	octets *engine.Column
	delay  engine.Time // From end to end.
}

func (s Story) carrierOf(l *bench.Link) (carrier, bool) {
	if l == nil {
		return carrier{}, false
	}
	if c := s.Run.Cables[l.Name]; c != nil {
		return carrier{Story: s, link: l, cable: c, octets: c.Decoder.Octets, delay: engine.Time(l.Length) * ieee1284.DelayPerMetre / 1000}, true
	}
	if g := s.Run.GPIBs[l.Name]; g != nil {
		return carrier{Story: s, link: l, gpib: g, octets: g.Decoder.Octets}, true
	}
	return carrier{}, false
}

// payload is the byte of an entry of octets, and the bytes of data that it stands for.
func (c carrier) payload(octet uint64) (b byte, copies int) {
	if o := ieee1284.Octet(octet); c.cable != nil {
		if o.What() != ieee1284.DataByte {
			return o.Byte(), 0
		}
		return o.Byte(), o.Copies()
	}
	if octet == 0 || gpib.Octet(octet).Command() {
		return byte(octet), 0
	}
	return byte(octet), 1
}

// wireByte is a byte that has crossed a carrier.
type wireByte struct {
	carrier
	entry      int
	start, end engine.Time
	octet      uint64
	value      byte
	copies     int
	mode, what string
	reverse    bool
	nth        int // Which of its copies is followed.
}

func (c carrier) byteAt(entry int) (wireByte, bool) {
	begun, held := entryOf(c.octets, entry-1)
	e, ended := entryOf(c.octets, entry)
	if !held || !ended || e.Value == 0 {
		return wireByte{}, false
	}
	w := wireByte{carrier: c, entry: entry, start: begun.At, end: e.At, octet: e.Value}
	w.value, w.copies = c.payload(e.Value)
	x := gpib.Octet(e.Value).Transfer(e.At, c.link.Name)
	if c.cable != nil {
		x = ieee1284.Octet(e.Value).Transfer(e.At, c.link.Name)
	}
	w.mode, w.what, w.reverse = x.Mode, x.What, x.Dir == "reverse"
	return w, true
}

// nearest is the first byte to be met on the way from an entry, forward or backward.
func (c carrier) nearest(entry, step int) (wireByte, bool) {
	for e, ok := entryOf(c.octets, entry); ok && e.Value == 0; e, ok = entryOf(c.octets, entry) {
		entry += step
	}
	return c.byteAt(entry)
}

// after is the first byte to be latched after a time.
func (c carrier) after(at engine.Time) (wireByte, bool) { return c.nearest(c.octets.Count(at), 1) }

func (w wireByte) previous() (wireByte, bool) { return w.nearest(w.entry-1, -1) }

// during is the byte that a part at either end means when it takes or gives one at a time. On a cable it does so
// once the byte is latched, and on a GPIB once DAV is asserted.
func (c carrier) during(at engine.Time) (wireByte, bool) {
	if c.gpib != nil {
		return c.byteAt(spanAt(c.octets, at+transceiverDelay))
	}
	return c.nearest(c.octets.Count(at+c.delay)-1, -1)
}

func (w wireByte) labels() (long, short string) {
	if w.gpib != nil {
		return gpib.Octet(w.octet).Labels()
	}
	return ieee1284.Octet(w.octet).Labels()
}
