package owndata_test

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/owndata"
)

func TestADroppedPictureIsDrawnOnThePaper(t *testing.T) {
	// The width is no multiple of 8, and the picture has no symmetry.
	triangle := image.NewGray(image.Rect(0, 0, 37, 20))
	for i := range triangle.Pix {
		if i%37 > i/37 {
			triangle.Pix[i] = 0xFF
		}
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, triangle); err != nil {
		t.Fatal(err)
	}
	file := bench.NewFile("triangle.png", encoded.Bytes())
	example, _ := assets.Example("hello-printer")
	assembled := func(printerType, port string) *bench.Bench {
		return benchtest.Assemble(t, []string{"pc", "ecp-port", printerType}, "pc.bus", "lpt1.bus", "lpt1.port", port)
	}

	for name, b := range map[string]*bench.Bench{
		"the example":             benchtest.Parse(t, example),
		"the printer's starter":   assembled("printer", "printer.port"),
		"the Centronics' starter": assembled("centronics-printer", "matrix.port"),
	} {
		t.Run(name, func(t *testing.T) {
			b := benchtest.Parse(t, b.Source()+"files: {triangle.png: {base64: "+base64.StdEncoding.EncodeToString(file.Data)+"}}\n")
			ops, _, err := owndata.Drop{File: file}.Plan(b)
			if err == nil {
				b, _, err = b.Apply(ops...)
			}
			if err != nil {
				t.Fatal(err)
			}
			o := benchtest.Run(t, b.Source())
			printer := b.Parts[2].Name
			v := o.View(printer, o.Sim.Now())
			if page := v.Type.Products(v)[1].Picture; !shows(page, triangle) {
				t.Error("the picture is not on the page")
			}
			runs, err := owndata.RunsOf(b, file.Name, file.Data)
			if printed := len(o.Printed(printer)); err != nil || runs.Bytes != printed {
				t.Errorf("the inspector counts %d bytes (%v), and the printer took %d", runs.Bytes, err, printed)
			}
		})
	}
}

// shows reports whether a black and white picture lies anywhere on a page.
func shows(page, picture *image.Gray) bool {
	size := picture.Rect.Size()
	liesAt := func(left, top int) bool {
		for i, level := range picture.Pix {
			if (page.GrayAt(left+i%size.X, top+i/size.X).Y < 0x80) != (level == 0) {
				return false
			}
		}
		return true
	}
	for top := range page.Rect.Dy() - size.Y + 1 {
		for left := range page.Rect.Dx() - size.X + 1 {
			if liesAt(left, top) {
				return true
			}
		}
	}
	return false
}
