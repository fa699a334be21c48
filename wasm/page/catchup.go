package page

import (
	"time"

	"github.com/strobe/strobe/bench"
)

const (
	// catchUpSlice is how long the page goes unanswered while a frame is put off.
	catchUpSlice = 10 * time.Millisecond
	// longestPutOff bounds how long an old picture stays. A run that takes longer is shown as it catches up.
	longestPutOff = 200 * time.Millisecond
)

// putOffFrame is the state of the wait for a run that is behind. It is zero while there is none.
type putOffFrame struct {
	since    time.Time
	gaveUpOn *bench.Bench // The bench whose run has outlasted longestPutOff. The next edit is waited for anew.
}

// CatchUp gives a slice of time to a run that is behind the playhead, as after an edit. It reports whether the next
// frame should be put off for another slice: that frame would only flash an earlier time, and delay the right picture.
func (a *App) CatchUp() (putOff bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case !a.hasPainted || !a.w.Behind():
		a.putOff = putOffFrame{}
		return false
	case a.putOff.gaveUpOn == a.w.Doc.Bench:
		return false
	case a.putOff.since.IsZero():
		a.putOff.since = time.Now()
	case time.Since(a.putOff.since) > longestPutOff:
		a.putOff = putOffFrame{gaveUpOn: a.w.Doc.Bench}
		return false
	}
	a.w.CatchUp(catchUpSlice)
	a.outbox.readingsFresh = false
	a.lastFrame = time.Time{} // Playback has stood still meanwhile.
	if a.w.Behind() {
		return true
	}
	a.putOff = putOffFrame{}
	return false
}
