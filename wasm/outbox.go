//go:build js

package main

import (
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/render"
	"github.com/strobe/strobe/internal/workbench"
)

// readingPeriod is how often the lists and readings are renewed while they keep changing.
const readingPeriod = 120 * time.Millisecond

// outbox remembers what the page has been told, so that it is told only what has changed.
type outbox struct {
	panels   []string // The lists that are in view.
	sent     map[string]string
	bench    *bench.Bench
	selected render.Selection
	read     time.Time
}

func encode(v any) string {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err) // Only our own plain structs come here.
	}
	return string(data)
}

// changes is a JSON object of the sections that differ from when they were last sent.
func (a *app) changes(all bool) string {
	if a.sent == nil {
		a.sent = map[string]string{}
	}
	var out []string
	offer := func(name string, value any) {
		if text := encode(value); text != a.sent[name] {
			a.sent[name] = text
			out = append(out, `"`+name+`":`+text)
		}
	}
	w := a.w
	offer("transport", w.Transport())
	if b := w.Bench(); b != a.bench || w.Selected() != a.selected {
		a.bench, a.selected, all = b, w.Selected(), true
		offer("document", map[string]string{"title": b.Title, "source": b.Source()})
		offer("subject", w.Subject())
	}
	if all || time.Since(a.read) > readingPeriod {
		a.read = time.Now()
		offer("session", a.sessionState())
		offer("people", w.People())
		offer("readings", w.Readings())
		for name, rows := range map[string]func() []workbench.Row{"log": w.Log, "findings": w.Findings, "transfers": w.Transfers} {
			if slices.Contains(a.panels, name) {
				offer(name, rows())
			}
		}
	}
	return "{" + strings.Join(out, ",") + "}"
}
