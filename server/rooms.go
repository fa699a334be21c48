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
	// upkeep is how often a room looks in the store, in case news from another server was lost.
	upkeep = 2 * time.Second
	// linger is how long an unused room stays in memory.
	linger = 10 * time.Second
	// storeTimeout outlasts the election of a new leader in a cluster.
	storeTimeout = 20 * time.Second
)

// news is what a room tells the same session's rooms on other servers.
type news struct {
	Server string `json:"server,omitempty"`
	// Stored means that the log has changed, and Ask that the sender wants to hear who is there.
	Stored bool `json:"stored,omitempty"`
	Ask    bool `json:"ask,omitempty"`
	session.Roster
}

// enter finds or opens a session's room, which stays open until leave. The session may turn out not to exist.
func (s *Server) enter(id string) (*room, error) {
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
		deafen, err := s.store.Listen(id, r.hear)
		if err != nil {
			return nil, err
		}
		var ctx context.Context
		ctx, r.close = context.WithCancel(s.ctx)
		s.rooms[id] = r
		s.tasks.Go(func() {
			defer deafen()
			r.keep(ctx)
		})
	}
	r.users++
	s.tasks.Add(1)
	return r, nil
}

func (s *Server) leave(r *room) {
	defer s.tasks.Done()
	s.mu.Lock()
	r.users--
	r.used = time.Now()
	s.mu.Unlock()
	if r.missing.Load() { // Guessing at ids must not fill memory.
		s.closeIfUnused(r, 0)
	}
}

// closeIfUnused reports whether the room has users.
func (s *Server) closeIfUnused(r *room, since time.Duration) (inUse bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if r.users == 0 && time.Since(r.used) >= since && s.rooms[r.id] == r {
		delete(s.rooms, r.id)
		r.close()
	}
	return r.users > 0
}

func (r *room) hear(data []byte) {
	var n news
	if json.Unmarshal(data, &n) != nil {
		return
	}
	if !n.Stored {
		r.roster.hear(n)
		return
	}
	select {
	case r.behind <- struct{}{}:
	default:
	}
}

func (r *room) keep(ctx context.Context) {
	ticker := time.NewTicker(upkeep)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-r.behind:
		case <-ticker.C:
			r.roster.renew()
			if !r.server.closeIfUnused(r, linger) {
				continue
			}
		}
		r.mu.Lock()
		_ = r.sync(ctx) // The next tick tries again, and whoever needs the store meanwhile reports its failure.
		r.mu.Unlock()
	}
}

// persist repeats a use of the store until it has a definite outcome. Each must be safe to repeat.
func (s *Server) persist(use func(context.Context) error) error {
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
