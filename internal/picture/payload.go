package picture

import (
	"bytes"
	"image"
	"math"
)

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

// framed is the rows of a white frame, with a picture scaled to fit in its middle. With a frame of zero it is [Payload].
func framed(file []byte, frame image.Point) (rows []byte, size image.Point, err error) {
	if frame == (image.Point{}) {
		return Payload(file)
	}
	grey, err := Read(file, frame)
	if err != nil {
		return nil, size, err
	}
	rows = bytes.Repeat([]byte{0xFF}, frame.X*frame.Y)
	fitted := grey.Rect.Size()
	corner := frame.Sub(fitted).Div(2)
	for y := range fitted.Y {
		copy(rows[(corner.Y+y)*frame.X+corner.X:], grey.Pix[y*fitted.X:][:fitted.X])
	}
	return rows, frame, nil
}

// AsRows shows a [Payload] as a picture. Data with no size of its own is laid out as a square, which ends in white.
func AsRows(data []byte, size image.Point) *image.Gray {
	if size != (image.Point{}) {
		return &image.Gray{Pix: data, Stride: size.X, Rect: image.Rectangle{Max: size}}
	}
	side := max(int(math.Ceil(math.Sqrt(float64(len(data))))), 1)
	rows := image.NewGray(image.Rect(0, 0, side, max((len(data)+side-1)/side, 1)))
	for i := copy(rows.Pix, data); i < len(rows.Pix); i++ {
		rows.Pix[i] = 0xFF
	}
	return rows
}
