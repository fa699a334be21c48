package plotter

import (
	"bytes"
	"fmt"
	"image"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

func products(v *part.View) []part.Product {
	return []part.Product{{Picture: picture(v)}, {SVG: drawing(v)}}
}

// picture is the plot in greys, at five pixels to the millimetre.
func picture(v *part.View) *image.Gray {
	const unitsPerPixel = 8
	size := paperSize(v)
	width, height := int(size.X)/unitsPerPixel, int(size.Y)/unitsPerPixel
	const white = 0xFF
	bounds := image.Rect(0, 0, width+2, height+2)
	page := &image.Gray{Pix: bytes.Repeat([]byte{white}, bounds.Dx()*bounds.Dy()), Stride: bounds.Dx(), Rect: bounds}
	strokes(v, draw.Rc(0, 0, float32(width), float32(height)), maxMarks+1, func(a, b draw.Point, pen int) {
		steps, grey := int(a.Distance(b))+1, byte((pen-1)%4*40)
		for i := range steps + 1 {
			p := a.Toward(b, float32(i)/float32(steps))
			at := page.PixOffset(int(p.X), int(p.Y))
			page.Pix[at], page.Pix[at+1], page.Pix[at+page.Stride], page.Pix[at+page.Stride+1] = grey, grey, grey, grey
		}
	})
	return page
}

// drawing is the plot as SVG, at its true size and in the pens' colours. Its units are plotter units.
func drawing(v *part.View) []byte {
	const unitsPerMM, penWidth = unitsPerCM / 10, 12
	size := paperSize(v)
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%gmm" height="%gmm" viewBox="0 0 %g %g">`+"\n",
		size.X/unitsPerMM, size.Y/unitsPerMM, size.X, size.Y)
	fmt.Fprintf(&svg, `<rect width="100%%" height="100%%" fill="#fff"/>`+"\n"+
		`<g fill="none" stroke-width="%d" stroke-linecap="round" stroke-linejoin="round">`+"\n", penWidth)
	held, at := 0, draw.Point{}
	endPath := func() {
		if held != 0 {
			svg.WriteString("\"/>\n")
		}
	}
	strokes(v, draw.Rc(0, 0, size.X, size.Y), maxMarks+1, func(a, b draw.Point, pen int) {
		if pen != held {
			endPath()
			ink := draw.Light.Resolve(inks[pen-1])
			fmt.Fprintf(&svg, `<path stroke="#%02x%02x%02x" d="`, ink.R, ink.G, ink.B)
		}
		if pen != held || a != at {
			fmt.Fprintf(&svg, "M%.0f %.0f", a.X, a.Y)
		}
		fmt.Fprintf(&svg, "L%.0f %.0f", b.X, b.Y)
		held, at = pen, b
	})
	endPath()
	svg.WriteString("</g>\n</svg>\n")
	return svg.Bytes()
}
