// Package server serves the page. It never simulates: each browser runs its bench itself.
package server

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"strings"
	"time"
)

// ErrNoPage means that the binary was built without the page.
var ErrNoPage = errors.New("this binary has no page in it; build it with `make build`")

// asset is one file of the page. The build stores what compresses as NAME.gz.
type asset struct {
	data    []byte
	gzipped bool
	etag    string
}

type page map[string]asset

// Page serves a built page from memory.
func Page(files fs.FS) (http.Handler, error) {
	p := page{}
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(name, ".") {
			return err
		}
		data, err := fs.ReadFile(files, name)
		plain, gzipped := strings.CutSuffix(name, ".gz")
		p["/"+plain] = asset{data, gzipped, fmt.Sprintf(`W/"%.8x"`, sha256.Sum256(data))}
		return err
	})
	if _, ok := p["/index.html"]; !ok && err == nil {
		err = ErrNoPage
	}
	return p, err
}

func (p page) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if name == "/" {
		name = "/index.html"
	}
	a, ok := p[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	header := w.Header()
	header.Set("Content-Type", mime.TypeByExtension(path.Ext(name)))
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-cache") // Kept, but checked by its ETag before each use.
	header.Set("ETag", a.etag)
	header.Set("Vary", "Accept-Encoding")
	data := a.data
	if a.gzipped && strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		header.Set("Content-Encoding", "gzip")
	} else if a.gzipped {
		var err error
		if data, err = gunzip(data); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}

func gunzip(data []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
