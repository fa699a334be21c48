//go:build !js

package session

import (
	"context"

	"github.com/coder/websocket"
)

// maxIncoming bounds a message from the server, which may hold a whole bench with every byte escaped.
const maxIncoming = 4 * MaxMessage

type socket struct{ ws *websocket.Conn }

// Dial opens a websocket to an http or https URL.
func Dial(ctx context.Context, url string) (Conn, error) {
	ws, _, err := websocket.Dial(ctx, url, nil)
	if err != nil {
		return nil, err
	}
	ws.SetReadLimit(maxIncoming)
	return socket{ws}, nil
}

func (s socket) Read(ctx context.Context) ([]byte, error) {
	_, message, err := s.ws.Read(ctx)
	return message, err
}

func (s socket) Write(ctx context.Context, message []byte) error {
	return s.ws.Write(ctx, websocket.MessageText, message)
}

// Close does not wait for the other side, which may be gone.
func (s socket) Close() {
	go func() { _ = s.ws.Close(websocket.StatusNormalClosure, "") }()
}
