// Package editor turns what the user asks for into ops on the document: parts, links, settings, actions and notes.
package editor

import (
	"errors"
	"math"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/camera"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/render"
)

// Editor makes edits that depend on the layout, the selection or the playhead.
type Editor struct {
	Doc       *document.Model
	Selection *selection.Set
	Camera    *camera.Camera
	Waves     *waveview.View
	Player    *playback.Player
}

// PosOf rounds a point on the bench to the position that a file holds.
func PosOf(p draw.Point) *bench.Pos {
	return &bench.Pos{int(math.Round(float64(p.X))), int(math.Round(float64(p.Y)))}
}

// PinLayout returns the ops that fix every part where it has been laid out, so that an edit does not make the others jump.
func (ed *Editor) PinLayout() (ops []bench.Op) {
	boxes := render.NewLayout(ed.Doc.Bench, nil).Boxes
	for _, p := range ed.Doc.Bench.Parts {
		if p.Pos == nil {
			ops = append(ops, bench.Op{Kind: bench.OpMove, Part: p.Name, Pos: PosOf(boxes[p.Name].Corner())})
		}
	}
	return ops
}

// CheckEditable returns the reason why the document refuses every edit, if it does.
func (ed *Editor) CheckEditable() error {
	if why := ed.Doc.Refusal(); why != "" {
		return errors.New(why)
	}
	return nil
}

// Rewire makes an edit to what is on the bench or how it is linked. Starter scripts follow it, and if the bench
// now does something else it plays from the start.
func (ed *Editor) Rewire(ops ...bench.Op) error {
	if err := ed.CheckEditable(); err != nil {
		return err
	}
	before := ed.Doc.Bench
	ops, err := ed.Doc.Bench.WithStarters(append(ed.PinLayout(), ops...))
	if err == nil {
		err = ed.Doc.Edit(ops...)
	}
	if err == nil && !before.RunsLike(ed.Doc.Bench) {
		ed.PlayFromStart()
	}
	return err
}

// PlayFromStart shows the changed bench's run from its start.
func (ed *Editor) PlayFromStart() {
	ed.Player.ToStart()
	ed.playResult()
}

// playResult shows what an edit has led to: by playing, or for someone who wants little motion by going to the end.
func (ed *Editor) playResult() {
	if ed.Player.ReducedMotion {
		ed.Player.ToEnd()
	} else {
		ed.Player.Play()
	}
}
