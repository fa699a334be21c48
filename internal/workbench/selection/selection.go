// Package selection holds which parts, or which link, the user has selected.
package selection

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/breakpoint"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/render"
)

// Set is the selection.
type Set struct {
	Doc *document.Model

	Primary render.Selection // What the inspector is about.
	Others  []string         // Further parts that are selected.

	activity      engine.Time
	activityStamp Stamp
}

// Narrator narrates the run, with the selected link as its focus.
func (sel *Set) Narrator() narration.Narrator {
	return narration.Narrator{Bench: sel.Doc.Bench, Run: sel.Doc.Run, Focus: sel.Primary.Link}
}

// Select selects a part or a link, or with neither the bench.
func (sel *Set) Select(s render.Selection) { sel.Primary, sel.Others = s, nil }

// Parts is every part that is selected.
func (sel *Set) Parts() []string {
	if sel.Primary.Part == "" {
		return nil
	}
	return append([]string{sel.Primary.Part}, sel.Others...)
}

// SelectParts selects those of the named parts that the bench has.
func (sel *Set) SelectParts(names []string) {
	names = slices.DeleteFunc(names, func(name string) bool { return sel.Doc.Bench.Part(name) == nil })
	sel.Select(render.Selection{})
	if len(names) > 0 {
		sel.Primary.Part, sel.Others = names[0], names[1:]
	}
}

// Toggle adds a part to those selected, or takes it from them.
func (sel *Set) Toggle(name string) {
	names := sel.Parts()
	if i := slices.Index(names, name); i >= 0 {
		sel.SelectParts(slices.Delete(names, i, i+1))
	} else {
		sel.SelectParts(append(names, name))
	}
}

// SelectWithin selects the parts that a rectangle on the bench touches.
func (sel *Set) SelectWithin(layout *render.Layout, r draw.Rect) {
	var names []string
	for _, p := range sel.Doc.Bench.Parts {
		if layout.Boxes[p.Name].Overlaps(r) {
			names = append(names, p.Name)
		}
	}
	sel.SelectParts(names)
}

// SelectAll selects every part.
func (sel *Set) SelectAll() {
	sel.SelectParts(sel.partNames())
}

func (sel *Set) partNames() []string {
	return spell.Names(sel.Doc.Bench.Parts, func(p *bench.Part) string { return p.Name })
}

// SelectNamed selects the part or link of a name, as a person types it.
func (sel *Set) SelectNamed(name string) error {
	names := append(sel.partNames(), spell.Names(sel.Doc.Bench.Links, func(l *bench.Link) string { return l.Name })...)
	switch i, err := spell.Find("part or link", name, names); {
	case err != nil:
		return err
	case i < len(sel.Doc.Bench.Parts):
		sel.Select(render.Selection{Part: names[i]})
	default:
		sel.Select(render.Selection{Link: names[i]})
	}
	return nil
}

// Source returns the bench and its run, for the packages that analyse them.
func (sel *Set) Source() linkview.Source {
	return linkview.Source{Bench: sel.Doc.Bench, Run: sel.Doc.Run}
}

// Tracer follows the run's bytes.
func (sel *Set) Tracer() follow.Tracer { return follow.Tracer{Source: sel.Source()} }

// BreakFinder reads breakpoints, and finds their hits in the run.
func (sel *Set) BreakFinder() breakpoint.Finder { return breakpoint.Finder{Source: sel.Source()} }
