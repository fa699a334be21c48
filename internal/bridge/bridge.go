// Package bridge lets a real program on TCP stand in for a script: QEMU's qtest protocol for a pc, and a Prologix
// adapter's for a gpib-controller.
//
// A stand-in does everything by making the calls that a script would, and waits for its client inside the
// simulation's event, where no wire can tell. So the list of its calls is a script that gives the same hash.
// The price is that one request is served at a time, even with a client on each protocol.
package bridge

import (
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"sync"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

const (
	// warmUp is how long the bench runs before the first request.
	warmUp = 10 * engine.Millisecond
	// maxSettling is how long cables that keep changing are given once a client has left.
	maxSettling = 10 * engine.Second
)

// Options says where a bridge takes its clients from. One of the listeners may be nil.
type Options struct {
	QTest, Prologix net.Listener
	Once            bool // It ends when its first client leaves.
	Record          bool // It keeps what [Bridge.Recording] needs.
}

// Bridge is a run whose clients move its time.
type Bridge struct {
	Run *run.Run

	bench    *bench.Bench // As it is run, with no script where there is a seat.
	once     bool
	seats    []*seat
	recorder *recorder
	requests chan *request
	over     chan struct{} // Closed when the run has ended.

	// The rest belongs to the simulation.
	stop     <-chan struct{}
	turn     *seat    // The one that takes the next request. The other is parked.
	held     *request // Taken by one seat for the other.
	settled  bool
	stopping bool
}

// request is work for a seat's stand-in.
type request struct {
	seat *seat
	work func()
	done chan struct{}
}

// New starts a bench with stand-ins in place of its scripts. No time has passed when it returns. Its run must be closed.
func New(b *bench.Bench, o Options) (*Bridge, error) {
	br := &Bridge{once: o.Once, requests: make(chan *request), over: make(chan struct{}), settled: true}
	for _, offer := range []struct {
		listener net.Listener
		protocol *protocol
	}{{o.QTest, qtestProtocol}, {o.Prologix, prologixProtocol}} {
		if offer.listener == nil {
			continue
		}
		p, err := standsFor(b, offer.protocol)
		if err != nil {
			return nil, err
		}
		br.seats = append(br.seats, &seat{bridge: br, part: p, protocol: offer.protocol, listener: offer.listener})
	}
	if len(br.seats) == 0 {
		return nil, errors.New("a bridge needs a protocol to speak")
	}
	if err := br.start(b); err != nil {
		return nil, err
	}
	if o.Record {
		br.recorder = newRecorder(br.bench, br.seats)
	}
	return br, nil
}

// standsFor picks the part whose script a protocol replaces: the first of its type with no script, or else the first.
func standsFor(b *bench.Bench, p *protocol) (*bench.Part, error) {
	candidates := slices.DeleteFunc(slices.Clone(b.Parts), func(it *bench.Part) bool { return it.Type.Name != p.partType })
	if len(candidates) == 0 {
		return nil, fmt.Errorf("%s stands in for the script of a %s, and the bench has none", p.name, p.partType)
	}
	it := candidates[max(slices.IndexFunc(candidates, func(it *bench.Part) bool { return it.Script() == "" }), 0)]
	for _, a := range b.Actions {
		if a.Part == it.Name && a.Do == part.PowerOff {
			return nil, fmt.Errorf("the action at %v takes %s's power away, which a %s client cannot follow; remove it", a.At, it.Name, p.name)
		}
	}
	return it, nil
}

// start runs a bench that only its stand-ins keep going, and so cannot stall: every other script is in the background.
func (br *Bridge) start(b *bench.Bench) error {
	if err := br.checkOtherScripts(b); err != nil {
		return err
	}
	ops := []bench.Op{{Kind: bench.OpSet, Key: "patience"}}
	for _, p := range b.Parts {
		switch {
		case br.seated(p.Name):
			ops = append(ops, bench.Splice(p.Name, p.Script(), ""), bench.Op{Kind: bench.OpSet, Part: p.Name, Key: part.ParamBackground})
		case p.Scripted():
			ops = append(ops, bench.Op{Kind: bench.OpSet, Part: p.Name, Key: part.ParamBackground, Text: "true"})
		}
	}
	var err error
	if br.bench, _, err = b.Apply(ops...); err != nil {
		return err
	}
	if br.Run, err = run.Start(br.bench, run.Options{Until: new(engine.Longest)}); err != nil {
		return err
	}
	br.turn = br.seats[0]
	for _, s := range br.seats {
		s.device = s.protocol.newDevice(s)
		br.Run.Script(s.part.Name).Replace(s.standIn)
	}
	return nil
}

// checkOtherScripts places a fault in the user's own text, before that is edited.
func (br *Bridge) checkOtherScripts(b *bench.Bench) error {
	rest := *b
	rest.Parts = slices.DeleteFunc(slices.Clone(b.Parts), func(p *bench.Part) bool { return br.seated(p.Name) })
	return rest.Compile()
}

func (br *Bridge) seated(name string) bool {
	return slices.ContainsFunc(br.seats, func(s *seat) bool { return s.part.Name == name })
}

// Serve answers clients until ctx ends, the run fails or, with Once, the first client leaves. It returns when the
// run has ended, and closes the listeners.
func (br *Bridge) Serve(ctx context.Context) {
	serving, stop := context.WithCancel(ctx)
	defer stop()
	br.stop = serving.Done()
	var doors sync.WaitGroup
	for _, s := range br.seats {
		doors.Go(func() { s.admit(stop) })
	}
	for interrupted := false; br.Run.Step(engine.Never) || br.Run.Status == run.Running; {
		if !interrupted && ctx.Err() != nil { // A request may have asked for hours.
			interrupted = true
			br.Run.EndBy(br.now() + 2*run.Quiet)
		}
	}
	close(br.over)
	for _, s := range br.seats {
		_ = s.listener.Close() // Nothing is written to it.
	}
	doors.Wait()
}

func (br *Bridge) now() engine.Time { return br.Run.Sim.Now() }

// next waits for a request, and returns nil once there are to be no more.
func (br *Bridge) next() (r *request) {
	r, br.held = br.held, nil
	if r != nil {
		return r
	}
	select {
	case <-br.stop:
		return nil
	case r = <-br.requests:
		return r
	}
}
