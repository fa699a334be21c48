package workbench

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/render"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestALassoedGroupMovesAndIsPastedWithItsLinks(t *testing.T) {
	w := opened(t, "hello-printer")
	w.Pointer.Shift = true
	w.drag(draw.Pt(2, 2), w.middle("lpt1"))
	w.Pointer.Shift = false
	gap := w.Camera.Layout.Boxes["lpt1"].Corner().Sub(w.Camera.Layout.Boxes["pc"].Corner())
	w.drag(w.middle("pc"), w.middle("pc").Add(draw.Pt(-10, 60)))
	if pc := w.Camera.Layout.Boxes["pc"]; pc.Y < 40 || w.Camera.Layout.Boxes["lpt1"].Corner().Sub(pc.Corner()) != gap || w.Camera.Layout.Boxes["printer"].Y != 0 {
		t.Fatalf("after the drag the bench is\n%s", w.Doc.Bench.Source())
	}

	w.Selection.Toggle("printer")
	text, err := w.Editor.Copy()
	must(t, err)
	before := w.Doc.Bench.Source()
	must(t, w.Editor.Paste(text))
	o := benchtest.Pass(t, w.Doc.Bench.Source())
	if !slices.Equal(o.Printed("printer2"), o.Printed("printer")) || !slices.Equal(w.Selection.Parts(), []string{"pc2", "lpt2", "printer2"}) {
		t.Errorf("%v are selected in\n%s", w.Selection.Parts(), w.Doc.Bench.Source())
	}
	must(t, w.Doc.Undo())
	if w.Doc.Bench.Source() != before || w.Selection.Parts() != nil {
		t.Errorf("one undo leaves\n%s", w.Doc.Bench.Source())
	}

	w.Selection.Select(render.Selection{Part: "lpt1"})
	text, _ = w.Editor.Copy()
	if strings.Contains(text, "links") || strings.Contains(text, "notes") || w.Editor.Paste("a: b") == nil {
		t.Errorf("one part is copied as\n%s", text)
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

func TestPlaybackStopsAtABreakpointThatFollowsItsLine(t *testing.T) {
	w := opened(t, "paper-out")
	script := w.Doc.Bench.Part("pc").Script()
	must(t, w.Breakpoints.Toggle("pc:5")) // Blank, so it goes to the next line that takes time.
	must(t, w.Breakpoints.Toggle("pc:9"))
	must(t, w.Doc.SetScript("pc", "# A remark.\n"+script))
	if got := w.Breakpoints.List(); len(got) != 2 || got[0].Line != 7 || got[1].Line != 10 {
		t.Fatalf("the breakpoints are %v", got)
	}
	for _, want := range []int{7, 10} {
		w.Player.Play()
		w.settle(t)
		if line := w.Panels.Progress()["pc"].Line; line != want {
			t.Errorf("playback stops on line %d, at %v; want line %d", line, w.Player.At, want)
		}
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

func TestATourTravelsToEachNoteUnlessMotionIsUnwanted(t *testing.T) {
	w := opened(t, "")
	w.Open(document.NewHistory(benchtest.Parse(t, "version: 1\nparts: {p: {type: printer}}\nnotes: [{at: 1ms, text: One}, {at: 2ms, part: p, span: 50us, text: Two}]")))
	w.ShowNote(1)
	w.Frame(time.Second / 10)
	if w.Player.At == 0 || w.Player.At >= engine.Millisecond {
		t.Errorf("after a frame the playhead is at %v", w.Player.At)
	}
	w.Player.ReducedMotion = true
	w.ShowNote(2)
	if w.Player.At != 2*engine.Millisecond || w.Waves.Span != 50*engine.Microsecond || w.Selection.Primary.Part != "p" || w.Player.TourProgress().Text != "Two" {
		t.Errorf("the second note is at %v, with %+v", w.Player.At, w.Player.TourProgress())
	}
	must(t, w.Editor.RemoveNote(2))
	w.Frame(time.Second)
	if w.Player.TourProgress().Note != 0 {
		t.Errorf("with its note gone the tour is %+v", w.Player.TourProgress())
	}
}
