package owndata_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/owndata"
)

// runWith drops a file on a bench, and runs that.
func runWith(t *testing.T, b *bench.Bench, content []byte) *benchtest.Outcome {
	t.Helper()
	b = benchtest.Parse(t, b.Source()+"files: {mine: {base64: "+base64.StdEncoding.EncodeToString(content)+"}}\n")
	ops, _, err := owndata.Drop{File: bench.NewFile("mine", content)}.Plan(b)
	if err == nil {
		b, _, err = b.Apply(ops...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return benchtest.Pass(t, b.Source())
}

// darkCorner is a picture that is black at its top left.
func darkCorner(t *testing.T) (*image.Gray, []byte) {
	picture := image.NewGray(image.Rect(0, 0, 40, 29))
	for i := range picture.Pix {
		if i%40 >= 10 || i/40 >= 8 {
			picture.Pix[i] = 0xFF
		}
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return picture, file.Bytes()
}

func pictureOf(o *benchtest.Outcome, name string) *image.Gray {
	v := o.View(name, o.Sim.Now())
	return v.Type.Products(v)[0].Picture
}

func TestGPIBAndEPPStartersSendADroppedFile(t *testing.T) {
	picture, file := darkCorner(t)
	controller := func(types []string, links ...string) *bench.Bench {
		return benchtest.Assemble(t, append([]string{"gpib-controller"}, types...), links...)
	}
	for name, b := range map[string]*bench.Bench{
		"the controller": controller([]string{"multimeter", "plotter"}, "ctl.port", "dmm.port", "ctl.port", "plotter.port"),
		"a WD9914":       benchtest.Assemble(t, []string{"pc", "wd9914", "plotter"}, "pc.bus", "chip.bus", "chip.port", "plotter.port"),
	} {
		plot, inked := pictureOf(runWith(t, b, file), "plotter"), image.Rectangle{}
		for i, level := range plot.Pix {
			if level < 0x80 {
				x, y := i%plot.Stride, i/plot.Stride
				inked = inked.Union(image.Rect(x, y, x+1, y+1))
			}
		}
		if size := plot.Rect.Size(); !inked.In(image.Rectangle{Max: size.Div(3)}) || inked.Dx() < size.X/5 || inked.Dy() < size.Y/5 {
			t.Errorf("from %s the plotter inks %v of %v", name, inked, size)
		}
	}

	for name, b := range map[string]*bench.Bench{
		"the controller": controller([]string{"mcu", "wd9914"}, "mcu.bus", "chip.bus", "ctl.port", "chip.port"),
		"a WD9914": benchtest.Assemble(t, []string{"mcu", "wd9914", "pc", "wd9914"},
			"mcu.bus", "chip.bus", "pc.bus", "chip2.bus", "chip.port", "chip2.port"),
	} {
		if screen := pictureOf(runWith(t, b, file), "mcu"); !bytes.Equal(screen.Pix, picture.Pix) {
			t.Errorf("from %s the screen does not get the picture", name)
		}
	}

	toInstrument := controller([]string{"instrument"}, "ctl.port", "inst.port")
	if got := runWith(t, toInstrument, []byte("VOLT 3\n")).Received("inst"); string(got) != "VOLT 3\n" {
		t.Errorf("the instrument gets %q", got)
	}

	epp := benchtest.Assemble(t, []string{"pc", "ecp-port", "epp-device"}, "pc.bus", "lpt1.bus", "lpt1.port", "device.port")
	if o := runWith(t, epp, []byte("to a register")); o.Received("device")[0] != 'r' || !strings.Contains(o.Log(), "13 bytes") {
		t.Errorf("by EPP the log is %q", o.Log())
	}
}

func TestAPictureOnAScannerBuildsUpOnThePC(t *testing.T) {
	picture, file := darkCorner(t)
	b := benchtest.Assemble(t, []string{"pc", "ecp-port", "scanner"}, "pc.bus", "lpt1.bus", "lpt1.port", "scanner.port")
	if screen := pictureOf(runWith(t, b, file), "pc"); !bytes.Equal(screen.Pix, picture.Pix) {
		t.Error("the PC's screen does not show the picture")
	}
}

func TestATwoMegabyteFilePrintsWhole(t *testing.T) {
	var file []byte
	for line := 0; len(file) < 2_000_000; line++ {
		file = fmt.Appendf(file, "Line %-72d\n", line)
	}
	b := benchtest.Assemble(t, []string{"pc", "ecp-port", "printer"}, "pc.bus", "lpt1.bus", "lpt1.port", "printer.port")
	if printed := runWith(t, b, file).Printed("printer"); !bytes.Equal(printed, file) {
		t.Errorf("%d bytes of %d are printed, or not the same ones", len(printed), len(file))
	}
}
