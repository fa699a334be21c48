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
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/analysis/traffic"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/internal/workbench/usage"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// twins is one run on two workbenches: one holds all of its trace, and the other about a quarter.
type twins struct {
	*testing.T
	whole, small *Workbench
}

// newTwins sends 32 KiB that start with "first", have "middle" halfway, and end with "last".
func newTwins(t *testing.T) twins {
	source, _ := assets.Example("ecp-stream")
	source = strings.NewReplacer(
		"BLOCKS = 32", "BLOCKS = 1",
		"[(i * i // 7 + i * 131) & 0xFF for i in range(65536)]",
		`[ord(c) for c in ("first" + "0123456789" * 1600 + "middle" + "0123456789" * 1675 + "...last").elems()]`,
	).Replace(source)
	both := twins{t, opened(t, ""), opened(t, "")}
	both.whole.Open(document.NewHistory(benchtest.Parse(t, source)))
	both.whole.rest()
	both.small.Doc.Options.TraceBudget = both.whole.Doc.Run.Sim.Trace.Bytes() / 4
	both.small.Open(document.NewHistory(both.whole.Doc.Bench))
	both.toEnd()
	return both
}

func (both twins) each(do func(w *Workbench)) {
	for _, w := range []*Workbench{both.whole, both.small} {
		do(w)
		w.rest()
	}
}

func (w *Workbench) rest() {
	for busy := true; busy; {
		busy = w.Frame(time.Second)
	}
}

func (both twins) toEnd() {
	both.each(func(w *Workbench) { w.Player.ToEnd() })
	if horizon := both.small.Doc.Run.Sim.Trace.Horizon(); horizon < 28*engine.Millisecond {
		both.Fatalf("the trace has dropped only %v", horizon)
	}
}

func (both twins) agree(what string, read func(w *Workbench) any) {
	both.Helper()
	both.each(func(w *Workbench) { read(w) }) // This starts any replay.
	if got, want := read(both.small), read(both.whole); !reflect.DeepEqual(got, want) {
		both.Errorf("%s: got\n%.900v\nwant\n%.900v", what, got, want)
	}
}

func summary(w *Workbench) any { return w.Transfers.Summary() }

func playhead(w *Workbench) any { return w.Player.Shown() }

func processors(w *Workbench) any {
	from, to, marked := w.Waves.BetweenCursors()
	reports := usage.Reports(w.Selection.Source(), w.Replays, usage.Stretch{From: from, To: to, Marked: marked}, w.Player.Shown())
	for i := range reports {
		reports[i].Served = nil
	}
	return reports
}

// meters is the times on each processor's face, at the end and a little before it.
func meters(w *Workbench) any {
	var all []processor.Times
	for _, name := range []string{"pc", "mcu"} {
		for _, at := range []engine.Time{w.Player.Shown(), w.Player.Shown() - 3*engine.Millisecond} {
			all = append(all, processor.DrawMeter(&part.Face{View: w.Doc.Run.View(name, at), List: &draw.List{}}, draw.Rect{}))
		}
	}
	return all
}

func TestFiguresCoverWhatTheTraceHasDropped(t *testing.T) {
	both := newTwins(t)
	both.agree("the meters", meters)
	if got := both.small.Transfers.Summary().Figures[0]; got != [2]string{"Payload", "32,768 bytes"} {
		t.Errorf("the totals say %v", got)
	}
	for _, link := range []string{"isa", "local", "cable"} {
		both.each(func(w *Workbench) { w.Transfers.SetLink(link) })
		both.agree("the totals of "+link, summary)
	}
	for _, to := range []engine.Time{40 * engine.Millisecond, 5040 * engine.Microsecond} {
		both.each(func(w *Workbench) {
			w.Waves.Cursors = [2]render.Cursor{{At: 5030 * engine.Microsecond, Set: true}, {At: to, Set: true}}
		})
		if waiting := both.small.Transfers.Summary(); !strings.Contains(waiting.Title, "replaying") || len(waiting.Figures) > 0 {
			t.Errorf("before the replay the summary is %+v", waiting)
		}
		both.agree("the link between the cursors", summary)
		both.agree("the processors between the cursors", processors)
	}
	for _, kind := range []string{"waves", "wavedrom"} {
		both.agree(kind, func(w *Workbench) any {
			text, err := w.Figure(kind, "light")
			if err != nil {
				t.Fatal(err)
			}
			return text
		})
	}
	both.each(func(w *Workbench) {
		w.Waves.Unmark()
		w.Player.ToStart()
	})
	both.agree("the totals after going back", summary)
}

func TestDroppedTraceIsMarkedOnTheWaveforms(t *testing.T) {
	both := newTwins(t)
	marked := func(w *Workbench) bool {
		return slices.ContainsFunc(w.Picture(), func(s draw.Shape) bool { return strings.HasPrefix(s.Text, "Not in memory") })
	}
	if marked(both.whole) || !marked(both.small) {
		t.Errorf("marked: the whole trace %v, the small one %v", marked(both.whole), marked(both.small))
	}
	both.small.Waves.Span = 45 * engine.Millisecond
	if svg, _ := both.small.Figure("waves", "light"); !strings.Contains(svg, "Not in memory") {
		t.Error("a figure of the whole run has no mark")
	}
}

func TestTransfersOutlastWiresAndWiresOutlastTheInsideOfParts(t *testing.T) {
	both := newTwins(t)
	r := both.small.Doc.Run
	inside, wires := r.Sim.Trace.Horizon(), r.Nets("cable")[0].Ones.Horizon()
	if wires == 0 || wires >= inside {
		t.Errorf("the wires are held from %v, and the inside of parts from %v", wires, inside)
	}
	both.agree("every transfer", func(w *Workbench) any {
		all := traffic.TableOf(w.Selection.Source(), "cable")
		return all.Page(0, all.Len)
	})
}

func TestAByteIsFollowedThroughPartsThatTheTraceHasDropped(t *testing.T) {
	both := newTwins(t)
	both.each(func(w *Workbench) {
		if err := w.Inquiry.FollowByte(follow.ByteRef{Link: "cable", At: 10 * engine.Millisecond}); err != nil {
			t.Fatal(err)
		}
	})
	both.agree("where the byte ends", func(w *Workbench) any {
		steps := w.Inquiry.Answer().Steps
		last := steps[len(steps)-1]
		return last.When + " " + last.Text
	})
}

func TestTwoReplaysBothMakeProgress(t *testing.T) {
	both := newTwins(t)
	w := both.small
	w.Waves.Cursors = [2]render.Cursor{{At: 6 * engine.Millisecond, Set: true}, {At: 30 * engine.Millisecond, Set: true}}
	summary(w)
	processors(w)
	w.Replays.Advance(time.Millisecond)
	for _, purpose := range []replay.Purpose{replay.LinkFigures, replay.ProcessorFigures} {
		for tries := 0; w.Replays.Progress()[purpose] == 0; tries++ {
			if tries > 100 || w.Replays.Busy(replay.LinkFigures) == nil {
				t.Fatalf("replay %d has waited for the other", purpose)
			}
			w.Replays.Advance(time.Millisecond)
		}
	}
}

func TestSearchesCoverWhatTheTraceHasDropped(t *testing.T) {
	both := newTwins(t)
	for _, find := range []struct {
		text    string
		forward bool
	}{{"first", true}, {"last", false}, {"middle", false}, {"first", false}, {"last", true}, {"middle", true}} {
		before := both.whole.Player.At
		both.each(func(w *Workbench) {
			if err := w.Transfers.Find(find.text, find.forward); err != nil {
				t.Fatal(err)
			}
		})
		both.agree("finding "+find.text, playhead)
		if both.whole.Player.At == before {
			t.Errorf("finding %s leaves the playhead at %v", find.text, before)
		}
	}
	if err := both.small.Transfers.Find("absent", true); err != nil || both.small.Panels.Transport().Narration.Label != "Searching" {
		t.Errorf("%v; the narration is %+v", err, both.small.Panels.Transport().Narration)
	}
	both.small.rest()
	if got := both.small.Notices.Latest.Text; !strings.Contains(got, "does not cross cable") {
		t.Errorf("the notice is %q", got)
	}

	both.toEnd()
	both.each(func(w *Workbench) {
		if err := w.Breakpoints.Toggle("byte 'i'"); err != nil {
			t.Fatal(err)
		}
	})
	for _, forward := range []bool{false, false, true} { // To "middle", to "first", and to "middle" again.
		both.each(func(w *Workbench) { w.Player.SeekBreakpoint(forward) })
		both.agree("the breakpoint", playhead)
		if got := both.small.Notices.Latest.Text; got != "Stopped: byte 0x69" {
			t.Errorf("the notice is %q", got)
		}
	}
}

// The script's one write of memory is more than the trace holds, so running past it drops everything before.
func TestAStepThatOverfillsTheTraceDoesNotReplayForEver(t *testing.T) {
	w := opened(t, "")
	w.Doc.Options.TraceBudget = 20_000
	w.Open(document.NewHistory(benchtest.Parse(t, "version: 1\nparts:\n  pc: {type: pc}\n", "pc",
		"delay(MS)\nmem_write(0, [i * i // 7 & 0xFF for i in range(65536)])\ndelay(MS)")))
	w.Player.Jump(500 * engine.Microsecond)
	for frames := 0; w.Frame(time.Second); frames++ {
		if frames > 200 {
			t.Fatal("the workbench is still replaying")
		}
	}
	if shown, horizon := w.Player.Shown(), w.Doc.Run.Sim.Trace.Horizon(); shown != 500*engine.Microsecond || horizon > shown {
		t.Errorf("the playhead is at %v, and the trace begins at %v", shown, horizon)
	}
}
