package workbench

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/render"
)

// The page's areas in a window of 1440 by 900.
var areas = Areas{Bench: draw.Rc(0, 0, 960, 395), Waves: draw.Rc(0, 480, 960, 375), Overview: draw.Rc(380, 455, 460, 16)}

// And in those of 1024 by 768, and 390 by 844.
var (
	tablet     = Areas{Bench: draw.Rc(0, 0, 734, 285), Waves: draw.Rc(0, 375, 734, 245)}
	phoneAreas = Areas{Bench: draw.Rc(0, 0, 390, 250), Waves: draw.Rc(0, 410, 390, 315)}
)

// opened is a workbench with an example on it, run to its end and paused at zero.
func opened(t *testing.T, example string) *Workbench {
	t.Helper()
	w := New(nil)
	w.Resize(areas)
	if source, ok := assets.Example(example); ok {
		w.Open(document.NewHistory(benchtest.Parse(t, source)))
	}
	w.Simulate(time.Hour)
	t.Cleanup(func() { w.Doc.Run.Close() })
	return w
}

func (w *Workbench) middle(name string) draw.Point {
	r, _ := w.Camera.Where(name)
	return r.Centre()
}

func (w *Workbench) drag(from, to draw.Point) {
	w.Pointer.Press(from)
	w.Pointer.Move(to)
	w.Pointer.Release(to)
}

func (w *Workbench) bring(t *testing.T, typeName string, to draw.Point) {
	t.Helper()
	if err := w.Pointer.Grab(typeName); err != nil {
		t.Fatal(err)
	}
	w.Pointer.Release(to)
}

// Frames are counted here, not timed.
func TestTheTourShowsHandshakesSlowlyAndThenThePageWithinEightSeconds(t *testing.T) {
	const rate = 60
	w := opened(t, assets.FirstExample)
	w.Player.Play()
	var labels []string
	for w.Player.Playing && len(labels) < 20*rate {
		w.Frame(time.Second / rate)
		labels = append(labels, w.Panels.Transport().Narration.Label)
	}
	for _, event := range []string{"Event 34", "Event 35", "Event 36", "Event 37", "Event 32"} {
		if frames := len(slices.DeleteFunc(slices.Clone(labels), func(l string) bool { return l != event })); frames < rate/3 {
			t.Errorf("%s is shown for %d frames", event, frames)
		}
	}
	if len(labels) > 8*rate || !strings.HasPrefix(w.Panels.Transport().Narration.Text, "16,384 bytes") {
		t.Errorf("after %d frames the narration is %+v", len(labels), w.Panels.Transport().Narration)
	}
}

func TestSteppingBackRetracesSteppingForward(t *testing.T) {
	w := opened(t, "first-light")
	var forward []engine.Time
	for range 40 {
		w.Player.Step(true)
		forward = append(forward, w.Player.At)
	}
	for _, want := range slices.Backward(forward[:len(forward)-1]) {
		w.Player.Step(false)
		if w.Player.At != want {
			t.Fatalf("a step back leads to %v, want %v", w.Player.At, want)
		}
	}
}

func TestFittingPortsLightUpAndAWrongOneSaysWhy(t *testing.T) {
	w := opened(t, "")
	w.bring(t, "ecp-port", draw.Pt(120, 150))
	w.bring(t, "ecp-port", draw.Pt(400, 150))
	w.bring(t, "printer", draw.Pt(750, 150))
	w.Pointer.Press(w.middle("printer.port"))
	w.Pointer.Move(w.middle("lpt2.bus"))
	if _, lit := w.Pointer.Lit["lpt1.port"]; !lit || len(w.Pointer.Lit) != 2 || !strings.Contains(w.Panels.Transport().Narration.Text, "takes a processor bus") {
		t.Errorf("lit: %v; narration: %+v", w.Pointer.Lit, w.Panels.Transport().Narration)
	}
	w.Pointer.Release(w.middle("lpt2")) // A part's body stands for its port of the right kind.
	if l := w.Doc.Bench.Link("cable"); l == nil || l.Ends[0].String() != "lpt2.port" {
		t.Fatalf("the bench is\n%s", w.Doc.Bench.Source())
	}
	w.drag(w.middle("lpt1.port"), w.middle("printer.port"))
	if w.Notices.Latest.Text != "printer.port is already on cable" {
		t.Errorf("the notice is %q", w.Notices.Latest.Text)
	}
}

func TestAPartDraggedOntoABusJoinsItAndOneUndoTakesItBack(t *testing.T) {
	w := opened(t, "")
	w.bring(t, "mcu", draw.Pt(700, 150))
	w.bring(t, "cd1283", draw.Pt(200, 150))
	apart := w.Doc.Bench
	w.drag(w.middle("chip"), w.middle("mcu"))
	if b := w.Doc.Bench; b.Link("local") == nil || !strings.Contains(b.Part("mcu").Script(), "cd1283.star") || w.Camera.Layout.Boxes["chip"].Overlaps(w.Camera.Layout.Boxes["mcu"]) {
		t.Fatalf("the bench is\n%s", b.Source())
	}
	if err := w.Doc.Undo(); err != nil || !w.Doc.Bench.RunsLike(apart) || *w.Doc.Bench.Part("chip").Pos != *apart.Part("chip").Pos {
		t.Errorf("after undo (%v):\n%s", err, w.Doc.Bench.Source())
	}
}

func TestMovingAPartNeitherRerunsNorMovesTheOthers(t *testing.T) {
	w := opened(t, "hello-printer")
	run, pc := w.Doc.Run, w.middle("pc")
	w.drag(w.middle("printer"), w.middle("printer").Add(draw.Pt(30, 60)))
	if w.Doc.Run != run || w.middle("pc") != pc || w.Doc.Bench.Part("printer").Pos[1] == 0 {
		t.Errorf("rerun: %v; pc went from %v to %v", w.Doc.Run != run, pc, w.middle("pc"))
	}
}

func TestAnEditKeepsThePlayheadThroughASyntaxError(t *testing.T) {
	w := opened(t, "hello-printer")
	w.Player.Seek(40 * engine.Microsecond)
	w.Selection.Select(render.Selection{Part: "pc"})
	script := w.Doc.Bench.Part("pc").Script()
	if err := w.Doc.SetScript("pc", script+"if"); err != nil || w.Panels.Progress()["pc"].Problem == nil || w.Panels.Progress()["pc"].Problem.ScriptLine != strings.Count(script, "\n")+1 {
		t.Fatalf("%v; the problem is %+v", err, w.Panels.Progress()["pc"].Problem)
	}
	if err := w.Doc.SetScript("pc", script+"pass"); err != nil {
		t.Fatal(err)
	}
	w.Simulate(time.Hour)
	if w.Player.Shown() != 40*engine.Microsecond || w.Panels.Progress()["pc"].Problem != nil {
		t.Errorf("the playhead is at %v", w.Player.Shown())
	}
}

func TestLookingBehindDroppedChunksReplays(t *testing.T) {
	whole, small := opened(t, assets.FirstExample), opened(t, "")
	small.Doc.Options.TraceBudget = 400_000
	small.Open(document.NewHistory(whole.Doc.Bench))
	result, err := small.Finish(time.Microsecond)
	for n := 0; result == nil && err == nil && n < 10_000; n++ { // With no frame between them.
		result, err = small.Finish(time.Microsecond)
	}
	if result == nil || small.Doc.Run.Sim.Trace.Horizon() < 5*engine.Millisecond {
		t.Fatalf("%v; the horizon is %v", err, small.Doc.Run.Sim.Trace.Horizon())
	}
	for _, w := range []*Workbench{whole, small} {
		w.Selection.Select(render.Selection{Part: "chip"})
		w.Player.Seek(3 * engine.Millisecond)
		w.Simulate(time.Hour)
	}
	if a, b := whole.Panels.Readings().Registers, small.Panels.Readings().Registers; !reflect.DeepEqual(a, b) || small.Player.Shown() != 3*engine.Millisecond {
		t.Errorf("at %v the registers are\n%v, want\n%v", small.Player.Shown(), b, a)
	}
}

func TestWavesZoomFromTheWholeRunToNanoseconds(t *testing.T) {
	w := opened(t, "first-light")
	pointer := draw.Pt(500, 600)
	for range 40 {
		w.Pointer.Wheel(pointer, draw.Pt(0, 300))
	}
	if w.Waves.From != 0 || w.Waves.Span != w.Doc.Run.Sim.Now() {
		t.Errorf("zoomed out, it shows %v from %v of a run of %v", w.Waves.Span, w.Waves.From, w.Doc.Run.Sim.Now())
	}
	under := w.Waves.TimeAt(pointer.X)
	for range 40 {
		w.Pointer.Wheel(pointer, draw.Pt(0, -300))
	}
	if drift := w.Waves.TimeAt(pointer.X) - under; w.Waves.Span != 20*engine.Nanosecond || max(drift, -drift) > engine.Nanosecond {
		t.Errorf("zoomed in, it shows %v and has drifted by %d ps", w.Waves.Span, drift)
	}
}

func TestAFollowerTakesTheLeadersViewUntilTheyMove(t *testing.T) {
	leader, follower := opened(t, "hello-printer"), opened(t, "hello-printer")
	leader.Player.Seek(50 * engine.Microsecond)
	leader.Player.SetSpeed(engine.Microsecond)
	leader.Camera.Zoom(0.5)
	follower.SetPeers([]peers.Peer{{ID: "a", Presence: leader.Presence()}})
	follower.Follow("a")
	if follower.Player.At != leader.Player.At || follower.Player.Speed != leader.Player.Speed || follower.middle("pc").Distance(leader.middle("pc")) > 0.5 {
		t.Errorf("the follower is at %v, at speed %v, with pc at %v", follower.Player.At, follower.Player.Speed, follower.middle("pc"))
	}
	follower.Player.Step(true)
	leader.Player.ToStart()
	follower.SetPeers([]peers.Peer{{ID: "a", Presence: leader.Presence()}})
	if follower.Player.At < 50*engine.Microsecond {
		t.Errorf("the follower was taken back to %v", follower.Player.At)
	}
}

func textBox(s draw.Shape) draw.Rect {
	return draw.Rc(s.Points[0].X, s.Points[0].Y-0.4*s.Font.Size, s.Width, 0.8*s.Font.Size)
}

// Letters are given their mean width here; the page measures each.
func TestNoTextOverlapsOrLeavesItsPart(t *testing.T) {
	for _, example := range slices.DeleteFunc(assets.Examples(), func(name string) bool { return name == "ecp-stream" }) {
		w := opened(t, example)
		w.list.Advance = func(draw.Face, rune) float32 { return 0.54 }
		end := w.Player.Extent()
		for i := range engine.Time(60) {
			w.Resize([]Areas{areas, tablet, phoneAreas}[i%3])
			w.Player.Seek(end * i / 59)
			w.Player.Step(i%2 == 0)
			w.Waves.Span = waveview.FirstSpan << (i / 3 % 12)
			w.Player.Centre()
			var texts []draw.Shape
			for _, s := range w.Picture() {
				if s.Kind != draw.KindText {
					continue
				}
				for _, other := range texts {
					if textBox(s).Overlaps(textBox(other)) {
						t.Fatalf("%s at %v: %q overlaps %q", example, w.Player.At, s.Text, other.Text)
					}
				}
				for name := range w.Camera.Layout.Boxes {
					if box, _ := w.Camera.Where(name); box.Contains(s.Points[0]) && textBox(s).Right() > box.Right() {
						t.Fatalf("%s at %v: %q leaves %s", example, w.Player.At, s.Text, name)
					}
				}
				texts = append(texts, s)
			}
		}
	}
}
