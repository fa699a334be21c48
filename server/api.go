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

// inRoom makes a handler that opens the session's room, and checks the request's key, before it calls h.
func (s *Server) inRoom(need access, h func(http.ResponseWriter, sessionRequest) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		room, err := s.acquireRoom(r.PathValue("id"))
		if err != nil {
			return err
		}
		defer s.releaseRoom(room)
		req := sessionRequest{Request: r, room: room}
		scheme, key, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		if strings.EqualFold(scheme, "Bearer") {
			req.key = strings.TrimSpace(key)
		}
		err = room.latest(func(context.Context) error {
			req.bench, req.history = room.log.Bench, room.log.History()
			return authorize(room.log.Keys, req.key, need)
		})
		if err != nil {
			return err
		}
		return h(w, req)
	}
}

func (s *Server) writeLinks(w http.ResponseWriter, r *http.Request, status int, id, editKey string) {
	link := func(key string) string { return session.Link{Base: s.pageURL(r), ID: id, Key: key}.URL() }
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
	if wait := s.creations.take(s.clientAddress(r)); wait > 0 {
		return refuse(http.StatusTooManyRequests, "", "over the limit of %d new sessions an hour", s.config.MaxNewSessions).after(wait)
	}
	id, key := newID(), newKey()
	tried := false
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

func (s *Server) getBench(w http.ResponseWriter, req sessionRequest) error {
	b := req.bench
	if query := req.URL.Query(); query.Has("at") {
		seq, err := strconv.ParseUint(query.Get("at"), 10, 64)
		if err != nil {
			return invalid("at must be the seq of a state in the session's history")
		}
		if b, err = req.history.At(req.Context(), seq); err != nil {
			return err
		}
	}
	source, err := s.standalone(req.Context(), req.room.id, b)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/yaml; charset=utf-8")
	_, _ = io.WriteString(w, source) // The write fails only if the client has disconnected.
	return nil
}

func (s *Server) putBench(w http.ResponseWriter, req sessionRequest) error {
	b, err := s.readBench(w, req.Request)
	if err != nil {
		return err
	}
	if b, err = s.storeFiles(req.room.id, b); err != nil {
		return err
	}
	seq, err := req.room.replace(req.key, b)
	if err == nil {
		writeJSON(w, http.StatusOK, map[string]uint64{"seq": seq})
	}
	return err
}

func getHistory(w http.ResponseWriter, req sessionRequest) error {
	states, err := req.history.States(req.Context())
	if err == nil {
		writeJSON(w, http.StatusOK, states)
	}
	return err
}

func (s *Server) getLinks(w http.ResponseWriter, req sessionRequest) error {
	s.writeLinks(w, req.Request, http.StatusOK, req.room.id, req.key)
	return nil
}

func (s *Server) replaceKeys(w http.ResponseWriter, req sessionRequest) error {
	key := newKey()
	if err := req.room.setKeys(req.key, hashKeys(key)); err != nil {
		return err
	}
	s.log.Info("keys replaced", "session", req.room.id)
	s.writeLinks(w, req.Request, http.StatusOK, req.room.id, key)
	return nil
}

func (s *Server) delete(w http.ResponseWriter, req sessionRequest) error {
	if err := req.room.delete(req.key); err != nil {
		return err
	}
	s.log.Info("session deleted", "session", req.room.id)
	w.WriteHeader(http.StatusNoContent)
	return nil
}
