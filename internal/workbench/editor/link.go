package editor

import (
	"errors"
	"fmt"

	"github.com/strobe/strobe/bench"
)

// This file links and unlinks ports.

// Link joins two ports, as a drag between them does.
func (ed *Editor) Link(from, to string) error {
	a, z, err := findEnds(ed.Doc.Bench, from, to)
	if err != nil {
		return err
	}
	ops, err := ed.LinkOps(a, z, true)
	if err != nil {
		return err
	}
	return ed.Build(ops...)
}

// Unlink takes a port off its bus, or its cable away.
func (ed *Editor) Unlink(port string) error {
	e, err := ed.Doc.Bench.FindEnd(port)
	if err != nil {
		return err
	}
	l := ed.Doc.Bench.LinkAt(e.Part, e.Port.Name)
	if l == nil {
		return fmt.Errorf("%v is not linked", e)
	}
	op := bench.Op{Kind: bench.OpUnlink, Link: l.Name}
	if !l.Family().Cable && len(l.Ends) > 2 {
		op.Ends = []string{e.String()}
	}
	return ed.Rewire(op)
}

// LinkOps returns the ops that link two ports. Joining two hosts is usually a mistake, so it needs crossover.
func (ed *Editor) LinkOps(from, to bench.End, crossover bool) ([]bench.Op, error) {
	freeHost := func(e bench.End) bool {
		return e.Port.End.Family.Cable && e.Port.End.Leads && ed.Doc.Bench.LinkAt(e.Part, e.Port.Name) == nil
	}
	ops, err := ed.Doc.Bench.Connect(from, to)
	twoHosts := freeHost(from) && freeHost(to) && from.Part != to.Part
	switch {
	case err == nil || !twoHosts:
		return ops, err
	case !crossover:
		return nil, fmt.Errorf("%v and %v are both host ends; hold Shift to join them by a crossover cable", from, to)
	}
	name := bench.FreeName("crossover", func(name string) bool { return ed.Doc.Bench.Link(name) != nil })
	return []bench.Op{
		{Kind: bench.OpLink, Link: name, Ends: []string{from.String(), to.String()}},
		{Kind: bench.OpSet, Link: name, Key: "crossover", Text: "true"},
	}, nil
}

// Connect returns the ops that link two named ports.
func Connect(b *bench.Bench, from, to string) ([]bench.Op, error) {
	a, z, err := findEnds(b, from, to)
	if err != nil {
		return nil, err
	}
	return b.Connect(a, z)
}

// findEnds looks up two named ports. The error tells of each that is not there.
func findEnds(b *bench.Bench, from, to string) (a, z bench.End, err error) {
	a, errFrom := b.FindEnd(from)
	z, errTo := b.FindEnd(to)
	return a, z, errors.Join(errFrom, errTo)
}
