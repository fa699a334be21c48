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
		w.Open(NewHistory(benchtest.Parse(t, source)))
	}
	w.Simulate(time.Hour)
	t.Cleanup(func() { w.run.Close() })
	return w
}

func (w *Workbench) middle(name string) draw.Point {
	r, _ := w.Where(name)
	return r.Centre()
}

func (w *Workbench) drag(from, to draw.Point) {
	w.Press(from)
	w.Move(to)
	w.Release(to)
}

func (w *Workbench) bring(t *testing.T, typeName string, to draw.Point) {
	t.Helper()
	if err := w.Grab(typeName); err != nil {
		t.Fatal(err)
	}
	w.Release(to)
}

// Frames are counted here, not timed.
func TestTheTourShowsHandshakesSlowlyAndThenThePageWithinEightSeconds(t *testing.T) {
	const rate = 60
	w := opened(t, assets.FirstExample)
	w.Play()
	var labels []string
	for w.playing && len(labels) < 20*rate {
		w.Frame(time.Second / rate)
		labels = append(labels, w.Transport().Narration.Label)
	}
	for _, event := range []string{"Event 34", "Event 35", "Event 36", "Event 37", "Event 32"} {
		if frames := len(slices.DeleteFunc(slices.Clone(labels), func(l string) bool { return l != event })); frames < rate/3 {
			t.Errorf("%s is shown for %d frames", event, frames)
		}
	}
	if len(labels) > 8*rate || !strings.HasPrefix(w.Transport().Narration.Text, "16,384 bytes") {
		t.Errorf("after %d frames the narration is %+v", len(labels), w.Transport().Narration)
	}
}

func TestSteppingBackRetracesSteppingForward(t *testing.T) {
	w := opened(t, "first-light")
	var forward []engine.Time
	for range 40 {
		w.Step(true)
		forward = append(forward, w.at)
	}
	for _, want := range slices.Backward(forward[:len(forward)-1]) {
		w.Step(false)
		if w.at != want {
			t.Fatalf("a step back leads to %v, want %v", w.at, want)
		}
	}
}

func TestFittingPortsLightUpAndAWrongOneSaysWhy(t *testing.T) {
	w := opened(t, "")
	w.bring(t, "ecp-port", draw.Pt(120, 150))
	w.bring(t, "ecp-port", draw.Pt(400, 150))
	w.bring(t, "printer", draw.Pt(750, 150))
	w.Press(w.middle("printer.port"))
	w.Move(w.middle("lpt2.bus"))
	if _, lit := w.lit["lpt1.port"]; !lit || len(w.lit) != 2 || !strings.Contains(w.Transport().Narration.Text, "takes a processor bus") {
		t.Errorf("lit: %v; narration: %+v", w.lit, w.Transport().Narration)
	}
	w.Release(w.middle("lpt2")) // A part's body stands for its port of the right kind.
	if l := w.Bench().Link("cable"); l == nil || l.Ends[0].String() != "lpt2.port" {
		t.Fatalf("the bench is\n%s", w.Bench().Source())
	}
	w.drag(w.middle("lpt1.port"), w.middle("printer.port"))
	if w.notice.Text != "printer.port is already on cable" {
		t.Errorf("the notice is %q", w.notice.Text)
	}
}

func TestAPartDraggedOntoABusJoinsItAndOneUndoTakesItBack(t *testing.T) {
	w := opened(t, "")
	w.bring(t, "mcu", draw.Pt(700, 150))
	w.bring(t, "cd1283", draw.Pt(200, 150))
	apart := w.Bench()
	w.drag(w.middle("chip"), w.middle("mcu"))
	if b := w.Bench(); b.Link("local") == nil || !strings.Contains(b.Part("mcu").Script(), "cd1283.star") || w.layout.Boxes["chip"].Overlaps(w.layout.Boxes["mcu"]) {
		t.Fatalf("the bench is\n%s", b.Source())
	}
	if err := w.Undo(); err != nil || !w.Bench().RunsLike(apart) || *w.Bench().Part("chip").Pos != *apart.Part("chip").Pos {
		t.Errorf("after undo (%v):\n%s", err, w.Bench().Source())
	}
}

func TestMovingAPartNeitherRerunsNorMovesTheOthers(t *testing.T) {
	w := opened(t, "hello-printer")
	run, pc := w.run, w.middle("pc")
	w.drag(w.middle("printer"), w.middle("printer").Add(draw.Pt(30, 60)))
	if w.run != run || w.middle("pc") != pc || w.Bench().Part("printer").Pos[1] == 0 {
		t.Errorf("rerun: %v; pc went from %v to %v", w.run != run, pc, w.middle("pc"))
	}
}

func TestAnEditKeepsThePlayheadThroughASyntaxError(t *testing.T) {
	w := opened(t, "hello-printer")
	w.Seek(40 * engine.Microsecond)
	w.Select(render.Selection{Part: "pc"})
	script := w.Bench().Part("pc").Script()
	if err := w.SetScript("pc", script+"if"); err != nil || w.Progress()["pc"].Problem == nil || w.Progress()["pc"].Problem.ScriptLine != 8 {
		t.Fatalf("%v; the problem is %+v", err, w.Progress()["pc"].Problem)
	}
	if err := w.SetScript("pc", script+"pass"); err != nil {
		t.Fatal(err)
	}
	w.Simulate(time.Hour)
	if w.shown() != 40*engine.Microsecond || w.Progress()["pc"].Problem != nil {
		t.Errorf("the playhead is at %v", w.shown())
	}
}

func TestLookingBehindDroppedChunksReplays(t *testing.T) {
	whole, small := opened(t, assets.FirstExample), opened(t, "")
	small.Options.TraceBudget = 200_000
	small.Open(NewHistory(whole.Bench()))
	result, err := small.Finish(time.Microsecond)
	for n := 0; result == nil && err == nil && n < 10_000; n++ { // With no frame between them.
		result, err = small.Finish(time.Microsecond)
	}
	if result == nil || small.run.Sim.Trace.Horizon() < 5*engine.Millisecond {
		t.Fatalf("%v; the horizon is %v", err, small.run.Sim.Trace.Horizon())
	}
	for _, w := range []*Workbench{whole, small} {
		w.Select(render.Selection{Part: "chip"})
		w.Seek(3 * engine.Millisecond)
		w.Simulate(time.Hour)
	}
	if a, b := whole.Readings().Registers, small.Readings().Registers; !reflect.DeepEqual(a, b) || small.shown() != 3*engine.Millisecond {
		t.Errorf("at %v the registers are\n%v, want\n%v", small.shown(), b, a)
	}
}

func TestWavesZoomFromTheWholeRunToNanoseconds(t *testing.T) {
	w := opened(t, "first-light")
	pointer := draw.Pt(500, 600)
	for range 40 {
		w.Wheel(pointer, draw.Pt(0, 300))
	}
	if w.waves.From != 0 || w.waves.Span != w.run.Sim.Now() {
		t.Errorf("zoomed out, it shows %v from %v of a run of %v", w.waves.Span, w.waves.From, w.run.Sim.Now())
	}
	under := w.waves.TimeAt(pointer.X)
	for range 40 {
		w.Wheel(pointer, draw.Pt(0, -300))
	}
	if drift := w.waves.TimeAt(pointer.X) - under; w.waves.Span != 20*engine.Nanosecond || max(drift, -drift) > engine.Nanosecond {
		t.Errorf("zoomed in, it shows %v and has drifted by %d ps", w.waves.Span, drift)
	}
}

func TestAFollowerTakesTheLeadersViewUntilTheyMove(t *testing.T) {
	leader, follower := opened(t, "hello-printer"), opened(t, "hello-printer")
	leader.Seek(50 * engine.Microsecond)
	leader.SetSpeed(engine.Microsecond)
	leader.Zoom(0.5)
	follower.SetPeers([]Peer{{ID: "a", Presence: leader.Presence()}})
	follower.Follow("a")
	if follower.at != leader.at || follower.speed != leader.speed || follower.middle("pc").Distance(leader.middle("pc")) > 0.5 {
		t.Errorf("the follower is at %v, at speed %v, with pc at %v", follower.at, follower.speed, follower.middle("pc"))
	}
	follower.Step(true)
	leader.ToStart()
	follower.SetPeers([]Peer{{ID: "a", Presence: leader.Presence()}})
	if follower.at < 50*engine.Microsecond {
		t.Errorf("the follower was taken back to %v", follower.at)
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
		end := w.extent()
		for i := range engine.Time(60) {
			w.Resize([]Areas{areas, tablet, phoneAreas}[i%3])
			w.Seek(end * i / 59)
			w.Step(i%2 == 0)
			w.waves.Span = firstSpan << (i / 3 % 12)
			w.centre()
			var texts []draw.Shape
			for _, s := range w.Picture() {
				if s.Kind != draw.KindText {
					continue
				}
				for _, other := range texts {
					if textBox(s).Overlaps(textBox(other)) {
						t.Fatalf("%s at %v: %q overlaps %q", example, w.at, s.Text, other.Text)
					}
				}
				for name := range w.layout.Boxes {
					if box, _ := w.Where(name); box.Contains(s.Points[0]) && textBox(s).Right() > box.Right() {
						t.Fatalf("%s at %v: %q leaves %s", example, w.at, s.Text, name)
					}
				}
				texts = append(texts, s)
			}
		}
	}
}
