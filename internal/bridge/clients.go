package bridge

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net"
	"time"
)

const (
	// farewell is how long a client that is being dropped has to take its last replies.
	farewell = time.Second
	// retryAccept is the pause after a failure to accept, such as for want of descriptors.
	retryAccept = 100 * time.Millisecond
)

var errLongLine = errors.New("the line is too long")

// client is a connection being served.
type client struct {
	conn net.Conn
	gone chan struct{}
}

// admit serves clients one after another until the listener closes.
func (s *seat) admit(stop func()) {
	var last *client
	defer func() { last.drop() }()
	for {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			time.Sleep(retryAccept)
			continue
		}
		if last != nil && !s.protocol.displaces {
			select {
			case <-last.gone:
			case <-s.bridge.over:
			}
		}
		last.drop()
		if last != nil && s.bridge.once {
			_ = conn.Close() // Nothing was written to it.
			return
		}
		c := &client{conn, make(chan struct{})}
		last = c
		go func() {
			defer close(c.gone)
			s.converse(conn)
			if s.bridge.once {
				stop()
			}
		}()
	}
}

// drop ends a client, if there is one, once the requests that it has already sent are served. An error here means
// that its connection is closed already.
func (c *client) drop() {
	if c == nil {
		return
	}
	_ = c.conn.SetWriteDeadline(time.Now().Add(farewell))
	if tcp, ok := c.conn.(*net.TCPConn); !ok || tcp.CloseRead() != nil {
		_ = c.conn.SetReadDeadline(time.Now())
	}
	select {
	case <-c.gone:
	case <-time.After(farewell): // Not every system ends a read that is under way.
		_ = c.conn.Close()
		<-c.gone
	}
}

// converse serves one client. It goes on after a write has failed: a client may send its requests and leave.
func (s *seat) converse(conn net.Conn) {
	out := bufio.NewWriter(conn)
	in := bufio.NewReader(flushingReader{conn, out})
	r := &request{seat: s, done: make(chan struct{}, 1)}
	for hangUp := false; !hangUp; {
		line, err := s.protocol.readLine(in)
		if errors.Is(err, errLongLine) {
			_, _ = fmt.Fprintf(out, s.protocol.refusal, err)
			continue
		} else if err != nil {
			break
		}
		var reply []byte
		if !s.bridge.ask(r, func() {
			s.bridge.settled = false
			reply, hangUp = s.device.answer(line)
		}) {
			_, _ = fmt.Fprintf(out, s.protocol.refusal, "the run has ended; the bridge's output says why")
			break
		}
		_, _ = out.Write(reply)
	}
	_ = out.Flush()
	_ = conn.Close()
	s.bridge.ask(r, func() {
		s.device.leave()
		s.settle()
	})
}

// ask has a stand-in do some work, and reports whether it did before the run ended.
func (br *Bridge) ask(r *request, work func()) bool {
	r.work = work
	select {
	case br.requests <- r:
	case <-br.over:
		return false
	}
	select {
	case <-r.done:
		return true
	case <-br.over:
		return len(r.done) > 0
	}
}

// flushingReader sends the replies so far before it waits for more, so that a batch of requests gets a batch back.
type flushingReader struct {
	in  io.Reader
	out *bufio.Writer
}

func (f flushingReader) Read(p []byte) (int, error) {
	_ = f.out.Flush()
	return f.in.Read(p)
}

// readUntil reads a line of at most limit bytes. ends sees each byte in turn.
func readUntil(in *bufio.Reader, limit int, ends func(byte) bool) (line []byte, err error) {
	for {
		b, err := in.ReadByte()
		switch {
		case err != nil:
			return nil, err
		case !ends(b):
			if len(line) <= limit {
				line = append(line, b)
			}
		case len(line) > limit:
			return nil, fmt.Errorf("%w: the limit is %d MiB", errLongLine, limit>>20)
		default:
			return line, nil
		}
	}
}
