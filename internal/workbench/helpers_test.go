package workbench

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/parts/part"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// loaded is a workbench with a bench on it that has yet to run.
func loaded(t *testing.T, source string) *Workbench {
	t.Helper()
	w := opened(t, "")
	w.Open(document.NewHistory(benchtest.Parse(t, source)))
	return w
}

// printing is a bench whose PC has a printer, and runs some lines after two of its own.
func printing(printer string, lines ...string) string {
	script := "load('ieee1284.star', 'compat_write', 'open_port')\nport = open_port()\n" + strings.Join(lines, "\n") + "\n"
	return fmt.Sprintf(`{version: 1, parts: {pc: {type: pc, script: %q}, lpt1: {type: ecp-port}, printer: {type: printer, %s}},
  links: {isa: {ends: [pc.bus, lpt1.bus]}, cable: {ends: [lpt1.port, printer.port]}}}`, script, printer)
}

// settle shows frames until nothing moves.
func (w *Workbench) settle(t *testing.T) {
	t.Helper()
	for frames := 0; w.Frame(time.Second / 20); frames++ {
		if frames > 2000 {
			t.Fatalf("still moving at %v", w.Player.At)
		}
	}
}

func (w *Workbench) playTo(t *testing.T, breakpoint string) {
	t.Helper()
	must(t, w.Breakpoints.Toggle(breakpoint))
	w.Player.Play()
	w.settle(t)
}

func (w *Workbench) product(name string) []part.Product {
	return w.Doc.Bench.Part(name).Type.Products(w.Doc.Run.View(name, w.Player.Shown()))
}

// writes reports whether the picture has a text.
func (w *Workbench) writes(text string) bool {
	return slices.ContainsFunc(w.Picture(), func(s draw.Shape) bool { return s.Text == text })
}

// largeAreas is the page's areas in a window of 1440 by 900, with nothing selected.
var largeAreas = Areas{Bench: draw.Rc(0, 0, 1364, 490)}
