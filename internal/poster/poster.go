// Package poster makes the ready pictures that stand for benches in the gallery, and in an embed that has not started.
package poster

import (
	"encoding/json"
	"fmt"
	"maps"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/figure"
	"github.com/strobe/strobe/render/raster"
	"github.com/strobe/strobe/run"
)

// maxSteps bounds the simulation to about a tenth of a second. A longer run is pictured from its beginning.
const maxSteps = 100

// Files draws a bench at its key moment, as STEM.svg and STEM-light.svg.
func Files(b *bench.Bench, stem string) (map[string][]byte, error) {
	r, err := run.Start(b, run.Options{})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	for range maxSteps {
		if !r.Step(engine.Never) {
			break
		}
	}
	source := figure.Source{Bench: b, Run: r, Advance: raster.Advance}
	picture := source.BenchAt(source.KeyMoment())
	return map[string][]byte{stem + ".svg": picture.SVG(&draw.Dark), stem + "-light.svg": picture.SVG(&draw.Light)}, nil
}

// Examples returns the page's folder of posters: two for each example, and titles.json, which names them all.
func Examples() (map[string][]byte, error) {
	files, titles := map[string][]byte{}, map[string]string{}
	for _, name := range assets.Examples() {
		source, _ := assets.Example(name)
		b, err := bench.ParseFrom(source, bench.Origin{File: name})
		if err != nil {
			return nil, err
		}
		pictures, err := Files(b, "posters/"+name)
		if err != nil {
			return nil, fmt.Errorf("the poster of %s: %w", name, err)
		}
		maps.Copy(files, pictures)
		titles[name] = b.Title
	}
	var err error
	files["posters/titles.json"], err = json.Marshal(titles)
	return files, err
}
