package explain

import "github.com/strobe/strobe/engine"

// Condition is something that a part waits for.
type Condition interface {
	// why has the condition's owner say why it does not hold.
	why(*Search)
}

// The conditions that a bus explains.
type (
	// Level is the condition that a wire has a level, as one end of a link sees it.
	Level struct {
		End  End
		Wire string
		High bool
	}
	// Move is the condition that the others on a link do something that is no single edge: one of the topics below.
	Move struct {
		End   End
		Topic string
	}
)

// The topics of a [Move], and of a part's declared reasons, that buses and parts share.
const (
	Anything    = "*"
	Peer        = "peer"          // Whoever leads the link, or is at its far end, does anything.
	Negotiation = "negotiation"   // The link enters another mode.
	MessageEnd  = "message end"   // The sender ends what it has sent.
	RestOfReply = "rest of reply" // The reader takes what is left of a reply.
	DeviceID    = "Device ID"
	Reply       = "reply"      // The chip has something to send, which its firmware must give it.
	Consent     = "consent"    // The part accepts the mode that it is asked for.
	Addressing  = "addressing" // The part answers to the address that is sent.
	Intake      = "intake"     // The part takes the bytes that it is sent.
	Handshake   = "handshake"  // The part makes the handshake of the mode in which its link starts.
	Release     = "release"    // The part stops driving the data lines, as its software has told it to.
	Driving     = "driving"    // The part stops driving the data lines, which its software has not told it to.
)

// The conditions that a part explains.
type (
	// Output is the condition that a part gives something that its reasons name, such as a wire, a field's value or an
	// interrupt.
	Output struct {
		Part     *Part
		Name     string
		Register string // If Name is a field.
	}
	// State is the condition that one of a part's machines leaves its state.
	State struct {
		Part    *Part
		Machine string
	}
	// Count is the condition that a chip's DMA channel reaches terminal count.
	Count struct{ Chip *Part }
	// Line is the condition that a part's script gets past its present line.
	Line struct{ Part *Part }
)

func (c Output) why(s *Search) { c.Part.Model.Why(s, c) }
func (c State) why(s *Search)  { c.Part.Model.Why(s, c) }
func (c Count) why(s *Search)  { c.Chip.Model.Why(s, c) }
func (c Line) why(s *Search)   { c.Part.Model.Why(s, c) }

func (c Move) why(s *Search) {
	l := s.LinkAt(c.End)
	switch {
	case l == nil:
	case !l.Unplugged():
		l.Bus.WhyMove(s, c)
	case c.Topic == Peer:
		s.Root(engine.Cause{Part: c.End.Part.Name}, "nothing is plugged into %s.%s", c.End.Part.Name, c.End.Port)
	}
}

func (c Level) why(s *Search) {
	l := s.LinkAt(c.End)
	if l == nil {
		return
	}
	net := l.Nets()[l.Side(c.End)]
	mask := net.Wires.Mask(c.Wire)
	if mask == 0 || (net.At(s.At).Field(mask) == 1) == c.High {
		return
	}
	s.Wanted = c
	if l.Unplugged() {
		wires, words := l.Bus.Floating(mask)
		s.Root(engine.Cause{Part: c.End.Part.Name, Wires: wires}, "nothing is plugged into %s.%s, so nothing drives %s", c.End.Part.Name, c.End.Port, words)
		return
	}
	cause := l.On(LastChange(net, mask, s.At), mask)
	s.Add(cause, "%s", l.SteadyText(mask, !c.High, cause.At))
	s.cite(l, c.End, mask)
	if d := s.Damaged(c.End, c.Wire); d != nil {
		l.Bus.BlameWire(s, *d)
		return
	}
	l.Bus.WhyLevel(s, c, mask, cause)
}
