package server

import (
	"errors"
	"net"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/strobe/strobe/server/session"
)

const (
	// A client with this much unsent, or that takes this long over one message, has stopped reading.
	maxBacklogBytes    = 16 << 20
	maxBacklogMessages = 4096
	writeTimeout       = 30 * time.Second
	// closeGrace is how long a client has to read the last message before its connection closes.
	closeGrace = time.Second
)

// client is one websocket. Messages to a client are queued, so a slow client delays no other.
type client struct {
	ws     *websocket.Conn
	onSlow func()
	wake   chan struct{}

	// The id, key and name belong to the goroutine that reads. The id does not change once the client has joined.
	id, key, name string

	mu           sync.Mutex
	backlog      [][]byte
	backlogBytes int
	closing      bool
}

func (c *client) send(message []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.closing:
	case c.backlogBytes > maxBacklogBytes || len(c.backlog) >= maxBacklogMessages:
		c.closing, c.backlog = true, nil
		c.onSlow()
		_ = c.ws.Close() // That ends the read and the write under way.
	default:
		c.queue(message)
	}
}

// hangUp closes the connection after a last message, if there is one.
func (c *client) hangUp(last []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.closing {
		c.closing = true
		c.queue(last)
		time.AfterFunc(closeGrace, func() { _ = c.ws.Close() })
	}
}

func (c *client) queue(message []byte) {
	if message != nil {
		c.backlog = append(c.backlog, message)
		c.backlogBytes += len(message)
	}
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

func (c *client) next() (message []byte, closing bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.backlog) > 0 {
		message = c.backlog[0]
		c.backlog[0] = nil // The array must not keep the message alive.
		c.backlog = c.backlog[1:]
		c.backlogBytes -= len(message)
	}
	return message, c.closing
}

// write sends the backlog, and a heartbeat by which each side detects a dead connection.
func (c *client) write() {
	heartbeat := time.NewTicker(session.Beat)
	defer heartbeat.Stop()
	writeFrame := func(kind int, data []byte) error {
		_ = c.ws.SetWriteDeadline(time.Now().Add(writeTimeout)) // The write reports a closed connection.
		return c.ws.WriteMessage(kind, data)
	}
	var err error
	for err == nil {
		switch message, closing := c.next(); {
		case message != nil:
			err = writeFrame(websocket.TextMessage, message)
		case closing:
			_ = writeFrame(websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseNormalClosure, ""))
			return // The client's answer, or the end of closeGrace, stops the reader.
		default:
			select {
			case <-c.wake:
			case <-heartbeat.C:
				c.send([]byte("{}"))
				err = writeFrame(websocket.PingMessage, nil)
			}
		}
	}
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		c.onSlow()
	}
	_ = c.ws.Close()
}
