package bridge

import (
	"bytes"
	"io"
	"net"
	"sync"
)

// This file hands a client from the trial run to the real one, with its connection still open.

// resumedConn reads a client's requests again from the first, and drops the replies that the client has had already.
type resumedConn struct {
	net.Conn
	in       io.Reader
	answered int    // Replies still to be dropped.
	line     []byte // The line being dropped, so far.
}

func (c *resumedConn) Read(p []byte) (int, error) { return c.in.Read(p) }

func (c *resumedConn) Write(p []byte) (int, error) {
	rest := p
	for c.answered > 0 && len(rest) > 0 {
		piece, after, ended := bytes.Cut(rest, []byte("\n"))
		c.line, rest = append(c.line, piece...), after
		if !ended {
			break
		}
		if !isNotice(c.line) {
			c.answered--
		}
		c.line = c.line[:0]
	}
	if len(rest) == 0 {
		return len(p), nil
	}
	n, err := c.Conn.Write(rest)
	return len(p) - len(rest) + n, err
}

// resumedListener accepts one connection that is already open, and then those of another listener, if it has one.
type resumedListener struct {
	net.Listener
	first  net.Conn
	closed chan struct{}
	close  func()
}

func newResumedListener(first net.Conn, rest net.Listener) *resumedListener {
	closed := make(chan struct{})
	return &resumedListener{Listener: rest, first: first, closed: closed, close: sync.OnceFunc(func() { close(closed) })}
}

func (l *resumedListener) Accept() (net.Conn, error) {
	if conn := l.first; conn != nil {
		l.first = nil
		return conn, nil
	}
	if l.Listener != nil {
		return l.Listener.Accept()
	}
	<-l.closed
	return nil, net.ErrClosed
}

func (l *resumedListener) Close() error {
	l.close()
	if l.Listener == nil {
		return nil
	}
	return l.Listener.Close()
}
