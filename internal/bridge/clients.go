package bridge

import (
	"bufio"
	"errors"
	"fmt"
	"net"
	"time"
)

const (
	// dropTimeout is how long a client that is being dropped has to take its last replies.
	dropTimeout = time.Second
	// retryAccept is the pause after a failure to accept, such as for want of descriptors.
	retryAccept = 100 * time.Millisecond
)

var errLongLine = errors.New("the line is too long")

// client is a connection being served.
type client struct {
	conn net.Conn
	gone chan struct{}
}

// acceptClients serves clients one after another until the listener closes.
func (s *scriptProxy) acceptClients(stop func()) {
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
		if last != nil && !s.protocol.dropsOldClient {
			select {
			case <-last.gone:
			case <-s.bridge.runEnded:
			}
		}
		last.drop()
		if last != nil && s.bridge.options.Once {
			_ = conn.Close() // Nothing was written to the connection.
			return
		}
		c := &client{conn, make(chan struct{})}
		last = c
		go func() {
			defer close(c.gone)
			s.serveClient(conn)
			if s.bridge.options.Once {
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
	_ = c.conn.SetWriteDeadline(time.Now().Add(dropTimeout))
	if tcp, ok := c.conn.(*net.TCPConn); !ok || tcp.CloseRead() != nil {
		_ = c.conn.SetReadDeadline(time.Now())
	}
	select {
	case <-c.gone:
	case <-time.After(dropTimeout): // Not every system ends a read that is under way.
		_ = c.conn.Close()
		<-c.gone
	}
}

// serveClient serves one client. A failed write does not end it, since a client may send its requests and leave.
func (s *scriptProxy) serveClient(conn net.Conn) {
	out := bufio.NewWriter(conn)
	in := bufio.NewReader(flushingReader{conn, out})
	r := &request{proxy: s, done: make(chan struct{}, 1)}
	hangUp := false
	for !hangUp {
		line, err := s.protocol.readLine(in)
		if errors.Is(err, errLongLine) {
			_, _ = fmt.Fprintf(out, s.protocol.refusal, err)
			continue
		} else if err != nil {
			break
		}
		var reply []byte
		answered := s.bridge.submit(r, func() {
			s.bridge.settled = false
			reply, hangUp = s.device.answer(line)
		})
		if !answered {
			_, _ = out.WriteString(s.runEndedLine())
			break
		}
		_, _ = out.Write(reply)
	}
	_ = out.Flush()
	_ = conn.Close()
	s.bridge.submit(r, func() {
		s.device.leave()
		s.hangs.leave()
		s.settle()
		s.hangs.checkHosts()
	})
}

// runEndedLine is the reply to a request that the run did not live to answer.
func (s *scriptProxy) runEndedLine() string {
	if s.protocol.ending != "" {
		return fmt.Sprintf(s.protocol.ending, s.bridge.Run.Status)
	}
	return fmt.Sprintf(s.protocol.refusal, "the run has ended; the bridge's output says why")
}

// submit hands work to a proxy, and reports whether the work was done before the run ended.
func (br *Bridge) submit(r *request, work func()) bool {
	r.work = work
	select {
	case br.requests <- r:
	case <-br.runEnded:
		return false
	}
	select {
	case <-r.done:
		return true
	case <-br.runEnded:
		return len(r.done) > 0
	}
}

// flushingReader sends the replies so far before it waits for more, so that a batch of requests gets a batch back.
type flushingReader struct {
	in  net.Conn
	out *bufio.Writer
}

func (f flushingReader) Read(p []byte) (int, error) {
	if f.out.Buffered() == 0 { // No reply will carry the ACK.
		acknowledgeNow(f.in)
	}
	_ = f.out.Flush()
	return f.in.Read(p)
}

// linesOfAtMost returns a reader of lines that end in LF, and have at most limit bytes.
func linesOfAtMost(limit int) func(*bufio.Reader) ([]byte, error) {
	return func(in *bufio.Reader) ([]byte, error) {
		return readUntil(in, limit, func(b byte) bool { return b == '\n' })
	}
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
