package cli

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/web"
)

// maxCount bounds each flag of serve that is a count.
const maxCount = 100_000_000

func serveCommand(catalogue parts.Catalogue) *cobra.Command {
	var c server.Config
	var minFree uint32
	counts := []struct {
		into        *int
		name, usage string
		value       int
	}{
		{&c.History, "history", "keep this many of each session's latest `edits`", server.DefaultHistory},
		{&c.MaxClients, "max-clients", "take this many `connections` in all", server.DefaultClients},
		{&c.MaxSessionClients, "max-session-clients", "take this many `connections` to one session", server.DefaultSessionClients},
		{&c.MaxAddressClients, "max-address-clients", "take this many `connections` from one address", server.DefaultAddressClients},
		{&c.MaxRate, "max-rate", "take this many `messages` a second from a connection, or requests from an address", server.DefaultRate},
		{&c.MaxNewSessions, "max-new-sessions", "take this many new `sessions` an hour from an address", server.DefaultNewSessions},
	}
	cmd := &cobra.Command{
		Use: "serve", Short: "Serve the page, the manual and live sessions, and print the URL", Args: cobra.NoArgs,
		Example: "  strobe serve\n  strobe serve --data /var/lib/strobe --public-url https://example.org/strobe/ --trust-proxy",
		RunE: func(cmd *cobra.Command, _ []string) error {
			for _, count := range counts {
				if *count.into < 1 || *count.into > maxCount {
					return fmt.Errorf("--%s must be from 1 to %d", count.name, maxCount)
				}
			}
			if c.Retention < 0 || c.Replicas < 0 {
				return errors.New("--retention and --replicas cannot be negative")
			}
			c.MinFree = uint64(minFree) << 20
			c.Log = slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), nil))
			var err error
			c.Page, err = web.Page(cmd.Context(), func(message string) { c.Log.Info(message) })
			if cmd.Context().Err() != nil {
				return nil
			}
			if err != nil {
				c.Log.Warn("serving only the API", "error", err)
			}
			if added := catalogue.Names()[len(parts.Builtin):]; len(added) > 0 {
				c.Log.Warn("the page and live sessions have only the built-in types of part", "missing", added)
			}
			s, err := server.Start(cmd.Context(), c)
			if err != nil {
				return err
			}
			defer s.Close()
			printf(cmd.OutOrStdout(), "%s\n", s.URL())
			select {
			case <-cmd.Context().Done():
				return nil
			case err := <-s.Failed():
				return err
			}
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.Addr, "addr", "127.0.0.1:1284", "listen on this `host:port`; port 0 picks one")
	flags.StringVar(&c.Data, "data", defaultDataDir(), "keep sessions in this `folder`")
	flags.StringVar(&c.NATS, "nats", "", "keep sessions in the NATS JetStream at these comma-separated `URLs` instead")
	flags.IntVar(&c.Replicas, "replicas", 0, "make the NATS stream with this many `copies` (default 3 in a cluster)")
	flags.StringVar(&c.PublicURL, "public-url", "", "the `URL` at which browsers reach this server through a proxy")
	flags.BoolVar(&c.TrustProxy, "trust-proxy", false, "take a client's address from the last entry of X-Forwarded-For")
	flags.StringSliceVar(&c.Origins, "allow-origin", nil, "let pages of these other `origins`, or *, use the API")
	flags.DurationVar(&c.Retention, "retention", 0, "delete a session that has not changed for this `time`, such as 2160h (default never)")
	flags.Uint32Var(&minFree, "min-free", 32, "refuse edits that would leave the data folder's disk less than this many `MiB`")
	for _, count := range counts {
		flags.IntVar(count.into, count.name, count.value, count.usage)
	}
	return cmd
}

// defaultDataDir is where the system keeps a user's application data, or empty if the user has no home.
func defaultDataDir() string {
	dir, err := os.UserConfigDir()
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" {
		if dataHome := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dataHome) {
			return filepath.Join(dataHome, "strobe")
		}
		dir, err = os.UserHomeDir()
		dir = filepath.Join(dir, ".local", "share")
	}
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "strobe")
}
