package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// decodeTraceBudget is the bytes of trace that decoding keeps. Only the diagnoses at the end read the trace.
const decodeTraceBudget = 32 << 20

type decodeFlags struct {
	figures figureFlags
	capture.Options
	pairs []string
	json  bool
}

func decodeCommand(catalogue parts.Catalogue) *cobra.Command {
	var f decodeFlags
	f.Families = part.Families(catalogue)
	cmd := &cobra.Command{
		Use:   "decode CAPTURE",
		Short: "Decode and check a logic analyser's capture",
		Long: `Decode and check a capture of an IEEE 1284 cable or a GPIB. CAPTURE is a sigrok .sr, a DSView .dsl, a VCD, the
CSV of sigrok or Saleae Logic, the folder of Saleae's binary export, or - for standard input. The bus and the wires are
found from the channels' names.

The exit status is 0 if it keeps the rules; 1 if it stalls or has an error finding; 2 for bad input.`,
		Example: "  strobe decode meter.sr\n  strobe decode logic.csv --map DIO=D0..D7,DAV=D9,ATN=D14 --json",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.decode(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Bus, "bus", "", "the `bus`, gpib or ieee1284, if the names do not tell")
	flags.StringArrayVar(&f.pairs, "map", nil, "channels for wires, as `WIRE=CHANNEL,…`; a channel may be !inverted, or none")
	flags.StringVar(&f.Link, "link", "", "decode only the link of this `name`, in a VCD with several")
	flags.StringVar(&f.Mode, "mode", "", "keep a cable in one `mode`: compatibility, nibble, byte, ecp or epp")
	flags.StringVar(&f.Rate, "rate", "", "the sample `rate`, such as 24MHz, in place of the file's")
	flags.BoolVar(&f.json, "json", false, "print only JSON Lines")
	f.figures.declare(cmd)
	return cmd
}

func parseMap(lists []string) (map[string]string, error) {
	channels := map[string]string{}
	for pair := range strings.FieldsFuncSeq(strings.Join(lists, ","), func(r rune) bool { return r == ',' || r == ';' }) {
		wire, channel, ok := strings.Cut(pair, "=")
		wire = strings.TrimSpace(wire)
		_, twice := channels[wire]
		switch {
		case !ok && wire == "": // Only spaces lie between two commas.
		case !ok:
			return nil, fmt.Errorf("--map: %s is not WIRE=CHANNEL, such as DAV=D9", spell.Quote(pair))
		case twice:
			return nil, fmt.Errorf("--map: %s is given twice", spell.Quote(wire))
		default:
			channels[wire] = channel
		}
	}
	return channels, nil
}

// open reads a capture's header, in place if it is a file and otherwise as a stream.
func (f *decodeFlags) open(name string, in io.Reader) (*capture.Reader, error) {
	if file, ok := in.(*os.File); ok {
		info, err := file.Stat()
		switch {
		case err != nil:
			return nil, err
		case info.IsDir():
			return capture.OpenFolder(name, os.DirFS(name), f.Options)
		case capture.IsSaleaeChannel(filepath.Base(name)): // The other channels are beside it.
			return capture.OpenFolder(name, os.DirFS(filepath.Dir(name)), f.Options)
		case info.Mode().IsRegular():
			return capture.Open(name, file, info.Size(), f.Options)
		}
	}
	return capture.OpenStream(name, in, f.Options)
}

func (f *decodeFlags) decode(cmd *cobra.Command, name string) (err error) {
	if f.Map, err = parseMap(f.pairs); err != nil {
		return err
	}
	in := cmd.InOrStdin()
	if name == "-" {
		name = "stdin"
	} else {
		file, err := os.Open(name)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // The file was only read.
		in = file
	}
	filesOf(cmd).noteStream(in)
	reader, err := f.open(name, in)
	if e, ok := errors.AsType[*capture.MapError](err); ok {
		return fmt.Errorf("%w\ngive the rest with --map, such as --map %s", err, e.Example())
	}
	if err != nil {
		return err
	}
	b, r := run.Replay(reader, run.Options{TraceBudget: decodeTraceBudget})
	out := bufio.NewWriterSize(cmd.OutOrStdout(), 64<<10)
	report := newReport(out, b, f.json)
	figures, err := f.figures.open(filesOf(cmd), b, r, "")
	if err != nil {
		return err
	}
	figures.listen(b.Links, report.transfer)
	finished, err := figures.simulate(cmd, out)
	if !finished {
		return errors.Join(out.Flush(), errFailed)
	}
	if r.Capture.Err == nil || r.Sim.Now() > 0 { // What came before a fault in the file is still worth its summary.
		report.end(r)
	}
	if err := errors.Join(err, out.Flush(), r.Capture.Err); err != nil {
		return err
	}
	if !r.Passed() {
		return errFailed
	}
	return nil
}
