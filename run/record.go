package run

import (
	"io"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/capture"
)

// RecordVCD streams the wires of some links to w. Call it before any time has passed.
func (r *Run) RecordVCD(w io.Writer, version string, links []*bench.Link) *capture.VCD {
	var scopes []capture.Scope
	for _, l := range links {
		scopes = append(scopes, capture.Scope{Name: l.Name, Nets: r.Nets(l.Name), Mode: l.Mode})
	}
	return capture.NewVCD(w, version, scopes)
}
