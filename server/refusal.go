package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/server/session"
	"github.com/strobe/strobe/server/store"
)

// refusal is an error meant for the user, sent over HTTP or the websocket.
type refusal struct {
	Text   string `json:"error"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`

	status int
	code   session.Code
	wait   time.Duration // Before trying again.
}

func (r *refusal) Error() string { return r.Text }

func refuse(status int, code session.Code, format string, args ...any) *refusal {
	return &refusal{Text: fmt.Sprintf(format, args...), status: status, code: code}
}

func (r *refusal) after(wait time.Duration) *refusal {
	r.wait = wait
	return r
}

func invalid(format string, args ...any) *refusal {
	return refuse(http.StatusBadRequest, session.CodeInvalid, format, args...)
}

var (
	errNoKey    = refuse(http.StatusUnauthorized, session.CodeGone, "a key is needed; send the one after #k= as Authorization: Bearer KEY")
	errWrongKey = refuse(http.StatusUnauthorized, session.CodeGone, "the key is wrong, or has been replaced")
	errViewOnly = refuse(http.StatusForbidden, session.CodeInvalid, "this key can view the session but not change it")
	errNotFound = refuse(http.StatusNotFound, session.CodeGone, "there is no such session; it may have been deleted")
	errStopping = refuse(http.StatusServiceUnavailable, session.CodeBusy, "the server is stopping")
	// errStale asks a client to rebase an edit itself. That is routine, so it has no text.
	errStale = refuse(http.StatusConflict, session.CodeRetry, "")
)

// refusalFor turns any error into a refusal. Details that the user cannot act on go to the log instead.
func (s *Server) refusalFor(err error) *refusal {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r
	}
	if e, ok := errors.AsType[*bench.Error](err); ok {
		r := invalid("%v", e)
		r.Line, r.Column = e.Line, e.Column
		return r
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return errNotFound
	case errors.Is(err, store.ErrNoState), errors.Is(err, store.ErrNoFile):
		return refuse(http.StatusNotFound, session.CodeInvalid, "%v", err)
	case errors.Is(err, store.ErrTooLarge):
		return refuse(http.StatusRequestEntityTooLarge, session.CodeInvalid, "%v", err)
	case errors.Is(err, context.Canceled):
		return errStopping
	}
	s.metrics.storeErrors.Inc()
	s.log.Error("the store failed", "error", err)
	switch {
	case errors.Is(err, store.ErrFull):
		return refuse(http.StatusInsufficientStorage, session.CodeRetry, "%v, so the change is not stored", err).after(2 * time.Second)
	case errors.Is(err, store.ErrDamaged):
		return refuse(http.StatusInternalServerError, session.CodeBusy, "%v", store.ErrDamaged)
	}
	return refuse(http.StatusServiceUnavailable, session.CodeRetry, "the server cannot reach its store").after(time.Second)
}

// message encodes the refusal for the websocket. e is the refused edit, or nil. The text becomes a sentence, except for
// CodeInvalid, whose text the client puts into a sentence of its own.
func (r *refusal) message(e *session.Edit) []byte {
	m := session.Refusal{Code: r.code, Text: r.Text, WaitMS: r.wait.Milliseconds()}
	if e != nil {
		m.Author, m.N = e.Author, e.N
	} else if m.Code == session.CodeRetry {
		m.Code = session.CodeBusy
	}
	if m.Text != "" && m.Code != session.CodeInvalid {
		m.Text = spell.Capitalise(m.Text) + "."
	}
	return session.Encode(session.Message{Refusal: &m})
}
