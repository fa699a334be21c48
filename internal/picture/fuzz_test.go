package picture_test

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"slices"
	"testing"

	"golang.org/x/image/bmp"

	"github.com/strobe/strobe/internal/fuzztest"
	"github.com/strobe/strobe/internal/picture"
)

// withChecksums mends the CRC of each chunk of a PNG, without which no mutation would get past the decoder's first check.
func withChecksums(file []byte) []byte {
	const signature, overhead = "\x89PNG\r\n\x1a\n", 12
	file = slices.Clone(file)
	if len(file) < len(signature) || string(file[:len(signature)]) != signature {
		return file
	}
	for rest := file[len(signature):]; len(rest) >= overhead; {
		end := overhead + int64(binary.BigEndian.Uint32(rest))
		if end > int64(len(rest)) {
			break
		}
		binary.BigEndian.PutUint32(rest[end-4:], crc32.ChecksumIEEE(rest[4:end-4]))
		rest = rest[end:]
	}
	return file
}

func FuzzPicture(f *testing.F) {
	area := image.Rect(0, 0, 3, 2)
	for _, m := range []image.Image{
		grey(3, 0, 50, 100, 150, 200, 250), image.NewNRGBA(area), image.NewRGBA64(area),
		&image.Paletted{Pix: []byte{0, 1, 1, 0, 1, 0}, Stride: 3, Rect: area, Palette: color.Palette{color.Transparent, color.Black}},
	} {
		f.Add(encoded(png.Encode, m))
		f.Add(encoded(asGIF, m))
		f.Add(encoded(bmp.Encode, m))
		f.Add(turnedClockwise(encoded(asJPEG, m)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		const (
			mostPixels    = 1 << 18 // A larger picture finds nothing more, and slows the search.
			bytesPerPixel = 64      // A progressive JPEG keeps four coefficients of 4 bytes, beside its pixels.
		)
		file = withChecksums(file)
		own, err := picture.Size(file)
		if err != nil {
			fuzztest.Readable(t, err, string(file))
			return
		}
		if own.X*own.Y > mostPixels {
			return
		}
		var job picture.PrintJob
		limit := 8*fuzztest.MiB + bytesPerPixel*32*max(own.X, own.Y) + bytesPerPixel*own.X*own.Y // A JPEG's blocks are up to 32 pixels a side.
		fuzztest.Allocates(t, limit, func() { job, err = picture.Printable(file, image.Point{}) })
		if err != nil {
			fuzztest.Readable(t, err, string(file))
			return
		}
		if job.Size.X < 1 || job.Size.Y < 1 || job.Size.X > min(own.X, 640) || job.Size.Y > min(own.Y, 480) {
			t.Fatalf("a picture of %v is printed as %v", own, job.Size)
		}
		job.Dot(job.Size.X-1, job.Size.Y-1)
	})
}
