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
	// A loop is a wait after manyTurns, or after fewTurns that take shortestWait.
	manyTurns, fewTurns = 100, 8
	shortestWait        = engine.Millisecond
	// A wait is announced after the bench's patience. A tight loop would take minutes to get there, so it is announced
	// after announceTurns. A loop that sleeps on the wall clock would never get there, so it is after announceAfter.
	announceTurns = 10_000
	announceAfter = 2 * time.Second
	// shortestTidying is the time that a client always has between giving up and leaving. A longer wait allows as long.
	shortestTidying = 100 * engine.Microsecond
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
	since      engine.Time
	wallSince  time.Time
	turns      int
	reads      bool // The turns are reads. Otherwise they are sleeps.
	stepsClock bool // The client sleeps in simulated time, so the wall clock says nothing of how long it has waited.
	explain    explainer
	hang       *engine.Finding // Set once the loop has been announced.
}

// failedWait is a wait that ended without what it was for.
type failedWait struct {
	finding engine.Finding
	tidyBy  engine.Time // A client that is still there after this has carried on.
	carried []string    // What the links had carried by then.
}

// hangWatch follows one proxy's calls.
type hangWatch struct {
	proxy     *scriptProxy
	recent    []answeredCall
	loop      loop
	failed    *failedWait
	reported  *engine.Finding // The last that has become a finding.
	announced map[string]bool // By root cause.
}

func (h *hangWatch) run() *run.Run { return h.proxy.bridge.Run }

func (h *hangWatch) now() engine.Time { return h.proxy.bridge.now() }

func (h *hangWatch) lastActivity() engine.Time { return lastActivity(h.run()) }

func (h *hangWatch) restart() { h.loop = loop{since: h.now(), wallSince: time.Now()} }

func (h *hangWatch) isWaiting() bool {
	return h.loop.turns >= manyTurns || h.loop.turns >= fewTurns && h.now()-h.loop.since >= shortestWait
}

// watch makes a call that may be a turn of a loop. Only a call that reads something has an explainer.
func (h *hangWatch) watch(text string, explain explainer, call func() any) any {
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

// slept follows a request that only let time pass. The explainer is nil unless the client sleeps for an interrupt.
func (h *hangWatch) slept(explain explainer) {
	if h.lastActivity() > h.loop.since {
		h.restart()
		return
	}
	h.loop.stepsClock = true
	if explain != nil && !h.loop.reads {
		h.turn(explain)
	}
}

func (h *hangWatch) turn(explain explainer) {
	h.loop.turns++
	h.loop.explain = explain
	if h.loop.hang != nil || !h.isWaiting() {
		return
	}
	if h.run().HasActionsLeft() || h.isIdleFirmware() {
		return
	}
	outlastsPatience := h.now()-h.loop.since >= h.proxy.bridge.patience
	outlastsWallClock := !h.loop.stepsClock && time.Since(h.loop.wallSince) >= announceAfter
	if outlastsPatience || outlastsWallClock || h.loop.turns >= announceTurns {
		h.loop.hang = new(h.reason(explain))
		h.announce(*h.loop.hang)
	}
}

// endLoop follows the last turn of a loop that never got another answer.
func (h *hangWatch) endLoop() {
	if h.isWaiting() && !h.isIdleFirmware() {
		h.fail(h.reason(h.loop.explain), h.loop.since)
	}
	h.restart()
}

// timedOut follows a call that began at from, and whose own timeout has run out.
func (h *hangWatch) timedOut(from engine.Time) {
	f, ok := h.run().ExplainTimeout(h.proxy.part.Name)
	if ok && !h.isIdleFirmware() {
		h.announce(f)
		h.fail(f, from)
	}
}

// stalled follows a wait that has no timeout, and that nothing will end. It reports whether that is a hang.
func (h *hangWatch) stalled(explain explainer) bool {
	if h.isIdleFirmware() {
		return false
	}
	f := h.reason(explain)
	h.announce(f)
	h.fail(f, h.now())
	return true
}

func (h *hangWatch) fail(f engine.Finding, from engine.Time) {
	h.failed = &failedWait{f, h.now() + max(h.now()-from, shortestTidying), h.carried()}
}

// interrupted follows the rise of an interrupt line, which ends a loop of sleeps.
func (h *hangWatch) interrupted() {
	if !h.loop.reads {
		h.restart()
	}
}

// recovered follows a wait that has got what it was for.
func (h *hangWatch) recovered() {
	h.failed = nil
	h.restart()
}

func (h *hangWatch) carried() (all []string) {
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
func (h *hangWatch) gaveUp(failed *failedWait) bool {
	return failed != nil && h.now() <= failed.tidyBy && slices.Equal(failed.carried, h.carried())
}

// leave reports the wait that a client has left in, or has just given up.
func (h *hangWatch) leave() {
	h.endLoop()
	failed := h.failed
	h.failed, h.recent = nil, nil
	if h.gaveUp(failed) {
		h.report(failed.finding)
	}
}

// checkHosts reports a script that a client's firmware has left waiting for good. Call it once the cables have settled.
func (h *hangWatch) checkHosts() {
	reported := slices.ContainsFunc(h.run().Sim.Journal.Findings, func(f engine.Finding) bool { return f.Rule == "stall" })
	if host := h.stuckHost(); host != "" && !reported && !h.run().HasActionsLeft() {
		h.report(h.run().ExplainWait(host))
	}
}

func (h *hangWatch) report(f engine.Finding) {
	if h.proxy.bridge.options.Strict {
		f.Severity = engine.Error
	}
	h.run().Sim.Report(f)
	h.reported = &f
}

// latest is the hang that the client is in or has just given up, or else the last that became a finding. It may be nil.
func (h *hangWatch) latest() *engine.Finding {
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
func (h *hangWatch) reason(own explainer) engine.Finding {
	if host := h.stuckHost(); host != "" {
		return h.run().ExplainWait(host)
	}
	return own()
}

func (h *hangWatch) stuckHost() string {
	for _, name := range h.proxy.hosts {
		if script := h.run().Script(name); script.Running() && script.EndlessSince() != engine.Never {
			return name
		}
	}
	return ""
}

// isIdleFirmware reports whether the client is background firmware whose hosts have all finished. Its waits are no hang.
func (h *hangWatch) isIdleFirmware() bool {
	isRunning := func(name string) bool { return h.run().Script(name).Running() }
	return h.proxy.isFirmware() && h.proxy.part.Settings.Bool(part.ParamBackground) && !slices.ContainsFunc(h.proxy.hosts, isRunning)
}

func (h *hangWatch) announce(f engine.Finding) {
	onHang := h.proxy.bridge.options.OnHang
	if onHang == nil || len(f.Causes) == 0 || len(h.announced) == maxAnnounced {
		return
	}
	if root := f.Causes[len(f.Causes)-1].Text; !h.announced[root] {
		h.announced[root] = true
		onHang(f)
	}
}

// endLoopOfReads comes before a wait. Short waits can make a loop of their own, which goes on.
func (h *hangWatch) endLoopOfReads() {
	if h.loop.reads {
		h.endLoop()
	}
}
