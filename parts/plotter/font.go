package plotter

import (
	"image"
	"sync"

	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
)

// glyphs has the strokes of each letter, in units of a capital's width and height.
var glyphs = sync.OnceValue(func() (all [128][][2]point) {
	for r := '!'; r <= '~'; r++ {
		all[r] = trace(r)
	}
	return all
})

// trace turns a letter of a bitmap font into strokes. The font is one pixel thick, so joining neighbours is enough.
func trace(r rune) (strokes [][2]point) {
	const width, height = 5, 8 // Of a capital, between the centres of its outer pixels.
	box, mask, corner, _, _ := basicfont.Face7x13.Glyph(fixed.Point26_6{}, r)
	inked := func(p image.Point) bool {
		_, _, _, alpha := mask.At(corner.X+p.X-box.Min.X, corner.Y+p.Y-box.Min.Y).RGBA()
		return p.In(box) && alpha != 0
	}
	joined := func(p, step image.Point) bool {
		cutsCorner := step.X != 0 && step.Y != 0 && (inked(p.Add(image.Pt(step.X, 0))) || inked(p.Add(image.Pt(0, step.Y))))
		return inked(p) && inked(p.Add(step)) && !cutsCorner
	}
	place := func(p image.Point) point { return point{float64(p.X) / width, float64(-1-p.Y) / height} }
	for i := range box.Dx() * box.Dy() {
		p := box.Min.Add(image.Pt(i%box.Dx(), i/box.Dx()))
		lone := inked(p)
		for _, step := range []image.Point{{1, 0}, {0, 1}, {1, 1}, {-1, 1}} {
			end := p
			for joined(end, step) {
				end = end.Add(step)
			}
			continues := joined(p.Sub(step), step)
			if end != p && !continues {
				strokes = append(strokes, [2]point{place(p), place(end)})
			}
			lone = lone && end == p && !continues
		}
		if lone {
			strokes = append(strokes, [2]point{place(p), place(p)})
		}
	}
	return strokes
}
