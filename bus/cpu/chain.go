package cpu

import (
	"fmt"

	"github.com/strobe/strobe/engine"
)

const (
	// noLine is the address of an acknowledge cycle that is run while no interrupt line is high.
	noLine = 16

	longestChain = 8
	passDelay    = 35 * engine.Nanosecond
)

// Chain is a chip's part in an acknowledge chain. The chips of one interrupt line are chained in the order in which
// they are connected. Each answers the grant or passes it on. If the last one passes it, nothing ends the cycle.
type Chain struct {
	Requesting func() bool
	// Show is called with the chip's grant input and its pass output.
	Show func(granted, passing bool)
}

// chainPlace is a target's place in its chain.
type chainPlace struct {
	index  int
	length *int
	pass   *engine.Timer
}

func passWire(place int) uint64 { return engine.Spread(passes, 1<<place) }

func (t *Target) joinChain(s *engine.Scope, b Bus) {
	length := &b.chained[t.IRQ]
	t.chainPlace = chainPlace{index: *length, length: length, pass: s.Timer(t.passGrant)}
	*length++
	if *length > longestChain {
		s.Report(engine.Finding{
			Severity: engine.Warning, Rule: "chain-length",
			Text:   fmt.Sprintf("the acknowledge chain of IRQ %d has wires for only %d chips", t.IRQ, longestChain),
			Advice: "Move some of the chips to another line.",
		})
	}
}

func (t *Target) listenForGrant() {
	if t.chainPlace.index == 0 {
		return
	}
	grant := passWire(t.chainPlace.index - 1)
	t.requests.Listen(grant, func(l engine.Levels, _ uint64) {
		if t.strobe == NINTA && l.High(grant) {
			t.granted()
		}
	})
}

func (t *Target) granted() {
	t.cycle.Put(Ready, false)
	t.Chain.Show(true, false)
	if t.Chain.Requesting() {
		t.answer.Set(t.Stretch())
	} else {
		t.chainPlace.pass.After(passDelay)
	}
}

func (t *Target) passGrant() {
	t.requests.Put(passWire(t.chainPlace.index), true)
	t.Chain.Show(true, true)
	if t.chainPlace.index+1 < *t.chainPlace.length {
		t.cycle.Release(Ready)
	}
}

func (t *Target) endGrant() {
	t.chainPlace.pass.Cancel()
	t.requests.Release(passes)
	t.Chain.Show(false, false)
}
