// Package cli is the body of the strobe command: a file for each subcommand, and the reports that they print.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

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
	root.AddCommand(
		runCommand(catalogue), sweepCommand(catalogue), decodeCommand(catalogue), bridgeCommand(catalogue),
		serveCommand(catalogue), backupCommand(), salvageCommand(),
		exportCommand(catalogue), manualCommand(),
		partsCommand(catalogue), examplesCommand(), schemaCommand(catalogue), cClientCommand(), versionCommand(),
	)
	for _, cmd := range root.Commands() {
		if strings.Contains(cmd.Use, "BENCH") {
			cmd.ValidArgsFunction = completeBench
		}
	}
	return root
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) { printf(cmd.OutOrStdout(), "strobe %s\n", version.String()) },
	}
}

// Execute runs one command line, whose benches can use the types of a catalogue, and returns the exit status. Once ctx
// has ended, it waits only so long for the command, which may be blocked on a pipe, and then returns without it.
func Execute(ctx context.Context, catalogue parts.Catalogue, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	files, out := &fileSet{}, &checkedWriter{Writer: stdout}
	defer files.discardUnfinished()
	root := rootCommand(catalogue)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(stderr)
	gracePeriod := timeToStop(root, args)
	status := make(chan int, 1)
	go func() {
		err := root.ExecuteContext(context.WithValue(ctx, fileSetKey{}, files))
		status <- exitStatus(cmp.Or(err, out.err), args, stderr)
	}()
	select {
	case code := <-status:
		return code
	case <-ctx.Done():
	}
	select {
	case code := <-status:
		return code
	case <-time.After(gracePeriod):
		return ExitFailed
	}
}

// timeToStop is how long a command has to finish its work after Ctrl-C.
func timeToStop(root *cobra.Command, args []string) time.Duration {
	cmd, _, _ := root.Find(args) // An unknown command ends at once.
	if cmd != nil && (cmd.Name() == "serve" || cmd.Name() == "bridge") {
		return 30 * time.Second
	}
	return 3 * time.Second
}

// exitStatus prints an error that has not been reported yet, without the key of any link among the arguments.
func exitStatus(err error, args []string, stderr io.Writer) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errFailed):
		return ExitFailed
	}
	message := err.Error()
	for _, arg := range args {
		if key := linkKey.FindString(arg); key != "" {
			message = strings.ReplaceAll(message, key, key[:len("#k=")]+"…")
		}
	}
	printf(stderr, "strobe: %s\n", message)
	return ExitBadInput
}

// printf writes to a terminal or a pipe. Execute reports an error on standard output, and one on standard error has nowhere to go.
func printf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }
