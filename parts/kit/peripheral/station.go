package peripheral

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// A station's times, all within Tables 3 and 5.
const (
	ResponseTime = 200 * engine.Nanosecond
	pulseWidth   = engine.Microsecond
	// eppRelease is within T_ES, 125 ns, even as a host sees it through the longest cable.
	eppRelease = 20 * engine.Nanosecond
	// hostTimeout is T_H and a margin, so that a host at the limit is never dropped.
	hostTimeout = 1050 * engine.Millisecond
)

// channelColumn is the ECP channel that the host has chosen.
const channelColumn = "channel"

// Ports is the one port of a device at the end of a cable.
var Ports = []part.Port{{Name: "port", End: ieee1284.PeripheralEnd, Doc: "The cable to the host."}}

// Params declares the settings that a [Station] reads, with a device's own defaults.
func Params(id, modes string) []part.Param {
	return []part.Param{
		{
			Name: "modes", Kind: part.Set, Choices: []string{"nibble", "byte", "ecp", "rle", "epp", "link"}, Default: modes,
			Doc: "The requests that it accepts; link is the extensibility link. With none it does not negotiate.",
		},
		{Name: "id", Kind: part.Text, Max: 0xFFFF - 2, Default: id, Doc: "Its Device ID, without the length. If empty, it refuses requests for one."},
		{
			Name: "id_length", Kind: part.Choice, Choices: []string{"correct", "swapped", "short"}, Default: "correct", Fault: true,
			Doc: "A fault to try a driver on: the length goes low byte first, or leaves out its own two bytes.",
		},
	}
}

// Station is what the finished products have in common. A bare Station is a [Device], [Sender] and [Target] that is
// always on line, sends what is posted to it and ignores what it is sent. A product embeds it, and replaces the
// methods in which it differs.
type Station struct {
	Outbox
	Env  *part.Env
	Link *Link
	Flow part.Flow
	// Address is the last that the host wrote in EPP.
	Address byte

	device  Device
	channel *engine.Column
	ignored bool // It has thrown a data byte away, and said so.
	peeked  bool // The present read carries data, and not a 0 for want of any.
}

// Connect readies the station of the device that embeds it.
func (s *Station) Connect(env *part.Env, d Device) {
	s.Env, s.Flow, s.device, s.channel = env, env.Flow(), d, env.Column(channelColumn)
	s.Outbox = Outbox{
		ID: deviceID(env.Settings), padTo: env.Settings.Int("pad"), scope: env.Scope, flow: env.Outflow(), waiting: env.Column(WaitingColumn), idWanted: env.Column(idColumn),
	}
	s.Link = NewLink(env, s.Flow, d)
	s.Link.HostTimeout = hostTimeout
}

// deviceID puts the length ahead of the text (7.6).
func deviceID(s part.Settings) []byte {
	text := s.Text("id")
	length := uint16(len(text) + 2)
	switch s.Text("id_length") {
	case "swapped":
		length = length<<8 | length>>8
	case "short":
		length -= 2
	}
	return append(binary.BigEndian.AppendUint16(nil, length), text...)
}

// PowerOn implements [part.Model].
func (s *Station) PowerOn() {
	s.Clear()
	s.Open(ieee1284.RequestNibble)
	s.Address = 0
	s.Link.Reset()
}

// Announce posts a message, and tells the host in whatever way the mode allows.
func (s *Station) Announce(message []byte) {
	s.Post(message)
	if len(message) > 0 && s.Link.InEPP() {
		s.Link.Interrupt()
	}
	s.Link.Step()
}

// Respond implements [Device].
func (s *Station) Respond() engine.Time { return s.Env.Now() + ResponseTime }

// Pulse implements [Device].
func (s *Station) Pulse() engine.Time { return pulseWidth }

// Status implements [Device].
func (s *Station) Status() uint64 { return ieee1284.Select | ieee1284.NFault }

// Selected implements [Device].
func (s *Station) Selected(nSelectInLow bool) bool { return nSelectInLow }

// Negotiates implements [Device].
func (s *Station) Negotiates() bool { return len(s.Env.Settings["modes"].Words) > 0 }

// Supports implements [Device].
func (s *Station) Supports(r ieee1284.Request) bool {
	has := func(mode string) bool { return s.Env.Settings.Has("modes", mode) }
	if r != r.Mode() && s.Env.Settings.Text("id") == "" {
		return false
	}
	switch r.Mode() {
	case ieee1284.RequestNibble:
		return true // Every device that negotiates has it (4.4.3).
	case ieee1284.RequestByte:
		return has("byte")
	case ieee1284.RequestECP:
		return has("ecp")
	case ieee1284.RequestRLE:
		return has("ecp") && has("rle")
	case ieee1284.RequestEPP:
		return has("epp")
	case ieee1284.RequestLink:
		return has("link")
	}
	return false
}

// HasRoom implements [Device].
func (s *Station) HasRoom() bool { return true }

// Ready implements [Device].
func (s *Station) Ready() bool { return true }

// Take implements [Device]. A channel address holds for both directions (6.9.2).
func (s *Station) Take(b part.Slot) {
	if b.Tagged() && !b.IsCount() {
		s.current = byte(b) &^ 0x80
		s.channel.Set(s.Env.Now(), uint64(s.current))
	}
	if !b.Tagged() && !s.ignored {
		s.ignored = true
		s.Env.Trouble(part.Trouble{
			Rule: part.Unmodelled, Text: fmt.Sprintf("it takes the bytes that it is sent in this mode, and throws them away; the first is 0x%02X", byte(b)),
			Advice: "If they were meant to be printed or stored, send them to another device, or in another mode.", Minor: true,
		})
	}
	s.Flow.Note(part.Dropped, b)
}

// Open implements [Sender].
func (s *Station) Open(r ieee1284.Request) {
	s.Outbox.Open(r)
	s.channel.Set(s.Env.Now(), 0)
}

// Changed implements [Device].
func (s *Station) Changed(Change, ieee1284.Request) {}

// Delays implements [Target].
func (s *Station) Delays() (answer, release engine.Time) { return ResponseTime, eppRelease }

// Peek implements [Target]. A read cannot be refused, so with nothing to send it gives 0.
func (s *Station) Peek(address bool) byte {
	if address {
		return s.Address
	}
	b, ok := s.Next()
	s.peeked = ok
	return byte(b)
}

// Complete implements [Target]. Whatever the address, data cycles carry the device's two streams.
func (s *Station) Complete(c Cycle) {
	switch {
	case c.Address:
		s.Address = c.Byte
	case c.Write:
		s.Flow.Note(part.In, part.Slot(c.Byte))
		s.device.Take(part.Slot(c.Byte))
	case s.peeked && s.Waiting() > 0:
		s.Sent()
	}
}

// WriteState puts what a station's link is doing on the status line of its face.
func WriteState(f *part.Face) {
	name := f.State(StateColumn).Name
	mode, _, _ := strings.Cut(name, ",")
	canCarryID := strings.HasPrefix(mode, "ECP") || mode == "nibble mode" || mode == "byte mode"
	if f.Value(idColumn) != 0 && canCarryID {
		name = "Device ID, " + mode
	} else if channel := f.Value(channelColumn); channel != 0 && strings.HasPrefix(mode, "ECP") {
		name = mode + ", channel " + strconv.FormatUint(channel, 10)
	}
	f.Write(part.Status, spell.Capitalise(name), part.Words, draw.Peripheral)
}
