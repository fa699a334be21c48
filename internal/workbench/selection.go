package workbench

import (
	"errors"
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

// Select selects a part or a link, or with neither the bench.
func (w *Workbench) Select(s render.Selection) { w.selected, w.also = s, nil }

// Selected is what the inspector is about. Other parts may be selected beside it.
func (w *Workbench) Selected() render.Selection { return w.selected }

// SelectedParts is every part that is selected.
func (w *Workbench) SelectedParts() []string {
	if w.selected.Part == "" {
		return nil
	}
	return append([]string{w.selected.Part}, w.also...)
}

func (w *Workbench) selectParts(names []string) {
	names = slices.DeleteFunc(names, func(name string) bool { return w.bench.Part(name) == nil })
	w.Select(render.Selection{})
	if len(names) > 0 {
		w.selected.Part, w.also = names[0], names[1:]
	}
}

// Toggle adds a part to those selected, or takes it from them.
func (w *Workbench) Toggle(name string) {
	names := w.SelectedParts()
	if i := slices.Index(names, name); i >= 0 {
		w.selectParts(slices.Delete(names, i, i+1))
	} else {
		w.selectParts(append(names, name))
	}
}

// SelectAll selects every part.
func (w *Workbench) SelectAll() { w.selectWithin(w.layout.Bounds()) }

func (w *Workbench) selectWithin(r draw.Rect) {
	var names []string
	for _, p := range w.bench.Parts {
		if w.layout.Boxes[p.Name].Overlaps(r) {
			names = append(names, p.Name)
		}
	}
	w.selectParts(names)
}

// Delete removes what is selected.
func (w *Workbench) Delete() error {
	var ops []bench.Op
	for _, name := range w.SelectedParts() {
		ops = append(ops, bench.Op{Kind: bench.OpRemove, Part: name})
	}
	if w.selected.Link != "" {
		ops = append(ops, bench.Op{Kind: bench.OpUnlink, Link: w.selected.Link})
	}
	if ops == nil {
		return nil
	}
	return w.rewire(ops...)
}

// Nudge moves the selected parts, or with none the view.
func (w *Workbench) Nudge(by draw.Point) error {
	if w.selected.Part == "" {
		w.pan(by.Times(-2))
		return nil
	}
	w.placed = true
	return w.edit(append(w.pins(), w.moves(by)...)...)
}

// moves is the ops that shift the selected parts from where the document has them.
func (w *Workbench) moves(by draw.Point) (ops []bench.Op) {
	boxes := render.NewLayout(w.bench, nil).Boxes
	for _, name := range w.SelectedParts() {
		ops = append(ops, bench.Op{Kind: bench.OpMove, Part: name, Pos: posOf(boxes[name].Corner().Add(by))})
	}
	return ops
}

// Copy is the selected parts and the links among them, as the text of a bench.
func (w *Workbench) Copy() (string, error) {
	places := map[string]bench.Pos{}
	for _, name := range w.SelectedParts() {
		places[name] = *posOf(w.layout.Boxes[name].Corner())
	}
	if w.Captured() {
		return "", errCapture
	}
	if len(places) == 0 {
		return "", errors.New("select the parts to copy")
	}
	excerpt, err := w.bench.Excerpt(places)
	if err != nil {
		return "", err
	}
	return excerpt.Source(), nil
}

// Paste adds the parts and links of a bench's text below all that is there, and selects them.
func (w *Workbench) Paste(text string) error {
	other, err := bench.Parse(text)
	if err != nil {
		return fmt.Errorf("the clipboard holds no bench: %v", err) //nolint:errorlint // Its line is not one of this bench's.
	}
	if len(other.Parts) == 0 {
		return errors.New("the clipboard holds no parts")
	}
	theirs, ours := render.NewLayout(other, nil), w.layout.Bounds()
	by := draw.Pt(ours.X, ours.Bottom()+render.PartGap).Sub(theirs.Bounds().Corner())
	places := map[string]bench.Pos{}
	for name, box := range theirs.Boxes {
		places[name] = *posOf(box.Corner().Add(by))
	}
	ops, names := w.bench.Paste(other, places)
	if err := w.rewire(ops...); err != nil {
		return err
	}
	w.selectParts(names)
	w.reveal()
	return nil
}
