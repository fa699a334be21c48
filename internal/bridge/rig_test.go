package bridge

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

const (
	printerBench = `version: 1
parts:
  pc: {type: pc, script: "not even Starlark"}
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
`
	meterBench = `version: 1
parts:
  ctl: {type: gpib-controller}
  dmm: {type: multimeter, volts: 2.5, id: "A,B"}
  far: {type: multimeter, address: 7, secondary: 2, id: "far", aperture: 5ms}
links:
  gpib: {ends: [ctl.port, dmm.port, far.port]}
`
)

// batch is one client that has sent all it has to say. It is its own listener, so it uses up no port.
type batch struct {
	net.Conn
	in      io.Reader
	out     bytes.Buffer
	waiting chan net.Conn
}

func (b *batch) Read(p []byte) (int, error)       { return b.in.Read(p) }
func (b *batch) Write(p []byte) (int, error)      { return b.out.Write(p) }
func (b *batch) Close() error                     { return nil }
func (b *batch) SetReadDeadline(time.Time) error  { return nil }
func (b *batch) SetWriteDeadline(time.Time) error { return nil }

type batchListener struct {
	net.Listener
	*batch
}

func newBatchListener(requests io.Reader) batchListener {
	client := &batch{in: requests, waiting: make(chan net.Conn, 1)}
	client.waiting <- client
	return batchListener{batch: client}
}

func (l batchListener) Close() error {
	close(l.waiting)
	return nil
}

func (l batchListener) Accept() (net.Conn, error) {
	if conn, ok := <-l.waiting; ok {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func start(t *testing.T, source string, o Options) *Bridge {
	t.Helper()
	o.Record = true
	br, err := New(benchtest.Parse(t, source), o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(br.Run.Close)
	return br
}

// serveBatch has one client send requests, in the protocol that suits the bench, and returns the replies.
func serveBatch(t *testing.T, source, requests string) (*Bridge, string) {
	t.Helper()
	return serveStream(t, source, strings.NewReader(requests))
}

func serveStream(t *testing.T, source string, requests io.Reader) (*Bridge, string) {
	t.Helper()
	client := newBatchListener(requests)
	o := Options{Once: true}
	switch {
	case strings.Contains(source, "# For --pins."):
		o.Pins = client
	case strings.Contains(source, "gpib-controller"):
		o.Prologix = client
	default:
		o.QTest = client
	}
	if source == firmwareBench {
		o.Part = "mcu"
	}
	br := start(t, source, o)
	br.Serve(t.Context())
	return br, client.out.String()
}

// replay runs the recording, which must be whole and end exactly as the bridge did. It returns the recording.
func replay(t *testing.T, br *Bridge) string {
	t.Helper()
	source, cut, err := br.Recording()
	if err != nil || cut != engine.Never {
		t.Fatalf("the recording is cut at %v: %v", cut, err)
	}
	o := benchtest.Run(t, source)
	if got, want := o.Result(), br.Run.Result(); got != want {
		t.Fatalf("the replay ended %+v, and the bridge %+v\nfindings: %+v\n%.3000s", got, want, o.Sim.Journal.Findings, source)
	}
	return source
}

// exchange is a request and its reply.
type exchange struct{ request, reply string }

// expectReplies serves the requests as one session, and replays it.
func expectReplies(t *testing.T, source string, rows []exchange) *Bridge {
	t.Helper()
	var requests strings.Builder
	for _, row := range rows {
		requests.WriteString(row.request + "\n")
	}
	br, replies := serveBatch(t, source, requests.String())
	for _, row := range rows {
		rest, ok := strings.CutPrefix(replies, row.reply)
		if !ok {
			t.Fatalf("%.80q: got %.200q, want %q", row.request, replies, row.reply)
		}
		replies = rest
	}
	if replies != "" {
		t.Errorf("%q is left over", replies)
	}
	replay(t, br)
	return br
}

func printed(r *run.Run) string {
	v := r.View("printer", r.Sim.Now())
	return string(v.Type.Products(v)[0].Bytes)
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// serve runs a bridge in the background. The function that it returns interrupts it, and waits for its end.
func serve(t *testing.T, br *Bridge) (interrupt func()) {
	ctx, cancel := context.WithCancel(t.Context())
	go br.Serve(ctx)
	return func() {
		cancel()
		<-br.runEnded
	}
}

// peer is a client on TCP.
type peer struct {
	t *testing.T
	net.Conn
	in *bufio.Reader
}

func dial(t *testing.T, l net.Listener) peer {
	t.Helper()
	conn, err := net.Dial("tcp", l.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return peer{t, conn, bufio.NewReader(conn)}
}

func (p peer) send(lines string) {
	p.t.Helper()
	if _, err := io.WriteString(p, lines+"\n"); err != nil {
		p.t.Fatal(err)
	}
}

// expect reads a line. An empty want is the end of the connection.
func (p peer) expect(want string) {
	p.t.Helper()
	if got, err := p.in.ReadString('\n'); got != want {
		p.t.Fatalf("got %q (%v), want %q", got, err, want)
	}
}
