// Package diagnose says why a run hangs, and finds the faults that show only when parts and wires are read together.
//
// A hang is a walk. It starts at a script, and goes from each wait to whoever should end it: from a register's bit to
// the wire that it shows, from a wire to its driver, from a part to the first of its [part.Reason]s that holds. The
// walk knows buses and no type of part. It reads only the trace, so a stuck wire is one that defies its driver, however
// that came about.
//
// A walk that ends at nothing final, such as two parts that wait for each other, goes on to look for damage: a faulty
// wire, a part that has lost power, a DMA channel that serves no chip.
//
// A review is a pass over the finished trace, for faults that end in no stall. It reads the decoders' columns first, so
// it serves a capture too, and asks the parts only to name the one at fault. Where a search is costly it keeps to the
// latest few thousand entries, so a fault early in a long run can escape it.
package diagnose

import (
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// stall is the rule of a hang's finding.
const stall = "stall"

// Bench is a run as its trace has it. A capture is a bench with no parts, whose links have no ends.
type Bench struct {
	Parts []*part.View // They are moved in time, so they are the bench's own.
	Links []*Link
	// Captured is true if the parts only stand for the ends of a capture, so that a review must pay them no heed.
	Captured bool
}

// Link is a cable, a GPIB or a processor bus, according to which decoder it has.
type Link struct {
	Name string
	Ends []End // The host or the processor, if there is one, is first.

	Cable  *ieee1284.Decoder
	GPIB   *gpib.Decoder
	Cycles *cpu.Decoder

	Net     *engine.Net // The levels of a GPIB, or of a cable at the host's end.
	Missing uint64      // The wires that a capture has no channel for.

	Delay   engine.Time
	Strands []engine.Strand // Of a crossed cable.
	// Handled is when anyone has touched it, in order. That says only where in the trace damage is worth seeking.
	Handled []engine.Time
}

// End is one port of one part.
type End struct {
	Part *part.View
	Port string
}

// octets is the bytes of a cable or a GPIB.
func (l *Link) octets() *engine.Column {
	if l.Cable != nil {
		return l.Cable.Octets
	}
	return l.GPIB.Octets
}

func (e End) net() *engine.Net { return e.Part.Cables[e.Port] }

func (b *Bench) part(name string) *part.View {
	if i := slices.IndexFunc(b.Parts, func(p *part.View) bool { return p.Name == name }); i >= 0 {
		return b.Parts[i]
	}
	return nil
}

// linkAt is the link that a port is on, and the port's place among its ends.
func (b *Bench) linkAt(p *part.View, port string) (*Link, int) {
	for _, l := range b.Links {
		if i := slices.Index(l.Ends, End{p, port}); i >= 0 {
			return l, i
		}
	}
	return nil, 0
}

// processorOf is the processor on a chip's bus, or nil.
func (b *Bench) processorOf(chip *part.View) *part.View {
	if l, _ := b.linkAt(chip, "bus"); l != nil && l.Ends[0].Part.Type.Slots != nil {
		return l.Ends[0].Part
	}
	return nil
}

func scripted(p *part.View) bool { return len(p.Type.Functions) > 0 }

// Why is what a part is waiting for at an instant, from the symptom to the root. It is nil if that is nothing.
func (b *Bench) Why(name string, at engine.Time) []engine.Cause {
	p := b.part(name)
	if p == nil {
		return nil
	}
	w := b.walk(at)
	w.glancing = true
	switch {
	case !p.Powered():
		w.unpowered(p)
	case scripted(p) && waitOf(p).For != "":
		w.script(p)
	case w.anyMachine(p):
	default:
		return nil
	}
	w.conclude()
	return w.causes
}

// Stall explains a script that sits in a wait or goes round a loop. The finding has no severity yet.
func (b *Bench) Stall(name string, at engine.Time) engine.Finding {
	w, p := b.walk(at), b.part(name)
	if t, ok := lastTimeout(p); ok && (waitOf(p).For == "" || waitOf(p) == t.wait) && t.end >= at-2*(t.end-t.start) {
		w.timedOut(p, t, "%s keeps timing out after %v, as it waits for %s")
	} else {
		w.script(p)
	}
	return w.finding(at)
}

// Timeout explains the wait whose timeout has led a script to fail, if there is one.
func (b *Bench) Timeout(name string, at engine.Time) (engine.Finding, bool) {
	// A driver tidies up between a timeout and its failure, but is not long about it.
	const tidying = 100 * engine.Microsecond
	w, p := b.walk(at), b.part(name)
	t, ok := lastTimeout(p)
	if !ok || at-t.end > max(t.end-t.start, tidying) {
		return engine.Finding{}, false
	}
	w.timedOut(p, t, "%s timed out after %v, as it waited for %s")
	w.conclude()
	if !w.final { // The fault may have come late in the wait, or since.
		w.seek(at)
		_ = w.blameDamage() || w.blamePower()
	}
	// A short sleep while bytes flow is a driver's poll, and no timeout.
	flowing := slices.ContainsFunc(b.Links, func(l *Link) bool {
		return l.Cycles == nil && l.octets().Count(t.end) > l.octets().Count((t.start+t.end)/2)
	})
	return w.finding(at), w.final || !flowing || t.end-t.start > tidying
}
