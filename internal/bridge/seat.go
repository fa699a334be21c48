package bridge

import (
	"bufio"
	"fmt"
	"net"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/run"
)

// maxWaking bounds the nanoseconds that a parked seat spends looking for an instant of its own.
const maxWaking = 1000

// protocol is a way for a client to drive one type of part.
type protocol struct {
	name, partType string
	newDevice      func(*seat) device
	// readLine returns the next request without its line end, or errLongLine once it has skipped one.
	readLine func(*bufio.Reader) ([]byte, error)
	// refusal is the format of a line that reports an error.
	refusal string
	// displaces is true if a new client puts an end to the old one. Otherwise it waits.
	displaces bool
}

// device is what a client talks to. Its methods run in the stand-in, and so may let time pass.
type device interface {
	// powerOn runs within the warm-up.
	powerOn()
	// answer serves a request.
	answer(line []byte) (reply []byte, hangUp bool)
	// leave follows a client's last request.
	leave()
}

// seat is the place of one script, taken by a device.
type seat struct {
	bridge   *Bridge
	part     *bench.Part
	protocol *protocol
	listener net.Listener
	device   device
	script   *firmware.StandIn
	tape     *tape // Nil if nothing is recorded.
	parked   bool
}

// standIn is the script's replacement.
func (s *seat) standIn(script *firmware.StandIn) {
	br := s.bridge
	s.script = script
	s.device.powerOn()
	if br.turn == s {
		s.delayTo(warmUp)
	}
	for !br.stopping {
		if br.turn != s {
			s.park()
			continue
		}
		switch r := br.next(); {
		case r == nil:
			s.settle()
			br.stopping = true
			br.Run.EndBy(br.now() + maxSettling)
			for _, other := range br.seats {
				other.wake()
			}
		case r.seat != s:
			br.held, br.turn = r, r.seat
			r.seat.wake()
		default:
			r.work()
			r.done <- struct{}{}
		}
	}
}

// park lets the other seat move time. Timers of one instant fire in the order they were set, and a replay sets this
// one much earlier, so it wakes at an instant that it shares with no other.
func (s *seat) park() {
	sim := s.bridge.Run.Sim
	events, tries := uint64(0), 0
	s.parked = true
	ns := s.script.Park(func() bool {
		alone := sim.Events() == events+1 && sim.Next() > sim.Now()
		events, tries = sim.Events(), tries+1
		return alone || tries == maxWaking
	})
	s.record(fmt.Sprintf("delay(%d)", ns))
}

func (s *seat) wake() {
	if s.parked {
		s.parked = false
		s.bridge.Run.Script(s.part.Name).Wake()
	}
}

// settle lets what a client began run its course.
func (s *seat) settle() {
	br := s.bridge
	if br.settled {
		return
	}
	limit := br.now() + maxSettling
	for s.delayTo(br.now() + run.Quiet); br.now() < min(br.Run.QuietAt(), limit); {
		s.delayTo(br.now() + run.Quiet)
	}
	br.settled = true
}

// delayTo lets whole nanoseconds pass until it is t or later.
func (s *seat) delayTo(t engine.Time) {
	if ns := (t - s.bridge.now() + engine.Nanosecond - 1).Nanoseconds(); ns > 0 {
		s.call("delay(%d)", ns)
	}
}

// call makes a call of a script's, and records it.
func (s *seat) call(format string, args ...any) any {
	text := fmt.Sprintf(format, args...)
	s.record(text)
	result := s.evaluate(text)
	if s.tape != nil {
		s.tape.plain.remark(result)
	}
	return result
}

// evaluate alone is for a call that leaves no mark on the run.
func (s *seat) evaluate(text string) any {
	result, err := s.script.Call(text)
	if err != nil {
		panic(fmt.Sprintf("bridge: a device did not check its arguments: %v", err))
	}
	return result
}

func (s *seat) record(call string) {
	if s.tape != nil {
		s.bridge.recorder.add(s.tape, call, s.bridge.now())
	}
}

// literal writes data for a script, as bytes unless it is ASCII. The text is, so that YAML can keep it in a block.
func literal(data []byte) string {
	text := strconv.QuoteToASCII(string(data))
	if slices.ContainsFunc(data, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return "b" + text
	}
	return text
}
