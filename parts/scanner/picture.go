package scanner

import (
	"image"

	"github.com/strobe/strobe/internal/picture"
	"github.com/strobe/strobe/parts/part"
)

// check refuses a damaged picture.
func check(s part.Settings) (string, error) {
	_, _, err := picture.Payload(s.File(part.ParamFile))
	return part.ParamFile, err
}

// scanBytes is the bytes that one scan sends.
func scanBytes(s part.Settings) []byte {
	if s.File(part.ParamFile) == nil {
		return original(s).Pix
	}
	data, _, _ := picture.Payload(s.File(part.ParamFile)) // It has passed check.
	return data
}

// original is the picture on the glass: the scanner's file, or else a sun over two mountains and a lake.
func original(s part.Settings) *image.Gray {
	if file := s.File(part.ParamFile); file != nil {
		data, size, _ := picture.Payload(file) // It has passed check.
		return picture.AsRows(data, size)
	}
	width, height := s.Int("width"), s.Int("height")
	scene := image.NewGray(image.Rect(0, 0, width, height))
	for i := range scene.Pix {
		scene.Pix[i] = sceneAt(i%width*256/width, i/width*256/height)
	}
	return scene
}

// sceneAt is the scene at a point of a square of 256. Most of it is flat, which makes runs; the ripples make none.
func sceneAt(x, y int) byte {
	below := func(peakX, peakY int) bool { return y-peakY >= max(x-peakX, peakX-x) }
	onRipple := y/8%2 == 0 && x >= 160 && x < 216
	switch {
	case y >= 200 && onRipple:
		return byte(0xB0 + x/4%2*0x30 + x%4)
	case y >= 200:
		return 0x68
	case below(80, 72) && y < 100:
		return 0xFF
	case below(80, 72):
		return 0x28
	case below(176, 124):
		return 0x48
	case (x-188)*(x-188)+(y-60)*(y-60) < 30*30:
		return 0xF8
	}
	return byte(0x90 + y/4)
}

func products(v *part.View) []part.Product {
	return []part.Product{{Bytes: scanBytes(v.Settings)}, {Picture: original(v.Settings)}}
}
