package server

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/session"
	"github.com/strobe/strobe/server/store"
)

// sessionRequest is a request about one session, with a key that allows it.
type sessionRequest struct {
	*http.Request
	room *room
	key  string
	// The session when the key was checked.
	bench   *bench.Bench
	history store.History
}

func (s *Server) inRoom(need access, h func(http.ResponseWriter, sessionRequest) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		room, err := s.acquireRoom(r.PathValue("id"))
		if err != nil {
			return err
		}
		defer s.releaseRoom(room)
		c := sessionRequest{Request: r, room: room}
		if scheme, key, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
			c.key = strings.TrimSpace(key)
		}
		err = room.latest(func(context.Context) error {
			c.bench, c.history = room.log.Bench, room.log.History()
			return authorize(room.log.Keys, c.key, need)
		})
		if err != nil {
			return err
		}
		return h(w, c)
	}
}

func (s *Server) writeLinks(w http.ResponseWriter, r *http.Request, status int, id, editKey string) {
	link := func(key string) string { return session.Link{Base: s.base(r), ID: id, Key: key}.URL() }
	writeJSON(w, status, struct {
		ID      string `json:"id"`
		EditURL string `json:"edit_url"`
		ViewURL string `json:"view_url"`
	}{id, link(editKey), link(viewKey(editKey))})
}

func (s *Server) create(w http.ResponseWriter, r *http.Request) error {
	b, err := s.readBench(w, r)
	if err != nil {
		return err
	}
	if wait := s.creations.take(s.address(r)); wait > 0 {
		return refuse(http.StatusTooManyRequests, "", "over the limit of %d new sessions an hour", s.config.MaxNewSessions).after(wait)
	}
	id, key, tried := newID(), newKey(), false
	err = s.retryStore(func(ctx context.Context) error {
		if tried { // The first try may have been stored without an answer.
			if err := s.store.Log(id).Sync(ctx); !errors.Is(err, store.ErrNotFound) {
				return err
			}
		}
		tried = true
		return s.store.Create(ctx, id, b, hashKeys(key))
	})
	if err != nil {
		return err
	}
	if _, err := s.storeFiles(id, b); err != nil {
		return errors.Join(err, s.store.Delete(s.ctx, id))
	}
	s.metrics.created.Inc()
	s.log.Info("session created", "session", id)
	s.writeLinks(w, r, http.StatusCreated, id, key)
	return nil
}

func (s *Server) getBench(w http.ResponseWriter, c sessionRequest) error {
	b := c.bench
	if query := c.URL.Query(); query.Has("at") {
		seq, err := strconv.ParseUint(query.Get("at"), 10, 64)
		if err != nil {
			return invalid("at must be the seq of a state in the session's history")
		}
		if b, err = c.history.At(c.Context(), seq); err != nil {
			return err
		}
	}
	source, err := s.standalone(c.Context(), c.room.id, b)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/yaml; charset=utf-8")
	_, _ = io.WriteString(w, source) // The write fails only if the client has disconnected.
	return nil
}

func (s *Server) putBench(w http.ResponseWriter, c sessionRequest) error {
	b, err := s.readBench(w, c.Request)
	if err != nil {
		return err
	}
	if b, err = s.storeFiles(c.room.id, b); err != nil {
		return err
	}
	seq, err := c.room.replace(c.key, b)
	if err == nil {
		writeJSON(w, http.StatusOK, map[string]uint64{"seq": seq})
	}
	return err
}

func getHistory(w http.ResponseWriter, c sessionRequest) error {
	states, err := c.history.States(c.Context())
	if err == nil {
		writeJSON(w, http.StatusOK, states)
	}
	return err
}

func (s *Server) getLinks(w http.ResponseWriter, c sessionRequest) error {
	s.writeLinks(w, c.Request, http.StatusOK, c.room.id, c.key)
	return nil
}

func (s *Server) replaceKeys(w http.ResponseWriter, c sessionRequest) error {
	key := newKey()
	if err := c.room.setKeys(c.key, hashKeys(key)); err != nil {
		return err
	}
	s.log.Info("keys replaced", "session", c.room.id)
	s.writeLinks(w, c.Request, http.StatusOK, c.room.id, key)
	return nil
}

func (s *Server) delete(w http.ResponseWriter, c sessionRequest) error {
	if err := c.room.delete(c.key); err != nil {
		return err
	}
	s.log.Info("session deleted", "session", c.room.id)
	w.WriteHeader(http.StatusNoContent)
	return nil
}
