package workbench

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

// order names the parts from left to right.
func (w *Workbench) order() string {
	boxes, all := w.Camera.Layout.Boxes, slices.Clone(w.Doc.Bench.Parts)
	slices.SortFunc(all, func(a, b *bench.Part) int { return int(boxes[a.Name].X - boxes[b.Name].X) })
	var names []string
	for _, p := range all {
		names = append(names, p.Name)
	}
	return strings.Join(names, " ")
}

// overlaps lists what a layout draws over something else. It checks the boxes and centre lines itself, and adds the
// layout's own list of collisions.
func overlaps(l *render.Layout) []string {
	found := l.Collisions()
	for name, box := range l.Boxes {
		for _, b := range l.Buses {
			if box.Overlaps(b.Rect) {
				found = append(found, name+" lies on the rails of "+b.Name())
			}
		}
		for _, c := range l.Cables {
			way := c.Route
			if way == nil {
				way = []draw.Point{c.Host.Centre(), c.Peripheral.Centre()}
			}
			for i := 1; i < len(way); i++ {
				for k := float32(0); k < 1; k += 0.02 {
					if box.Inset(1).Contains(way[i-1].Toward(way[i], k)) {
						found = append(found, c.Link.Name+" runs through "+name)
						break
					}
				}
			}
		}
	}
	return found
}

func TestNoOrderOfAddingAndLinkingDrawsOneThingOverAnother(t *testing.T) {
	types := []string{"pc", "pc", "mcu", "mcu", "ecp-port", "ecp-port", "cd1283", "w91284pic", "w91284pic", "wd9914", "wd9914", "printer", "scanner", "multimeter", "plotter"}
	links, routed := 0, 0
	for seed := range uint64(200) {
		random, w := rand.New(rand.NewPCG(seed, 1284)), opened(t, "")
		for range 14 {
			ports := w.Camera.Layout.Ports
			var pairs [][2]string
			for _, from := range ports {
				for _, to := range ports {
					fits := from.Port.End.Family == to.Port.End.Family && from.Part != to.Part
					hasCable := to.Linked && to.Facing != 0
					if fits && !from.Linked && !hasCable {
						pairs = append(pairs, [2]string{from.End.String(), to.End.String()})
					}
				}
			}
			switch name := types[random.IntN(len(types))]; {
			case len(pairs) > 0 && random.IntN(2) == 0:
				pair := pairs[random.IntN(len(pairs))]
				_ = w.Editor.Link(pair[0], pair[1]) // Some are refused, which must leave the bench sound too.
			case seed%4 == 0: // A quarter of the benches are arranged by hand.
				w.bring(t, name, draw.Pt(random.Float32()*areas.Bench.W, random.Float32()*areas.Bench.H))
			default:
				_ = w.Editor.Add(name) // A bus may have no free address.
			}
			if found := overlaps(w.Camera.Layout); len(found) > 0 {
				t.Fatalf("seed %d: %v in\n%v\n%v", seed, found, w.Camera.Layout.Boxes, w.Doc.Bench.Source()[strings.LastIndex(w.Doc.Bench.Source(), "links:"):])
			}
		}
		links += len(w.Doc.Bench.Links)
		for _, c := range w.Camera.Layout.Cables {
			routed += min(len(c.Route), 1)
		}
	}
	if links < 400 || routed == 0 {
		t.Errorf("the benches had only %d links, and %d cables that went round something", links, routed)
	}
}

func TestNoNudgeGroupMoveOrPasteDrawsOneThingOverAnother(t *testing.T) {
	const piled = "version: 1\nparts: {a: {type: printer, pos: [0, 0]}, b: {type: plotter, pos: [30, 10]}}\n"
	examples, moves := []string{"ecp-rle-dma", "hello-printer", "daisy-chain", "wd9914-instrument"}, 0
	for seed := range uint64(4) {
		random, w := rand.New(rand.NewPCG(seed, 488)), opened(t, examples[seed%4])
		for step := range 10 {
			var chosen []string
			for _, i := range random.Perm(len(w.Doc.Bench.Parts))[:1+random.IntN(2)] {
				chosen = append(chosen, w.Doc.Bench.Parts[i].Name)
			}
			w.Selection.SelectParts(chosen)
			before := w.Doc.Bench
			// A move that finds no clear place is refused.
			switch {
			case step == 5:
				copied, err := w.Editor.Copy()
				must(t, err)
				must(t, w.Editor.Paste(copied))
			case step == 8:
				must(t, w.Editor.Paste(piled))
			case step%3 == 0:
				_ = w.Editor.MoveSelected(draw.Pt(600*random.Float32()-300, 600*random.Float32()-300))
			default:
				_ = w.Editor.Nudge([]draw.Point{{X: 40}, {X: -40}, {Y: 40}, {Y: -40}}[random.IntN(4)])
			}
			if found := w.Camera.Layout.Collisions(); len(found) > 0 {
				t.Fatalf("seed %d, step %d: %v in %v", seed, step, found, w.Camera.Layout.Boxes)
			}
			if w.Doc.Bench != before {
				moves++
			}
		}
	}
	if moves < 36 {
		t.Errorf("only %d of 40 steps changed the bench", moves)
	}
}

func TestClickedPartsLieInTheOrderThatDataFlows(t *testing.T) {
	for _, clicks := range []string{"pc ecp-port mcu cd1283", "cd1283 mcu pc ecp-port"} {
		w := opened(t, "")
		for name := range strings.FieldsSeq(clicks) {
			must(t, w.Editor.Add(name))
		}
		must(t, w.Editor.Link("lpt1.port", "chip.port"))
		if got := w.order(); got != "pc lpt1 chip mcu" || len(w.Doc.Bench.Links) != 3 || w.Camera.Layout.Cables[0].Route != nil {
			t.Errorf("after clicking %s the parts lie as %s:\n%s", clicks, got, w.Doc.Bench.Source())
		}
	}
}

const tangledBench = `version: 1
parts:
  pc: {type: pc, pos: [0, 0]}
  lpt1: {type: ecp-port, pos: [180, 0]}
  mcu: {type: mcu, pos: [560, 0]}
  chip: {type: cd1283, pos: [-300, 0]}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  local: {ends: [mcu.bus, chip.bus]}
  cable: {ends: [lpt1.port, chip.port]}
`

func TestLinksGoRoundPartsThatStayWhereTheyWerePutUntilTidy(t *testing.T) {
	w := loaded(t, tangledBench)
	l := w.Camera.Layout
	if found := overlaps(l); found != nil || w.order() != "chip pc lpt1 mcu" || l.Buses[0].Y == l.Buses[1].Y {
		t.Errorf("the parts lie as %s, with the collisions %v", w.order(), found)
	}
	run := w.Doc.Run
	must(t, w.Editor.Tidy())
	if w.order() != "pc lpt1 chip mcu" || w.Doc.Run != run {
		t.Errorf("tidied, the parts lie as %s; the run is kept: %v", w.order(), w.Doc.Run == run)
	}
}

func TestADropOnAPartOrAConnectorLinksThem(t *testing.T) {
	w := opened(t, "")
	w.bring(t, "ecp-port", draw.Pt(400, 200))
	if !w.writes("linked to nothing") {
		t.Error("a lone port does not say that it is linked to nothing")
	}
	w.bring(t, "pc", w.middle("lpt1"))
	w.bring(t, "cd1283", w.middle("lpt1.port"))
	w.bring(t, "mcu", w.middle("chip"))
	if w.order() != "pc lpt1 chip mcu" || len(w.Doc.Bench.Links) != 3 || w.writes("linked to nothing") {
		t.Errorf("the parts lie as %s:\n%s", w.order(), w.Doc.Bench.Source())
	}
	must(t, w.Editor.Unlink("lpt1.port"))
	must(t, w.Editor.Add("printer"))
	w.drag(w.middle("printer"), w.middle("lpt1.port"))
	if w.Doc.Bench.LinkAt(w.Doc.Bench.Part("printer"), "port") == nil || overlaps(w.Camera.Layout) != nil {
		t.Errorf("a printer that is moved onto the connector leaves\n%s", w.Doc.Bench.Source())
	}
}
