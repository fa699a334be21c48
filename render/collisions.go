package render

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/draw"
)

// This file finds where parts and links lie on one another.

// stubWidth is the width of the wires between a part and its bus's rails.
const stubWidth = 28

// track is a stretch of the bench that a link's wires take up. Tracks may cross, but must not run along one another.
type track struct {
	draw.Rect
	upright bool
}

func (b Bus) tracks(boxes map[string]draw.Rect) []track {
	tracks := []track{{Rect: b.Rect}}
	for _, e := range b.Ends {
		box := boxes[e.Part.Name]
		top, bottom := box.Bottom(), b.Y
		if runsOverhead(b.Family()) {
			top, bottom = b.Bottom(), box.Y
		}
		tracks = append(tracks, track{draw.Rc(box.Centre().X-stubWidth/2, top, stubWidth, bottom-top), true})
	}
	return tracks
}

func (c Cable) tracks() (tracks []track) {
	for i := 1; i < len(c.Route); i++ {
		a, b := c.Route[i-1], c.Route[i]
		tracks = append(tracks, track{draw.Around(a, jacketWidth, jacketWidth).Union(draw.Around(b, jacketWidth, jacketWidth)), a.X == b.X})
	}
	if c.Route != nil {
		return tracks
	}
	steps := 16
	if c.straight() {
		steps = 1
	}
	for i := range steps {
		a, b := c.along(float32(i)/float32(steps)), c.along(float32(i+1)/float32(steps))
		tracks = append(tracks, track{Rect: draw.Around(a, 1, plugHeight).Union(draw.Around(b, 1, plugHeight))})
	}
	return tracks
}

func covers(r draw.Rect, tracks []track) bool {
	return slices.ContainsFunc(tracks, func(t track) bool { return t.Overlaps(r) })
}

func runAlong(a, b []track) bool {
	return slices.ContainsFunc(a, func(t track) bool {
		return slices.ContainsFunc(b, func(other track) bool { return t.upright == other.upright && t.Overlaps(other.Rect) })
	})
}

// Collisions lists what would make the picture false: a part over a part or a link, and two links on one line.
func (l *Layout) Collisions() (found []string) {
	var names []string
	var links [][]track
	for _, b := range l.Buses {
		names, links = append(names, b.Name()), append(links, b.tracks(l.Boxes))
	}
	for _, c := range l.Cables {
		plugs := []track{{Rect: c.Host.Rect}, {Rect: c.Peripheral.Rect}}
		names, links = append(names, c.Link.Name), append(links, append(c.tracks(), plugs...))
	}
	for i, p := range l.Bench.Parts {
		box := l.Boxes[p.Name].Inset(1)
		for _, other := range l.Bench.Parts[:i] {
			if box.Overlaps(l.Boxes[other.Name]) {
				found = append(found, fmt.Sprintf("%s covers %s", p.Name, other.Name))
			}
		}
		for j, tracks := range links {
			if covers(box, tracks) {
				found = append(found, fmt.Sprintf("%s covers %s", p.Name, names[j]))
			}
		}
	}
	for i := range links {
		for j := range i {
			if runAlong(links[i], links[j]) {
				found = append(found, fmt.Sprintf("%s shares a line with %s", names[i], names[j]))
			}
		}
	}
	return found
}
