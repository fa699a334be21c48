package firmware

import "github.com/strobe/strobe/engine"

// TimedOut is the state that a script passes through, in no time, after a wait that has run out.
const TimedOut = "timed out"

// noteTimeout follows a call of a function that takes a timeout. Such a function gives None or False when that runs out.
func (s *Script) noteTimeout(result any) {
	if result != nil && result != false {
		return
	}
	hasWaited := s.state.StateAt(s.scope.Now()).Name == s.calling // The function may have given up at once.
	if hasWaited {
		s.markTimedOut()
	}
}

func (s *Script) markTimedOut() {
	s.state.Set(s.scope.Now(), s.stateID(engine.State{Name: TimedOut}))
}

// MarkTimedOut records that the last call's wait ran out, where its result does not say so.
func (in *StandIn) MarkTimedOut() { in.script.markTimedOut() }
