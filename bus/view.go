package bus

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// Presentation is how a family is laid out and spoken of, even before a run has a link of it.
// The zero value suits a bus that joins separate devices.
type Presentation struct {
	// Title is what the inspector calls a link. By default it is the family's ID.
	Title string
	// Internal marks a bus inside a machine. Its rails are drawn under its parts, not over them, and its traffic is
	// narrated only when the link is selected or the bench has no other kind.
	Internal bool
	// DataWires is the mask of the wires that the default rows and drawing show together, as one value.
	DataWires uint64
	// Height is the height of the rails, and LabelRoom the width at their right that is kept for labels.
	Height, LabelRoom float32
	// DrawUnlinked draws the rails of a port that is on no link, for another part to be dropped on.
	DrawUnlinked func(*Canvas)
	// Pins returns a wire's pin on each kind of connector. It is optional.
	Pins func(wire uint64) []string

	// ActiveLow is true if every wire is asserted when low. Otherwise only those named like nAck are.
	ActiveLow bool
	// Triggers lists the kinds of breakpoint that only this family has.
	Triggers []Trigger
	// Synonyms rewrites a breakpoint that is typed in the bus's own terms. The first result that parses is used.
	Synonyms func(text string) []string

	// TagsCommands is true if a part's FIFO marks this bus's command bytes with a ninth bit.
	TagsCommands bool
}

// Trigger is a kind of breakpoint that is typed as a word and an argument, such as "event 36".
type Trigger struct {
	Word string
	// Parse reads the argument. The name is the value's usual spelling, which Parse must also accept.
	Parse func(argument string) (value int, name string, err error)
	// Absent is the error for a bench that has no link of the family.
	Absent string
}

// Match selects the entries of a column at which a breakpoint is hit: those that have Value in the bits of Mask,
// and that Accept allows if it is set. A mask lets a search skip most of a long trace.
type Match struct {
	Column      *engine.Column
	Mask, Value uint64
	Accept      func(value uint64) bool
}

// View is how one link of a run is narrated, drawn, searched and summed up. Its functions read only the trace.
//
// Every field is optional, and [ViewOf] gives each a default. A small bus need set only Bytes:
//
//	func (l *link) View(bus.Context) bus.View { return bus.View{Bytes: l.bytes} }
//
// Its decoder then records each byte with [RecordByte].
type View struct {
	// Events holds the entries that playback steps through. By default these are the changes of the first net.
	Events *engine.Column
	// Narrate words an entry of Events.
	Narrate func(engine.Entry) Line
	// StartsByte reports whether an entry of Events begins a byte's handshake.
	StartsByte func(event uint64) bool

	// Bytes is the decoder's column of spans, one for each transfer. See [Around].
	Bytes *engine.Column
	// Contents unpacks a span's value: its bytes, low first, and how many times they count as data, which is 0 for a
	// command and more than 1 for a compressed run. By default the value's low byte is one byte of data.
	Contents func(value uint64) (data uint32, size, copies int)
	// Describe words the entry that ends a span.
	Describe func(engine.Entry) Description

	// Rows lists the link's waveform rows. By default there is one for Bytes and one for each wire.
	Rows func() []Row
	// WireName returns what a wire is called at a time, on a bus whose modes rename its wires. It stays nil otherwise.
	WireName func(at engine.Time, wire uint64) string
	// Draw paints the link on the bench.
	Draw func(*Canvas)
	// DrawConnectors paints a cable's connectors and their wiring from the origin, and returns the size. It may stay nil.
	DrawConnectors func(l *draw.List, at engine.Time) draw.Point
	// Scope stays nil unless the link's voltages are modelled.
	Scope *Scope
	// OverviewColor returns the colour of the traffic at a time, in the overview of the whole run.
	OverviewColor func(at engine.Time) draw.Color

	// Match finds the hits of one of the family's triggers.
	Match func(word string, value int) Match

	// Totals counts what had crossed by a time. It is called for every frame. By default it adds up Contents.
	Totals func(at engine.Time) Totals
	// Overhead counts the bytes between two times that carried no data. By default these are the remaining transfers.
	Overhead func(from, to engine.Time) int
	// Compresses is true if the bus can send a run of equal bytes as a count.
	Compresses bool
	// Phases divides the time by what the link was doing, and Waits by whose move it was. Either may stay nil.
	Phases, Waits func() Division

	// Route tells how a byte is followed from one end to another.
	Route Route
}

// Context is what a view may know of the bench around its link.
type Context struct {
	Spec
	Parts Parts
	// AllRows asks for every wire among the usual rows, since no other kind of link needs the room.
	AllRows bool
}

// Parts tells a view how the parts on its link are set up.
type Parts interface {
	// Interrupt returns a part's interrupt line, and Channel its DMA channel, if it has such a setting.
	Interrupt(part string) (line int, ok bool)
	Channel(part string) (channel int, ok bool)
	// Answers reports whether a part decodes an address.
	Answers(part string, address uint16) bool
	// Registers lists the registers of a part that a read or a write of an address may reach.
	Registers(part string, address uint16, write bool) []Register
}

// Register is one register of a part, with the record of its value.
type Register struct {
	Name   string
	Values *engine.Column
}

// Tone says whose doing something is, which decides its colour on the page.
type Tone string

// Tones.
const (
	TonePlain      Tone = "plain"
	ToneHost       Tone = "host"
	TonePeripheral Tone = "peripheral"
	ToneDMA        Tone = "dma"
	ToneInterrupt  Tone = "interrupt"
	ToneWarning    Tone = "count"
)

// Line is the narration of one event.
type Line struct {
	Label string `json:"label"`
	Text  string `json:"text"`
	Tone  Tone   `json:"tone"`
}

// Description is one transfer in words.
type Description struct {
	Transfer
	Hex   string
	Label string // Such as "128 × FF" or "listen 22".
	// Reverse is true of a byte that goes toward the leading end of a cable.
	Reverse bool
}

// Row declares one row of the waveforms. It shows either Wires of Net, or Column.
type Row struct {
	Kind  RowKind
	ID    string // As a list of signals names the row.
	Name  string // Shown beside the row, if that is not the ID.
	Rank  Rank
	Color draw.Color

	Net      *engine.Net
	Wires    uint64
	Inverted bool // A low wire is a 1 of the value.
	// Renamed is true if the row's name follows [View.WireName].
	Renamed bool
	// Caption returns what to write on a stretch that is low or holds a value, given its last instant. It is optional.
	Caption func(at engine.Time) string

	Column *engine.Column
	// Label words a value of Column. An empty short label has the long one cut to fit. Only spans use short, and
	// states do not use the colour.
	Label func(value uint64) (long, short string, c draw.Color)
}

// RowKind is how a row is drawn.
type RowKind uint8

// Kinds of row.
const (
	WireRow  RowKind = iota // One wire as a trace, or several as values.
	ByteRow                 // The spans of [View.Bytes], which can be clicked to follow a byte.
	SpanRow                 // Any other column of spans.
	EdgeRow                 // A tick and a label for each entry.
	StateRow                // Values that each hold until the next. One with no label is left blank.
	VoltsRow                // One wire's voltage at both ends, from [View.Scope].
)

// Rank orders the usual rows. A row of rank OnRequest is shown only when it is asked for.
type Rank uint8

// Ranks, from the top row down.
const (
	OnRequest Rank = iota
	Handshake
	Level
	InternalTraffic
	Detail
)

// WireRows declares a row for each of some wires by itself.
func WireRows(net *engine.Net, wires uint64, c draw.Color, rank Rank) (rows []Row) {
	for _, name := range net.Wires.Of(wires) {
		rows = append(rows, Row{ID: name, Net: net, Wires: net.Wires.Mask(name), Color: c, Rank: rank})
	}
	return rows
}

// Totals counts bytes. Payload and Wire may wrap at 32 bits.
type Totals struct {
	Payload  int // Data, with runs expanded.
	Wire     int // The data and counts that carried the payload.
	Commands int // Set by a bus whose narration counts them.
}

// Division shares out a link's time among up to 16 classes.
type Division struct {
	Column  *engine.Column
	Classes []Class
	// Classify returns the index of the class of the pause between two entries. After the last, next.At is Never.
	Classify func(last, next engine.Entry) int
}

// Class is one thing on which a link spends time.
type Class struct {
	Label string
	Tone  Tone
}

// IdleAfter is the longest pause between handshakes that is put down to whoever ends it.
const IdleAfter = 100 * engine.Microsecond

// The indexes of the classes that [Movers] returns.
const (
	LeaderMoves = iota
	FollowerMoves
	NobodyMoves
)

// Movers returns the usual classes of [View.Waits].
func Movers(leader, follower string) []Class {
	return []Class{LeaderMoves: {leader, ToneHost}, FollowerMoves: {follower, TonePeripheral}, NobodyMoves: {"Idle", TonePlain}}
}

// Route ties the bytes on a link to the parts at its ends. An end is an index into [Spec.Ends].
type Route struct {
	// Delay is how long an edge takes from end to end.
	Delay engine.Time
	// Early is set if parts take and give a byte as its span starts, not once it ends. It bounds how long before
	// the wires show the start a part may have acted.
	Early engine.Time
	// Sender returns the end that sent the span with a start and a value, or -1. By default it is the leading end.
	Sender func(start engine.Time, value uint64) int
	// Receivers returns the ends that took the byte. By default all but the sender do.
	Receivers func(start engine.Time, sender int) []int
	// DataRegister names the register of a leading end that is wired straight to the data lines, if there is one.
	DataRegister string
	// Access tells how software moves a span's byte when no FIFO is in use. It is needed only with DataRegister.
	Access func(value uint64) Access
}

// Access is how software moves a byte through a port's registers.
type Access struct {
	// CycleOffset is set if the byte can cross within one access, to a register at least so far past DataRegister.
	CycleOffset int
	// InPieces is true if a byte that comes in is never whole in DataRegister.
	InPieces bool
}
