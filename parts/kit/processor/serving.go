package processor

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// What a processor publishes of its interrupts.
const (
	// ServingColumn holds the handlers under way. [ServingOf] reads an entry.
	ServingColumn = "handlers"
	// ReturnColumn has an entry as each handler returns: that of ServingColumn just before.
	ReturnColumn  = "handlers.returns"
	handledColumn = "handlers.lines" // A bit for each line that has a handler.
	// LatencyColumn has an entry as the script begins to serve each interrupt. [ServedOf] reads it.
	LatencyColumn = "interrupts.latency"
)

// Serving is the handlers that are under way. In the zero value the main line runs.
type Serving struct {
	Depth    int    // How many there are.
	Line     int    // The interrupt line of the innermost, which is running.
	Lines    uint16 // The interrupt lines of all.
	MainLine int    // The line of the script at which the main line is set aside, or 0 if it has ended.
}

func (s Serving) pack() uint64 {
	return uint64(s.Lines) | uint64(s.Line)<<16 | uint64(s.Depth)<<20 | uint64(s.MainLine)<<28
}

// ServingOf unpacks an entry of [ServingColumn].
func ServingOf(entry uint64) Serving {
	return Serving{Lines: uint16(entry), Line: int(entry >> 16 & 0xF), Depth: int(entry >> 20 & 0xFF), MainLine: int(entry >> 28)}
}

// HasHandler reports whether the script has given an interrupt line a handler.
func HasHandler(v *part.View, line int) bool { return line >= 0 && v.Value(handledColumn)>>line&1 != 0 }

// Served is one interrupt that the script has begun to serve.
type Served struct {
	At      engine.Time
	Line    int
	Latency engine.Time // Since the request.
}

func packLatency(line int, latency engine.Time) uint64 { return uint64(latency)<<4 | uint64(line) }

// ServedOf unpacks an entry of [LatencyColumn].
func ServedOf(e engine.Entry) Served {
	return Served{At: e.At, Line: int(e.Value & 0xF), Latency: engine.Time(e.Value >> 4)}
}

// Is reports whether a type of part is built on a [Core].
func Is(t *part.Type) bool { return t.Slots != nil && t.Functions != nil }
