package diagnose

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// This file finds what a part is left with at the end of a run. The totals come from its [part.Ledger], which is kept
// as the run goes, so they hold when the trace has dropped its start.

// followTimeoutIn follows the last of a script's timeouts in [from, to], and reports whether there is one.
func (a *audit) followTimeoutIn(w *walk, p *explain.Part, from, to engine.Time) bool {
	for _, t := range slices.Backward(p.Model.Timeouts(to)) {
		if t.End >= from {
			t.Explain(w.Search)
			return true
		}
	}
	return false
}

// findShortfall finds a message that a script's timeout has cut short.
func (a *audit) findShortfall() {
	p, s := a.view, a.view.Ledger.Shortfall
	explained := slices.ContainsFunc(a.Findings, func(f engine.Finding) bool {
		return len(f.Causes) > 0 && f.Causes[0].Part == p.Name && f.At >= s.At
	})
	if s.At == 0 || explained {
		return
	}
	w := a.walk(s.At)
	if s.Total > 0 {
		w.Add(lineAt(p, s.At-1), "%s abandons a write after %s of its %s", p.Name, spell.Count(s.Done), spell.Plural(s.Total, "byte"))
	} else {
		w.Add(lineAt(p, s.At-1), "%s abandons a read, and loses the %s that had come", p.Name, spell.Plural(s.Done, "byte"))
	}
	w.Blamed = p.Name
	before := w.Chain
	a.followTimeoutIn(w, a.node, s.At, s.At+explain.MaxResponseTime)
	if l := w.LinkAt(w.end(p, "")); w.At-explain.LastChange(l.Net, l.Signals, w.At) < explain.MaxResponseTime {
		w.Chain = before
		w.Root(lineAt(p, s.At-1), "its timeout runs out while bytes are still moving")
	}
	a.Report(w.Search, s.At, abandoned)
}

// findUnsentBlock finds a DMA block for a chip that has not all been sent, or one for a channel that has no chip.
func (a *audit) findUnsentBlock() {
	p := a.view
	for channel, block := range p.Ledger.DMA {
		hasUnsent := block.Out && block.Left > 0 && !block.Repeats
		if !hasUnsent || !a.settled(max(block.ArmedAt, block.MovedAt)) {
			continue
		}
		w := a.walk(a.End)
		chips := w.chipsOf(p)
		i := slices.IndexFunc(chips, func(chip *part.View) bool { return chip.Resource(part.ParamDMA) == channel })
		if i < 0 && a.explained(a.node) {
			continue
		}
		if i >= 0 && (a.explained(w.node(chips[i])) || fedSince(chips[i], block.StoppedAt)) {
			continue
		}
		c := lineAt(p, block.ArmedAt)
		sent := "none has"
		if moved := block.Total - block.Left; moved > 0 {
			sent = "only " + spell.Count(moved) + " have"
		}
		w.Add(c, "%s armed DMA channel %d to send %s, and %s left memory", p.Name, channel, spell.Plural(block.Total, "byte"), sent)
		w.Blamed = p.Name
		switch {
		case block.StoppedAt != 0 && !a.followTimeoutIn(w, a.node, block.ArmedAt, block.StoppedAt):
			continue // The script has stopped the channel of its own accord.
		case block.StoppedAt != 0:
		case i < 0 && len(chips) > 0:
			w.Root(c, "no chip is on that channel: %s is on channel %d", chips[0].Name, chips[0].Resource(part.ParamDMA))
		case i < 0:
			w.Root(c, "no chip is on that channel")
		default:
			w.Follow(explain.Count{Chip: w.node(chips[i])})
		}
		a.Report(w.Search, max(block.ArmedAt, block.MovedAt), unsentBytes)
	}
}

// sendQueue returns the flow that holds the bytes which a chip is given to send.
func sendQueue(chip *part.View) *engine.Column {
	if outflow := chip.Column(part.OutflowColumn); outflow.Len() > 0 {
		return outflow
	}
	return chip.Column(part.FlowColumn)
}

// fedSince reports whether a chip has been given more to send since its block was stopped, as by a driver that goes on by hand.
func fedSince(chip *part.View, stopped engine.Time) bool {
	for _, e := range explain.Latest(sendQueue(chip), chip.At, explain.MaxScanEntries) {
		if fate, _ := part.FlowOf(e.Value); fate == part.In {
			return stopped != 0 && e.At > stopped
		}
	}
	return false
}

// findHeldBytes finds bytes that a chip has taken and not passed on, and the rest of an instrument's reply.
func (a *audit) findHeldBytes() {
	w, p := a.walk(a.End), a.view
	if a.explained(a.node) {
		return
	}
	waiting, column := p.Ledger.Outflow.Held(), part.OutflowColumn
	if hasColumn(p, part.WaitingColumn) {
		waiting, column = int(p.Value(part.WaitingColumn)), part.WaitingColumn
	}
	if p.Type.Facing != nil && a.node.Processor != nil {
		held := p.Ledger.Flow.Held()
		switch facing := p.Type.Facing(p); {
		case held <= 0 || facing == 0:
		case facing == part.Receive || hasColumn(p, part.OutflowColumn):
			a.reportUnread(w, held)
		default:
			waiting, column = held, part.FlowColumn
		}
	}
	if waiting > 0 && a.settled(since(p, column)) {
		a.reportUnsent(a.walk(a.End), waiting, column)
	}
}

func (a *audit) reportUnread(w *walk, held int) {
	p, reader := a.view, a.node.Processor
	at := since(p, part.FlowColumn)
	if !a.settled(at) {
		return
	}
	w.Add(w.onConnector(p, at), "%s has received %s that %s has not read", p.Name, spell.Plural(held, "byte"), reader.Name)
	w.Blamed = reader.Name
	switch block, armed := w.blockOf(p); {
	case w.blameRequests(p):
	case armed && !block.Out && p.High(part.ProcessorPort, part.Request):
		w.whyNotGranted(p)
	case !w.blameSettings(p, w.dmaPaths(p, false)) && !w.reason(p, part.Drain):
		w.Follow(explain.Line{Part: reader})
	}
	a.Report(w.Search, at, unreadBytes)
}

func (a *audit) reportUnsent(w *walk, waiting int, column string) {
	p, rule := a.view, unsentBytes
	c := w.onConnector(p, since(p, column))
	if a.node.Processor == nil {
		rule = unreadReply
		w.Add(c, "%s still has %s of a reply that nobody has read", p.Name, spell.Plural(waiting, "byte"))
	} else {
		w.Add(c, "%s has been given %s to send that never left it", p.Name, spell.Plural(waiting, "byte"))
	}
	w.Blamed = p.Name
	switch {
	case w.blameSettings(p, part.Send) || w.reason(p, part.Drain):
		if len(w.Causes) == 1 && a.node.Processor == nil {
			return
		}
	case a.node.Processor != nil || !a.gaveUpOnReply(w, p):
		w.Follow(explain.Move{End: w.end(p, ""), Topic: explain.RestOfReply})
		if !w.Final {
			w.Follow(explain.Move{End: w.end(p, ""), Topic: part.Peer})
		}
	}
	a.Report(w.Search, c.At, rule)
}

// findUnfinishedWork finds what a part declares that it must not be left in, and an interrupt that is taken and never cleared.
func (a *audit) findUnfinishedWork() {
	w, p := a.walk(a.End), a.view
	// A script that has failed, or that hangs, has had no chance to finish.
	if a.AnyFailed() || a.AnyRunning() {
		return
	}
	if w.reason(p, part.Finished) {
		if first := &w.Causes[0]; first.Register == "" {
			w.defaultToConnector(first, p)
		}
		w.Final = true
		a.Report(w.Search, w.Causes[0].At, unfinished)
		return
	}
	taker := w.processorOf(p)
	if _, hasLine := p.Settings[part.ParamIRQ]; taker == nil || !hasLine {
		return
	}
	// A line that gives pulses rests high by its resistor alone.
	if net, mask := p.Wire(part.ProcessorPort, part.Interrupt); explain.Drivers(net, a.End, mask, true) == nil {
		return
	}
	wire, line := w.onBus(p, part.Interrupt), p.Resource(part.ParamIRQ)
	for _, e := range explain.Latest(taker.Column(processor.InterruptColumn), a.End, explain.MaxRecentEntries) {
		if int(e.Value) == line && e.At >= wire.At-engine.Nanosecond && a.settled(e.At) {
			wire.Part = p.Name
			w.Add(wire, "%s has held IRQ %d high %s", p.Name, line, explain.SinceText(wire.At))
			if !w.blameLine(taker, p) {
				w.Root(lineAt(taker, e.At), "%s took that interrupt, and never cleared its cause in %s", taker.Name, p.Name)
				w.Advice = "End each interrupt in the chip, or no later one can be told from it."
			}
			a.Report(w.Search, e.At, unfinished)
			return
		}
	}
}
