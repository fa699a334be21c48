package diagnose

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// recent is how many of a script's states, or of a bus's entries, count as what it has just been doing.
const recent = 128

func waitOf(p *part.View) engine.Wait { return p.State(firmware.StateColumn).Wait }

// place is where a script is.
func place(p *part.View) engine.Cause {
	return engine.Cause{At: max(since(p, firmware.StateColumn), since(p, firmware.LineColumn)), Part: p.Name, Line: int(p.Value(firmware.LineColumn))}
}

// latest is the numbers of a column's last n entries at a time, newest first.
func latest(c *engine.Column, at engine.Time, n int) func(yield func(int, engine.Entry) bool) {
	return func(yield func(int, engine.Entry) bool) {
		end := c.Count(at)
		for i := end - 1; i >= max(c.First(), end-n) && yield(i, c.Entry(i)); i-- {
			continue
		}
	}
}

// timeout is a wait that ran out.
type timeout struct {
	start, end engine.Time
	state      engine.State
	wait       engine.Wait
}

// timeoutsOf is at most n of a script's timeouts, among so many of its states up to a time, newest first.
func timeoutsOf(p *part.View, at engine.Time, states, n int) (all []timeout) {
	c := p.Column(firmware.StateColumn)
	for i, e := range latest(c, at, states) {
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
	if all := timeoutsOf(p, p.At, recent, 1); all != nil {
		return all[0], true
	}
	return timeout{}, false
}

// stuckAt is the last moment of a wait before the part began to give up: the end of its machines' longest rest.
func (t timeout) stuckAt(p *part.View) engine.Time {
	moves := []engine.Time{t.start, t.end}
	for _, c := range p.Trace.Columns(p.Name) {
		for _, e := range latest(c, t.end, recent) {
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
	w.enter(p, firmware.StateColumn)
	w.blamed = p.Name
	w.scriptWait(p, t.state, func(what string) string { return fmt.Sprintf(format, p.Name, (t.end - t.start).Rounded(), what) })
}

// script says what a script is doing, and follows its wait.
func (w *walk) script(p *part.View) {
	if !w.enter(p, firmware.StateColumn) {
		return
	}
	w.blamed = p.Name
	state := p.State(firmware.StateColumn)
	if t, ok := lastTimeout(p); ok && state.Wait.For == "" && w.at-t.end < t.end-t.start && state.Name != "done" {
		state = t.state // It is between two tries.
	}
	switch {
	case state.Wait.For != "":
		w.scriptWait(p, state, func(what string) string { return p.Name + " waits for " + what })
	case state.Name == "done" || state.Name == "failed":
		c := place(p)
		w.add(c, "%s's script ended at %v", p.Name, c.At.Rounded())
	case w.awaitsHandler(p):
		w.interrupt(p, func(what string) string { return p.Name + " goes round a loop while its handler waits for " + what })
	default:
		w.loop(p)
	}
}

// scriptWait follows a script's wait. say words it, given what it is for.
func (w *walk) scriptWait(p *part.View, state engine.State, say func(what string) string) {
	switch wait := state.Wait; state.Name {
	case "wait_for()":
		w.poll(p, wait, say)
	case "wait_irq()", "wait_handler()":
		w.interrupt(p, say)
	default:
		w.add(place(p), "%s", say(wait.For))
		w.await(p, wait)
		if wait.Wire == "" && !w.anyMachine(p) {
			w.peer(p)
		}
	}
}

// chipAt is the part that answers to an address on a processor's bus, or nil.
func (w *walk) chipAt(p *part.View, address uint16) *part.View {
	for _, chip := range append(w.chipsOf(p), p) {
		if chip.Type.Windows != nil && slices.ContainsFunc(chip.Type.Windows(chip.Settings), cpu.Window{First: address, Last: address}.Overlaps) {
			return chip
		}
	}
	return nil
}

// registerAt is what a read of an address gives, or nil.
func registerAt(chip *part.View, address uint16) *part.Register {
	for _, r := range chip.Type.Registers {
		if r.Offset == address-uint16(chip.Settings.Int(part.ParamBase)) && r.Access != part.WriteOnly {
			return r
		}
	}
	return nil
}

// cycles is the latest on a processor's bus, newest first.
func (w *walk) cycles(p *part.View) (all []cpu.Cycle) {
	if l, _ := w.linkAt(p, "bus"); l != nil {
		for _, e := range latest(l.Cycles.Cycles, w.at, recent) {
			if c := cpu.Cycle(e.Value); c.Kind() != cpu.Begun {
				all = append(all, c)
			}
		}
	}
	return all
}

// vacant is the root for an address that has nothing behind it.
func (w *walk) vacant(p *part.View, address uint16) {
	var others []string
	for _, chip := range w.chipsOf(p) {
		others = append(others, fmt.Sprintf("%s is at 0x%X", chip.Name, chip.Settings.Int(part.ParamBase)))
	}
	text := fmt.Sprintf("nothing answers at 0x%X, so it reads as 0xFF", address)
	if others != nil {
		text += "; " + list(others)
	}
	w.root(place(p), "%s", text)
}

// poll follows a wait_for from the first bit that is wrong.
func (w *walk) poll(p *part.View, wait engine.Wait, say func(string) string) {
	plain := fmt.Sprintf("inb(0x%X) & 0x%02X to be 0x%02X", wait.Address, wait.Mask, wait.Value)
	chip := w.chipAt(p, wait.Address)
	var r *part.Register
	if chip != nil {
		r = registerAt(chip, wait.Address)
	}
	if r == nil || wait.Value&^wait.Mask != 0 {
		w.add(place(p), "%s", say(plain))
		switch {
		case wait.Value&^wait.Mask != 0:
			w.root(place(p), "that can never be, as the value has bits outside the mask")
		case chip != nil && !chip.Powered():
			w.unpowered(chip)
		default:
			w.vacant(p, wait.Address)
		}
		return
	}

	value, cycles := chip.Register(r), w.cycles(p)
	if i := slices.IndexFunc(cycles, func(c cpu.Cycle) bool { return c.Kind() == cpu.Read && c.Address() == wait.Address }); i >= 0 && !w.glancing {
		value = uint16(cycles[i].Data())
	}
	wrong := (value ^ uint16(wait.Value)) & uint16(wait.Mask)
	field, sense := w.wrongField(chip, r, wrong)
	switch where := chip.Name + "'s " + r.Name; {
	case sense != nil && chip.Powered():
		high := field.In(uint16(wait.Value)) != sense.Inverted
		w.add(place(p), "%s", say(fmt.Sprintf("%s to be %s in %s", sense.Wire, levelText(high), where)))
		w.wire(End{chip, "port"}, sense.Wire, high)
	case field != nil:
		w.add(place(p), "%s", say(fmt.Sprintf("%s to be %d in %s", field.Name, field.Get(uint16(wait.Value)), where)))
		w.register(p, chip, field.Name, r.Name)
	default:
		w.add(place(p), "%s", say(fmt.Sprintf("%s & 0x%02X to be 0x%02X", where, wait.Mask, wait.Value)))
		if wrong != 0 {
			w.register(p, chip, r.Name)
		}
	}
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
			if w.damaged(End{chip, "port"}, sense.Wire) != nil {
				break
			}
		}
	}
	return field, sense
}

// register asks why a register does not change. A processor's own are its interrupt and DMA controllers.
func (w *walk) register(p, chip *part.View, wanted ...string) {
	if chip != p {
		w.ask(chip, wanted...)
	} else if !w.runningDMA(p) {
		chip = w.likeliest(p)
		if chip != nil {
			w.ask(chip, part.Interrupt)
		}
	}
}

// loop is for a script that is in no wait. It may be polling by hand.
func (w *walk) loop(p *part.View) {
	states := p.Column(firmware.StateColumn)
	for _, e := range latest(states, w.at, 4) {
		if states.States[e.Value].Name == "dma_left()" {
			w.add(place(p), "%s keeps asking how much DMA is left", p.Name)
			w.runningDMA(p)
			return
		}
	}
	cycles := slices.DeleteFunc(w.cycles(p), func(c cpu.Cycle) bool { return c.Kind() != cpu.Read })
	l, _ := w.linkAt(p, "bus")
	const least = 8
	if len(cycles) < least || !slices.Contains(cycles[1:least], cycles[0]) || !polling(p, l) {
		w.add(place(p), "%s's script is busy on line %d", p.Name, place(p).Line)
		if p.Type.Slots == nil && len(w.causes) == 1 {
			w.peer(p)
		}
		return
	}
	address := cycles[0].Address()
	if chip := w.chipAt(p, address); chip != nil && registerAt(chip, address) != nil {
		r := registerAt(chip, address)
		w.add(place(p), "%s keeps reading %s's %s, which stays at 0x%s", p.Name, chip.Name, r.Name, cycles[0].Hex())
		w.register(p, chip, r.Name)
		return
	}
	w.add(place(p), "%s keeps reading 0x%X", p.Name, address)
	w.vacant(p, address)
}

// polling reports whether a bus's last cycle belongs to the script's last few steps.
func polling(p *part.View, l *Link) bool {
	last, _ := l.Cycles.Cycles.Before(p.At)
	from := p.At
	for _, e := range latest(p.Column(firmware.StateColumn), p.At, 4) {
		from = e.At
	}
	return last.At >= from
}
