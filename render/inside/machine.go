package inside

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Measures of a state diagram. A transition between neighbours runs straight on; any other loops under the states.
const (
	statePitch  = 96
	stateRadius = 22
	tabsHeight  = 22
	wordsHeight = 28
	loopPitch   = 17
	footHeight  = 2*lineHeight + 4
)

func machineWidth(m *part.Machine) float32 {
	states := 3
	for _, d := range m.Diagrams {
		states = max(states, len(d.States))
	}
	return statePitch * float32(states)
}

func machineHeight(m *part.Machine) float32 {
	levels := 0
	for _, d := range m.Diagrams {
		for _, a := range arcsOf(d) {
			levels = max(levels, a.level)
		}
	}
	height := headHeight + wordsHeight + 2*stateRadius + loopPitch*float32(levels) + footHeight + gap
	if len(m.Diagrams) > 1 {
		height += tabsHeight
	}
	return height
}

// arc is a transition as it is drawn. Level 0 is straight, and the rest are ever further under the states.
type arc struct {
	part.Move
	from, to, level int
}

func (a arc) span() (first, last int) { return min(a.from, a.to), max(a.from, a.to) }

// arcsOf gives each transition the nearest level that is free, the short ones first.
func arcsOf(d part.Diagram) (arcs []arc) {
	index := func(label string) int {
		return slices.IndexFunc(d.States, func(n part.Node) bool { return n.Label == label })
	}
	for _, move := range d.Moves {
		if from, to := index(move.From), index(move.To); from >= 0 && to >= 0 {
			arcs = append(arcs, arc{Move: move, from: from, to: to})
		}
	}
	length := func(a arc) int { return max(a.from-a.to, a.to-a.from) }
	slices.SortStableFunc(arcs, func(a, b arc) int { return length(a) - length(b) })
	for i := range arcs {
		a := &arcs[i]
		if a.to == a.from+1 {
			continue
		}
		first, last := a.span()
		clashes := func(other arc) bool {
			otherFirst, otherLast := other.span()
			return other.level == a.level && first < otherLast && otherFirst < last
		}
		a.level = 1
		for slices.ContainsFunc(arcs[:i], clashes) {
			a.level++
		}
	}
	return arcs
}

func (v *View) drawMachine(room, besideTitle draw.Rect) {
	m := v.block.Machine
	here := placeOf(m, v.state)
	from, movedAt := lastTransition(m, v.state)
	shown, chosen := v.Chosen[v.block.Title]
	if !chosen || shown >= len(m.Diagrams) {
		shown = max(here.diagram, 0)
	}
	d := m.Diagrams[shown]
	subtitle := cmp.Or(d.Citation, v.block.Section)
	if d.Title != "" {
		subtitle = d.Title + ", " + subtitle
	}
	v.Text(besideTitle.Corner(), v.Fit(subtitle, smallFont, besideTitle.W), smallFont, draw.Left, draw.Muted)
	if len(m.Diagrams) > 1 {
		v.drawTabs(room, shown, here.diagram)
		room = below(room, tabsHeight)
	}
	indexIn := func(p place) int {
		if p.diagram != shown {
			return -1
		}
		return p.node
	}
	v.drawDiagram(room, d, indexIn(from), indexIn(here))
	if here == nowhere {
		return
	}
	foot := below(room, room.H-footHeight)
	write := func(name, text, doc string, ink draw.Color) {
		used := v.Text(draw.Pt(foot.X, foot.Y+12), name, smallFont, draw.Left, draw.Muted)
		used = max(used, 24) + 6
		v.Text(draw.Pt(foot.X+used, foot.Y+12), v.Fit(text, smallFont, foot.W-used), smallFont, draw.Left, ink)
		v.addSpot(Spot{Rect: draw.Rc(foot.X, foot.Y+4, foot.W, lineHeight), Name: name, Reading: text, Doc: doc, Citation: d.Citation})
	}
	if from != nowhere {
		write("Last", lastInWords(m, from, here, v.At-movedAt), "The transition into the present state.", draw.Host)
	}
	foot = below(foot, lineHeight)
	if next := nextInWords(m, v.state, here); next != "" {
		write("Next", next, "What ends the present state.", draw.Peripheral)
	}
}

func (v *View) drawTabs(room draw.Rect, shown, present int) {
	diagrams := v.block.Machine.Diagrams
	spare := room.W
	for _, d := range diagrams {
		spare -= v.Measure(d.Tab, smallFont)
	}
	padding, x := min(spare/float32(len(diagrams)), 22), room.X
	for i, d := range diagrams {
		tab, ink := draw.Rc(x, room.Y-2, v.Measure(d.Tab, smallFont)+padding-2, 19), draw.Muted
		if i == present {
			ink = draw.Peripheral
		}
		edge := draw.Edge
		if i == shown {
			edge = ink
		}
		v.Panel(tab, 5, draw.Well, edge)
		v.Text(tab.Centre(), d.Tab, smallFont, draw.Centre, ink)
		v.addSpot(Spot{Rect: tab, Name: d.Title, Doc: "One phase of this machine.", Citation: d.Citation, Diagram: &i, Minor: true})
		x += tab.W + 2
	}
}

// drawDiagram lights the state here, the transition from the state before it, and the ways out. Either may be -1.
func (v *View) drawDiagram(room draw.Rect, d part.Diagram, before, here int) {
	pitch := min((room.W+gap)/float32(len(d.States)), 200)
	centre := func(i int) draw.Point {
		return draw.Pt(room.Centre().X+pitch*(float32(i)-float32(len(d.States)-1)/2), room.Y+wordsHeight+stateRadius)
	}
	arcs := arcsOf(d)
	styleOf := func(a arc) (c draw.Color, dashed bool) {
		switch {
		case a.from == before && a.to == here:
			return draw.Host, false
		case a.from == here:
			return draw.Peripheral, true
		}
		return draw.Metal, false
	}
	for _, a := range arcs {
		c, dashed := styleOf(a)
		v.drawArc(a, centre(a.from), centre(a.to), c, dashed)
	}
	for _, a := range arcs {
		c, _ := styleOf(a)
		if c == draw.Metal {
			c = draw.Muted
		}
		label := v.labelArc(a, centre(a.from), centre(a.to), c)
		v.addSpot(Spot{Rect: label, Name: a.From + " to " + a.To, Doc: "A transition, on " + a.On + ".", Citation: d.Citation, Minor: true})
	}
	for i, n := range d.States {
		v.drawState(n, d, centre(i), pitch, i == here)
	}
}

func (v *View) drawState(n part.Node, d part.Diagram, centre draw.Point, pitch float32, present bool) {
	fill, ink, wordsInk := draw.Well, draw.Ink, draw.Muted
	spot := Spot{
		Rect: draw.Around(centre, 2*stateRadius, 2*stateRadius), Name: "State " + n.Label, Reading: n.Words,
		Doc: v.block.Doc, Citation: d.Citation, Minor: !present,
	}
	if present {
		fill, ink, wordsInk = draw.Peripheral, draw.Background, draw.Peripheral
		spot.Reading += ", the present state"
	}
	if present && d.Title != "" {
		spot.Reading += " of " + d.Title
	}
	v.Dot(centre, stateRadius, fill)
	if !present {
		v.Ring(centre, stateRadius, 1.3, draw.Metal)
	}
	font := valueFont
	if len(n.Label) > 2 {
		font = monoFont
	}
	v.Text(centre, n.Label, font, draw.Centre, ink)
	lines := wrap(v.List, n.Words, smallFont, pitch-6, 2)
	for i, line := range lines {
		v.Text(centre.Add(draw.Pt(0, -stateRadius+4-13*float32(len(lines)-i))), line, smallFont, draw.Centre, wordsInk)
	}
	v.addSpot(spot)
}

// loopOf returns the corners of a transition that loops under the states. Deeper loops leave nearer a state's middle.
func loopOf(a arc, from, to draw.Point) [4]draw.Point {
	inset := max(17-5*float32(a.level), 2)
	if to.X < from.X {
		inset = -inset
	}
	top := from.Y + stateRadius - inset*inset/(2*stateRadius)
	bottom := from.Y + stateRadius + loopPitch*float32(a.level) - 4
	return [4]draw.Point{{X: from.X + inset, Y: top}, {X: from.X + inset, Y: bottom}, {X: to.X - inset, Y: bottom}, {X: to.X - inset, Y: top}}
}

func (v *View) drawArc(a arc, from, to draw.Point, c draw.Color, dashed bool) {
	points, along := []draw.Point{from.Add(draw.Pt(stateRadius+1, 0)), to.Sub(draw.Pt(stateRadius+1, 0))}, draw.Pt(1, 0)
	if a.level > 0 {
		loop := loopOf(a, from, to)
		points, along = loop[:], draw.Pt(0, -1)
	}
	width := float32(1.4)
	if c == draw.Host {
		width = 2.4
	}
	last := len(points) - 1
	v.arrowhead(points[last], along, 7, c)
	points[last] = points[last].Sub(along.Times(5))
	for i := range last {
		if dashed {
			v.Dashes(points[i], points[i+1], width, 4, c)
		} else {
			v.Line(points[i], points[i+1], width, c)
		}
	}
}

// labelArc writes a transition's condition, and returns where.
func (v *View) labelArc(a arc, from, to draw.Point, c draw.Color) draw.Rect {
	if a.level == 0 {
		middle, room := from.Toward(to, 0.5), to.X-from.X-2*stateRadius
		for i, line := range wrap(v.List, a.On, smallFont, room, 2) {
			v.Text(middle.Add(draw.Pt(0, -12+24*float32(i))), line, smallFont, draw.Centre, c)
		}
		return draw.Around(middle, room, 36)
	}
	loop := loopOf(a, from, to)
	middle, text := loop[1].Toward(loop[2], 0.5), v.Fit(a.On, smallFont, loop[1].Distance(loop[2])-4)
	label := draw.Around(middle, v.Measure(text, smallFont)+6, 13)
	v.Box(label, 0, draw.Board)
	v.Text(middle, text, smallFont, draw.Centre, c)
	return label
}
