package diagnose

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file finds a data line that changes the bytes on it, behind a handshake that is clean.

func dataSource(l *Link) string {
	if l.Cable != nil {
		return "IEEE 1284, 5.2"
	}
	return "IEEE 488.1, data bus"
}

func byteText(b byte) string {
	if b > ' ' && b <= '~' {
		return fmt.Sprintf("0x%02X (%c)", b, b)
	}
	return fmt.Sprintf("0x%02X", b)
}

// isProbe reports whether a part is only a script on wires, which keeps no record of the bytes that it means.
func isProbe(p *part.View) bool { return p.Type.Group == part.Probes }

// found reports whether a link has drawn a rule.
func (r *review) found(rule string, l *Link) bool {
	return slices.ContainsFunc(r.sim.Journal.Findings, func(f engine.Finding) bool { return f.Rule == rule && f.Link == l.Name })
}

// latch is a moment at which the data lines hold a byte, given an entry of the link's octets.
func (l *Link) latch(e engine.Entry) (engine.Time, bool) {
	if l.GPIB != nil {
		return e.At, e.Value == 0
	}
	o := ieee1284.Octet(e.Value)
	return e.At - 1, o.What() != ieee1284.Begun && o.Phase() != ieee1284.NibbleMode
}

// altered is the data lines that do not show what their drivers mean, and the levels that are meant.
func (l *Link) altered(at engine.Time) (wires, meant uint64) {
	meant = l.dataLines()
	for _, net := range l.nets() {
		for _, tap := range net.Taps() {
			driven, ones := tap.Meant(at)
			meant &^= driven &^ ones
		}
	}
	for _, net := range l.nets() {
		levels := net.At(at)
		wires |= (levels.Ones | levels.Unknown) ^ meant
	}
	return wires & l.dataLines(), meant
}

// alteredBytes compares each byte with what its sender drove, where the link may have been damaged.
func (r *review) alteredBytes(l *Link) {
	const most = 16 * reach // Entries, after each time that it is handled.
	octets := l.octets()
	var (
		harmed       []damage
		wires        uint64
		count        int
		first        engine.Time
		sent, became uint64
		atLeast      string
	)
	for n, from := range l.Handled {
		to := r.end
		if n+1 < len(l.Handled) {
			to = min(l.Handled[n+1], to)
		}
		start, cleared := octets.Count(from), uint64(0)
		for i, e := range between(octets, from, to) {
			if i-start == most {
				atLeast = "at least "
				break
			}
			at, ok := l.latch(e)
			if !ok {
				continue
			}
			wrong, meant := l.altered(at)
			if fresh := wrong &^ (wires | cleared); fresh != 0 { // An edge on its way down the cable is no damage.
				cleared |= fresh
				for _, d := range l.survey(at, at+l.Delay+answering, true) {
					if d.wire&fresh&^wires != 0 {
						harmed, wires = append(harmed, d), wires|d.wire
					}
				}
			}
			wrong &= wires
			if wrong != 0 {
				count++
				if count == 1 {
					first, sent, became = at, meant, meant^wrong
				}
			}
		}
	}
	if count == 0 {
		return
	}
	w := r.walk(first)
	w.add(l.on(first, wires), "behind a clean handshake, the wires change %s%s: the first, %s, arrives as %s",
		atLeast, spell.Plural(count, "byte"), byteText(l.logical(sent)), byteText(l.logical(became)))
	text := spell.Names(harmed, func(d damage) string {
		bit := byte(engine.Levels{Ones: d.wire}.Field(l.dataLines()))
		return l.describe(d) + ", so " + garble{bit: bit, set: (d.harm == stuckLow) == (l.GPIB != nil)}.effect()
	})
	w.root(l.on(first, wires), "%s", list(text))
	r.report(w, first, dataLine, dataSource(l))
}

// logical is the byte that some levels stand for.
func (l *Link) logical(ones uint64) byte {
	if l.GPIB != nil {
		return gpib.Byte(engine.Levels{Ones: ones})
	}
	return byte(engine.Levels{Ones: ones}.Field(ieee1284.Data))
}

// cableText is for a sender whose drivers cannot be seen: what it sends must show the fault.
func (r *review) cableText(l *Link) {
	for side := range 2 {
		if !l.captured() && !isProbe(l.Ends[side].Part) || r.found(dataLine, l) {
			continue
		}
		var data []byte
		var from engine.Time
		for _, e := range between(l.Cable.Octets, tail(l.Cable.Octets, 2*reach), r.end) {
			if o := ieee1284.Octet(e.Value); o.What() == ieee1284.DataByte && o.Reverse() == (side == 1) && o.Phase() != ieee1284.NibbleMode {
				data = append(data, o.Byte())
				if len(data) == 1 {
					from = e.At
				}
			}
		}
		g, ok := garbling([][]byte{data}, l.logical(^l.Missing))
		if !ok {
			continue
		}
		name, words := l.name(side)
		w, wire := r.walk(from), ieee1284.Byte(g.bit)
		w.add(l.on(from, wire), "%s sends %s", words, g.evidence())
		w.root(l.by(name, from, wire), "D%d (pin %d) stays %s in every byte: the wire or its driver is faulty, so %s",
			bits.TrailingZeros8(g.bit), ieee1284.ConnectorPins(wire)[0], levelText(g.set), g.effect())
		r.report(w, from, dataLine, dataSource(l))
	}
}
