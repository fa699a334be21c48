package page

import (
	"context"
	"errors"

	"github.com/strobe/strobe/server/session"
)

// savedArgs is what a page kept of a session: the result of [session.Client.Saved].
type savedArgs struct {
	Saved string `json:"saved"`
}

type benchText struct {
	Title  string `json:"title"`
	Source string `json:"source"`
}

var errUnreadableEdits = errors.New("the unsent edits cannot be read")

func init() {
	command("deliver", (*App).deliver)
	query("unsentBench", (*App).unsentBench)
	query("takeDropped", (*App).takeDropped)
}

// deliver sends another tab's unsent edits through a client of their own, since they follow another state of the bench.
// The session's section counts them as delivered once the server has them all.
func (a *App) deliver(args savedArgs) error {
	if a.live.client == nil || a.live.courier != nil {
		return errors.New("no edits can be delivered now")
	}
	config := a.live.config
	config.Saved = []byte(args.Saved)
	config.Initial = nil
	config.CanEdit = true
	courier := session.Open(config)
	if courier.Bench() == nil {
		courier.Close()
		return errUnreadableEdits
	}
	a.live.courier = courier
	return nil
}

// checkCourier ends a delivery that is complete.
func (a *App) checkCourier() {
	courier := a.live.courier
	if courier == nil {
		return
	}
	state := courier.State()
	if state.Status == session.Live && state.CanEdit && state.Pending == 0 {
		a.live.dropped = append(a.live.dropped, courier.TakeDropped()...)
		a.live.courier = nil
		a.live.delivered++
		courier.Close()
	}
}

// unsentBench is the bench with some unsent edits applied, for when they cannot be sent.
func (a *App) unsentBench(args savedArgs) (benchText, error) {
	stayOffline := func(context.Context, string) (session.Conn, error) { return nil, errors.ErrUnsupported }
	reader := session.Open(session.Config{Link: a.live.config.Link, Saved: []byte(args.Saved), CanEdit: true, Dial: stayOffline})
	defer reader.Close()
	b := reader.Bench()
	if b == nil {
		return benchText{}, errUnreadableEdits
	}
	return benchText{b.Title, b.Source()}, nil
}

// takeDropped returns the bench as it was before each own edit that the session could not take.
func (a *App) takeDropped(noArgs) ([]benchText, error) {
	texts := []benchText{}
	for _, b := range a.live.dropped {
		texts = append(texts, benchText{b.Title, b.Source()})
	}
	a.live.dropped = nil
	return texts, nil
}
