package workbench

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/run"
)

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
