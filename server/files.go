package server

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/store"
)

// A session's log holds its bench with the large files detached. This file moves their contents.

const (
	// maxUploadBytes is what one address may store of files in an hour.
	maxUploadBytes = 1 << 30
	// uploadTimeout lets the largest bench come over a slow line.
	uploadTimeout = 10 * time.Minute
	// maxLargeParses bounds the memory that benches with inlined files take while they are parsed.
	maxLargeParses = 2
)

var (
	errFileTooLarge  = refuse(http.StatusRequestEntityTooLarge, "", "the file is over the limit of %d MiB", bench.MaxFileBytes>>20)
	errBenchTooLarge = refuse(http.StatusRequestEntityTooLarge, "", "the bench is over the limit of %d MiB, besides %d MiB of files",
		bench.MaxBytes>>20, bench.MaxFileBytes>>20)
	errInlinedFiles = invalid("the bench's text is over the limit of %d MiB; add a large file by dropping it on the page", bench.MaxBytes>>20)
)

// readBody reads a request's body of at most limit bytes.
func readBody(w http.ResponseWriter, r *http.Request, limit int64, tooLarge error) ([]byte, error) {
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	if r.ContentLength > bench.MaxBytes {
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(uploadTimeout)) // Or else the usual deadline holds.
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge
	} else if err != nil {
		return nil, invalid("the request's body was cut short")
	}
	return body, nil
}

// readBench reads the bench in a request's body, and detaches its files.
func (s *Server) readBench(w http.ResponseWriter, r *http.Request) (*bench.Bench, error) {
	source, err := readBody(w, r, bench.MaxSourceBytes, errBenchTooLarge)
	if err != nil {
		return nil, err
	}
	if len(source) > bench.MaxBytes {
		if err := s.chargeUpload(r, len(source)); err != nil {
			return nil, err
		}
		s.largeParses <- struct{}{}
		defer func() { <-s.largeParses }()
	}
	b, err := bench.Parse(string(source))
	if e, ok := errors.AsType[*bench.Error](err); ok && e.TooLarge {
		return nil, refuse(http.StatusRequestEntityTooLarge, "", "%s", e.Message)
	} else if err != nil {
		return nil, err
	}
	return b.Detach()
}

func (s *Server) chargeUpload(r *http.Request, bytes int) error {
	if wait := s.uploads.takeMany(s.clientAddress(r), bytes); wait > 0 {
		return refuse(http.StatusTooManyRequests, "", "over the limit of %d GiB of files an hour", maxUploadBytes>>30).after(wait)
	}
	return nil
}

// storeFiles stores the contents that came with a bench. It returns the bench without them, for a room to hold.
func (s *Server) storeFiles(id string, b *bench.Bench) (*bench.Bench, error) {
	stored := false
	for _, f := range b.Files {
		if !f.Detached || f.Data == nil {
			continue
		}
		if err := s.retryStore(func(ctx context.Context) error { return s.store.PutFile(ctx, id, f, b) }); err != nil {
			return nil, err
		}
		stored = true
	}
	if !stored {
		return b, nil
	}
	return bench.Parse(b.Source())
}

// standalone is a session's bench as a text that runs by itself. A file whose content has not come stays detached.
func (s *Server) standalone(ctx context.Context, id string, b *bench.Bench) (string, error) {
	contents := map[string][]byte{}
	for _, f := range b.Missing() {
		data, err := s.store.File(ctx, id, f.Hash)
		if err != nil && !errors.Is(err, store.ErrNoFile) {
			return "", err
		}
		contents[f.Hash] = data
	}
	return b.StandaloneWith(func(hash string) []byte { return contents[hash] }), nil
}

func (s *Server) putFile(w http.ResponseWriter, req sessionRequest) error {
	data, err := readBody(w, req.Request, bench.MaxFileBytes, errFileTooLarge)
	if err != nil {
		return err
	}
	file := bench.NewFile("", data)
	if file.Hash != req.PathValue("hash") {
		return invalid("the content's SHA-256 is %s, which is not the hash in the path", file.Hash)
	}
	if err := s.chargeUpload(req.Request, file.Size); err != nil {
		return err
	}
	if err := s.retryStore(func(ctx context.Context) error { return s.store.PutFile(ctx, req.room.id, file, req.bench) }); err != nil {
		return err
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *Server) getFile(w http.ResponseWriter, req sessionRequest) error {
	data, err := s.store.File(req.Context(), req.room.id, req.PathValue("hash"))
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	_, _ = w.Write(data) // The write fails only if the client has disconnected.
	return nil
}

func (s *Server) headFile(_ http.ResponseWriter, req sessionRequest) error {
	return s.store.CheckFile(req.Context(), req.room.id, req.PathValue("hash"))
}
