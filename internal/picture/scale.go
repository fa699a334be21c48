package picture

import (
	"fmt"
	"image"
	"slices"
	"sync"
)

// Fit is the largest size of the same shape within a box. A side of the box that is 0 sets no bound, and if both are,
// the size stays as it is.
func Fit(size, box image.Point) image.Point {
	w, h, boxW, boxH := int64(size.X), int64(size.Y), int64(box.X), int64(box.Y)
	switch {
	case box == image.Point{}:
		return size
	case boxH == 0 || boxW > 0 && boxW*h <= boxH*w:
		return image.Pt(box.X, int(max((h*boxW+w/2)/w, 1)))
	}
	return image.Pt(int(max((w*boxH+h/2)/h, 1)), box.Y)
}

// Read decodes a picture and scales it to [Fit] a box. The result is shared, and must not be changed.
func Read(data []byte, box image.Point) (*image.Gray, error) {
	own, err := Size(data)
	if err != nil {
		return nil, err
	}
	size := Fit(own, box)
	if int64(size.X)*int64(size.Y) > MaxMadePixels {
		return nil, fmt.Errorf("%d×%d pixels are over the limit of %d Mi; give a smaller width or height", size.X, size.Y, MaxMadePixels>>20)
	}
	return recent.get(cacheKey{&data[0], len(data), size}, func() (*image.Gray, error) {
		grey, err := decode(data)
		if err != nil || size == own {
			return grey, err
		}
		return scale(grey, size), nil
	})
}

// payloadBox is the most that [Payload] sends of a picture: a photograph has too many pixels to watch cross a cable.
var payloadBox = image.Pt(640, 480)

// Payload is a file as it is sent: for a picture its grey pixels, scaled down if they exceed 640×480, and otherwise its
// own bytes, with a size of zero.
func Payload(file []byte) (data []byte, size image.Point, err error) {
	if !Is(file) {
		return file, size, nil
	}
	if size, err = Size(file); err != nil {
		return nil, size, err
	}
	grey, err := Read(file, image.Pt(min(size.X, payloadBox.X), min(size.Y, payloadBox.Y)))
	if err != nil {
		return nil, size, err
	}
	return grey.Pix, grey.Rect.Size(), nil
}

// scale gives each new pixel the mean of the area that it covers, so a flat area stays flat, and its runs stay runs.
func scale(from *image.Gray, size image.Point) *image.Gray {
	w, h := from.Rect.Dx(), from.Rect.Dy()
	to, area := image.NewGray(image.Rectangle{Max: size}), int64(w)*int64(h)
	sums := make([]int64, size.X)
	for y := range size.Y {
		clear(sums)
		for row, rowWeight := range overlaps(y, size.Y, h) {
			pixels := from.Pix[row*w:][:w]
			for x := range sums {
				for column, weight := range overlaps(x, size.X, w) {
					sums[x] += int64(pixels[column]) * weight * rowWeight
				}
			}
		}
		for x, sum := range sums {
			to.Pix[y*size.X+x] = byte((sum + area/2) / area)
		}
	}
	return to
}

// overlaps yields the old pixels under new pixel i, each with the length of the overlap. The lengths add up to old.
func overlaps(i, count, old int) func(yield func(int, int64) bool) {
	return func(yield func(int, int64) bool) {
		start, end, step := int64(i)*int64(old), int64(i+1)*int64(old), int64(count)
		for j := start / step; j*step < end; j++ {
			if !yield(int(j), min(end, (j+1)*step)-max(start, j*step)) {
				return
			}
		}
	}
}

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

// cache keeps the last few pictures, since each edit in the page and each run of a sweep reads them again.
type cache struct {
	lock    sync.Mutex
	entries []cacheEntry
}

// cacheKey knows a file by its place in memory, since a file never changes.
type cacheKey struct {
	first  *byte
	length int
	size   image.Point
}

type cacheEntry struct {
	key  cacheKey
	read func() (*image.Gray, error)
}

const cacheEntries = 4

var recent cache

func (c *cache) get(key cacheKey, read func() (*image.Gray, error)) (*image.Gray, error) {
	c.lock.Lock()
	i := slices.IndexFunc(c.entries, func(e cacheEntry) bool { return e.key == key })
	if i < 0 {
		c.entries = slices.Insert(c.entries[:min(len(c.entries), cacheEntries-1)], 0, cacheEntry{key, sync.OnceValues(read)})
		i = 0
	}
	entry := c.entries[i]
	c.lock.Unlock()
	return entry.read()
}
