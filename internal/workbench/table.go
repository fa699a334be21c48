package workbench

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/internal/spell"
)

// tablePage is the transfers by which the table moves. It lists the playhead's page, and half a page on each side.
const tablePage = 64

// Table is the transfers of one link around the playhead.
type Table struct {
	Links []string   `json:"links"`
	Link  string     `json:"link"`
	Rows  []Transfer `json:"rows"`
}

// Transfer is a row of the table.
type Transfer struct {
	explain.Transfer
	When string `json:"when"`
}

// tableLink is the link chosen for the table, or else the first cable or GPIB, or else any.
func (w *Workbench) tableLink() string {
	if w.bench.Link(w.listed) != nil || len(w.bench.Links) == 0 {
		return w.listed
	}
	return w.bench.Links[max(slices.IndexFunc(w.bench.Links, func(l *bench.Link) bool { return l.Family() != cpu.Family }), 0)].Name
}

// List chooses the link for the table.
func (w *Workbench) List(link string) { w.listed = link }

// Table lists transfers, and gives the index of the one at the playhead.
func (w *Workbench) Table() (t Table, present int) {
	t = Table{Links: spell.Names(w.bench.Links, func(l *bench.Link) string { return l.Name }), Link: w.tableLink(), Rows: []Transfer{}}
	all := w.story().Transfers(t.Link)
	present = all.At(w.shown())
	for _, x := range all.Page(max(present-present%tablePage-tablePage/2, 0), 2*tablePage) {
		t.Rows = append(t.Rows, Transfer{x, when(x.At)})
	}
	return t, present
}

// StepTransfers moves the playhead by some transfers.
func (w *Workbench) StepTransfers(by int) {
	all := w.story().Transfers(w.tableLink())
	w.seekTransfer(all, max(min(all.At(w.shown())+by, all.Len-1), all.First))
}

func (w *Workbench) seekTransfer(all explain.Transfers, index int) {
	if page := all.Page(index, 1); len(page) > 0 {
		w.seekClose(page[0].At)
	}
}

// Find goes to the next transfer that starts a text or some bytes in hex, or the last before. It wraps round.
func (w *Workbench) Find(typed string, forward bool) error {
	pattern, err := explain.ParsePattern(typed)
	if err != nil {
		return err
	}
	all := w.story().Transfers(w.tableLink())
	index, ok := all.Find(pattern, all.At(w.shown()), !forward)
	if !ok && forward {
		index, ok = all.Find(pattern, all.First-1, false)
	} else if !ok {
		index, ok = all.Find(pattern, all.Len, true)
	}
	if !ok {
		return fmt.Errorf("%s does not cross %s", spell.Quote(typed), w.tableLink())
	}
	w.seekTransfer(all, index)
	return nil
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
	Label   string       `json:"label"`
	Time    string       `json:"time"`
	Percent float64      `json:"percent"`
	Tone    explain.Tone `json:"tone"`
}

// Summary sums up the table's link.
func (w *Workbench) Summary() Summary {
	title := "Between the cursors"
	from, to, ok := w.between()
	if all := w.story().Transfers(w.tableLink()); !ok {
		title, from, to = "To the last transfer", 0, 0
		if last := all.Page(all.Len-1, 1); len(last) > 0 {
			to = last[0].At
		}
	}
	st := w.story().Stats(w.tableLink(), from, to)
	shares := func(all []explain.Share) []Share {
		out := []Share{}
		for _, s := range all {
			out = append(out, Share{s.Label, s.Time.Rounded().String(), 100 * float64(s.Time) / float64(st.To-st.From), s.Tone})
		}
		return out
	}
	s := Summary{Title: title + ": " + (st.To - st.From).Rounded().String(), Phases: shares(st.Phases), Waits: shares(st.Waits), Figures: [][2]string{
		{"Payload", spell.Plural(st.Payload, "byte")}, {"Throughput", scaled(st.Throughput, "B/s")},
	}}
	if st.Ratio > 0 && w.run.Cables[w.tableLink()] != nil {
		s.Figures = append(s.Figures, [2]string{"Compression", fmt.Sprintf("%.2f : 1", st.Ratio)})
	}
	return s
}
