package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/version"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

type runFlags struct {
	bench                 benchFlags
	until, out, vcd, link string
	sr                    string
	json, transfers       bool
	stats                 bool
	volts                 []string
	figures               figureFlags
}

func runCommand(catalogue parts.Catalogue) *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run BENCH",
		Short: "Run a bench without a browser",
		Long: `Run a bench without a browser. BENCH is a file, - for standard input, an example's name, or a link in quotes: a
live session's, or one with a bench packed in it.

The exit status is 0 if the run ends well; 1 if it fails, stalls, has an error finding or fails a check; 2 for bad input.`,
		Example: "  strobe run ecp-rle-dma --out pages\n  strobe run bench.yaml --json --transfers --link cable",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, catalogue, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.until, "until", "", "stop at this simulated `time`, such as 20ms, in place of the bench's")
	flags.BoolVar(&f.json, "json", false, "print only JSON Lines")
	flags.BoolVar(&f.transfers, "transfers", false, "print every byte that crosses a cable or a GPIB")
	flags.BoolVar(&f.stats, "stats", false, "print where each processor's time went, and what each link carried")
	flags.StringVar(&f.out, "out", "", "write what each part produced into this `folder`")
	flags.StringVar(&f.vcd, "vcd", "", "write the wires to this `file`")
	flags.StringVar(&f.sr, "sr", "", "write a cable or a GPIB to this `file`, as a sigrok session for PulseView")
	flags.StringVar(&f.link, "link", "", "limit the transfers, the VCD, the sigrok session and the waveforms to the link of this `name`")
	f.bench.declare(cmd)
	flags.StringArrayVar(&f.volts, "volts", nil, "write a wire's volts at both ends as CSV, given as `LINK.WIRE=FILE`; may be repeated")
	f.figures.declare(cmd)
	cmd.Flags().StringVar(&f.figures.inside, "inside", "", "draw the inside of this `part`, at the time of --at")
	return cmd
}

// openBench reads a file, standard input, an example, a packed link or a live session.
func openBench(cmd *cobra.Command, catalogue parts.Catalogue, name string) (*bench.Bench, error) {
	if packed, ok := packedIn(name); ok {
		source, err := unpack(packed)
		if err != nil {
			return nil, err
		}
		return bench.ParseFrom(source, bench.Origin{File: "link", Catalogue: catalogue})
	}
	if isLink(name) {
		return fetchBench(cmd.Context(), catalogue, name)
	}
	if linkKey.MatchString(name) {
		return nil, errors.New("a session's link must start with http:// or https://")
	}
	files := filesOf(cmd)
	if name == "-" {
		files.noteStream(cmd.InOrStdin())
		source, err := bench.Read(cmd.InOrStdin(), "standard input")
		if err != nil {
			return nil, err
		}
		return bench.ParseFrom(source, bench.Origin{File: "stdin", Dir: ".", Catalogue: catalogue, OnRead: files.noteInput})
	}
	source, err := bench.ReadFile(name)
	if err == nil {
		files.noteInput(name)
		return bench.ParseFrom(source, bench.Origin{File: name, Dir: filepath.Dir(name), Catalogue: catalogue, OnRead: files.noteInput})
	}
	examples := assets.Examples()
	if i, ok := spell.Match(name, examples); ok {
		source, _ = assets.Example(examples[i])
		return bench.ParseFrom(source, bench.Origin{File: examples[i], Catalogue: catalogue})
	}
	if errors.Is(err, fs.ErrNotExist) && filepath.Ext(name) == "" {
		return nil, spell.Unknown("file or example", name, examples)
	}
	return nil, err
}

func (f *runFlags) run(cmd *cobra.Command, catalogue parts.Catalogue, name string) error {
	judged, err := f.bench.open(cmd, catalogue, name)
	if err != nil {
		return err
	}
	b := judged.Bench
	links := b.Links
	if f.link != "" {
		l, err := b.FindLink(f.link)
		if err != nil {
			return fmt.Errorf("--link: %w", err)
		}
		links = []*bench.Link{l}
	}
	until, err := parseUntil(f.until, b.Until)
	if err != nil {
		return err
	}
	r, err := run.Start(b, run.Options{Until: &until})
	if err != nil {
		return err
	}
	defer r.Close()
	figures, err := f.figures.open(filesOf(cmd), b, r, f.link)
	if err != nil {
		return err
	}
	if err := figures.openVolts(filesOf(cmd), f.volts); err != nil {
		return err
	}
	finishFiles, err := f.openFiles(cmd, r, b, links)
	if err != nil {
		return err
	}

	out := bufio.NewWriter(cmd.OutOrStdout())
	report := newReport(out, b, f.json)
	r.Sim.Journal.OnLog = report.log
	if f.transfers {
		figures.listen(links, report.transfer)
	} else {
		figures.listen(links, nil)
	}
	finished, err := figures.simulate(cmd, out)
	if !finished {
		return errors.Join(out.Flush(), finishFiles(), errFailed)
	}
	if f.stats {
		report.stats(r)
	}
	verdicts := judged.judge(r)
	report.checks(verdicts)
	report.end(r)
	if err := errors.Join(err, out.Flush(), finishFiles()); err != nil {
		return err
	}
	if !r.Passed() || !run.AllOK(verdicts) {
		return errFailed
	}
	return nil
}

// openFiles refuses a bad path before the run starts. The function that it returns completes the files.
func (f *runFlags) openFiles(cmd *cobra.Command, r *run.Run, b *bench.Bench, links []*bench.Link) (finish func() error, err error) {
	if f.out != "" {
		if err := os.MkdirAll(f.out, 0o777); err != nil {
			return nil, fmt.Errorf("--out: %w", err)
		}
	}
	closeVCD := func() error { return nil }
	if f.vcd != "" {
		file, err := filesOf(cmd).create(f.vcd)
		if err != nil {
			return nil, fmt.Errorf("--vcd: %w", err)
		}
		vcd := r.RecordVCD(file, version.String(), links)
		closeVCD = func() error {
			if err := vcd.Close(r.Sim.Now()); err != nil {
				return fmt.Errorf("--vcd: %w", err)
			}
			return file.Commit()
		}
	}
	closeSession, err := f.openSession(cmd, r, links)
	if err != nil {
		return nil, fmt.Errorf("--sr: %w", err)
	}
	return func() error { return errors.Join(closeVCD(), closeSession(), f.writeProducts(cmd, r, b)) }, nil
}

func (f *runFlags) openSession(cmd *cobra.Command, r *run.Run, links []*bench.Link) (finish func() error, err error) {
	file, err := filesOf(cmd).create(f.sr)
	if file == nil {
		return func() error { return nil }, err
	}
	session, link := r.RecordSession(links)
	if link == nil {
		return nil, errors.New("a sigrok session holds a cable or a GPIB, and there is none to write")
	}
	if slices.ContainsFunc(links, func(l *bench.Link) bool { return l != link && l.Family().Capture != nil }) {
		printf(cmd.ErrOrStderr(), "strobe: the sigrok session holds %s; --link chooses another\n", link.Name)
	}
	return func() error {
		if period, coarse := session.Period(); coarse {
			printf(cmd.ErrOrStderr(), "strobe: the run is long, so the session has a sample only every %v, and may lose edges; --until shortens it\n", period)
		}
		if err := session.Write(file); err != nil {
			return fmt.Errorf("--sr: %w", err)
		}
		return file.Commit()
	}, nil
}

func (f *runFlags) writeProducts(cmd *cobra.Command, r *run.Run, b *bench.Bench) error {
	for _, p := range b.Parts {
		if f.out == "" || p.Type.Products == nil {
			continue
		}
		for _, product := range p.Type.Products(r.View(p.Name, r.Sim.Now())) {
			if err := writeProduct(cmd, filepath.Join(f.out, p.Name), product); err != nil {
				return fmt.Errorf("--out: %w", err)
			}
		}
	}
	return nil
}

func writeProduct(cmd *cobra.Command, stem string, p part.Product) error {
	content, extension, err := p.File()
	if err != nil {
		return err
	}
	err = filesOf(cmd).write(stem+extension, content)
	if errors.Is(err, errNamedTwice) {
		printf(cmd.ErrOrStderr(), "strobe: --out leaves %s to the flag that names it\n", stem+extension)
		return nil
	}
	return err
}

// parseUntil returns the time that the flag --until gives, or benchEnd if the flag is empty.
func parseUntil(text string, benchEnd engine.Time) (engine.Time, error) {
	if text == "" {
		return benchEnd, nil
	}
	until, err := engine.ParseTime(text)
	if err != nil {
		return 0, fmt.Errorf("--until: %w", err)
	}
	return until, nil
}
