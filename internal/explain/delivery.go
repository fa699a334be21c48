package explain

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// Crossing is one data byte on a link, with the stretch in which its receiver should have taken it.
type Crossing struct {
	From, To engine.Time
	Byte     byte
	Receiver *Part // Nil if that is not known.
}

// Delivery is what became of some bytes that crossed a link.
type Delivery struct {
	Crossed, Lost, Unknown int
	FirstLost              Crossing
}

// Deliver compares bytes that crossed with those that their receivers took.
func Deliver(all iter.Seq[Crossing]) (d Delivery) {
	for c := range all {
		d.Crossed++
		if c.Receiver == nil || !c.Receiver.Records {
			d.Unknown++
		} else if !c.taken() {
			d.Lost++
			if d.Lost == 1 {
				d.FirstLost = c
			}
		}
	}
	return d
}

func (c Crossing) taken() bool {
	for _, b := range c.Receiver.Model.Taken(c.From, c.To) {
		if b == c.Byte {
			return true
		}
	}
	return false
}

// JudgeTimings adds to each of a link's findings on timing whether any byte was lost from then on.
func (r *Review) JudgeTimings(l *Link, rules []string, crossings func(from, to engine.Time) iter.Seq[Crossing]) {
	for i := range r.Findings {
		f := &r.Findings[i]
		if f.Link != l.Name || !slices.Contains(rules, f.Rule) || f.Causes != nil {
			continue
		}
		if l.Captured() || f.At < r.Horizon {
			f.Advice += " The wires that are recorded do not show whether a byte was lost by it."
			continue
		}
		// The stretch begins with the byte before, since a fault of hold time comes after its byte.
		from, to := Origin, r.End
		n := l.Bytes.Count(f.At)
		if n-4 > l.Bytes.First() {
			from = l.Bytes.Entry(n - 4).At
		}
		within := ""
		if n+4*MaxScanEntries < l.Bytes.Len() {
			to, within = l.Bytes.Entry(n+4*MaxScanEntries).At, " that were checked"
		}
		switch d := Deliver(crossings(from, to)); {
		case d.Lost > 0 && (d.Lost < d.Crossed || d.FirstLost.Receiver.Processor == nil):
			f.Text += fmt.Sprintf("; %s lost %s of the %s from then on%s", d.FirstLost.Receiver.Name, spell.Count(d.Lost), spell.Plural(d.Crossed, "byte"), within)
		case d.Unknown > 0 || d.Lost > 0: // A chip that takes none may have its firmware make the handshake.
			f.Advice += " Software takes these bytes from the wires, so whether one was lost by it is not known."
		case d.Crossed > 0:
			f.Text += "; no byte" + strings.Replace(within, "were", "was", 1) + " was lost by it"
			f.Advice += " A real device may be less forgiving than the model: keep to the limit."
		default:
			f.Advice += " No data crossed from then on, so no byte was lost by it."
		}
	}
}
