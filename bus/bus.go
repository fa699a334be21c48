// Package bus says what a bus must provide. Each bus has a folder of its own, with its wires, decoder and rules.
// A part's port names its [Family], and everything else reaches the bus from there: see
// docs/adding-a-bus.md. Decoders read only wires: they never ask a part what it meant.
package bus

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
)

// Family declares a kind of link. Only ports of one family can be linked.
type Family struct {
	ID   string // As --bus takes it, such as "gpib".
	Name string // With its article, for messages.
	// Title is the heading of the examples that use the bus, if it has any of its own.
	Title string
	// LinkName is the name that a new link gets.
	LinkName string
	// Cable is true if a link joins exactly two ends, one of each role, and has a length. Otherwise a link takes
	// any number of ends, of which at most one leads.
	Cable bool
	// MaxEnds limits the ends of a link that is not a cable. Zero means no limit.
	MaxEnds int
	// MaxAddress is set if each device has an address setting. A device that joins a link gets a free address.
	MaxAddress int
	// Wires names the wires that a bench can give faults. It is nil if there are none.
	Wires engine.WireNames
	// Modes lists the values of a link's mode setting.
	Modes []string
	// Connectors lists the values of a cable's connectors setting, the default first. Electrical lists the keys of its
	// electrical setting.
	Connectors []string
	Electrical []Setting
	// Rules names the rules that the decoder checks.
	Rules []string
	// Metered is true if the links are [Metered], and so have measures for checks and sweeps.
	Metered bool

	Presentation Presentation
	Protocol     Protocol
	// Capture is nil if the bus cannot be read from a logic analyser's file.
	Capture *Capture
}

// Protocol builds the links of one family.
type Protocol interface {
	// NewLink makes the nets and the decoder of a link.
	NewLink(sim *engine.Sim, spec Spec) Link
	// NewPins makes the pins of a port that is on no link. The name is the port's, such as "lpt1.port".
	NewPins(sim *engine.Sim, name string) Connector
}

// Spec is a link as its bench describes it.
type Spec struct {
	Name string
	Ends []Attachment // In the bench's order.
	// Length is a cable's, in millimetres.
	Length int64
	// Crossover marks a cable between two leading ends, on which the second plays the other role.
	Crossover bool
	Mode      string // One of [Family.Modes], or empty.
	// Connectors is one of [Family.Connectors], or empty.
	Connectors string
	// Electrical holds the settings of [Family.Electrical] that the bench gives. It is nil if the voltages are not judged.
	Electrical map[string]int64
	// Faulty is true if an action of the bench gives one of the link's wires a fault.
	Faulty bool
}

// Attachment is one port on a link.
type Attachment struct {
	Part, Port string
	End        End
}

// DecoderScope returns the scope in which the link's decoder records, apart from any part of the same name.
func (s Spec) DecoderScope(sim *engine.Sim) *engine.Scope { return sim.Scope(s.Name + "/decoder") }

// Link is one cable or bus in a run: its wires, and the decoder that reads them.
type Link interface {
	// Nets returns the wires that are shown and written to a VCD. A cable gives those at its first end.
	Nets() []*engine.Net
	// Connector returns what the port Spec.Ends[end] is plugged into.
	Connector(end int) Connector
	// Fault damages or mends some of [Family.Wires].
	Fault(f Fault, wires uint64)
	// OnTransfer has f called for each byte that crosses the link.
	OnTransfer(f func(Transfer))
	// LastActivity returns when a wire last changed. A run is done once all its links have been quiet for a while.
	// A link whose traffic should not keep a run going returns zero.
	LastActivity() engine.Time
	// Flush tells the decoder that the run is over.
	Flush()
	// Carried sums up the traffic until a time, such as "12 bytes". An empty text leaves the link out of reports.
	Carried(at engine.Time) string
	// View tells how the link is narrated, drawn and searched. The zero View shows its wires.
	View(Context) View
}

// Connector is the wires of a link, as the part on one of its ports sees them.
type Connector struct {
	Net *engine.Net
	// Wiring takes the place of Net on a bus that needs more than one net. Its type is the bus's own.
	Wiring any
}

// End is the role that a port plays in its family.
type End struct {
	Family *Family
	Role   string
	Leads  bool // The port is the host's or the processor's.
}

// Transfer is one byte on a link, before any expansion.
type Transfer struct {
	At              engine.Time
	Link            string
	Mode, Dir, What string
	Byte            byte
	End             bool // The byte ends a message, as one with EOI does on a GPIB.
}

// Around reads a decoder's column of spans, in which a zero marks each start and the next entry is the result.
// It returns the span that is under way at t, or else the last one before it.
func Around(spans *engine.Column, t engine.Time) (value uint64, start, end engine.Time, ok bool) {
	i := tracequery.SpanAt(spans, t)
	if i <= spans.First() || i >= spans.Len() {
		return 0, 0, 0, false
	}
	e := spans.Entry(i)
	return e.Value, spans.Entry(i - 1).At, e.At, e.Value != 0
}
