package server

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/strobe/strobe/server/session"
	"github.com/strobe/strobe/server/store"
)

// This file opens rooms on demand, keeps them in step with other servers, and closes them when unused.

const (
	// syncInterval is how often a room looks in the store, in case a notice from another server was lost.
	syncInterval = 2 * time.Second
	// idleTimeout is how long an unused room stays in memory.
	idleTimeout = 10 * time.Second
	// storeTimeout outlasts the election of a new leader in a cluster.
	storeTimeout = 20 * time.Second
)

// notice is a message from a room to the same session's rooms on other servers.
type notice struct {
	Server string `json:"server,omitempty"`
	// Stored means that the log has changed, and WantPeers that the sender asks who is connected.
	Stored    bool `json:"stored,omitempty"`
	WantPeers bool `json:"ask,omitempty"`
	session.Roster
}

// acquireRoom finds or opens a session's room, which stays open until releaseRoom. The session may turn out not to exist.
func (s *Server) acquireRoom(id string) (*room, error) {
	if !session.ValidID(id) {
		return nil, errNotFound
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil {
		return nil, errStopping
	}
	r := s.rooms[id]
	if r == nil {
		r = newRoom(s, id)
		unsubscribe, err := s.store.Subscribe(id, r.receive)
		if err != nil {
			return nil, err
		}
		var ctx context.Context
		ctx, r.close = context.WithCancel(s.ctx)
		s.rooms[id] = r
		s.tasks.Go(func() {
			defer unsubscribe()
			r.maintain(ctx)
		})
	}
	r.users++
	s.tasks.Add(1)
	return r, nil
}

func (s *Server) releaseRoom(r *room) {
	defer s.tasks.Done()
	s.mu.Lock()
	r.users--
	r.used = time.Now()
	s.mu.Unlock()
	if r.missing.Load() { // Guessing at ids must not fill memory.
		s.closeIfUnused(r, 0)
	}
}

// closeIfUnused closes a room that has had no user for the given time, and reports whether the room is in use.
func (s *Server) closeIfUnused(r *room, since time.Duration) (inUse bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if r.users == 0 && time.Since(r.used) >= since && s.rooms[r.id] == r {
		delete(s.rooms, r.id)
		r.close()
	}
	return r.users > 0
}

func (r *room) receive(data []byte) {
	var n notice
	if json.Unmarshal(data, &n) != nil {
		return
	}
	if !n.Stored {
		r.roster.receive(n)
		return
	}
	select {
	case r.syncNeeded <- struct{}{}:
	default:
	}
}

// maintain keeps the room in step with the store and with other servers, until the room closes.
func (r *room) maintain(ctx context.Context) {
	ticker := time.NewTicker(syncInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-r.syncNeeded:
		case <-ticker.C:
			r.roster.renew()
			inUse := r.server.closeIfUnused(r, idleTimeout)
			if !inUse {
				continue
			}
		}
		r.mu.Lock()
		_ = r.sync(ctx) // The next tick tries again, and whoever needs the store meanwhile reports its failure.
		r.mu.Unlock()
	}
}

// retryStore calls use until the store gives a definite outcome, so use must be safe to repeat.
func (s *Server) retryStore(use func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(s.ctx, storeTimeout)
	defer cancel()
	for pause := time.Duration(0); ; {
		err := use(ctx)
		if _, refused := errors.AsType[*refusal](err); refused {
			return err
		}
		for _, definite := range []error{nil, store.ErrNotFound, store.ErrFull, store.ErrTooLarge, store.ErrDamaged} {
			if errors.Is(err, definite) {
				return err
			}
		}
		if !sleep(ctx, pause) {
			return err
		}
		pause = 100 * time.Millisecond
		if errors.Is(err, store.ErrConflict) {
			pause = time.Millisecond
		}
	}
}
