package workbench

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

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
	if err := w.Breakpoints.Toggle(breakpoint); err != nil {
		t.Fatal(err)
	}
	w.Player.Play()
	w.settle(t)
}

func (w *Workbench) product(name string) []part.Product {
	return w.Doc.Bench.Part(name).Type.Products(w.Doc.Run.View(name, w.Player.Shown()))
}

func TestDoneComesWhenThePaperIsComplete(t *testing.T) {
	for _, speed := range []int{20000, 50} { // The slower draws for longer than the quiet that ends a run.
		w := loaded(t, fmt.Sprintf(`{version: 1, parts: {ctl: {type: gpib-controller, script: 'write(5, "SP1;PU0,0;PD5000,5000;")'},
  plotter: {type: plotter, speed: %d}}, links: {gpib: {ends: [ctl.port, plotter.port]}}}`, speed))
		w.Player.Play()
		w.settle(t)
		inked := bytes.Contains(w.product("plotter")[0].Picture.Pix, []byte{0})
		if label := w.Panels.Transport().Narration.Label; label != "Done" || !inked {
			t.Errorf("at speed %d playback ends with %q at %v; ink: %v", speed, label, w.Player.At, inked)
		}
	}
	w := loaded(t, printing("speed: 50", "compat_write(port, '0123456789')"))
	w.Player.ToEnd()
	w.settle(t)
	if w.Player.At < 200*engine.Millisecond {
		t.Errorf("ten letters at 50 a second end at %v", w.Player.At)
	}
}

func TestDoneIsNotGreenBesideBytesThatNeverArrived(t *testing.T) {
	for script, green := range map[string]bool{"compat_write(port, 'ab')": true, "compat_write(port, 'ab'); dma(3, 'out', 0, 256)": false} {
		w := loaded(t, printing("", script))
		w.Player.ToEnd()
		w.settle(t)
		line := w.Panels.Transport().Narration
		if line.Label != "Done" || strings.Contains(line.Text, "see Findings") == green || (line.Tone == bus.TonePeripheral) != green {
			t.Errorf("%s ends with %+v", script, line)
		}
	}
}

func TestAPlayheadAtTheEndGoesToTheNewEnd(t *testing.T) {
	w := loaded(t, printing("", "compat_write(port, 'ab')"))
	w.Player.ToEnd()
	w.settle(t)
	for _, line := range []string{"compat_write(port, 'ab", "compat_write(port, 'a much longer text')"} {
		if err := w.Doc.Edit(bench.Op{Kind: bench.OpReplace, Text: printing("", line)}); err != nil {
			t.Fatal(err)
		}
		w.settle(t)
	}
	if got := string(w.product("printer")[0].Bytes); got != "a much longer text" {
		t.Errorf("at the playhead the paper has %q", got)
	}
}

func TestAFixedSpeedStopsAtDone(t *testing.T) {
	w := opened(t, "hello-printer")
	w.Player.SetSpeed(100 * engine.Microsecond)
	w.Player.Play()
	w.settle(t)
	if w.Player.At > 110*engine.Microsecond || w.Panels.Transport().Narration.Label != "Done" {
		t.Errorf("16 bytes of 6 µs stop at %v", w.Player.At)
	}
}

func TestAWireGoesByBothItsNames(t *testing.T) {
	for _, text := range []string{"HostClk falls", "hostclk low on cable", "cable.HostClk falls", "nWrite asserted"} {
		w := opened(t, "paper-out")
		if err := w.Breakpoints.Toggle(text); err != nil || !strings.HasPrefix(w.Breakpoints.List()[0].Text, "nStrobe falls") {
			t.Errorf("%q gives %v (%v)", text, w.Breakpoints.List(), err)
		}
	}
	w := opened(t, "paper-out")
	w.playTo(t, "event 37")
	if text := w.Panels.Transport().Narration.Text; !strings.HasPrefix(text, "lpt1 raises HostClk (nStrobe), and") {
		t.Errorf("event 37 is told as %q", text)
	}
}

func TestTheWaveformsOpenOnAFewBytes(t *testing.T) {
	for _, pause := range []engine.Time{10 * engine.Microsecond, engine.Millisecond} {
		w := loaded(t, printing("", "for i in range(20):", " compat_write(port, 'x')", fmt.Sprintf(" delay(%d)", pause.Nanoseconds())))
		w.settle(t)
		if w.Waves.Span < 3*pause || w.Waves.Span > 20*pause {
			t.Errorf("bytes %v apart open in a span of %v", pause, w.Waves.Span)
		}
	}
}

func TestPlayStopsAtEveryKindOfLineAndAtAStall(t *testing.T) {
	source := printing("", "def send(text):", " compat_write(port, text)", "send('a')", "send('b')")
	for line, printed := range map[string]string{"pc:2": "", "pc:5": "", "pc:6": "a"} {
		w := loaded(t, source)
		w.settle(t)
		w.playTo(t, line)
		if got := string(w.product("printer")[0].Bytes); w.Notices.Latest.Text != "Stopped: "+line || got != printed {
			t.Errorf("%s: %q with %q printed", line, w.Notices.Latest.Text, got)
		}
		w.Player.Play()
		w.settle(t)
		if !w.Player.Ended() {
			t.Errorf("%s stops a second time, at %v", line, w.Player.At)
		}
	}
	w := opened(t, "dma-stalls-on-busy")
	w.playTo(t, "finding stall")
	if w.Notices.Latest.Text != "Stopped: finding stall" {
		t.Errorf("at a stall the notice is %q", w.Notices.Latest.Text)
	}
}

func TestAByteOfABreakpointIsAlwaysHex(t *testing.T) {
	for text, want := range map[string]string{"byte 16": "byte 0x16", "byte F2": "byte 0xF2", "byte 0x10": "byte 0x10", "byte 255": ""} {
		w, got := opened(t, "hello-printer"), ""
		if w.Breakpoints.Toggle(text) == nil {
			got = w.Breakpoints.List()[0].Text
		}
		if got != want {
			t.Errorf("%q is read as %q, want %q", text, got, want)
		}
	}
}

func TestNextHitRunsOnAndComesBackIfThereIsNone(t *testing.T) {
	for text, notice := range map[string]string{"byte 'z'": "Stopped: byte 0x7A", "byte 'q'": "No breakpoint is hit that way."} {
		w := loaded(t, printing("", "compat_write(port, 'a' * 500 + 'z')"))
		if err := w.Breakpoints.Toggle(text); err != nil || w.Doc.Run.Status != run.Running {
			t.Fatal(err, w.Doc.Run.Status)
		}
		w.Player.SeekBreakpoint(true)
		w.settle(t)
		if moved := w.Player.At > 0; w.Notices.Latest.Text != notice || moved != strings.HasPrefix(notice, "Stopped") {
			t.Errorf("%s: %q at %v", text, w.Notices.Latest.Text, w.Player.At)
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

func TestAStallOffersItsMendAndTheTourOwnsUpToIt(t *testing.T) {
	w := opened(t, "dma-stalls-on-busy")
	last := len(w.Doc.Bench.Notes)
	w.ShowNote(last)
	w.Inquiry.AskWhyStalled()
	mend := w.Inquiry.Answer().Mend
	if mend == nil || mend.Text != "power-off on printer" {
		t.Fatalf("the mend is %+v", mend)
	}
	if err := w.Doc.Edit(bench.Op{Kind: bench.OpUnact, Action: &mend.Action}); err != nil {
		t.Fatal(err)
	}
	w.settle(t)
	if tour := w.Player.TourProgress(); tour.Note != 0 {
		t.Errorf("the tour goes on with %q", tour.Text)
	}
	for note, want := range map[int]string{last: "The bench is mended", 2: "Before the bench was changed"} {
		w.ShowNote(note)
		if text := w.Player.TourProgress().Text; !strings.HasPrefix(text, want) {
			t.Errorf("note %d says %q", note, text)
		}
	}
}

func TestTheTableFindsHexAndCountsWhatItLeavesOut(t *testing.T) {
	w := opened(t, "ecp-rle-dma")
	w.Player.Seek(10 * engine.Millisecond)
	if err := w.Transfers.Find("F2", true); err != nil {
		t.Fatal(err)
	}
	table := w.Transfers.Table()
	if row := table.Rows[w.Transfers.Present()-table.Earlier]; row.Hex != "F2" || table.Earlier == 0 || table.Later == 0 {
		t.Errorf("F2 leads to %+v, with %d rows earlier and %d later", row, table.Earlier, table.Later)
	}
}

func TestATextSettingIsTakenAsItIsTyped(t *testing.T) {
	w := opened(t, "hello-printer")
	for _, row := range [][2]string{{"id", ""}, {"id", "MDL:x;"}, {"reply", "[OK]"}, {"reply", ""}} {
		key, before := row[0], w.Doc.Bench.Part("printer").Settings.Text(row[0])
		value := func() string { return w.Doc.Bench.Part("printer").Settings.Text(key) }
		if err := w.Editor.Set(render.Selection{Part: "printer"}, key, row[1]); err != nil || value() != row[1] {
			t.Fatalf("%s set to %q is %q (%v)", key, row[1], value(), err)
		}
		if err := w.Doc.Undo(); err != nil || value() != before {
			t.Fatalf("%s is undone to %q, not %q (%v)", key, value(), before, err)
		}
		if err := w.Doc.Redo(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestEveryPartHasAnIconOfItsOwnAndATitleThatFits(t *testing.T) {
	var paths []string
	for _, partType := range parts.Builtin {
		icon := partType.Icon
		if icon.Path == "" || slices.Contains(paths, icon.Path) || len(icon.Label) > 10 {
			t.Errorf("%s has the icon %+v", partType.Name, icon)
		}
		paths = append(paths, icon.Path)
	}
	w := loaded(t, "{version: 1, parts: {matrix: {type: centronics-printer}}}")
	if !slices.ContainsFunc(w.Picture(), func(s draw.Shape) bool { return s.Text == "matrix" }) {
		t.Error("the Centronics printer's title leaves no room for its name")
	}
}

func TestTheViewFollowsTheBytesUntilItIsMoved(t *testing.T) {
	w := opened(t, "centronics-variants")
	whole := w.Camera.View.Scale
	w.Camera.SetFollowing(true)
	for at, printer := range map[engine.Time]string{16 * engine.Microsecond: "a", 230 * engine.Microsecond: "c"} {
		w.Player.Seek(at)
		w.settle(t)
		if !w.Camera.Area.Contains(w.middle(printer)) || w.Camera.View.Scale < 1.2*whole {
			t.Errorf("at %v, %s is at %v and the scale %v, from %v", at, printer, w.middle(printer), w.Camera.View.Scale, whole)
		}
	}
	w.Camera.Pan(draw.Pt(5, 0))
	if w.Camera.Following() {
		t.Error("the view follows after a pan")
	}
}
