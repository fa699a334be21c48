package workbench

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/waveview"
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
	Inside  string `json:"inside,omitempty"` // The part that is opened up, or "none".
}

// urlTime writes a time with nothing that a URL has to escape.
func urlTime(t engine.Time) string {
	return strings.NewReplacer(" ", "", "µ", "u").Replace(t.String())
}

// View is what the user is looking at.
func (w *Workbench) View() View {
	v := View{
		At:      urlTime(w.Player.Shown()),
		From:    urlTime(w.Waves.From),
		To:      urlTime(w.Waves.From + w.Waves.Span),
		Select:  cmp.Or(w.Selection.Primary.Part, w.Selection.Primary.Link),
		Signals: w.Waves.RowList,
	}
	for i, text := range []*string{&v.A, &v.B} {
		if c := w.Waves.Cursors[i]; c.Set {
			*text = urlTime(c.At)
		}
	}
	if p := w.Inside.Part(); p != nil {
		v.Inside = p.Name
	}
	if w.Player.Speed != 0 {
		v.Speed = urlTime(w.Player.Speed)
	}
	return v
}

// Show applies as much of a view as is valid, and says what is not. With confine, playback keeps between From and To.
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
		w.Player.SetSpeed(0)
	} else if speed, ok := read("speed", v.Speed); ok {
		w.Player.SetSpeed(speed)
	}
	from, hasFrom := read("from", v.From)
	to, hasTo := read("to", v.To)
	if hasTo && to <= from {
		err = errors.Join(err, fmt.Errorf("to: %v is not after %v", to, from))
		hasTo = false
	}
	if v.At == "end" {
		w.Player.StayAtEnd()
	} else if at, ok := read("at", v.At); ok {
		w.Player.Jump(at)
	} else if hasFrom {
		w.Player.Jump(from)
	}
	if hasTo {
		w.Waves.From, w.Waves.Span, w.Waves.Zoomed = from, max(to-from, waveview.MinSpan), true
	}
	if confine && (hasFrom || hasTo) {
		w.Player.RangeFrom, w.Player.RangeTo, w.Player.SlowFrom = from, to, from
	}
	for i, cursor := range []struct{ name, text string }{{"a", v.A}, {"b", v.B}} {
		if at, ok := read(cursor.name, cursor.text); ok {
			w.Waves.Cursors[i] = render.Cursor{At: at, Set: true}
		}
	}
	if v.Signals != "" {
		err = errors.Join(err, w.Waves.SetSignals(v.Signals))
	}
	if v.Inside == "none" && w.Doc.Bench.Part(v.Inside) == nil {
		w.Inside.Close()
	} else if v.Inside != "" {
		err = errors.Join(err, w.Inside.Open(v.Inside))
	}
	if v.Select != "" {
		err = errors.Join(err, w.Selection.SelectNamed(v.Select))
	}
	return err
}

// Connectors draws the selected cable's connectors at the playhead, as SVG.
func (w *Workbench) Connectors(theme *draw.Theme) string {
	return w.Panels.Connectors(theme, w.list.Advance)
}

// LetterWidth is the width of a letter at size 1, in the page's fonts.
func (w *Workbench) LetterWidth(face draw.Face, letter rune) float32 {
	return w.list.Advance(face, letter)
}
