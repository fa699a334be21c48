package strobe

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/figure"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/raster"
)

func (r *Run) figures() figure.Source {
	return figure.Source{Bench: r.bench, Run: r.run, Advance: raster.Advance}
}

// BenchSVG draws the bench as it was at a time. A time that the run has not reached means the present.
func (r *Run) BenchSVG(at Time) []byte {
	return r.figures().BenchAt(min(max(at, 0), r.Now())).SVG(&draw.Light)
}

// WavesSVG draws the waveforms from one time to another. A to of 0 means the present. Signals are named as for
// `strobe run --signals`, such as "cable.bytes" or "nStrobe"; with none, the figure has the usual rows.
func (r *Run) WavesSVG(from, to Time, signals ...string) ([]byte, error) {
	to = min(cmp.Or(to, r.Now()), r.Now())
	if to <= from {
		return nil, fmt.Errorf("there is nothing to draw from %v to %v; the run has reached %v", from, to, r.Now())
	}
	rows, err := render.SignalsOf(r.bench, r.run).Choose(strings.Join(signals, ","))
	if err != nil {
		return nil, err
	}
	return r.figures().Waves(figure.Range{Rows: rows, From: from, To: to}).SVG(&draw.Light), nil
}
