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

// callLog holds one proxy's calls, kept in two forms: which of them fits is known only at the end.
type callLog struct {
	scriptWriter scriptWriter
	packedWriter packedWriter
}

// recorder shares the room that is left in a bench among the call logs.
type recorder struct {
	room int
	cut  engine.Time // When the bench became full, or Never.
}

func newRecorder(b *bench.Bench, proxies []*scriptProxy) *recorder {
	for _, s := range proxies {
		s.callLog = &callLog{packedWriter: newPackedWriter()}
	}
	return &recorder{room: bench.MaxBytes - len(b.Source()) - reserve, cut: engine.Never}
}

func (r *recorder) add(log *callLog, call string, now engine.Time) {
	if r.cut == engine.Never && log.packedWriter.maxCost(call) > r.room {
		r.cut = now
	}
	if r.cut != engine.Never {
		log.scriptWriter.skip()
		return
	}
	r.room -= log.packedWriter.add(call)
	log.scriptWriter.add(call)
}

// Recording returns a bench whose scripts do what the clients did, and which gives the same hash. If that would be over
// the limit of a bench, it stops at cut, which is otherwise [engine.Never]. Of a session that is under way, it ends at the present.
func (br *Bridge) Recording() (source string, cut engine.Time, err error) {
	until := max(br.now(), engine.Nanosecond)
	if br.Run.Status != run.Until && br.Run.Status != run.Running { // With time to spare, for a bench that is then changed.
		until = min(until-until%engine.Second+MaxSettling, engine.Longest)
	}
	ops := []bench.Op{{Kind: bench.OpSet, Key: "until", Text: min(until, br.recorder.cut).String()}}
	room := br.recorder.room
	for _, s := range br.proxies {
		log := s.callLog
		script, cost, ok := log.scriptWriter.script(min(room+log.packedWriter.cost, maxReadableBytes))
		if ok {
			room += log.packedWriter.cost - cost
		} else {
			script = log.packedWriter.script()
		}
		heading := fmt.Sprintf("# What a %s client did, recorded by strobe bridge.\n", s.protocol.name)
		ops = append(ops, bench.Splice(s.part.Name, "", heading+s.registers.definitions.String()+script))
	}
	b, _, err := br.bench.Apply(ops...)
	if err != nil {
		return "", 0, fmt.Errorf("the recording is not a valid bench: %w", err)
	}
	return br.withHangsNoted(b).Standalone(), br.recorder.cut, nil
}

// withHangsNoted adds a note at the recording's end for each client that hangs, which the page shows there. The script
// alone would not tell, since it only makes the same calls and ends.
func (br *Bridge) withHangsNoted(b *bench.Bench) *bench.Bench {
	for _, s := range br.proxies {
		hang := s.hangs.latest()
		if hang == nil {
			continue
		}
		note := bench.Note{At: min(br.now(), br.recorder.cut), Part: s.part.Name, Text: "A " + DescribeHang(*hang)}
		noted, _, err := b.Apply(bench.Op{Kind: bench.OpNote, Note: &note})
		if err == nil { // A bench may have no room for a note, and is still worth having.
			b = noted
		}
	}
	return b
}
