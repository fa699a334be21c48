package bench

import (
	"slices"
	"strconv"

	"github.com/strobe/strobe/parts/part"
)

// unwiredStarter is the script of a processor that has no chip.
const unwiredStarter = `# Drop a chip on this processor's bus, and a script for it appears here.
print("Nothing is wired to me yet.")
`

// starter is the first script for a processor, given what it is wired to: that of the first chip with a cable.
func (b *Bench) starter(p *Part) part.Starter {
	if p.Type.Starter != nil {
		return p.Type.Starter(b.wiring(p))
	}
	best := part.Starter{Script: unwiredStarter}
	if l := b.processorLink(p); l != nil {
		for _, e := range l.Ends {
			if e.Part.Type.Starter == nil {
				continue
			}
			wiring := b.wiring(e.Part)
			if peer := wiring.Peer; peer != nil {
				if peer.Group == part.Devices && peer.Starter != nil { // A device's own starter script demonstrates it best.
					return peer.Starter(wiring)
				}
				return e.Part.Type.Starter(wiring)
			}
			if best.Script == unwiredStarter || len(wiring.Others) > 0 {
				best = e.Part.Type.Starter(wiring)
			}
		}
	}
	return best
}

func (b *Bench) wiring(p *Part) part.Wiring {
	w := part.Wiring{Settings: p.Settings}
	l := b.mainLink(p)
	switch {
	case l == nil:
	case l.Family().Cable:
		w.Peer = l.Other(p).Part.Type
		w.Chained = slices.ContainsFunc(l.Ends, func(e End) bool { return b.isDaisyChained(e.Part) })
	default:
		for _, e := range l.Ends {
			if e.Part != p {
				w.Others = append(w.Others, part.Neighbour{Name: e.Part.Name, Type: e.Part.Type, Settings: e.Part.Settings})
			}
		}
	}
	return w
}

// WithStarters adds to an edit the ops that keep starter scripts in step with the wiring. A script that anyone
// has changed is left alone.
func (b *Bench) WithStarters(ops []Op) ([]Op, error) {
	next, _, err := b.Apply(ops...)
	if err != nil {
		return nil, err
	}
	for _, p := range next.Parts {
		if !p.Scripted() {
			continue
		}
		var was part.Starter
		if old := b.Part(p.Name); old != nil {
			was = b.starter(old)
		}
		now := next.starter(p)
		edited := p.Script() != was.Script && p.Script() != ""
		if now == was || edited {
			continue
		}
		ops = append(slices.Clip(ops), Splice(p.Name, p.Script(), now.Script))
		if now.Background != p.Settings.Bool(part.ParamBackground) {
			ops = append(ops, Op{Kind: OpSet, Part: p.Name, Key: part.ParamBackground, Text: strconv.FormatBool(now.Background)})
		}
	}
	return ops, nil
}
