package server

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/session"
	"github.com/strobe/strobe/server/store"
)

// room is one session on this server.
type room struct {
	server     *Server
	id         string
	roster     *roster
	syncNeeded chan struct{} // Another server has written.
	missing    atomic.Bool   // The store does not hold the session.
	close      context.CancelFunc

	// users and used are guarded by the server's lock.
	users int
	used  time.Time

	// mu is held across the store's round trips, so clients receive edits in order. Presence does not take this lock.
	mu   sync.Mutex
	log  *store.Log
	keys store.Keys // The keys with which the connected clients joined.
}

func newRoom(s *Server, id string) *room {
	r := &room{server: s, id: id, log: s.store.Log(id), syncNeeded: make(chan struct{}, 1)}
	r.roster = newRoster(r.publish)
	r.log.OnRecord = func(e *session.Edit) {
		if r.keys != r.log.Keys {
			r.keys = r.log.Keys
			r.roster.disconnectAll(errWrongKey)
		}
		if e != nil {
			r.roster.broadcast(session.Message{Edit: e})
		}
	}
	return r
}

func (r *room) publish(n notice) { r.server.store.Publish(r.id, session.Encode(n)) }

func (r *room) sync(ctx context.Context) error {
	err := r.log.Sync(ctx)
	r.missing.Store(errors.Is(err, store.ErrNotFound))
	if r.missing.Load() {
		r.roster.disconnectAll(errNotFound)
	}
	return err
}

// latest syncs the log with the store, and then calls use.
func (r *room) latest(use func(context.Context) error) error { return r.locked(true, use) }

// write makes a change without a sync first. If the room's log is behind, the store refuses and the change is retried.
func (r *room) write(change func(context.Context) error) error {
	err := r.locked(false, change)
	if err == nil {
		r.publish(notice{Stored: true})
	}
	return err
}

// locked calls use under the room's lock. Until the store gives a definite answer, locked syncs and calls use again, so
// use must allow for its earlier attempt being in the log.
func (r *room) locked(syncFirst bool, use func(context.Context) error) error {
	return r.server.retryStore(func(ctx context.Context) error {
		r.mu.Lock()
		defer r.mu.Unlock()
		if syncFirst {
			if err := r.sync(ctx); err != nil {
				return err
			}
		}
		syncFirst = true
		return use(ctx)
	})
}

// join admits a client, and sends the bench or the edits that the client missed.
func (r *room) join(c *client, hello *session.Hello) error {
	return r.latest(func(context.Context) error {
		if err := authorize(r.log.Keys, hello.Key, viewAccess); err != nil {
			return err
		}
		w := &session.Welcome{Seq: r.log.Seq, CanEdit: accessOf(r.log.Keys, hello.Key) == editAccess, Stored: map[string]uint64{}}
		if edits, sum, ok := r.log.Since(hello.Seq); ok && sum == hello.Sum {
			w.Edits = edits
		} else {
			w.Bench = r.log.Bench.Source()
		}
		for _, author := range hello.Authors {
			w.Stored[author] = r.log.Stored(author)
		}
		peer := session.Peer{ID: c.id, Name: c.name, CanEdit: w.CanEdit}
		if limit := r.server.config.MaxSessionClients; !r.roster.add(c, peer, w, limit) {
			return refuse(http.StatusTooManyRequests, session.CodeBusy, "the session is at its limit of %d people", limit)
		}
		return nil
	})
}

// submit stores a client's edit. The broadcast of the edit is also its acknowledgement.
func (r *room) submit(key, who string, e session.Edit) error {
	began := time.Now()
	tried := false
	return r.write(func(ctx context.Context) error {
		if err := authorize(r.log.Keys, key, editAccess); err != nil {
			return err
		}
		if err := session.CheckOps(e.Ops); err != nil {
			return invalid("%v", err)
		}
		numbered := 0 < e.From && e.From <= e.N
		knownBase := 0 < e.Base && e.Base <= r.log.Seq
		if !session.ValidID(e.Author) || !numbered || !knownBase {
			return invalid("an edit needs an author, its numbers from 1 up, and the seq of its base")
		}
		stored := r.log.Stored(e.Author)
		if tried && stored >= e.N { // The last try was stored without an answer.
			return nil
		}
		if stored >= e.From {
			return errStale
		}
		rebased, next, err := r.rebase(e)
		if err != nil {
			return err
		}
		tried = true
		return r.append(ctx, began, rebased, next, who)
	})
}

// rebase transforms an edit over the edits stored since its base. A failing edit is invalid only if there were none.
// Otherwise it is stale: its author, who will by then have received those edits, can often repair it.
func (r *room) rebase(e session.Edit) (session.Edit, *bench.Bench, error) {
	since, _, ok := r.log.Since(e.Base)
	if ok {
		e.Ops, ok = session.Rebase(e, since)
	}
	if !ok {
		return e, nil, errStale
	}
	next, _, err := r.log.Bench.Apply(e.Ops...)
	switch {
	case err != nil && len(since) > 0:
		return e, nil, errStale
	case err != nil:
		return e, nil, invalid("%v", err)
	case len(next.Source()) > bench.MaxBytes:
		return e, nil, errInlinedFiles
	}
	return e, next, nil
}

func (r *room) append(ctx context.Context, began time.Time, e session.Edit, next *bench.Bench, who string) error {
	err := r.log.Append(ctx, e, next, who)
	if err == nil {
		r.server.metrics.edits.Inc()
		r.server.metrics.editSeconds.Observe(time.Since(began).Seconds())
	}
	return err
}

// replace stores a whole bench, and returns the seq at which the session is that bench.
func (r *room) replace(key string, b *bench.Bench) (seq uint64, err error) {
	began := time.Now()
	tried := false
	err = r.write(func(ctx context.Context) error {
		if err := authorize(r.log.Keys, key, editAccess); err != nil {
			return err
		}
		seq = r.log.Seq
		if tried && r.log.Bench.Source() == b.Source() {
			return nil
		}
		seq++
		tried = true
		return r.append(ctx, began, session.Edit{Ops: []bench.Op{{Kind: bench.OpReplace, Text: b.Source()}}}, b, "")
	})
	return seq, err
}

func (r *room) setKeys(key string, keys store.Keys) error {
	return r.write(func(ctx context.Context) error {
		if r.log.Keys == keys {
			return nil
		}
		if err := authorize(r.log.Keys, key, editAccess); err != nil {
			return err
		}
		return r.log.SetKeys(ctx, keys)
	})
}

func (r *room) delete(key string) error {
	err := r.locked(false, func(ctx context.Context) error {
		if err := authorize(r.log.Keys, key, editAccess); err != nil {
			return err
		}
		if err := r.server.store.Delete(ctx, r.id); err != nil {
			return err
		}
		return r.sync(ctx)
	})
	if !errors.Is(err, store.ErrNotFound) { // After a deletion, the sync finds no session.
		return err
	}
	r.publish(notice{Stored: true})
	return nil
}
