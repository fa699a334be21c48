package render

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/strobe/strobe/draw"
)

// This file keeps links clear of parts and of one another, wherever the parts have been put.

const (
	jacketWidth = 10 // Of a cable that goes round something.
	clearance   = 12 // From such a cable's centre line to what it passes.
	titleRoom   = 24 // Beside a bus's rails.
	plugRoom    = plugWidth + 2*clearance
)

// Costs of a route, for each unit of its length and for each bend.
const (
	costOverLink = 30
	costOverPart = 3000
	costOfBend   = 60
)

// withTitle returns the area of a bus's rails and the title beside them.
func (b Bus) withTitle() draw.Rect {
	r := draw.Rc(b.X, b.Y, b.W, b.H+titleRoom)
	if runsOverhead(b.Family()) {
		r.Y -= titleRoom
	}
	return r
}

// separateBuses moves each bus away from its parts until no part and no shorter bus is in its way. A part that is
// being moved does not count, or it could not be dropped on the rails.
func (l *Layout) separateBuses(moved map[string]draw.Point) {
	var taken []draw.Rect
	for _, p := range l.Bench.Parts {
		if _, held := moved[p.Name]; !held {
			taken = append(taken, l.Boxes[p.Name])
		}
	}
	var shortestFirst []*Bus
	for i := range l.Buses {
		shortestFirst = append(shortestFirst, &l.Buses[i])
	}
	slices.SortStableFunc(shortestFirst, func(a, b *Bus) int { return int(a.W - b.W) })
	for _, b := range shortestFirst {
		for range taken { // Each step passes one of them for good.
			i := slices.IndexFunc(taken, b.withTitle().Inset(-4).Overlaps)
			if i < 0 {
				break
			}
			b.Y = taken[i].Bottom() + clearance
			if runsOverhead(b.Family()) {
				b.Y = taken[i].Y - clearance - b.H
			}
		}
		taken = append(taken, b.withTitle())
	}
}

// obstacle is an area that a route pays to pass over.
type obstacle struct {
	draw.Rect
	cost float32
}

// routeCables gives a route to each cable whose ribbon would be hidden, or would lie on another link.
func (l *Layout) routeCables() {
	var obstacles []obstacle
	var links []track
	for _, p := range l.Bench.Parts {
		box := l.Boxes[p.Name]
		withLeads := draw.Rc(box.X, box.Y-clearance, box.W, box.H+2*clearance)
		obstacles = append(obstacles, obstacle{box, costOverPart}, obstacle{withLeads, costOverLink})
	}
	for _, b := range l.Buses {
		links = append(links, b.tracks(l.Boxes)...)
	}
	var blocked []*Cable
	for i := range l.Cables {
		ribbon := l.Cables[i].tracks()
		hidden := slices.ContainsFunc(obstacles, func(o obstacle) bool { return o.cost == costOverPart && covers(o.Rect, ribbon) })
		if hidden || runAlong(ribbon, links) {
			blocked = append(blocked, &l.Cables[i])
		} else {
			links = append(links, ribbon...)
		}
	}
	for _, c := range l.Cables {
		obstacles = append(obstacles, obstacle{c.Host.Rect, costOverPart}, obstacle{c.Peripheral.Rect, costOverPart})
	}
	for _, t := range links {
		obstacles = append(obstacles, obstacle{t.Rect, costOverLink})
	}
	outside := func(p Port) draw.Point { return p.mouth().Add(draw.Pt(p.Facing*clearance, 0)) }
	for _, c := range blocked { // No cable may shut in the connector of one that is routed after it.
		for _, p := range []Port{c.Host, c.Peripheral} {
			obstacles = append(obstacles, obstacle{draw.Around(outside(p), jacketWidth, jacketWidth), 10 * costOverLink})
		}
	}
	for _, c := range blocked {
		c.Route = slices.Concat([]draw.Point{c.Host.mouth()}, cheapestWay(outside(c.Host), outside(c.Peripheral), obstacles), []draw.Point{c.Peripheral.mouth()})
		for _, t := range c.tracks() {
			obstacles = append(obstacles, obstacle{t.Rect, costOverLink})
		}
	}
}

// crossing is a point of the search's grid, and whether the route came to it by an upright step.
type crossing struct {
	column, row int
	upright     bool
}

// candidate is a crossing that the search has reached, and has yet to go on from.
type candidate struct {
	crossing
	from crossing
	cost float32
	// estimate is the cost, with a guess at the rest of the way.
	estimate float32
}

// frontier is a heap with the cheapest candidate on top.
type frontier []candidate

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].estimate < f[j].estimate }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(c any)        { *f = append(*f, c.(candidate)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// maxObstacles bounds the search for one route, which is made again at each step of a drag.
const maxObstacles = 64

// estimateWeight overstates the way that is left, so that the search settles for a route that is nearly the shortest.
const estimateWeight = 2

// nearest returns the obstacles that matter to a way between two points: those that are least out of its way.
func nearest(from, to draw.Point, obstacles []obstacle) []obstacle {
	detour := func(o obstacle) float32 {
		closest := func(p draw.Point) float32 {
			return p.Distance(draw.Pt(min(max(p.X, o.X), o.Right()), min(max(p.Y, o.Y), o.Bottom())))
		}
		return closest(from) + closest(to)
	}
	obstacles = slices.Clone(obstacles)
	slices.SortStableFunc(obstacles, func(a, b obstacle) int { return cmp.Compare(detour(a), detour(b)) })
	return obstacles[:min(len(obstacles), maxObstacles)]
}

// cheapestWay returns the corners of a way between two points, by an A* search of the lines that pass the
// obstacles. There always is one, since an obstacle is only costly.
func cheapestWay(from, to draw.Point, obstacles []obstacle) (corners []draw.Point) {
	obstacles = nearest(from, to, obstacles)
	xs, ys := []float32{from.X, to.X}, []float32{from.Y, to.Y}
	for _, o := range obstacles {
		xs, ys = append(xs, o.X-clearance, o.Right()+clearance), append(ys, o.Y-clearance, o.Bottom()+clearance)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	xs, ys = slices.Compact(xs), slices.Compact(ys)
	point := func(c crossing) draw.Point { return draw.Pt(xs[c.column], ys[c.row]) }

	start := crossing{column: slices.Index(xs, from.X), row: slices.Index(ys, from.Y)}
	cameFrom, open := map[crossing]crossing{}, &frontier{{crossing: start, from: start}}
	var here candidate
	for {
		here = heap.Pop(open).(candidate)
		if _, done := cameFrom[here.crossing]; done {
			continue
		}
		cameFrom[here.crossing] = here.from
		if point(here.crossing) == to {
			break
		}
		for _, step := range []crossing{{1, 0, false}, {-1, 0, false}, {0, 1, true}, {0, -1, true}} {
			next := crossing{here.column + step.column, here.row + step.row, step.upright}
			_, done := cameFrom[next]
			inColumns := next.column >= 0 && next.column < len(xs)
			inRows := next.row >= 0 && next.row < len(ys)
			if done || !inColumns || !inRows {
				continue
			}
			cost := here.cost + costOfStep(point(here.crossing), point(next), obstacles)
			if next.upright != here.upright {
				cost += costOfBend
			}
			rest := to.Sub(point(next))
			heap.Push(open, candidate{next, here.crossing, cost, cost + estimateWeight*(max(rest.X, -rest.X)+max(rest.Y, -rest.Y))})
		}
	}
	corners = []draw.Point{to}
	for c := here.crossing; c != start; c = cameFrom[c] {
		if before := cameFrom[c]; before.upright != c.upright || before == start {
			corners = append(corners, point(before))
		}
	}
	slices.Reverse(corners)
	return corners
}

func costOfStep(a, b draw.Point, obstacles []obstacle) float32 {
	middle, cost := a.Toward(b, 0.5), float32(1)
	for _, o := range obstacles {
		if o.Inset(1 - clearance).Contains(middle) {
			cost += o.cost
		}
	}
	return cost * a.Distance(b)
}

// alongRoute returns the point that lies a fraction of the way along a route.
func alongRoute(route []draw.Point, k float32) draw.Point {
	var left float32
	for i := 1; i < len(route); i++ {
		left += k * route[i-1].Distance(route[i])
	}
	for i := 1; i < len(route); i++ {
		length := route[i-1].Distance(route[i])
		if left < length {
			return route[i-1].Toward(route[i], left/length)
		}
		left -= length
	}
	return route[len(route)-1]
}
