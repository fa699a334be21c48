package gpib

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// This file reads what a GPIB's talkers send.

// message holds the bytes that cross a GPIB between two commands.
type message struct {
	start, end engine.Time // When the first is offered, and the last taken.
	data       []byte
	status     bool // They answer a serial poll.
}

// messages yields each run of data bytes in (from, to]. One of more than [explain.MaxScanEntries] bytes comes in pieces.
func (l reasoner) messages(from, to engine.Time) iter.Seq[message] {
	return func(yield func(message) bool) {
		var m message
		offered := from + 1
		for _, e := range explain.Between(l.d.Octets, from, to) {
			o := Octet(e.Value)
			if m.data != nil && (o.Command() || len(m.data) == explain.MaxScanEntries) {
				if !yield(m) {
					return
				}
				m = message{}
			}
			switch {
			case o == 0:
				offered = e.At
			case o.Command():
			case m.data == nil:
				m = message{offered, e.At, []byte{o.Byte()}, o.Status()}
			default:
				m.end, m.data = e.At, append(m.data, o.Byte())
			}
		}
		if m.data != nil {
			yield(m)
		}
	}
}

func endsLine(o Octet) bool { return o.Byte() == '\n' || o.Byte() == '\r' }

// blameReadEndedOnLF finds that the controller has stopped reading at an LF in the middle of a talker's reply.
func (l reasoner) blameReadEndedOnLF(s *explain.Search, talker *explain.Part) {
	var last message
	for m := range l.messages(explain.Tail(l.d.Octets, 4*explain.MaxScanEntries), s.At) {
		if !m.status && l.holder(m.start, DAV) == talker {
			last = m
		}
	}
	final, reader := Octet(l.d.Octets.At(last.end)), l.controller(s)
	stopsOnLF := last.data != nil && final.Byte() == '\n' && !final.End()
	hasReader := reader != nil && reader != talker
	if !stopsOnLF || !hasReader || l.MayBeDamaged() {
		return
	}
	// A talker that never sends END may have finished that reply, and be left with a later one.
	for range talker.Model.Taken(last.end+explain.MaxResponseTime, s.At) {
		return
	}
	s.Root(l.By(reader.Name, last.end, DIO), "%s ended its read on an LF (0x0A) that came without END, in the middle of the reply", reader.Name)
	s.MarkAsGuess()
	s.Advice = "Read until END, or by count: binary data and a reply of several lines have LF inside them."
}

// talkerLog is one talker, with its latest messages.
type talkerLog struct {
	part     *explain.Part // Or nil, in a capture.
	name     string
	messages []message
}

// findFaultyTalkers looks for two devices that share an address, and for one that cannot work a data line.
func (l reasoner) findFaultyTalkers(r *explain.Review) {
	var logs []*talkerLog
	shared := false
	for m := range l.messages(explain.Tail(l.d.Octets, 4*explain.MaxScanEntries), r.End) {
		shared = shared || l.findDuplicateAddress(r, m)
		if m.status {
			continue
		}
		who := &talkerLog{part: l.holder(m.start, DAV), name: "the talker"}
		if who.part != nil {
			who.name = who.part.Name
		} else if address := l.talkerAt(m.start); address != nobody {
			who.name = fmt.Sprint("the talker at ", address)
		}
		if i := slices.IndexFunc(logs, func(o *talkerLog) bool { return o.name == who.name }); i >= 0 {
			who = logs[i]
		} else {
			logs = append(logs, who)
		}
		who.messages = append(who.messages, m)
	}
	for _, who := range logs {
		switch {
		case shared || r.Found(explain.DataLine, l.Link):
		case who.part == nil || who.part.Probe:
			l.findStuckBit(r, who)
		default:
			l.findOpenDriver(r, who)
		}
	}
}

// findStuckBit finds a dead data line from a talker's text alone, where nothing records the bytes that it meant.
func (l reasoner) findStuckBit(r *explain.Review, who *talkerLog) {
	var messages [][]byte
	for _, m := range who.messages {
		messages = append(messages, m.data)
	}
	g, ok := explain.FindStuckBit(messages, ^byte(l.Missing))
	if !ok {
		return
	}
	from, s := who.messages[0].start, r.Search(r.End)
	c := l.On(from, uint64(g.Bit))
	s.Add(c, "%s sends %s", who.name, g.Evidence())
	if who.part != nil {
		c.Part = who.part.Name
	}
	s.Root(c, "%s stays %s in every byte that it sends: its driver or the wire is faulty, so %s", c.Wires[0], explain.LevelText(!g.Set), g.Effect())
	r.Report(s, from, dataLine)
}

// findOpenDriver finds the bits that a talker has meant to send, and that none of its bytes has had on the bus.
func (l reasoner) findOpenDriver(r *explain.Review, who *talkerLog) {
	const noticeTime = 200 * engine.Nanosecond // For a talker to see that its byte has been accepted.
	var seen byte
	for _, m := range who.messages {
		for _, b := range m.data {
			seen |= b
		}
	}
	var lost, example byte
	var from engine.Time
	for _, m := range who.messages {
		for at, b := range who.part.Model.Sent(m.start, m.end+noticeTime) {
			if b&^seen != 0 {
				if lost == 0 {
					from, example = at, b
				}
				lost |= b &^ seen
			}
		}
	}
	if lost != 0 {
		s, c := r.Search(r.End), l.By(who.name, from, uint64(lost))
		s.Add(l.On(from, uint64(lost)), "%s sends %s, and it arrives as %s", who.name, explain.ByteText(example), explain.ByteText(example&seen))
		s.Root(c, "%s never pulls %s low: its driver is open, so %s", who.name, explain.List(c.Wires), explain.StuckBit{Bit: lost}.Effect())
		r.Report(s, from, dataLine)
	}
}

// findLateEOIs finds an EOI that comes after the byte that it should have come with.
func (l reasoner) findLateEOIs(r *explain.Review) {
	// stalling is longer than a talker with a byte to send leaves DAV alone, once the listeners are ready.
	const stalling = 20 * engine.Microsecond
	var last uint64         // The wires with the last data byte, if that has left its message open.
	var offered engine.Time // When that byte was offered.
	var late engine.Time    // When EOI has been asserted since.
	var ready engine.Time   // When NRFD rose, if it is high.
	if l.Missing&(EOI|DAV|ATN) != 0 {
		return
	}
	judge := func(at engine.Time, pulse bool) {
		talkerStalls := ready != 0 && at-max(ready, late) > stalling
		cameAfterByte := last != 0 && late != 0
		if cameAfterByte && (pulse || talkerStalls) {
			l.reportLateEOI(r, offered, late)
		}
		last, late = 0, 0
	}
	for _, e := range explain.Between(l.d.Edges, explain.Origin, r.End) {
		edge, is := Edge(e.Value), e.Value&All
		switch wire := edge.Wire(); {
		case wire == ATN:
			judge(e.At, false)
		case wire == DAV && edge.Asserted():
			last, offered, late = 0, e.At, 0
			if is&(ATN|EOI) == 0 && byte(is) != '\n' {
				last = is
			}
		case wire == DIO && byte(is) != 0 && byte(is) != byte(last): // The next byte, which EOI may be meant for.
			last = 0
		case wire == NRFD && edge.Asserted():
			ready = 0
		case wire == NRFD:
			ready = e.At
		case wire == EOI && edge.Asserted():
			late = e.At
		case wire == EOI:
			judge(e.At, true)
		}
	}
	judge(r.End, false)
}

func (l reasoner) reportLateEOI(r *explain.Review, offered, late engine.Time) {
	s := r.Search(late)
	_, addressed := l.d.addressed(offered)
	var names []string
	for _, e := range l.Ends {
		if slices.ContainsFunc(addressed, func(a Address) bool { return answersTo(e.Part, offered, a) }) {
			names = append(names, e.Part.Name)
		}
	}
	c := l.On(late, EOI)
	if sender := l.holder(late, EOI); sender != nil {
		c.Part = sender.Name
	}
	s.Add(l.On(offered, DAV|EOI), "the last byte of a message comes without EOI, so %s still waits for its end", cmp.Or(explain.List(names), "the listener"))
	if !s.BlameWireIfDamaged(l.Link, EOI) {
		s.Root(c, "%s asserts EOI %v after DAV, when the byte has already been read", cmp.Or(c.Part, "the talker"), (late - offered).Rounded())
	}
	r.Report(s, late, lateEOI)
}
