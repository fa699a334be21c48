package printer_test

import (
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

func TestThePageHasAPictureUnderItsText(t *testing.T) {
	o := benchtest.Pass(t, fixture.PrinterBench("pc"), "host", `
load("ieee1284.star", "compat_write", "open_port")
compat_write(open_port(), b"\x1bE\xdb\r\n\x1b*b1W\xa0\x1b*b1W\x40")`)
	v := o.View("printer", o.Sim.Now())
	page := v.Type.Products(v)[1].Picture
	const margin, lineHeight = 24, 13
	for _, dot := range []struct {
		x, y  int
		inked bool
	}{
		{3, 6, true}, {10, 6, false}, // The full block, and no letter for the escape.
		{0, lineHeight + 1, false}, {1, lineHeight + 1, true}, {2, lineHeight, true}, {1, lineHeight + 2, false},
	} {
		if inked := page.GrayAt(margin+dot.x, margin+dot.y).Y < 0x80; inked != dot.inked {
			t.Errorf("at %d,%d inked is %v", dot.x, dot.y, inked)
		}
	}
}
