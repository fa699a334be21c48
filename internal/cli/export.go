package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/export"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/server/session"
	"github.com/strobe/strobe/web"
)

func exportCommand(catalogue parts.Catalogue) *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "export BENCH... --out DIR",
		Short: "Write a folder that plays benches from any web server",
		Long: `Write a static folder whose index.html plays the first BENCH from any web server, under any path, with no Strobe
server. BENCH is a file, - for standard input, an example's name, or a live session's link in quotes.

Exporting into the same folder again adds to it, and all its benches share one runtime. The HTML that embeds each in
another page goes to standard output.`,
		Example: "  strobe export bench.yaml --out site\n  strobe export gpib-query benches/*.yaml --out docs/live",
		Args:    cobra.MinimumNArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return exportBenches(cmd, catalogue, args, out) },
	}
	cmd.Flags().StringVar(&out, "out", "", "the `folder` to write")
	return cmd
}

// openPage returns the built page, for a command that writes it out.
func openPage(cmd *cobra.Command) (fs.FS, error) {
	return web.Page(cmd.Context(), func(message string) { printf(cmd.ErrOrStderr(), "%s\n", message) })
}

// checkPageCanPlay refuses a bench that would fail only once it was published.
func checkPageCanPlay(b *bench.Bench) error {
	for _, p := range b.Parts {
		if !slices.Contains(parts.Builtin.Names(), p.Type.Name) {
			return fmt.Errorf("%s is a %s, and the page has only the built-in types of part", p.Name, p.Type.Name)
		}
	}
	return b.Compile()
}

// exportEntry names a bench after where it came from.
func exportEntry(name string, b *bench.Bench, out string) export.Entry {
	if link, err := session.ParseLink(name); err == nil { // The link holds a key, which must not be published.
		return export.Entry{Name: "session", From: link.ID, Unnamed: true, Bench: b}
	}
	if isLink(name) {
		return export.Entry{Name: "session", From: name, Unnamed: true, Bench: b}
	}
	e := export.Entry{Name: export.NameOf(name), From: name, Bench: b}
	if name == "-" {
		e.From += b.Title
	} else if _, err := os.Stat(name); err == nil {
		// A path from the folder stays the same when a project is checked out elsewhere.
		path, err := filepath.Rel(resolve(out), resolve(name))
		if err == nil {
			e.From = filepath.ToSlash(path)
		}
	}
	return e
}

func exportBenches(cmd *cobra.Command, catalogue parts.Catalogue, names []string, out string) error {
	if out == "" {
		return errors.New("--out must name the folder to write")
	}
	var entries []export.Entry
	for _, name := range names {
		b, err := openBench(cmd, catalogue, name)
		if err != nil {
			return err
		}
		if err := checkPageCanPlay(b); err != nil {
			return err
		}
		entries = append(entries, exportEntry(name, b, out))
	}
	page, err := openPage(cmd)
	if err != nil {
		return err
	}
	wanted := slices.Clone(entries)
	if err := export.Folder(export.WithoutManual(page), out, entries); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	for i, e := range entries {
		if e.Name != wanted[i].Name {
			printf(cmd.ErrOrStderr(), "The folder has another bench named %s, so this one is %s.\n", wanted[i].Name, e.Name)
		}
	}
	printf(cmd.ErrOrStderr(), "Wrote %s. To embed in a page beside its folder:\n", filepath.Join(out, "index.html"))
	absolute, err := filepath.Abs(out)
	printf(cmd.OutOrStdout(), "%s", export.Snippet(filepath.Base(absolute), entries))
	return err
}
