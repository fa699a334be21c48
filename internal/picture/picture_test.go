package picture_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"

	"github.com/strobe/strobe/internal/picture"
)

func encoded(encode func(io.Writer, image.Image) error, m image.Image) []byte {
	var file bytes.Buffer
	_ = encode(&file, m)
	return file.Bytes()
}

func asGIF(w io.Writer, m image.Image) error  { return gif.Encode(w, m, nil) }
func asJPEG(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 100}) }

func grey(width int, pixels ...byte) *image.Gray {
	return &image.Gray{Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, len(pixels)/width)}
}

func read(t *testing.T, file []byte, width, height int) *image.Gray {
	t.Helper()
	m, err := picture.Read(file, image.Pt(width, height))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestColourBecomesLumaInEveryFormat(t *testing.T) {
	palette := color.Palette{color.RGBA{255, 0, 0, 255}, color.RGBA{0, 255, 0, 255}, color.RGBA{0, 0, 255, 255}, color.White}
	colours := &image.Paletted{Pix: []byte{0, 1, 2, 3}, Stride: 4, Rect: image.Rect(0, 0, 4, 1), Palette: palette}
	want := []byte{76, 150, 29, 255} // 0.299, 0.587 and 0.114 of 255.
	for name, encode := range map[string]func(io.Writer, image.Image) error{"PNG": png.Encode, "GIF": asGIF, "BMP": bmp.Encode, "JPEG": asJPEG} {
		got := read(t, encoded(encode, colours), 0, 0).Pix
		if !slices.EqualFunc(got, want, func(a, b byte) bool { return a == b || name == "JPEG" && max(a, b)-min(a, b) == 1 }) {
			t.Errorf("%s gives %v, want %v", name, got, want)
		}
	}
	clear := &image.NRGBA{Pix: []byte{0, 0, 0, 0, 0, 0, 0, 0x80}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	if got := read(t, encoded(png.Encode, clear), 0, 0).Pix; !bytes.Equal(got, []byte{255, 127}) {
		t.Errorf("transparent black gives %v", got)
	}
}

func TestScalingKeepsTheShapeAndTakesMeans(t *testing.T) {
	file := encoded(png.Encode, grey(4, 0, 100, 30, 30, 100, 200, 30, 30))
	for box, want := range map[image.Point]*image.Gray{
		{2, 0}: grey(2, 100, 30), {0, 1}: grey(2, 100, 30), {2, 50}: grey(2, 100, 30), {1, 1}: grey(1, 65),
		{99, 2}: grey(4, 0, 100, 30, 30, 100, 200, 30, 30), {3, 0}: grey(3, 25, 65, 30, 125, 115, 30),
	} {
		if got := read(t, file, box.X, box.Y); got.Rect != want.Rect || !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("within %v it is %v, want %v", box, got, want)
		}
	}
}

// turnedClockwise gives a JPEG the Exif data of a camera that was held on its side.
func turnedClockwise(file []byte) []byte {
	const turnClockwise = "\x06"
	exif := "\xFF\xE1\x00\x1EExif\x00\x00MM\x00\x2A\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + turnClockwise + "\x00\x00"
	return slices.Concat(file[:2], []byte(exif), file[2:])
}

func TestAPhotographIsTurnedUpright(t *testing.T) {
	stored := image.NewGray(image.Rect(0, 0, 16, 8))
	copy(stored.Pix, bytes.Repeat([]byte{255}, 4)) // At the top left.
	got := read(t, turnedClockwise(encoded(asJPEG, stored)), 0, 0)
	if got.Rect.Size() != image.Pt(8, 16) || got.GrayAt(7, 2).Y < 200 || got.GrayAt(0, 0).Y > 50 {
		t.Errorf("it is %v", got)
	}
}

func TestDitheringKeepsTheShadeAndPacksRows(t *testing.T) {
	if got := picture.Dither(grey(9, 0, 255, 255, 255, 255, 255, 255, 0, 0)); !bytes.Equal(got, []byte{0x81, 0x80}) {
		t.Errorf("got % X", got)
	}
	black := 0
	for _, b := range picture.Dither(grey(64, bytes.Repeat([]byte{191}, 64*64)...)) {
		black += bits.OnesCount8(b)
	}
	if quarter := 64 * 64 / 4; black < quarter*95/100 || black > quarter*105/100 {
		t.Errorf("a quarter grey has %d black pixels of 4096", black)
	}
}

func TestBadPicturesAreRefused(t *testing.T) {
	good := encoded(png.Encode, grey(2, 1, 2, 3, 4))
	claiming := func(side uint32) []byte {
		file := bytes.Clone(good)
		binary.BigEndian.PutUint32(file[16:], side)
		binary.BigEndian.PutUint32(file[20:], side)
		binary.BigEndian.PutUint32(file[29:], crc32.ChecksumIEEE(file[12:29]))
		return file
	}
	for want, file := range map[string][]byte{
		"claims 60000×60000 pixels": claiming(60000), "has only": claiming(7000), "damaged": good[:len(good)-20],
		"not a PNG": []byte("BMW is a make of car"), "not a PNG, JPEG": {},
	} {
		if _, err := picture.Read(file, image.Point{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := picture.Read(good, image.Pt(60000, 0)); err == nil {
		t.Error("it was scaled to 60000×60000")
	}
}

func TestRunsAreCountedAsECPCodesThem(t *testing.T) {
	c := picture.Compress([]byte("aab" + strings.Repeat("c", 130) + "ddd"))
	if want := 3 + 2 + 2 + 2; c.Coded != want || c.Runs != 2 || c.Run[2] != 0 || c.Run[3] != 1 || c.Run[131] != 0 || c.Run[133] != 2 {
		t.Errorf("got %+v, want %d bytes", c, want)
	}
}
