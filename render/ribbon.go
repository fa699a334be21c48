package render

import (
	"github.com/strobe/strobe/draw"
)

// This file gives the shape of a cable between its two connectors.

func (p Port) mouth() draw.Point { return p.Centre().Add(draw.Pt(p.Facing*p.W/2, 0)) }

// roomy reports whether a cable runs straight enough and far enough to be labelled.
func (c Cable) roomy() bool {
	way := c.Peripheral.mouth().Sub(c.Host.mouth())
	return c.Host.Facing != c.Peripheral.Facing && c.Host.Facing*way.X-nameRoom-levelRoom > max(way.Y, -way.Y)/2
}

// straight reports whether a cable runs level from one connector to the other.
func (c Cable) straight() bool {
	from, to := c.Host.mouth(), c.Peripheral.mouth()
	return from.Y == to.Y && c.Host.Facing*(to.X-from.X) > 0 && c.Host.Facing != c.Peripheral.Facing
}

// along returns a point on a cable's centre line, from the host's end at 0 to the peripheral's at 1.
func (c Cable) along(k float32) draw.Point {
	if c.Route != nil {
		return alongRoute(c.Route, k)
	}
	a, b := c.Host.mouth(), c.Peripheral.mouth()
	if c.roomy() { // The cable is level at both ends, under the labels, and bends between.
		x := a.Toward(b, k).X
		left, right := min(a.X, b.X)+nameRoom, max(a.X, b.X)-levelRoom
		bend := min(max((x-left)/(right-left), 0), 1)
		if a.X > b.X {
			bend = 1 - bend
		}
		return draw.Pt(x, a.Y+(b.Y-a.Y)*bend*bend*(3-2*bend))
	}
	reach := max(a.X-b.X, b.X-a.X) / 3
	if c.Host.Facing*(b.X-a.X) < 0 || c.Host.Facing == c.Peripheral.Facing { // The cable has to loop back.
		reach += 120
	}
	p, q := a.Add(draw.Pt(c.Host.Facing*reach, 0)), b.Add(draw.Pt(c.Peripheral.Facing*reach, 0))
	return a.Toward(p, k).Toward(p.Toward(q, k), k).Toward(p.Toward(q, k).Toward(q.Toward(b, k), k), k)
}
