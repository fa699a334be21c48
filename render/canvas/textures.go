//go:build js

package canvas

import (
	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
)

// textures keeps each picture on the graphics card for as long as every frame shows it.
type textures map[*draw.Picture]*texture

type texture struct {
	image   *ebiten.Image
	version int  // Of the picture, when it was last copied.
	used    bool // In the present frame.
}

// of returns a picture's texture, with its present pixels.
func (all textures) of(picture *draw.Picture) *ebiten.Image {
	t := all[picture]
	if t == nil {
		size := picture.Rect.Size()
		t = &texture{image: ebiten.NewImage(size.X, size.Y), version: -1}
		all[picture] = t
	}
	t.used = true
	if t.version != picture.Version {
		t.version = picture.Version
		pixels := make([]byte, 0, 4*len(picture.Pix))
		for _, grey := range picture.Pix {
			pixels = append(pixels, grey, grey, grey, 0xFF)
		}
		t.image.WritePixels(pixels)
	}
	return t.image
}

// freeUnused ends a frame.
func (all textures) freeUnused() {
	for picture, t := range all {
		if !t.used {
			t.image.Deallocate()
			delete(all, picture)
		}
		t.used = false
	}
}
