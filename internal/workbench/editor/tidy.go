package editor

import (
	"maps"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

// Tidy puts every part in the order in which data flows, as one edit.
func (ed *Editor) Tidy() error {
	ops := tidyOps(ed.Doc.Bench, render.CornerOf(ed.Camera.Layout.Boxes))
	if len(ops) > 0 {
		if err := ed.Doc.Edit(ops...); err != nil {
			return err
		}
	}
	ed.Camera.Fit()
	return nil
}

// tidyOps is the moves that tidy a bench, from a corner.
func tidyOps(b *bench.Bench, corner draw.Point) (ops []bench.Op) {
	now, tidy := render.NewLayout(b, nil).Boxes, render.Shifted(render.Tidy(b), corner)
	if maps.Equal(now, tidy) {
		return nil
	}
	for _, p := range b.Parts {
		if p.Pos == nil || now[p.Name] != tidy[p.Name] {
			ops = append(ops, bench.Op{Kind: bench.OpMove, Part: p.Name, Pos: PosOf(tidy[p.Name].Corner())})
		}
	}
	return ops
}

// Build is [Editor.Rewire] for an edit that leaves it to the editor where parts go. A tidy bench stays tidy. One that
// was arranged by hand is tidied only if the edit would otherwise draw one thing over another.
func (ed *Editor) Build(ops ...bench.Op) error {
	before := render.NewLayout(ed.Doc.Bench, nil)
	corner := render.CornerOf(before.Boxes)
	next, _, err := ed.Doc.Bench.Apply(append(ed.PinLayout(), ops...)...)
	if err != nil {
		return ed.Rewire(ops...) // Which says why, in the usual words.
	}
	wasTidy := tidyOps(ed.Doc.Bench, corner) == nil
	if wasTidy || addsFault(before.Faults(), render.NewLayout(next, nil)) {
		ops = append(ops, tidyOps(next, corner)...)
	}
	if err := ed.Rewire(ops...); err != nil {
		return err
	}
	ed.Camera.Reveal()
	return nil
}

// addsFault reports whether a layout has a fault besides the known ones.
func addsFault(known []string, l *render.Layout) bool {
	return slices.ContainsFunc(l.Faults(), func(fault string) bool { return !slices.Contains(known, fault) })
}

// nearestClear returns a corner for a part of a layout at which it covers nothing: the one given, or the nearest in
// line with it.
func (ed *Editor) nearestClear(l *render.Layout, name string, corner draw.Point) draw.Point {
	const steps, stride = 100, 32
	known := render.NewLayout(ed.Doc.Bench, nil).Faults()
	corner = draw.Pt(float32(PosOf(corner)[0]), float32(PosOf(corner)[1]))
	for step := range steps {
		for _, direction := range []draw.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			if tried := corner.Add(direction.Times(float32(step * stride))); !addsFault(known, l.With(name, tried)) {
				return tried
			}
		}
	}
	return corner
}

// Move puts a part at a corner that the user has chosen, or beside it if it would cover a link there.
func (ed *Editor) Move(name string, corner draw.Point) error {
	corner = ed.nearestClear(render.NewLayout(ed.Doc.Bench, nil), name, corner)
	return ed.Doc.Edit(append(ed.PinLayout(), bench.Op{Kind: bench.OpMove, Part: name, Pos: PosOf(corner)})...)
}
