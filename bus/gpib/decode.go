package gpib

import (
	"fmt"
	"strconv"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/engine/trace"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// Bounds on the text of messages. Past them a message is known by its start, or by its length alone.
const (
	maxMessageText = 256
	textBits       = 16
	maxTexts       = 1<<textBits - 1
)

// An entry of Polls is the byte, a bit for its kind and, for a serial poll, the talker.
const (
	serialPoll   = 0x100
	parallelPoll = 0x200
)

// Decoder names the edges of a bus, collects its bytes, messages and polls and, after [Decoder.Check], judges them.
// In a column of spans a zero marks each start, and the next entry is the result.
type Decoder struct {
	Edges    *engine.Column // Of [Edge].
	Octets   *engine.Column // Spans of [Octet], from DAV to the byte's acceptance.
	Messages *engine.Column // Spans of data, each up to END, the end of a line of text, or ATN.
	Roles    *engine.Column // Who talks and who listens; zero when nobody does.
	Polls    *engine.Column // Spans of serial and parallel polls.
	onOctet  func(at engine.Time, o Octet)

	scope           *engine.Scope
	totals          *engine.Column
	bytes, commands uint64
	traffic         bus.Traffic

	now          engine.Time
	is, was      uint64 // The wires asserted.
	offered      Octet  // The byte whose handshake is under way.
	offerAt      engine.Time
	roles        roles
	identifyAt   engine.Time // When ATN and EOI last came to be asserted together.
	eoiBeforeATN bool        // EOI was there before ATN, so a talker may not have released it yet.

	message struct {
		text   []byte
		length uint64
		binary bool
		end    engine.Time
	}
	texts   []string
	textIDs map[string]uint64

	checker
}

// NewDecoder returns a decoder that records in s. Feed it with [Decoder.See].
func NewDecoder(s *engine.Scope) *Decoder {
	return &Decoder{
		Edges:    s.Column("edges").InTier(trace.Wires),
		Octets:   s.Column("octets").InTier(trace.Transfers),
		Messages: s.Column("messages").InTier(trace.Transfers),
		Roles:    s.Column("roles").InTier(trace.Transfers),
		Polls:    s.Column("polls").InTier(trace.Transfers),
		totals:   s.Column("totals").InTier(trace.Transfers),
		scope:    s,
		texts:    []string{""},
		textIDs:  map[string]uint64{},
	}
}

func (d *Decoder) asserts(wires uint64) bool  { return d.is&wires == wires && d.was&wires != wires }
func (d *Decoder) releases(wires uint64) bool { return d.was&wires == wires && d.is&wires != wires }

// See takes the next levels of the bus. Edges that come together have no order.
func (d *Decoder) See(at engine.Time, l engine.Levels) {
	d.now, d.was, d.is = at, d.is, Asserted(l)
	changed := d.is ^ d.was
	unnamed := changed
	// An acceptor's NDAC comes before the DAV that answers it, though a capture may have both in one sample.
	if d.releases(NDAC) && d.releases(DAV) {
		d.Edges.Add(at, uint64(newEdge(NDAC, d.was&^NDAC)))
		unnamed &^= NDAC
	}
	for _, wire := range [...]uint64{IFC, REN, ATN, DIO, EOI, DAV, NRFD, NDAC, SRQ} {
		if unnamed&wire != 0 {
			d.Edges.Add(at, uint64(newEdge(wire, d.is)))
		}
	}
	if d.report != nil {
		d.check(changed)
		d.contended = l.Ones & l.Unknown
	}
	if d.offered != 0 && (d.releases(NDAC) || d.releases(DAV)) {
		d.accept()
	}
	if d.asserts(ATN) || d.asserts(IFC) {
		d.closeMessage()
	}
	if d.asserts(IFC) {
		d.roles = roles{}
		d.Roles.Set(at, 0)
	}
	switch {
	case d.asserts(ATN | EOI):
		d.identifyAt, d.eoiBeforeATN = at, d.was&EOI != 0
	case d.releases(ATN|EOI) && d.wasPoll():
		d.poll(d.identifyAt, parallelPoll|d.was&DIO)
	}
	if d.asserts(DAV) {
		d.offer()
	}
}

// wasPoll tells a parallel poll from the moment that a talker takes to let go of EOI when ATN comes.
func (d *Decoder) wasPoll() bool {
	return d.now > d.identifyAt && (!d.eoiBeforeATN || d.now-d.identifyAt > t9.limit+d.link.Resolution)
}

// poll records a poll that ends now. On a faulty bus it may have begun within the previous poll.
func (d *Decoder) poll(start engine.Time, result uint64) {
	last, _ := d.Polls.Before(d.now)
	d.Polls.Add(max(start, last.At), 0)
	d.Polls.Add(d.now, result)
}

func (d *Decoder) offer() {
	o := present | Octet(d.is&DIO)
	switch {
	case d.is&ATN != 0 && d.roles.primary == PPC:
		o |= isCommand | afterPPC
	case d.is&ATN != 0:
		o |= isCommand
	case d.roles.serialPoll:
		o |= isStatus
	}
	if d.is&(ATN|EOI) == EOI {
		o |= isEnd
	}
	d.offered, d.offerAt = o, d.now
	d.Octets.Add(d.now, 0)
}

func (d *Decoder) accept() {
	o := d.offered
	d.offered = 0
	d.Octets.Add(d.now, uint64(o))
	d.bytes++
	if !o.Command() {
		d.traffic.Add(d.now, 1)
	}
	switch {
	case o.Command():
		d.commands++
		d.roles.obey(o.Byte())
		d.Roles.Set(d.now, d.roles.packed())
	case o.Status():
		d.poll(d.offerAt, d.roles.packedTalker()<<16|serialPoll|uint64(o.Byte()))
	default:
		d.gather(o)
	}
	d.totals.Add(d.now, d.commands<<32|d.bytes)
	if d.onOctet != nil {
		d.onOctet(d.now, o)
	}
}

// gather adds a data byte to the message under way.
func (d *Decoder) gather(o Octet) {
	m, b := &d.message, o.Byte()
	if m.length == 0 {
		d.Messages.Add(d.offerAt, 0)
	}
	m.length++
	if m.length <= maxMessageText {
		m.text = append(m.text, b)
	}
	m.end = d.now
	m.binary = m.binary || !isText(b)
	if o.End() || b == '\n' && !m.binary {
		d.closeMessage()
	}
}

// isText reports whether a byte may be part of an instrument's text. ETX ends a label in HP-GL.
func isText(b byte) bool {
	const etx = 0x03
	switch b {
	case '\n', '\r', '\t', etx:
		return true
	}
	return explain.IsPrintable(b)
}

func (d *Decoder) closeMessage() {
	m := &d.message
	if m.length == 0 {
		return
	}
	id, known := d.textIDs[string(m.text)]
	if !known && len(d.texts) <= maxTexts {
		id = uint64(len(d.texts))
		d.texts = append(d.texts, string(m.text))
		d.textIDs[d.texts[id]] = id
	}
	d.Messages.Add(m.end, m.length<<textBits|id)
	m.text, m.length, m.binary = m.text[:0], 0, false
}

// Flush ends the message under way, once no more levels will come.
func (d *Decoder) Flush() { d.closeMessage() }

// Text describes an entry of Messages, Roles or Polls.
func (d *Decoder) Text(column *engine.Column, value uint64) string {
	switch {
	case column == d.Roles:
		return rolesText(value)
	case value == 0:
		return ""
	case column == d.Polls:
		return pollText(value)
	}
	text, length := d.texts[value&maxTexts], value>>textBits
	switch {
	case text == "":
		return spell.Plural(length, "byte")
	case length > uint64(len(text)):
		return strconv.QuoteToASCII(text) + "… " + spell.Plural(length, "byte")
	}
	return strconv.QuoteToASCII(text)
}

func pollText(value uint64) string {
	if value&parallelPoll != 0 {
		return fmt.Sprintf("parallel poll: %02X", byte(value))
	}
	text := "serial poll"
	if talker := unpackAddress(value >> 16); talker.Primary >= 0 {
		text += " of " + talker.String()
	}
	text += fmt.Sprintf(": %02X", byte(value))
	if byte(value)&RQS != 0 {
		text += ", RQS"
	}
	return text
}

// Around returns the byte whose handshake is under way at t, or else the last one before it.
func (d *Decoder) Around(t engine.Time) (o Octet, start, end engine.Time, ok bool) {
	value, start, end, ok := bus.Around(d.Octets, t)
	return Octet(value), start, end, ok
}

// Totals counts the bytes that have crossed by t, and how many of them were commands.
func (d *Decoder) Totals(t engine.Time) (bytes, commands uint64) {
	v := d.totals.At(t)
	return v & 0xFFFFFFFF, v >> 32
}
