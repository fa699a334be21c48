package inside

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/raster"
	"github.com/strobe/strobe/run"
)

// open runs an example for at most 20 ms, and opens its first part of a type.
func open(t *testing.T, example, typeName string) *View {
	t.Helper()
	source, _ := assets.Example(example)
	b, err := bench.ParseFrom(source, bench.Origin{File: example})
	if err != nil {
		t.Fatal(err)
	}
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	for r.Step(20 * engine.Millisecond) {
	}
	i := slices.IndexFunc(b.Parts, func(p *bench.Part) bool { return p.Type.Name == typeName })
	return &View{Moment: render.Moment{Run: r, At: r.Sim.Now() / 2}, Bench: b, Part: b.Parts[i]}
}

func (v *View) texts(width float32) (texts []draw.Shape) {
	l := &draw.List{Advance: raster.Advance, Transform: draw.Identity}
	v.Draw(l, NewLayout(v.Part.Type, width))
	return slices.DeleteFunc(l.Shapes, func(s draw.Shape) bool { return s.Kind != draw.KindText })
}

func (v *View) writes(text string) bool {
	return slices.ContainsFunc(v.texts(1360), func(s draw.Shape) bool { return s.Text == text })
}

func (v *View) passage(title string) (text string) {
	for _, p := range v.Words() {
		for _, fact := range p.Facts {
			if p.Title == title {
				text += fact.Text + "\n"
			}
		}
	}
	return text
}

// The sources of interrupts are those of each data sheet's status registers.
var opened = []struct{ example, typeName, sources string }{
	{"ecp-rle-dma", "cd1283", "TimEn,NegCh,SigCh,EPPAW,DirCh,IDReq,nINIT,Timeout,HRtag,OneChar,DataErr"},
	{"ecp-rle-dma", "ecp-port", "Threshold or terminal count,nFault falls,nAck rises"},
	{"ecp-rle-dma", "pc", "IRQ 0,IRQ 1,IRQ 2,IRQ 3,IRQ 4,IRQ 5,IRQ 6,IRQ 7,IRQ 8,IRQ 9,IRQ 10,IRQ 11,IRQ 12,IRQ 13,IRQ 14,IRQ 15"},
	{"w91284pic-printer", "w91284pic", "XmitEmptied,RecvFilled,Rev2Fwd,DMATC,RLEError,AddressRecv,DataReceive,ModeChange,EPPWriteTimeout,EPPReadTimeout,InitAsserted,DeviceID"},
	{"wd9914-plot-dma", "wd9914", "BI,BO,END,SPAS,RLC,MAC,GET,ERR,UNC,APT,DCAS,MA,SRQ,IFC"},
}

func TestEveryDeclaredStateAndInterruptSourceIsDrawn(t *testing.T) {
	for _, c := range opened {
		v := open(t, c.example, c.typeName)
		for source := range strings.SplitSeq(c.sources, ",") {
			if !v.writes(source) {
				t.Errorf("%s: the source %s is not drawn", c.typeName, source)
			}
		}
		drawn := map[string]bool{}
		for _, b := range v.Part.Type.Inside.Blocks {
			for i := 0; b.Machine != nil && i < len(b.Machine.Diagrams); i++ {
				v.Chosen = map[string]int{b.Title: i}
				d := b.Machine.Diagrams[i]
				for _, n := range d.States {
					for _, value := range n.Values {
						drawn[fmt.Sprint(b.Machine.Column, " ", value)] = v.writes(n.Label) && n.Words != ""
					}
				}
				staying := slices.DeleteFunc(slices.Clone(d.Moves), func(m part.Move) bool { return m.To == "" })
				if len(arcsOf(d)) != len(staying) {
					t.Errorf("%s: a transition of %s %s names no state", c.typeName, b.Title, d.Title)
				}
			}
		}
		for _, column := range v.Run.Sim.Trace.Columns(v.Part.Name) {
			for value, state := range column.States {
				isScripts := column.Name == firmware.StateColumn || v.Part.Scripted()
				if state.Name != "" && !isScripts && !drawn[fmt.Sprint(column.Name, " ", value)] {
					t.Errorf("%s: state %d of %s, %q, is not drawn", c.typeName, value, column.Name, state.Name)
				}
			}
		}
	}
}

func TestTextIsReadableAndDoesNotOverlap(t *testing.T) {
	for _, c := range opened {
		v := open(t, c.example, c.typeName)
		for step := range 24 {
			v.At = v.Run.Sim.Now() * engine.Time(step) / 24
			v.Chosen = map[string]int{"Handshake": step / 3}
			width := []float32{ColumnWidth, FullWidth, 1360}[step%3]
			texts := v.texts(width)
			box := func(s draw.Shape) draw.Rect {
				return draw.Rc(s.Points[0].X, s.Points[0].Y-s.Font.Size*0.4, s.Width, s.Font.Size*0.8)
			}
			for i, s := range texts {
				if s.Font.Size < 11 || box(s).X < 0 || box(s).Right() > width || strings.HasSuffix(s.Text, "…") && width == 1360 {
					t.Errorf("%s at %v, %v wide: %q is too small or is cut", c.typeName, v.At, width, s.Text)
				}
				for _, other := range texts[:i] {
					if box(s).Overlaps(box(other)) {
						t.Errorf("%s at %v, %v wide: %q overlaps %q", c.typeName, v.At, width, s.Text, other.Text)
					}
				}
			}
			for _, s := range v.Spots {
				if s.Doc == "" || s.Citation == "" {
					t.Fatalf("%s: %q does not say what it is, or cites nothing", c.typeName, s.Name)
				}
			}
		}
	}
}

func TestEveryMachineIsAlwaysInAState(t *testing.T) {
	for _, c := range [][2]string{{"cd1283-modes", "cd1283"}, {"cd1283-modes", "ecp-port"}, {"cd1283-epp", "cd1283"}, {"daisy-chain", "w91284pic"}} {
		v := open(t, c[0], c[1])
		edges := v.Run.Views[v.Part.Name].Cables["port"].Ones
		for i := 0; i < edges.Len(); i += 1 + edges.Len()/2000 {
			for _, b := range v.Part.Type.Inside.Blocks {
				if at := edges.Entry(i).At; b.Machine != nil && placeOf(b.Machine, v.Run.View(v.Part.Name, at)) == nowhere {
					t.Fatalf("%s: %s's %s is in no state at %v", c[0], c[1], b.Title, at)
				}
			}
		}
	}
}

// IEEE 1284, 7.5.3: a forward byte is events 35, 36, 37 and 32, each of which is an edge of HostClk or PeriphAck.
func TestTheHandshakeFollowsTheCableForwardAndBack(t *testing.T) {
	v := open(t, "ecp-rle-dma", "cd1283")
	cable := v.Run.Views[v.Part.Name].Cables["port"]
	strobe, busy := cable.Wires.Mask("nStrobe"), cable.Wires.Mask("Busy")
	want := map[uint64]string{0: "State 35", busy: "State 36", strobe | busy: "State 37", strobe: "State 32"}
	seen := map[string]bool{}
	for i := range 40 {
		e := cable.Ones.Entry(cable.Ones.Count(15*engine.Millisecond) - i)
		v.At = e.At
		state := want[e.Value&(strobe|busy)]
		seen[state] = true
		if got := v.passage("Handshake"); !strings.Contains(got, state+":") || !strings.Contains(got, "Last: 3") || !strings.Contains(got, "Next: ") {
			t.Fatalf("at %v, want %s with its last and next transitions:\n%s", v.At, state, got)
		}
	}
	if len(seen) != len(want) {
		t.Errorf("only %v were seen", seen)
	}
}

func TestTheDMAAddressWalksThroughMemory(t *testing.T) {
	v := open(t, "ecp-rle-dma", "pc")
	tracer := follow.Tracer{Source: v.source()}
	var addresses []string
	for _, v.At = range []engine.Time{15 * engine.Millisecond, 15100 * engine.Microsecond, 15 * engine.Millisecond} {
		v.texts(1360)
		next := v.Spots[slices.IndexFunc(v.Spots, func(s Spot) bool { return strings.HasPrefix(s.Doc, "The next transfer") })]
		if counter := "ADDR3: " + next.Name[4:]; !strings.Contains(v.passage("8237"), counter) {
			t.Errorf("%s is lit, but the 8237 reads\n%s", next.Name, v.passage("8237"))
		}
		if trail, ok := tracer.Follow(*next.Byte); !ok || fmt.Sprintf("%02X", trail.Stops[0].Byte) != next.Reading {
			t.Errorf("the byte %s at %s leads to %v", next.Reading, next.Name, trail.Stops)
		}
		addresses = append(addresses, next.Name)
	}
	if addresses[1] <= addresses[0] || addresses[2] != addresses[0] {
		t.Errorf("forward and back, the address was %v", addresses)
	}
}
