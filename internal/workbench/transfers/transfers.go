// Package transfers lists, searches and sums up the transfers of one link.
package transfers

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/traffic"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/waveview"
)

// List is the transfers panel.
type List struct {
	Doc       *document.Model
	Selection *selection.Set
	Waves     *waveview.View
	Player    *playback.Player
	Replays   *replay.Set

	chosenLink string
	totals     map[string]totals        // For each link.
	final      map[string]traffic.Stats // For each link, the figures of the whole run, while that is being replayed.
}

// tablePage is the transfers by which the table moves. It lists the playhead's page, and half a page on each side.
const tablePage = 64

// Table is the transfers of one link around the playhead.
type Table struct {
	Links []string   `json:"links"`
	Link  string     `json:"link"`
	Rows  []Transfer `json:"rows"`
	// Earlier and Later count the transfers before and after the rows.
	Earlier int `json:"earlier"`
	Later   int `json:"later"`
}

// Transfer is a row of the table.
type Transfer struct {
	traffic.Transfer
	When string `json:"when"`
}

// Link is the link chosen for the table, or else the first link between devices, or else any.
func (list *List) Link() string {
	if list.Doc.Bench.Link(list.chosenLink) != nil || len(list.Doc.Bench.Links) == 0 {
		return list.chosenLink
	}
	links := list.Doc.Bench.Links
	firstExternal := slices.IndexFunc(links, func(l *bench.Link) bool { return !linkview.Internal(l) })
	return links[max(firstExternal, 0)].Name
}

// SetLink chooses the link for the table.
func (list *List) SetLink(link string) { list.chosenLink = link }

// Present is the index of the transfer at the playhead.
func (list *List) Present() int {
	return traffic.TableOf(list.Selection.Source(), list.Link()).At(list.Player.Shown())
}

// Table lists the transfers around the playhead.
func (list *List) Table() Table {
	t := Table{Links: spell.Names(list.Doc.Bench.Links, func(l *bench.Link) string { return l.Name }), Link: list.Link(), Rows: []Transfer{}}
	all := traffic.TableOf(list.Selection.Source(), t.Link)
	present := all.At(list.Player.Shown())
	for _, x := range all.Page(max(present-present%tablePage-tablePage/2, 0), 2*tablePage) {
		t.Rows = append(t.Rows, Transfer{x, format.Time(x.At)})
	}
	if len(t.Rows) > 0 {
		t.Earlier = t.Rows[0].Index
		t.Later = all.Len - t.Earlier - len(t.Rows)
	}
	return t
}

// Step moves the playhead by some transfers.
func (list *List) Step(by int) {
	all := traffic.TableOf(list.Selection.Source(), list.Link())
	index := min(all.At(list.Player.Shown())+by, all.Len-1)
	list.seekTransfer(all, max(index, all.First))
	if index < all.First && all.First > 0 { // The run starts again, and then holds the earlier ones.
		list.Player.Jump(min(list.Player.At, list.Doc.Run.Sim.Trace.Horizon()) - 1)
	}
}

func (list *List) seekTransfer(all traffic.Table, index int) {
	if page := all.Page(index, 1); len(page) > 0 {
		list.Player.SeekClose(page[0].At)
	}
}

// Summary is a link's figures over the whole run, or between the cursors.
type Summary struct {
	Title   string      `json:"title"`
	Figures [][2]string `json:"figures"`
	Phases  []Share     `json:"phases"`
	Waits   []Share     `json:"waits"`
}

// Share is the time that went on one thing.
type Share struct {
	Label   string   `json:"label"`
	Time    string   `json:"time"`
	Percent float64  `json:"percent"`
	Tone    bus.Tone `json:"tone"`
}

// Summary sums up the table's link.
func (list *List) Summary() Summary {
	title := "To the last transfer"
	st, ended := list.wholeRun(list.Link())
	if !ended {
		title = "The run so far"
	}
	if from, to, ok := list.Waves.BetweenCursors(); ok {
		var mark string
		title = "Between the cursors"
		st, mark = list.between(list.Link(), from, to)
		if mark != "" {
			return Summary{Title: title + ": " + mark, Figures: [][2]string{}, Phases: []Share{}, Waits: []Share{}}
		}
	}
	shares := func(all []traffic.Share) []Share {
		out := []Share{}
		for _, s := range all {
			out = append(out, Share{s.Label, s.Time.Rounded().String(), 100 * float64(s.Time) / float64(st.To-st.From), s.Tone})
		}
		return out
	}
	s := Summary{
		Title:   title + ": " + (st.To - st.From).Rounded().String(),
		Figures: [][2]string{{"Payload", spell.Plural(st.Payload, "byte")}, {"Throughput", format.Rate(st.Throughput, "B/s")}},
		Phases:  shares(st.Phases),
		Waits:   shares(st.Waits),
	}
	if st.Ratio > 0 && list.Selection.Source().Open(list.Doc.Bench.Link(list.Link())).Compresses {
		s.Figures = append(s.Figures, [2]string{"Compression", fmt.Sprintf("%.2f : 1", st.Ratio)})
	}
	return s
}
