//go:build js

package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/strobe/strobe/bench"
)

// readingPeriod is how often the lists and readings are renewed while they keep changing.
const readingPeriod = 120 * time.Millisecond

// outbox remembers what the page has been told, so that it is told only what has changed.
type outbox struct {
	panels    []string // The lists that are in view.
	registers []string // Those that are open in the inspector.
	fresh     bool     // Nothing has happened since the readings were made.
	sent      map[string]string
	bench     *bench.Bench
	selected  string
	address   int // Of the page of memory in view.
	read      time.Time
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
	offer("transport", w.Panels.Transport())
	if b := w.Doc.Bench; b != a.bench {
		a.bench, a.selected = b, ""
		offer("document", map[string]any{"title": b.Title, "source": b.Source(), "captured": w.Doc.Captured()})
		offer("scripts", w.Panels.Scripts())
	}
	if selected := fmt.Sprint(w.Selection.Primary, w.Selection.Parts()); selected != a.selected {
		a.selected, all = selected, true
		offer("subject", w.Panels.Subject())
		offer("outline", w.Panels.Outline())
	}
	if all || !a.fresh && time.Since(a.read) > readingPeriod {
		a.read, a.fresh = time.Now(), true
		offer("session", a.sessionState())
		offer("people", w.Peers.People())
		offer("readOnly", w.Doc.Refusal())
		offer("readings", w.Panels.Readings(a.registers...))
		offer("progress", w.Panels.Progress())
		offer("breakpoints", w.Breakpoints.List())
		offer("answer", w.Inquiry.Answer())
		for _, panel := range a.panels {
			switch panel {
			case "log":
				offer(panel, w.Panels.Log())
			case "findings":
				offer(panel, w.Panels.Findings())
			case "memory":
				offer(panel, w.Panels.Memory(a.address))
			case "transfers":
				table, present := w.Transfers.Table()
				offer(panel, table)
				offer("present", present)
				offer("summary", w.Transfers.Summary())
			}
		}
	}
	return "{" + strings.Join(out, ",") + "}"
}
