package part

import "github.com/strobe/strobe/engine"

// MachineCode is a model that runs a compiled program. The program is in the background: a run does not wait for it to
// end, but only for it to fall quiet.
type MachineCode interface {
	// LastActivity returns when the program last did something that should keep the run going.
	LastActivity() engine.Time
	// LastMove returns the one of some wires that the program moved last, up to a time, and the place in the program
	// that did so. The wire is empty if the program has moved none of them lately.
	LastMove(wires []string, at engine.Time) (wire, place string)
	// Hung reports whether the program is stuck in a loop that reads a wire, and is not merely waiting for work.
	Hung() bool
	// End is called as the run ends, for the model to report what is left undone.
	End()
}

// Console declares a serial port.
type Console struct {
	Action    string // The action that types at it.
	HexAction string // The same, for bytes in hexadecimal.
	// Sent and Received name the columns of the bytes that the part has sent and received, which are never dropped.
	Sent, Received string
}
