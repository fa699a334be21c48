//go:build js

package main

import (
	"errors"
	"io"
	"syscall/js"

	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/workbench/document"
)

// jsFile is a file's bytes, which stay outside the module's memory.
type jsFile struct {
	bytes js.Value // A Uint8Array.
	size  int64
}

func (f jsFile) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < f.size {
		n = js.CopyBytesToGo(p, f.bytes.Call("subarray", offset, min(offset+int64(len(p)), f.size)))
	}
	if n < len(p) {
		err = io.EOF
	}
	return n, err
}

// openCapture opens the file that the page has handed over. If its channels need mapping, it returns what is known.
func (a *app) openCapture(c command) (*capture.MapError, error) {
	bytes := a.host.Call("file")
	file := jsFile{bytes, int64(bytes.Length())}
	doc, err := document.ReadCapture(c.Name, file, file.size, c.Options)
	if unmapped, ok := errors.AsType[*capture.MapError](err); ok {
		return unmapped, nil
	}
	if err == nil {
		a.leave()
		a.w.Open(doc)
	}
	return nil, err
}
