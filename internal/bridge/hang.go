package bridge

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// This file notices that a client hangs. A client does not say what it waits for, or whether it has failed, so both
// are read from its requests: a loop whose answers never change is a wait, and leaving soon after it is a failure.

const (
	// maxLoopCalls is the longest loop that is recognised, without its delays.
	maxLoopCalls = 8
	// A loop counts as a wait after manyTurns, or after fewTurns that take shortestWait.
	manyTurns, fewTurns = 100, 8
	shortestWait        = engine.Millisecond
	// A wait is announced after the bench's patience. A tight loop would take minutes to get there, so it is announced
	// after announceTurns. A loop that sleeps on the wall clock would never get there, so it is after announceAfter.
	announceTurns = 10_000
	announceAfter = 2 * time.Second
	// minCleanUpTime is the time that a client always has between giving up and leaving. A longer wait allows as long.
	minCleanUpTime = 100 * engine.Microsecond
	// maxAnnounced bounds the different hangs that are announced.
	maxAnnounced = 100
)

// explainer gives the reason for a wait that is under way.
type explainer func() engine.Finding

// answeredCall is a call, and what it returned.
type answeredCall struct {
	text   string
	result any
}

// loop is a stretch of calls that repeat with the same results while the cables are silent.
type loop struct {
	since              engine.Time
	wallSince          time.Time
	turns              int
	reads              bool // The turns are reads. Otherwise they are sleeps.
	keepsSimulatedTime bool // The client steps or reads the clock, so the wall clock says nothing of how long it has waited.
	explain            explainer
	hang               *engine.Finding // Set once the loop has been announced.
}

// failedWait is a wait that ended without what it was for.
type failedWait struct {
	finding   engine.Finding
	cleanUpBy engine.Time // A client that is still there after this has carried on.
	carried   []string    // What the links had carried by then.
}

// hangDetector looks for waits among one proxy's calls. The proxy's device tells it what the client does.
type hangDetector struct {
	proxy     *scriptProxy
	recent    []answeredCall
	loop      loop
	failed    *failedWait
	reported  *engine.Finding // The last hang that has become a finding.
	announced map[string]bool // By root cause.
}

func (h *hangDetector) run() *run.Run { return h.proxy.bridge.Run }

func (h *hangDetector) now() engine.Time { return h.proxy.bridge.now() }

func (h *hangDetector) lastActivity() engine.Time { return lastActivity(h.run()) }

func (h *hangDetector) restart() { h.loop = loop{since: h.now(), wallSince: time.Now()} }

func (h *hangDetector) isWaiting() bool {
	slowLoop := h.loop.turns >= fewTurns && h.now()-h.loop.since >= shortestWait
	return h.loop.turns >= manyTurns || slowLoop
}

// watch makes a call that may be a turn of a loop. Only a call that reads something has an explainer.
func (h *hangDetector) watch(text string, explain explainer, call func() any) any {
	i := slices.IndexFunc(h.recent, func(c answeredCall) bool { return c.text == text })
	if i < 0 {
		h.endLoop()
	}
	result := call()
	repeats := i >= 0 && h.recent[i].result == result
	h.recent = slices.Insert(h.recent[:min(len(h.recent), maxLoopCalls-1)], 0, answeredCall{text, result})
	switch {
	case !repeats || h.lastActivity() > h.loop.since:
		h.restart()
	case explain != nil:
		h.loop.reads = true
		h.turn(explain)
	}
	return result
}

// slept is called after a request that only let time pass. The explainer is nil unless the client sleeps for an interrupt.
func (h *hangDetector) slept(explain explainer) {
	if h.lastActivity() > h.loop.since {
		h.restart()
		return
	}
	h.usedClock()
	if explain != nil && !h.loop.reads {
		h.turn(explain)
	}
}

// usedClock is called when the client has stepped or read the simulated clock.
func (h *hangDetector) usedClock() { h.loop.keepsSimulatedTime = true }

// turn counts one more turn of the loop, and announces the hang once the loop has gone on for long enough.
func (h *hangDetector) turn(explain explainer) {
	h.loop.turns++
	h.loop.explain = explain
	if h.loop.hang != nil || !h.isWaiting() {
		return
	}
	if h.run().HasActionsLeft() || h.isIdleFirmware() {
		return
	}
	outlastsPatience := h.now()-h.loop.since >= h.proxy.bridge.patience
	outlastsWallClock := !h.loop.keepsSimulatedTime && time.Since(h.loop.wallSince) >= announceAfter
	if outlastsPatience || outlastsWallClock || h.loop.turns >= announceTurns {
		h.loop.hang = new(h.reason(explain))
		h.announce(*h.loop.hang)
	}
}

// endLoop is called after the last turn of a loop that never got another answer.
func (h *hangDetector) endLoop() {
	if h.isWaiting() && !h.isIdleFirmware() {
		h.fail(h.reason(h.loop.explain), h.loop.since)
	}
	h.restart()
}

// timedOut is called after a call that began at from, and whose own timeout has run out.
func (h *hangDetector) timedOut(from engine.Time) {
	f, ok := h.run().ExplainTimeout(h.proxy.part.Name)
	if ok && !h.isIdleFirmware() {
		h.announce(f)
		h.fail(f, from)
	}
}

// stalled is called after a wait that has no timeout, and that nothing will end. It reports whether that is a hang.
func (h *hangDetector) stalled(explain explainer) bool {
	if h.isIdleFirmware() {
		return false
	}
	f := h.reason(explain)
	h.announce(f)
	h.fail(f, h.now())
	return true
}

// fail remembers a wait that began at from, in case the client now leaves.
func (h *hangDetector) fail(f engine.Finding, from engine.Time) {
	h.failed = &failedWait{f, h.now() + max(h.now()-from, minCleanUpTime), h.carried()}
}

// interrupted is called when an interrupt line rises, which ends a loop of sleeps.
func (h *hangDetector) interrupted() {
	if !h.loop.reads {
		h.restart()
	}
}

// recovered is called after a wait that has got what it was for.
func (h *hangDetector) recovered() {
	h.failed = nil
	h.restart()
}

// carried describes what each cable has carried so far, if that can show that a client has carried on.
func (h *hangDetector) carried() (all []string) {
	if !h.proxy.protocol.recoversBySending {
		return nil
	}
	for _, l := range h.proxy.bridge.bench.Links {
		if l.Family().Cable {
			all = append(all, h.run().Link(l.Name).Carried(h.now()))
		}
	}
	return all
}

// gaveUp reports whether there is a failed wait, and the client has not carried on since.
func (h *hangDetector) gaveUp(failed *failedWait) bool {
	return failed != nil && h.now() <= failed.cleanUpBy && slices.Equal(failed.carried, h.carried())
}

// leave reports the wait that a client has left in, or has just given up.
func (h *hangDetector) leave() {
	h.endLoop()
	failed := h.failed
	h.failed, h.recent = nil, nil
	if h.gaveUp(failed) {
		h.report(failed.finding)
	}
}

// checkHosts reports a script that a client's firmware has left waiting for good. Call it once the cables have settled.
func (h *hangDetector) checkHosts() {
	reported := slices.ContainsFunc(h.run().Sim.Journal.Findings, func(f engine.Finding) bool { return f.Rule == "stall" })
	host := h.stuckHost()
	if host != "" && !reported && !h.run().HasActionsLeft() {
		h.report(h.run().ExplainWait(host))
	}
}

// report makes a hang one of the run's findings.
func (h *hangDetector) report(f engine.Finding) {
	if h.proxy.bridge.options.Strict {
		f.Severity = engine.Error
	}
	h.run().Sim.Report(f)
	h.reported = &f
}

// latest is the hang that the client is in or has just given up, or else the last that became a finding. It may be nil.
func (h *hangDetector) latest() *engine.Finding {
	switch {
	case h.loop.hang != nil:
		return h.loop.hang
	case h.gaveUp(h.failed):
		return &h.failed.finding
	}
	return h.reported
}

// DescribeHang is a hang in words, with its advice.
func DescribeHang(f engine.Finding) string {
	return fmt.Sprintf("hang at %v: %s", f.At.Rounded(), strings.TrimSpace(f.Text+". "+f.Advice))
}

// reason explains a wait. It starts from any host that waits for the client's firmware, since the host shows the symptom.
func (h *hangDetector) reason(own explainer) engine.Finding {
	if host := h.stuckHost(); host != "" {
		return h.run().ExplainWait(host)
	}
	return own()
}

// stuckHost names a host whose script is in a wait with no timeout, or returns "".
func (h *hangDetector) stuckHost() string {
	for _, name := range h.proxy.hosts {
		if script := h.run().Script(name); script.Running() && script.EndlessSince() != engine.Never {
			return name
		}
	}
	return ""
}

// isIdleFirmware reports whether the client is background firmware whose hosts have all finished. Its waits are no hang.
func (h *hangDetector) isIdleFirmware() bool {
	isRunning := func(name string) bool { return h.run().Script(name).Running() }
	return h.proxy.isFirmware() && h.proxy.part.Settings.Bool(part.ParamBackground) && !slices.ContainsFunc(h.proxy.hosts, isRunning)
}

// announce passes a hang to OnHang, once for each root cause.
func (h *hangDetector) announce(f engine.Finding) {
	onHang := h.proxy.bridge.options.OnHang
	if onHang == nil || len(f.Causes) == 0 || len(h.announced) == maxAnnounced {
		return
	}
	if root := f.Causes[len(f.Causes)-1].Text; !h.announced[root] {
		h.announced[root] = true
		onHang(f)
	}
}

// beforeWait ends a loop of reads. A loop of short waits goes on.
func (h *hangDetector) beforeWait() {
	if h.loop.reads {
		h.endLoop()
	}
}
