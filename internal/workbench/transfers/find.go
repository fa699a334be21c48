package transfers

import (
	"errors"
	"fmt"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/traffic"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/run"
)

// Find goes to the next transfer that starts a text or some bytes in hex, or the last before. It wraps round. If the
// trace cannot settle that, the search goes on in a replay, and posts a notice if it finds nothing.
func (list *List) Find(typed string, forward bool) error {
	s, link := list.Selection.Source(), list.Link()
	all := traffic.TableOf(s, link)
	patterns, err := all.Patterns(typed)
	if err != nil {
		return err
	}
	absent := fmt.Sprintf("%s does not cross %s", spell.Quote(typed), link)
	origin := list.Player.At
	ended := s.Run.Status != run.Running || list.Doc.Problem != nil
	holdsOrigin := origin >= s.Run.Sim.Trace.Horizon() && (origin <= s.Run.Sim.Now() || ended)
	index, ok := all.FindAny(patterns, all.At(list.Player.Shown()), !forward)
	if ok && holdsOrigin {
		list.seekTransfer(all, index)
		return nil
	}
	if !ended || all.First > 0 {
		list.findInReplay(search{link: link, patterns: patterns, origin: origin, forward: forward}, absent)
		return nil
	}
	if !ok { // The search wraps round.
		farEnd := all.Len
		if forward {
			farEnd = all.First - 1
		}
		index, ok = all.FindAny(patterns, farEnd, !forward)
	}
	if !ok {
		return errors.New(absent)
	}
	list.seekTransfer(all, index)
	return nil
}

// search is a Find that reads a replay.
type search struct {
	link     string
	patterns [][]byte
	origin   engine.Time
	forward  bool
	// noneAhead is set if the document's trace has shown that there is no match between the origin and the end.
	noneAhead bool

	// The times of the nearest match in the search's direction, and of the one that it would wrap round to. 0 is none.
	nearest, wrapped engine.Time
}

func (list *List) findInReplay(find search, absent string) {
	r := list.Doc.Run
	find.noneAhead = find.forward && r.Status != run.Running && find.origin >= r.Sim.Trace.Horizon()
	list.Player.Pause()
	list.Replays.Start(replay.Search, nil, find.read, func() {
		switch {
		case find.nearest > 0:
			list.Player.JumpClose(find.nearest)
		case find.wrapped > 0:
			list.Player.JumpClose(find.wrapped)
		default:
			list.Player.Notices.Post(absent + ".")
		}
	})
}

// read searches all that the replay holds, so that a match is seen whole even if it lies across two stretches.
func (find *search) read(s linkview.Source, _, to engine.Time) (more bool) {
	all := traffic.TableOf(s, find.link)
	match := func(index int) engine.Time {
		if index, ok := all.FindAny(find.patterns, index, !find.forward); ok {
			return all.Page(index, 1)[0].At
		}
		return 0
	}
	if !find.forward {
		find.wrapped = max(find.wrapped, match(all.Len))
		if find.origin > to {
			find.nearest = max(find.nearest, match(all.At(to)))
		} else {
			find.nearest = max(find.nearest, match(all.At(find.origin)))
		}
		return find.origin > to || find.nearest == 0
	}
	// A match after the stretch waits, since an earlier one of a longer pattern may be incomplete.
	settled := func(at engine.Time) engine.Time {
		if at > to {
			return 0
		}
		return at
	}
	if find.wrapped == 0 {
		find.wrapped = settled(match(all.First - 1))
	}
	if find.noneAhead {
		return find.wrapped == 0
	}
	if find.origin <= to {
		find.nearest = settled(match(all.At(find.origin)))
	}
	return find.nearest == 0
}
