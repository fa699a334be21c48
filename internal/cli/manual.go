package cli

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/internal/export"
)

func manualCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "manual --out DIR",
		Short: "Write the manual as a static site",
		Long: `Write the manual as a static site, whose benches play from any web server, under any path. To read it here and
now, run "strobe serve" and add manual/ to its URL.`,
		Example: "  strobe manual --out site",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if out == "" {
				return errors.New("--out must name the folder to write; `strobe serve` has the manual at manual/")
			}
			page, err := openPage(cmd)
			if err != nil {
				return err
			}
			if err := export.Manual(page, out); err != nil {
				return fmt.Errorf("--out: %w", err)
			}
			printf(cmd.ErrOrStderr(), "Wrote %s. Its benches play once the folder is on a web server.\n", filepath.Join(out, "index.html"))
			return nil
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the `folder` to write")
	return cmd
}
