package page

import "time"

const (
	// catchUpSlice is how long the page goes unanswered while a frame is put off.
	catchUpSlice = 10 * time.Millisecond
	// longestPutOff bounds how long an old picture stays. A run that takes longer is shown as it catches up.
	longestPutOff = 200 * time.Millisecond
)

// CatchUp gives a slice of time to a run that is behind the playhead, as after an edit. It reports whether the next
// frame should be put off for another slice: that frame would only flash an earlier time, and delay the right picture.
func (a *App) CatchUp() (putOff bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if !a.hasPainted || !a.w.Behind() {
		a.behindSince = time.Time{}
		return false
	}
	if a.behindSince.IsZero() {
		a.behindSince = time.Now()
	}
	if time.Since(a.behindSince) > longestPutOff {
		return false
	}
	a.w.CatchUp(catchUpSlice)
	a.outbox.readingsFresh = false
	a.lastFrame = time.Time{} // Playback has stood still meanwhile.
	if a.w.Behind() {
		return true
	}
	a.behindSince = time.Time{}
	return false
}
