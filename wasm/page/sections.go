package page

import (
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/workbench/breakpoints"
	"github.com/strobe/strobe/internal/workbench/inquiry"
	"github.com/strobe/strobe/internal/workbench/panels"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/render"
)

// readingPeriod is how often the lists and readings are renewed while they keep changing.
const readingPeriod = 120 * time.Millisecond

// refresh says when a section is worked out again.
type refresh int

const (
	everyFrame   refresh = iota
	onEdit               // When the bench has changed.
	onSelection          // When the bench or the selection has changed.
	withReadings         // After a command, and every readingPeriod while the run or the playhead moves.
	refreshKinds
)

// sectionSource is one named piece of the state that the page shows.
type sectionSource struct {
	name    string
	refresh refresh
	panel   string // If set, the section is worked out only while this panel is in view.
	value   reflect.Type
	read    func(*App) any
}

// sectionTable holds every section, in the order in which the page hears of them.
var sectionTable []*sectionSource

// section registers a piece of state, which the page is sent whenever it has changed.
func section[Value any](name string, when refresh, read func(*App) Value) *sectionSource {
	s := &sectionSource{name: name, refresh: when, value: reflect.TypeFor[Value](), read: func(a *App) any { return read(a) }}
	sectionTable = append(sectionTable, s)
	return s
}

// onlyInPanel saves the work of a section while its panel is hidden.
func (s *sectionSource) onlyInPanel(panel string) { s.panel = panel }

type documentState struct {
	Title    string `json:"title"`
	Source   string `json:"source"`
	Captured bool   `json:"captured"`
}

func init() {
	section("transport", everyFrame, func(a *App) panels.Transport { return a.w.Panels.Transport() })
	section("renamed", everyFrame, func(a *App) renamedParts { return a.live.renamed })
	section("document", onEdit, func(a *App) documentState {
		return documentState{Title: a.w.Doc.Bench.Title, Source: a.w.Doc.Bench.Source(), Captured: a.w.Doc.Captured()}
	})
	section("scripts", onEdit, func(a *App) []panels.Script { return a.w.Panels.Scripts() })
	section("subject", onSelection, func(a *App) panels.Subject { return a.w.Panels.Subject() })
	section("outline", onSelection, func(a *App) []panels.Entry { return a.w.Panels.Outline() })
	section("session", withReadings, (*App).sessionState)
	section("people", withReadings, func(a *App) []peers.Person { return a.w.Peers.People() })
	section("readOnly", withReadings, func(a *App) string { return a.w.Doc.Refusal() })
	section("readings", withReadings, func(a *App) panels.Readings { return a.w.Panels.Readings(a.outbox.openRegisters...) })
	section("progress", withReadings, func(a *App) map[string]panels.Progress { return a.w.Panels.Progress() })
	section("breakpoints", withReadings, func(a *App) []breakpoints.Break { return a.w.Breakpoints.List() })
	section("answer", withReadings, func(a *App) *inquiry.Answer { return a.w.Inquiry.Answer() })
	section("log", withReadings, func(a *App) []panels.Row { return a.w.Panels.Log() }).onlyInPanel("log")
	section("findings", withReadings, func(a *App) []panels.Row { return a.w.Panels.Findings() }).onlyInPanel("findings")
	section("memory", withReadings, func(a *App) panels.Memory { return a.w.Panels.Memory(a.outbox.memoryAddress) }).onlyInPanel("memory")
}

// outbox remembers what the page has been told, so that it is told only what has changed.
type outbox struct {
	shownPanels   []string
	openRegisters []string // Those that are unfolded in the inspector.
	memoryAddress int      // Of the page of memory in view.

	sent          map[string]string // The JSON of each section, as last sent.
	bench         *bench.Bench
	primary       render.Selection
	others        []string // The further parts that are selected.
	readingsAt    time.Time
	readingsFresh bool // Nothing has happened since the readings were made.
}

// dueRefreshes works out which kinds of section to read now, and notes that they have been read.
func (a *App) dueRefreshes(forceReadings bool) [refreshKinds]bool {
	out := &a.outbox
	selection := a.w.Selection
	edited := a.w.Doc.Bench != out.bench
	reselected := edited || selection.Primary != out.primary || !slices.Equal(selection.Others, out.others)
	readingsOld := !out.readingsFresh && time.Since(out.readingsAt) > readingPeriod
	readingsDue := forceReadings || reselected || readingsOld

	out.bench, out.primary, out.others = a.w.Doc.Bench, selection.Primary, slices.Clone(selection.Others)
	if readingsDue {
		out.readingsAt, out.readingsFresh = time.Now(), true
	}
	return [refreshKinds]bool{everyFrame: true, onEdit: edited, onSelection: reselected, withReadings: readingsDue}
}

// changedSections is a JSON object of the sections that differ from when they were last sent.
func (a *App) changedSections(forceReadings bool) string {
	due := a.dueRefreshes(forceReadings)
	var members []string
	for _, s := range sectionTable {
		inView := s.panel == "" || slices.Contains(a.outbox.shownPanels, s.panel)
		if !due[s.refresh] || !inView {
			continue
		}
		text := encode(s.read(a))
		if text != a.outbox.sent[s.name] {
			a.outbox.sent[s.name] = text
			members = append(members, `"`+s.name+`":`+text)
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}
