package trace

// State is one state of a machine that a part publishes.
type State struct {
	Name string
	Wait Wait
}

// Wait is what must happen for a part to go on. The zero value means that the part is not waiting.
type Wait struct {
	For string // In words, to follow "waits for".
	// If the part waits for a wire, Wire on Port must reach the level High.
	Port, Wire string
	High       bool
	And        *Wait // A second wire, if the part waits for two.

	// If the part waits for no wire, On names what ends the wait: another of its state machines, or a topic of its reasons.
	On string
	// If the part polls a register, the bits of Mask at Address must equal Value.
	Address     uint16
	Mask, Value uint8
}
