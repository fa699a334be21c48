package ieee1284

import (
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Traffic implements [bus.Metered].
func (c *Cable) Traffic() bus.Traffic { return c.Decoder.traffic }

func (v *view) totals(at engine.Time) bus.Totals {
	wire, payload := v.decoder.Totals(at)
	return bus.Totals{Payload: payload, Wire: wire}
}

func (v *view) timeByPhase() bus.Division {
	var classes []bus.Class
	for p := Compatibility; p <= Daisy; p++ {
		tone := bus.TonePlain
		switch p {
		case Compatibility, ECPForward, EPP:
			tone = bus.ToneHost
		case NibbleMode, ByteMode, ECPReverse:
			tone = bus.TonePeripheral
		}
		classes = append(classes, bus.Class{Label: p.String(), Tone: tone})
	}
	return bus.Division{Column: v.decoder.Phases, Classes: classes, Classify: func(last, _ engine.Entry) int { return int(last.Value) }}
}

func (v *view) timeByMover() bus.Division {
	return bus.Division{Column: v.decoder.Edges, Classes: bus.Movers("Host", "Peripheral"), Classify: whoseMove}
}

// madeByHost and needsNoAnswer are indexed by event. They are tables because every edge looks them up.
var madeByHost, needsNoAnswer = func() (byHost, unanswered [128]bool) {
	for e := range Event(len(byHost)) {
		byHost[e] = e.ByHost()
	}
	for _, e := range []Event{
		6, 11, 17, 28, 29, 31, 32, 33, 41, 46, 49, 55, 57, 60, 61, 66, 69, 70, 71, 75,
		eventCompatReady, eventResetEnd, eventAbort, eventAbandon, eventWithdraw, eventAttention, eventLapse, eventHostPower, eventPeripheralPower, eventChainEnd,
	} {
		unanswered[e] = true
	}
	return byHost, unanswered
}()

// whoseMove charges a pause to the side that ends it, or that should.
func whoseMove(last, next engine.Entry) int {
	const startRecovery = 72
	before, after := Edge(last.Value).Event(), Edge(next.Value).Event()
	neverEnds := next.At == engine.Never
	// Some printers end their handshake with nAck, and some with Busy.
	mayEndHandshake := before == eventCompatAckEnd || before == eventCompatStatus
	endedHandshake := mayEndHandshake && (neverEnds || madeByHost[after])
	resting := last.At == 0 || needsNoAnswer[before] || endedHandshake
	peripheralsTurn := !madeByHost[after]
	if neverEnds {
		peripheralsTurn = madeByHost[before] || before >= eventCompatData
	}
	hostGivesUp := slices.Contains([]Event{startRecovery, eventTimeout, eventAbandon, eventWithdraw}, after)
	switch {
	case resting && next.At-last.At > bus.IdleAfter:
		return bus.NobodyMoves
	case peripheralsTurn, hostGivesUp:
		return bus.FollowerMoves
	}
	return bus.LeaderMoves
}
