// Package follow traces a byte through a run: from a script or memory, over buses and through FIFOs, to where it
// ends. It also tells what a processor's memory holds, and who last wrote a register. It reads only the trace.
package follow

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// Tracer follows the bytes of a run.
type Tracer struct{ linkview.Source }

// StopKind is the kind of place at which a byte is seen.
type StopKind string

// Kinds of place.
const (
	AtScript StopKind = "script" // Or a write by hand.
	InMemory StopKind = "memory"
	ByDMA    StopKind = "dma"
	OnBus    StopKind = "bus" // A read or a write.
	InFIFO   StopKind = "fifo"
	InRun    StopKind = "run"
	OnCable  StopKind = "cable" // Or any other link between devices.
	InPart   StopKind = "part"
	Dropped  StopKind = "dropped"
	Unseen   StopKind = "unseen" // The trace no longer goes back so far.
)

// Stop is one place on a byte's way.
type Stop struct {
	At   engine.Time `json:"at,string"`
	Kind StopKind    `json:"kind"`
	Text string      `json:"text"`
	Byte byte        `json:"byte"`
	Part string      `json:"part,omitempty"`
	Link string      `json:"link,omitempty"`
	// Line is of Part's script, and Address of its memory.
	Line    int `json:"line,omitempty"`
	Address int `json:"address,omitempty"`
	// Change is set if the byte is not what it was at the stop before: "41 became 43".
	Change string `json:"change,omitempty"`
	// Branch is the listener that the stop lies behind, if a bus took the byte to several.
	Branch string `json:"branch,omitempty"`
}

// Trail is the whole way of one byte.
type Trail struct {
	// Number is its place, from 1, among the bytes of data on the first cable that it crosses, or else 0.
	Number int `json:"number,omitempty"`
	// Stops is in order of time. Where the way divides, one branch follows another.
	Stops []Stop `json:"stops"`
	// Open is true if the byte is still on its way where the trace ends.
	Open bool `json:"open,omitempty"`
}

// place is a byte somewhere.
type place interface {
	stops() []Stop
	// back returns where the byte was before, or nil.
	back() place
	// onward lists where the byte goes. The list is empty at the end of its way, and holds a nil while the byte has yet
	// to move on.
	onward() []place
}

// endpoint is a place at which a trail begins or ends.
type endpoint Stop

func (t endpoint) stops() []Stop   { return []Stop{Stop(t)} }
func (t endpoint) back() place     { return nil }
func (t endpoint) onward() []place { return nil }

func dropped(p *bench.Part, at engine.Time, b byte, why string) endpoint {
	return endpoint{At: at, Kind: Dropped, Text: why, Byte: b, Part: p.Name}
}

func (s Tracer) unseen(b byte) endpoint {
	return endpoint{At: s.Run.Sim.Trace.Horizon(), Kind: Unseen, Text: "before the part of the run that is kept", Byte: b}
}

// view returns a part's view at a time. It is a copy, so that a drawing under way keeps its own time.
func (s Tracer) view(p *bench.Part, at engine.Time) *part.View {
	v := *s.Run.Views[p.Name]
	v.At = at
	return &v
}

// script returns the line that a part is running at a time.
func (s Tracer) script(p *bench.Part, at engine.Time, b byte) endpoint {
	v := s.view(p, at)
	switch {
	case processor.InManualWrite(v):
		return endpoint{At: at, Kind: AtScript, Text: p.Name + ", by hand", Byte: b, Part: p.Name}
	case firmware.IsIdle(v.Value(firmware.StateColumn)):
		return endpoint{At: at, Kind: InPart, Text: p.Name, Byte: b, Part: p.Name}
	}
	return scriptLine(p, int(v.Value(firmware.LineColumn)), at, b)
}

func scriptLine(p *bench.Part, line int, at engine.Time, b byte) endpoint {
	t := endpoint{At: at, Kind: AtScript, Text: p.Name + "'s script", Byte: b, Part: p.Name, Line: line}
	if line != 0 {
		t.Text += fmt.Sprint(", line ", line)
	}
	return t
}

// ByteRef is a byte as it is seen at a time: on a link, or as number N of one of a part's stores.
type ByteRef struct {
	At   engine.Time `json:"at,string"`
	Link string      `json:"link,omitempty"`
	Part string      `json:"part,omitempty"`
	In   part.Store  `json:"in"`
	N    int         `json:"n"`
}

// Follow returns the whole way of a byte, if there is one to be seen there.
func (s Tracer) Follow(b ByteRef) (Trail, bool) {
	switch p := s.Bench.Part(b.Part); {
	case p == nil:
		return s.followLink(b.Link, b.At)
	case b.N < 0 || b.At < s.Run.Sim.Trace.Horizon():
	case p.Type.Slots != nil && b.In == part.Memory && b.N < processor.MemorySize:
		return s.follow(s.memoryAt(p, b.N, b.At))
	case p.Type.Slots != nil && b.In == part.FirstGrid:
		return s.follow(s.latestWrite(p, b.N, b.At))
	case p.Type.Slots != nil || b.In == part.Memory:
	case b.In == part.Taken:
		path := s.path(p, false)
		if found, ok := path.taken(b.N); ok {
			return s.follow(path.held(found), true)
		}
	default:
		return s.follow(s.path(p, b.In == part.SecondGrid).slot(b.N, b.At))
	}
	return Trail{}, false
}

// followLink follows the byte that is crossing a link at a time, or else the last one to have crossed. Of a wide
// cycle on a processor's bus, that is the low byte.
func (s Tracer) followLink(link string, at engine.Time) (Trail, bool) {
	l := s.Bench.Link(link)
	if l == nil || at < s.Run.Sim.Trace.Horizon() { // A link's bytes outlast the parts' records of them.
		return Trail{}, false
	}
	if c, ok := s.carrierOf(l); ok {
		w, ok := c.byteAt(tracequery.SpanAt(c.octets, at))
		return s.follow(w, ok)
	}
	return s.follow(s.cycleAt(l, tracequery.SpanAt(s.processorBus(l).Decoder.Cycles, at)))
}

// maxPlaces bounds a way, for a byte that DMA sends round and round.
const maxPlaces = 64

func (s Tracer) follow(start place, ok bool) (t Trail, _ bool) {
	if !ok {
		return t, false
	}
	way := []place{start}
	for p := start.back(); p != nil && len(way) < maxPlaces; p = p.back() {
		way = append(way, p)
	}
	slices.Reverse(way)
	t.walk(way, nil, "", 0)
	return t, len(t.Stops) > 0
}

// walk adds the stops of the places that are known, and of all that follow from them.
func (t *Trail) walk(known []place, last *Stop, branch string, depth int) {
	here, known := known[0], known[1:]
	if here == nil || depth > 2*maxPlaces {
		t.Open = true
		return
	}
	for _, stop := range here.stops() {
		stop.Branch = branch
		if last != nil && last.Byte != stop.Byte {
			stop.Change = fmt.Sprintf("%02X became %02X", last.Byte, stop.Byte)
		}
		// A sender notes a byte once it has gone, which is after the cable has shown it.
		for i := len(t.Stops) - 1; i >= 0 && t.Stops[i].Branch == branch && t.Stops[i].At > stop.At; i-- {
			t.Stops[i].At = stop.At
		}
		t.Stops = append(t.Stops, stop)
		last = &stop
	}
	w, onWire := here.(wireByte)
	if onWire && t.Number == 0 {
		t.Number = w.number()
	}
	if onWire && len(w.receivers()) > 1 {
		for _, e := range w.receivers() {
			way := []place{w.into(e)}
			if len(known) > 0 && ownerOf(known[0]) == e.Part {
				way = known
			}
			t.walk(way, last, e.Part.Name, depth+1)
		}
		return
	}
	if len(known) == 0 {
		known = here.onward()
	}
	if len(known) > 0 {
		t.walk(known, last, branch, depth+1)
	}
}

func ownerOf(p place) *bench.Part {
	if h, ok := p.(heldByte); ok {
		return h.part
	}
	return nil
}
