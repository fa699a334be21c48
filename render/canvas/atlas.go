//go:build js

package canvas

import (
	"fmt"
	"image"
	"math"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
)

const (
	atlasSize = 2048
	// phases is the places within a pixel at which a letter is drawn, so that small text is evenly spaced.
	phases = 3
	// largestCell bounds a letter's box in device pixels.
	largestCell = 512
)

// The page's style sheet supplies the first of each. The browser finds any letter that it lacks.
var cssFonts = map[draw.Face]string{
	draw.Sans: "400 %gpx Inter, system-ui, sans-serif",
	draw.Bold: "600 %gpx Inter, system-ui, sans-serif",
	draw.Mono: `400 %gpx "JetBrains Mono", ui-monospace, monospace`,
}

type glyphKey struct {
	face  draw.Face
	r     rune
	size  float32 // In device pixels.
	phase int
}

// cell is where a letter is in the atlas. origin is the pen's place within it.
type cell struct {
	draw.Rect
	origin draw.Point
}

// atlas holds letters that the browser has rasterised, in shelves.
type atlas struct {
	image    *ebiten.Image
	context  js.Value
	cells    map[glyphKey]cell
	advances map[glyphKey]float32
	x, y     int // Where the next letter goes.
	shelf    int // The height of the present shelf.
}

func newAtlas() *atlas {
	context := js.Global().Get("OffscreenCanvas").New(largestCell, largestCell).Call("getContext", "2d", map[string]any{"willReadFrequently": true})
	context.Set("fillStyle", "#fff")
	context.Set("textRendering", "geometricPrecision")
	return &atlas{
		image:   ebiten.NewImageWithOptions(image.Rect(0, 0, atlasSize, atlasSize), &ebiten.NewImageOptions{Unmanaged: true}),
		context: context, cells: map[glyphKey]cell{}, advances: map[glyphKey]float32{},
	}
}

func (a *atlas) clear() {
	clear(a.cells)
	a.x, a.y, a.shelf = 0, 0, 0
}

func (a *atlas) advance(face draw.Face, r rune) float32 {
	const size = 100.0
	key := glyphKey{face: face, r: r}
	width, ok := a.advances[key]
	if !ok {
		a.context.Set("font", fmt.Sprintf(cssFonts[face], size))
		width = float32(a.context.Call("measureText", string(r)).Get("width").Float() / size)
		a.advances[key] = width
	}
	return width
}

// find returns a letter's cell, drawing it first if need be. It fails if the atlas is full.
func (a *atlas) find(key glyphKey) (cell, bool) {
	if c, ok := a.cells[key]; ok {
		return c, true
	}
	const margin = 2
	pixels := func(ems float32) int { return min(int(math.Ceil(float64(ems*key.size)))+2*margin, largestCell) }
	w, h := pixels(a.advance(key.face, key.r)+0.1), pixels(1.25)
	if a.x+w > atlasSize {
		a.x, a.y, a.shelf = 0, a.y+a.shelf, 0
	}
	if a.y+h > atlasSize {
		return cell{}, false
	}
	c := cell{draw.Rc(float32(a.x), float32(a.y), float32(w), float32(h)), draw.Pt(margin, round(key.size)+margin)}
	a.context.Set("font", fmt.Sprintf(cssFonts[key.face], key.size))
	a.context.Call("clearRect", 0, 0, w, h)
	a.context.Call("fillText", string(key.r), c.origin.X+(float32(key.phase)+0.5)/phases, c.origin.Y)
	data := make([]byte, 4*w*h)
	js.CopyBytesToGo(data, a.context.Call("getImageData", 0, 0, w, h).Get("data"))
	a.image.SubImage(image.Rect(a.x, a.y, a.x+w, a.y+h)).(*ebiten.Image).WritePixels(data) // The shader reads only alpha.
	a.x, a.shelf = a.x+w, max(a.shelf, h)
	a.cells[key] = c
	return c, true
}
