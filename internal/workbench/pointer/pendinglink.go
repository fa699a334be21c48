package pointer

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// portUnderPointer is the port that a pending link would join. On a part's body it is the port of the link's family.
func (ptr *Pointer) portUnderPointer(from bench.End) (bench.End, bool) {
	switch hit := ptr.Camera.Layout.Pick(ptr.BenchPoint()); {
	case hit.Port != nil:
		return hit.Port.End, hit.Port.End != from
	case hit.Bus != nil:
		return hit.Bus.Ends[0], hit.Bus.Ends[0] != from
	case hit.Part != nil && hit.Part != from.Part && len(hit.Part.Type.Ports) > 0:
		ports := hit.Part.Type.Ports
		i := slices.IndexFunc(ports, func(p part.Port) bool { return p.End.Family == from.Port.End.Family })
		return bench.End{Part: hit.Part, Port: ports[max(i, 0)]}, true
	}
	return bench.End{}, false
}

// dragLink stretches the pending link to the pointer, and lights every port that fits.
func (ptr *Pointer) dragLink() {
	from, _ := ptr.Doc.Bench.FindEnd(ptr.Held) // CheckGesture has made sure that the port exists.
	ptr.PendingLink = &render.PendingLink{From: ptr.Camera.Layout.Port(from).Centre(), To: ptr.BenchPoint()}
	ptr.Lit = map[string]bool{}
	ptr.LinkRefusal = ""
	target, over := ptr.portUnderPointer(from)
	for _, port := range ptr.Camera.Layout.Ports {
		_, err := ptr.Editor.LinkOps(from, port.End, ptr.Shift)
		here := over && port.End == target
		switch {
		case err == nil:
			ptr.Lit[port.End.String()] = here
		case here:
			ptr.PendingLink.Refused, ptr.LinkRefusal = true, err.Error()
		}
	}
}

// finishLink links the held port to the port under the pointer.
func (ptr *Pointer) finishLink() error {
	from, _ := ptr.Doc.Bench.FindEnd(ptr.Held)
	to, ok := ptr.portUnderPointer(from)
	if !ok {
		return nil
	}
	ops, err := ptr.Editor.LinkOps(from, to, ptr.Shift)
	if err != nil {
		return err
	}
	return ptr.Editor.Build(ops...)
}
