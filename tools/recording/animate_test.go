package main

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"slices"
	"testing"
)

func TestAnimationPlaysBackItsFramesAndStoresOnlyChanges(t *testing.T) {
	window := image.Rect(0, 0, 40, 30)
	withDotAt := func(x int) *image.RGBA {
		frame := image.NewRGBA(window)
		draw.Draw(frame, window, image.Black, image.Point{}, draw.Src)
		frame.Set(x, 7, color.RGBA{R: 250, G: 180, B: 60, A: 255})
		return frame
	}
	var screenshots [][]byte
	for _, x := range []int{3, 9, 9, 20} {
		var screenshot bytes.Buffer
		if err := png.Encode(&screenshot, withDotAt(x)); err != nil {
			t.Fatal(err)
		}
		screenshots = append(screenshots, screenshot.Bytes())
	}
	animation, err := animate(screenshots)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := gif.EncodeAll(&file, animation); err != nil {
		t.Fatal(err)
	}
	got, err := gif.DecodeAll(&file)
	if err != nil {
		t.Fatal(err)
	}
	if want := []int{frameDelay, 2 * frameDelay, frameDelay}; !slices.Equal(got.Delay, want) {
		t.Fatalf("the delays are %v, want %v", got.Delay, want)
	}
	if want := image.Rect(3, 7, 10, 8); got.Image[1].Rect != want {
		t.Errorf("the second frame covers %v, want %v", got.Image[1].Rect, want)
	}
	screen := image.NewRGBA(window)
	for i, x := range []int{3, 9, 20} {
		draw.Draw(screen, window, got.Image[i], image.Point{}, draw.Over)
		if !bytes.Equal(screen.Pix, withDotAt(x).Pix) {
			t.Errorf("frame %d plays back wrongly", i)
		}
	}
}
