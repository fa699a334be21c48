package picture

import "image"

// Dither makes a picture black and white by Floyd and Steinberg's method, and packs it as printers take it: 1 is
// black, the leftmost pixel is a byte's top bit, and each row starts a new byte.
func Dither(grey *image.Gray) []byte {
	w, h := grey.Rect.Dx(), grey.Rect.Dy()
	stride := (w + 7) / 8
	packed := make([]byte, stride*h)
	// The errors carried into this row and the next, in sixteenths, with a spare column on each side.
	this, next := make([]int, w+2), make([]int, w+2)
	for y := range h {
		for x := range w {
			excess := int(grey.Pix[y*w+x]) + this[x+1]/16
			if excess < 0x80 {
				packed[y*stride+x/8] |= 0x80 >> (x % 8)
			} else {
				excess -= 0xFF
			}
			this[x+2] += 7 * excess
			next[x] += 3 * excess
			next[x+1] += 5 * excess
			next[x+2] += excess
		}
		this, next = next, this
		clear(next)
	}
	return packed
}
