// Package page is the boundary between the page's TypeScript and the workbench. Commands come in as JSON, and the
// sections of state that have changed go out as JSON. It needs no browser, so Go tests can drive it.
//
// Each area of the page registers its commands in the init function of its own file, with [action], [command] or
// [query], and any sections with [section]. To add one, register it and run `make generate`, which writes its types
// into web/src/app/generated.ts.
//
// In those types a field with omitempty or omitzero is optional. A list or a map without either must never be nil,
// since the page would get null.
package page

import (
	"context"
	"encoding/json"
	"io"
	"sync"
	"time"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench"
	"github.com/strobe/strobe/internal/workbench/compare"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/guide"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server/session"
)

// A tab has less memory to spare than a process.
var runLimits = run.Options{TraceBudget: 192 << 20, HeapLimit: 1 << 30}

// FitDevice keeps less trace on a device that has under 4 GiB of memory. Call it before [New].
func FitDevice(gibibytes float64) {
	const tracePerGiB = 48 << 20
	runLimits.TraceBudget = min(runLimits.TraceBudget, int(gibibytes*tracePerGiB))
}

const (
	// longestFrame bounds the time that one frame may stand for, as after the tab has been hidden.
	longestFrame = 500 * time.Millisecond
	// workSlice is how long the page goes unanswered during one step of a long job.
	workSlice = 50 * time.Millisecond
)

// Host is the browser around an [App].
type Host interface {
	// Update gives the page a JSON object of the sections that have changed. With busy, it asks for another frame.
	Update(sections string, busy bool)
	// TakeFile returns the file that the page has passed for the present command.
	TakeFile() (file io.ReaderAt, size int64)
}

// App is the state behind one page.
type App struct {
	host Host
	dial func(ctx context.Context, url string) (session.Conn, error) // If it is nil, a session is reached by a websocket.

	mu         sync.Mutex // Guards all below from the session's goroutine.
	w          *workbench.Workbench
	lastFrame  time.Time // Zero while the page rests.
	putOff     putOffFrame
	hasPainted bool
	theme      *draw.Theme
	lockReason string // Why an embed refuses edits, if it does.
	userName   string // As the others in a session see it.
	recording  *document.Recording
	outbox     outbox
	live       liveSession
	judge      guide.Judge
	comparison compare.Comparison
}

// New returns an app with an empty bench. advance gives the width of a letter.
func New(host Host, advance func(draw.Face, rune) float32) *App {
	a := &App{host: host, w: workbench.New(advance), theme: &draw.Dark}
	a.outbox.sent = map[string]string{}
	a.w.Doc.Options = runLimits
	return a
}

// Frame moves time on, paints the canvas, and tells the page what has changed.
func (a *App) Frame(paint func([]draw.Shape, *draw.Theme)) {
	a.mu.Lock()
	now := time.Now()
	var elapsed time.Duration
	if !a.lastFrame.IsZero() {
		elapsed = min(now.Sub(a.lastFrame), longestFrame)
	}
	before := a.w.Moment()
	busy := a.w.Frame(elapsed)
	if a.w.Moment() != before {
		a.outbox.readingsFresh = false
	}
	a.lastFrame = now
	if !busy {
		a.lastFrame = time.Time{}
	}
	cursor := a.w.Pointer.Shape() // The picture finds what is under the pointer.
	paint(a.w.Picture(), a.theme)
	a.hasPainted = true
	a.announcePresence()
	resting := elapsed == 0 && !busy
	update := "{}" // The frame after a click has nothing to add to that command's reply.
	if !resting || !a.outbox.readingsFresh || a.w.Pointer.Shape() != cursor {
		update = a.changedSections(!busy && !a.outbox.readingsFresh)
	}
	busy = busy || a.w.Replays.AnyBusy() // A section may have started one.
	a.mu.Unlock()
	a.host.Update(update, busy)
}

func encode(v any) string {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err) // Only our own plain structs come here.
	}
	return string(data)
}
