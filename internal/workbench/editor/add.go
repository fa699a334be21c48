package editor

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// This file adds parts.

// Add puts a part on the bench without a drag: on the selected part's bus if it fits there, or else at the right.
func (ed *Editor) Add(typeName string) error {
	t, err := parts.Find(typeName)
	if err != nil {
		return err
	}
	for _, b := range ed.Camera.Layout.Buses {
		hasSelected := slices.ContainsFunc(b.Ends, func(e bench.End) bool { return e.Part.Name == ed.Selection.Primary.Part })
		if hasSelected && PortFor(t, b) != "" {
			return ed.Attach(t, ed.SpotOnBus(t, b, ""), JointOnBus(t, b))
		}
	}
	if selected := ed.Doc.Bench.Part(ed.Selection.Primary.Part); selected != nil {
		if joint, ok := ed.JointWith(t, nil, EndsOf(selected)...); ok && joint.To.Port.OnProcessorBus() {
			return ed.Attach(t, ed.SpotAt(t, joint, ""), &joint)
		}
	}
	const roomForCable = 220
	return ed.Attach(t, ed.spotAtRight(roomForCable), nil)
}

// Place adds a part at a corner that the user has chosen, or beside it if it would cover a link there.
func (ed *Editor) Place(t *part.Type, corner draw.Point) error {
	add := ed.Doc.Bench.Add(t, *PosOf(corner))
	if next, _, err := ed.Doc.Bench.Apply(append(ed.PinLayout(), add)...); err == nil {
		by, _ := ed.nearestClear(render.NewLayout(next, nil), []string{add.Part}, draw.Point{}, allDirections)
		add = ed.Doc.Bench.Add(t, *PosOf(corner.Add(by)))
	}
	return ed.add(add, nil, ed.Rewire)
}

// Attach adds a part near a corner, and links it if a joint is given.
func (ed *Editor) Attach(t *part.Type, corner draw.Point, joint *Joint) error {
	return ed.add(ed.Doc.Bench.Add(t, *PosOf(corner)), joint, ed.Build)
}

// add applies the op that adds a part, together with its link if there is a joint, and selects the new part.
func (ed *Editor) add(add bench.Op, joint *Joint, apply func(...bench.Op) error) error {
	if err := ed.CheckEditable(); err != nil {
		return err
	}
	ops := []bench.Op{add}
	if joint != nil {
		next, _, err := ed.Doc.Bench.Apply(add)
		if err != nil {
			return err
		}
		join, err := Connect(next, add.Part+"."+joint.Port, joint.To.String())
		if err != nil {
			return err
		}
		ops = append(ops, join...)
	}
	if err := apply(ops...); err != nil {
		return err
	}
	ed.Selection.Select(render.Selection{Part: add.Part})
	ed.Camera.Reveal()
	return nil
}
