package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/run"
)

// simulate runs up to a time or the end, and returns false if it was interrupted. A terminal shows the progress: a bar
// for a capture, and a spinner for a bench, whose end is not known beforehand.
func simulate(cmd *cobra.Command, r *run.Run, to engine.Time, out *bufio.Writer) bool {
	const period = 100 * time.Millisecond
	const brailleSpinner = 14
	_, total, _ := progress(r)
	bar := progressbar.NewOptions64(total, progressbar.OptionSetWriter(progressScreen(cmd)), progressbar.OptionShowBytes(r.Capture != nil),
		progressbar.OptionSpinnerType(brailleSpinner), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetWidth(24))
	// A failure to show progress does not affect the run.
	defer func() { _ = bar.Clear() }()
	shown := time.Now()
	loopReported := false
	for r.Step(to) {
		if f, looping := r.Loop(); looping && !loopReported {
			loopReported = true
			_ = bar.Clear()
			printf(cmd.ErrOrStderr(), "strobe: still polling at %v: %s\nstrobe: the run goes on to its until; Ctrl-C stops it here\n", f.At.Rounded(), escapeControls(f.Text))
		}
		if time.Since(shown) < period {
			continue
		}
		shown = time.Now()
		_ = bar.Clear()
		if out.Flush() != nil || cmd.Context().Err() != nil {
			printf(cmd.ErrOrStderr(), "strobe: interrupted at %v\n", r.Sim.Now())
			return false
		}
		done, _, words := progress(r)
		bar.Describe(words)
		_ = bar.Set64(done)
	}
	return true
}

// progress is how far a run has got, out of a total that is -1 if it is not known.
func progress(r *run.Run) (done, total int64, words string) {
	if r.Capture == nil {
		return int64(r.Sim.Events()), -1, fmt.Sprintf("simulated %v, %s", r.Sim.Now().Rounded(), spell.Plural(r.Sim.Events(), "event"))
	}
	words = fmt.Sprintf("decoded %v", r.Sim.Now().Rounded())
	done, total = r.Capture.Progress()
	if total == 0 {
		return done, -1, words
	}
	return min(done, total-1), total, words // A full bar would stay on the screen.
}

// progressScreen is standard error if that is a terminal, and otherwise nowhere.
func progressScreen(cmd *cobra.Command) io.Writer {
	if f, ok := cmd.ErrOrStderr().(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return f
	}
	return io.Discard
}
