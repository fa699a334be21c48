package session

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"syscall/js"
)

var errClosed = errors.New("the connection has closed")

// socket is the browser's own WebSocket. The library that dials elsewhere would bring net/http and TLS into the
// module, which is a fifth of its size.
type socket struct {
	ws      js.Value
	changed chan struct{}

	mu       sync.Mutex
	messages []string
}

// The values of a WebSocket's readyState.
const (
	connecting = 0
	open       = 1
)

// Dial opens a websocket to an http or https URL.
func Dial(ctx context.Context, url string) (_ Conn, err error) {
	defer func() {
		if refusal := recover(); refusal != nil { // The browser throws at a URL that it will not open.
			err = fmt.Errorf("%v", refusal)
		}
	}()
	s := &socket{ws: js.Global().Get("WebSocket").New("ws" + strings.TrimPrefix(url, "http")), changed: make(chan struct{}, 1)}
	var onEvent js.Func
	onEvent = js.FuncOf(func(_ js.Value, args []js.Value) any {
		switch event := args[0]; event.Get("type").String() {
		case "message":
			s.mu.Lock()
			s.messages = append(s.messages, event.Get("data").String())
			s.mu.Unlock()
		case "close": // Close is the last event, even after an error.
			onEvent.Release()
		}
		s.wake()
		return nil
	})
	for _, event := range []string{"open", "message", "close"} {
		s.ws.Call("addEventListener", event, onEvent)
	}
	for err == nil && s.state() == connecting {
		err = s.wait(ctx)
	}
	if err == nil && s.state() != open {
		err = errClosed
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *socket) state() int { return s.ws.Get("readyState").Int() }

func (s *socket) wait(ctx context.Context) error {
	select {
	case <-s.changed:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *socket) Read(ctx context.Context) ([]byte, error) {
	for {
		s.mu.Lock()
		waiting := s.messages
		s.messages = waiting[min(1, len(waiting)):]
		s.mu.Unlock()
		if len(waiting) > 0 {
			return []byte(waiting[0]), nil
		}
		if s.state() != open {
			return nil, errClosed
		}
		if err := s.wait(ctx); err != nil {
			return nil, err
		}
	}
}

func (s *socket) Write(_ context.Context, message []byte) error {
	if s.state() != open {
		return errClosed
	}
	s.ws.Call("send", string(message))
	return nil
}

// Close wakes a reader at once, as the other side may be gone and never answer.
func (s *socket) Close() {
	s.ws.Call("close")
	s.wake()
}

func (s *socket) wake() {
	select {
	case s.changed <- struct{}{}:
	default:
	}
}
