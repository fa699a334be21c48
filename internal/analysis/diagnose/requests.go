package diagnose

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// This file finds a chip and a script that disagree about the chip's interrupt line or DMA channel.

const interruptLines = 16

// blameRequests makes such a disagreement the root, and reports whether there is one.
func (w *walk) blameRequests(chip *part.View) bool {
	p := w.processorOf(chip)
	bothOn := p != nil && p.Powered() && chip.Powered()
	if !bothOn || p == chip || w.StillRunning {
		return false
	}
	return w.blameChannel(p, chip) || w.blameDirection(chip) || w.blameLine(p, chip)
}

// suspectRequests is [walk.blameRequests] for a chip, or for each of a processor's, once a walk has found no root. What the
// walk has found beyond that processor is then beside the point.
func (w *walk) suspectRequests(p *part.View) bool {
	owner, chips := w.processorOf(p), []*part.View{p}
	if owner == nil {
		return false
	}
	if owner == p {
		chips = w.chipsOf(p)
	}
	before := w.Chain
	if i := slices.IndexFunc(w.Causes, func(c engine.Cause) bool { return c.Part == owner.Name }); i >= 0 {
		w.Causes = slices.Clone(w.Causes[:i+1])
	}
	if slices.ContainsFunc(chips, w.blameRequests) {
		return true
	}
	w.Chain = before
	return false
}

// blameChannel finds a chip with work for DMA, whose processor has armed a channel that has no chip in place of the chip's.
func (w *walk) blameChannel(p, chip *part.View) bool {
	own := chip.Resource(part.ParamDMA)
	if _, hasChannel := chip.Settings[part.ParamDMA]; !hasChannel || processor.ChannelProgress(p, own).Left > 0 {
		return false
	}
	_, stillArmed := w.strayChannel(p)
	requests := chip.High(part.ProcessorPort, part.Request)
	for n, block := range p.Ledger.DMA {
		unmoved := block.Total > 0 && block.Left == block.Total && block.ArmedAt <= w.At
		inVain := unmoved && !w.hasChipOn(p, part.ParamDMA, n)
		neverServed := p.Ledger.DMA[own].Total == 0 && !block.Out && chip.Ledger.Flow.Held() > 0
		if inVain && (requests && stillArmed || neverServed) {
			w.blameArmedChannel(p, chip, n, block.ArmedAt)
			return true
		}
	}
	return false
}

func (w *walk) blameArmedChannel(p, chip *part.View, armed int, at engine.Time) {
	c, own := w.onBus(chip, part.Request), chip.Resource(part.ParamDMA)
	c.Part, c.Line = p.Name, lineAt(p, at).Line
	w.Root(c, "%s is on DMA channel %d, but %s has armed channel %d", chip.Name, own, p.Name, armed)
	w.Advice = fmt.Sprintf("Arm channel %d, or change %s's dma setting.", own, chip.Name)
}

// hasChipOn reports whether any of a processor's chips has a number for its [part.ParamIRQ] or [part.ParamDMA].
func (w *walk) hasChipOn(p *part.View, param string, n int) bool {
	return slices.ContainsFunc(w.chipsOf(p), func(chip *part.View) bool { return chip.Resource(param) == n })
}

// blameDirection finds a block that DMA has moved against the way in which its chip is set.
func (w *walk) blameDirection(chip *part.View) bool {
	block, armed := w.blockOf(chip)
	if !armed || block.MovedAt == 0 || block.MovedAt > w.At {
		return false
	}
	path, way := part.DMAIn, "read from"
	if block.Out {
		path, way = part.DMAOut, "write to"
	}
	then := *chip
	then.At = block.MovedAt
	i := slices.IndexFunc(chip.Type.Reasons, func(r part.Reason) bool {
		turnsAgainstPath := r.Blocks&(part.DMAIn|part.DMAOut) == path && r.Directs
		return turnsAgainstPath && r.When(chip) && r.When(&then)
	})
	if i < 0 {
		return false
	}
	p, r := w.processorOf(chip), chip.Type.Reasons[i]
	w.Add(lineAt(p, block.ArmedAt), "%s has armed DMA to %s %s", p.Name, way, chip.Name)
	w.Root(causeOf(chip, r), "%s%s", w.textOf(chip, r), w.lastWriteText(chip, r.Register))
	w.Advice = "Arm the channel the other way, or turn the chip round."
	return true
}

// timesTaken lists when a processor has lately taken an interrupt line, newest first, back to a time.
func (w *walk) timesTaken(p *part.View, line int, from engine.Time) (times []engine.Time) {
	for _, e := range explain.Latest(p.Column(processor.InterruptColumn), w.At, explain.MaxRecentEntries) {
		if int(e.Value) == line && e.At >= from-engine.Nanosecond {
			times = append(times, e.At)
		}
	}
	return times
}

func hasCalled(p *part.View, call string) bool {
	return slices.ContainsFunc(p.Column(firmware.StateColumn).States, func(s engine.State) bool { return s.Name == call })
}

// blameLine finds a chip that has interrupted, and a script that expects it on another line or keeps it out.
func (w *walk) blameLine(p, chip *part.View) bool {
	if _, hasLine := chip.Settings[part.ParamIRQ]; !hasLine {
		return false
	}
	line, wire := chip.Resource(part.ParamIRQ), w.onBus(chip, part.Interrupt)
	net, mask := chip.Wire(part.ProcessorPort, part.Interrupt)
	held := explain.Drivers(net, w.At, mask, true) != nil
	pulsed := p.Type.Slots.Edges && wire.At > 0 && net.At(w.At).High(mask)
	if !held && !pulsed || w.At-wire.At < explain.ShortRest {
		return false
	}
	takes, other := w.timesTaken(p, line, wire.At), w.strayHandler(p)
	wire.Part = p.Name
	advice := fmt.Sprintf("Have the script use IRQ %d, or change %s's irq setting.", line, chip.Name)
	switch {
	case held && w.ignoresChip(chip, takes):
		wire.Line = lineAt(p, takes[0]).Line
		w.Root(wire, "%s keeps taking IRQ %d, which %s is on, and does not touch %[3]s for it, as if it expected the chip on another line", p.Name, line, chip.Name)
		w.MarkAsGuess()
	case len(takes) > 0:
		return false
	case other >= 0 && !processor.HasHandler(p, line) && !hasCalled(p, interruptCall):
		w.Root(wire, "%s has interrupted on IRQ %d, but %s's handler is on IRQ %d", chip.Name, line, p.Name, other)
	case (processor.HasHandler(p, line) || hasCalled(p, interruptCall)) && w.whyUnheeded(p, wire):
		return true
	case held && processor.HasHandler(p, line) && processor.ServingOf(p.Value(processor.ServingColumn)).Depth == 0:
		w.Root(wire, "%s has held IRQ %d high %s, but allow_irqs(False) keeps %s's handler from running", chip.Name, line, explain.SinceText(wire.At), p.Name)
		advice = "Let handlers in again with allow_irqs(True)."
	default:
		return false
	}
	w.Advice = advice
	return true
}

// strayHandler returns an interrupt line that has a handler and no chip, or -1.
func (w *walk) strayHandler(p *part.View) int {
	for line := range interruptLines {
		if processor.HasHandler(p, line) && !w.hasChipOn(p, part.ParamIRQ, line) {
			return line
		}
	}
	return -1
}

// ignoresChip reports whether a processor has taken a chip's interrupt several times running, with no access to the chip.
func (w *walk) ignoresChip(chip *part.View, takes []engine.Time) bool {
	const least = 3
	if len(takes) < least {
		return false
	}
	_, d := w.busOf(chip)
	for _, e := range explain.Between(d.Cycles, takes[least-1], takes[0]) {
		c := cpu.Cycle(e.Value)
		accessed := (c.Kind() == cpu.Read || c.Kind() == cpu.Write) && w.chipAt(w.processorOf(chip), c.Address()) == chip
		if accessed || c.Kind() == cpu.Acknowledge {
			return false
		}
	}
	return true
}
