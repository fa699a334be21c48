// Package store keeps sessions in NATS JetStream, embedded or outside, through one code path.
//
// A session is one subject of one stream. Each record is appended on condition that the record before it is still
// the last, which gives edits one order however many servers write. Some records also hold a checkpoint of the whole
// session, so loading reads a few records, and history is cut by purging what lies before a checkpoint.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	streamName   = "STROBE"
	logPrefix    = "strobe.log."
	noticePrefix = "strobe.news."
	formatKey    = "strobe-format"
	format       = "1"

	maxRecord = 8 << 20
	// requestTimeout is short, because a request to a node that has stopped is never answered.
	requestTimeout = 2 * time.Second
	startTimeout   = 20 * time.Second
)

// Errors that callers tell apart. After any other, a write may or may not have been stored.
var (
	ErrNotFound = errors.New("there is no such session")
	ErrConflict = errors.New("another server wrote first")
	ErrFull     = errors.New("the server's disk is full")
	ErrTooLarge = errors.New("the bench is too large for this server's NATS cluster")
)

// Config says where sessions are kept.
type Config struct {
	// Dir is the data folder, unused if URL names outside NATS servers.
	Dir, URL string
	// Replicas is for a new stream. Zero means three in a cluster, and otherwise one.
	Replicas int
	// MinFree is the bytes to leave on Dir's disk. JetStream stops altogether on a disk that is truly full.
	MinFree uint64
	// History is how many of a session's latest edits are kept.
	History uint64
	Log     *slog.Logger
}

// Store holds all sessions.
type Store struct {
	config   Config
	embedded *embedded
	conn     *nats.Conn
	js       jetstream.JetStream
	stream   jetstream.Stream
}

// Open starts or connects to the store.
func Open(ctx context.Context, config Config) (_ *Store, err error) {
	s := &Store{config: config}
	defer func() {
		if err != nil {
			s.Close()
		}
	}()
	options := []nats.Option{
		nats.Name("strobe"), nats.NoEcho(), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond),
		nats.PingInterval(5 * time.Second),
		nats.ReconnectBufSize(-1), // A write that was given up must not be made later.
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { config.Log.Warn("NATS", "error", err) }),
	}
	if config.URL == "" {
		if s.embedded, err = startEmbedded(config.Dir, config.Log); err != nil {
			return nil, err
		}
		options = append(options, nats.InProcessServer(s.embedded.server))
	}
	if s.conn, err = nats.Connect(config.URL, options...); err != nil {
		return nil, fmt.Errorf("cannot reach NATS: %w", err)
	}
	if s.conn.MaxPayload() < maxRecord {
		config.Log.Warn("large benches will be refused; set max_payload to 8MB in NATS", "max_payload", s.conn.MaxPayload())
	}
	if s.js, err = jetstream.New(s.conn); err != nil {
		return nil, err
	}
	if err := s.awaitStream(ctx); err != nil {
		return nil, fmt.Errorf("cannot open the JetStream stream %s: %w", streamName, err)
	}
	if found := s.stream.CachedInfo().Config.Metadata[formatKey]; found != format {
		return nil, fmt.Errorf("the sessions are stored in format %q, and this Strobe reads format %q", found, format)
	}
	if s.embedded != nil {
		if err := s.completeLedger(ctx); err != nil {
			return nil, fmt.Errorf("the data folder's ledger: %w", err)
		}
	}
	return s, nil
}

// awaitStream keeps trying in a cluster, which may still be electing its leaders.
func (s *Store) awaitStream(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	if s.conn.ConnectedClusterName() == "" {
		return s.openStream(ctx, 1)
	}
	for {
		attempt, cancel := context.WithTimeout(ctx, requestTimeout)
		err := s.openStream(attempt, 3)
		cancel()
		if err == nil {
			return nil
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// openStream creates the stream if it is missing, and never changes the settings of one that exists.
func (s *Store) openStream(ctx context.Context, replicas int) (err error) {
	if s.stream, err = s.js.Stream(ctx, streamName); errors.Is(err, jetstream.ErrStreamNotFound) {
		s.stream, err = s.js.CreateStream(ctx, jetstream.StreamConfig{
			Name: streamName, Subjects: []string{logPrefix + "*"}, Storage: jetstream.FileStorage,
			Replicas: cmp.Or(s.config.Replicas, replicas), Metadata: map[string]string{formatKey: format},
			Discard: jetstream.DiscardNew, // A size limit must refuse an edit, not evict another.
		})
	}
	return err
}

// Close stops the store and frees its folder.
func (s *Store) Close() {
	if s.conn != nil {
		s.conn.Close()
	}
	if s.embedded != nil {
		s.embedded.stop()
	}
}

// Check reports whether the store answers.
func (s *Store) Check(ctx context.Context) error {
	if _, err := s.last(ctx, "-"); !errors.Is(err, ErrNotFound) { // No session has that id.
		return err
	}
	return nil
}

// append stores data if the session's last record is at the position after, and returns its own position.
func (s *Store) append(ctx context.Context, id string, after uint64, data []byte) (uint64, error) {
	if s.embedded != nil && !s.embedded.hasRoom(s.config.MinFree+uint64(len(data))) {
		return 0, ErrFull
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	ack, err := s.js.Publish(ctx, logPrefix+id, data, jetstream.WithExpectLastSequencePerSubject(after))
	if err != nil {
		return 0, classify(err)
	}
	return ack.Sequence, nil
}

// JetStream's error codes.
const (
	codeAccountFull           = 10002
	codeInsufficientResources = 10023
	codeStorageFull           = 10047
	codeMessageTooLarge       = 10054
	codeWrongLastSequence     = 10071
	codeWriteFailed           = 10077 // Its description gives the reason.
	codeWriteUnderWay         = 10164 // To the same subject, in a cluster.
)

// classify turns an error of NATS into one of this package's, where there is one for it.
func classify(err error) error {
	if errors.Is(err, nats.ErrMaxPayload) {
		return ErrTooLarge
	}
	api, ok := errors.AsType[*jetstream.APIError](err)
	if !ok {
		return err
	}
	switch api.ErrorCode {
	case jetstream.JSErrCodeMessageNotFound:
		return ErrNotFound
	case codeWrongLastSequence, codeWriteUnderWay:
		return ErrConflict
	case codeAccountFull, codeInsufficientResources, codeStorageFull:
		return ErrFull
	case codeMessageTooLarge:
		return ErrTooLarge
	case codeWriteFailed:
		if strings.Contains(api.Description, "maximum") || strings.Contains(api.Description, "no space") {
			return ErrFull
		}
	}
	return err
}

func (s *Store) last(ctx context.Context, id string) (*record, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return decode(s.stream.GetLastMsgForSubject(ctx, logPrefix+id))
}

// walk visits a session's records from one position up to another, while visit returns true.
func (s *Store) walk(ctx context.Context, id string, from, to uint64, visit func(*record) (bool, error)) error {
	for from <= to {
		attempt, cancel := context.WithTimeout(ctx, requestTimeout)
		r, err := decode(s.stream.GetMsg(attempt, from, jetstream.WithGetMsgSubject(logPrefix+id)))
		cancel()
		if err != nil {
			return err
		}
		if more, err := visit(r); err != nil || !more {
			return err
		}
		from = r.pos + 1
	}
	return nil
}

// purge removes a session's records before a position, or all of them for zero.
func (s *Store) purge(ctx context.Context, id string, before uint64) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return s.stream.Purge(ctx, jetstream.WithPurgeSubject(logPrefix+id), jetstream.WithPurgeSequence(before))
}

// Delete removes a session, its history and its files. The files go first, so that none outlives its session.
func (s *Store) Delete(ctx context.Context, id string) error {
	if err := s.deleteFiles(ctx, id); err != nil {
		return err
	}
	if err := s.removeHead(id); err != nil {
		return err
	}
	return s.purge(ctx, id, 0)
}

// sessions lists the ids of all sessions.
func (s *Store) sessions(ctx context.Context) (ids []string, err error) {
	stream, err := s.js.Stream(ctx, streamName) // Info writes to its stream, so this needs its own.
	if err != nil {
		return nil, err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(logPrefix+"*"))
	if err != nil {
		return nil, err
	}
	for subject := range info.State.Subjects {
		ids = append(ids, strings.TrimPrefix(subject, logPrefix))
	}
	return ids, nil
}

// Expire deletes the sessions last changed before a time, and counts them. A damaged session is kept and reported.
func (s *Store) Expire(ctx context.Context, before time.Time) (deleted int, err error) {
	ids, err := s.sessions(ctx)
	if err != nil {
		return 0, err
	}
	var damage error
	for _, id := range ids {
		r, err := s.last(ctx, id)
		expired := err == nil && r.Time.Before(before)
		if expired {
			err = s.Delete(ctx, id)
		}
		switch {
		case errors.Is(err, ErrNotFound):
		case errors.Is(err, ErrDamaged):
			damage = errors.Join(damage, err)
		case err != nil:
			return deleted, errors.Join(damage, err)
		case expired:
			deleted++
		}
	}
	return deleted, damage
}

// Publish sends a notice about a session to the other servers. A notice is not stored, and may be lost.
func (s *Store) Publish(id string, notice []byte) { _ = s.conn.Publish(noticePrefix+id, notice) }

// Subscribe calls receive, one call at a time, with each notice that other servers publish about a session.
func (s *Store) Subscribe(id string, receive func(notice []byte)) (stop func(), err error) {
	sub, err := s.conn.Subscribe(noticePrefix+id, func(m *nats.Msg) { receive(m.Data) })
	return func() { _ = sub.Unsubscribe() }, err // Unsubscribing fails only on a closed connection.
}
