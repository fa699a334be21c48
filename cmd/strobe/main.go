// Strobe simulates parallel buses, wire by wire. This is its one binary: it serves the page, and runs benches
// without a browser.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// Exit statuses.
const (
	exitFailed   = 1
	exitBadInput = 2
)

// errFailed means that a run failed, and has said why.
var errFailed = errors.New("the run failed")

// version is set by the Makefile.
var version string

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "strobe",
		Short:         "See a parallel bus work, wire by wire",
		Version:       buildVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(serveCommand(), runCommand(), decodeCommand(), bridgeCommand(), exportCommand(), manualCommand())
	root.AddCommand(partsCommand(), examplesCommand(), schemaCommand(), &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) { printf(cmd.OutOrStdout(), "strobe %s\n", buildVersion()) },
	})
	for _, cmd := range root.Commands() {
		if strings.Contains(cmd.Use, "BENCH") {
			cmd.ValidArgsFunction = completeBench
		}
	}
	return root
}

func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errFailed):
		return exitFailed
	default:
		printf(stderr, "strobe: %v\n", err)
		return exitBadInput
	}
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "(devel)" && info.Main.Version != "" {
		return info.Main.Version
	}
	if version == "" {
		return "dev"
	}
	return version
}

// printf writes to a terminal or a pipe, where a failure has nobody to be told to.
func printf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }
