//go:build js

package canvas

import (
	"image/color"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
)

// In place of a box's half width, these tell the shader what else to paint.
const (
	flat  = 0
	glyph = -1
	dots  = -2
)

// mesh is the triangles of the shapes that wait to be drawn. A dense view has ten thousand shapes, so each vertex is
// written in place, with only the fields that the shader reads for its kind.
type mesh struct {
	vertices []ebiten.Vertex
	indices  []uint32 // The same for every frame, so they are kept.
	quads    int

	red, green, blue, alpha float32 // Premultiplied.
}

// quad is the corners of a shape, clockwise from the top left.
type quad [4]ebiten.Vertex

func (m *mesh) setColor(c color.NRGBA) {
	m.alpha = float32(c.A) / 255
	m.red, m.green, m.blue = float32(c.R)/255*m.alpha, float32(c.G)/255*m.alpha, float32(c.B)/255*m.alpha
}

// take empties the mesh. What it returns lasts until the next shape is added.
func (m *mesh) take() ([]ebiten.Vertex, []uint32) {
	n := m.quads
	m.quads = 0
	return m.vertices[:4*n], m.indices[:6*n]
}

// add returns a new quad of a flat colour, which has no place yet.
func (m *mesh) add() *quad {
	if n := uint32(len(m.vertices)); int(n) == 4*m.quads {
		m.vertices = append(m.vertices, make([]ebiten.Vertex, 4)...)
		m.indices = append(m.indices, n, n+1, n+2, n, n+2, n+3)
	}
	q := (*quad)(m.vertices[4*m.quads:])
	m.quads++
	for i := range q {
		v := &q[i]
		v.ColorR, v.ColorG, v.ColorB, v.ColorA, v.Custom0 = m.red, m.green, m.blue, m.alpha, flat
	}
	return q
}

func (m *mesh) addRect(x, y, w, h float32) *quad {
	q := m.add()
	q[0].DstX, q[1].DstX, q[2].DstX, q[3].DstX = x, x+w, x+w, x
	q[0].DstY, q[1].DstY, q[2].DstY, q[3].DstY = y, y, y+h, y+h
	return q
}

func (m *mesh) addFigure(a, b, c, d draw.Point) *quad {
	q := m.add()
	q[0].DstX, q[1].DstX, q[2].DstX, q[3].DstX = a.X, b.X, c.X, d.X
	q[0].DstY, q[1].DstY, q[2].DstY, q[3].DstY = a.Y, b.Y, c.Y, d.Y
	return q
}

func (q *quad) setSource(left, top, right, bottom float32) {
	q[0].SrcX, q[1].SrcX, q[2].SrcX, q[3].SrcX = left, right, right, left
	q[0].SrcY, q[1].SrcY, q[2].SrcY, q[3].SrcY = top, top, bottom, bottom
}

// round makes the quad a box with feathered edges, which lie a margin within its own. With a stroke it is an outline.
func (q *quad) round(halfWidth, halfHeight, margin, radius, stroke float32) {
	q.setSource(-halfWidth-margin, -halfHeight-margin, halfWidth+margin, halfHeight+margin)
	for i := range q {
		v := &q[i]
		v.Custom0, v.Custom1, v.Custom2, v.Custom3 = halfWidth, halfHeight, radius, stroke
	}
}

// letter makes the quad show a cell of the atlas.
func (q *quad) letter(x, y, w, h float32) {
	q.setSource(x, y, x+w, y+h)
	q[0].Custom0, q[1].Custom0, q[2].Custom0, q[3].Custom0 = glyph, glyph, glyph, glyph
}

// dots makes the quad a row of dots. left is where the quad begins, measured from the exact edge of the first dot.
func (q *quad) dots(left, width, size, pitch float32) {
	q.setSource(left, 0, left+width, 0)
	for i := range q {
		v := &q[i]
		v.Custom0, v.Custom1, v.Custom2 = dots, size, pitch
	}
}
