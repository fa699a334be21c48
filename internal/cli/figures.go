package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/png"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/atomicfile"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/figure"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/inside"
	"github.com/strobe/strobe/render/raster"
	"github.com/strobe/strobe/run"
)

// pngScale is the pixels of a PNG to each unit of the picture.
const pngScale = 2

// figureFlags holds the flags for the figures and tables that run and decode can write.
type figureFlags struct {
	svg, png, wavedrom, csv         string
	inside                          string
	kind, at, from, to, rows, theme string
}

func (f *figureFlags) declare(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.csv, "csv", "", "write the transfers to this `file`")
	flags.StringVar(&f.svg, "svg", "", "draw the figure into this `file`")
	flags.StringVar(&f.png, "png", "", "draw the figure into this `file`")
	flags.StringVar(&f.wavedrom, "wavedrom", "", "write the waveforms' wires to this `file`, as WaveDrom's JSON")
	flags.StringVar(&f.kind, "figure", "waves", "what to draw: `waves` or bench")
	flags.StringVar(&f.at, "at", "", "draw the bench at this `time` (default a byte in mid-run, or the first error)")
	flags.StringVar(&f.from, "from", "", "start the waveforms, the CSV and the volts at this `time`")
	flags.StringVar(&f.to, "to", "", "end the waveforms, the CSV and the volts at this `time` (default the last thing that happens)")
	flags.StringVar(&f.rows, "signals", "", "the waveforms' rows, as a `list` such as \"cable.bytes, nStrobe, Busy\"")
	flags.StringVar(&f.theme, "theme", "light", "the figure's colours: `light` or dark")
}

// figures holds the files that figureFlags names, checked and open.
type figures struct {
	figure.Source
	figure.Range
	at       *engine.Time
	ofBench  bool
	insideOf *bench.Part // The part whose inside is drawn, if any.
	theme    *draw.Theme

	svg, png, wavedrom, csv *atomicfile.File
	volts                   []*voltsFile
	table                   *capture.TransferTable
}

// open refuses bad flags and paths before the run starts. link, if not empty, is the only link to draw.
func (f *figureFlags) open(files *fileSet, b *bench.Bench, r *run.Run, link string) (*figures, error) {
	g := &figures{Source: figure.Source{Bench: b, Run: r, Advance: raster.Advance}}
	var firstErr error
	check := func(flag string, err error) {
		if err != nil && firstErr == nil {
			firstErr = fmt.Errorf("--%s: %w", flag, err)
		}
	}
	readTime := func(flag, text string) engine.Time {
		t, err := engine.ParseTime(cmp.Or(text, "0"))
		check(flag, err)
		return t
	}
	g.From, g.To = readTime("from", f.from), readTime("to", f.to)
	if f.to != "" && g.To <= g.From {
		check("to", fmt.Errorf("%v is not after %v", g.To, g.From))
	}
	if f.at != "" {
		g.at = new(readTime("at", f.at))
	}
	kinds := []string{"waves", "bench"}
	kind, err := spell.Find("figure", f.kind, kinds)
	check("figure", err)
	g.ofBench = kind == slices.Index(kinds, "bench") || g.at != nil
	_, err = spell.Find("theme", f.theme, []string{"light", "dark"})
	check("theme", err)
	g.theme = draw.Themes[strings.ToLower(f.theme)]
	if f.inside != "" {
		g.insideOf, err = inside.Find(b, f.inside)
		check("inside", err)
	}
	signals := render.SignalsOf(b, r)
	if link != "" {
		signals = signals.Of(link)
	}
	g.Rows, err = signals.Choose(f.rows)
	check("signals", err)
	create := func(flag, name string) (file *atomicfile.File) {
		if name != "" && firstErr == nil {
			file, err = files.create(name)
			check(flag, err)
		}
		return file
	}
	g.svg = create("svg", f.svg)
	g.png = create("png", f.png)
	g.wavedrom = create("wavedrom", f.wavedrom)
	g.csv = create("csv", f.csv)
	if g.csv != nil {
		g.table = capture.NewTransferTable(g.csv)
		g.table.From, g.table.To = g.From, g.To
	}
	return g, firstErr
}

// listen passes the transfers of some links to the table, and to report if that is not nil.
func (g *figures) listen(links []*bench.Link, report func(bus.Transfer)) {
	onTransfer := report
	if g.table != nil {
		onTransfer = func(x bus.Transfer) {
			g.table.Add(x)
			if report != nil {
				report(x)
			}
		}
	}
	for _, l := range links {
		if onTransfer != nil {
			g.Run.OnTransfer(l.Name, onTransfer)
		}
	}
	if g.table != nil {
		linkview.OnCycles(g.Run, links, g.table.Add)
	}
}

// drawTime is the time at which to draw: a little after the stretch that is shown, and before the trace can drop it.
func (g *figures) drawTime() engine.Time {
	showsStretch := g.at == nil || g.wavedrom != nil || g.volts != nil
	switch {
	case g.To == 0 && showsStretch:
		return engine.Never
	case g.at != nil:
		return max(g.To, *g.at) + engine.Millisecond
	}
	return g.To + engine.Millisecond
}

func (g *figures) draw(cmd *cobra.Command) error {
	if g.svg == nil && g.png == nil && g.wavedrom == nil {
		return nil
	}
	sim := g.Run.Sim
	if g.From > 0 && g.From >= sim.Now() {
		return fmt.Errorf("--from: the run ends at %v", sim.Now())
	}
	g.To = cmp.Or(g.To, narration.Narrator{Bench: g.Bench, Run: g.Run}.Activity())
	if g.To <= g.From {
		g.To = sim.Now()
	}
	var picture figure.Picture
	switch {
	case g.insideOf != nil && g.at != nil:
		picture = g.InsideAt(g.insideOf, min(*g.at, sim.Now()))
	case g.insideOf != nil:
		picture = g.InsideAt(g.insideOf, g.KeyMoment())
	case g.at != nil:
		picture = g.BenchAt(min(*g.at, sim.Now()))
	case g.ofBench:
		picture = g.BenchAt(g.KeyMoment())
	default:
		picture = g.Waves(g.Range)
		if g.From < sim.Trace.Horizon() {
			printf(cmd.ErrOrStderr(), "strobe: the waveforms start at %v, as the trace holds no more; --to draws an earlier range\n", sim.Trace.Horizon())
		}
	}
	return errors.Join(
		save(g.svg, func() ([]byte, error) { return picture.SVG(g.theme), nil }),
		save(g.png, func() ([]byte, error) {
			var file bytes.Buffer
			err := png.Encode(&file, raster.Paint(picture.Shapes, picture.Size, g.theme, pngScale))
			return file.Bytes(), err
		}),
		save(g.wavedrom, func() ([]byte, error) {
			json, to, err := g.WaveDrom(g.Range)
			if err == nil && to < min(g.To, sim.Now()) {
				printf(cmd.ErrOrStderr(), "strobe: there are too many edges for one WaveDrom diagram, so it ends at %v\n", to)
			}
			return json, err
		}),
	)
}

// save makes the contents of a file and commits it. A nil file was not asked for.
func save(file *atomicfile.File, contents func() ([]byte, error)) error {
	if file == nil {
		return nil
	}
	data, err := contents()
	if err != nil {
		return err
	}
	return file.Finish(data)
}

// simulate runs to the end and writes the files. It returns false if it was interrupted.
func (g *figures) simulate(cmd *cobra.Command, out *bufio.Writer) (finished bool, err error) {
	finished = simulate(cmd, g.Run, g.drawTime(), out)
	if finished {
		err = g.writeVolts(cmd)
		if err == nil {
			err = g.draw(cmd)
		}
		finished = simulate(cmd, g.Run, engine.Never, out)
	}
	if g.table == nil {
		return finished, err
	}
	if flushErr := g.table.Flush(); flushErr != nil {
		return finished, errors.Join(err, flushErr)
	}
	return finished, errors.Join(err, g.csv.Commit())
}
