// Package watch shows a bridge's session in the page while it is under way.
//
// It starts a server of its own on loopback, with one live session, and keeps replacing that session's bench with the
// recording so far. Each page runs the recording itself, so it can rewind like any other bench. The weak spot: a page
// runs each new recording from zero, and so lags behind a long session.
package watch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

const (
	// keptRecordings is the length of the session's history. Each recording holds all the earlier ones.
	keptRecordings = 8
	requestTimeout = 20 * time.Second
	// deliveryTime is how long open pages have to receive the last recording.
	deliveryTime = 500 * time.Millisecond
)

// Session is a bench that people can watch.
type Session struct {
	// URL opens the page, as a viewer, at the end of the run.
	URL string

	server  *server.Server
	folder  string
	link    session.Link // With the edit key.
	newest  chan string  // The recording that waits to be stored, if one does.
	stopped chan error   // The outcome of storing the last recording.
}

// Start serves a page with a bench in it. The session must be closed.
func Start(ctx context.Context, page fs.FS, source string) (*Session, error) {
	folder, err := os.MkdirTemp("", "strobe-watch")
	if err != nil {
		return nil, err
	}
	s := &Session{folder: folder, newest: make(chan string, 1), stopped: make(chan error, 1)}
	s.server, err = server.Start(ctx, server.Config{Page: page, Data: folder, History: keptRecordings})
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(folder))
	}
	created, err := s.send(http.MethodPost, s.server.URL()+"api/sessions", source)
	if err == nil {
		s.link, err = session.ParseLink(created.EditURL)
	}
	if err != nil {
		return nil, errors.Join(err, s.stopServer())
	}
	s.URL = created.ViewURL + "&at=end"
	go s.storeRecordings()
	return s, nil
}

// Show replaces the bench. It does not wait, and drops a recording that has not been stored yet. Only one goroutine at a
// time may call it.
func (s *Session) Show(source string) {
	select {
	case <-s.newest:
	default:
	}
	s.newest <- source
}

// Close delivers the last recording and stops the server. Pages that are open keep the bench.
func (s *Session) Close() error {
	close(s.newest)
	err := <-s.stopped
	time.Sleep(deliveryTime)
	return errors.Join(err, s.stopServer())
}

func (s *Session) stopServer() error {
	s.server.Close()
	return os.RemoveAll(s.folder)
}

func (s *Session) storeRecordings() {
	var err error
	for source := range s.newest {
		_, err = s.send(http.MethodPut, s.link.API("/bench"), source) // A later recording makes up for one that fails.
	}
	s.stopped <- err
}

// answer is what the server's routes reply.
type answer struct {
	EditURL string `json:"edit_url"`
	ViewURL string `json:"view_url"`
	Error   string `json:"error"`
}

func (s *Session) send(method, url, source string) (a answer, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), requestTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, method, url, strings.NewReader(source))
	if err != nil {
		return a, err
	}
	if s.link.Key != "" {
		request.Header.Set("Authorization", "Bearer "+s.link.Key)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return a, err
	}
	defer func() { _ = response.Body.Close() }() // The body was only read.
	err = json.NewDecoder(response.Body).Decode(&a)
	if err == nil && a.Error != "" {
		err = fmt.Errorf("the page cannot take the bench: %s", a.Error)
	}
	return a, err
}
