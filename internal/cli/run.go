package cli

import (
	"bufio"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/run"
)

type runFlags struct {
	runFileFlags
	bench           benchFlags
	until, link     string
	json, transfers bool
	stats           bool
	volts           []string
	figures         figureFlags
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
	flags.StringVar(&f.figures.inside, "inside", "", "draw the inside of this `part`, at the time of --at")
	return cmd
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
