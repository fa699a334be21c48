package bus

import (
	"math"

	"github.com/strobe/strobe/engine"
)

// Traffic is the data that a link has carried. A decoder keeps it as the run goes, so it needs no trace.
type Traffic struct {
	Payload     int64       // Bytes of data, after expansion.
	Wire        int64       // Bytes of data and counts, as they crossed.
	First, Last engine.Time // When the first and the last of those were taken.
}

// Metered is the [Link] of a [Family] that says it is metered.
type Metered interface{ Traffic() Traffic }

// Add counts one byte on the wires, which stands for payload bytes.
func (t *Traffic) Add(at engine.Time, payload int) {
	if t.Wire == 0 {
		t.First = at
	}
	t.Last = at
	t.Wire++
	t.Payload += int64(payload)
}

// BytesPerSecond returns the payload over the time from the first byte to the last. It is 0 until two bytes have crossed.
func (t Traffic) BytesPerSecond() int64 {
	if t.Last == t.First {
		return 0
	}
	return int64(math.Round(float64(t.Payload) * float64(engine.Second) / float64(t.Last-t.First)))
}
