package main

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"maps"
	"math"
	"slices"
)

// unchanged is the palette's transparent entry, through which the frame before shows.
const unchanged = 0

// paletteSize is enough for smooth text. Fewer colours pack better.
const paletteSize = 128

// frameDelay is in hundredths of a second.
const frameDelay = 8

// animate makes a looping GIF of PNGs, with one palette. A frame holds only the pixels that differ from the frame
// before. Each PNG is decoded twice, since all of them at once would take a gigabyte.
func animate(screenshots [][]byte) (*gif.GIF, error) {
	counts := map[color.RGBA]int{}
	var bounds image.Rectangle
	for _, screenshot := range screenshots {
		frame, err := decode(screenshot)
		if err != nil {
			return nil, err
		}
		countColours(frame, counts)
		bounds = frame.Rect
	}
	palette, indexOf := choosePalette(counts)

	animation := &gif.GIF{Config: image.Config{ColorModel: palette, Width: bounds.Dx(), Height: bounds.Dy()}}
	shown := image.NewPaletted(bounds, palette)
	for _, screenshot := range screenshots {
		frame, err := decode(screenshot)
		if err != nil {
			return nil, err
		}
		changes := update(shown, frame, indexOf)
		if changes.Rect.Empty() {
			animation.Delay[len(animation.Delay)-1] += frameDelay
			continue
		}
		animation.Image = append(animation.Image, changes)
		animation.Delay = append(animation.Delay, frameDelay)
		animation.Disposal = append(animation.Disposal, gif.DisposalNone)
	}
	return animation, nil
}

func decode(screenshot []byte) (*image.RGBA, error) {
	picture, err := png.Decode(bytes.NewReader(screenshot))
	if err != nil {
		return nil, err
	}
	frame := image.NewRGBA(picture.Bounds())
	draw.Draw(frame, frame.Rect, picture, image.Point{}, draw.Src)
	return frame, nil
}

// update paints a frame over what is shown, and returns the pixels that have changed.
func update(shown *image.Paletted, frame *image.RGBA, indexOf map[color.RGBA]uint8) *image.Paletted {
	changes, changed := image.NewPaletted(shown.Rect, shown.Palette), image.Rectangle{}
	for y := range shown.Rect.Dy() {
		for x := range shown.Rect.Dx() {
			index := indexOf[frame.RGBAAt(x, y)]
			if index != shown.ColorIndexAt(x, y) {
				shown.SetColorIndex(x, y, index)
				changes.SetColorIndex(x, y, index)
				changed = changed.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return changes.SubImage(changed).(*image.Paletted)
}

func countColours(frame *image.RGBA, counts map[color.RGBA]int) {
	for y := range frame.Rect.Dy() {
		for x := range frame.Rect.Dx() {
			counts[frame.RGBAAt(x, y)]++
		}
	}
}

// choosePalette gives a palette, and the entry that stands for each colour. Each new entry is the colour that the
// palette so far serves worst, by its distance and its number of pixels. So flat areas keep their exact colours, and
// need no dithering.
func choosePalette(counts map[color.RGBA]int) (color.Palette, map[color.RGBA]uint8) {
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	})
	palette := color.Palette{unchanged: color.RGBA{}}
	indexOf := map[color.RGBA]uint8{}
	errorOf := map[color.RGBA]int{}
	for _, c := range colours {
		errorOf[c] = math.MaxInt32
	}
	for len(palette) < paletteSize {
		worst := slices.MaxFunc(colours, func(a, b color.RGBA) int { return cmp.Compare(errorOf[a]*counts[a], errorOf[b]*counts[b]) })
		for _, c := range colours {
			if distance := squaredDistance(c, worst); distance < errorOf[c] {
				errorOf[c], indexOf[c] = distance, uint8(len(palette))
			}
		}
		palette = append(palette, worst)
	}
	return palette, indexOf
}

func squaredDistance(a, b color.RGBA) int {
	red, green, blue := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)
	return red*red + green*green + blue*blue
}
