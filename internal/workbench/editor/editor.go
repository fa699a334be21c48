// Package editor turns what the user asks for into ops on the document: parts, links, settings, actions and notes.
package editor

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/camera"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// Editor makes edits that depend on the layout, the selection or the playhead.
type Editor struct {
	Doc       *document.Model
	Selection *selection.Set
	Camera    *camera.Camera
	Waves     *waveview.View
	Player    *playback.Player
}

// PosOf rounds a point on the bench to the position that a file holds.
func PosOf(p draw.Point) *bench.Pos {
	return &bench.Pos{int(math.Round(float64(p.X))), int(math.Round(float64(p.Y)))}
}

// PinLayout is the ops that fix every part where it has been laid out, so that an edit does not make the others jump.
func (ed *Editor) PinLayout() (ops []bench.Op) {
	boxes := render.NewLayout(ed.Doc.Bench, nil).Boxes
	for _, p := range ed.Doc.Bench.Parts {
		if p.Pos == nil {
			ops = append(ops, bench.Op{Kind: bench.OpMove, Part: p.Name, Pos: PosOf(boxes[p.Name].Corner())})
		}
	}
	return ops
}

// Rewire makes an edit to what is on the bench or how it is linked. Starter scripts follow it, and if the bench
// now does something else it plays from the start.
func (ed *Editor) Rewire(ops ...bench.Op) error {
	if why := ed.Doc.Refusal(); why != "" {
		return errors.New(why)
	}
	before := ed.Doc.Bench
	ops, err := ed.Doc.Bench.WithStarters(append(ed.PinLayout(), ops...))
	if err == nil {
		err = ed.Doc.Edit(ops...)
	}
	if err == nil && !before.RunsLike(ed.Doc.Bench) {
		ed.Replay()
	}
	return err
}

// Replay shows the changed bench's run from its start.
func (ed *Editor) Replay() {
	ed.Player.ToStart()
	ed.playResult()
}

// playResult shows what an edit has led to: by playing, or for someone who wants little motion by going to the end.
func (ed *Editor) playResult() {
	if ed.Player.ReducedMotion {
		ed.Player.ToEnd()
	} else {
		ed.Player.Play()
	}
}

// Place adds a part at a corner that the user has chosen, or beside it if it would cover a link there.
func (ed *Editor) Place(t *part.Type, corner draw.Point) error {
	add := ed.Doc.Bench.Add(t, *PosOf(corner))
	if next, _, err := ed.Doc.Bench.Apply(append(ed.PinLayout(), add)...); err == nil {
		by, _ := ed.nearestClear(render.NewLayout(next, nil), []string{add.Part}, draw.Point{}, allDirections)
		add = ed.Doc.Bench.Add(t, *PosOf(corner.Add(by)))
	}
	return ed.add(add, nil, ed.Rewire)
}

// Attach adds a part near a corner, with a joint if one is given.
func (ed *Editor) Attach(t *part.Type, corner draw.Point, joint *Joint) error {
	return ed.add(ed.Doc.Bench.Add(t, *PosOf(corner)), joint, ed.Build)
}

func (ed *Editor) add(add bench.Op, joint *Joint, apply func(...bench.Op) error) error {
	if why := ed.Doc.Refusal(); why != "" {
		return errors.New(why)
	}
	ops := []bench.Op{add}
	if joint != nil {
		next, _, err := ed.Doc.Bench.Apply(add)
		if err != nil {
			return err
		}
		join, err := Connect(next, add.Part+"."+joint.Port, joint.To.String())
		if err != nil {
			return err
		}
		ops = append(ops, join...)
	}
	if err := apply(ops...); err != nil {
		return err
	}
	ed.Selection.Select(render.Selection{Part: add.Part})
	ed.Camera.Reveal()
	return nil
}

// findEnds looks up two named ports. The error tells of each that is not there.
func findEnds(b *bench.Bench, from, to string) (a, z bench.End, err error) {
	a, errFrom := b.FindEnd(from)
	z, errTo := b.FindEnd(to)
	return a, z, errors.Join(errFrom, errTo)
}

// Connect is the ops that link two named ports.
func Connect(b *bench.Bench, from, to string) ([]bench.Op, error) {
	a, z, err := findEnds(b, from, to)
	if err != nil {
		return nil, err
	}
	return b.Connect(a, z)
}

// LinkOps is the ops that link two ports. Joining two hosts is usually a mistake, so it needs crossover.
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

// Add puts a part on the bench without a drag: on the selected part's bus if it fits there, or else at the right.
func (ed *Editor) Add(typeName string) error {
	t, err := parts.Find(typeName)
	if err != nil {
		return err
	}
	for _, b := range ed.Camera.Layout.Buses {
		if PortFor(t, b) != "" && slices.ContainsFunc(b.Ends, func(e bench.End) bool { return e.Part.Name == ed.Selection.Primary.Part }) {
			return ed.Attach(t, ed.SpotOnBus(t, b, ""), JointOnBus(t, b))
		}
	}
	if selected := ed.Doc.Bench.Part(ed.Selection.Primary.Part); selected != nil {
		if joint, ok := ed.JointWith(t, nil, EndsOf(selected)...); ok && joint.To.Port.OnProcessorBus() {
			return ed.Attach(t, ed.SpotAt(t, joint, ""), &joint)
		}
	}
	var corner draw.Point
	if len(ed.Doc.Bench.Parts) > 0 {
		bounds := ed.Camera.Layout.Bounds()
		corner = draw.Pt(bounds.Right()+220, ed.Camera.Layout.Boxes[ed.Doc.Bench.Parts[0].Name].Y)
	}
	return ed.Attach(t, corner, nil)
}

// PortFor is the port by which a part of a type could join a bus, or "".
func PortFor(t *part.Type, b render.Bus) string {
	hasLeader := slices.ContainsFunc(b.Ends, func(e bench.End) bool { return e.Port.End.Leads })
	for _, p := range t.Ports {
		fits := p.End.Family == b.Family() && !(p.End.Leads && hasLeader)
		fitsAsVariant := t.Variation != nil && b.Family().MaxAddress > 0
		if fits || fitsAsVariant {
			return p.Name
		}
	}
	return ""
}

// SpotOnBus is the corner for a part that joins a bus: in line with the others, on the side that its cable leaves.
func (ed *Editor) SpotOnBus(t *part.Type, b render.Bus, self string) draw.Point {
	first := ed.Camera.Layout.Boxes[b.Ends[0].Part.Name]
	direction := float32(1)
	if render.Side(t) < 0 && b.Family().Presentation.Internal {
		direction = -1
	}
	return ed.ClearSpot(draw.Rc(first.X, first.Y, t.Size.X, t.Size.Y), direction, self)
}

// ClearSpot slides a box sideways until it is clear of every part but self.
func (ed *Editor) ClearSpot(box draw.Rect, direction float32, self string) draw.Point {
	for moved := true; moved; {
		moved = false
		for _, p := range ed.Doc.Bench.Parts {
			other := ed.Camera.Layout.Boxes[p.Name]
			if p.Name != self && other.Inset(1-render.PartGap).Overlaps(box) {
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

// NegotiatedMode stands in the settings form for a cable that has no mode of its own.
const NegotiatedMode = "negotiated"

// Set changes a setting of a part, a link or the bench. Empty text restores its default, unless the setting is
// itself a text.
func (ed *Editor) Set(of render.Selection, key, text string) error {
	if why := ed.Doc.Refusal(); why != "" {
		return errors.New(why)
	}
	if written, isWord := linkWords[text]; isWord && of.Link != "" {
		text = written
	}
	op := bench.Op{Kind: bench.OpSet, Part: of.Part, Link: of.Link, Key: key, Text: text}
	if p := ed.Doc.Bench.Part(of.Part); p != nil {
		param, _ := p.Type.Param(key)
		couldBeMisread := text == "" || strings.HasPrefix(text, "[")
		op.Literal = param.Kind == part.Text && text != param.Default && couldBeMisread
	}
	ops, err := ed.Doc.Bench.WithStarters([]bench.Op{op})
	if err != nil {
		return err
	}
	return ed.Doc.Edit(ops...)
}

// The form's words for whether a cable has electrical settings.
const (
	VoltsNotJudged = "not judged"
	VoltsJudged    = "judged"
)

// linkWords gives what a bench writes for each of the form's own words.
var linkWords = map[string]string{NegotiatedMode: "", VoltsNotJudged: "", VoltsJudged: "{}"}
