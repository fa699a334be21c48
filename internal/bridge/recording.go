package bridge

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/run"
)

const (
	// lineCost is the bytes that a bench file adds to each line of a script: its indentation and its end.
	lineCost = 7
	// reserve is room for the fixed parts of the scripts.
	reserve = 4096
)

// tape is one seat's calls, kept in two forms: which of them fits is known only at the end.
type tape struct {
	plain  plain
	packed packed
}

// recorder shares the room that is left in a bench among the tapes.
type recorder struct {
	room int
	cut  engine.Time // When the room ran out, or Never.
}

func newRecorder(b *bench.Bench, seats []*seat) *recorder {
	for _, s := range seats {
		s.tape = &tape{packed: newPacked()}
	}
	return &recorder{room: bench.MaxBytes - len(b.Source()) - reserve, cut: engine.Never}
}

func (r *recorder) add(t *tape, call string, now engine.Time) {
	if r.cut == engine.Never && t.packed.mostCost(call) > r.room {
		r.cut = now
	}
	if r.cut != engine.Never {
		t.plain.pause()
		return
	}
	r.room -= t.packed.add(call)
	t.plain.add(call)
}

// Recording is a bench whose scripts do what the clients did, and which gives the same hash. If that would be over
// the limit of a bench, it stops at cut, which is otherwise [engine.Never]. Call it after [Bridge.Serve].
func (br *Bridge) Recording() (source string, cut engine.Time, err error) {
	until := br.now()
	if br.Run.Status != run.Until { // With time to spare, for a bench that is then changed.
		until = min(until-until%engine.Second+maxSettling, engine.Longest)
	}
	ops := []bench.Op{{Kind: bench.OpSet, Key: "until", Text: min(until, br.recorder.cut).String()}}
	room := br.recorder.room
	for _, s := range br.seats {
		t := s.tape
		script, cost, ok := t.plain.script(min(room+t.packed.cost, maxPlainBytes))
		if ok {
			room += t.packed.cost - cost
		} else {
			script = t.packed.script()
		}
		ops = append(ops, bench.Splice(s.part.Name, "", fmt.Sprintf("# What a %s client did, recorded by strobe bridge.\n%s", s.protocol.name, script)))
	}
	b, _, err := br.bench.Apply(ops...)
	if err != nil {
		return "", 0, fmt.Errorf("the recording is not a valid bench: %w", err)
	}
	return b.Source(), br.recorder.cut, nil
}
