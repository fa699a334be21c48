// Package web holds the page around the canvas. Its source is in src; `make build` bundles that into dist.
package web

import (
	"embed"
	"io/fs"
)

//go:embed all:dist
var embedded embed.FS

// Page is the built page. It is empty in a binary that was not built by `make build`.
func Page() fs.FS {
	page, _ := fs.Sub(embedded, "dist") // The name is valid.
	return page
}
