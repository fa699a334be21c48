package bridge

import (
	"time"

	"github.com/strobe/strobe/engine"
)

const (
	// progressPeriod is the shortest time between two recordings of a session that is under way.
	progressPeriod = 250 * time.Millisecond
	// progressShare is how many times its own length each of those recordings is followed by a pause.
	progressShare = 10
)

// progress passes on the recording so far, whenever the session has moved.
type progress struct {
	onProgress func(source string)
	timer      *time.Timer // Nil if nobody watches.
	shown      engine.Time // When the session had last moved, as of the last recording.
}

func newProgress(o Options) progress {
	if o.OnProgress == nil {
		return progress{}
	}
	return progress{onProgress: o.OnProgress, timer: time.NewTimer(progressPeriod)}
}

// due is ready when [progress.show] should be called.
func (p *progress) due() <-chan time.Time {
	if p.timer == nil {
		return nil
	}
	return p.timer.C
}

// show passes on a recording, unless the session has not moved since the last.
func (p *progress) show(movedAt engine.Time, record func() (string, engine.Time, error)) {
	began := time.Now()
	if movedAt != p.shown {
		p.shown = movedAt
		source, _, err := record()
		if err == nil { // The final recording reports the error.
			p.onProgress(source)
		}
	}
	p.timer.Reset(max(progressPeriod, progressShare*time.Since(began)))
}
