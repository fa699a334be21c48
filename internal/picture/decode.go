// Package picture turns a PNG, JPEG, GIF or BMP into rows of grey, or into a job for a printer or a plotter, and
// finds the runs in data. It uses only integers, so a picture has the same pixels on every machine.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/gif" // These register their formats.
	_ "image/jpeg"
	_ "image/png"
	"strings"

	_ "golang.org/x/image/bmp"
)

// Limits of a picture.
const (
	maxPixels       = 64_000_000 // Of a picture that is read.
	maxScaledPixels = 16 << 20   // Of a picture after scaling.
	// maxPixelsPerByte is above what any of the formats reaches: deflate packs 1,032 bytes in one, of 8 pixels each.
	maxPixelsPerByte = 10_000
	// maxUncheckedPixels is the size up to which a picture is read however short its file.
	maxUncheckedPixels = 1 << 22
)

var errNotPicture = errors.New("it is not a PNG, JPEG, GIF or BMP")

// Is reports whether a file starts as a picture does. The rest of it may be damaged.
func Is(data []byte) bool {
	for _, magic := range []string{"\x89PNG", "\xFF\xD8\xFF", "GIF87a", "GIF89a"} {
		if bytes.HasPrefix(data, []byte(magic)) {
			return true
		}
	}
	// A text may start with "BM" too. A bitmap's second header has a size of under 256, at offset 14.
	return len(data) >= 18 && string(data[:2]) == "BM" && string(data[15:18]) == "\x00\x00\x00"
}

// Size reads a picture's header, and gives its size once it is upright.
func Size(data []byte) (image.Point, error) {
	if !Is(data) {
		return image.Point{}, errNotPicture
	}
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return image.Point{}, damaged(format, err)
	}
	size, pixels := image.Pt(config.Width, config.Height), int64(config.Width)*int64(config.Height)
	switch {
	case pixels <= 0:
		return size, errors.New("the picture has no pixels")
	case pixels > maxPixels:
		return size, fmt.Errorf("the picture claims %d×%d pixels, and the limit is %d million", size.X, size.Y, maxPixels/1_000_000)
	case pixels > maxUncheckedPixels && pixels/maxPixelsPerByte > int64(len(data)):
		return size, fmt.Errorf("the picture is damaged: it claims %d×%d pixels, and has only %d bytes", size.X, size.Y, len(data))
	}
	if orientationOf(data).transposed {
		size.X, size.Y = size.Y, size.X
	}
	return size, nil
}

func damaged(format string, err error) error {
	if strings.Contains(err.Error(), "unsupported") {
		return fmt.Errorf("this kind of picture cannot be read (%w); save it as a PNG", err)
	}
	if format == "" {
		format = "picture"
	} else {
		format = strings.ToUpper(format)
	}
	if strings.Contains(err.Error(), "EOF") {
		return fmt.Errorf("the %s is damaged: it is cut short", format)
	}
	return fmt.Errorf("the %s is damaged (%w)", format, err)
}

// decode reads a picture as upright grey, with whatever is transparent shown on white. A GIF gives its first frame.
func decode(data []byte) (*image.Gray, error) {
	size, err := Size(data)
	if err != nil {
		return nil, err
	}
	source, format, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(format, err)
	}
	upright := orientationOf(data)
	grey := &image.Gray{Pix: bytes.Repeat([]byte{0xFF}, size.X*size.Y), Stride: size.X, Rect: image.Rectangle{Max: size}}
	greyAt := greyReader(source)
	bounds := source.Bounds() // A GIF's frame may cover only part of the picture.
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			at := upright.place(x, y, size)
			grey.Pix[at.Y*size.X+at.X] = greyAt(x, y)
		}
	}
	return grey, nil
}

func greyReader(source image.Image) func(x, y int) byte {
	switch source := source.(type) {
	case *image.YCbCr: // A JPEG stores its grey.
		return func(x, y int) byte { return source.Y[source.YOffset(x, y)] }
	case image.RGBA64Image:
		return func(x, y int) byte { return onWhite(source.RGBA64At(x, y)) }
	}
	return func(x, y int) byte { return onWhite(color.RGBA64Model.Convert(source.At(x, y)).(color.RGBA64)) }
}

// onWhite is a colour's luma, by the weights of ITU-R BT.601, over white paper.
func onWhite(c color.RGBA64) byte {
	luma := (19595*uint32(c.R) + 38470*uint32(c.G) + 7471*uint32(c.B) + 1<<15) >> 16
	return byte(min(luma+0xFFFF-uint32(c.A), 0xFFFF) >> 8)
}
