package editor

import (
	"errors"
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/render"
)

// Delete removes what is selected.
func (ed *Editor) Delete() error {
	ops := ed.Doc.Bench.Remove(ed.Selection.Parts()...)
	if ed.Selection.Primary.Link != "" {
		ops = append(ops, bench.Op{Kind: bench.OpUnlink, Link: ed.Selection.Primary.Link})
	}
	if ops == nil {
		return nil
	}
	return ed.Rewire(ops...)
}

// Copy is the selected parts and the links among them, as the text of a bench.
func (ed *Editor) Copy() (string, error) {
	places := map[string]bench.Pos{}
	for _, name := range ed.Selection.Parts() {
		places[name] = *PosOf(ed.Camera.Layout.Boxes[name].Corner())
	}
	if ed.Doc.Captured() {
		return "", document.ErrCapture
	}
	if len(places) == 0 {
		return "", errors.New("select the parts to copy")
	}
	excerpt, err := ed.Doc.Bench.Excerpt(places)
	if err != nil {
		return "", err
	}
	return excerpt.Source(), nil
}

// Paste adds the parts and links of a bench's text below all that is there, and selects them. If they would cover one
// another or a link, the bench is tidied.
func (ed *Editor) Paste(text string) error {
	other, err := bench.Parse(text)
	if err != nil {
		return fmt.Errorf("the clipboard holds no bench: %v", err) //nolint:errorlint // The error's line is not one of this bench's.
	}
	if len(other.Parts) == 0 {
		return errors.New("the clipboard holds no parts")
	}
	theirs, ours := render.NewLayout(other, nil), ed.Camera.Layout.Bounds()
	by := draw.Pt(ours.X, ours.Bottom()+render.PartGap).Sub(theirs.Bounds().Corner())
	places := map[string]bench.Pos{}
	for name, box := range theirs.Boxes {
		places[name] = *PosOf(box.Corner().Add(by))
	}
	ops, names := ed.Doc.Bench.Paste(other, places)
	if err := ed.Rewire(ed.keepingClear(ops)...); err != nil {
		return err
	}
	ed.Selection.SelectParts(names)
	ed.Camera.Reveal()
	return nil
}
