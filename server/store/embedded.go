package store

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"

	natsd "github.com/nats-io/nats-server/v2/server"
)

// embedded is a NATS server inside this process, which listens on no port.
type embedded struct {
	server *natsd.Server
	dir    string
	lock   *os.File // The system releases the lock however the process ends.
}

func startEmbedded(dir string, log *slog.Logger) (*embedded, error) {
	if dir == "" {
		return nil, errors.New("there is no data folder; name one with --data")
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("the data folder: %w", err)
	}
	lock, err := os.OpenFile(filepath.Join(dir, "lock"), os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, fmt.Errorf("the data folder: %w", err)
	}
	e := &embedded{dir: dir, lock: lock}
	if err := e.start(log); err != nil {
		e.stop()
		return nil, err
	}
	return e, nil
}

func (e *embedded) start(log *slog.Logger) (err error) {
	if err := lockFile(e.lock); err != nil {
		return fmt.Errorf("the data folder %s is in use by another server; stop that one, or name another folder with --data (%w)", e.dir, err)
	}
	if err := inspect(e.dir); err != nil {
		return err
	}
	e.server, err = natsd.NewServer(&natsd.Options{
		DontListen: true, NoSigs: true, MaxPayload: maxRecord,
		JetStream: true, StoreDir: e.dir, SyncAlways: true,
		JetStreamMaxStore: 1 << 60, // The default is a share of what was free at the start. hasRoom looks each time.
	})
	if err != nil {
		return err
	}
	e.server.SetLogger(natsLog{log}, false, false)
	e.server.Start()
	if !e.server.JetStreamEnabled() || !e.server.ReadyForConnections(startTimeout) {
		return fmt.Errorf("the store in %s did not start; the log says why", e.dir)
	}
	return nil
}

func (e *embedded) stop() {
	if e.server != nil {
		e.server.Shutdown()
		e.server.WaitForShutdown()
	}
	_ = e.lock.Close() // Nothing was written to it.
}

// hasRoom reports whether the disk has that many bytes free. If the free space is unknown, the write is tried anyway.
func (e *embedded) hasRoom(bytes uint64) bool {
	free, err := freeBytes(e.dir)
	return err != nil || free >= bytes
}

// natsLog passes on the NATS server's warnings and errors.
type natsLog struct{ log *slog.Logger }

func (natsLog) Noticef(string, ...any) {}
func (natsLog) Debugf(string, ...any)  {}
func (natsLog) Tracef(string, ...any)  {}

func (l natsLog) Warnf(format string, v ...any) {
	l.log.Warn("NATS", "text", fmt.Sprintf(format, v...))
}

func (l natsLog) Errorf(format string, v ...any) {
	l.log.Error("NATS", "text", fmt.Sprintf(format, v...))
}

func (l natsLog) Fatalf(format string, v ...any) { l.Errorf(format, v...) }
