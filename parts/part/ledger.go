package part

import "github.com/strobe/strobe/engine"

// Ledger is a part's running totals. A run settles them at its end, to find what is lost or left unfinished. Unlike the
// trace, a ledger has only its latest state, and never drops its start.
type Ledger struct {
	Flow, Outflow Tally
	DMA           [8]DMABlock // Of a processor: the last block of each channel.
	Shortfall     Shortfall   // The first, if there has been one.
	Trouble       Refusal     // The last, if there has been one.
	// Times is the time that a processor had spent on each activity when its latest one began.
	Times []engine.Time
}

// Tally counts the slots of a [Flow]: its data bytes by fate, and then its commands by fate.
type Tally [2][8]int

// Held counts the data bytes that have come in, and have neither left nor been dropped.
func (t *Tally) Held() int {
	data := &t[0]
	return data[In] + data[Expanded] - data[Out] - data[Folded] - data[Dropped]
}

// Dropped counts the data bytes that have been refused or thrown away.
func (t *Tally) Dropped() int { return t[0][Dropped] }

// DMABlock is the bytes for which a DMA channel was armed.
type DMABlock struct {
	Out         bool // From memory to the chip.
	Repeats     bool // The channel arms itself again.
	Left, Total int
	// StoppedAt is 0 unless software has stopped the channel with bytes left.
	ArmedAt, MovedAt, StoppedAt engine.Time
}

// Shortfall is a message that was given up after Done bytes. Total is 0 if the message was being received.
type Shortfall struct {
	At          engine.Time
	Done, Total int
}

// Refusal is a [Trouble] that a command has caused.
type Refusal struct {
	At           engine.Time
	Text, Advice string
}

// Abandon records that a timeout has cut a message short. See [Shortfall].
func (e *Env) Abandon(done, total int) {
	if e.Ledger.Shortfall.At == 0 {
		e.Ledger.Shortfall = Shortfall{e.Now(), done, total}
	}
}
