package run

import (
	"io"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/capture"
)

// plainWiresScope holds the plain wires in a VCD.
const plainWiresScope = "plain_wires"

// RecordVCD streams the wires of some links to w. With all of the bench's links come its plain wires. Call it before any
// time has passed.
func (r *Run) RecordVCD(w io.Writer, version string, links []*bench.Link) *capture.VCD {
	var scopes []capture.Scope
	for _, l := range links {
		scopes = append(scopes, capture.Scope{Name: l.Name, Nets: r.Nets(l.Name), Mode: l.Mode})
	}
	if nets := r.plainWires(); nets != nil && len(links) == len(r.bench.Links) {
		scopes = append(scopes, capture.Scope{Name: plainWiresScope, Nets: nets})
	}
	return capture.NewVCD(w, version, scopes)
}

// RecordSession starts gathering the first cable or bus of some links for a sigrok session. Call it before any time has
// passed. It returns a nil link if there is none that an analyser could capture.
func (r *Run) RecordSession(links []*bench.Link) (*capture.Session, *bench.Link) {
	for _, l := range links {
		if l.Family().Capture != nil {
			net := r.Nets(l.Name)[0]
			session := capture.NewSession(net.Wires, net.Levels())
			net.Watch(session.Add)
			return session, l
		}
	}
	return nil, nil
}
