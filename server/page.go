package server

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"strconv"
	"strings"
	"sync"
	"time"
)

// errNoPage means that the binary was built without the page.
var errNoPage = errors.New("this binary has no page in it; build it with `make build`")

// contentPolicy names no frame-ancestors, since any site may embed a bench.
const contentPolicy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data: blob:; " +
	"object-src 'none'; base-uri 'none'; form-action 'self'"

// embedPolicy is the security policy of the page that a plain iframe shows. Its URL names the author's own bench and poster.
const embedPolicy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src *; img-src * data: blob:; " +
	"object-src 'none'; base-uri 'none'; form-action 'self'"

// asset is one file of the page. The build stores what compresses as NAME.gz and NAME.br.
type asset struct {
	gzipped      []byte
	brotli       []byte
	uncompressed func() ([]byte, error) // Decompressed on first use. Browsers all accept gzip, so that is rare.
	etag         string
}

type page map[string]asset

// Page serves a built page from memory. It fails if the files have no index.html.
func Page(files fs.FS) (http.Handler, error) { return loadPage(files) }

func loadPage(files fs.FS) (page, error) {
	p := page{}
	if files == nil {
		return p, errNoPage
	}
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if strings.HasPrefix(name, ".") || path.Ext(name) == ".br" {
			return nil
		}
		data, err := fs.ReadFile(files, name)
		a := asset{uncompressed: func() ([]byte, error) { return data, nil }, etag: fmt.Sprintf(`W/"%.8x"`, sha256.Sum256(data))}
		name, gzipped := strings.CutSuffix(name, ".gz")
		if gzipped {
			a.gzipped = data
			a.uncompressed = sync.OnceValues(func() ([]byte, error) { return gunzip(data) })
			a.brotli, _ = fs.ReadFile(files, name+".br") // Brotli is optional.
		}
		p["/"+name] = a
		return err
	})
	if _, ok := p["/index.html"]; !ok && err == nil {
		err = errNoPage
	}
	return p, err
}

// build is the page's build id, if it has one.
func (p page) build() string {
	a, ok := p["/build.txt"]
	if !ok {
		return ""
	}
	data, _ := a.uncompressed() // Without an id, tabs are not checked.
	return strings.TrimSpace(string(data))
}

func (p page) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	name := r.URL.Path
	if strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	if name == "/embed.html" {
		header.Set("Content-Security-Policy", embedPolicy)
	}
	switch a, ok := p[name]; {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		header.Set("Allow", "GET, HEAD")
		http.Error(w, "the page can only be read", http.StatusMethodNotAllowed)
	case ok:
		a.serve(w, r, name)
	case p[name+"/index.html"].uncompressed != nil:
		// A folder's relative links need the slash. Unlike http.Redirect, this holds behind a proxy that strips a path.
		header.Set("Location", path.Base(name)+"/")
		w.WriteHeader(http.StatusTemporaryRedirect)
	case name == "/index.html":
		http.Error(w, "Strobe serves only its API here: "+errNoPage.Error()+".", http.StatusNotFound)
	default:
		http.NotFound(w, r)
	}
}

func (a asset) serve(w http.ResponseWriter, r *http.Request, name string) {
	header := w.Header()
	data := a.gzipped
	switch {
	case a.brotli != nil && accepts(r, "br"):
		data = a.brotli
		header.Set("Content-Encoding", "br")
	case data != nil && accepts(r, "gzip"):
		header.Set("Content-Encoding", "gzip")
	default:
		var err error
		if data, err = a.uncompressed(); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
	}
	header.Set("Content-Type", contentType(name))
	header.Set("Cache-Control", "no-cache") // Kept, but checked by its ETag before each use.
	header.Set("ETag", a.etag)
	header.Set("Vary", "Accept-Encoding")
	header.Set("Access-Control-Allow-Origin", "*") // Other sites load the embedding script as a module.
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}

// contentType returns a file's content type. Markdown and YAML are plain text, so that a browser shows them and does not
// download them.
func contentType(name string) string {
	if ending := path.Ext(name); ending != ".md" && ending != ".yaml" {
		return cmp.Or(mime.TypeByExtension(ending), "application/octet-stream")
	}
	return "text/plain; charset=utf-8"
}

func accepts(r *http.Request, encoding string) bool {
	for offer := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if coding, params, _ := mime.ParseMediaType(offer); coding == encoding {
			q, err := strconv.ParseFloat(params["q"], 64)
			return err != nil || q > 0
		}
	}
	return false
}

func gunzip(data []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
