// Package bridge lets a real program on TCP stand in for a script: QEMU's qtest protocol for a pc or an mcu, a
// Prologix adapter's for a gpib-controller, and a lock step of Strobe's own for pins. The Go API's emulator starts its run
// here too, with [StartReplacing].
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
	"strings"
	"sync"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/run"
)

// warmUp is how long the bench runs before the first request.
const warmUp = 10 * engine.Millisecond

// Options says where a bridge takes its clients from. Any of the listeners may be nil, and Pins goes with no other.
type Options struct {
	QTest, Prologix, Pins net.Listener

	Part   string // The part to stand in for, if the bench has several that would do.
	Once   bool   // The bridge ends when its first client leaves.
	Record bool   // The bridge keeps what [Bridge.Recording] needs.
	Strict bool   // A client's hang is an error, as a script's is. Otherwise it is a warning.

	// OnHang, if set, is told of a hang while it lasts. The client may yet carry on, so this is no finding.
	OnHang func(engine.Finding)
	// OnProgress, if set, gets the recording so far, a few times a second. It needs Record, and must not block.
	OnProgress func(source string)
}

// Bridge is a run whose clients move its time.
type Bridge struct {
	Run *run.Run

	bench    *bench.Bench // The bench as it is run, without the scripts that proxies replace.
	options  Options
	patience engine.Time // Of the bench as it was given.
	proxies  []*scriptProxy
	recorder *recorder
	requests chan *request
	runEnded chan struct{} // Closed when the run has ended.

	// The rest belongs to the simulation.
	stop       <-chan struct{}
	active     *scriptProxy // The proxy that takes the next request. The other is parked.
	handedOver *request     // A request that one proxy received for the other.
	settled    bool         // The cables have come to rest since the last request.
	stopping   bool
	progress   progress
}

// request is work for a proxy to do inside the simulation.
type request struct {
	proxy *scriptProxy
	work  func()
	done  chan struct{}
}

// New starts a bench with stand-ins in place of its scripts. No time has passed when it returns. Its run must be closed.
func New(b *bench.Bench, o Options) (*Bridge, error) {
	br := &Bridge{
		options: o, patience: b.Patience, progress: newProgress(o),
		requests: make(chan *request), runEnded: make(chan struct{}), settled: true,
	}
	for _, offer := range []struct {
		listener net.Listener
		protocol *protocol
	}{{o.QTest, qtestProtocol}, {o.Prologix, prologixProtocol}, {o.Pins, pinsProtocol}} {
		if offer.listener == nil {
			continue
		}
		p, err := partToReplace(b, offer.protocol, o.Part)
		if err != nil {
			return nil, err
		}
		br.proxies = append(br.proxies, &scriptProxy{bridge: br, part: p, protocol: offer.protocol, listener: offer.listener})
	}
	if len(br.proxies) == 0 {
		return nil, errors.New("a bridge needs a protocol to speak")
	}
	if o.Part != "" && !slices.ContainsFunc(br.proxies, func(s *scriptProxy) bool { return s.part.Name == o.Part }) {
		return nil, wrongPart(o.Part, br.proxies[0].protocol.candidates(b))
	}
	if err := br.start(b); err != nil {
		return nil, err
	}
	if o.Record {
		br.recorder = newRecorder(br.bench, br.proxies)
	}
	return br, nil
}

// partToReplace picks the part whose script a protocol replaces: the named one, or else the first with no script, or
// else the first. Unless it is named, it is of the first of the protocol's types that the bench has.
func partToReplace(b *bench.Bench, p *protocol, named string) (*bench.Part, error) {
	candidates := p.candidates(b)
	if len(candidates) == 0 {
		return nil, fmt.Errorf("%s stands in for the script of a part of type %s, and the bench has none", p.name, strings.Join(p.partTypes, " or "))
	}
	i := slices.IndexFunc(candidates, func(candidate *bench.Part) bool { return candidate.Name == named })
	if i < 0 {
		i = slices.IndexFunc(candidates, func(candidate *bench.Part) bool {
			return candidate.Script() == "" && candidate.Type.Name == candidates[0].Type.Name
		})
	}
	chosen := candidates[max(i, 0)]
	return chosen, CheckPower(b, chosen, "a "+p.name+" client")
}

// candidates lists the parts that a protocol could stand in for, in the order of its types.
func (p *protocol) candidates(b *bench.Bench) (parts []*bench.Part) {
	for _, typeName := range p.partTypes {
		for _, candidate := range b.Parts {
			if candidate.Type.Name == typeName {
				parts = append(parts, candidate)
			}
		}
	}
	return parts
}

// wrongPart is the error for a named part that is none of the candidates.
func wrongPart(named string, candidates []*bench.Part) error {
	names := spell.Names(candidates, func(p *bench.Part) string { return p.Name })
	return fmt.Errorf("--part: %s is no part that this bridge can serve; choose %s", spell.Quote(named), strings.Join(names, " or "))
}

// start powers the bench on, with a proxy in place of each replaced script.
func (br *Bridge) start(b *bench.Bench) error {
	var replaced []*bench.Part
	for _, s := range br.proxies {
		replaced = append(replaced, s.part)
	}
	var err error
	hosts := foregroundScripts(b, replaced)
	if br.options.Pins != nil && hosts != nil {
		br.bench, br.Run, err = startServing(b, replaced[0])
	} else {
		br.bench, br.Run, err = StartReplacing(b, replaced...)
	}
	if err != nil {
		return err
	}
	br.active = br.proxies[0]
	for _, s := range br.proxies {
		if s.isFirmware() {
			s.hosts = hosts
		}
		s.hangs = hangDetector{proxy: s, announced: map[string]bool{}}
		s.registers = newRegisterNames(b, s.part)
		s.device = s.protocol.newDevice(s)
		br.Run.Script(s.part.Name).Replace(s.standIn)
	}
	return nil
}

// Serve answers clients until ctx ends, the run fails or, with Once, the first client leaves. It returns when the
// run has ended, and closes the listeners.
func (br *Bridge) Serve(ctx context.Context) {
	serving, stop := context.WithCancel(ctx)
	defer stop()
	br.stop = serving.Done()
	var acceptors sync.WaitGroup
	for _, s := range br.proxies {
		acceptors.Go(func() { s.acceptClients(stop) })
	}
	interrupted := false
	for br.Run.Step(engine.Never) || br.Run.Status == run.Running {
		if !interrupted && ctx.Err() != nil { // A request may have asked for hours.
			interrupted = true
			br.Run.EndBy(br.now() + 2*run.Quiet)
		}
	}
	close(br.runEnded)
	for _, s := range br.proxies {
		_ = s.listener.Close() // A listener has no data to lose.
	}
	acceptors.Wait()
}

func (br *Bridge) now() engine.Time { return br.Run.Sim.Now() }

// nextRequest waits for a request, and returns nil once there are to be no more.
func (br *Bridge) nextRequest() (r *request) {
	r, br.handedOver = br.handedOver, nil
	if r != nil {
		return r
	}
	for {
		select {
		case <-br.stop:
			return nil
		case r = <-br.requests:
			return r
		case <-br.progress.due():
			br.progress.show(br.now(), br.Recording)
		}
	}
}
