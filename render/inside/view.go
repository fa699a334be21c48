// Package inside draws the block diagram that a part declares in [part.Inside], as it is at one moment of a run.
//
// Drawing also lists a [Spot] for each thing drawn. Pointing, clicking and the text form all come from that list, so
// they cannot disagree with the picture.
package inside

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

var (
	titleFont = draw.Font{Face: draw.Bold, Size: 13.5}
	wordsFont = draw.Font{Face: draw.Sans, Size: 12}
	smallFont = draw.Font{Face: draw.Sans, Size: 11}
	monoFont  = draw.Font{Face: draw.Mono, Size: 11}
	valueFont = draw.Font{Face: draw.Mono, Size: 15}
)

// View is the inside of one part.
type View struct {
	render.Moment
	Bench *bench.Bench
	Part  *bench.Part
	// Chosen is the diagram that each machine shows, by its block's title. Without one it shows the present state's.
	Chosen map[string]int
	// Spots is set by drawing. A later spot lies over an earlier one.
	Spots []Spot

	*draw.List
	state *part.View
	block *part.Block // The one being drawn.
}

// Find returns the part of a name, as a person types it, if the part has an inside.
func Find(b *bench.Bench, name string) (*bench.Part, error) {
	i, err := spell.Find("part", name, spell.Names(b.Parts, func(p *bench.Part) string { return p.Name }))
	if err != nil {
		return nil, err
	}
	if b.Parts[i].Type.Inside != nil {
		return b.Parts[i], nil
	}
	var others []string
	for _, p := range b.Parts {
		if p.Type.Inside != nil {
			others = append(others, p.Name)
		}
	}
	if others == nil {
		return nil, fmt.Errorf("%s has no inside view, nor has any other part of this bench", b.Parts[i].Name)
	}
	return nil, fmt.Errorf("%s has no inside view; these parts have one: %s", b.Parts[i].Name, strings.Join(others, ", "))
}

// Draw paints the diagram through the list's transform.
func (v *View) Draw(l *draw.List, layout Layout) {
	v.List, v.Spots = l, v.Spots[:0]
	v.state = v.Run.View(v.Part.Name, v.At)
	v.state.Recent = v.Recent
	v.Panel(layout.body, 10, draw.Package, draw.Metal)
	if !v.state.Powered() {
		v.block = &part.Block{Title: v.Part.Name}
		v.Text(draw.Pt(layout.body.Centre().X, 80), "No power", titleFont, draw.Centre, draw.Muted)
		v.addSpot(Spot{Rect: layout.body, Name: v.Part.Name, Reading: "no power"})
		return
	}
	for _, p := range layout.blocks {
		v.drawBlock(p, layout)
	}
	v.drawArrows(layout)
}

// Choose has a block show one of its machine's diagrams. Choosing the present state's has it follow the state again.
func (v *View) Choose(block string, diagram int) {
	v.Chosen[block] = diagram
	for _, b := range v.Part.Type.Inside.Blocks {
		if b.Title == block && placeOf(b.Machine, v.Run.View(v.Part.Name, v.At)).diagram == diagram {
			delete(v.Chosen, block)
		}
	}
}

func (v *View) source() linkview.Source { return linkview.Source{Bench: v.Bench, Run: v.Run} }

// wrap breaks text into lines of a width. If it needs more than limit lines, the last is cut short.
func wrap(l *draw.List, text string, f draw.Font, width float32, limit int) []string {
	lines := l.Wrap(text, f, width)
	if len(lines) > limit {
		lines = append(lines[:limit-1], l.Fit(strings.Join(lines[limit-1:], " "), f, width))
	}
	return lines
}

// arrowhead draws a head with its tip at p, pointing along a unit vector.
func (v *View) arrowhead(p, along draw.Point, size float32, c draw.Color) {
	base, across := p.Sub(along.Times(size)), draw.Pt(-along.Y, along.X).Times(size/2)
	v.Quad(p, base.Add(across), base, base.Sub(across), c)
}
