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

// tidyOps returns the moves that tidy a bench, from a corner.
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
		return ed.Rewire(ops...) // Rewire meets the same error, or first says that the bench is locked.
	}
	wasTidy := tidyOps(ed.Doc.Bench, corner) == nil
	if wasTidy || addsCollision(before.Collisions(), render.NewLayout(next, nil)) {
		ops = append(ops, tidyOps(next, corner)...)
	}
	if err := ed.Rewire(ops...); err != nil {
		return err
	}
	ed.Camera.Reveal()
	return nil
}

// keepingClear adds to an edit the moves that tidy the bench, if the edit would draw one thing over another.
func (ed *Editor) keepingClear(ops []bench.Op) []bench.Op {
	before := render.NewLayout(ed.Doc.Bench, nil)
	next, _, err := ed.Doc.Bench.Apply(append(ed.PinLayout(), ops...)...)
	if err != nil || !addsCollision(before.Collisions(), render.NewLayout(next, nil)) {
		return ops
	}
	return append(ops, tidyOps(next, render.CornerOf(before.Boxes))...)
}

// addsCollision reports whether a layout draws one thing over another, anywhere but in the known collisions.
func addsCollision(known []string, l *render.Layout) bool {
	return slices.ContainsFunc(l.Collisions(), func(found string) bool { return !slices.Contains(known, found) })
}
