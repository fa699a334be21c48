// Package bench is the document that describes a simulation: its parsing, validation and editing.
//
// A [Bench] never changes. Everything is derived from its text, so applying the same [Op]s to
// the same text gives the same bench everywhere. Parsing checks structure only; scripts are compiled by [Bench.Compile].
package bench

import (
	"fmt"
	"maps"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// formatVersion is the format of bench files.
const formatVersion = 1

// Limits of a bench.
const (
	MaxBytes   = 1 << 20
	maxParts   = 128
	maxLinks   = 128
	MaxActions = 4096
	maxNodes   = 200_000 // With aliases expanded.
	maxDepth   = 16
	maxName    = 40
	maxTitle   = 200
	maxPos     = 100_000
	maxLength  = 100_000 // Millimetres.
)

// Empty is the text of a bench with nothing on it.
const Empty = "version: 1\n"

// Bench is a valid bench.
type Bench struct {
	Title           string
	Until, Patience engine.Time
	Parts           []*Part
	Links           []*Link
	Actions         []Action
	Expect          []Expectation
	Notes           []Note // In order of time.
	Files           []*File
	Params          []*Param
	Checks          []Check
	// Editable, unless it is nil, is all that a reader may change. See [Bench.Locked].
	Editable []string
	Lesson   *Lesson // Nil unless the bench is a lesson.

	catalogue parts.Catalogue
	file      string
	source    string
	inlined   func() string // The source with what it names on disk inlined, if it names anything.
	contents  Contents      // Where the contents of detached files are looked for. It may be nil.
	root      *yaml.Node    // The document, with aliases expanded and names in their proper case.
	// known is nil unless there are many actions. Those that a bench inherits keep the line that they first had.
	known func() knownActions
}

// Pos is a part's top left corner.
type Pos [2]int

// Part is one part on a bench.
type Part struct {
	Name     string
	Type     *part.Type
	Settings part.Settings
	Pos      *Pos // Nil if the part is placed automatically.

	node       *yaml.Node
	scriptFile string
}

// Script is the part's script, if it has one.
func (p *Part) Script() string { return p.Settings[part.ParamScript].Text }

// Scripted reports whether the part runs a script.
func (p *Part) Scripted() bool { return len(p.Type.Functions) > 0 }

// End is one port of one part.
type End struct {
	Part *Part
	Port part.Port
}

func (e End) String() string { return e.Part.Name + "." + e.Port.Name }

// Link is a cable or a bus.
type Link struct {
	Name   string
	Ends   []End
	Length int64 // Of a cable, in millimetres.
	// Crossover is a cable between two hosts, on which the second end plays the peripheral.
	Crossover bool
	Mode      string // Of a cable that never negotiates: one of [bus.Family.Modes], or empty.
	// Connectors is one of [bus.Family.Connectors], or empty.
	Connectors string
	// Electrical holds those of [bus.Family.Electrical] that are given. It is nil if the cable has no such key.
	Electrical map[string]int64
}

// Family is the kind of link.
func (l *Link) Family() *bus.Family { return l.Ends[0].Port.End.Family }

// Wires names the link's wires that can be given faults. It is nil if there are none.
func (l *Link) Wires() engine.WireNames { return l.Family().Wires }

// Leader is the link's host or processor.
func (l *Link) Leader() (End, bool) {
	i := slices.IndexFunc(l.Ends, func(e End) bool { return e.Port.End.Leads })
	if i < 0 {
		return End{}, false
	}
	return l.Ends[i], true
}

// Other is the far end of a cable from a part.
func (l *Link) Other(p *Part) End {
	if l.Ends[0].Part == p {
		return l.Ends[1]
	}
	return l.Ends[0]
}

// Metres writes a cable's length.
func (l *Link) Metres() string { return fmt.Sprintf("%g m", float64(l.Length)/1000) }

// Action is something done to a part or to a cable's wire, at a time.
type Action struct {
	At   engine.Time `json:"at,string"`
	Part string      `json:"part,omitempty"`
	Link string      `json:"link,omitempty"`
	Do   string      `json:"do"`
	Wire string      `json:"wire,omitempty"`
	// Value is the text of an action that declares one.
	Value string `json:"value,omitempty"`
}

// Source is the bench as YAML, with its comments, and with any script_file or path inlined.
func (b *Bench) Source() string {
	if b.inlined != nil {
		return b.inlined()
	}
	return b.source
}

// Catalogue is the types of part that the bench, and every edit of it, can use.
func (b *Bench) Catalogue() parts.Catalogue { return b.catalogue }

// Part finds a part by its exact name, or returns nil.
func (b *Bench) Part(name string) *Part {
	return find(b.Parts, func(p *Part) bool { return p.Name == name })
}

// Link finds a link by its exact name, or returns nil.
func (b *Bench) Link(name string) *Link {
	return find(b.Links, func(l *Link) bool { return l.Name == name })
}

// linkNode is a link's entry in the bench's YAML.
func (b *Bench) linkNode(l *Link) *yaml.Node { return child(child(b.root.Content[0], "links"), l.Name) }

// LinkAt is the link that a port is on, or nil.
func (b *Bench) LinkAt(p *Part, port string) *Link {
	return find(b.Links, func(l *Link) bool {
		return slices.ContainsFunc(l.Ends, func(e End) bool { return e.Part == p && e.Port.Name == port })
	})
}

// Processor is the processor on a part's bus, or nil.
func (b *Bench) Processor(p *Part) *Part {
	if l := b.processorLink(p); l != nil {
		leader, _ := l.Leader()
		return leader.Part
	}
	return nil
}

func find[T any](items []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return items[i]
	}
	return nil
}

// RunsLike reports whether two benches differ at most in their title, layout, notes, checks, locks and comments.
func (b *Bench) RunsLike(o *Bench) bool {
	sameTimes := b.Until == o.Until && b.Patience == o.Patience
	sameEvents := slices.Equal(b.Actions, o.Actions) && slices.Equal(b.Expect, o.Expect)
	sameInputs := slices.EqualFunc(b.Params, o.Params, sameParam) && slices.EqualFunc(b.Files, o.Files, sameFile)
	sameHardware := slices.EqualFunc(b.Parts, o.Parts, samePart) && slices.EqualFunc(b.Links, o.Links, sameLink)
	return sameTimes && sameEvents && sameInputs && sameHardware
}

func sameParam(p, q *Param) bool { return p.Name == q.Name && p.Typed() == q.Typed() }

func sameFile(f, g *File) bool {
	return f.Name == g.Name && f.Hash == g.Hash && (f.Data == nil) == (g.Data == nil)
}

func samePart(p, q *Part) bool {
	differs := func(param part.Param) bool {
		return param.Format(p.Settings[param.Name]) != param.Format(q.Settings[param.Name])
	}
	return p.Name == q.Name && p.Type == q.Type && !slices.ContainsFunc(p.Type.Params, differs)
}

func sameLink(l, m *Link) bool {
	sameEnds := slices.EqualFunc(l.Ends, m.Ends, func(e, f End) bool { return e.String() == f.String() })
	sameWiring := sameEnds && l.Crossover == m.Crossover && l.Mode == m.Mode
	sameElectrical := (l.Electrical == nil) == (m.Electrical == nil) && maps.Equal(l.Electrical, m.Electrical)
	sameCable := l.Length == m.Length && l.Connectors == m.Connectors && sameElectrical
	return l.Name == m.Name && sameWiring && sameCable
}
