package diagnose

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// This file follows a processor's interrupts and DMA.

// channels is how many DMA channels a bus has.
const channels = 8

func (b *Bench) chipsOf(p *part.View) (chips []*part.View) {
	if l, _ := b.busOf(p); l != nil {
		for _, e := range l.Ends[1:] {
			chips = append(chips, b.viewOf(e.Part))
		}
	}
	return chips
}

// likeliestChip returns the chip that a script is dealing with: the last that it addressed. It is nil if there is no chip.
func (w *walk) likeliestChip(p *part.View) *part.View {
	chips := w.chipsOf(p)
	if len(chips) == 0 {
		return nil
	}
	if _, d := w.busOf(p); len(chips) > 1 {
		for _, e := range explain.Latest(d.Cycles, w.At, explain.MaxScanEntries) {
			if c := cpu.Cycle(e.Value); c.Kind() == cpu.Read || c.Kind() == cpu.Write {
				if chip := w.chipAt(p, c.Address()); chip != nil && chip != p {
					return chip
				}
			}
		}
	}
	return chips[0]
}

// onBus returns a cause about one of a chip's own request wires, "IRQ" or "DRQ".
func (w *walk) onBus(chip *part.View, wire string) engine.Cause {
	l, _ := w.busOf(chip)
	net, mask := chip.Wire(part.ProcessorPort, wire)
	return engine.Cause{At: explain.LastChange(net, mask, w.At), Link: l.Name, Wires: net.Wires.Of(mask)}
}

// whyUnheeded follows a processor's own reason for paying a request wire no heed, and reports whether it has one.
func (w *walk) whyUnheeded(p *part.View, wire engine.Cause) bool {
	if !w.reason(p, wire.Wires[0]) {
		return false
	}
	last := &w.Causes[len(w.Causes)-1]
	last.Link, last.Wires = wire.Link, wire.Wires
	return true
}

// awaitsHandler reports whether a script passes the time off the bus, while its chip's line has a handler.
func (w *walk) awaitsHandler(p *part.View) bool {
	call := p.State(firmware.StateColumn).Name
	if call != workCall && call != delayCall {
		return false
	}
	chip := w.likeliestChip(p)
	return chip != nil && processor.HasHandler(p, chip.Resource(part.ParamIRQ))
}

// interrupt follows a wait for an interrupt.
func (w *walk) interrupt(p *part.View, say wording) {
	chip := w.likeliestChip(p)
	if chip == nil {
		w.Add(currentLine(p), "%s", say("an interrupt"))
		w.Root(currentLine(p), "no chip is on %s's bus to give one", p.Name)
		return
	}
	line, wire := chip.Resource(part.ParamIRQ), w.onBus(chip, part.Interrupt)
	c := currentLine(p)
	c.Link, c.Wires = wire.Link, wire.Wires
	w.Add(c, "%s", say(fmt.Sprint("IRQ ", line)))
	switch net, mask := chip.Wire(part.ProcessorPort, part.Interrupt); {
	case !chip.Powered():
		w.Unpowered(w.node(chip))
	case processor.HasHandler(p, line) && p.State(firmware.StateColumn).Name == interruptCall:
		w.Root(currentLine(p), "on_irq() has given IRQ %d a handler, so wait_irq() never gets it; use wait_handler(), or remove the handler", line)
	case w.whyUnheeded(p, wire):
	case !w.StillRunning && w.blameLine(p, chip):
	case p.Type.Slots.Edges && explain.Drivers(net, w.At, mask, true) != nil && wire.At < c.At:
		wire.Part = p.Name
		w.Root(wire, "%s has held IRQ %d high %s, and %s takes only a rising edge: the cause has not been cleared", chip.Name, line, explain.SinceText(wire.At), p.Name)
	default:
		w.ask(chip, part.Interrupt)
	}
}

// strayChannel returns the progress of a processor's DMA channel that has bytes to move and no chip, if there is one.
func (w *walk) strayChannel(p *part.View) (processor.Progress, bool) {
	for n := range channels {
		if w.hasChipOn(p, part.ParamDMA, n) {
			continue
		}
		if progress := processor.ChannelProgress(p, n); progress.Left > 0 {
			return progress, true
		}
	}
	return processor.Progress{}, false
}

// followRunningDMA follows a processor's DMA that has bytes to go, and reports whether it has any.
func (w *walk) followRunningDMA(p *part.View) bool {
	progress := processor.ProgressOf(p)
	if progress.Left == 0 {
		return false
	}
	chip := w.likeliestChip(p)
	for _, other := range w.chipsOf(p) {
		if other.Resource(part.ParamDMA) == progress.Channel {
			chip = other
		}
	}
	if chip != nil {
		w.Follow(explain.Count{Chip: w.node(chip)})
	}
	return true
}

func (w *walk) whyNoTerminalCount(chip *part.View) {
	p := w.processorOf(chip)
	if p == nil {
		return
	}
	progress := processor.ChannelProgress(p, chip.Resource(part.ParamDMA))
	if stray, ok := w.strayChannel(p); ok && progress.Left == 0 {
		progress = stray
	}
	c := w.onBus(chip, part.Request)
	moved, _ := processor.Transfers(p).Before(w.At)
	c.At, c.Part = max(c.At, moved.At), p.Name
	c.Wires = append(c.Wires, "TC")
	if progress.Left > 0 {
		w.Add(c, "terminal count has not come, %s to go", spell.Plural(progress.Left, "byte"))
	} else {
		w.Add(c, "terminal count has not come")
	}
	w.whyNotGranted(chip)
	if !w.Final && !chip.High(part.ProcessorPort, part.Request) {
		w.ask(chip, part.Request)
	}
}

// whyNotGranted finds out why a chip's DMA channel does not serve it, if it does not.
func (w *walk) whyNotGranted(chip *part.View) {
	p := w.processorOf(chip)
	if p == nil || !p.Powered() {
		w.followFirmware(chip)
		return
	}
	n, c := chip.Resource(part.ParamDMA), w.onBus(chip, part.Request)
	c.Part = p.Name
	stray, strayed := w.strayChannel(p)
	switch progress := processor.ChannelProgress(p, n); {
	case progress.Left > 0:
		w.whyUnheeded(p, c)
	case strayed:
		armed, _ := processor.Transfers(p).Before(w.At)
		w.blameArmedChannel(p, chip, stray.Channel, armed.At)
	case progress.Total == 0:
		w.Advice = "Arm the channel. On an 8237 the last step of that is to unmask it."
		w.Root(c, "%s has not armed DMA channel %d, which %s is on", p.Name, n, chip.Name)
	case w.blameDirection(chip):
	default:
		c.Part = chip.Name
		w.Add(c, "DMA channel %d has no bytes left to move for %s", n, chip.Name)
		w.followFirmware(chip)
	}
}
