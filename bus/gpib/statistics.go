package gpib

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Traffic implements [bus.Metered].
func (b *Bus) Traffic() bus.Traffic { return b.Decoder.traffic }

func (v *view) totals(at engine.Time) bus.Totals {
	bytes, commands := v.decoder.Totals(at)
	data := int(bytes - commands)
	return bus.Totals{Payload: data, Wire: data, Commands: int(commands)}
}

// What the bus can be doing.
const (
	timeOnData = iota
	timeOnCommands
	timeOnParallelPoll
	timeOnClear
	timeIdle
)

var activities = []bus.Class{
	timeOnData:         {Label: "Data", Tone: bus.ToneHost},
	timeOnCommands:     {Label: "Commands", Tone: bus.ToneWarning},
	timeOnParallelPoll: {Label: "Parallel poll", Tone: bus.TonePeripheral},
	timeOnClear:        {Label: "Interface clear", Tone: bus.ToneInterrupt},
	timeIdle:           {Label: "Idle", Tone: bus.TonePlain},
}

func (v *view) timeByActivity() bus.Division {
	return bus.Division{Column: v.decoder.Edges, Classes: activities, Classify: activityBetween}
}

func (v *view) timeByMover() bus.Division {
	return bus.Division{Column: v.decoder.Edges, Classes: bus.Movers("Talker", "Listeners"), Classify: whoseMove}
}

func activityBetween(last, next engine.Entry) int {
	asserted := last.Value
	switch {
	case asserted&IFC != 0:
		return timeOnClear
	case whoseMove(last, next) == bus.NobodyMoves:
		return timeIdle
	case asserted&ATN == 0:
		return timeOnData
	case asserted&EOI == 0:
		return timeOnCommands
	}
	return timeOnParallelPoll
}

// whoseMove charges a pause to the side that ends it, or that should.
func whoseMove(last, next engine.Entry) int {
	asserted, edge := last.Value&All, Edge(next.Value)
	notAccepted := asserted&DAV != 0 && asserted&NDAC != 0
	notReady := asserted&DAV == 0 && asserted&NRFD != 0 && asserted&DIO != 0
	becomesReady := edge.Wire() == NRFD && !edge.Asserted()
	longPause := next.At-last.At > bus.IdleAfter
	switch {
	case longPause && (notAccepted || notReady), becomesReady:
		return bus.FollowerMoves
	case longPause && asserted&(DAV|IFC) == 0:
		return bus.NobodyMoves
	case next.At == engine.Never || edge.byTalker():
		return bus.LeaderMoves
	}
	return bus.FollowerMoves
}
