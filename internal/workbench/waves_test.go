package workbench

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/render"
)

func TestTheWaveformsOpenOnAFewBytes(t *testing.T) {
	for _, pause := range []engine.Time{10 * engine.Microsecond, engine.Millisecond} {
		w := loaded(t, printing("", "for i in range(20):", " compat_write(port, 'x')", fmt.Sprintf(" delay(%d)", pause.Nanoseconds())))
		w.settle(t)
		if w.Waves.Span < 3*pause || w.Waves.Span > 20*pause {
			t.Errorf("bytes %v apart open in a span of %v", pause, w.Waves.Span)
		}
	}
}

func TestAWireThatIsJumpedToBehindAnotherTabIsInSight(t *testing.T) {
	short := Areas{Bench: areas.Bench, Waves: draw.Rc(0, 480, 960, 130)}
	for _, wire := range []string{"nStrobe", "nInit", "nAck"} {
		w := opened(t, "hello-printer")
		w.Resize(Areas{Bench: areas.Bench})
		w.Waves.ShowWires("cable", []string{wire})
		w.Resize(short)
		top := w.Waves.Top(w.Waves.ChosenRow()) - w.Waves.Scroll
		if top < 0 || top+render.RulerHeight >= short.Waves.H {
			t.Errorf("%s is %v from the top of the waveforms", wire, top)
		}
	}
}

func TestTheTableFindsHexAndCountsWhatItLeavesOut(t *testing.T) {
	w := opened(t, "ecp-rle-dma")
	w.Player.Seek(10 * engine.Millisecond)
	must(t, w.Transfers.Find("F2", true))
	table := w.Transfers.Table()
	if row := table.Rows[w.Transfers.Present()-table.Earlier]; row.Hex != "F2" || table.Earlier == 0 || table.Later == 0 {
		t.Errorf("F2 leads to %+v, with %d rows earlier and %d later", row, table.Earlier, table.Later)
	}
}

func TestSignalsAreChosenDraggedAndKeptInAView(t *testing.T) {
	w := opened(t, "ecp-rle-dma")
	must(t, w.Show(View{At: "2ms", From: "1.9ms", To: "2.1 ms", A: "1950us", Select: "LPT1", Signals: "[Cable], nstrobe, cable.Busy, chip.FIFO, lpt1.ecr"}, false))
	name := func(row int) draw.Point { return draw.Pt(20, areas.Waves.Y+render.RulerHeight+w.Waves.Top(row)+5) }
	w.drag(name(3), name(1))
	want := View{At: "2ms", From: "1.9ms", To: "2.1ms", A: "1.95ms", Select: "lpt1", Signals: "[Cable], chip.FIFO, cable.nStrobe, cable.Busy, lpt1.ecr"}
	if got := w.View(); got != want {
		t.Errorf("the view is %+v", got)
	}
	err := w.Show(View{At: "soon", Signals: "Bsy", Select: "mcu"}, false)
	if err == nil || !strings.Contains(err.Error(), `at: "soon"`) || !strings.Contains(err.Error(), `"Busy"`) || w.Selection.Primary.Part != "mcu" {
		t.Errorf("a view that is half wrong: %v", err)
	}

	must(t, w.Waves.SetSignals(w.Waves.Available.Of("chip").String()+", pc.line, cable.mode"))
	w.Resize(Areas{Waves: draw.Rc(0, 0, 960, 3000)})
	if !slices.ContainsFunc(w.Picture(), func(s draw.Shape) bool { return s.Text == "ECP forward" }) {
		t.Error("no row shows the cable's mode")
	}
}

func TestTheKeysMeasureAPulse(t *testing.T) {
	w := opened(t, "hello-printer")
	must(t, w.Waves.SetSignals("[Host], nStrobe"))
	w.Waves.StepRow(true)
	w.Player.StepEdge(true)
	w.Player.Mark(false)
	w.Player.StepEdge(true)
	w.Player.Mark(true)
	if got := w.Panels.Transport(); got.Measured != "Δ 1 µs · 1 MHz" || got.Row != "cable.nStrobe is 1" { // One ISA cycle.
		t.Errorf("%q, where %q", got.Measured, got.Row)
	}
}

func TestAWiresButtonOpensAndClosesItsVolts(t *testing.T) {
	w := opened(t, "hello-printer")
	busy := slices.Index(w.Waves.Signals().Shown, "cable.Busy")
	button := draw.Pt(w.Waves.Plot().X-10, w.Waves.Area.Y+render.RulerHeight+w.Waves.Top(busy)+10)
	for _, want := range []string{"cable.Busy volts", "cable.nAutoFd"} {
		w.drag(button, button)
		if below := w.Waves.Signals().Shown[busy+1]; below != want {
			t.Errorf("the row under Busy is %s, want %s", below, want)
		}
	}
	w.Waves.Chosen = "cable.bytes"
	if w.Waves.ToggleVolts() == nil {
		t.Error("a row of bytes has volts")
	}
}
