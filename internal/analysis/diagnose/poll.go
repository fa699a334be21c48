package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file follows a script that polls a register, by wait_for or in a loop of its own.

// chipAt returns the part that answers to an address on a processor's bus, or nil.
func (w *walk) chipAt(p *part.View, address uint16) *part.View {
	for _, chip := range append(w.chipsOf(p), p) {
		if chip.Type.Windows != nil && slices.ContainsFunc(chip.Type.Windows(chip.Settings), cpu.Window{First: address, Last: address}.Overlaps) {
			return chip
		}
	}
	return nil
}

// registerAt returns the register that a read of an address gives, or nil.
func registerAt(chip *part.View, address uint16) *part.Register {
	for _, r := range chip.Type.Registers {
		if r.Offset == address-uint16(chip.Settings.Int(part.ParamBase)) && r.Access != part.WriteOnly {
			return r
		}
	}
	return nil
}

// cycles lists the latest cycles on a processor's bus, newest first.
func (w *walk) cycles(p *part.View) (all []cpu.Cycle) {
	if _, d := w.busOf(p); d != nil {
		for _, e := range explain.Latest(d.Cycles, w.At, explain.MaxRecentEntries) {
			if c := cpu.Cycle(e.Value); c.Kind() != cpu.Begun {
				all = append(all, c)
			}
		}
	}
	return all
}

// lastRead returns a processor's last read of an address, if that is among its latest cycles.
func (w *walk) lastRead(p *part.View, address uint16) (cpu.Cycle, bool) {
	for _, c := range w.cycles(p) {
		if c.Kind() == cpu.Read && c.Address() == address {
			return c, true
		}
	}
	return 0, false
}

// poll follows a wait_for from the first bit that is wrong.
func (w *walk) poll(p *part.View, wait engine.Wait, say wording) {
	plain := fmt.Sprintf("inb(0x%X) & 0x%02X to be 0x%02X", wait.Address, wait.Mask, wait.Value)
	chip := w.chipAt(p, wait.Address)
	var r *part.Register
	if chip != nil {
		r = registerAt(chip, wait.Address)
	}
	switch {
	case wait.Value&^wait.Mask != 0:
		w.Add(currentLine(p), "%s", say(plain))
		w.Root(currentLine(p), "that can never be, as the value has bits outside the mask")
		return
	case r == nil:
		w.Add(currentLine(p), "%s", say(plain))
		w.blameAddress(p, wait.Address)
		return
	}

	value := chip.Register(r)
	if read, ok := w.lastRead(p, wait.Address); ok && !w.StillRunning {
		value = uint16(read.Data())
	}
	wrong := (value ^ uint16(wait.Value)) & uint16(wait.Mask)
	field, sense := w.wrongField(chip, r, wrong)
	switch where := chip.Name + "'s " + r.Name; {
	case sense != nil && chip.Powered():
		high := field.In(uint16(wait.Value)) != sense.Inverted
		w.Add(currentLine(p), "%s", say(fmt.Sprintf("%s to be %s in %s", sense.Wire, explain.LevelText(high), where)))
		w.Follow(explain.Level{End: w.end(chip, ""), Wire: sense.Wire, High: high})
	case field != nil:
		w.Add(currentLine(p), "%s", say(fmt.Sprintf("%s to be %d in %s", field.Name, field.Get(uint16(wait.Value)), where)))
		before := w.Chain
		w.register(p, chip, field.Name, r.Name)
		if !w.Final && field.In(uint16(wait.Value)) {
			w.preferClearingRead(before, p, chip, r, field)
		}
	default:
		w.Add(currentLine(p), "%s", say(fmt.Sprintf("%s & 0x%02X to be 0x%02X", where, wait.Mask, wait.Value)))
		missesFields := len(r.Fields) > 0 && uint16(wait.Mask)&r.Mask() == 0
		if missesFields && wrong != 0 && chip.Powered() {
			w.Root(currentLine(p), "%s has no field in the bits 0x%02X", where, wait.Mask)
			w.Advice = "Check the register's offset, and the mask."
		} else if wrong != 0 {
			w.register(p, chip, r.Name, r.Name)
		}
	}
}

// preferClearingRead takes the walk back to an earlier point and ends it there, if the flag that a script waits for has
// been set, and a read that paid it no heed has cleared it.
func (w *walk) preferClearingRead(before explain.Chain, p, chip *part.View, r *part.Register, flag *part.Field) {
	cleared := explain.LastFlip(chip.Column(r.Column()), uint64(flag.Mask), w.At)
	_, d := w.busOf(chip)
	if w.StillRunning || cleared == 0 || d == nil {
		return
	}
	read, began, ended, ok := d.Around(cleared)
	readsRegister := ok && read.Kind() == cpu.Read && registerAt(chip, read.Address()) == r
	if !readsRegister || cleared > ended+engine.Nanosecond {
		return
	}
	if state := p.Column(firmware.StateColumn).StateAt(began); state.Name == pollCall {
		if flag.In(uint16(state.Wait.Mask)) {
			return
		}
	} else if w.doesMoreThanPoll(d, read.Address(), ended) {
		return
	}
	w.Chain = before
	w.Causes = slices.Clone(w.Causes)
	c := lineAt(p, began)
	w.Root(c, "%s was set, but a read of %s clears it, and %s has made one on line %d", flag.Name, r.Name, p.Name, c.Line)
	w.MarkAsGuess()
	w.Advice = "Read " + r.Name + " in one place, and keep every bit that it gives."
}

// doesMoreThanPoll reports whether a processor's next cycle after a time is anything but a read of an address.
func (w *walk) doesMoreThanPoll(d *cpu.Decoder, address uint16, after engine.Time) bool {
	for _, e := range explain.Between(d.Cycles, after, w.At) {
		if c := cpu.Cycle(e.Value); c.Kind() != cpu.Begun {
			return c.Kind() != cpu.Read || c.Address() != address
		}
	}
	return false
}

// wrongField picks one of the fields that a poll finds wrong, and the wire that it shows if it does. A damaged wire
// goes first.
func (w *walk) wrongField(chip *part.View, r *part.Register, wrong uint16) (field *part.Field, sense *part.Sense) {
	for _, f := range slices.Backward(r.Fields) {
		if !f.In(wrong) {
			continue
		}
		field, sense = f, nil
		if i := slices.IndexFunc(chip.Type.Senses, func(s part.Sense) bool { return s.Field == f }); i >= 0 {
			sense = &chip.Type.Senses[i]
			if w.Damaged(w.end(chip, ""), sense.Wire) != nil {
				break
			}
		}
	}
	return field, sense
}

const addressAdvice = "Correct the address, or the chip's base or other settings."

// blameAddress makes it the root that an address has no register behind it.
func (w *walk) blameAddress(p *part.View, address uint16) {
	switch chip := w.chipAt(p, address); {
	case chip == nil:
		w.Root(currentLine(p), "nothing answers at 0x%X, so it reads as 0xFF%s", address, cmp.Or(w.absentRegisterText(p, address), w.basesText(p)))
	case !chip.Powered():
		w.Unpowered(w.node(chip))
		return
	default:
		w.Root(currentLine(p), "%s has no register to read at 0x%X, so what it gives there never changes", chip.Name, address)
	}
	w.Advice = addressAdvice
}

// absentRegisterText names, after a semicolon, the register that a chip with other settings would have at a vacant address.
func (w *walk) absentRegisterText(p *part.View, address uint16) string {
	for _, chip := range w.chipsOf(p) {
		if r := registerAt(chip, address); r != nil {
			return fmt.Sprintf("; %s's settings leave out its %s", chip.Name, r.Name)
		}
	}
	return ""
}

// basesText lists the bases of a processor's chips, after a semicolon.
func (w *walk) basesText(p *part.View) string {
	bases := spell.Names(w.chipsOf(p), func(chip *part.View) string {
		return fmt.Sprintf("%s is at 0x%X", chip.Name, chip.Settings.Int(part.ParamBase))
	})
	for _, chip := range w.looseChips() {
		bases = append(bases, chip.Name+" is on no processor's bus")
	}
	if len(bases) == 0 {
		return ""
	}
	return "; " + explain.List(bases)
}

// looseChips lists the parts with registers that no processor can reach.
func (w *walk) looseChips() (loose []*part.View) {
	for _, p := range w.Parts {
		chip := w.viewOf(p)
		if _, hasBase := chip.Settings[part.ParamBase]; hasBase && p.Processor == nil {
			loose = append(loose, chip)
		}
	}
	return loose
}

// register asks why a field or a register does not change. A processor's own are its interrupt and DMA controllers.
func (w *walk) register(p, chip *part.View, name, register string) {
	if chip != p {
		w.Follow(explain.Output{Part: w.node(chip), Name: name, Register: register})
		return
	}
	chip = w.likeliestChip(p)
	if !w.followRunningDMA(p) && chip != nil {
		w.ask(chip, part.Interrupt)
	}
}

// loop says what a script that is in no wait is doing. It may be polling by hand.
func (w *walk) loop(p *part.View) {
	const steps = 4 // The longest loop that is recognised.
	states, c := p.Column(firmware.StateColumn), currentLine(p)
	asleep := p.State(firmware.StateColumn).Name == delayCall
	var calls []string
	from := w.At
	for _, e := range explain.Latest(states, w.At, steps) {
		calls = append(calls, states.States[e.Value].Name)
		from = e.At
	}
	// A script that has slept before in these steps is in a loop. Otherwise it has only paused.
	paused := asleep && (w.StillRunning || !slices.Contains(calls[1:], delayCall))
	address, reads := w.polledAddress(p, from)
	switch {
	case c.Line == 0 && p.Type.Slots == nil: // Only a bridge's stand-in waits on no line.
		w.Add(c, "%s is driven by a program outside the bench, which leaves it so", p.Name)
	case paused:
		w.Add(c, "%s sleeps in delay() on line %d", p.Name, c.Line)
	case slices.Contains(calls, dmaLeftCall):
		w.Add(c, "%s keeps asking how much DMA is left", p.Name)
		w.followRunningDMA(p)
	case reads:
		w.pollByHand(p, address)
	default:
		if asleep {
			w.Add(c, "%s sleeps in delay() on line %d", p.Name, c.Line)
		} else {
			w.Add(c, "%s's script is busy on line %d", p.Name, c.Line)
		}
		if p.Type.Slots == nil && len(w.Causes) == 1 {
			w.await(p, part.On(part.Peer))
		}
	}
}

// polledAddress returns the address that a processor has read again and again with one result, up to a time after from.
func (w *walk) polledAddress(p *part.View, from engine.Time) (uint16, bool) {
	const least = 8
	reads := slices.DeleteFunc(w.cycles(p), func(c cpu.Cycle) bool { return c.Kind() != cpu.Read })
	if len(reads) < least {
		return 0, false
	}
	before := slices.IndexFunc(reads[1:least], func(c cpu.Cycle) bool { return c.Address() == reads[0].Address() })
	if before < 0 || reads[1+before] != reads[0] {
		return 0, false
	}
	_, d := w.busOf(p)
	last, _ := d.Cycles.Before(w.At)
	return reads[0].Address(), last.At >= from
}

// pollByHand follows a poll whose wanted bits are not known.
func (w *walk) pollByHand(p *part.View, address uint16) {
	chip := w.chipAt(p, address)
	if chip == nil || registerAt(chip, address) == nil {
		w.Add(currentLine(p), "%s keeps reading 0x%X", p.Name, address)
		w.blameAddress(p, address)
		return
	}
	r := registerAt(chip, address)
	value := fmt.Sprintf("%02X", chip.Register(r))
	if read, ok := w.lastRead(p, address); ok {
		value = read.Hex()
	}
	w.Add(currentLine(p), "%s keeps reading %s's %s, which stays at 0x%s", p.Name, chip.Name, r.Name, value)
	w.register(p, chip, r.Name, r.Name)
}
