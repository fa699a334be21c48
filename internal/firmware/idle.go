package firmware

// IsIdle reports whether a value of [StateColumn] is that of a script which has not started, or has finished.
func IsIdle(state uint64) bool { return state == stateOff || state == stateDone }
