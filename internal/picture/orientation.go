package picture

import (
	"bytes"
	"encoding/binary"
	"image"
)

// orientation is how the stored pixels are turned to stand upright. A camera stores them as its sensor lay.
type orientation struct{ transposed, mirroredX, mirroredY bool }

// exifOrientations is indexed by the value of the Exif tag (CIPA DC-008, 4.6.4).
var exifOrientations = [...]orientation{
	2: {mirroredX: true},
	3: {mirroredX: true, mirroredY: true},
	4: {mirroredY: true},
	5: {transposed: true},
	6: {transposed: true, mirroredX: true},
	7: {transposed: true, mirroredX: true, mirroredY: true},
	8: {transposed: true, mirroredY: true},
}

// place is where a stored pixel goes in the upright picture, which has the given size.
func (o orientation) place(x, y int, size image.Point) image.Point {
	if o.transposed {
		x, y = y, x
	}
	if o.mirroredX {
		x = size.X - 1 - x
	}
	if o.mirroredY {
		y = size.Y - 1 - y
	}
	return image.Pt(x, y)
}

// orientationOf looks for Exif data among the segments that head a JPEG.
func orientationOf(data []byte) orientation {
	const app1, startOfScan = 0xE1, 0xDA
	rest, isJPEG := bytes.CutPrefix(data, []byte("\xFF\xD8"))
	if !isJPEG {
		return orientation{}
	}
	for len(rest) >= 4 && rest[0] == 0xFF && rest[1] != startOfScan {
		end := min(2+max(int(binary.BigEndian.Uint16(rest[2:])), 2), len(rest))
		if tiff, isExif := bytes.CutPrefix(rest[4:end], []byte("Exif\x00\x00")); isExif && rest[1] == app1 {
			return tiffOrientation(tiff)
		}
		rest = rest[end:]
	}
	return orientation{}
}

func tiffOrientation(tiff []byte) orientation {
	const headerSize, entrySize, orientationTag = 8, 12, 0x0112
	if len(tiff) < headerSize {
		return orientation{}
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := int64(order.Uint32(tiff[4:]))
	if directory+2 > int64(len(tiff)) {
		return orientation{}
	}
	entries := tiff[directory+2:]
	for n := order.Uint16(tiff[directory:]); n > 0 && len(entries) >= entrySize; n-- {
		value := int(order.Uint16(entries[8:]))
		if order.Uint16(entries) == orientationTag && value < len(exifOrientations) {
			return exifOrientations[value]
		}
		entries = entries[entrySize:]
	}
	return orientation{}
}
