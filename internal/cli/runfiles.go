package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/version"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// runFileFlags names the files that both run and bridge can write. Only run has --sr.
type runFileFlags struct{ out, vcd, sr string }

// openFiles refuses a bad path before the run starts. The function that it returns completes the files.
func (f *runFileFlags) openFiles(cmd *cobra.Command, r *run.Run, b *bench.Bench, links []*bench.Link) (finish func() error, err error) {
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
	closeSigrok, err := f.openSigrok(cmd, r, links)
	if err != nil {
		return nil, fmt.Errorf("--sr: %w", err)
	}
	return func() error { return errors.Join(closeVCD(), closeSigrok(), f.writeProducts(cmd, r, b)) }, nil
}

// openSigrok starts the file of --sr, if that is given.
func (f *runFileFlags) openSigrok(cmd *cobra.Command, r *run.Run, links []*bench.Link) (finish func() error, err error) {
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

// writeProducts writes what each part produced into the folder of --out.
func (f *runFileFlags) writeProducts(cmd *cobra.Command, r *run.Run, b *bench.Bench) error {
	if f.out == "" {
		return nil
	}
	for _, p := range b.Parts {
		if p.Type.Products == nil {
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
