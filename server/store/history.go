package store

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/strobe/strobe/bench"
)

// ErrNoState means that a state is not in a session's history.
var ErrNoState = errors.New("the session's history does not hold that state")

const (
	// typedIn starts the summary of a splice.
	typedIn = "typed in "
	// typingMergeTime is how much of one person's typing in one script is listed as one state.
	typingMergeTime = 30 * time.Second
)

// State is one line of a session's history.
type State struct {
	Seq     uint64    `json:"seq"`
	Time    time.Time `json:"time"`
	Who     string    `json:"who"`
	Summary string    `json:"summary"`
}

// History reads a session's past. Unlike a Log, a History is safe for concurrent use, so reading delays no edit.
type History struct {
	store       *Store
	id          string
	checkpoints []checkpointRef
	end         uint64
	latest      *bench.Bench
}

// History is the session's past up to now.
func (l *Log) History() History {
	return History{l.store, l.id, slices.Clone(l.checkpoints), l.pos, l.Bench}
}

// States lists the states that are kept, newest first.
func (h History) States(ctx context.Context) ([]State, error) {
	states := []State{}
	var runStart time.Time
	err := h.store.walk(ctx, h.id, h.checkpoints[0].Pos, h.end, func(r *record) (bool, error) {
		if r.Edit == nil {
			return true, nil
		}
		n := len(states) - 1
		sameAsLast := n >= 0 && states[n].Summary == r.Summary && states[n].Who == r.Who
		if sameAsLast && strings.HasPrefix(r.Summary, typedIn) && r.Time.Sub(runStart) < typingMergeTime {
			states = states[:n]
		} else {
			runStart = r.Time
		}
		states = append(states, State{r.Edit.Seq, r.Time, r.Who, r.Summary})
		return true, nil
	})
	slices.Reverse(states)
	return states, err
}

// At is the bench as it was after an edit.
func (h History) At(ctx context.Context, seq uint64) (b *bench.Bench, err error) {
	i := len(h.checkpoints) - 1
	for i >= 0 && h.checkpoints[i].Seq > seq {
		i--
	}
	if i < 0 {
		return nil, ErrNoState
	}
	found := false
	b = h.latest // A checkpoint is parsed faster beside another state of its session.
	err = h.store.walk(ctx, h.id, h.checkpoints[i].Pos, h.end, func(r *record) (more bool, err error) {
		b, err = r.after(b)
		found = r.seq() == seq
		return r.seq() < seq, err
	})
	if err == nil && !found {
		err = ErrNoState
	}
	return b, err
}
