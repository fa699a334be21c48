package ieee1284

import (
	"slices"
	"strconv"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/ieee1284/internal/analog"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// This file draws edges on their way down a cable: a plot under it, of the voltage at each point of its length.

const (
	profilePoints = 64
	panelHeight   = 86
	// The plot always shows this range, and grows to hold a larger swing.
	plotFloor, plotCeiling = -3 * analog.Volt / 2, 13 * analog.Volt / 2
	// profileSwing is how far the voltage along a wire must be from its resting level to be worth drawing.
	profileSwing = 100 * analog.Millivolt
	// maxProfiles is how many wires the plot has room to name.
	maxProfiles = 3
	// maxProfileSteps bounds the work for one wire in one frame.
	maxProfileSteps = 40_000
	// maxProfileRecent is the most time that a frame may stand for. At a faster pace an edge would only flicker.
	maxProfileRecent = 2 * engine.Microsecond
)

// plotOrder is the order in which wires get a place in the plot.
var plotOrder = append([]uint64{NStrobe, Busy, NAck, NAutoFd, NInit, NSelectIn, PError, Select, NFault}, cableOrder[1:9]...)

// profile is the voltage at even distances along a wire, from the host's end.
type profile struct {
	wire   uint64
	volts  [profilePoints + 1]int64
	moving bool
}

// profileAt returns a wire's profile. It fails for a damaged wire, and for one that would take too long to solve.
func (r *voltSource) profileAt(wire uint64, at engine.Time) (p profile, ok bool) {
	var last *analog.Wire
	steps := 0
	for _, last = range r.solve(r.model(wire), at, at) {
		steps++
		if steps > maxProfileSteps {
			return p, false
		}
	}
	if last == nil || last.Inputs()[0].Damage != analog.Whole {
		return p, false
	}
	p.wire = wire
	for i := range p.volts {
		p.volts[i] = last.Along(i, profilePoints)
		p.moving = p.moving || max(p.volts[i]-last.Rest(), last.Rest()-p.volts[i]) > profileSwing
	}
	return p, true
}

// unsettled returns the wires whose drivers have changed lately enough for them not to be at rest.
func (r *voltSource) unsettled(at engine.Time) (wires uint64) {
	const many = 64
	memory := max(r.model(NStrobe).Memory(), r.model(Busy).Memory(), r.model(Byte(1)).Memory())
	var first *drivers
	changes := 0
	for _, d := range r.changes(max(at-memory, 0), at) {
		if first == nil {
			first = new(*d)
		}
		wires |= d.differing(first)
		changes++
		if changes > many {
			return All
		}
	}
	return wires
}

// profilesAt returns the profiles of the first few wires that have an edge under way, or else that of nStrobe.
func (r *voltSource) profilesAt(at engine.Time) (profiles []profile) {
	unsettled := r.unsettled(at)
	for _, wire := range plotOrder {
		if wire&unsettled == 0 || len(profiles) == maxProfiles {
			continue
		}
		if p, _ := r.profileAt(wire, at); p.moving {
			profiles = append(profiles, p)
		}
	}
	if profiles != nil {
		return profiles
	}
	if p, ok := r.profileAt(NStrobe, at); ok {
		return []profile{p}
	}
	return nil
}

// drawVoltsAlong draws the plot, for a cable that has electrical settings and room for it.
func (v *view) drawVoltsAlong(c *bus.Canvas, left, right draw.Point) {
	const inset, headingHeight, scaleRoom = 6, 18, 18
	if !v.judged || right.X-left.X < titleRoom {
		return
	}
	panel := draw.Rc(left.X, c.Area.Bottom()+bus.VoltsRoom-panelHeight, right.X-left.X, panelHeight)
	c.Panel(panel, 6, draw.Well, draw.Edge)
	heading := draw.Pt(panel.X+inset, panel.Y+11)
	if c.Recent > maxProfileRecent {
		c.Text(panel.Centre(), c.Fit("Slow down to watch an edge", bus.WireFont, panel.W-2*inset), bus.WireFont, draw.Centre, draw.Muted)
		return
	}
	plot := draw.Rc(panel.X+scaleRoom, panel.Y+headingHeight, panel.W-scaleRoom-inset, panel.H-headingHeight-3)
	profiles := v.volts.profilesAt(c.At)
	floor, ceiling := int64(plotFloor), int64(plotCeiling)
	for _, p := range profiles {
		floor, ceiling = min(floor, slices.Min(p.volts[:])), max(ceiling, slices.Max(p.volts[:]))
	}
	y := func(volts int64) float32 { return plot.Bottom() - plot.H*float32(volts-floor)/float32(ceiling-floor) }
	c.List.Box(draw.Rc(plot.X, y(analog.HighThreshold), plot.W, y(analog.LowThreshold)-y(analog.HighThreshold)), 0, draw.Count.Faded(0.14))
	for _, volts := range []int64{0, 5 * analog.Volt} {
		c.Line(draw.Pt(plot.X, y(volts)), draw.Pt(plot.Right(), y(volts)), 1, draw.Edge)
		c.Text(draw.Pt(plot.X-5, y(volts)), strconv.FormatInt(volts/analog.Volt, 10), bus.WireFont, draw.Right, draw.Muted)
	}
	hostX, width := plot.X, plot.W
	if c.Along(0).X > c.Along(1).X {
		hostX, width = plot.Right(), -plot.W
	}
	heading.X += c.Text(heading, "Volts along", bus.WireFont, draw.Left, draw.Muted)
	for i, p := range profiles {
		color := wireColor(p.wire).Faded(1 - 0.27*float32(i))
		name := nameOf(p.wire)
		heading.X += inset
		if heading.X+c.Measure(name, bus.WireFont) > panel.Right()-inset {
			break
		}
		heading.X += c.Text(heading, name, bus.WireFont, draw.Left, color)
		point := func(i int) draw.Point { return draw.Pt(hostX+width*float32(i)/profilePoints, y(p.volts[i])) }
		for i := range profilePoints {
			c.Line(point(i), point(i+1), 1.8, color)
		}
	}
}
