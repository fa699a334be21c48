package firmware

import "github.com/strobe/strobe/engine"

// TimedOut is the state that a script passes through, in no time, after a wait that has run out.
const TimedOut = "timed out"

// noteTimeout follows a call of f. A function that takes a timeout gives None or False when that runs out.
func (s *Script) noteTimeout(f Function, result any) {
	if result != nil && result != false {
		return
	}
	now := s.scope.Now()
	for _, a := range f.Args {
		if a.Name != Timeout.Name || s.state.StateAt(now).Name != s.calling { // The function may have given up without waiting.
			continue
		}
		s.markTimedOut()
	}
}

func (s *Script) markTimedOut() {
	state := engine.State{Name: TimedOut}
	if _, ok := s.states[state]; !ok {
		s.states[state], s.state.States = uint64(len(s.state.States)), append(s.state.States, state)
	}
	s.state.Set(s.scope.Now(), s.states[state])
}

// MarkTimedOut records that the last call's wait ran out, where its result does not say so.
func (in *StandIn) MarkTimedOut() { in.script.markTimedOut() }
