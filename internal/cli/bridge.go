package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/bridge"
	"github.com/strobe/strobe/internal/watch"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/web"
)

const recordingFile = "bench.yaml"

type bridgeFlags struct {
	runFileFlags
	qtest, prologix     string
	serial, pins        string
	part                string
	once, strict, watch bool
	json, transfers     bool

	watcher   *watch.Session // Nil without --watch.
	announced bool
}

func bridgeCommand(catalogue parts.Catalogue) *cobra.Command {
	var f bridgeFlags
	cmd := &cobra.Command{
		Use:   "bridge BENCH",
		Short: "Let a real program drive a bench over TCP",
		Long: `Let a real program stand in for the script of the bench's pc, mcu, gpib-controller or pins. An address is PORT, on
127.0.0.1, or HOST:PORT; port 0 picks one. Simulated time moves only on requests. With --serial the program talks
to the firmware of an arduino-uno instead, and time keeps up with the wall clock while it is connected. A hang is
explained on standard error when it happens.

The exit status is 0, whatever the findings; 1 if one of the bench's own scripts fails; 2 for bad input. With --strict
it is also 1 after a hang, an error finding or a failed check.`,
		Example: "  strobe bridge hello-printer --qtest 4444 --once --out session\n  strobe bridge gpib-query --prologix 1234 --watch",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.bridge(cmd, catalogue, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.qtest, "qtest", "", "speak QEMU's qtest protocol for the pc or mcu at this `address`")
	flags.StringVar(&f.prologix, "prologix", "", "be a Prologix GPIB-ETHERNET adapter at this `address`")
	flags.StringVar(&f.serial, "serial", "", "put the UART of the arduino-uno at this `address`, as a plain stream")
	flags.StringVar(&f.pins, "pins", "", "give another simulator the wires of the pins part, in lock step, at this `address`")
	flags.StringVar(&f.part, "part", "", "stand in for the part of this `name`, if several would do")
	flags.BoolVar(&f.watch, "watch", false, "print a link at which the bench moves as the program runs")
	flags.BoolVar(&f.strict, "strict", false, "exit as run would: with 1 after a hang, an error finding or a failed check")
	flags.BoolVar(&f.once, "once", false, "end when the first client leaves")
	flags.BoolVar(&f.json, "json", false, "print only JSON Lines")
	flags.BoolVar(&f.transfers, "transfers", false, "print every byte that crosses a cable or a GPIB")
	flags.StringVar(&f.out, "out", "", "write what each part produced, and a "+recordingFile+" that replays the session, into this `folder`")
	flags.StringVar(&f.vcd, "vcd", "", "write the wires to this `file`")
	return cmd
}

// listenOn keeps to loopback unless the address names a host.
func listenOn(address string) (net.Listener, error) {
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil || port == "" || strings.Trim(port, "0123456789") != "" {
		return nil, errors.New("write a port, or a host and a port, such as 1234 or 127.0.0.1:1234; a bridge listens on TCP")
	}
	return net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
}

func (f *bridgeFlags) bridge(cmd *cobra.Command, catalogue parts.Catalogue, name string) error {
	hasOtherThanPins := f.qtest != "" || f.prologix != "" || f.serial != ""
	if !hasOtherThanPins && f.pins == "" {
		return errors.New("give --qtest, --prologix, --serial or --pins an address to listen at, such as --qtest 4444")
	}
	if f.pins != "" && hasOtherThanPins {
		return errors.New("--pins gives its client the clock, so it cannot go with --qtest, --prologix or --serial")
	}
	b, err := openBench(cmd, catalogue, name)
	if err != nil {
		return err
	}
	if err := f.checkNotOverwritten(name); err != nil {
		return err
	}
	defer f.stopWatching(cmd)
	if f.serial != "" {
		return f.bridgeSerial(cmd, b)
	}
	options := f.options(cmd)
	var listeners []net.Listener
	for _, protocol := range []struct {
		flag, address string
		listener      *net.Listener
	}{
		{"--qtest", f.qtest, &options.QTest},
		{"--prologix", f.prologix, &options.Prologix},
		{"--pins", f.pins, &options.Pins},
	} {
		if protocol.address == "" {
			continue
		}
		listener, err := listenOn(protocol.address)
		if err != nil {
			return fmt.Errorf("%s: %w", protocol.flag, err)
		}
		defer func() { _ = listener.Close() }() // Serve may have closed it already.
		*protocol.listener = listener
		listeners = append(listeners, listener)
	}
	if err := f.choosePart(cmd, b, &options); err != nil {
		return err
	}
	br, err := bridge.New(b, options)
	if err != nil {
		return err
	}
	return f.serve(cmd, b, br.Run, br, listeners)
}

// choosePart lets the first client show whether it is a driver or firmware, if the bench would suit either.
func (f *bridgeFlags) choosePart(cmd *cobra.Command, b *bench.Bench, options *bridge.Options) error {
	chooser, err := bridge.NewChooser(b, *options)
	if chooser == nil {
		return err
	}
	defer chooser.Close()
	if err := f.announce(cmd, chooser, []net.Listener{options.QTest}); err != nil {
		return err
	}
	options.Part, options.QTest = chooser.Choose(cmd.Context())
	printf(cmd.ErrOrStderr(), "strobe: the client stands in for %s, as its requests suggest; --part names another\n", options.Part)
	return nil
}

// announce prints where clients and pages can connect. Only its first call does anything.
func (f *bridgeFlags) announce(cmd *cobra.Command, br recorder, listeners []net.Listener) error {
	if f.announced {
		return nil
	}
	f.announced = true
	if f.watch {
		if err := f.startWatching(cmd, br); err != nil {
			return fmt.Errorf("--watch: %w", err)
		}
	}
	for _, l := range listeners {
		printf(cmd.ErrOrStderr(), "listening on %v\n", l.Addr())
	}
	if f.watch {
		printf(cmd.ErrOrStderr(), "watch at %s\n", f.watcher.URL)
	}
	return nil
}

func (f *bridgeFlags) options(cmd *cobra.Command) bridge.Options {
	o := bridge.Options{Part: f.part, Once: f.once, Strict: f.strict, Record: f.out != "" || f.watch}
	o.OnHang = func(hang engine.Finding) {
		printf(cmd.ErrOrStderr(), "strobe: a %s\n", escapeControls(bridge.DescribeHang(hang)))
	}
	if f.watch {
		o.OnProgress = func(source string) { f.watcher.Show(source) }
	}
	return o
}

// startWatching serves the page, with the bench as it is before any request.
func (f *bridgeFlags) startWatching(cmd *cobra.Command, br recorder) error {
	page, err := web.Page(cmd.Context(), func(message string) { printf(cmd.ErrOrStderr(), "strobe: %s\n", message) })
	if err != nil {
		return err
	}
	source, _, err := br.Recording()
	if err != nil {
		return err
	}
	f.watcher, err = watch.Start(cmd.Context(), page, source)
	return err
}

// showWholeSession leaves the whole session in the pages that are open. Its failure does not spoil the run.
func (f *bridgeFlags) showWholeSession(cmd *cobra.Command, br recorder) {
	source, _, err := br.Recording()
	if err != nil {
		printf(cmd.ErrOrStderr(), "strobe: --watch: %v\n", err)
		return
	}
	f.watcher.Show(source)
}

func (f *bridgeFlags) stopWatching(cmd *cobra.Command) {
	if f.watcher == nil {
		return
	}
	if err := f.watcher.Close(); err != nil {
		printf(cmd.ErrOrStderr(), "strobe: --watch: %v\n", err)
	}
}

// recorder can write a session so far as a bench.
type recorder interface {
	Recording() (source string, cut engine.Time, err error)
}

// anyBridge is a [bridge.Bridge] or a [bridge.Serial].
type anyBridge interface {
	recorder
	Serve(context.Context)
}

func (f *bridgeFlags) bridgeSerial(cmd *cobra.Command, b *bench.Bench) error {
	if f.qtest != "" || f.prologix != "" {
		return errors.New("--serial keeps to the wall clock, so it cannot go with --qtest or --prologix, whose clients move the time")
	}
	listener, err := listenOn(f.serial)
	if err != nil {
		return fmt.Errorf("--serial: %w", err)
	}
	defer func() { _ = listener.Close() }() // Serve may have closed it already.
	br, err := bridge.NewSerial(b, listener, f.options(cmd))
	if err != nil {
		return err
	}
	return f.serve(cmd, b, br.Run, br, []net.Listener{listener})
}

// serve runs a bridge to its end, and reports on it.
func (f *bridgeFlags) serve(cmd *cobra.Command, b *bench.Bench, r *run.Run, br anyBridge, listeners []net.Listener) error {
	defer r.Close()
	finishFiles, err := f.openFiles(cmd, r, b, b.Links)
	if err != nil {
		return err
	}

	report := newReport(cmd.OutOrStdout(), b, f.json) // Unbuffered, since people watch the output live.
	r.Sim.Journal.OnLog = report.log
	for _, l := range b.Links {
		if f.transfers {
			r.OnTransfer(l.Name, report.transfer)
		}
	}
	if err := f.announce(cmd, br, listeners); err != nil {
		return err
	}
	if f.watch {
		defer f.showWholeSession(cmd, br)
	}
	br.Serve(cmd.Context())
	err = errors.Join(finishFiles(), f.writeRecording(cmd, br))
	passed := r.Status != run.Failed
	if f.strict {
		verdicts := r.Judge(b.Checks)
		report.checks(verdicts)
		passed = r.Passed() && run.AllOK(verdicts)
	}
	report.end(r)
	if err == nil && !passed {
		return errFailed
	}
	return err
}

// checkNotOverwritten refuses to write the recording over the bench itself, whose script it would lose.
func (f *bridgeFlags) checkNotOverwritten(name string) error {
	source, errSource := os.Stat(name)
	target, errTarget := os.Stat(filepath.Join(f.out, recordingFile))
	bothExist := errSource == nil && errTarget == nil
	if f.out != "" && bothExist && os.SameFile(source, target) {
		return fmt.Errorf("--out: the recording would replace %s; choose another folder", name)
	}
	return nil
}

func (f *bridgeFlags) writeRecording(cmd *cobra.Command, br anyBridge) error {
	if f.out == "" {
		return nil
	}
	source, cut, err := br.Recording()
	if err != nil {
		return err
	}
	otherCause := ""
	if f.serial != "" {
		otherCause = " or its limit on actions"
	}
	if cut != engine.Never {
		printf(cmd.ErrOrStderr(), "strobe: %s replays only the first %v: the rest would take it over the %d MiB of a bench%s\n",
			recordingFile, cut.Rounded(), bench.MaxBytes>>20, otherCause)
	}
	return filesOf(cmd).write(filepath.Join(f.out, recordingFile), []byte(source))
}
