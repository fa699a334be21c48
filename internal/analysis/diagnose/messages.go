package diagnose

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// This file reads what a GPIB's talkers send.

// turn is the bytes that cross a GPIB between two commands.
type turn struct {
	start, end engine.Time // When the first is offered, and the last taken.
	data       []byte
	status     bool // They answer a serial poll.
}

// turns is those after from, up to to. One of more than [reach] bytes comes in pieces.
func turns(l *Link, from, to engine.Time) iter.Seq[turn] {
	return func(yield func(turn) bool) {
		var t turn
		offered := from + 1
		for _, e := range between(l.GPIB.Octets, from, to) {
			o := gpib.Octet(e.Value)
			if t.data != nil && (o.Command() || len(t.data) == reach) {
				if !yield(t) {
					return
				}
				t = turn{}
			}
			switch {
			case o == 0:
				offered = e.At
			case o.Command():
			case t.data == nil:
				t = turn{offered, e.At, []byte{o.Byte()}, o.Status()}
			default:
				t.end, t.data = e.At, append(t.data, o.Byte())
			}
		}
		if t.data != nil {
			yield(t)
		}
	}
}

func endsLine(o gpib.Octet) bool { return o.Byte() == '\n' || o.Byte() == '\r' }

// speaker is one talker, and all that it has said of late.
type speaker struct {
	part  *part.View // Or nil, in a capture.
	name  string
	turns []turn
}

// talkers looks for two that share an address, and for one that cannot work a data line.
func (r *review) talkers(l *Link) {
	var speakers []*speaker
	shared := false
	for t := range turns(l, tail(l.GPIB.Octets, 4*reach), r.end) {
		shared = shared || r.duplicates(l, t)
		if t.status {
			continue
		}
		s := &speaker{part: r.holder(l, t.start, gpib.DAV), name: "the talker"}
		if address := talkerAt(l, t.start); s.part != nil {
			s.name = s.part.Name
		} else if address != nobody {
			s.name = fmt.Sprint("the talker at ", address)
		}
		if i := slices.IndexFunc(speakers, func(o *speaker) bool { return o.name == s.name }); i >= 0 {
			s = speakers[i]
		} else {
			speakers = append(speakers, s)
		}
		s.turns = append(s.turns, t)
	}
	for _, s := range speakers {
		if !shared && !r.found(dataLine, l) {
			r.deadDriver(l, s)
		}
	}
}

// deadDriver finds a data line that stays as it is whenever one talker sends.
func (r *review) deadDriver(l *Link, s *speaker) {
	var messages [][]byte
	var seen byte
	for _, t := range s.turns {
		messages = append(messages, t.data)
		for _, b := range t.data {
			seen |= b
		}
	}
	from, w := s.turns[0].start, r.walk(r.end)
	if s.part == nil || isProbe(s.part) {
		g, ok := garbling(messages, ^byte(l.Missing))
		if !ok {
			return
		}
		c := l.on(from, uint64(g.bit))
		w.add(c, "%s sends %s", s.name, g.evidence())
		if s.part != nil {
			c.Part = s.part.Name
		}
		w.root(c, "%s stays %s in every byte that it sends: its driver or the wire is faulty, so %s", c.Wires[0], levelText(!g.set), g.effect())
		r.report(w, from, dataLine, dataSource(l))
		return
	}
	var lost, example byte
	for _, t := range s.turns {
		for _, e := range between(s.part.Column(part.OutflowColumn), t.start, t.end+2*instrument.Response) {
			if fate, slot := part.FlowOf(e.Value); fate == part.Out && byte(slot)&^seen != 0 {
				if lost == 0 {
					from, example = e.At, byte(slot)
				}
				lost |= byte(slot) &^ seen
			}
		}
	}
	if lost != 0 {
		c := l.by(s.name, from, uint64(lost))
		w.add(l.on(from, uint64(lost)), "%s sends %s, and it arrives as %s", s.name, byteText(example), byteText(example&seen))
		w.root(c, "%s never pulls %s low: its driver is open, so %s", s.name, list(c.Wires), garble{bit: lost}.effect())
		r.report(w, from, dataLine, dataSource(l))
	}
}

// lateEnds finds an EOI that comes after the byte that it should have come with.
func (r *review) lateEnds(l *Link) {
	// stalling is longer than a talker with a byte to send leaves DAV alone, once the listeners are ready.
	const stalling = 20 * engine.Microsecond
	var last uint64                      // The wires with the last data byte, if that has left its message open.
	var offered, late, ready engine.Time // When that came; EOI, since; and NRFD's rise.
	if l.Missing&(gpib.EOI|gpib.DAV|gpib.ATN) != 0 {
		return
	}
	judge := func(at engine.Time, pulse bool) {
		if last != 0 && late != 0 && (pulse || ready != 0 && at-max(ready, late) > stalling) {
			r.lateEnd(l, offered, late)
		}
		last, late = 0, 0
	}
	for _, e := range between(l.GPIB.Edges, origin, r.end) {
		edge, is := gpib.Edge(e.Value), e.Value&gpib.All
		switch wire := edge.Wire(); {
		case wire == gpib.ATN:
			judge(e.At, false)
		case wire == gpib.DAV && edge.Asserted():
			last, offered, late = is*part.Flag(is&(gpib.ATN|gpib.EOI) == 0 && byte(is) != '\n'), e.At, 0
		case wire == gpib.DIO && byte(is) != 0 && byte(is) != byte(last): // The next byte, which EOI may be meant for.
			last = 0
		case wire == gpib.NRFD:
			ready = e.At * engine.Time(part.Flag(!edge.Asserted()))
		case wire == gpib.EOI && edge.Asserted():
			late = e.At
		case wire == gpib.EOI:
			judge(e.At, true)
		}
	}
	judge(r.end, false)
}

func (r *review) lateEnd(l *Link, offered, late engine.Time) {
	w := r.walk(late)
	_, addressed := l.GPIB.Addressed(offered)
	var names []string
	for _, e := range l.Ends {
		if slices.ContainsFunc(addressed, func(a gpib.Address) bool { return answersTo(e.Part, offered, a) }) {
			names = append(names, e.Part.Name)
		}
	}
	c := l.on(late, gpib.EOI)
	if sender := r.holder(l, late, gpib.EOI); sender != nil {
		c.Part = sender.Name
	}
	w.add(l.on(offered, gpib.DAV|gpib.EOI), "the last byte of a message comes without EOI, so %s still waits for its end", cmp.Or(list(names), "the listener"))
	if !w.blameWireIfDamaged(l, gpib.EOI) {
		w.root(c, "%s asserts EOI %v after DAV, when the byte has already been read", cmp.Or(c.Part, "the talker"), (late - offered).Rounded())
	}
	r.report(w, late, lateEOI, "IEEE 488.1, END message")
}
