package explain

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
)

// BreakKind is a kind of breakpoint. Each says which fields of a [Breakpoint] it uses.
type BreakKind string

// Kinds of breakpoint.
const (
	BreakLine    BreakKind = "line"    // Part's script comes to Line.
	BreakRise    BreakKind = "rises"   // Wire goes high.
	BreakFall    BreakKind = "falls"   // Wire goes low.
	BreakChange  BreakKind = "changes" // Wire goes to any other level.
	BreakByte    BreakKind = "byte"    // A byte of Value crosses.
	BreakEvent   BreakKind = "event"   // The IEEE 1284 event Value happens.
	BreakCommand BreakKind = "command" // The GPIB command Value is sent, or any if that is [AnyCommand].
	BreakFinding BreakKind = "finding" // There is a finding of Rule, or of any if that is empty.
)

// AnyCommand is the value of a breakpoint on every GPIB command.
const AnyCommand = -1

// Breakpoint is a kind of moment to stop at. Without a Link, it holds on every link that it fits. One that names
// what the bench lacks is never hit.
type Breakpoint struct {
	Kind  BreakKind `json:"kind"`
	Part  string    `json:"part,omitempty"`
	Line  int       `json:"line,omitempty"`
	Link  string    `json:"link,omitempty"`
	Wire  string    `json:"wire,omitempty"`
	Value int       `json:"value,omitempty"`
	Rule  string    `json:"rule,omitempty"`
}

// String words it as [Story.ParseBreakpoint] reads it.
func (b Breakpoint) String() (text string) {
	switch b.Kind {
	case BreakLine:
		return fmt.Sprintf("%s:%d", b.Part, b.Line)
	case BreakFinding:
		return strings.TrimSpace("finding " + b.Rule)
	case BreakByte:
		text = fmt.Sprintf("byte 0x%02X", b.Value)
	case BreakEvent:
		text = "event " + eventName(ieee1284.Event(b.Value))
	case BreakCommand:
		text = "command"
		if b.Value != AnyCommand {
			text += " " + commandName(byte(b.Value))
		}
	default:
		text = b.Wire + " " + string(b.Kind)
	}
	if b.Link != "" {
		text += " on " + b.Link
	}
	return text
}

// NextHit is the first time after one and up to another at which any of the breakpoints is hit, and which that is.
func (s Story) NextHit(points []Breakpoint, after, until engine.Time) (at engine.Time, which int, ok bool) {
	return s.hit(points, after, until, false)
}

// PreviousHit is the last such time before t.
func (s Story) PreviousHit(points []Breakpoint, t engine.Time) (at engine.Time, which int, ok bool) {
	return s.hit(points, -1, t-1, true)
}

func (s Story) hit(points []Breakpoint, from, to engine.Time, backward bool) (at engine.Time, which int, ok bool) {
	// Each hit narrows the range that is left for the others.
	found := func(t engine.Time, i int) {
		at, which, ok = t, i, true
		if backward {
			from = t
		} else {
			to = t - 1
		}
	}
	for i, b := range points {
		for _, search := range s.searches(b) {
			search.backward = backward
			if t, hit := search.within(from, to); hit {
				found(t, i)
			}
		}
		for _, f := range s.Run.Sim.Journal.Findings {
			if b.Kind == BreakFinding && (b.Rule == "" || strings.EqualFold(b.Rule, f.Rule)) && f.At > from && f.At <= to {
				found(f.At, i)
			}
		}
	}
	return at, which, ok
}

func (s Story) searches(b Breakpoint) (all []search) {
	if v := s.Run.Views[b.Part]; b.Kind == BreakLine && v != nil {
		return []search{equal(v.Column(firmware.LineColumn), ^uint64(0), uint64(b.Line))}
	}
	for _, l := range s.Bench.Links {
		if b.Link == "" || b.Link == l.Name {
			all = append(all, s.searchesOn(l, b)...)
		}
	}
	return all
}

func (s Story) searchesOn(l *bench.Link, b Breakpoint) (all []search) {
	c, carries := s.carrierOf(l)
	every := func(column *engine.Column, is func(uint64) bool) []search {
		return []search{equal(column, 0, 0).and(func(e engine.Entry) bool { return e.Value != 0 && is(e.Value) })}
	}
	switch {
	case b.Kind == BreakRise || b.Kind == BreakFall || b.Kind == BreakChange:
		for _, net := range s.Run.Nets(l.Name) {
			if wire := net.Wires.Mask(b.Wire); wire != 0 {
				is := func(e engine.Entry) bool {
					now := net.At(e.At).Symbol(wire)
					return e.At > 0 && now != net.At(e.At-1).Symbol(wire) && (b.Kind == BreakChange || now == '1' && b.Kind == BreakRise || now == '0' && b.Kind == BreakFall)
				}
				all = append(all, flips(net.Ones, wire).and(is), flips(net.Unknown, wire).and(is))
			}
		}
	case b.Kind == BreakByte && carries:
		return every(c.octets, func(octet uint64) bool {
			value, _ := c.payload(octet)
			return int(value) == b.Value
		})
	case b.Kind == BreakByte && (b.Link != "" || !s.Cabled()):
		return every(s.Run.Buses[l.Name].Decoder.Cycles, func(entry uint64) bool {
			for c, lane := cpu.Cycle(entry), 0; lane < c.Size(); lane++ {
				if int(byte(c.Data()>>(8*lane))) == b.Value {
					return true
				}
			}
			return false
		})
	case b.Kind == BreakEvent && c.cable != nil:
		events := uint64(ieee1284.Edge(^uint64(0)).Event())
		return []search{equal(c.cable.Decoder.Edges, events, uint64(b.Value))}
	case b.Kind == BreakCommand && c.gpib != nil:
		return every(c.octets, func(octet uint64) bool {
			o := gpib.Octet(octet)
			return o.Command() && (b.Value == AnyCommand || int(o.Byte()&0x7F) == b.Value)
		})
	}
	return all
}

// LinesRun lists the lines of a part's script on which time has passed so far. Only those can be stopped at.
func (s Story) LinesRun(partName string) []int {
	v := s.Run.Views[partName]
	if v == nil {
		return nil
	}
	c := v.Column(firmware.LineColumn)
	memo := memoOf[struct {
		next  int
		lines map[int]bool
	}](c, "lines")
	if memo.lines == nil {
		memo.lines = map[int]bool{}
	}
	for memo.next = max(memo.next, c.First()); memo.next < c.Len(); memo.next++ {
		memo.lines[int(c.Entry(memo.next).Value)] = true
	}
	delete(memo.lines, 0)
	return slices.Sorted(maps.Keys(memo.lines))
}
