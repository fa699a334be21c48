package main

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe"
	"github.com/strobe/strobe/assets"
)

// example is the one that the page opens on.
const example = "ecp-rle-dma"

// signals names the rows of the waveforms: a byte's handshake, and where bytes wait.
const signals = "cable.bytes,cable.event,cable.data,cable.nStrobe,cable.Busy,cable.nAutoFd,chip.FIFO"

// closeUpTransfer numbers a run-length count that crosses when the picture is more than half drawn. The byte that it
// repeats and a single byte follow at once.
const closeUpTransfer = 1303

// How many frames each scene has.
const (
	closeUpFrames = 60
	restFrames    = 22
	holdFrames    = 14
	startFrames   = 36
)

const ns = strobe.Nanosecond

// span is a stretch of the run.
type span struct{ from, to strobe.Time }

// view is one frame: the playhead, and the span in the waveforms. Within a scene the waveforms stand still, which
// keeps the file small.
type view struct {
	at    strobe.Time
	waves span
}

// planViews starts with three bytes in close-up, since a reader who has turned animations off sees only the first
// frame. The rest of the run follows, and then its start up to those bytes, so that the loop has no seam.
func planViews() (views []view, err error) {
	transfers, err := exampleTransfers()
	if err != nil {
		return nil, err
	}
	if len(transfers) <= closeUpTransfer+2 || transfers[closeUpTransfer].What != "count" {
		return nil, fmt.Errorf("transfer %d of %s is no longer a count: choose another closeUpTransfer", closeUpTransfer, example)
	}
	first, last := transfers[0].At, transfers[len(transfers)-1].At
	closeUp := span{transfers[closeUpTransfer].At, transfers[closeUpTransfer+2].At + 300*ns}
	wholeRun := span{0, last + first}

	for _, at := range closeUp.moments(closeUpFrames) {
		views = append(views, view{at, span{closeUp.from - 350*ns, closeUp.to + 100*ns}})
	}
	// The cable is idle at most moments, so a frame of a fast scene is taken at the next byte.
	addFastScene := func(through span, frames strobe.Time) {
		for _, at := range through.moments(frames) {
			next := slices.IndexFunc(transfers, func(t strobe.Transfer) bool { return t.At >= at })
			views = append(views, view{transfers[next].At, wholeRun})
		}
	}
	addFastScene(span{closeUp.to, last}, restFrames)
	finished := view{last + 100*strobe.Microsecond, wholeRun} // The chip's FIFO has emptied by then.
	views = append(views, slices.Repeat([]view{finished}, holdFrames)...)
	addFastScene(span{first, closeUp.from}, startFrames)
	return views, nil
}

// moments returns n evenly spaced times, from the span's start.
func (s span) moments(n strobe.Time) (times []strobe.Time) {
	for i := range n {
		times = append(times, s.from+(s.to-s.from)/n*i)
	}
	return times
}

func exampleTransfers() ([]strobe.Transfer, error) {
	source, _ := assets.Example(example)
	b, err := strobe.Load(source)
	if err != nil {
		return nil, err
	}
	r, err := strobe.Start(b)
	if err != nil {
		return nil, err
	}
	r.Finish()
	transfers := r.Transfers()
	return transfers, r.Close()
}
