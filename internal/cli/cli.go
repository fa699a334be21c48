// Package cli is the body of the strobe command: a file for each subcommand, and the reports that they print.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/internal/version"
	"github.com/strobe/strobe/parts"
)

// Exit statuses.
const (
	ExitFailed   = 1
	ExitBadInput = 2
)

// errFailed means that a run failed, and has said why.
var errFailed = errors.New("the run failed")

func rootCommand(catalogue parts.Catalogue) *cobra.Command {
	root := &cobra.Command{
		Use:           "strobe",
		Short:         "See a parallel bus work, wire by wire",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(serveCommand(catalogue), runCommand(catalogue), sweepCommand(catalogue), decodeCommand(catalogue), bridgeCommand(catalogue), exportCommand(catalogue), manualCommand())
	root.AddCommand(partsCommand(catalogue), examplesCommand(), schemaCommand(catalogue), &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) { printf(cmd.OutOrStdout(), "strobe %s\n", version.String()) },
	})
	for _, cmd := range root.Commands() {
		if strings.Contains(cmd.Use, "BENCH") {
			cmd.ValidArgsFunction = completeBench
		}
	}
	return root
}

// Execute runs one command line, whose benches can use the types of a catalogue, and returns the exit status.
func Execute(ctx context.Context, catalogue parts.Catalogue, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand(catalogue)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errFailed):
		return ExitFailed
	default:
		printf(stderr, "strobe: %v\n", err)
		return ExitBadInput
	}
}

// printf writes to a terminal or a pipe. It drops any error, since there is nowhere left to report one.
func printf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }
