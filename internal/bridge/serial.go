package bridge

import (
	"context"
	"encoding/hex"
	"errors"
	"net"
	"os"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

const (
	// serialTick is how often bytes pass between the client and the bench.
	serialTick = engine.Millisecond
	// serialBusy is how long after any activity the bench runs flat out. After that it keeps to the wall clock, so that
	// the firmware's timeouts and the client's mean the same.
	serialBusy = 20 * engine.Millisecond
	// serialChunk is the most that is typed at once. More is not read until the UART has had it.
	serialChunk = 4096
	// serialWriteTimeout is how long a client may leave its bytes unread.
	serialWriteTimeout = 10 * time.Second
	// opsPerEdit keeps each edit of a recording within the limit on its cost.
	opsPerEdit = 100
)

// Serial is a run with one part's serial port on TCP. Its time stands still while it has no client.
type Serial struct {
	Run *run.Run

	bench    *bench.Bench // As it is run.
	part     *bench.Part
	listener net.Listener
	options  Options
	tick     *engine.Timer
	progress progress

	typed, forwarded int // Counts of the bytes to the part, and from it.
	actions          []bench.Action
}

// NewSerial starts a bench for its first part that has a serial port. No time has passed when it returns. Its run must
// be closed.
func NewSerial(b *bench.Bench, listener net.Listener, o Options) (*Serial, error) {
	candidates := slices.DeleteFunc(slices.Clone(b.Parts), func(p *bench.Part) bool { return p.Type.Console == nil })
	if len(candidates) == 0 {
		return nil, errors.New("--serial is for the UART of an arduino-uno, and the bench has none")
	}
	i := slices.IndexFunc(candidates, func(p *bench.Part) bool { return o.Part == "" || o.Part == p.Name })
	if i < 0 {
		return nil, wrongPart(o.Part, candidates)
	}
	edited, r, err := StartReplacing(b)
	if err != nil {
		return nil, err
	}
	r.Hold(true)
	return &Serial{Run: r, bench: edited, part: candidates[i], listener: listener, options: o, progress: newProgress(o), tick: r.Sim.Timer(func() {})}, nil
}

// Serve takes clients one after another until ctx ends, the run fails or, with Once, the first client leaves. It
// returns when the run has ended, and closes the listener.
func (s *Serial) Serve(ctx context.Context) {
	defer context.AfterFunc(ctx, func() { _ = s.listener.Close() })()
	for s.Run.Status == run.Running {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			break
		} else if err != nil {
			time.Sleep(retryAccept)
			continue
		}
		s.serveClient(ctx, conn)
		if s.options.OnProgress != nil {
			s.progress.show(s.Run.QuietAt(), s.Recording)
		}
		if s.options.Once {
			break
		}
	}
	_ = s.listener.Close() // A listener has no data to lose.

	// An action that does nothing makes the recording last as long as the session.
	s.record(bench.Action{At: s.now(), Part: s.part.Name, Do: part.PowerOn})
	s.Run.Hold(false)
	s.Run.EndBy(s.now() + 2*run.Quiet)
	s.Run.Finish()
}

func (s *Serial) now() engine.Time { return s.Run.Sim.Now() }

func (s *Serial) column(name string) *engine.Column { return s.Run.Sim.Trace.Column(s.part.Name, name) }

func (s *Serial) sinceActivity() engine.Time { return s.now() - lastActivity(s.Run) }

// serveClient runs the bench until the client has stopped sending, and the bench has then come to rest.
func (s *Serial) serveClient(ctx context.Context, conn net.Conn) {
	reading, stopReading := context.WithCancel(ctx)
	defer stopReading()
	defer func() { _ = conn.Close() }() // All that the bench has sent is written already.
	chunks := readChunks(reading, conn)
	pace := time.NewTicker(time.Millisecond)
	defer pace.Stop()
	for open := true; open && s.canAdvance(ctx); {
		incoming := chunks
		backlog := s.typed - s.column(s.part.Type.Console.Received).Len()
		if backlog > serialChunk && s.sinceActivity() < run.Quiet {
			incoming = nil
		}
		due := pace.C
		if s.sinceActivity() < serialBusy {
			due = atOnce
		}
		select {
		case chunk, ok := <-incoming:
			s.typeText(chunk)
			open = ok
		case <-s.progress.due():
			s.progress.show(s.Run.QuietAt(), s.Recording)
		case <-due:
		}
		s.advance(conn)
	}
	for end := s.now() + MaxSettling; s.canAdvance(ctx) && s.sinceActivity() < run.Quiet && s.now() < end; {
		s.advance(conn)
	}
}

// atOnce is always ready.
var atOnce = func() <-chan time.Time {
	c := make(chan time.Time)
	close(c)
	return c
}()

func (s *Serial) canAdvance(ctx context.Context) bool {
	return ctx.Err() == nil && s.Run.Status == run.Running && s.now() < LastTime
}

// readChunks passes on what a client sends, and closes the channel when it sends no more.
func readChunks(ctx context.Context, conn net.Conn) <-chan string {
	chunks := make(chan string)
	go func() {
		defer close(chunks)
		buffer := make([]byte, serialChunk)
		for {
			acknowledgeNow(conn)
			n, err := conn.Read(buffer)
			if err != nil {
				return
			}
			select {
			case chunks <- string(buffer[:n]):
			case <-ctx.Done():
				return
			}
		}
	}()
	return chunks
}

func (s *Serial) typeText(text string) {
	if text == "" {
		return
	}
	a := bench.Action{At: s.now(), Part: s.part.Name, Do: s.part.Type.Console.Action, Value: text}
	if !utf8.ValidString(text) { // A bench is text.
		a.Do, a.Value = s.part.Type.Console.HexAction, hex.EncodeToString([]byte(text))
	}
	s.typed += len(text)
	s.Run.Enter(a)
	s.record(a)
}

func (s *Serial) record(a bench.Action) {
	if s.options.Record && len(s.actions) <= bench.MaxActions {
		s.actions = append(s.actions, a)
	}
}

// advance runs one tick, and sends the client what the part has sent. A client that has gone only misses it.
func (s *Serial) advance(conn net.Conn) {
	end := s.now() + serialTick
	s.tick.Set(end) // The processor runs ahead as far as the next timer, and more may be typed then.
	for more := true; more; {
		more = s.Run.Step(end)
	}
	sent := s.column(s.part.Type.Console.Sent)
	var bytes []byte
	for ; s.forwarded < sent.Len(); s.forwarded++ {
		bytes = append(bytes, byte(sent.Entry(s.forwarded).Value))
	}
	if bytes == nil {
		return
	}
	_ = conn.SetWriteDeadline(time.Now().Add(serialWriteTimeout))
	if _, err := conn.Write(bytes); errors.Is(err, os.ErrDeadlineExceeded) {
		_ = conn.Close()
	}
}

// Recording returns a bench that types what the clients did. If it stops short, at the limits of a bench, cut is
// the time at which it does. Otherwise cut is [engine.Never].
func (s *Serial) Recording() (source string, cut engine.Time, err error) {
	ops := []bench.Op{{Kind: bench.OpSet, Key: "until", Text: (s.now() + run.Quiet).String()}}
	cut = engine.Never
	room := bench.MaxBytes / 8 // An escaped byte takes four, and the bench has text of its own.
	for i, a := range s.actions {
		room -= len(a.Value)
		if room < 0 || len(s.bench.Actions)+i == bench.MaxActions {
			cut = a.At
			break
		}
		ops = append(ops, bench.Op{Kind: bench.OpAct, Action: &a})
	}
	recorded := s.bench
	for batch := range slices.Chunk(ops, opsPerEdit) {
		if recorded, _, err = recorded.Apply(batch...); err != nil {
			return "", cut, err
		}
	}
	return recorded.Standalone(), cut, nil
}
