package part

import "github.com/strobe/strobe/draw"

// Inside declares a part's block diagram. One renderer draws it, explains it and puts it into words.
type Inside struct {
	// Document is what the sections of the blocks and registers refer to, such as "CD1283".
	Document string
	// Path is the data path from left to right. The blocks of one column are stacked.
	Path [][]Block
	// Blocks is the rest, which fill rows under the path.
	Blocks []Block
	// Onward returns what an interrupt line passes through within a processor. A chip's view shows it after the pin.
	Onward func(v *View, line int) []Hop
}

// Block is one box of the diagram. It shows whichever of its contents are set.
type Block struct {
	Title, Doc, Section string
	Register            *Register  // Where a click on the block leads. It is optional.
	Tone                draw.Color // Of its outline and status. The zero value is plain.
	Width               float32    // The least that it needs. A machine works out its own.

	// Leftward reports whether data goes from right to left through a block of the path. If nil, it never does.
	Leftward func(*View) bool
	// Takes names a column whose latest entry is what last entered the block. A Queue needs none.
	Takes                 string
	LeftLeads, RightLeads []Lead

	Status  func(*View) string
	Queue   *Queue
	Memory  func(*View) Excerpt
	Latches func(*View) []Latch
	Bar     func(*View) Amount
	Dial    func(*View) Amount
	Note    func(*View) string

	Machine  *Machine
	Requests *Requests
}

// Lead is a pin, or a group of data pins, that leaves a block.
type Lead struct {
	Pin
	// Wires, for a group, is its mask in the port's net. With Inverted, a low wire is a 1.
	Wires uint64
	Tone  draw.Color
	Doc   string
}

// Queue declares a FIFO. At any time it holds the last Level entries of Pushes.
type Queue struct {
	Level, Pushes string // Columns.
	Store         Store
	Depth         func(Settings) int
	// Mark returns the level at which the part asks for service, or 0. It is optional.
	Mark func(*View) int
}

// Excerpt is a stretch of memory.
type Excerpt struct {
	Address int
	Bytes   []byte
	// From and To bound the addresses that are being moved, and Next is the one that is due.
	From, Next, To int
}

// Latch is a register that holds a value on its way.
type Latch struct {
	Register *Register // Nil if software cannot reach the latch, which then has a Name and a Doc.
	Name     string
	Doc      string
	Text     string // Empty if the latch is.
	Tone     draw.Color
}

// Amount is a quantity that a bar or a dial shows.
type Amount struct {
	Text  string
	Share float32 // From 0 to 1.
}

// Machine declares a state machine. A large one has a diagram for each of its phases.
type Machine struct {
	Column string // Made by [engine.Scope.Machine].
	// Now returns the state, if that is not simply the column's value. It may read the part's wires, and Reads.
	Now      func(*View) uint64
	Reads    []string
	Diagrams []Diagram
}

// Diagram is a row of states, and the transitions among them.
type Diagram struct {
	Tab, Title string // The short and the long name, if the machine has several diagrams.
	Citation   string // If it is not the block's.
	States     []Node
	Moves      []Move
}

// Node is one state of a diagram.
type Node struct {
	Label, Words string
	Values       []uint64 // Of the machine, that this state stands for.
}

// NodeOf declares a state.
func NodeOf[S ~uint8 | ~uint16 | ~int](label, words string, states ...S) Node {
	n := Node{Label: label, Words: words}
	for _, s := range states {
		n.Values = append(n.Values, uint64(s))
	}
	return n
}

// Move is a transition between two labels. One with no To leaves the diagram.
type Move struct{ From, To, On string }

// Requests declares how sources are masked and joined into one request, such as an interrupt.
type Requests struct {
	Groups []SourceGroup
	// Enable is the switch after the sources have been joined, if there is one.
	Enable *Source
	// Output names the joined request, if the block has no lead for it.
	Output string
	Active func(*View) bool
	// Interrupts is true if the request is the chip's interrupt line.
	Interrupts bool
}

// SourceGroup is the sources of one register.
type SourceGroup struct {
	Title   string
	Sources []Source
}

// Source is one cause of a request.
type Source struct {
	Name, Doc      string
	Register, Mask *Register
	Raised         func(*View) bool
	Enabled        func(*View) bool // Nil for a source that has no mask.
	Served         func(*View) bool // Whether the source is in service. It is optional.
}

// Sources declares a source for each of some bits of status, which the same bit of enable lets through.
func Sources(status, enable *Register, fields ...*Field) (all []Source) {
	for _, f := range fields {
		s := Source{Name: f.Name, Doc: f.Doc, Register: status, Mask: enable, Raised: Has(status, f)}
		if enable != nil {
			s.Enabled = Has(enable, f)
		}
		all = append(all, s)
	}
	return all
}

// Switch declares a [Requests.Enable] that is one bit of a register.
func Switch(r *Register, f *Field) *Source {
	return &Source{Name: f.Name, Doc: f.Doc, Mask: r, Enabled: Has(r, f)}
}

// Hop is one step of an interrupt's way through a processor: a lamp, or else a switch.
type Hop struct {
	Name, Doc  string
	Register   *Register
	On, Switch bool
}

// Depth is a [Queue.Depth] that no setting changes.
func Depth(n int) func(Settings) int { return func(Settings) int { return n } }

// Queued is the contents of a FIFO, oldest first.
func (v *View) Queued(level, pushes string) []Slot {
	column := v.Column(pushes)
	end := column.Count(v.At)
	var slots []Slot
	for i := max(end-int(v.Value(level)), column.First()); i < end; i++ {
		slots = append(slots, Slot(column.Entry(i).Value))
	}
	return slots
}
