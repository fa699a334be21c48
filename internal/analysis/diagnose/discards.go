package diagnose

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file finds bytes that a part has held and then thrown away: at a reset, a flush or a loss of power.

// discard holds the data bytes that leave one of a part's flows unused, at one instant.
type discard struct {
	at    engine.Time
	bytes []byte
}

// nextDrop returns when a flow first drops anything in (from, to], or [engine.Never].
func nextDrop(flow *engine.Column, from, to engine.Time) engine.Time {
	// Dropped is the highest fate, and a summary also covers the entry that is in force as it begins.
	for {
		e, ok := flow.After(from)
		if !ok || e.At > to {
			return engine.Never
		}
		if slices.ContainsFunc(entriesAt(flow, e.At), func(i int) bool { return fateAt(flow, i) == part.Dropped }) {
			return e.At
		}
		drops := func(until engine.Time) bool {
			var sum [1]engine.Summary
			flow.Sample(e.At, until-e.At+1, sum[:])
			worst, _ := part.FlowOf(sum[0].Max)
			return worst == part.Dropped
		}
		if !drops(to) {
			return engine.Never
		}
		from = e.At
		for high := to; high-from > 1; {
			if middle := from + (high-from)/2; drops(middle) {
				high = middle
			} else {
				from = middle
			}
		}
		from = max(from-1, e.At)
	}
}

// entriesAt lists the indexes of the entries of a column at one instant.
func entriesAt(c *engine.Column, at engine.Time) (all []int) {
	for i := range explain.Between(c, at-1, at) {
		all = append(all, i)
	}
	return all
}

func fateAt(flow *engine.Column, i int) part.Fate {
	fate, _ := part.FlowOf(flow.Entry(i).Value)
	return fate
}

// discardsOf lists the first of a flow's discards in the trace. A byte that is refused as it comes is none.
func (a *audit) discardsOf(flow *engine.Column) (all []discard) {
	at := a.Horizon
	for range explain.MaxScanEntries {
		at = nextDrop(flow, at, a.End)
		if at == engine.Never {
			break
		}
		d := discard{at: at}
		for _, i := range entriesAt(flow, at) {
			fate, slot := part.FlowOf(flow.Entry(i).Value)
			refused := i > flow.First() && droppedAtOnce(flow, i-1)
			if fate != part.Dropped || slot.Tagged() || refused {
				continue
			}
			d.bytes = append(d.bytes, byte(slot))
		}
		if d.bytes != nil {
			all = append(all, d)
		}
	}
	return all
}

// isResent reports whether software gives a chip the same bytes to send again, or may yet do so.
func (a *audit) isResent(flow *engine.Column, d discard) bool {
	const beyondChance = 3 // So many bytes are known again even after others, such as a Device ID.
	var given []byte
	for _, e := range explain.Between(flow, d.at, a.End) {
		if fate, slot := part.FlowOf(e.Value); fate == part.In {
			given = append(given, byte(slot))
		}
		if len(given) == explain.MaxScanEntries {
			break
		}
	}
	if given == nil {
		return !a.Over
	}
	return bytes.HasPrefix(given, d.bytes) || len(d.bytes) >= beyondChance && bytes.Contains(given, d.bytes[:beyondChance])
}

// isOutbound reports whether the bytes in one of a part's flows are on their way to its connector.
func isOutbound(p *part.View, column string) bool {
	if hasColumn(p, part.OutflowColumn) {
		return column == part.OutflowColumn
	}
	return p.Type.Facing != nil && p.Type.Facing(p) == part.Send
}

// lossOf returns the rule under which a part's loss of bytes is reported, and what the bytes were.
func (a *audit) lossOf(outbound bool) (bus.Rule, string) {
	switch {
	case !outbound:
		return unreadBytes, "that it had received and not passed on"
	case a.node.Processor == nil:
		return unreadReply, "of a reply that nobody has read"
	}
	return unsentBytes, "that it had been given to send"
}

// findDiscards reports the first loss from each of a part's flows that is not excused, and counts the later ones.
func (a *audit) findDiscards() {
	ledger := a.view.Ledger
	for _, queue := range []struct {
		column string
		tally  *part.Tally
	}{{part.FlowColumn, &ledger.Flow}, {part.OutflowColumn, &ledger.Outflow}} {
		if queue.tally.Dropped() == 0 {
			continue
		}
		flow := a.view.Column(queue.column)
		losses := slices.DeleteFunc(a.discardsOf(flow), func(d discard) bool {
			resent := a.node.Processor != nil && isOutbound(a.at(d.at-1), queue.column) && a.isResent(flow, d)
			return resent || a.isExcused(d)
		})
		if len(losses) > 0 {
			a.reportDiscards(queue.column, losses)
		}
	}
}

// poweredUpAt reports whether the part's power comes back at an instant, which is when a model empties itself.
func (a *audit) poweredUpAt(at engine.Time) bool { return a.node.Powered(at) && !a.node.Powered(at-1) }

// isExcused reports whether a discard is already reported, or is one that the part declares to be harmless.
func (a *audit) isExcused(d discard) bool {
	told := slices.ContainsFunc(a.Findings, func(f engine.Finding) bool {
		isPartsOwn := f.Part == a.node.Name && f.Link == ""
		return isPartsOwn && f.At == d.at && f.Severity != engine.Note
	})
	if told || a.poweredUpAt(d.at) {
		return told || a.explained(a.node)
	}
	if r, found := reasonFor(a.at(d.at), part.Discard); found {
		return r.Text == ""
	}
	return a.node.Processor == nil
}

func (a *audit) reportDiscards(column string, losses []discard) {
	p, first, lost := a.view, losses[0], 0
	for _, d := range losses {
		lost += len(d.bytes)
	}
	outbound := isOutbound(a.at(first.at-1), column)
	rule, what := a.lossOf(outbound)
	w := a.walk(first.at)
	w.Add(w.onConnector(p, first.at), "%s loses %s %s; the first is %s", p.Name, spell.Plural(lost, "byte"), what, explain.ByteText(first.bytes[0]))
	w.Blamed = p.Name
	if a.poweredUpAt(first.at) {
		w.seek(first.at - 1)
		w.Unpowered(a.node)
		w.Advice = powerAdvice
		a.Report(w.Search, w.PowerChange(a.node), rule)
		return
	}
	w.reason(p, part.Discard)
	w.blameWrite(p)
	w.Final = true
	if w.Advice == "" {
		w.Advice = "Empty the chip first: read what it has received, and wait until it has sent the rest."
	}
	if outbound && a.node.Processor != nil {
		w.whyUnsent(p, first.at)
	}
	a.Report(w.Search, first.at, rule)
}

// blameWrite makes the write to a chip that is under way the root, if there is one.
func (w *walk) blameWrite(chip *part.View) {
	p := w.processorOf(chip)
	if p == nil {
		return
	}
	if what, ok := w.writeAt(chip, w.At); ok {
		w.Root(lineAt(p, w.At), "%s writes %s", p.Name, what)
	}
}

// whyUnsent goes on to what had kept a chip from sending the bytes that it throws away.
func (w *walk) whyUnsent(chip *part.View, dropped engine.Time) {
	// Firmware tidies up before it drops a byte, so the chip's wait may have ended a little earlier.
	for _, at := range []engine.Time{dropped - 1, dropped - explain.MaxResponseTime} {
		before := w.walk(w.graph.Search(at))
		if before.reason(chip, part.Drain) && len(before.Causes) > 1 {
			before.Causes[0].Text = "until then, " + before.Causes[0].Text
			w.Causes = append(w.Causes, before.Causes...)
			w.Advice = cmp.Or(before.Advice, abandoned.Advice)
			if before.Final {
				w.Blamed = before.Blamed
			}
			break
		}
	}
	w.seek(w.At)
}

const powerAdvice = "Leave the power on until the bytes have been dealt with."

// findBytesLostWithPower finds the bytes that a part holds when its power goes for good, or that it has yet to print at any cut.
func (a *audit) findBytesLostWithPower() {
	p := a.view
	if a.explained(a.node) {
		return
	}
	for _, e := range explain.Between(a.node.Power, a.Horizon, a.End) {
		if e.Value != 0 {
			continue
		}
		held, outbound := int(a.at(e.At).Value(part.BacklogColumn)), false
		if _, comesBack := a.node.Power.After(e.At); !comesBack && held == 0 {
			held, outbound = a.heldAtEnd(e.At)
		}
		if held <= 0 {
			continue
		}
		w := a.walk(e.At)
		rule, what := a.lossOf(outbound)
		w.Add(w.onConnector(p, e.At), "%s loses %s %s", p.Name, spell.Plural(held, "byte"), what)
		w.Unpowered(a.node)
		w.Advice = powerAdvice
		a.Report(w.Search, e.At, rule)
		return
	}
}

// heldAtEnd counts the bytes in a part whose power has gone at a time, and says which way they were going.
func (a *audit) heldAtEnd(cut engine.Time) (held int, outbound bool) {
	p := a.at(cut - 1)
	if received := p.Ledger.Flow.Held(); received > 0 && (p.Type.Facing != nil || hasColumn(p, part.FIFOLevel)) {
		return received, isOutbound(p, part.FlowColumn)
	}
	return p.Ledger.Outflow.Held(), true
}
