package picture

import (
	"fmt"
	"image"
	"iter"
)

// fit is the largest size of the same shape within a box. A side of the box that is 0 sets no bound, and if both are,
// the size stays as it is.
func fit(size, box image.Point) image.Point {
	w, h, boxW, boxH := int64(size.X), int64(size.Y), int64(box.X), int64(box.Y)
	switch {
	case box == image.Point{}:
		return size
	case boxH == 0 || boxW > 0 && boxW*h <= boxH*w:
		return image.Pt(box.X, int(max((h*boxW+w/2)/w, 1)))
	}
	return image.Pt(int(max((w*boxH+h/2)/h, 1)), box.Y)
}

// Read decodes a picture and scales it to [fit] a box. The result is shared, and must not be changed.
func Read(data []byte, box image.Point) (*image.Gray, error) {
	own, err := Size(data)
	if err != nil {
		return nil, err
	}
	size := fit(own, box)
	if int64(size.X)*int64(size.Y) > maxScaledPixels {
		return nil, fmt.Errorf("%d×%d pixels are over the limit of %d Mi; give a smaller width or height", size.X, size.Y, maxScaledPixels>>20)
	}
	return recentPictures.get(cacheKey{&data[0], len(data), size}, func() (*image.Gray, error) {
		grey, err := decode(data)
		if err != nil || size == own {
			return grey, err
		}
		return scale(grey, size), nil
	})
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
func overlaps(i, count, old int) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		start, end, step := int64(i)*int64(old), int64(i+1)*int64(old), int64(count)
		for j := start / step; j*step < end; j++ {
			if !yield(int(j), min(end, (j+1)*step)-max(start, j*step)) {
				return
			}
		}
	}
}
