package bus

// Hold is a link that waits on a wire, as far as its levels tell.
type Hold struct {
	Symptom string // A clause, such as "the host offers 41, and waits for Busy to rise (event 36)".
	Wire    uint64 // The one that should move.
	Leader  bool   // That is up to the host or the controller.
	Reason  string // A clause, which may be a guess.
	Source  string
	// Certain is true in the middle of a handshake. Otherwise it may be that nobody has more to send.
	Certain bool
}
