package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/store"
)

// dataFolderCommand completes a command that makes a new data folder from another.
func dataFolderCommand(cmd *cobra.Command, run func(cmd *cobra.Command, data, out string) error) *cobra.Command {
	data := cmd.Flags().String("data", defaultDataDir(), "the server's data `folder`, which is only read")
	out := cmd.Flags().String("out", "", "the new `folder` to write")
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *out == "" {
			return errors.New("--out must name the new folder to write")
		}
		if err := run(cmd, *data, *out); err != nil {
			return err
		}
		printf(cmd.OutOrStdout(), "Wrote %[1]s. To use it: strobe serve --data %[1]s\n", *out)
		return nil
	}
	return cmd
}

func backupCommand() *cobra.Command {
	return dataFolderCommand(&cobra.Command{
		Use: "backup --out DIR", Short: "Copy a server's sessions, even while it runs",
		Example: "  strobe backup --data /var/lib/strobe --out /var/backups/strobe-monday",
	}, func(cmd *cobra.Command, data, out string) error { return store.Backup(cmd.Context(), data, out) })
}

func salvageCommand() *cobra.Command {
	return dataFolderCommand(&cobra.Command{
		Use: "salvage --out DIR", Short: "Save what can be saved from a server's damaged data folder",
		Example: "  strobe salvage --data /var/lib/strobe --out /var/lib/strobe-saved",
	}, func(cmd *cobra.Command, data, out string) error {
		lines, err := server.Salvage(cmd.Context(), data, out)
		if err != nil {
			return err
		}
		for _, line := range lines {
			printf(cmd.OutOrStdout(), "%s\n", line)
		}
		return nil
	})
}
