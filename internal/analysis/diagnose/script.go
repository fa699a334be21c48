package diagnose

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// The calls of a script that a walk knows, as its states name them.
const (
	delayCall     = "delay()"
	workCall      = "work()"
	dmaLeftCall   = "dma_left()"
	pollCall      = "wait_for()"
	interruptCall = "wait_irq()"
	handlerCall   = "wait_handler()"
)

// wording makes the first sentence of an explanation, given what a script waits for.
type wording func(what string) string

func waitsFor(p *part.View) wording {
	return func(what string) string { return p.Name + " waits for " + what }
}

func hasEnded(s engine.State) bool { return s.Name == "done" || s.Name == "failed" }

func waitOf(p *part.View) engine.Wait { return p.State(firmware.StateColumn).Wait }

// currentLine returns a cause at the line on which a script is.
func currentLine(p *part.View) engine.Cause {
	return engine.Cause{At: max(since(p, firmware.StateColumn), since(p, firmware.LineColumn)), Part: p.Name, Line: int(p.Value(firmware.LineColumn))}
}

// timeout is a wait that ran out.
type timeout struct {
	start, end engine.Time
	state      engine.State
	wait       engine.Wait
}

func (t timeout) length() engine.Time { return t.end - t.start }

// timeoutsOf returns at most n of a script's timeouts, newest first. It looks through so many states up to a time.
func timeoutsOf(p *part.View, at engine.Time, states, n int) (all []timeout) {
	c := p.Column(firmware.StateColumn)
	for i, e := range explain.Latest(c, at, states) {
		if len(all) == n {
			break
		}
		if c.States[e.Value].Name != firmware.TimedOut || i == c.First() {
			continue
		}
		if before := c.Entry(i - 1); before.At < e.At {
			all = append(all, timeout{before.At, e.At, c.States[before.Value], c.States[before.Value].Wait})
		}
	}
	return all
}

func lastTimeout(p *part.View) (timeout, bool) {
	if all := timeoutsOf(p, p.At, explain.MaxRecentEntries, 1); all != nil {
		return all[0], true
	}
	return timeout{}, false
}

// stuckAt returns the last moment of a wait before the part began to give up: the end of its machines' longest rest.
func (t timeout) stuckAt(p *part.View) engine.Time {
	moves := []engine.Time{t.start, t.end}
	for _, c := range p.Trace.Columns(p.Name) {
		for _, e := range explain.Latest(c, t.end, explain.MaxRecentEntries) {
			if c.States != nil && e.At > t.start {
				moves = append(moves, e.At)
			}
		}
	}
	slices.Sort(moves)
	longest := 1
	for i := 2; i < len(moves); i++ {
		if moves[i]-moves[i-1] > moves[longest]-moves[longest-1] {
			longest = i
		}
	}
	return moves[longest] - 1
}

// timedOut starts a walk at a wait that ran out. The format takes the part, the wait's length and what it was for.
func (w *walk) timedOut(p *part.View, t timeout, format string) {
	w.seek(t.stuckAt(p))
	w.Enter(w.node(p), explain.Line{Part: w.node(p)})
	w.Blamed = p.Name
	w.scriptWait(p, t.state, func(what string) string { return fmt.Sprintf(format, p.Name, t.length().Rounded(), what) })
}

// script says what a script is doing, and follows its wait.
func (w *walk) script(p *part.View) {
	if !w.Enter(w.node(p), explain.Line{Part: w.node(p)}) {
		return
	}
	w.Blamed = p.Name
	state := p.State(firmware.StateColumn)
	isBusy := state.Wait.For == "" && state.Name != "done"
	if t, ok := lastTimeout(p); ok && isBusy && w.At-t.end < t.length() {
		state = t.state // It is between two tries.
	}
	switch {
	case state.Wait.For != "":
		w.scriptWait(p, state, waitsFor(p))
	case hasEnded(state):
		c := currentLine(p)
		w.Add(c, "%s's script ended at %v", p.Name, c.At.Rounded())
	case w.awaitsHandler(p):
		w.interrupt(p, func(what string) string { return p.Name + " goes round a loop while its handler waits for " + what })
	default:
		w.loop(p)
	}
}

// scriptWait follows a script's wait.
func (w *walk) scriptWait(p *part.View, state engine.State, say wording) {
	switch wait := state.Wait; state.Name {
	case pollCall:
		w.poll(p, wait, say)
	case interruptCall, handlerCall:
		w.interrupt(p, say)
	default:
		w.Add(currentLine(p), "%s", say(wait.For))
		w.await(p, wait)
		if wait.Wire == "" && !w.followAnyMachine(p) {
			w.await(p, part.On(part.Peer))
		}
	}
}
