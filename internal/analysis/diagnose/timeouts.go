package diagnose

import (
	"bytes"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// This file finds a script that lets a wait time out, and carries on as if nothing had happened.

// findIgnoredTimeout finds a script that gives up a wait that a fault has made endless, and then ends as if all were well.
func (a *audit) findIgnoredTimeout() {
	p := a.at(a.End)
	endedWell := a.Over && a.node.Scripted && p.State(firmware.StateColumn).Name == "done"
	if !endedWell || a.explained(a.node) {
		return
	}
	if !slices.ContainsFunc(a.ownLinks(), func(l *explain.Link) bool { return explain.LastChange(l.Net, l.Signals, a.End) > 0 }) {
		return // With nothing under way, a wait with a timeout is a pause.
	}
	timeouts := timeoutsOf(p, a.End, explain.MaxRecentEntries, 2)
	if len(timeouts) == 0 || timeouts[0].length() <= explain.ShortRest {
		return
	}
	explained := func(t timeout) *walk {
		w := a.walk(t.end)
		w.timedOut(a.view, t, "%s gives up after %v, as it waits for %s, and its script ends with no error")
		w.Conclude()
		return w
	}
	rootOf := func(w *walk) string { return w.Causes[len(w.Causes)-1].Text }
	w := explained(timeouts[0])
	isScan := len(timeouts) > 1 && rootOf(explained(timeouts[1])) != rootOf(w)
	told := slices.ContainsFunc(a.Findings, func(f engine.Finding) bool {
		return f.Severity != engine.Note && (f.Part == w.Blamed || f.At >= timeouts[0].start)
	})
	blamesScript := w.Part(w.Blamed) != nil && w.Part(w.Blamed).Controller() == a.node
	isOwnMistake := blamesScript && w.Advice != "" && w.Revisited == ""
	if isScan || told || w.awaitsNothing(a.view) {
		return
	}
	at, goesOn := timeouts[0].end, a.movesDataAfter(timeouts[0].end)
	request := a.unansweredRequest(w)
	if request != nil && !w.Final {
		w.Advice = part.ReplyAdvice
	}
	switch {
	case goesOn && isOwnMistake && a.view.Type.Slots == nil:
		a.reportAsNote(w, at, abandoned)
	case goesOn:
	case w.Final || isOwnMistake || bytes.ContainsRune(request, '?'):
		a.Report(w.Search, at, abandoned)
	case request != nil: // A driver may only be looking whether there is anything to read.
		a.reportAsNote(w, at, abandoned)
	case a.isHeldUp(w): // A driver that gives up on a busy device may have done its job.
		a.reportAsNote(w, at, abandoned)
	}
}

// isHeldUp reports whether a walk has come to an edge that another part owes in mid-transfer.
func (a *audit) isHeldUp(w *walk) bool {
	return slices.ContainsFunc(a.ownLinks(), func(l *explain.Link) bool {
		h, held := l.Owed(w.At)
		isMidTransfer := held && h.Certain && l.Bytes.Count(w.At) > 0
		return isMidTransfer && w.Mentions(l, h.Wire)
	})
}

// reportAsNote reports a walk as a note, since a sound script may do the same.
func (a *audit) reportAsNote(w *walk, at engine.Time, rule bus.Rule) {
	n := len(a.Findings)
	a.Report(w.Search, at, rule)
	if len(a.Findings) > n {
		a.Findings[n].Severity = engine.Note
	}
}

// unansweredRequest returns the end of what another processor's chip has received since it last sent anything, if a walk has
// found that its firmware has given it no reply.
func (a *audit) unansweredRequest(w *walk) (request []byte) {
	const longest = 16 // Entries of the chip's flow.
	for _, c := range w.Causes {
		chip := w.part(c.Part)
		if chip == nil || w.node(chip).Controller() == a.node {
			continue
		}
		r, starved := reasonFor(chip, part.Reply)
		if !starved || c.Text != w.textOf(chip, r) {
			continue
		}
		for _, e := range explain.Latest(chip.Column(part.FlowColumn), w.At, longest) {
			then := *chip
			then.At = e.At
			if e.At <= since(chip, part.OutflowColumn) || isOutbound(&then, part.FlowColumn) {
				break
			}
			if fate, slot := part.FlowOf(e.Value); fate == part.In {
				request = slices.Insert(request, 0, byte(slot))
			}
		}
		break
	}
	return request
}

// awaitsNothing reports whether a walk has ended at once, at an interrupt that a processor masks and that was never given.
func (w *walk) awaitsNothing(p *part.View) bool {
	chip := w.likeliestChip(p)
	endsAtProcessor := p.Type.Slots != nil && len(w.Causes) == 2 && w.Blamed == p.Name
	return endsAtProcessor && chip != nil && w.onBus(chip, part.Interrupt).At == 0
}

// ownLinks lists the cables and buses that the part's script works, by its own pins or through a chip.
func (a *audit) ownLinks() []*explain.Link {
	return slices.DeleteFunc(slices.Clone(a.Links), func(l *explain.Link) bool {
		return l.Internal || !slices.ContainsFunc(l.Ends, func(e explain.End) bool { return e.Part.Controller() == a.node })
	})
}

// movesDataAfter reports whether any part on [audit.ownLinks] takes a byte after a time.
func (a *audit) movesDataAfter(at engine.Time) bool {
	for _, l := range a.ownLinks() {
		for _, e := range l.Ends {
			for range e.Part.Model.Taken(at, a.End) {
				return true
			}
			for range e.Part.Model.Sent(at, a.End) {
				if e.Part.Controller() != a.node {
					return true
				}
			}
		}
	}
	return false
}

// gaveUpOnReply follows the timeout with which a reader has given up a device's reply, and reports whether there is one.
func (a *audit) gaveUpOnReply(w *walk, device *part.View) bool {
	l := w.LinkAt(w.end(device, ""))
	asked := since(device, part.FlowColumn)
	for _, other := range l.Others(w.node(device)) {
		reader := w.viewOf(other.Controller())
		if reader == nil {
			continue
		}
		t, ok := lastTimeout(reader)
		if !ok || t.start < asked || t.length() <= explain.ShortRest {
			continue
		}
		w.timedOut(reader, t, "%s gave up after %v, as it waited for %s")
		if w.Advice == "" {
			w.Advice = abandoned.Advice
		}
		return true
	}
	return false
}
