package workbench

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

func posOf(p draw.Point) *bench.Pos {
	return &bench.Pos{int(math.Round(float64(p.X))), int(math.Round(float64(p.Y)))}
}

// pins is the ops that fix every part where it has been laid out, so that an edit does not make the others jump.
func (w *Workbench) pins() (ops []bench.Op) {
	boxes := render.NewLayout(w.bench, nil).Boxes
	for _, p := range w.bench.Parts {
		if p.Pos == nil {
			ops = append(ops, bench.Op{Kind: bench.OpMove, Part: p.Name, Pos: posOf(boxes[p.Name].Corner())})
		}
	}
	return ops
}

// rewire makes an edit to what is on the bench or how it is linked. Starter scripts follow it, and if the bench
// now does something else it plays from the start.
func (w *Workbench) rewire(ops ...bench.Op) error {
	if why := w.Refusal(); why != "" {
		return errors.New(why)
	}
	before := w.bench
	ops, err := w.bench.WithStarters(append(w.pins(), ops...))
	if err == nil {
		err = w.edit(ops...)
	}
	if err == nil && !before.RunsLike(w.bench) {
		w.ToStart()
		w.watch()
	}
	return err
}

// watch shows what an edit has led to: by playing, or for someone who wants little motion by going to the end.
func (w *Workbench) watch() {
	if w.Calm {
		w.ToEnd()
	} else {
		w.Play()
	}
}

// place adds a part at a corner, joined to a bus if one is given.
func (w *Workbench) place(t *part.Type, corner draw.Point, onto *render.Bus) error {
	if why := w.Refusal(); why != "" {
		return errors.New(why)
	}
	add := w.bench.Add(t, *posOf(corner))
	ops := []bench.Op{add}
	if onto != nil {
		next, _, err := w.bench.Apply(add)
		if err != nil {
			return err
		}
		join, err := connect(next, add.Part+"."+portFor(t, *onto), onto.Ends[0].String())
		if err != nil {
			return err
		}
		ops = append(ops, join...)
	}
	if err := w.rewire(ops...); err != nil {
		return err
	}
	w.Select(render.Selection{Part: add.Part})
	w.reveal()
	return nil
}

func connect(b *bench.Bench, from, to string) ([]bench.Op, error) {
	a, errFrom := b.FindEnd(from)
	z, errTo := b.FindEnd(to)
	if err := errors.Join(errFrom, errTo); err != nil {
		return nil, err
	}
	return b.Connect(a, z)
}

// linkOps is the ops that link two ports. Two hosts are more often a slip than a wish, so a drag needs Shift.
func (w *Workbench) linkOps(from, to bench.End, crossover bool) ([]bench.Op, error) {
	free := func(e bench.End) bool {
		return e.Port.End == ieee1284.HostEnd && w.bench.LinkAt(e.Part, e.Port.Name) == nil
	}
	ops, err := w.bench.Connect(from, to)
	switch {
	case err == nil || !free(from) || !free(to) || from.Part == to.Part:
		return ops, err
	case !crossover:
		return nil, fmt.Errorf("%v and %v are both host ends; hold Shift to join them by a crossover cable", from, to)
	}
	name := bench.FreeName("crossover", func(name string) bool { return w.bench.Link(name) != nil })
	return []bench.Op{
		{Kind: bench.OpLink, Link: name, Ends: []string{from.String(), to.String()}},
		{Kind: bench.OpSet, Link: name, Key: "crossover", Text: "true"},
	}, nil
}

// Add puts a part on the bench without a drag: on the selected part's bus if it fits there, or else at the right.
func (w *Workbench) Add(typeName string) error {
	t, err := parts.Find(typeName)
	if err != nil {
		return err
	}
	for i, b := range w.layout.Buses {
		if portFor(t, b) != "" && slices.ContainsFunc(b.Ends, func(e bench.End) bool { return e.Part.Name == w.selected.Part }) {
			return w.place(t, w.spotOnBus(t, b, ""), &w.layout.Buses[i])
		}
	}
	var corner draw.Point
	if len(w.bench.Parts) > 0 {
		bounds := w.layout.Bounds()
		corner = draw.Pt(bounds.Right()+220, w.layout.Boxes[w.bench.Parts[0].Name].Y)
	}
	return w.place(t, corner, nil)
}

// portFor is the port by which a part of a type could join a bus, or "".
func portFor(t *part.Type, b render.Bus) string {
	led := slices.ContainsFunc(b.Ends, func(e bench.End) bool { return e.Port.End.Leads })
	for _, p := range t.Ports {
		if p.End.Family == b.Family() && !(p.End.Leads && led) || t.Variation != nil && b.Family() == gpib.Family {
			return p.Name
		}
	}
	return ""
}

// spotOnBus is the corner for a part that joins a bus: in line with the others, on the side that its cable leaves.
func (w *Workbench) spotOnBus(t *part.Type, b render.Bus, self string) draw.Point {
	first := w.layout.Boxes[b.Ends[0].Part.Name]
	direction := float32(1)
	if render.Side(t) < 0 && b.Family() != gpib.Family {
		direction = -1
	}
	return w.clearSpot(draw.Rc(first.X, first.Y, t.Size.X, t.Size.Y), direction, self)
}

// clearSpot slides a box sideways until it is clear of every part but self.
func (w *Workbench) clearSpot(box draw.Rect, direction float32, self string) draw.Point {
	for moved := true; moved; {
		moved = false
		for _, p := range w.bench.Parts {
			if other := w.layout.Boxes[p.Name]; p.Name != self && other.Inset(1-render.PartGap).Overlaps(box) {
				box.X, moved = other.Right()+render.PartGap, true
				if direction < 0 {
					box.X = other.X - render.PartGap - box.W
				}
			}
		}
	}
	return box.Corner()
}

// Link joins two ports, as a drag between them does.
func (w *Workbench) Link(from, to string) error {
	a, errFrom := w.bench.FindEnd(from)
	z, errTo := w.bench.FindEnd(to)
	if err := errors.Join(errFrom, errTo); err != nil {
		return err
	}
	ops, err := w.linkOps(a, z, true)
	if err != nil {
		return err
	}
	return w.rewire(ops...)
}

// Unlink takes a port off its bus, or its cable away.
func (w *Workbench) Unlink(port string) error {
	e, err := w.bench.FindEnd(port)
	if err != nil {
		return err
	}
	l := w.bench.LinkAt(e.Part, e.Port.Name)
	if l == nil {
		return fmt.Errorf("%v is not linked", e)
	}
	op := bench.Op{Kind: bench.OpUnlink, Link: l.Name}
	if !l.Family().Cable && len(l.Ends) > 2 {
		op.Ends = []string{e.String()}
	}
	return w.rewire(op)
}

// Set changes a setting of a part, a link or the bench. Empty text restores its default.
func (w *Workbench) Set(of render.Selection, key, text string) error {
	if why := w.Refusal(); why != "" {
		return errors.New(why)
	}
	if of.Link != "" && text == negotiated {
		text = ""
	}
	ops, err := w.bench.WithStarters([]bench.Op{{Kind: bench.OpSet, Part: of.Part, Link: of.Link, Key: key, Text: text}})
	if err != nil {
		return err
	}
	return w.edit(ops...)
}

// SetScript gives a part's script its new text.
func (w *Workbench) SetScript(name, text string) error {
	p := w.bench.Part(name)
	if p == nil {
		return fmt.Errorf("there is no part %q", name)
	}
	if p.Script() == text {
		return nil
	}
	return w.edit(bench.Splice(name, p.Script(), text))
}

// Replace puts a whole new text in the bench's place, as an edit that can be undone.
func (w *Workbench) Replace(source string) error {
	if _, err := Check(source); err != nil {
		return err
	}
	return w.Restore(source)
}

// Restore is Replace for a text that has been a bench before, whether or not its scripts compile.
func (w *Workbench) Restore(source string) error {
	return w.edit(bench.Op{Kind: bench.OpReplace, Text: source})
}

// byHand is long enough for a write by hand to be over, so that the inspector shows what came of it.
const byHand = 4 * engine.Microsecond

// Act presses a button at the playhead. a.At is not used.
func (w *Workbench) Act(a bench.Action) error {
	a.At = w.shown() + (engine.Nanosecond-w.shown()%engine.Nanosecond)%engine.Nanosecond
	w.at = a.At
	err := w.edit(bench.Op{Kind: bench.OpAct, Action: &a})
	if err == nil && a.Do == part.Write {
		w.at += byHand
	} else if err == nil && a.Value != "" { // What is typed at a console is meant to be watched.
		w.slowFrom = a.At
		w.watch()
	}
	return err
}

// Unact takes an action away.
func (w *Workbench) Unact(a bench.Action) error {
	return w.edit(bench.Op{Kind: bench.OpUnact, Action: &a})
}
