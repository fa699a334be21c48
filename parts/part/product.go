package part

import (
	"bytes"
	"image"
	"image/png"
)

// Product is a file that a part has made: Bytes, a Picture or an SVG drawing.
type Product struct {
	Bytes   []byte
	Picture *image.Gray
	SVG     []byte
}

// IsBytes reports whether the product is the bytes that the part has received, of which there may be none.
func (p Product) IsBytes() bool { return p.Picture == nil && p.SVG == nil }

// Extension is the end of the name of the product's file.
func (p Product) Extension() string {
	switch {
	case p.Picture != nil:
		return ".png"
	case p.SVG != nil:
		return ".svg"
	}
	return ".bin"
}

// File returns the product as a file, and the end of that file's name.
func (p Product) File() (content []byte, extension string, err error) {
	switch {
	case p.Picture != nil:
		var file bytes.Buffer
		err := png.Encode(&file, p.Picture)
		return file.Bytes(), p.Extension(), err
	case p.SVG != nil:
		return p.SVG, p.Extension(), nil
	}
	return p.Bytes, p.Extension(), nil
}
