package ieee1284

import (
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// Answers implements [explain.Answerer].
func (l reasoner) Answers(r *explain.Review, end explain.End) iter.Seq[explain.Answer] {
	return func(yield func(explain.Answer) bool) {
		if l.d == nil || l.Strands != nil {
			return
		}
		answerAt := [2]func(Edge) explain.Answer{forHost, forPeripheral}[l.Side(end)]
		var asked engine.Time
		for _, e := range r.Recent(l.d.Edges, explain.MaxScanEntries) {
			edge := Edge(e.Value)
			if asksForAnswer(edge.Event()) {
				asked = e.At
			}
			a := answerAt(edge)
			if a.Wires == 0 && !withdraws(edge.Event()) {
				continue
			}
			a.Asked, a.Valid, a.Value = e.At, e.At, l.Net.At(e.At).Ones&a.Wires
			if asked != 0 && l.Side(end) == 0 {
				a.Asked = asked
			}
			asked = 0
			if !yield(a) {
				return
			}
		}
	}
}

// asksForAnswer reports whether an event is the host's request for something that the peripheral then marks as valid.
func asksForAnswer(e Event) bool { return slices.Contains([]Event{4, 7, 12, 64, 67}, e) }

// withdraws reports whether an event takes back a byte that is on offer.
func withdraws(e Event) bool { return slices.Contains([]Event{47, 72, eventReset, eventAbort}, e) }

// forHost returns the answer that an edge marks as valid for the host, if any.
func forHost(e Edge) explain.Answer {
	const beforeEvent10 = "Read it while nAck is low, before raising nAutoFd (event 10)."
	switch event := e.Event(); {
	case event == 6:
		return explain.Answer{Wires: Select, What: "the answer to the negotiation (XFlag)", Optional: true, Advice: "Read Select just after nAck has risen (event 6)."}
	case event == 9 && e.flag():
		return explain.Answer{Wires: nibbleLines, What: "the nibble", Advice: beforeEvent10}
	case event == 9:
		return explain.Answer{Wires: Data, What: "the byte", Advice: beforeEvent10}
	case event == 43:
		return explain.Answer{Wires: Data, What: "the byte", Advice: "Read it between the fall of nAck (event 43) and its rise (event 45), before lowering nAutoFd again."}
	case event == 58 && e.flag():
		return explain.Answer{Wires: Data, What: "the byte", Advice: "Read it once Busy (nWait) is high, before raising the strobe."}
	}
	return explain.Answer{}
}

// forPeripheral returns the answer that an edge marks as valid for the peripheral, if any.
func forPeripheral(e Edge) explain.Answer {
	switch e.Event() {
	case 3:
		return explain.Answer{Wires: Data, What: "the request", Optional: true, Advice: "Read it while nStrobe is low (event 3)."}
	case eventCompatStrobe, 35:
		return explain.Answer{Wires: Data, What: "the byte", Advice: "Read it while nStrobe is low."}
	case 56, 62:
		return explain.Answer{Wires: Data, What: "the byte", Advice: "Read it while the strobe is low, before raising Busy (nWait)."}
	}
	return explain.Answer{}
}

// Show implements [explain.Answerer].
func (l reasoner) Show(a explain.Answer, levels uint64) string {
	switch a.Wires {
	case Select:
		return explain.LevelText(levels&Select != 0)
	case nibbleLines:
		return fmt.Sprintf("0x%X", nibbleOf(levels))
	}
	return explain.ByteText(l.ByteOf(levels))
}
