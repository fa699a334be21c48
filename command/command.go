// Package command is the strobe command, for a program that adds parts or buses of its own to it.
//
// It stands apart from package strobe so that a test that only runs a bench does not compile the server.
package command

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/strobe/strobe"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/addressspace"
	"github.com/strobe/strobe/internal/cli"
	"github.com/strobe/strobe/internal/heapcap"
)

// Main runs the command line in os.Args, and exits. The options apply to every bench that the command reads.
func Main(options ...strobe.Option) {
	if heap := addressspace.Settle(); heap != 0 {
		heapcap.Bytes = heap
		debug.SetMemoryLimit(int64(2 * heap))
	}
	empty, err := strobe.Load(bench.Empty, options...) // Its catalogue has the types that the options add.
	if err != nil {
		fmt.Fprintf(os.Stderr, "strobe: %v\n", err)
		os.Exit(cli.ExitBadInput)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	status := cli.Execute(ctx, empty.Catalogue(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}
