//go:build js

package main

import (
	"io"
	"syscall/js"
)

// browserHost is strobeHost, the object that web/src/app/frame.ts offers the module.
type browserHost struct {
	js.Value
}

func (h browserHost) Update(sections string, busy bool) { h.Call("update", sections, busy) }

func (h browserHost) TakeFile() (io.ReaderAt, int64) {
	bytes := h.Call("file")
	file := jsFile{bytes: bytes, size: int64(bytes.Length())}
	return file, file.size
}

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
