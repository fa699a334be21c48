package firmware

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
)

// delayLoop is a script whose polling loop only delays, as an [engine.Loop].
type delayLoop struct {
	*Script
	net          *engine.Net
	laps         int
	last, period engine.Time
}

func (l *delayLoop) Footprint() (engine.Footprint, bool) {
	return engine.Footprint{Net: l.net, Timers: l.Timers(), Deadline: engine.Never}, l.InPollingLoop()
}

func (l *delayLoop) Period() engine.Time { return l.period }

func (l *delayLoop) Observe(on bool) {
	l.laps, l.period = 0, 0
	l.ObserveLaps(nil)
	if on {
		l.ObserveLaps(func(bool) {
			l.laps++
			if l.laps == 3 {
				l.period = l.scope.Now() - l.last
			}
			l.last = l.scope.Now()
		})
	}
}

func startScript(t *testing.T, source string) (*engine.Sim, *Script) {
	t.Helper()
	program, err := Compile(source, Dialect{})
	if err != nil {
		t.Fatal(err)
	}
	sim := engine.New(1 << 24)
	s := NewScript(sim.Scope("s"), program)
	s.Start()
	t.Cleanup(s.Stop)
	return sim, s
}

func stepCounts(s *Script) [6]uint64 {
	return [...]uint64{s.thread.Steps, s.sliceEnd, s.resumedAt, s.stepsSince, s.stepsAhead, uint64(s.stepsAt)}
}

func TestSkippedLapsCountTheSameStepsAndSlices(t *testing.T) {
	const until = 30 * engine.Millisecond
	for _, source := range []string{
		"while True: delay(US)",
		"def f(): return bool(1)\nwhile True:\n  delay(700)\n  f(); f()\n  delay(500)\n  f()\n  delay(900)",
	} {
		slowSim, slow := startScript(t, source)
		for !slowSim.Run(until, 100) {
		}
		sim, fast := startScript(t, source)
		loops, skips := []engine.Loop{&delayLoop{Script: fast, net: sim.Net("l", "n", engine.WireNames{"w"}, 0)}}, 0
		for !sim.Run(until, 100) {
			if sim.SkipLoops(loops, min(until, sim.Now()+7*engine.Millisecond)) {
				skips++
			}
		}
		if skips < 4 || stepCounts(fast) != stepCounts(slow) {
			t.Errorf("after %d skips the counts are %v, and with none %v, of\n%s", skips, stepCounts(fast), stepCounts(slow), source)
		}
	}
}

func TestALoopsMarksAddNoStep(t *testing.T) {
	const source = `
def f(n):
    if n:
        while n: n = n - 1
    while n < 3:
        n = n + 1
        if n == 1: continue
        if n == 2: break
    while n: n = n - 1
for i in range(5):
    while i: i = i - 1
    f(3); f(0)
`
	var steps []uint64
	for _, source := range []string{source, strings.NewReplacer("= n -", "-=", "= n +", "+=", "= i -", "-=").Replace(source)} {
		sim, s := startScript(t, source)
		sim.Run(engine.Second, 100)
		steps = append(steps, s.thread.Steps, uint64(len(s.program.loops)))
	}
	if steps[0] != steps[2] || steps[1] != 4 || steps[3] != 0 {
		t.Errorf("%d steps with %d loops marked, and %d with %d", steps[0], steps[1], steps[2], steps[3])
	}
}
