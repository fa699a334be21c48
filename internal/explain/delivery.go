package explain

import (
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// This file compares the bytes that cross a link with those that their receivers get.

// Crossing is one data byte on a link, with the stretch in which its receivers should have taken it.
type Crossing struct {
	From, To  engine.Time
	Byte      byte
	Receivers []*Part // None if they are not known.
	// Pieces is set if the byte does not cross whole on the data lines.
	Pieces []Piece
}

// Piece is the levels that software must see on some wires within a stretch.
type Piece struct {
	From, To    engine.Time
	Wires, Ones uint64
}

// Look is one read, by software, of some wires of a connector.
type Look struct {
	At          engine.Time
	Wires, Ones uint64
}

// Delivery counts what became of some bytes that crossed a link.
type Delivery struct {
	Crossed, Lost, Unknown int
	FirstLost              Crossing
	Loser                  *Part // The receiver that lost FirstLost.
}

// CheckDelivery compares bytes that crossed with those that their receivers took, or that software read from the wires.
func (l *Link) CheckDelivery(all iter.Seq[Crossing]) (d Delivery) {
	type reader struct {
		*Part
		wires uint64
	}
	known := map[reader]bool{}
	for c := range all {
		d.Crossed++
		if c.Pieces == nil {
			c.Pieces = []Piece{{c.From, c.To, l.Data, l.LevelsOf(c.Byte)}}
		}
		var loser *Part
		unknown := len(c.Receivers) == 0
		for _, p := range c.Receivers {
			r := reader{p, c.Pieces[0].Wires}
			if _, asked := known[r]; !asked {
				known[r] = p.Records || p.everReads(r.wires)
			}
			switch {
			case !known[r]:
				unknown = true
			case !c.takenBy(p):
				loser = p
			}
		}
		switch {
		case loser != nil && d.Lost == 0:
			d.Lost, d.FirstLost, d.Loser = 1, c, loser
		case loser != nil:
			d.Lost++
		case unknown:
			d.Unknown++
		}
	}
	return d
}

func (p *Part) everReads(wires uint64) bool {
	for look := range p.Model.Looks(Origin, engine.Longest) {
		if look.Wires&wires != 0 {
			return true
		}
	}
	return false
}

func (c Crossing) takenBy(p *Part) bool {
	for _, b := range p.Model.Taken(c.From, c.To) {
		if b == c.Byte {
			return true
		}
	}
	return !slices.ContainsFunc(c.Pieces, func(piece Piece) bool { return !piece.seenBy(p) })
}

// seenBy reports whether software has read the piece, all at once or a wire at a time.
func (piece Piece) seenBy(p *Part) bool {
	var right uint64
	for look := range p.Model.Looks(piece.From, piece.To) {
		right = right&^look.Wires | look.Wires&^(look.Ones^piece.Ones)
		if right&piece.Wires == piece.Wires {
			return true
		}
	}
	return false
}

// Timings describes a bus's rules on timing.
type Timings struct {
	Rules []string
	// Unsteady is the rule of a byte that changes while it is on offer, after which nobody can say what was meant.
	Unsteady string
	// Crossings yields each data byte in (from, to].
	Crossings func(from, to engine.Time) iter.Seq[Crossing]
}

// JudgeTimings adds to each of a link's findings on timing whether any byte was lost from then on. What is not known
// is said after the advice, so that a capture's finding has the words of the fault alone.
func (r *Review) JudgeTimings(l *Link, t Timings) {
	for i := range r.Findings {
		f := &r.Findings[i]
		switch {
		case f.Link != l.Name || !slices.Contains(t.Rules, f.Rule) || f.Causes != nil:
		case l.Captured():
			f.Advice += " A capture does not show what the receiver read, so whether a byte was lost by it is not known."
		case f.At < r.Horizon:
			f.Advice += " The trace no longer holds that moment, so whether a byte was lost by it is not known."
		default:
			r.judgeTiming(l, t, f)
		}
	}
}

func (r *Review) judgeTiming(l *Link, t Timings, f *engine.Finding) {
	// The stretch begins with the byte before, since a fault of hold time comes after its byte.
	const entriesBefore, maxEntries = 4, 4 * MaxScanEntries
	from, to, n := Origin, r.End, l.Bytes.Count(f.At)
	if n-entriesBefore > l.Bytes.First() {
		from = l.Bytes.Entry(n - entriesBefore).At
	}
	cut := n+maxEntries < l.Bytes.Len()
	if cut {
		to = l.Bytes.Entry(n + maxEntries).At
	}
	d := l.CheckDelivery(t.Crossings(from, to))
	checked := spell.Plural(d.Crossed, "byte") + " from then on"
	if cut {
		checked = "next " + spell.Plural(d.Crossed, "byte")
	}
	switch {
	case d.Lost > 0:
		f.Text += fmt.Sprintf("; %s lost %s of the %s", d.Loser.Name, spell.Count(d.Lost), checked)
	case d.Crossed == 0:
		f.Advice += " No data crossed from then on, so none was misread."
	case r.Found(t.Unsteady, l):
		f.Advice += " A byte also changed while it was on offer, so whether the right one arrived is not known."
	case d.Unknown > 0:
		f.Advice += " The run has no record of what the receiver read, so whether a byte was lost by it is not known."
	case cut:
		f.Text += "; none of the " + checked + " was lost by it"
		f.Advice += realDeviceAdvice
	default:
		f.Text += "; no byte was lost by it"
		f.Advice += realDeviceAdvice
	}
}

const realDeviceAdvice = " A real device may be less forgiving than the model."
