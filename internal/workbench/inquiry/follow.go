package inquiry

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/format"
)

// This file asks where a byte went.

// FollowByte asks for the whole way of a byte. If the trace has dropped that, the answer comes as the run is replayed.
func (q *Inquiry) FollowByte(b follow.ByteRef) error {
	if b.At < q.Doc.Run.Sim.Trace.Horizon() {
		q.Player.Pause()
		q.Player.SeekInView(b.At)
		q.state = state{followed: &b, Trail: follow.Trail{Open: true}, tracedTo: b.At}
		return nil
	}
	trail, ok := q.Selection.Tracer().Follow(b)
	if !ok {
		return errors.New("there is no byte to follow there")
	}
	q.Player.Pause()
	q.state = state{followed: &b, Trail: trail, tracedTo: q.Doc.Run.Sim.Now()}
	return nil
}

// FollowPresent follows the byte that is on a link at the playhead: the chosen row's, the selected one or the first.
func (q *Inquiry) FollowPresent() error {
	link := q.Selection.Primary.Link
	if i := q.Waves.ChosenRow(); i >= 0 && q.Doc.Bench.Link(q.Waves.Rows[i].Owner) != nil {
		link = q.Waves.Rows[i].Owner
	}
	return q.FollowByte(follow.ByteRef{Link: cmp.Or(link, q.Transfers.Link()), At: q.Player.Shown()})
}

var stopTones = map[follow.StopKind]bus.Tone{
	follow.AtScript: bus.ToneHost, follow.InMemory: bus.ToneDMA, follow.ByDMA: bus.ToneDMA, follow.InFIFO: bus.ToneHost,
	follow.InRun: bus.ToneWarning, follow.InPart: bus.TonePeripheral, follow.Dropped: bus.ToneInterrupt,
}

// trailAnswer lists the followed byte's stops. A trail that was still open is extended if the run has gone on since.
func (q *Inquiry) trailAnswer() *Answer {
	if now := q.Doc.Run.Sim.Now(); q.Trail.Open && now > q.tracedTo {
		if trail, ok := q.Selection.Tracer().Follow(*q.followed); ok {
			q.Trail, q.tracedTo = trail, now
		}
	}
	if len(q.Trail.Stops) == 0 {
		return nil
	}
	a := &Answer{Title: fmt.Sprintf("Following %02X", q.Trail.Stops[0].Byte)}
	if q.Trail.Number > 0 {
		a.Title += ", byte " + spell.Count(q.Trail.Number)
	}
	if q.Trail.Open {
		a.Note = "It has gone no further."
	}
	for _, stop := range q.Trail.Stops {
		s := Step{
			At:     stop.At,
			When:   format.Time(stop.At),
			Text:   stop.Text,
			Note:   stop.Change,
			Tone:   string(stopTones[stop.Kind]),
			Future: stop.At > q.Player.Shown(),
			Part:   stop.Part,
			Line:   stop.Line,
			Link:   stop.Link,
		}
		if stop.Kind == follow.InMemory {
			s.Address = &stop.Address
		}
		if stop.Change != "" {
			s.Tone = string(bus.ToneInterrupt)
		}
		a.Steps = append(a.Steps, s)
	}
	return a
}
