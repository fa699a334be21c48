package wd9914_test

import (
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/wd9914"
	"github.com/strobe/strobe/run"
)

func TestFaceShowsTheStatesWithinItsBox(t *testing.T) {
	for _, c := range []struct{ chip, script, want string }{
		{"e", "", "Held in reset by swrst|source|SIDS|acceptor|AIDS|control|CIDS|auxiliary|AXIS"},
		{"c", "", "In charge|source|SGNS|acceptor|AIDS|control|CACS"},
		{"d", "outb(D + INT_MASK_1, INT_DCAS)\ncmd(DCL)", "Address 9 · holds NDAC until dacr|source|SIDS|acceptor|ACDS2"},
		{"d", "aux(D, SET | HDFE)\nc_talks()\naux(C, FEOI)\nput(C, 1)", "holds NRFD until rhdf|source|SIDS|acceptor|ANRS"},
		{"d", "outb(D + SERIAL_POLL, 0x40)\ncmd(SPE, TALK + 9)\naux(C, SET | LON, GTS)", "SPAS|primary|TPAS|ser. poll|SPMS|end|ENIS|listener|LIDS|primary|LPIS|service|APRS1"},
	} {
		o := runScript(t, trio("", ""), "start_bus()\n"+c.script)
		list := &draw.List{Transform: draw.Identity}
		wd9914.Type.Draw(&part.Face{View: o.View(c.chip, o.Sim.Now()), List: list})
		var texts []string
		var taken []draw.Rect
		var cell draw.Rect
		for _, s := range list.Shapes {
			if s.Kind != draw.KindText {
				cell = s.Rect
				continue
			}
			r := draw.Rc(s.Points[0].X, s.Points[0].Y-5, s.Width, 10)
			if r.Overlaps(cell) && (r.X < cell.X || r.Right() > cell.Right()) {
				t.Errorf("%q leaves its cell", s.Text)
			}
			for i, other := range taken {
				if r.Overlaps(other) {
					t.Errorf("%q runs into %q", s.Text, texts[i])
				}
			}
			if size := wd9914.Type.Size; r.X < part.Margin || r.Right() > size.X-part.Margin || r.Bottom() > size.Y {
				t.Errorf("%q is outside the margins, at %+v", s.Text, r)
			}
			texts, taken = append(texts, s.Text), append(taken, r)
		}
		if got := strings.Join(texts, "|"); !strings.Contains(got, c.want) {
			t.Errorf("the face of %s reads %q, want %q", c.chip, got, c.want)
		}
	}
}

func TestStreamsWithoutAllocatingAndThenRests(t *testing.T) {
	const length = 20_000
	r, err := run.Start(benchtest.Parse(t, trio("", ""), "mcu", prelude+`
start_bus()
c_talks()
dma(2, "in", 0, 20000)
dma(1, "out", 0x10000, 20000)
delay(200 * MS)
expect(dma_left(2), 0)`), run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	runTo := func(at engine.Time) (mallocs, events uint64) {
		for r.Sim.Now() < at && r.Step(at) {
		}
		var m runtime.MemStats
		runtime.ReadMemStats(&m)
		return m.Mallocs, r.Sim.Events()
	}
	before, _ := runTo(engine.Millisecond)
	after, busy := runTo(100 * engine.Millisecond)
	_, rested := runTo(190 * engine.Millisecond)
	t.Logf("%d allocations and %d events for %d bytes", after-before, busy, length)
	if after-before > length/8 { // The trace allocates for each 4,096 entries of a column.
		t.Errorf("%d allocations for %d bytes", after-before, length)
	}
	if rested-busy > 2 { // The run looks for its own end.
		t.Errorf("%d events while the chips are idle", rested-busy)
	}
	if result := r.Finish(); result.Status != run.Done {
		t.Errorf("the run ends %s with %+v", result.Status, r.Sim.Journal.Findings)
	}
}

func TestManualCoversTheLibrary(t *testing.T) {
	page := benchtest.ReadFiles(t, "../../docs/parts/wd9914.md")
	for _, def := range regexp.MustCompile(`(?m)^def ([a-z]\w+)\(`).FindAllStringSubmatch(benchtest.ReadFiles(t, "wd9914*.star"), -1) {
		if !strings.Contains(page, "`"+def[1]+"(") {
			t.Errorf("the page lacks %s", def[1])
		}
	}
}

func TestExamplesRun(t *testing.T) {
	for _, name := range []string{"instrument", "pass-control", "plot-dma"} {
		t.Run(name, func(t *testing.T) {
			t.Log(benchtest.Pass(t, benchtest.ReadFiles(t, "../../assets/examples/wd9914-"+name+".yaml")).Log())
		})
	}
}
