package workbench

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/render"
)

// View is a moment and a way of looking at it, in the words of a link or an embed. What is empty stays as it is.
type View struct {
	At      string `json:"at,omitempty"`
	From    string `json:"from,omitempty"`
	To      string `json:"to,omitempty"`
	A       string `json:"a,omitempty"`
	B       string `json:"b,omitempty"`
	Speed   string `json:"speed,omitempty"` // What passes in a second, or "auto".
	Select  string `json:"select,omitempty"`
	Signals string `json:"signals,omitempty"`
}

// inLink writes a time with nothing that a URL has to escape.
func inLink(t engine.Time) string {
	return strings.NewReplacer(" ", "", "µ", "u").Replace(t.String())
}

// View is what the user is looking at.
func (w *Workbench) View() View {
	v := View{
		At: inLink(w.shown()), From: inLink(w.waves.From), To: inLink(w.waves.From + w.waves.Span),
		Select: cmp.Or(w.selected.Part, w.selected.Link), Signals: w.chosen,
	}
	for i, text := range []*string{&v.A, &v.B} {
		if c := w.waves.Cursors[i]; c.Set {
			*text = inLink(c.At)
		}
	}
	if w.speed != 0 {
		v.Speed = inLink(w.speed)
	}
	return v
}

// Show takes up as much of a view as is valid, and says what is not. With confine, playback keeps between From and To.
func (w *Workbench) Show(v View, confine bool) (err error) {
	read := func(name, text string) (engine.Time, bool) {
		if text == "" {
			return 0, false
		}
		t, bad := engine.ParseTime(text)
		if bad != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", name, bad))
		}
		return t, bad == nil
	}
	if strings.EqualFold(v.Speed, "auto") {
		w.SetSpeed(0)
	} else if speed, ok := read("speed", v.Speed); ok {
		w.SetSpeed(speed)
	}
	from, hasFrom := read("from", v.From)
	to, hasTo := read("to", v.To)
	if hasTo && to <= from {
		err, hasTo = errors.Join(err, fmt.Errorf("to: %v is not after %v", to, from)), false
	}
	if at, ok := read("at", v.At); ok {
		w.jump(at)
	} else if hasFrom {
		w.jump(from)
	}
	if hasTo {
		w.waves.From, w.waves.Span, w.zoomed = from, max(to-from, leastSpan), true
	}
	if confine && (hasFrom || hasTo) {
		w.rangeFrom, w.rangeTo, w.slowFrom = from, to, from
	}
	for i, text := range []string{v.A, v.B} {
		if at, ok := read("ab"[i:i+1], text); ok {
			w.waves.Cursors[i] = render.Cursor{At: at, Set: true}
		}
	}
	if v.Signals != "" {
		err = errors.Join(err, w.SetSignals(v.Signals))
	}
	if v.Select != "" {
		err = errors.Join(err, w.selectNamed(v.Select))
	}
	return err
}

func (w *Workbench) selectNamed(name string) error {
	names := append(spell.Names(w.bench.Parts, func(p *bench.Part) string { return p.Name }),
		spell.Names(w.bench.Links, func(l *bench.Link) string { return l.Name })...)
	switch i, err := spell.Find("part or link", name, names); {
	case err != nil:
		return err
	case i < len(w.bench.Parts):
		w.Select(render.Selection{Part: names[i]})
	default:
		w.Select(render.Selection{Link: names[i]})
	}
	return nil
}
