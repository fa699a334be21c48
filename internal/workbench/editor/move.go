package editor

import (
	"errors"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

// Parts that would cover something are tried further on: this many times, and this much further each time.
const searchSteps, searchStride = 100, 32

var allDirections = []draw.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}}

// Move puts a part at a corner that the user has chosen, or beside it if it would cover a link there.
func (ed *Editor) Move(name string, corner draw.Point) error {
	box := render.NewLayout(ed.Doc.Bench, nil).Boxes[name]
	return ed.moveBy([]string{name}, corner.Sub(box.Corner()), allDirections)
}

// MoveSelected shifts the selected parts together, and a little further if they would cover something.
func (ed *Editor) MoveSelected(by draw.Point) error {
	return ed.moveBy(ed.Selection.Parts(), by, allDirections)
}

// Nudge moves the selected parts, or with none the view. Parts jump over whatever is in their way.
func (ed *Editor) Nudge(by draw.Point) error {
	if ed.Selection.Primary.Part == "" {
		ed.Camera.Pan(by.Times(-2)) // The view moves the way of the arrow, so the bench moves against it.
		return nil
	}
	ed.Camera.Placed = true
	onward := by.Times(1 / max(by.Distance(draw.Point{}), 1))
	return ed.moveBy(ed.Selection.Parts(), by, []draw.Point{onward})
}

// moveBy moves parts by an offset, or to the nearest clear place beyond it in one of some directions.
func (ed *Editor) moveBy(names []string, by draw.Point, directions []draw.Point) error {
	layout := render.NewLayout(ed.Doc.Bench, nil)
	by, ok := ed.nearestClear(layout, names, by, directions)
	if !ok {
		return errors.New("there is no clear place that way; Tidy makes room")
	}
	return ed.Doc.Edit(append(ed.PinLayout(), moveOps(layout, names, by)...)...)
}

// nearestClear returns an offset at which some parts of a layout add no collision to the bench: the one given, or the nearest
// beyond it in one of some directions.
func (ed *Editor) nearestClear(l *render.Layout, names []string, by draw.Point, directions []draw.Point) (draw.Point, bool) {
	known := render.NewLayout(ed.Doc.Bench, nil).Collisions()
	for step := range searchSteps {
		for _, direction := range directions {
			whole := PosOf(by.Add(direction.Times(float32(step * searchStride)))) // A bench holds whole units.
			tried := draw.Pt(float32(whole[0]), float32(whole[1]))
			if !addsCollision(known, l.Moved(names, tried)) {
				return tried, true
			}
		}
	}
	return by, false
}

// MoveOps returns the ops that shift the selected parts from where the document has them.
func (ed *Editor) MoveOps(by draw.Point) []bench.Op {
	return moveOps(render.NewLayout(ed.Doc.Bench, nil), ed.Selection.Parts(), by)
}

func moveOps(l *render.Layout, names []string, by draw.Point) (ops []bench.Op) {
	for _, name := range names {
		ops = append(ops, bench.Op{Kind: bench.OpMove, Part: name, Pos: PosOf(l.Boxes[name].Corner().Add(by))})
	}
	return ops
}
