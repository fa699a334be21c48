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
	"github.com/strobe/strobe/parts/mcu"
	"github.com/strobe/strobe/run"
)

// maxWakeTries bounds the nanoseconds that a parked proxy spends looking for an instant with no other event.
const maxWakeTries = 1000

// protocol is a way for a client to drive one type of part.
type protocol struct {
	name      string
	partTypes []string
	newDevice func(*scriptProxy) device
	// readLine returns the next request without its line end, or errLongLine once it has skipped one.
	readLine func(*bufio.Reader) ([]byte, error)
	// refusal is the format of a line that reports an error.
	refusal string
	// ending, if set, is the format of the line that gives the status of a run that has ended.
	ending string
	// recoversBySending is true if data that crosses a cable after a failed wait shows that the client has carried on.
	recoversBySending bool
	// dropsOldClient is true if a new client disconnects the old one. Otherwise the new client waits.
	dropsOldClient bool
}

// device is what a client talks to. Its methods run in the stand-in, and so may let time pass.
type device interface {
	// powerOn runs within the warm-up.
	powerOn()
	// answer serves a request.
	answer(line []byte) (reply []byte, hangUp bool)
	// leave is called after a client's last request.
	leave()
}

// scriptProxy runs a device in place of one part's script.
type scriptProxy struct {
	bridge   *Bridge
	part     *bench.Part
	protocol *protocol
	listener net.Listener
	device   device
	script   *firmware.StandIn
	callLog  *callLog // Nil if nothing is recorded.
	parked   bool

	registers *registerNames
	hangs     hangDetector
	hosts     []string // If the client is firmware, the scripts that the bench would have waited for.
}

// isFirmware reports whether the client stands in for a peripheral's processor.
func (s *scriptProxy) isFirmware() bool { return s.part.Type.Name == mcu.Type.Name }

// needsWarmUp is false for a client that must be there before the bench's own scripts address it.
func (s *scriptProxy) needsWarmUp() bool { return !s.isFirmware() && s.bridge.options.Pins == nil }

func (s *scriptProxy) explainWait() engine.Finding { return s.bridge.Run.ExplainWait(s.part.Name) }

// standIn runs in place of the script, and serves requests until the bridge stops.
func (s *scriptProxy) standIn(script *firmware.StandIn) {
	br := s.bridge
	s.script = script
	s.device.powerOn()
	if br.active == s && s.needsWarmUp() {
		s.delayTo(warmUp)
	}
	for !br.stopping {
		if br.active != s {
			s.park()
			continue
		}
		r := br.nextRequest()
		switch {
		case r == nil:
			s.stopBridge()
		case r.proxy != s:
			br.handedOver = r
			br.active = r.proxy
			r.proxy.wake()
		default:
			r.work()
			r.done <- struct{}{}
		}
	}
}

// stopBridge reports the hangs that clients are in, lets the cables settle, and ends every proxy.
func (s *scriptProxy) stopBridge() {
	br := s.bridge
	for _, each := range br.proxies {
		each.hangs.leave()
	}
	s.settle()
	br.stopping = true
	br.Run.EndBy(br.now() + MaxSettling)
	for _, each := range br.proxies {
		each.wake()
	}
}

// park lets time pass until [scriptProxy.wake]. Timers of one instant fire in the order they were set, and a replay sets this
// proxy's timer much earlier. To keep the order the same, the proxy wakes at an instant that has no other event.
func (s *scriptProxy) park() {
	sim := s.bridge.Run.Sim
	events, tries := uint64(0), 0
	s.parked = true
	ns := s.script.Park(func() bool {
		alone := sim.Events() == events+1 && sim.Next() > sim.Now()
		events, tries = sim.Events(), tries+1
		return alone || tries == maxWakeTries
	})
	s.record(fmt.Sprintf("delay(%d)", ns))
}

func (s *scriptProxy) wake() {
	if s.parked {
		s.parked = false
		s.bridge.Run.Script(s.part.Name).Wake()
	}
}

// settle waits until the cables have come to rest after a client's last request.
func (s *scriptProxy) settle() {
	br := s.bridge
	if br.settled {
		return
	}
	limit := br.now() + MaxSettling
	s.delayTo(br.now() + run.Quiet)
	for br.now() < min(br.Run.QuietAt(), limit) {
		s.delayTo(br.now() + run.Quiet)
	}
	br.settled = true
}

// delayTo lets whole nanoseconds pass until it is t or later.
func (s *scriptProxy) delayTo(t engine.Time) {
	if ns := (t - s.bridge.now() + engine.Nanosecond - 1).Nanoseconds(); ns > 0 {
		s.call("delay(%d)", ns)
	}
}

// call evaluates a call of a script's function, and records it.
func (s *scriptProxy) call(format string, args ...any) any {
	text := fmt.Sprintf(format, args...)
	return s.callRecordedAs(text, text)
}

// callAt calls a function whose first argument is an address. The recording has the register's name there.
func (s *scriptProxy) callAt(at busAddress, function, otherArguments string) any {
	text := fmt.Sprintf("%s(0x%X%s)", function, at.address, otherArguments)
	if s.callLog == nil || s.bridge.recorder.cut != engine.Never {
		return s.callRecordedAs(text, text)
	}
	name, cost := s.registers.of(at)
	s.bridge.recorder.room -= cost
	return s.callRecordedAs(text, function+"("+name+otherArguments+")")
}

func (s *scriptProxy) callRecordedAs(text, recorded string) any {
	s.record(recorded)
	result := s.evaluate(text)
	if s.callLog != nil {
		s.callLog.scriptWriter.noteResult(result)
	}
	return result
}

// evaluate makes a call without recording it, which suits one that has no effect on the run.
func (s *scriptProxy) evaluate(text string) any {
	result, err := s.script.Call(text)
	if err != nil {
		panic(fmt.Sprintf("bridge: a device did not check its arguments: %v", err))
	}
	return result
}

func (s *scriptProxy) record(call string) {
	if s.callLog != nil {
		s.bridge.recorder.add(s.callLog, call, s.bridge.now())
	}
}

// literal writes data as a Starlark string, or as bytes if the data is not ASCII. The literal itself is always ASCII,
// so that YAML can keep the script in a block.
func literal(data []byte) string {
	text := strconv.QuoteToASCII(string(data))
	if slices.ContainsFunc(data, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return "b" + text
	}
	return text
}
