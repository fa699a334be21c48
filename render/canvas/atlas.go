//go:build js

package canvas

import (
	"fmt"
	"image"
	"math"
	"syscall/js"
	"unicode/utf8"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
)

const (
	atlasSize = 2048
	// phases is how many places within a pixel a letter is drawn at, so that small text is evenly spaced.
	phases = 3
	// largestCell bounds a letter's box in device pixels.
	largestCell = 512
)

// cssFonts names each face to the browser. The page supplies the first family, and the browser finds any letter that it lacks.
var cssFonts = map[draw.Face]string{
	draw.Sans: "400 %gpx Inter, system-ui, sans-serif",
	draw.Bold: "600 %gpx Inter, system-ui, sans-serif",
	draw.Mono: `400 %gpx "JetBrains Mono", ui-monospace, monospace`,
}

// byLetter holds a value for each letter. Hashing a letter costs more than painting it, so ASCII has an array.
type byLetter[T any] struct {
	ascii  [utf8.RuneSelf]T
	others map[rune]*T
}

func (b *byLetter[T]) at(r rune) *T {
	if r < utf8.RuneSelf {
		return &b.ascii[r]
	}
	if b.others == nil {
		b.others = map[rune]*T{}
	}
	if b.others[r] == nil {
		b.others[r] = new(T)
	}
	return b.others[r]
}

// fontKey is a face, and a size in halves of a device pixel. It fits a word, which makes it quick to look up.
type fontKey struct {
	face       uint32
	halfPixels uint32
}

func keyOf(face draw.Face, size float32) fontKey {
	return fontKey{uint32(face), uint32(round(2 * size))}
}

func (k fontKey) size() float32 { return float32(k.halfPixels) / 2 }

// font is the letters of one face and size that have been drawn.
type font struct {
	fontKey
	cells byLetter[[phases]*cell]
}

// advance is the width of a letter at size 1.
type advance struct {
	width    float32
	measured bool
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
	current  fontKey // The context's font.
	fonts    map[fontKey]*font
	advances [draw.Mono + 1]byLetter[advance] // For each face.
	x, y     int                              // Where the next letter goes.
	shelf    int                              // The height of the present shelf.
}

func newAtlas() *atlas {
	context := js.Global().Get("OffscreenCanvas").New(largestCell, largestCell).Call("getContext", "2d", map[string]any{"willReadFrequently": true})
	context.Set("fillStyle", "#fff")
	context.Set("textRendering", "geometricPrecision")
	return &atlas{
		image:   ebiten.NewImageWithOptions(image.Rect(0, 0, atlasSize, atlasSize), &ebiten.NewImageOptions{Unmanaged: true}),
		context: context, fonts: map[fontKey]*font{},
	}
}

func (a *atlas) clear() {
	clear(a.fonts)
	a.x, a.y, a.shelf = 0, 0, 0
}

// setFont spares the browser from parsing and matching a font for each letter.
func (a *atlas) setFont(key fontKey) {
	if key != a.current {
		a.context.Set("font", fmt.Sprintf(cssFonts[draw.Face(key.face)], key.size()))
		a.current = key
	}
}

func (a *atlas) advance(face draw.Face, r rune) float32 {
	const size = 100.0
	known := a.advances[face].at(r)
	if !known.measured {
		a.setFont(keyOf(face, size))
		*known = advance{float32(a.context.Call("measureText", string(r)).Get("width").Float() / size), true}
	}
	return known.width
}

// font returns the letters of a face and size. They last until the atlas is cleared.
func (a *atlas) font(face draw.Face, size float32) *font {
	key := keyOf(face, size)
	f := a.fonts[key]
	if f == nil {
		f = &font{fontKey: key}
		a.fonts[key] = f
	}
	return f
}

// find returns a letter's cell, drawing it first if need be. It returns nil if the atlas is full.
func (a *atlas) find(f *font, r rune, phase int) *cell {
	cells := f.cells.at(r)
	if cells[phase] == nil {
		cells[phase] = a.rasterise(f.fontKey, r, phase)
	}
	return cells[phase]
}

func (a *atlas) rasterise(key fontKey, r rune, phase int) *cell {
	const margin = 2
	pixels := func(ems float32) int { return min(int(math.Ceil(float64(ems*key.size())))+2*margin, largestCell) }
	w, h := pixels(a.advance(draw.Face(key.face), r)+0.1), pixels(1.25)
	if a.x+w > atlasSize {
		a.x, a.y, a.shelf = 0, a.y+a.shelf, 0
	}
	if a.y+h > atlasSize {
		return nil
	}
	c := cell{draw.Rc(float32(a.x), float32(a.y), float32(w), float32(h)), draw.Pt(margin, round(key.size())+margin)}
	a.setFont(key)
	a.context.Call("clearRect", 0, 0, w, h)
	a.context.Call("fillText", string(r), c.origin.X+(float32(phase)+0.5)/phases, c.origin.Y)
	data := make([]byte, 4*w*h)
	js.CopyBytesToGo(data, a.context.Call("getImageData", 0, 0, w, h).Get("data"))
	a.image.SubImage(image.Rect(a.x, a.y, a.x+w, a.y+h)).(*ebiten.Image).WritePixels(data) // The shader reads only alpha.
	a.x, a.shelf = a.x+w, max(a.shelf, h)
	return &c
}
