// Package web holds the page around the canvas. Its source is in src; `make build` bundles that into dist.
package web

import (
	"context"
	"embed"
	"io/fs"
)

//go:embed all:dist
var embedded embed.FS

// stamp is a file that every built page has.
const stamp = "build.txt"

// Page is the built page, with the manual in it. A binary from `go install` does not hold one. It builds one from its
// own source the first time, which takes minutes, and calls announce before it starts.
func Page(ctx context.Context, announce func(message string)) (fs.FS, error) {
	page, _ := fs.Sub(embedded, "dist") // The name is valid.
	if _, err := fs.Stat(page, stamp); err == nil {
		return page, nil
	}
	return cachedPage(ctx, announce)
}
